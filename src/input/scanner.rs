//! Cuts text into tokens with nothing but the grammar to go by.
//!
//! At each position there are three candidates: a fixed spelling, a `%pattern`, and a class such as names or
//! numbers. The longest wins, and among equally long ones the better [`Reason`]. So with the tokens `IF` and
//! `IDENT`, the text `if` is an `IF`, since a keyword beats a class, and `iffy` is an `IDENT`, since that
//! match is longer. White space, or what `%skip` matches, is skipped unless a token there is at least as
//! long.

use super::matcher::{Alphabet, Matcher, OVER_BUDGET_MESSAGE};
use super::spelling::{self, Class};
use super::token_list::{TokenList, unknown_token};
use super::trie::{Match, Reason, Trie};
use crate::base::unseen::is_alphanumeric_or_accent;
use crate::base::{Diagnostic, Span};
use crate::grammar::{Grammar, Terminal};
use crate::syntax::literal;

/// A pattern with none of these matches only itself.
const REGEX_OPERATORS: &str = "\\.+*?()|[]{}^$";

pub(super) fn tokenize(grammar: &Grammar, text: &str, tokens: &mut TokenList) -> Result<(), Diagnostic> {
    let mut scanner = Scanner::for_next_text(grammar, tokens)?;
    let result = scanner.cut(grammar, without_textbook_signs(grammar, text), tokens);
    tokens.prepared.push(scanner);
    result
}

/// Takes no word for a name or a number, so that `aidb` is `a id b` and not one `id`.
pub(super) fn tokenize_without_classes(
    grammar: &Grammar,
    text: &str,
    tokens: &mut TokenList,
) -> Result<(), Diagnostic> {
    let mut scanner = Scanner::for_next_text(grammar, tokens)?;
    let classes = std::mem::take(&mut scanner.classes);
    let result = scanner.cut(grammar, without_textbook_signs(grammar, text), tokens);
    scanner.classes = classes;
    tokens.prepared.push(scanner);
    result
}

/// A textbook writes `id+id$`, and `ε` for the empty input.
fn without_textbook_signs<'a>(grammar: &Grammar, text: &'a str) -> &'a str {
    if !grammar.conventions().symbols.follows_textbook {
        return text;
    }
    let text = text.trim_end().strip_suffix('$').filter(|_| grammar.find("'$'").is_none()).unwrap_or(text);
    let word = text.trim();
    let is_empty = ["ε", "ϵ", "λ"].contains(&word) && grammar.terminal_called(word).is_none();
    if is_empty { "" } else { text }
}

/// Reports the whole word, though its start may have passed for a token. In an unspaced grammar, each letter
/// is a word.
fn no_token_error(grammar: &Grammar, text: &str, at: usize) -> Diagnostic {
    let length = word_length(&text[at..]);
    let span = if length == 0 || grammar.is_unspaced() {
        Span::new(at, text.ceil_char_boundary(at + 1))
    } else {
        let word_start = text[..at].trim_end_matches(is_word_character).len();
        Span::new(word_start, at + length)
    };
    unknown_token(grammar, &text[span.start()..span.end()], span)
}

/// The terminal of each class, in the order of [`Class::ALL`].
type ClassTerminals = [Option<Terminal>; Class::ALL.len()];

pub(super) struct Scanner {
    trie: Trie,
    classes: ClassTerminals,
    patterns: Option<Matcher>,
    skips: Option<Matcher>,
    is_trial: bool,
}

impl Scanner {
    /// The one that has cut the last text, if `tokens` has it. Whoever takes it puts it back there.
    pub(super) fn for_next_text(grammar: &Grammar, tokens: &mut TokenList) -> Result<Box<Self>, Diagnostic> {
        let mut scanner = match tokens.take_prepared() {
            Some(prepared) => prepared,
            None => Box::new(Self::new(grammar)?),
        };
        for matcher in scanner.patterns.iter_mut().chain(&mut scanner.skips) {
            matcher.begin_text();
        }
        scanner.is_trial = tokens.is_trial;
        Ok(scanner)
    }

