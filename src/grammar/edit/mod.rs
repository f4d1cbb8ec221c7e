//! Edits to a grammar. Each is made on its syntax tree, and gives a new text with as few bytes changed as
//! will do. That text is then read again, so the screen always shows what saving and opening would give.

mod calls;
mod carry;
mod conditions;
mod declare;
mod inline_marks;
mod layout;
mod levels;
mod library_lists;
#[cfg(test)]
mod list_tests;
mod precedences;
mod priorities;
mod rules;
mod statements;
#[cfg(test)]
mod tests;
mod tuples;
mod typed_rule;

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::Grammar;
use crate::base::Source;
use crate::syntax::{self, Keyword, Kind, NodeId, Signs, TreeEdit};
pub(crate) use calls::{CallEdit, PrecedenceCall, Site, conflict_entry};
pub(crate) use carry::{
    DelayedAction, LexerLine, Note, NoteKind, Rewritten, SCANNER_WORDS, Unwritable, UnwritableReason,
    name_prefix, outline, rewritten,
};
pub(crate) use carry::{Work, work_of_rules};
use conditions::{Direction, outside_conditions};
pub(crate) use declare::{declare, declare_in_comment};
pub(crate) use inline_marks::marked_inline;
pub(crate) use library_lists::with_own_lists;
pub(crate) use precedences::{PlannedLevel, Precedences, Ranked};
pub(crate) use priorities::with_priority;
pub(crate) use rules::add_rule;
pub(crate) use typed_rule::{RuleError, is_rule};

/// Several changes to one version of a grammar.
pub(crate) struct TextEdit<'a> {
    grammar: &'a Grammar,
    tree: TreeEdit<'a>,
    /// The right sides whose `%prec` has been set.
    overridden: FxHashSet<NodeId>,
}

impl<'a> TextEdit<'a> {
    pub(crate) fn new(grammar: &'a Grammar) -> Self {
        Self { grammar, tree: TreeEdit::new(&grammar.syntax), overridden: FxHashSet::default() }
    }

    /// Adds a line after the other declarations.
    fn append_declaration(&mut self, line: &str) {
        if let Some(end) = self.grammar.syntax.end_of_declarations() {
            self.tree.insert_line_before(outside_conditions(end, Direction::Back), line);
        }
    }

    /// The new text. A yacc file that was rules alone gets a `%%` with its first declaration.
    pub(crate) fn finish(mut self) -> String {
        let syntax = &self.grammar.syntax;
        if let Some(end) = syntax.end_of_declarations()
            && end.kind() == Kind::Rule
            && syntax.conventions().text.separator_is_optional
            && self.tree.has_change_before(end)
        {
            self.append_declaration("%%");
        }
        with_old_spacing(self.grammar, self.tree.print())
    }
}

/// Whether arrow notation is spaced is told from all its rules, so an edit to one could change how the others are
/// read. The new text then gets a line that says how they were.
fn with_old_spacing(old: &Grammar, text: String) -> String {
    if old.conventions().text.signs != Signs::Bare {
        return text;
    }
    let new = syntax::parse(Arc::new(Source::new("", text.as_str())));
    let spacing = old.syntax.guesses.spacing;
    let mut edit = TreeEdit::new(&new);
    if new.guesses.spacing != spacing
        && new.all(Kind::Directive(Keyword::Spacing)).next().is_none()
        && let Some(first_rule) = new.end_of_declarations()
    {
        edit.insert_line_before(first_rule, spacing.directive());
    }
    edit.print()
}
