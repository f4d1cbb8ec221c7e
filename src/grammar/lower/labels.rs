//! How the screen shows each terminal.

use compact_str::CompactString;

use crate::grammar::{Grammar, Terminal};
use crate::syntax::literal;

pub fn label_terminals(grammar: &mut Grammar) {
    for terminal in grammar.terminals.indices().filter(|&terminal| terminal > Terminal::ERROR) {
        let label = label_without_quotes(grammar, terminal).unwrap_or_else(|| grammar.name(terminal).into());
        grammar.terminals[terminal].label = label;
    }
    grammar.terminals[grammar.undefined].label = "invalid".into();
}

/// A literal loses its quotes on the screen, unless it could then be taken for something else.
fn label_without_quotes(grammar: &Grammar, terminal: Terminal) -> Option<CompactString> {
    let name = grammar.name(terminal);
    if !name.starts_with(['\'', '"']) {
        return None;
    }
    let bare = literal::contents(name);
    let is_notation = matches!(bare.as_str(), "" | "$" | "ε" | "•" | "→");
    let is_invisible = bare.contains(|c: char| c.is_whitespace() || c.is_control());
    let has_twin = grammar.find(&literal::name_for(&bare)).is_some_and(|twin| twin != terminal.into());
    let is_clear = !is_notation && !is_invisible && !has_twin && grammar.find(&bare).is_none();
    is_clear.then(|| bare.into())
}
