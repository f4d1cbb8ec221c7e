//! Cuts text into tokens with nothing but the grammar to go by.
//!
//! The longest match wins. Among equally long ones, [`Claim`] says which.

use rustc_hash::FxHashMap;

use super::matcher::{Matcher, OVERWORKED};
use super::spelling::{self, Class};
use super::{Tokens, unknown_token};
use crate::base::{Diagnostic, Span};
use crate::grammar::{Grammar, Terminal};
use crate::syntax::literal;

/// Why a piece of text might be a terminal, from the best reason to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Claim {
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

#[derive(Clone, Copy, Debug)]
struct Match {
    end: usize,
    claim: Claim,
    terminal: Terminal,
}

struct Spelling {
    claim: Claim,
    terminal: Terminal,
    /// The text that it must match, where letter case matters.
    exact: Option<String>,
}

/// Fixed spellings, in a trie on their lower-case bytes.
#[derive(Default)]
struct Trie {
    edges: FxHashMap<(u32, u8), u32>,
    spellings: Vec<Vec<Spelling>>,
}

impl Trie {
    fn add(&mut self, text: &str, claim: Claim, terminal: Terminal) {
        let mut node = 0;
        for byte in text.bytes() {
            let fresh = self.edges.len() as u32 + 1;
            node = *self.edges.entry((node, byte.to_ascii_lowercase())).or_insert(fresh);
        }
        self.spellings.resize_with(self.edges.len() + 1, Vec::new);
        let list = &mut self.spellings[node as usize];
        let exact = (claim <= Claim::Exact && text.contains(char::is_alphabetic)).then(|| text.into());
        list.insert(list.partition_point(|other| other.claim <= claim), Spelling { claim, terminal, exact });
    }

    fn longest(&self, text: &[u8], start: usize) -> Option<Match> {
        let (mut node, mut best) = (0, None);
        for (byte, end) in text[start..].iter().zip(start + 1..) {
            let Some(&next) = self.edges.get(&(node, byte.to_ascii_lowercase())) else { break };
            node = next;
            let fits = |spelling: &&Spelling| {
                spelling.exact.as_ref().is_none_or(|exact| *exact.as_bytes() == text[start..end])
            };
            if let Some(&Spelling { claim, terminal, .. }) = self.spellings[node as usize].iter().find(fits) {
                best = Some(Match { end, claim, terminal });
            }
        }
        best
    }
}

struct Scanner<'a> {
    grammar: &'a Grammar,
    trie: Trie,
    classes: [Option<Terminal>; 5],
    patterns: Option<Matcher>,
    skips: Option<Matcher>,
}

pub fn cut(grammar: &Grammar, text: &str, tokens: &mut Tokens) -> Result<(), Diagnostic> {
    let too_large =
        |cause| Diagnostic::error(Span::default(), format!("the grammar's patterns cannot be used: {cause}"));
    let mut scanner = Scanner::new(grammar).map_err(too_large)?;
    let mut at = 0;
    while let Some(first) = text[at..].chars().next() {
        let skipped = match &mut scanner.skips {
            Some(skips) => skips.longest(text.as_bytes(), at).map(|(_, end)| end),
            None => first.is_whitespace().then(|| at + first.len_utf8()),
        };
        if [&scanner.skips, &scanner.patterns]
            .into_iter()
            .flatten()
            .any(|matcher| matcher.is_overworked(text))
        {
            return Err(Diagnostic::error(Span::at(at), OVERWORKED));
        }
        at = match (scanner.longest(text, at), skipped) {
            (Some(found), _) if skipped.is_none_or(|end| end <= found.end) => {
                tokens.push(found.terminal, Span::new(at, found.end))?;
                found.end
            }
            (_, Some(end)) => end,
            _ => return Err(unfit(grammar, text, at)),
        };
    }
    Ok(())
}

