//! Cuts a query into words, and says which symbols a word may mean.

use crate::base::unseen::is_alphanumeric_or_accent;
use crate::grammar::{Grammar, Nonterminal, Symbol};
use crate::syntax::{literal, plain_name};

/// Each word of a query is compared with every symbol's name, so their number is bounded. Few rules have even a
/// tenth as many symbols.
const MOST_WORDS: usize = 200;
pub(super) const ARROWS: [&str; 5] = ["::=", "-->", "->", "→", ":"];
/// How Bison before 3.0 printed an empty right side.
pub(super) const EMPTY_COMMENT: &str = "/* empty */";

/// The words of a query, without an item's lookaheads or a rule's `%prec`.
pub(super) fn split<'a>(grammar: &Grammar, query: &'a str) -> Vec<&'a str> {
    let mut words = Vec::new();
    let mut rest = query.trim_start();
    let mut follows_space = false;
    while !rest.is_empty() && words.len() < MOST_WORDS {
        // A `[` that is a token has quotes, or else a space after it.
        let opens_list =
            rest.strip_prefix('[').is_some_and(|list| list.starts_with(|c: char| !c.is_whitespace()));
        if (follows_space && opens_list) || rest.starts_with("%prec") {
            break;
        }
        let (word, after) = rest.split_at(word_length(grammar, rest));
        words.push(word);
        rest = after.trim_start();
        follows_space = rest.len() < after.len();
    }
    words
}

/// Words need no spaces between them, as in `E->E+E`, but what is a symbol's name is never cut.
fn word_length(grammar: &Grammar, text: &str) -> usize {
    if text.starts_with(['\'', '"'])
        && let Some(length) = literal::quoted_length(text)
    {
        return length;
    }
    let unspaced = text.split(char::is_whitespace).next().unwrap_or(text);
    if symbol_called(grammar, unspaced).is_some() {
        return unspaced.len();
    }
    if let Some(mark) = ARROWS.iter().chain(&[EMPTY_COMMENT]).find(|mark| text.starts_with(**mark)) {
        return mark.len();
    }
    // Arrow notation's `<opt sign>`.
    if text.starts_with('<')
        && let Some(end) = text.find('>')
        && symbol_called(grammar, &text[..=end]).is_some()
    {
        return end + 1;
    }
    let is_in_name = |c: char| is_alphanumeric_or_accent(c) || "_$@%".contains(c);
    let mut length = 0;
    for (at, c) in unspaced.char_indices() {
        let end = at + c.len_utf8();
        let joins_parts = at > 0 && ".-".contains(c) && unspaced[end..].starts_with(is_in_name);
        let is_prime = "'′’".contains(c) && symbol_called(grammar, &unspaced[..end]).is_some();
        if !is_in_name(c) && !joins_parts && !is_prime {
            break;
        }
        length = end;
    }
    length.max(text.ceil_char_boundary(1))
}

/// The symbol that has the word as its name, its alias or its label.
pub(super) fn symbol_called(grammar: &Grammar, word: &str) -> Option<Symbol> {
    let respelled = || {
        if word.starts_with('@') {
            // Bison drops the `$` from the name of a mid-rule action whose value is used.
            return grammar.find(&format!("${word}"));
        }
        if let Some(name) = word.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')) {
            return grammar.find(&name.replace(' ', "_"));
        }
        let is_quoted = word.starts_with(['\'', '"']) && literal::quoted_length(word) == Some(word.len());
        if is_quoted {
            grammar.find(&literal::name_for(&literal::contents(word)))
        } else {
            grammar.find(&plain_name(word))
        }
    };
    let by_alias = || grammar.find(&format!("\"{word}\""));
    grammar
        .find(word)
        .or_else(|| grammar.terminal_called(word).map(Symbol::from))
        .or_else(respelled)
        .or_else(by_alias)
        .or_else(|| (word == grammar.label(Nonterminal::ACCEPT)).then_some(Nonterminal::ACCEPT.into()))
}

/// The symbols with the word in their name or their alias, in any letter case.
pub(super) fn symbols_containing(grammar: &Grammar, word: &str) -> Vec<Symbol> {
    let has_word = |text: &str| {
        !word.is_empty()
            && text.as_bytes().windows(word.len()).any(|part| part.eq_ignore_ascii_case(word.as_bytes()))
    };
    let mut symbols: Vec<Symbol> = Vec::new();
    for (terminal, info) in grammar.terminals.enumerated() {
        let is_written = info.span.end() > 0;
        if is_written && (has_word(&info.name) || info.alias.as_deref().is_some_and(has_word)) {
            symbols.push(terminal.into());
        }
    }
    for nonterminal in grammar.own_nonterminals() {
        if has_word(grammar.name(nonterminal)) {
            symbols.push(nonterminal.into());
        }
    }
    symbols
}
