//! Inputs that name their tokens: a list, and the debug trace of a parser that Bison built.

use rustc_hash::FxHashMap;

use super::{Continuation, TokenList, span_after, unknown_token};
use crate::base::{Diagnostic, Span};
use crate::grammar::{Grammar, Terminal};

/// A trace has one of these once its parser has met a syntax error.
const SIGNS_OF_ERROR: [&str; 3] = ["Error: popping", "Error: discarding", "Shifting token error"];
/// A name has few parentheses, but a value may have any number. Trying each would take quadratic time.
const MOST_NAME_ENDS_TRIED: usize = 8;

/// Every way in which a terminal may be named.
struct TerminalNames<'a> {
    grammar: &'a Grammar,
    by_name: FxHashMap<&'a str, Terminal>,
}

impl<'a> TerminalNames<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        let mut by_name = FxHashMap::default();
        for name in ["$undefined", "invalid token", "\"invalid token\""] {
            by_name.insert(name, grammar.undefined);
        }
        for name in ["end of file", "\"end of file\""] {
            by_name.insert(name, Terminal::END);
        }
        for (terminal, info) in grammar.terminals.enumerated() {
            if let Some(text) = info.text.as_deref() {
                by_name.insert(text, terminal);
            }
        }
        // Last, so that a terminal's declared name wins over another's alias.
        for (terminal, info) in grammar.terminals.enumerated() {
            by_name.insert(info.name.as_str(), terminal);
        }
        Self { grammar, by_name }
    }

    fn find(&self, name: &str) -> Option<Terminal> {
        self.by_name.get(name).copied().or_else(|| self.grammar.find_terminal(name))
    }
}

pub fn read_names(grammar: &Grammar, text: &str, tokens: &mut TokenList) -> Result<(), Diagnostic> {
    let names = TerminalNames::new(grammar);
    for name in text.split(['\n', '\r']).map(str::trim).filter(|name| !name.is_empty()) {
        let span = Span::within(text, name);
        let terminal = names.find(name).ok_or_else(|| unknown_token(grammar, name, span))?;
        tokens.push(terminal, span)?;
    }
    Ok(())
}

/// The chosen tokens have no text, and stand just after the last one that is kept.
pub fn apply_continuation(
    grammar: &Grammar,
    continuation: &Continuation,
    tokens: &mut TokenList,
) -> Result<(), Diagnostic> {
    let names = TerminalNames::new(grammar);
    let span = span_after(&tokens.list);
    for name in &continuation.names {
        let terminal = names.by_name.get(name.as_str()).ok_or_else(|| unknown_token(grammar, name, span))?;
        tokens.push(*terminal, span)?;
    }
    Ok(())
}

/// A trace shows the lookahead before each move, and it is a new one only after "Reading a token".
/// Of several parses in one trace, this takes the first that met an error, or else the last.
pub fn read_trace(grammar: &Grammar, text: &str, tokens: &mut TokenList) -> Result<(), Diagnostic> {
    if !text.contains("Reading a token") {
        let help =
            "build the parser with `bison --debug`, set `yydebug = 1`, and save what it prints on stderr";
        return Err(Diagnostic::error(Span::default(), "this is no debug trace of a Bison parser").help(help));
    }
    let names = TerminalNames::new(grammar);
    let mut is_token_new = false;
    let mut has_met_error = false;
    for line in text.lines() {
        if line.ends_with("Starting parse") {
            if has_met_error {
                break;
            }
            tokens.list.clear();
        }
        if SIGNS_OF_ERROR.iter().any(|sign| line.contains(sign)) {
            has_met_error = true;
        }
        if line.contains("Reading a token") {
            is_token_new = true;
        }
        if is_token_new && let Some((_, description)) = line.split_once("Next token is token ") {
            is_token_new = false;
            let (terminal, span) = traced_token(&names, text, description)?;
            tokens.push(terminal, span)?;
        }
    }
    Ok(())
}

/// The terminal that a part of the trace such as `NUM (1.3: 42)` names, and where that name is.
fn traced_token(
    names: &TerminalNames,
    trace: &str,
    description: &str,
) -> Result<(Terminal, Span), Diagnostic> {
    // The name is followed by " (value)", and either may have parentheses of its own.
    let name_ends = description.match_indices(" (").map(|(end, _)| end).take(MOST_NAME_ENDS_TRIED);
    for end in name_ends.chain([description.len()]) {
        let name = &description[..end];
        if let Some(terminal) = names.find(name) {
            return Ok((terminal, Span::within(trace, name)));
        }
    }
    let shortest_name = description.split_once(" (").map_or(description, |(name, _)| name);
    Err(unknown_token(names.grammar, shortest_name, Span::within(trace, shortest_name)))
}