/// Reports the whole word, though its start may have passed for a token.
fn unfit(grammar: &Grammar, text: &str, at: usize) -> Diagnostic {
    let (start, end) = match word_length(&text[at..]) {
        0 => (at, text.ceil_char_boundary(at + 1)),
        length => (text[..at].trim_end_matches(is_word).len(), at + length),
    };
    unknown_token(grammar, &text[start..end], Span::new(start, end))
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn word_length(text: &str) -> usize {
    text.find(|c| !is_word(c)).unwrap_or(text.len())
}

impl<'a> Scanner<'a> {
    fn new(grammar: &'a Grammar) -> Result<Self, String> {
        let (patterns, skips) = (&grammar.annotations.patterns, &grammar.annotations.skips);
        let has_pattern = |terminal: Terminal| patterns.iter().any(|pattern| pattern.0 == terminal);
        let guessed = grammar.real_terminals().filter(|&terminal| !has_pattern(terminal));
        let plain_names: Vec<_> =
            guessed.map(|terminal| (terminal, spelling::plain_name(grammar, terminal))).collect();
        let classes = Class::ALL.map(|class| class.terminal(&plain_names));

        let mut trie = Trie::default();
        for (terminal, info) in grammar.terminals.enumerated().skip(2) {
            let name = info.name.trim_matches('"');
            let is_open_ended = has_pattern(terminal) || classes.contains(&Some(terminal));
            trie.add(&info.name, Claim::Exact, terminal);
            info.text
                .iter()
                .filter(|_| !has_pattern(terminal))
                .for_each(|text| trie.add(text, Claim::Exact, terminal));
            // Letter case is all that tells 'a' from 'A'.
            if !info.name.starts_with('\'') && grammar.is_used(terminal) {
                let rank = |claim| if is_open_ended { Claim::OwnName } else { claim };
                info.text.iter().for_each(|text| trie.add(text, rank(Claim::Keyword), terminal));
                trie.add(name, rank(Claim::Keyword), terminal);
                trie.add(spelling::stem(name), rank(Claim::Stem), terminal);
            }
        }
        for (terminal, name) in &plain_names {
            spelling::operators(name)
                .for_each(|(text, rank)| trie.add(text, Claim::Operator(rank), *terminal));
        }
        for (terminal, pattern) in
            patterns.iter().filter(|(_, pattern)| !pattern.contains(|c| "\\.+*?()|[]{}^$".contains(c)))
        {
            trie.add(pattern, Claim::PlainPattern, *terminal);
        }
        let matcher = |patterns: Vec<&String>| {
            (!patterns.is_empty()).then(|| Matcher::new(&patterns, true)).transpose()
        };
        let patterns = matcher(patterns.iter().map(|pattern| &pattern.1).collect())?;
        Ok(Self { grammar, trie, classes, patterns, skips: matcher(skips.iter().collect())? })
    }

    fn longest(&mut self, text: &str, at: usize) -> Option<Match> {
        let by_pattern = self.patterns.as_mut().and_then(|matcher| matcher.longest(text.as_bytes(), at));
        let by_pattern = by_pattern.map(|(pattern, end)| Match {
            end,
            claim: Claim::Pattern,
            terminal: self.grammar.annotations.patterns[pattern].0,
        });
        let by_class = self.class(&text[at..]).map(|(terminal, length)| Match {
            end: at + length,
            claim: Claim::Class,
            terminal,
        });
        let better = |a: Option<Match>, b: Option<Match>| match (a, b) {
            (Some(a), Some(b)) if (b.end, a.claim) > (a.end, b.claim) => Some(b),
            _ => a.or(b),
        };
        better(better(self.trie.longest(text.as_bytes(), at), by_pattern), by_class)
    }

    fn class(&self, text: &str) -> Option<(Terminal, usize)> {
        let terminal = |class: Class| self.classes[class as usize];
        match text.chars().next()? {
            '"' => Some((terminal(Class::DoubleQuoted)?, literal::quoted_length(text)?)),
            '\'' => Some((terminal(Class::SingleQuoted)?, literal::quoted_length(text)?)),
            '0'..='9' => {
                let integer = terminal(Class::Integer).or(terminal(Class::Real))?;
                let (whole, all) = number_lengths(text);
                Some(
                    terminal(Class::Real)
                        .filter(|_| all > whole)
                        .map_or((integer, whole), |real| (real, all)),
                )
            }
            first if is_word(first) => Some((terminal(Class::Name)?, word_length(text))),
            _ => None,
        }
    }
}

/// The length of the integer that opens `text`, and that with its fraction and exponent.
fn number_lengths(text: &str) -> (usize, usize) {
    let digits_after = |at: usize, marks: &[&str], radix: u32| {
        let rest = marks.iter().find_map(|mark| text[at..].strip_prefix(mark));
        let after = rest.filter(|rest| rest.starts_with(|c: char| c.is_digit(radix)));
        after.map_or(at, |rest| text.len() - rest.trim_start_matches(|c: char| c.is_digit(radix)).len())
    };
    let whole = digits_after(0, &["0x", "0X"], 16).max(digits_after(0, &[""], 10));
    (whole, digits_after(digits_after(whole, &["."], 10), &["e+", "e-", "E+", "E-", "e", "E"], 10))
}
