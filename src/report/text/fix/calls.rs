//! The words for a fix of a tree-sitter grammar.

use std::collections::BTreeSet;

use crate::base::words;
use crate::fix::{Fix, Reason};
use crate::grammar::Grammar;
use crate::grammar::edit::{CallEdit, conflict_entry};
use crate::report::{Page, Row, Tone};
use crate::trial::Edit;

const MOST_NAMED: usize = 4;

pub(super) fn edit_of(fix: &Fix) -> Option<&CallEdit> {
    if let Edit::Calls(edit) = &fix.applied.first()?.edit { Some(edit) } else { None }
}

pub(super) fn instruction(fix: &Fix, grammar: &Grammar, edit: &CallEdit) -> String {
    match edit {
        CallEdit::Precedence(calls) => {
            let functions = BTreeSet::from_iter(calls.iter().map(|call| format!("`{}`", call.function())));
            let reasons =
                fix.basis().into_iter().flat_map(|basis| &basis.reasons).map(|&reason| purpose(reason));
            format!(
                "use {}, so that {}",
                words::list(functions, "and", MOST_NAMED),
                words::list(reasons, "and", MOST_NAMED)
            )
        }
        CallEdit::Inline(rule) => format!("add {} to `inline`", grammar.name(*rule)),
        CallEdit::Declare(sets) if let [only] = &sets[..] => {
            format!("add {} to `conflicts`", conflict_entry(grammar, only))
        }
        CallEdit::Declare(sets) => format!("add {} entries to `conflicts`", words::number(sets.len())),
    }
}

fn purpose(reason: Reason) -> &'static str {
    match reason {
        Reason::AgreedOrder | Reason::DeclaredOrder | Reason::CustomaryOrder | Reason::UnknownOrder => {
            "the operators have an order"
        }
        Reason::OpenEnded => "a rule that ends in an operand takes in all that follows",
        Reason::Dangling => "an optional part goes to the nearest rule",
        Reason::SpecialCase => "the special case wins",
        Reason::LongestMatch => "the longest match wins",
        Reason::Unexamined => "the first action wins",
    }
}

/// `2 unresolved conflicts settled, 1 left`, where each is a set of rules.
pub(super) fn conflicts(fix: &Fix) -> String {
    let counts = fix.effect.tables.map(|table| table.undeclared_sets().count());
    let verb = if let Some(CallEdit::Declare(_)) = edit_of(fix) { "declared" } else { "settled" };
    let left = if counts.new == 0 { String::new() } else { format!(", {} left", words::number(counts.new)) };
    format!("{} {verb}{left}", words::count(counts.old - counts.new.min(counts.old), "conflict"))
}

/// What becomes of the trees.
pub(super) fn write_trees(page: &mut Page, fix: &Fix, edit: &CallEdit) {
    match edit {
        CallEdit::Precedence(_) => {
            page.wrap(Row::of(Tone::Good, "Proved").plain(": every other cell of the table stays as it is."), 0)
        }
        CallEdit::Inline(_) if fix.keeps_behaviour() => page.paragraph("The rule is hidden, so no tree has a node for it."),
        CallEdit::Inline(_) => page.wrap(Row::of(Tone::Bad, "It changes how sentences are grouped."), 0),
        CallEdit::Declare(_) => page.paragraph(
            "The parser then tries both ways. Where a text fits both, tree-sitter may take either tree, unless a \
             `prec.dynamic` chooses. `lrdbg explain` shows such texts.",
        ),
    }
}
