//! Inputs that name their tokens: a list, and the debug trace of a parser that Bison built.

use rustc_hash::FxHashMap;

use super::{Ending, Tokens, unknown_token};
use crate::base::{Diagnostic, Span};
use crate::grammar::{Grammar, Terminal};

/// Every way in which a terminal may be named. Its declared name wins over another's alias.
fn terminals_by_name(grammar: &Grammar) -> FxHashMap<&str, Terminal> {
    let mut names = FxHashMap::default();
    names.extend(["$undefined", "invalid token", "\"invalid token\""].map(|name| (name, grammar.undefined)));
    names.extend(["end of file", "\"end of file\""].map(|name| (name, Terminal::END)));
    names.extend(
        grammar.terminals.enumerated().filter_map(|(terminal, info)| Some((info.text.as_deref()?, terminal))),
    );
    names.extend(grammar.terminals.enumerated().map(|(terminal, info)| (info.name.as_str(), terminal)));
    names
}

pub fn names(grammar: &Grammar, text: &str, tokens: &mut Tokens) -> Result<(), Diagnostic> {
    let known = terminals_by_name(grammar);
    for name in text.split(['\n', '\r']).map(str::trim).filter(|name| !name.is_empty()) {
        let span = Span::within(text, name);
        let terminal = known.get(name).copied().or_else(|| grammar.find_terminal(name));
        tokens.push(terminal.ok_or_else(|| unknown_token(grammar, name, span))?, span)?;
    }
    Ok(())
}

/// The chosen tokens have no text, and stand just after the last one that is kept.
pub fn ending(grammar: &Grammar, ending: &Ending, tokens: &mut Tokens) -> Result<(), Diagnostic> {
    tokens.list.truncate(ending.kept);
    let (known, span) =
        (terminals_by_name(grammar), Span::at(tokens.list.last().map_or(0, |last| last.span.end())));
    ending.names.iter().try_for_each(|name| {
        tokens.push(*known.get(name.as_str()).ok_or_else(|| unknown_token(grammar, name, span))?, span)
    })
}

/// A trace shows the lookahead before each move, and it is a new one only after "Reading a token".
/// Of several parses in one trace, this takes the first that met an error, or else the last.
pub fn trace(grammar: &Grammar, text: &str, tokens: &mut Tokens) -> Result<(), Diagnostic> {
    if !text.contains("Reading a token") {
        let error = Diagnostic::error(Span::default(), "this is no debug trace of a Bison parser");
        return Err(error.help(
            "build the parser with `bison --debug`, set `yydebug = 1`, and save what it prints on stderr",
        ));
    }
    let known = terminals_by_name(grammar);
    let (mut is_new, mut has_failed) = (false, false);
    for line in text.lines() {
        if line.ends_with("Starting parse") {
            if has_failed {
                break;
            }
            tokens.list.clear();
        }
        has_failed |= ["Error: popping", "Error: discarding", "Shifting token error"]
            .iter()
            .any(|sign| line.contains(sign));
        is_new |= line.contains("Reading a token");
        let Some((_, rest)) = line.split_once("Next token is token ").filter(|_| is_new) else { continue };
        is_new = false;
        // The name is followed by " (value)", and either may have parentheses of its own.
        let mut candidates = rest.match_indices(" (").take(8).map(|(end, _)| &rest[..end]).chain([rest]);
        let first = candidates.clone().next().unwrap_or(rest);
        let found = candidates
            .find_map(|name| Some((known.get(name).copied().or_else(|| grammar.find_terminal(name))?, name)));
        let (terminal, name) =
            found.ok_or_else(|| unknown_token(grammar, first, Span::within(text, first)))?;
        tokens.push(terminal, Span::within(text, name))?;
    }
    Ok(())
}
