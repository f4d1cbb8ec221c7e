//! Sets of terminals as bits. Many sets share one flat array, which a general bitset crate does not
//! offer, and which is most of why tables are quick to build.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::Terminal;
use crate::base::{Index, index_type};

/// A borrowed set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Terminals<'a>(&'a [u64]);

impl<'a> Terminals<'a> {
    #[inline]
    pub fn contains(self, terminal: Terminal) -> bool {
        self.0.get(terminal.index() / 64).is_some_and(|word| word >> (terminal.index() % 64) & 1 == 1)
    }

    /// How many members come before `terminal`, if it is one.
    #[inline]
    pub fn rank(self, terminal: Terminal) -> Option<usize> {
        let (word, bit) = (terminal.index() / 64, terminal.index() % 64);
        let before = || Self(&self.0[..word]).len() + (self.0[word] & ((1 << bit) - 1)).count_ones() as usize;
        self.contains(terminal).then(before)
    }

    pub fn is_empty(self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }

    pub fn len(self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub fn intersects(self, other: Terminals) -> bool {
        self.0.iter().zip(other.0).any(|(a, b)| a & b != 0)
    }

    pub fn is_subset(self, other: Terminals) -> bool {
        self.0.iter().zip(other.0).all(|(a, b)| a & !b == 0)
    }

    pub fn iter(self) -> impl Iterator<Item = Terminal> + Clone + use<'a> {
        self.0.iter().enumerate().flat_map(|(position, &word)| {
            let mut rest = word;
            std::iter::from_fn(move || {
                let bit = (rest != 0).then(|| rest.trailing_zeros())?;
                rest &= rest - 1;
                Some(Terminal::new(position * 64 + bit as usize))
            })
        })
    }

    pub fn to_set(self) -> TerminalSet {
        TerminalSet(SmallVec::from_slice(self.0))
    }
}

/// An owned set.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TerminalSet(SmallVec<[u64; 10]>);

impl TerminalSet {
    /// An empty set with room for so many terminals.
    pub fn new(terminals: usize) -> Self {
        Self(SmallVec::from_elem(0, terminals.div_ceil(64)))
    }

    pub fn of(terminals: usize, members: impl IntoIterator<Item = Terminal>) -> Self {
        let mut set = Self::new(terminals);
        members.into_iter().for_each(|member| set.insert(member));
        set
    }

    #[inline]
    pub fn view(&self) -> Terminals<'_> {
        Terminals(&self.0)
    }

    #[inline]
    pub fn insert(&mut self, terminal: Terminal) {
        self.0[terminal.index() / 64] |= 1 << (terminal.index() % 64);
    }

    pub fn remove(&mut self, terminal: Terminal) {
        self.0[terminal.index() / 64] &= !(1 << (terminal.index() % 64));
    }

    pub fn clear(&mut self) {
        self.0.fill(0);
    }

    #[inline]
    pub fn add(&mut self, other: Terminals) {
        add(&mut self.0, other.0);
    }

    pub fn keep(&mut self, other: Terminals) {
        self.0.iter_mut().zip(other.0).for_each(|(word, other)| *word &= other);
    }

    pub fn subtract(&mut self, other: Terminals) {
        self.0.iter_mut().zip(other.0).for_each(|(word, other)| *word &= !other);
    }
}

#[inline]
fn add(words: &mut [u64], other: &[u64]) {
    words.iter_mut().zip(other).for_each(|(word, other)| *word |= other);
}

/// A numbered family of sets that grow.
#[derive(Clone, Debug, Default)]
pub struct SetRows {
    width: usize,
    words: Vec<u64>,
}

impl SetRows {
    pub fn new(rows: usize, terminals: usize) -> Self {
        let width = terminals.div_ceil(64);
        Self { width, words: vec![0; rows * width] }
    }

    pub fn rows(&self) -> usize {
        self.words.len() / self.width
    }

    #[inline]
    pub fn get(&self, row: usize) -> Terminals<'_> {
        Terminals(&self.words[row * self.width..][..self.width])
    }

    pub fn insert(&mut self, row: usize, terminal: Terminal) {
        self.words[row * self.width + terminal.index() / 64] |= 1 << (terminal.index() % 64);
    }

    #[inline]
    pub fn add(&mut self, row: usize, other: Terminals) {
        add(&mut self.words[row * self.width..][..self.width], other.0);
    }
}

index_type!(
    /// A set in a [`SetPool`]. Equal sets have equal numbers.
    pub SetId
);

impl SetId {
    pub const EMPTY: Self = Self(0);
}

/// Keeps each distinct set once.
#[derive(Clone, Debug)]
pub struct SetPool {
    sets: SetRows,
    /// All but the empty set.
    known: HashTable<SetId>,
    /// Some pairs and their unions, since the same few are asked for again and again.
    unions: Box<[[SetId; 3]; 512]>,
}

impl SetPool {
    pub fn new(terminals: usize) -> Self {
        Self {
            sets: SetRows::new(1, terminals),
            known: HashTable::new(),
            unions: Box::new([[SetId::EMPTY; 3]; 512]),
        }
    }

    #[inline]
    pub fn get(&self, id: SetId) -> Terminals<'_> {
        self.sets.get(id.index())
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.sets.words[..])
    }

    pub fn intern(&mut self, set: Terminals) -> SetId {
        if set.is_empty() {
            return SetId::EMPTY;
        }
        let hash = FxBuildHasher.hash_one(set.0);
        if let Some(&id) = self.known.find(hash, |&id| self.get(id) == set) {
            return id;
        }
        let id = SetId::new(self.known.len() + 1);
        self.sets.words.extend_from_slice(set.0);
        self.known.insert_unique(hash, id, |id| FxBuildHasher.hash_one(self.sets.get(id.index()).0));
        id
    }

    #[inline]
    pub fn union(&mut self, a: SetId, b: SetId) -> SetId {
        let place = (a.index() * 31 + b.index()) % self.unions.len();
        if self.unions[place][..2] != [a, b] {
            let united = if self.get(b).is_subset(self.get(a)) { a } else { self.union_of(a, &[b]) };
            self.unions[place] = [a, b, united];
        }
        self.unions[place][2]
    }

    pub fn union_of(&mut self, first: SetId, others: &[SetId]) -> SetId {
        let mut united = self.get(first).to_set();
        others.iter().for_each(|&set| united.add(self.get(set)));
        self.intern(united.view())
    }

    pub fn intersection(&mut self, a: SetId, b: Terminals) -> SetId {
        if self.get(a).is_subset(b) {
            return a;
        }
        let mut set = self.get(a).to_set();
        set.keep(b);
        self.intern(set.view())
    }
}
