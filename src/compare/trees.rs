//! Tells a regrouping from a new shape, and names the suspects for a sentence that has changed.

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Arc;

use super::causes::{Cause, CauseKind};
use super::sides::{Side, Sides};
use super::{Change, Correspondence};
use crate::base::Budget;
use crate::grammar::{Grammar, Move, RuleId, Symbol};
use crate::input::Input;
use crate::parse::{Departure, GeneralParse, Tree, departures};
use crate::table::{Scope, Table};

/// A rule's node, with the tokens under it. Mid-rule actions come and go without changing what a sentence
/// means, so they have none.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Bracket {
    rule: RuleId,
    tokens: Range<usize>,
}

/// In the order of their reductions.
fn brackets(grammar: &Grammar, tree: &Tree) -> Vec<Bracket> {
    let mut tokens_before = Vec::with_capacity(tree.moves().len());
    let mut shifted = 0;
    let mut found = Vec::new();
    for (node, &made) in tree.moves().iter().enumerate() {
        tokens_before.push(shifted);
        match made {
            Move::Shift(_) => shifted += 1,
            Move::Reduce(rule) if grammar.is_action(grammar.rules[rule].lhs.into()) => {}
            Move::Reduce(rule) => {
                found.push(Bracket { rule, tokens: tokens_before[tree.extent(node).start]..shifted })
            }
        }
    }
    found
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TreeChange {
    None,
    /// The rules have changed, and no token has moved to another part of the tree.
    NewShape,
    /// A bracket of one tree crosses one of the other, or the old tree is still possible and is not chosen.
    Regrouped,
}

pub(super) struct TreeComparison<'a> {
    pub(super) tables: Sides<&'a Arc<Table>>,
    pub(super) correspondence: &'a Correspondence,
}

