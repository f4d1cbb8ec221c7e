//! The fixed spellings of terminals, in a trie on their lower-case bytes.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use unicode_normalization::UnicodeNormalization;

use crate::base::{Index, index_type};
use crate::grammar::Terminal;

/// Why a piece of text might be a terminal, from the best reason to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reason {
    /// A `%pattern` that is plain text.
    PlainPattern,
    /// Its literal, alias or name, exactly.
    Exact,
    /// Its name in other letter case.
    Keyword,
    /// Its name without an affix.
    Stem,
    Pattern,
    /// The operator that its name suggests; the number ranks the names.
    Operator(usize),
    Class,
    /// The name of a token that has a pattern or a class, which mostly reads better as a word.
    OwnName,
}

impl Reason {
    fn is_case_sensitive(self) -> bool {
        matches!(self, Self::PlainPattern | Self::Exact)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Match {
    pub(super) end: usize,
    pub(super) reason: Reason,
    pub(super) terminal: Terminal,
}

struct Spelling {
    reason: Reason,
    terminal: Terminal,
    /// The text that it must match, where letter case matters.
    exact: Option<String>,
}

impl Spelling {
    /// For a piece that is known to be this spelling but for letter case.
    fn matches(&self, piece: &[u8]) -> bool {
        self.exact.as_ref().is_none_or(|exact| exact.as_bytes() == piece)
    }
}

index_type!(NodeId);

impl NodeId {
    const ROOT: Self = Self(0);
}

#[derive(Default)]
pub(super) struct Trie {
    edges: FxHashMap<(NodeId, u8), NodeId>,
    /// For each node, the spellings that end there: by reason, and then in the order in which they were
    /// added.
    spellings: Vec<Vec<Spelling>>,
}

impl Trie {
    /// An accent may be part of its letter or a character of its own. Both look the same, so an input may have either.
    pub(super) fn add(&mut self, text: &str, reason: Reason, terminal: Terminal) {
        self.add_as_written(text, reason, terminal);
        if !text.is_ascii() {
            for other in [String::from_iter(text.nfc()), String::from_iter(text.nfd())] {
                if other != text {
                    self.add_as_written(&other, reason, terminal);
                }
            }
        }
    }

    fn add_as_written(&mut self, text: &str, reason: Reason, terminal: Terminal) {
        let mut node = NodeId::ROOT;
        for byte in text.bytes() {
            let fresh = NodeId::new(self.node_count());
            node = *self.edges.entry((node, byte.to_ascii_lowercase())).or_insert(fresh);
        }
        self.spellings.resize_with(self.node_count(), Vec::new);
        let case_matters = reason.is_case_sensitive() && text.contains(char::is_alphabetic);
        let spelling = Spelling { reason, terminal, exact: case_matters.then(|| text.to_owned()) };
        let spellings = &mut self.spellings[node.index()];
        let position = spellings.partition_point(|other| other.reason <= reason);
        spellings.insert(position, spelling);
    }

    /// Each node but the root has one edge into it.
    fn node_count(&self) -> usize {
        self.edges.len() + 1
    }

    /// Each terminal with just this spelling, by its best reason.
    pub(super) fn all(&self, text: &[u8]) -> SmallVec<[Terminal; 4]> {
        let mut terminals = SmallVec::new();
        let node = text
            .iter()
            .try_fold(NodeId::ROOT, |node, byte| self.edges.get(&(node, byte.to_ascii_lowercase())).copied());
        for spelling in node.and_then(|node| self.spellings.get(node.index())).into_iter().flatten() {
            if spelling.matches(text) && !terminals.contains(&spelling.terminal) {
                terminals.push(spelling.terminal);
            }
        }
        terminals
    }

    /// The longest spelling at `start`, with the best reason that it has.
    #[inline]
    pub(super) fn longest(&self, text: &[u8], start: usize) -> Option<Match> {
        let mut node = NodeId::ROOT;
        let mut best = None;
        for (offset, byte) in text[start..].iter().enumerate() {
            let Some(&next) = self.edges.get(&(node, byte.to_ascii_lowercase())) else { break };
            node = next;
            let end = start + offset + 1;
            let spellings = &self.spellings[node.index()];
            if let Some(spelling) = spellings.iter().find(|spelling| spelling.matches(&text[start..end])) {
                best = Some(Match { end, reason: spelling.reason, terminal: spelling.terminal });
            }
        }
        best
    }
}
