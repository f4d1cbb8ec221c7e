//! Writes a [`Rewrite`] into the file, and carries the actions along.
//!
//! - `written` reads an old rule's actions, and `values` what the file says of their types.
//! - `carrier` matches the symbols of a new rule with the old ones, `references` renumbers `$1` and `@1` by
//!   that, and `actions` puts the code together, with the `variables` that it needs.
//! - `alternative` lays out each new rule, and `placement` puts it into the file.
//!
//! Where an action cannot be made to do what it did, nothing is written. Where it does the same at another
//! time, or is dropped with its rule, a note says so.

mod actions;
mod alternative;
mod carrier;
mod placement;
mod references;
#[cfg(test)]
mod tests;
mod values;
mod variables;
mod written;

use std::collections::{BTreeMap, BTreeSet};

use super::Edit;
use crate::grammar::transform::{NewNonterminal, NewRule, Operand, Rewrite, Semantics};
use crate::grammar::{GlrMarks, Grammar, RuleId, Symbol};
use crate::syntax::{Kind, Node};
use carrier::Carrier;
use values::Values;
use written::{WrittenRule, does_something};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Note {
    pub kind: NoteKind,
    /// Of the action, in the old text.
    pub line: usize,
}

/// From the gravest on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum NoteKind {
    /// It now meets the elements of its list in the other order.
    Reversed,
    /// It is gone with its rule.
    Dropped,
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
    /// Two copies of an action would have a label or a static variable each.
    NotCopyable,
    /// The tree has another shape, and its actions would have to be written anew.
    OtherShape,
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
    let values = Values::new(grammar);
    let mut notes = BTreeSet::from_iter(review(grammar, &values, rewrite)?);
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

/// Looks for what no single new rule shows.
fn review(grammar: &Grammar, values: &Values, rewrite: &Rewrite) -> Result<Vec<Note>, Unwritable> {
    let mut notes = Vec::new();
    let mut copies: BTreeMap<RuleId, usize> = rewrite.replaced.keys().map(|&rule| (rule, 0)).collect();
    let mut has_other_shape = false;
    for new in rewrite.new_rules() {
        match &new.semantics {
            Semantics::Carried(operands) | Semantics::Reversed(operands) => {
                *copies.entry(new.source).or_default() += 1;
                for operand in operands {
                    if let &Operand::Inlined { rule, .. } = operand {
                        let GlrMarks { dynamic_precedence, merger, .. } = &grammar.rules[rule].glr;
                        if dynamic_precedence.is_some() || merger.is_some() {
                            return Err(Unwritable {
                                obstacle: Obstacle::GlrMarks,
                                line: grammar.rule_line(rule),
                            });
                        }
                        // A rule that stays where it is has one copy already.
                        *copies.entry(rule).or_insert(1) += 1;
                    }
                }
            }
            Semantics::Unknown => has_other_shape = true,
            Semantics::Forwards | Semantics::MidRuleAction(_) => {}
        }
        if let Semantics::Reversed(_) = new.semantics {
            let of_list = grammar.rules_of(grammar.rules[new.source].lhs).iter();
            let actions = of_list.flat_map(|&rule| working_actions(grammar, rule));
            notes.extend(actions.last().map(|action| Note::at(grammar, action, NoteKind::Reversed)));
        }
    }
    if has_other_shape {
        refuse_any_action(grammar, values, rewrite)?;
    }
    for (&id, &count) in &copies {
        let (rule, Some(written)) = (&grammar.rules[id], WrittenRule::of(grammar, id)) else { continue };
        if count > 0 && rule.rhs.iter().any(|&symbol| values.reads_below_itself(symbol)) {
            return Err(Unwritable::at(grammar, written.alternative, Obstacle::ReadsBelow));
        }
        for action in working_actions(grammar, id) {
            if count == 0 {
                notes.push(Note::at(grammar, action, NoteKind::Dropped));
            } else if count > 1
                && ["static", "goto"].iter().any(|word| written::has_word(grammar, action, word))
            {
                return Err(Unwritable::at(grammar, action, Obstacle::NotCopyable));
            }
        }
    }
    Ok(notes)
}

/// The rules that change, and those that they end in, must compute nothing.
fn refuse_any_action(grammar: &Grammar, values: &Values, rewrite: &Rewrite) -> Result<(), Unwritable> {
    for &id in rewrite.replaced.keys() {
        let rule = &grammar.rules[id];
        let mut rules = vec![id];
        if rewrite.added.is_none()
            && let Some(&Symbol::Nonterminal(last)) = rule.rhs.last()
        {
            rules.extend(grammar.rules_of(last));
        }
        for each in rules {
            if let Some(&action) = working_actions(grammar, each).first() {
                return Err(Unwritable::at(grammar, action, Obstacle::OtherShape));
            }
        }
        if values.is_read(rule.lhs) {
            return Err(Unwritable { obstacle: Obstacle::OtherShape, line: grammar.rule_line(id) });
        }
    }
    Ok(())
}

/// A rule's actions that have a statement in them.
fn working_actions(grammar: &Grammar, rule: RuleId) -> Vec<Node<'_>> {
    let Some(written) = WrittenRule::of(grammar, rule) else { return Vec::new() };
    let actions = written.alternative.children_of_kind(Kind::Action);
    actions.filter(|&action| does_something(grammar, action)).collect()
}