impl TreeComparison<'_> {
    fn grammar(&self, side: Side) -> &Grammar {
        &self.tables[side].grammar
    }

    pub(super) fn compare(&self, trees: Sides<&Tree>) -> TreeChange {
        self.compare_and_locate(trees).0
    }

    /// Also gives two brackets that cross, or else the first two that differ.
    fn compare_and_locate(&self, trees: Sides<&Tree>) -> (TreeChange, Sides<Option<Bracket>>) {
        let Sides { old, new } = Sides::from_fn(|side| brackets(self.grammar(side), trees[side]));
        let is_same = |&(old, new): &(&Bracket, &Bracket)| {
            old.tokens == new.tokens && self.correspondence.are_alike_but_for_actions(old.rule, new.rule)
        };
        let alike = old.iter().zip(&new).take_while(is_same).count();
        if alike == old.len() && alike == new.len() {
            return (TreeChange::None, Sides::default());
        }
        if let Some(pair) = first_crossing(Sides { old: &old, new: &new }) {
            return (TreeChange::Regrouped, pair);
        }
        let start = self.correspondence.nonterminal(self.grammar(Side::Old).start());
        let is_still_possible = start == Some(self.grammar(Side::New).start())
            && old.iter().all(|bracket| self.correspondence.is_kept(Side::Old, bracket.rule));
        let change = if is_still_possible { TreeChange::Regrouped } else { TreeChange::NewShape };
        (change, Sides { old: old.get(alike).cloned(), new: new.get(alike).cloned() })
    }

    /// For a sentence that only `side` accepts, with this tree. `input` is in the other side's terminals.
    pub(super) fn suspects_of_rejection(&self, side: Side, tree: &Tree, input: &Input) -> Vec<Cause> {
        let other = side.other();
        // If the other rules derive it too, a choice in the other table loses it.
        let general = GeneralParse::of_sentence(self.tables[other], input, Scope::Any, &Budget::unlimited());
        if let Some(missed) = general.nearest_tree()
            && let Some(&departure) = departures(self.tables[other], &missed).first()
        {
            return in_order(self.suspects_of_departure(other, departure));
        }
        let rejected_at = general.tokens_read();
        let mut changed = brackets(self.grammar(side), tree);
        changed.retain(|bracket| !self.correspondence.is_kept(side, bracket.rule));
        // Rules that were changed in another way may stand in the sentence too.
        let is_near =
            |bracket: &Bracket| bracket.tokens.start <= rejected_at && rejected_at <= bracket.tokens.end;
        if changed.iter().any(is_near) {
            changed.retain(is_near);
        }
        // A rule such as `sum → product` only passes the sentence on to the one that matters.
        let adds_something = |bracket: &Bracket| {
            !matches!(self.grammar(side).rules[bracket.rule].rhs[..], [Symbol::Nonterminal(_)])
        };
        if changed.iter().any(adds_something) {
            changed.retain(adds_something);
        }
        // The other parser has got as far as the innermost rule that is open at the token, so those around that one,
        // such as a list of statements that now grows to the left, are no suspects. A token that the other
        // grammar lacks needs no more than the rule that has it.
        let is_new_token = input.terminal(rejected_at) == self.grammar(other).undefined;
        let is_open = |bracket: &Bracket| {
            bracket.tokens.contains(&rejected_at) && (bracket.tokens.start < rejected_at || is_new_token)
        };
        if let Some(innermost) = changed.iter().position(is_open) {
            changed.truncate(innermost + 1);
            if is_new_token {
                changed.drain(..innermost);
            }
        }
        let mut suspects = self.own_rules(side, &changed);
        suspects.extend(self.placement(side, tree, rejected_at));
        in_order(suspects)
    }

    /// The rule that has the token at which the other parser stops, if both grammars have that rule.
    fn placement(&self, side: Side, tree: &Tree, rejected_at: usize) -> Option<Cause> {
        let mut leaves = (0..tree.moves().len()).filter(|&node| tree.moves()[node].terminal().is_some());
        let Move::Reduce(rule) = tree.moves()[tree.parent(leaves.nth(rejected_at)?)?] else { return None };
        let twin = self.correspondence.rule_but_for_actions(side, rule)?;
        Some(self.rule_cause(CauseKind::Placement, Side::New, if side == Side::New { rule } else { twin }))
    }

    pub(super) fn suspects_of_new_tree(&self, trees: Sides<&Tree>) -> Vec<Cause> {
        let all = Sides::from_fn(|side| brackets(self.grammar(side), trees[side]));
        let mut suspects = Sides::from_fn(|side| {
            let mut changed = all[side].clone();
            changed.retain(|bracket| !self.correspondence.is_kept(side, bracket.rule));
            let crossed = crossing(&changed, &all[side.other()]);
            self.own_rules(side, if crossed.is_empty() { &changed } else { &crossed })
        });
        if suspects.old.is_empty() {
            // The old tree is still possible, so the new table has a cell that goes against it.
            suspects.new = self.suspects_against(Side::Old, trees.old).unwrap_or(suspects.new);
            // A level that is gone has left no line in the new file.
            if suspects.new.iter().all(|suspect| matches!(suspect.kind, CauseKind::CompetingRule(_))) {
                suspects.old = self.suspects_against(Side::New, trees.new).unwrap_or_default();
                suspects.old.retain(|suspect| suspect.kind == CauseKind::Level { is_own: true });
            }
        }
        in_order([suspects.old, suspects.new].concat())
    }

    /// What keeps the other parser from building a tree of `side`, if its grammar has all the rules for it.
    fn suspects_against(&self, side: Side, tree: &Tree) -> Option<Vec<Cause>> {
        let other = side.other();
        let translate = |&made: &Move| match made {
            Move::Shift(terminal) => self.correspondence.terminal_of(side, terminal).map(Move::Shift),
            Move::Reduce(rule) => self.correspondence.rule_of(side, rule).map(Move::Reduce),
        };
        let tree = Tree::new(self.grammar(other), tree.moves().iter().map(translate).collect::<Option<_>>()?);
        Some(self.suspects_of_departure(other, *departures(self.tables[other], &tree).first()?))
    }

    /// A rule that only this side has is the news. Otherwise it is what decided the cell.
    fn suspects_of_departure(&self, side: Side, departure: Departure) -> Vec<Cause> {
        let table = self.tables[side];
        let grammar = &*table.grammar;
        let actions = [departure.took, departure.needed];
        let items = actions.into_iter().flat_map(|action| table.items_behind(action));
        let (kept, own): (Vec<_>, Vec<_>) = items
            .map(|item| grammar.items.rule(item))
            .partition(|&rule| self.correspondence.is_kept(side, rule));
        if !own.is_empty() {
            return own.into_iter().map(|rule| self.rule_cause(CauseKind::OwnRule, side, rule)).collect();
        }
        let mut suspects = Vec::new();
        let mut competing = kept;
        if grammar.directives.is_some() {
            // A precedence stands in the rules here, and the shift has that of the rules which go on.
            let going_on =
                table.shifting_items(departure.cell).into_iter().map(|item| grammar.items.rule(item));
            let ranked = going_on.chain(actions.into_iter().filter_map(|action| action.rule()));
            let changed = ranked.filter(|&rule| self.has_new_override(side, rule));
            suspects.extend(changed.map(|rule| self.rule_cause(CauseKind::Override, side, rule)));
            if !suspects.is_empty() {
                return suspects;
            }
            if table.conflict_at(departure.cell).is_none() {
                competing.clear();
            }
        }
        for line in departure.lines(table) {
            let kind = match competing.iter().find(|&&rule| grammar.rule_line(rule) == line) {
                Some(&rule) => CauseKind::CompetingRule(rule),
                None => CauseKind::Level { is_own: self.has_own_level(side, line) },
            };
            suspects.push(Cause { kind, side, line });
        }
        for rule in actions.into_iter().filter_map(|action| action.rule()) {
            if self.has_new_override(side, rule) {
                suspects.push(self.rule_cause(CauseKind::Override, side, rule));
            }
        }
        suspects
    }

    fn has_own_level(&self, side: Side, line: usize) -> bool {
        let (words, other) = (self.grammar(side).source.line_text(line), self.grammar(side.other()));
        let mut lines =
            other.levels.iter().map(|level| other.source.line_text(other.source.line(level.span)));
        !lines.any(|twin| twin.split_whitespace().eq(words.split_whitespace()))
    }

    fn has_new_override(&self, side: Side, rule: RuleId) -> bool {
        let Some(twin) = self.correspondence.rule_but_for_actions(side, rule) else { return false };
        let token = |side: Side, rule: RuleId| {
            let (terminal, _) = self.grammar(side).rules[rule].precedence_override?;
            Some(self.grammar(side).name(terminal))
        };
        let marks = |side: Side, rule: RuleId| self.grammar(side).rules[rule].marks.as_ref();
        let both = marks(side, rule).zip(marks(side.other(), twin));
        token(side, rule) != token(side.other(), twin)
            || both.is_some_and(|(own, other)| !own.ranks_like(other))
    }

    fn own_rules(&self, side: Side, brackets: &[Bracket]) -> Vec<Cause> {
        brackets.iter().map(|bracket| self.rule_cause(CauseKind::OwnRule, side, bracket.rule)).collect()
    }

    fn rule_cause(&self, kind: fn(RuleId) -> CauseKind, side: Side, rule: RuleId) -> Cause {
        Cause { kind: kind(rule), side, line: self.grammar(side).rule_line(rule) }
    }
}

