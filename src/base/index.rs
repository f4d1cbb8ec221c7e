//! Typed indices, so that a rule's number cannot be taken for a state's.

use std::marker::PhantomData;
use std::ops;

pub(crate) trait Index: Copy {
    fn new(index: usize) -> Self;
    fn index(self) -> usize;
}

/// Declares a 32-bit newtype that implements [`Index`] and prints as its number.
macro_rules! index_type {
    ($(#[$attribute:meta])* $visibility:vis $name:ident) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $name(u32);

        impl $crate::base::Index for $name {
            #[inline]
            fn new(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline]
            fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
                self.0.fmt(formatter)
            }
        }
    };
}
pub(crate) use index_type;

/// A vector that takes only one kind of index.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct IndexVec<I, T>(Vec<T>, PhantomData<I>);

impl<I: Index, T> IndexVec<I, T> {
    pub(crate) fn filled(value: T, length: usize) -> Self
    where
        T: Clone,
    {
        vec![value; length].into()
    }

    pub(crate) fn with_capacity(length: usize) -> Self {
        Vec::with_capacity(length).into()
    }

    #[inline]
    pub(crate) fn push(&mut self, value: T) -> I {
        self.0.push(value);
        I::new(self.0.len() - 1)
    }

    /// See [`make_room`].
    #[inline]
    pub(crate) fn make_room(&mut self) {
        make_room(&mut self.0);
    }

    pub(crate) fn into_vec(self) -> Vec<T> {
        self.0
    }

    pub(crate) fn clear(&mut self) {
        self.0.clear();
    }

    pub(crate) fn indices(&self) -> impl DoubleEndedIterator<Item = I> + Clone + use<I, T> {
        (0..self.0.len()).map(I::new)
    }

    pub(crate) fn enumerated(&self) -> impl DoubleEndedIterator<Item = (I, &T)> {
        self.0.iter().enumerate().map(|(index, value)| (I::new(index), value))
    }
}

/// To be called before a push onto a list that may come to take most of the memory. A full list would double, and so
/// could ask the system for twice what its limit allows. A large one grows by a small part instead.
#[inline]
pub(crate) fn make_room<T>(list: &mut Vec<T>) {
    const LARGE_LENGTH: usize = 1 << 20;
    const GROWTH_DIVISOR: usize = 8;
    if list.len() == list.capacity() && list.len() >= LARGE_LENGTH {
        list.reserve_exact(list.len() / GROWTH_DIVISOR);
    }
}

impl<I, T> Default for IndexVec<I, T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<I, T> From<Vec<T>> for IndexVec<I, T> {
    fn from(values: Vec<T>) -> Self {
        Self(values, PhantomData)
    }
}

impl<I, T> FromIterator<T> for IndexVec<I, T> {
    fn from_iter<Values: IntoIterator<Item = T>>(values: Values) -> Self {
        Vec::from_iter(values).into()
    }
}

impl<I, T> ops::Deref for IndexVec<I, T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<I: Index, T> ops::Index<I> for IndexVec<I, T> {
    type Output = T;

    #[inline]
    fn index(&self, index: I) -> &T {
        &self.0[index.index()]
    }
}

impl<I: Index, T> ops::IndexMut<I> for IndexVec<I, T> {
    #[inline]
    fn index_mut(&mut self, index: I) -> &mut T {
        &mut self.0[index.index()]
    }
}
