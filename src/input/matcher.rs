//! The longest match of several regular expressions, and the earliest of them on a tie, as lex has it.

use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson;
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input, MatchKind};

pub struct Matcher {
    dfa: DFA,
    cache: Cache,
    /// The bytes looked at so far. Patterns that read far ahead and fail can make that quadratic.
    pub work: usize,
}

impl Matcher {
    /// Without `unicode` the patterns match bytes, as flex's do.
    pub fn new(patterns: &[impl AsRef<str>], unicode: bool) -> Result<Self, String> {
        let dfa = DFA::builder()
            .configure(
                DFA::config().match_kind(MatchKind::All).unicode_word_boundary(true).cache_capacity(32 << 20),
            )
            .syntax(syntax::Config::new().unicode(unicode).utf8(unicode))
            .thompson(thompson::Config::new().utf8(unicode).nfa_size_limit(Some(16 << 20)))
            .build_many(patterns)
            .map_err(|error| error.to_string())?;
        Ok(Self { cache: dfa.create_cache(), dfa, work: 0 })
    }

    /// The pattern that matches most of `text` from `start`, and where the match ends. It is not empty.
    pub fn longest(&mut self, text: &[u8], start: usize) -> Option<(usize, usize)> {
        let (dfa, cache) = (&self.dfa, &mut self.cache);
        let mut state =
            dfa.start_state_forward(cache, &Input::new(text).range(start..).anchored(Anchored::Yes)).ok()?;
        let mut best = None;
        for at in start..=text.len() {
            self.work += 1;
            // The automaton reports a match one byte late.
            let next = match text.get(at) {
                Some(&byte) => dfa.next_state(cache, state, byte),
                None => dfa.next_eoi_state(cache, state),
            };
            state = next.ok()?;
            if state.is_match() && at > start {
                let patterns =
                    (0..dfa.match_len(cache, state)).map(|index| dfa.match_pattern(cache, state, index));
                best = patterns.min().map(|pattern| (pattern.as_usize(), at));
            } else if state.is_dead() || state.is_quit() {
                break;
            }
        }
        best
    }

    pub fn is_overworked(&self, text: &str) -> bool {
        self.work > 200_000_000 + 10 * text.len()
    }
}

pub const OVERWORKED: &str =
    "a pattern reads far ahead and fails, again and again; is a string or comment never closed?";
