//! Writes a [`Rewrite`] into the file, and carries the actions along.
//!
//! - `written` reads an old rule's actions, and `values` what the file says of their types.
//! - `carrier` matches the symbols of a new rule with the old ones, `references` renumbers `$1` and `@1` by
//!   that, and `actions` puts the code together, with the `variables` that it needs.
//! - `alternative` lays out each new rule, and `placement` puts it into the file.
//! - `dependence` tells which actions mind when they run, and `review` looks at the rewrite as a whole.
//!
//! Where an action cannot be made to do what it did, nothing is written. Where it does the same at another
//! time, or is dropped with its rule, a note says so.

mod actions;
mod alternative;
mod carrier;
mod dependence;
mod placement;
mod references;
mod review;
#[cfg(test)]
mod tests;
mod values;
mod variables;
mod written;

use std::collections::{BTreeMap, BTreeSet};

use super::Edit;
use crate::grammar::transform::{NewNonterminal, NewRule, Rewrite};
use crate::grammar::{Grammar, Origin, RuleId, Symbol};
use crate::syntax::{Node, Notation};
use carrier::Carrier;
use values::Values;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Note {
    pub kind: NoteKind,
    /// Of the action, rule or declaration, in the old text.
    pub line: usize,
}

/// From the gravest on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum NoteKind {
    /// It now meets the elements of its list in the other order.
    Reversed,
    /// A list with no actions now takes its value from elsewhere.
    OtherValue,
    /// It has this word, which steers the parser, and the parser is elsewhere when it runs.
    Steers(&'static str),
    /// It is gone with its rule.
    Dropped,
    /// A `%destructor` is for a value that is now made later, or never stands on the stack.
    Destructor,
    /// A rule with `error` is changed.
    ErrorRule,
    /// More of the input is read before it runs.
    RunsLater,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unwritable {
    pub obstacle: Obstacle,
    pub line: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// The rules are not written as yacc's are.
    OtherNotation,
    /// The actions are not in C or C++, and more than their numbers would have to change.
    OtherLanguage,
    UnknownReference,
    /// An action reads the stack below its rule, as with `$0`.
    ReadsBelow,
    /// An action reads a symbol that is no longer before it.
    SymbolGone,
    /// An inlined value would have to get from one action to a later one.
    ValueNeededLater,
    NoType,
    Location,
    Predicate,
    /// An inlined rule has a `%dprec` or a `%merge`, which is about its own nonterminal.
    GlrMarks,
    /// An action with this word would run when the scanner is elsewhere.
    UsesScanner(&'static str),
    /// A `goto` or a `continue` would pass over the action that its own is joined with.
    JumpsOut,
    /// Two copies of an action would have a label or a static variable each.
    NotCopyable,
    /// The tree has another shape, and its actions would have to be written anew.
    OtherShape,
}

impl NoteKind {
    /// Whether the new parser probably does something else than the old one.
    pub fn is_grave(self) -> bool {
        self < Self::Dropped
    }
}

impl Note {
    fn at(grammar: &Grammar, node: Node, kind: NoteKind) -> Self {
        Self { kind, line: grammar.source.line(node.span()) }
    }
}

impl Unwritable {
    fn at(grammar: &Grammar, node: Node, obstacle: Obstacle) -> Self {
        Self { obstacle, line: grammar.source.line(node.span()) }
    }
}

pub struct Rewritten {
    pub text: String,
    pub notes: Vec<Note>,
}

pub fn rewritten(grammar: &Grammar, rewrite: &Rewrite) -> Result<Rewritten, Unwritable> {
    let is_plain = |rule: RuleId| {
        matches!(grammar.syntax.notation, Notation::Yacc | Notation::Arrow)
            && matches!(grammar.rules[rule].origin, Origin::Alternative(_) | Origin::MidRuleAction(_))
    };
    let inlined = rewrite.new_rules().flat_map(NewRule::inlined_rules);
    if let Some(rule) = rewrite.replaced.keys().copied().chain(inlined).find(|&rule| !is_plain(rule)) {
        return Err(Unwritable { obstacle: Obstacle::OtherNotation, line: grammar.rule_line(rule) });
    }
    let values = Values::new(grammar);
    let mut notes = BTreeSet::from_iter(review::review(grammar, &values, rewrite)?);
    let mut texts_of = |lhs: Symbol, rules: &[NewRule]| {
        let mut texts = Vec::new();
        for new in rules {
            let Some(carrier) = Carrier::new(grammar, &values, rewrite.added.as_ref(), lhs, new) else {
                continue;
            };
            let parts = carrier.text()?;
            texts.push(alternative::text(grammar, &carrier.host.written, new, &parts));
            notes.extend(parts.notes);
        }
        Ok(texts)
    };
    let mut alternatives = BTreeMap::new();
    for (&old, rules) in &rewrite.replaced {
        alternatives.insert(old, texts_of(grammar.rules[old].lhs.into(), rules)?);
    }
    let mut edit = Edit::new(grammar);
    edit.replace_alternatives(&alternatives);
    if let Some(added) = &rewrite.added {
        let texts = texts_of(NewNonterminal::symbol(grammar), &added.rules)?;
        edit.add_nonterminal(added, &texts, values.type_of(added.typed_like.into()));
    }
    Ok(Rewritten { text: edit.finish(), notes: Vec::from_iter(notes) })
}