    fn new(grammar: &Grammar) -> Result<Self, Diagnostic> {
        // A token with a `%pattern` needs no guess at what its name stands for.
        let guessed = grammar.real_terminals().filter(|&terminal| !has_pattern(grammar, terminal));
        let plain_names: Vec<_> =
            guessed.map(|terminal| (terminal, spelling::plain_name(grammar, terminal))).collect();
        let classes = Class::ALL.map(|class| class.terminal(grammar, &plain_names));

        let mut trie = Trie::default();
        for terminal in grammar.terminals.indices().filter(|&terminal| terminal > Terminal::ERROR) {
            add_own_spellings(&mut trie, grammar, terminal, &classes);
        }
        let end_marker = &*grammar.terminals[Terminal::END].written;
        if grammar.conventions().symbols.end_marker_name == Some(end_marker) {
            trie.add(end_marker, Reason::Exact, Terminal::END);
        }
        for (terminal, name) in &plain_names {
            for (operator, rank) in spelling::operators(name) {
                trie.add(operator, Reason::Operator(rank), *terminal);
            }
        }
        let mut patterns = Vec::new();
        for (terminal, pattern) in &grammar.annotations.patterns {
            patterns.push(pattern);
            if !pattern.contains(|character| REGEX_OPERATORS.contains(character)) {
                trie.add(pattern, Reason::PlainPattern, *terminal);
            }
        }
        Ok(Self {
            trie,
            classes,
            patterns: optional_matcher(&patterns)?,
            skips: optional_matcher(&grammar.annotations.skips)?,
            is_trial: false,
        })
    }

    fn cut(&mut self, grammar: &Grammar, text: &str, tokens: &mut TokenList) -> Result<(), Diagnostic> {
        let mut at = 0;
        while at < text.len() {
            let (terminal, end) = self.next_piece(grammar, text, at)?;
            if let Some(terminal) = terminal {
                tokens.push(terminal, Span::new(at, end))?;
            }
            at = end;
        }
        Ok(())
    }

    /// The token at `at`, or none if something is skipped there, and where it ends.
    #[inline]
    pub(super) fn next_piece(
        &mut self,
        grammar: &Grammar,
        text: &str,
        at: usize,
    ) -> Result<(Option<Terminal>, usize), Diagnostic> {
        let skip_end = self.skip_end(text, at);
        if self.is_over_budget(text) {
            return Err(Diagnostic::error(Span::at(at), OVER_BUDGET_MESSAGE));
        }
        match (self.best_match(grammar, text, at), skip_end) {
            (Some(token), _) if skip_end.is_none_or(|end| end <= token.end) => {
                Ok((Some(token.terminal), token.end))
            }
            (_, Some(end)) => Ok((None, end)),
            // The help of the full error looks at every token, and there may be a trial for each.
            _ if self.is_trial => Err(Diagnostic::error(Span::at(at), "this is no token")),
            _ => Err(no_token_error(grammar, text, at)),
        }
    }

    fn is_over_budget(&self, text: &str) -> bool {
        let is_over = |matcher: &Matcher| matcher.is_over_budget(text);
        self.skips.as_ref().is_some_and(is_over) || self.patterns.as_ref().is_some_and(is_over)
    }

    /// The end of what may be skipped at `at`.
    fn skip_end(&mut self, text: &str, at: usize) -> Option<usize> {
        if let Some(skips) = &mut self.skips {
            return skips.longest(text.as_bytes(), at).map(|found| found.end);
        }
        let first = text[at..].chars().next()?;
        first.is_whitespace().then_some(at + first.len_utf8())
    }

    fn best_match(&mut self, grammar: &Grammar, text: &str, at: usize) -> Option<Match> {
        let by_spelling = self.trie.longest(text.as_bytes(), at);
        let by_pattern = self.pattern_match(grammar, text, at);
        let by_class = self.class_match(text, at);
        better_match(better_match(by_spelling, by_pattern), by_class)
    }

    fn pattern_match(&mut self, grammar: &Grammar, text: &str, at: usize) -> Option<Match> {
        let found = self.patterns.as_mut()?.longest(text.as_bytes(), at)?;
        let (terminal, _) = grammar.annotations.patterns[found.pattern];
        Some(Match { end: found.end, reason: Reason::Pattern, terminal })
    }

    fn class_match(&self, text: &str, at: usize) -> Option<Match> {
        let rest = &text[at..];
        let (terminal, length) = match rest.chars().next()? {
            '"' => (self.class_terminal(Class::DoubleQuoted)?, literal::quoted_length(rest)?),
            '\'' => (self.class_terminal(Class::SingleQuoted)?, literal::quoted_length(rest)?),
            '0'..='9' => self.number(rest)?,
            first if is_word_character(first) => (self.class_terminal(Class::Name)?, word_length(rest)),
            _ => return None,
        };
        Some(Match { end: at + length, reason: Reason::Class, terminal })
    }