/// A node of a tree: its rule, and the positions of its tokens.
type RuleNode = Option<(RuleId, Range<usize>)>;

/// How the two trees of the same tokens differ, with a node of each that shows it. They may be of any size.
pub(crate) fn locate_change(
    tables: Sides<&Arc<Table>>,
    correspondence: &Correspondence,
    trees: Sides<&Tree>,
) -> Option<(Change, Sides<RuleNode>)> {
    let (change, found) = TreeComparison { tables, correspondence }.compare_and_locate(trees);
    let nodes = found.map(|bracket| bracket.clone().map(|bracket| (bracket.rule, bracket.tokens)));
    match change {
        TreeChange::None => None,
        TreeChange::NewShape => Some((Change::NewShape, nodes)),
        TreeChange::Regrouped => Some((Change::Regrouped, nodes)),
    }
}

/// Takes the brackets of both trees from left to right, the outer before the inner, with a stack of those that are open.
/// One that ends beyond the innermost open one crosses it, and is of the other tree, since those of one tree nest.
fn first_crossing(brackets: Sides<&[Bracket]>) -> Option<Sides<Option<Bracket>>> {
    let mut all = Vec::new();
    for side in Side::BOTH {
        all.extend(brackets[side].iter().map(|bracket| (side, bracket)));
    }
    all.sort_by_key(|(_, bracket)| (bracket.tokens.start, Reverse(bracket.tokens.end)));
    let mut open: Vec<&Bracket> = Vec::new();
    for (side, bracket) in all {
        while open.pop_if(|last| last.tokens.end <= bracket.tokens.start).is_some() {}
        if let Some(&last) = open.last().filter(|last| last.tokens.end < bracket.tokens.end) {
            return Some(Sides::from_fn(|own| Some(if own == side { bracket } else { last }.clone())));
        }
        open.push(bracket);
    }
    None
}

/// Those of `own` that overlap one of `others` without either being inside the other.
fn crossing(own: &[Bracket], others: &[Bracket]) -> Vec<Bracket> {
    let starts_inside =
        |a: &Range<usize>, b: &Range<usize>| a.start < b.start && b.start < a.end && a.end < b.end;
    let crosses =
        |a: &Bracket, b: &Bracket| starts_inside(&a.tokens, &b.tokens) || starts_inside(&b.tokens, &a.tokens);
    own.iter().filter(|own| others.iter().any(|other| crosses(own, other))).cloned().collect()
}

fn in_order(mut suspects: Vec<Cause>) -> Vec<Cause> {
    suspects.sort_unstable();
    suspects.dedup();
    suspects
}
