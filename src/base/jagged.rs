//! Rows of different lengths in one flat array.

use std::marker::PhantomData;
use std::ops::{self, Range};

use super::Index;

#[derive(Clone, Debug)]
pub struct Jagged<I, T> {
    values: Vec<T>,
    /// Where each row starts, and last where the final one ends.
    starts: Vec<u32>,
    index: PhantomData<I>,
}

impl<I: Index, T> Jagged<I, T> {
    pub fn with_capacity(rows: usize, values: usize) -> Self {
        let mut starts = Vec::with_capacity(rows + 1);
        starts.push(0);
        Self { values: Vec::with_capacity(values), starts, index: PhantomData }
    }

    /// Sorts `pairs` into `rows` rows, keeping their order within each row.
    pub fn grouped(rows: usize, pairs: impl Iterator<Item = (I, T)> + Clone) -> Self
    where
        T: Clone + Default,
    {
        // Each row's count goes two places on. Summed, and then advanced by the filling, it is a start.
        let mut starts = vec![0u32; rows + 2];
        pairs.clone().for_each(|(row, _)| starts[row.index() + 2] += 1);
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut values = vec![T::default(); total as usize];
        pairs.for_each(|(row, value)| {
            let next = &mut starts[row.index() + 1];
            values[*next as usize] = value;
            *next += 1;
        });
        starts.pop();
        Self { values, starts, index: PhantomData }
    }

    #[inline]
    pub fn push(&mut self, row: impl IntoIterator<Item = T>) -> I {
        self.values.extend(row);
        self.starts.push(self.values.len() as u32);
        I::new(self.rows() - 1)
    }

    pub fn rows(&self) -> usize {
        self.starts.len() - 1
    }

    /// Where a row stands in [`Self::values`], for arrays that run beside this one.
    #[inline]
    pub fn range(&self, row: I) -> Range<usize> {
        self.starts[row.index()] as usize..self.starts[row.index() + 1] as usize
    }

    pub fn values(&self) -> &[T] {
        &self.values
    }

    pub fn values_mut(&mut self) -> &mut [T] {
        &mut self.values
    }
}

impl<I, T> Default for Jagged<I, T> {
    fn default() -> Self {
        Self { values: Vec::new(), starts: vec![0], index: PhantomData }
    }
}

impl<I: Index, T> ops::Index<I> for Jagged<I, T> {
    type Output = [T];

    #[inline]
    fn index(&self, row: I) -> &[T] {
        &self.values[self.range(row)]
    }
}

impl<I: Index, T> ops::IndexMut<I> for Jagged<I, T> {
    #[inline]
    fn index_mut(&mut self, row: I) -> &mut [T] {
        let range = self.range(row);
        &mut self.values[range]
    }
}