    /// The terminal and the length of the number that opens `text`. The token for reals stands in for a
    /// missing one for integers, but not the other way round.
    fn number(&self, text: &str) -> Option<(Terminal, usize)> {
        let real = self.class_terminal(Class::Real);
        let integer = self.class_terminal(Class::Integer).or(real)?;
        let decimal_end = digits_end(text, 0, &[""], 10);
        let hexadecimal_end = digits_end(text, 0, &["0x", "0X"], 16);
        let integer_end = decimal_end.max(hexadecimal_end);
        let fraction_end = digits_end(text, integer_end, &["."], 10);
        let exponent_end = digits_end(text, fraction_end, &["e+", "e-", "E+", "E-", "e", "E"], 10);
        match real {
            Some(real) if exponent_end > integer_end => Some((real, exponent_end)),
            _ => Some((integer, integer_end)),
        }
    }

    fn class_terminal(&self, class: Class) -> Option<Terminal> {
        self.classes[class as usize]
    }
}

fn has_pattern(grammar: &Grammar, terminal: Terminal) -> bool {
    grammar.annotations.patterns.iter().any(|&(other, _)| other == terminal)
}

/// Adds the spellings that come from a terminal's name, and from its literal or alias.
fn add_own_spellings(trie: &mut Trie, grammar: &Grammar, terminal: Terminal, classes: &ClassTerminals) {
    let info = &grammar.terminals[terminal];
    let has_pattern = has_pattern(grammar, terminal);
    trie.add(&info.name, Reason::Exact, terminal);
    if !has_pattern && let Some(text) = &info.text {
        trie.add(text, Reason::Exact, terminal);
    }
    if grammar.conventions().symbols.follows_textbook {
        // An input may be pasted from the same page as the grammar, with its `−` for `-`.
        trie.add(&info.written, Reason::Exact, terminal);
    }
    // Letter case is all that tells 'a' from 'A'.
    let is_character = info.name.starts_with('\'');
    if is_character || !grammar.is_used(terminal) {
        return;
    }
    let has_many_spellings = has_pattern || classes.contains(&Some(terminal));
    let keyword_reason = if has_many_spellings { Reason::OwnName } else { Reason::Keyword };
    let stem_reason = if has_many_spellings { Reason::OwnName } else { Reason::Stem };
    if let Some(text) = &info.text {
        trie.add(text, keyword_reason, terminal);
    }
    let name = info.name.trim_matches('"');
    trie.add(name, keyword_reason, terminal);
    trie.add(spelling::stem(name), stem_reason, terminal);
}

fn optional_matcher(patterns: &[impl AsRef<str>]) -> Result<Option<Matcher>, Diagnostic> {
    if patterns.is_empty() {
        return Ok(None);
    }
    let error =
        |cause| Diagnostic::error(Span::default(), format!("the grammar's patterns cannot be used: {cause}"));
    Matcher::new(patterns, Alphabet::Characters).map(Some).map_err(error)
}

/// The longer one, then the one with the better reason, then the first.
#[inline]
fn better_match(first: Option<Match>, second: Option<Match>) -> Option<Match> {
    let (Some(first), Some(second)) = (first, second) else { return first.or(second) };
    let second_wins = second.end > first.end || (second.end == first.end && second.reason < first.reason);
    Some(if second_wins { second } else { first })
}

fn is_word_character(character: char) -> bool {
    is_alphanumeric_or_accent(character) || character == '_'
}

pub(super) fn word_length(text: &str) -> usize {
    text.find(|character| !is_word_character(character)).unwrap_or(text.len())
}

/// If one of the prefixes and some digits stand at `start`, the end of those digits. Otherwise `start`.
fn digits_end(text: &str, start: usize, prefixes: &[&str], radix: u32) -> usize {
    let Some(digits) = prefixes.iter().find_map(|prefix| text[start..].strip_prefix(prefix)) else {
        return start;
    };
    let rest = digits.trim_start_matches(|character: char| character.is_digit(radix));
    if rest.len() == digits.len() { start } else { text.len() - rest.len() }
}
