//! How much work lrdbg takes on, and how long work is watched and stopped.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    /// The largest grammar, lexer or input file, in megabytes.
    pub(crate) megabytes: usize,
    /// The most states of an automaton. The memory that building a table may take goes with it.
    pub(crate) states: usize,
    /// The most tokens of an input.
    pub(crate) tokens: usize,
    /// Configurations that the search for one proof of ambiguity may make.
    pub(crate) proof_budget: usize,
    /// Configurations that the search for one repair may make.
    pub(crate) repair_budget: usize,
}

impl Limits {
    pub(crate) const DEFAULT: Self = Self {
        megabytes: 64,
        states: 500_000,
        tokens: 10_000_000,
        proof_budget: 600_000,
        repair_budget: 500_000,
    };

    /// The names and signs of a grammar file, outside its code. A reader stops there, before the tree is built.
    pub(crate) const WORDS_OF_GRAMMAR: usize = 4_000_000;
    /// The rules of a grammar, with those of mid-rule actions and of notation that is written out. The largest real
    /// grammars have a hundredth of this.
    pub(crate) const RULES: usize = 500_000;
    /// The symbols in all the right sides of those rules.
    pub(crate) const SYMBOLS_IN_RULES: usize = 2_000_000;

    /// For the kinds of text whose readers keep something for each character. No real one comes near it.
    pub(crate) const MEGABYTES_READ_CLOSELY: usize = 8;

    /// A token takes a shift, and usually a few reductions.
    const STEPS_PER_TOKEN: usize = 4;
    const TOP_DOWN_STEPS_PER_TOKEN: usize = 3;
    /// A low limit on tokens must not stop a short input whose tree is deep.
    const LOWEST_STEP_LIMIT: usize = 1_000_000;
    /// Even the empty input may take this part of all the steps.
    const SPARE_STEPS_DIVISOR: usize = 16;
    /// Indices have 32 bits, and this leaves half of them spare.
    const HIGHEST_STEP_LIMIT: usize = u32::MAX as usize / 2;

    /// A parse takes a step, and memory, for each node of its tree.
    ///
    /// A token can be passed up through every rule, and so may take a step for each of the grammar's items. Only
    /// empty rules that nest take more: `a: b b ; b: c c ; …` doubles the tree with each rule. A short input is
    /// refused for that long before it has taken the memory that a long one may have.
    pub(crate) fn most_steps(&self, token_count: usize, item_count: usize) -> usize {
        let for_any_input = self.tokens.saturating_mul(Self::STEPS_PER_TOKEN);
        let for_tokens = (token_count + 1).saturating_mul(item_count);
        let steps = for_any_input.min(for_tokens.saturating_add(for_any_input / Self::SPARE_STEPS_DIVISOR));
        steps.clamp(Self::LOWEST_STEP_LIMIT, Self::HIGHEST_STEP_LIMIT)
    }

    /// An LL(1) parse keeps every step and a larger node for it, so fewer fit in the same memory.
    pub(crate) fn most_top_down_steps(&self) -> usize {
        self.tokens.saturating_mul(Self::TOP_DOWN_STEPS_PER_TOKEN).max(Self::LOWEST_STEP_LIMIT)
    }
}

/// Shared between slow work and whoever waits for it.
#[derive(Debug, Default)]
pub(crate) struct Progress {
    done: AtomicUsize,
    cancelled: AtomicBool,
}

impl Progress {
    pub(crate) fn set(&self, done: usize) {
        self.done.store(done, Relaxed);
    }

    pub(crate) fn advance(&self) {
        self.done.fetch_add(1, Relaxed);
    }

    pub(crate) fn done(&self) -> usize {
        self.done.load(Relaxed)
    }

    pub(crate) fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    pub(crate) fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }
}
