//! What the cursor and the step come to in the text: the dots, and the rule that is about to be used.

use std::collections::BTreeSet;

use crate::document::Trace;
use crate::grammar::{Grammar, Item, RuleId};
use crate::parse::{Event, predictive};
use crate::report::text::source::{Dot, Marks};
use crate::tui::model::Model;

#[derive(Default)]
pub struct Moment {
    pub marks: Marks,
    /// The offset that matters most, which must be in sight.
    pub focus: Option<usize>,
}

struct ShownItem {
    item: Item,
    is_kernel: bool,
}

impl Moment {
    pub fn of(model: &Model) -> Self {
        let grammar = model.grammar();
        let (mut items, active_rule) = if model.is_top_down() { top_down(model) } else { bottom_up(model) };
        // The items of a rule have neighbouring numbers.
        items.sort_by_key(|shown| shown.item);
        let mut dots = Vec::new();
        let mut foremost = None;
        for same_rule in
            items.chunk_by(|one, other| grammar.items.rule(one.item) == grammar.items.rule(other.item))
        {
            let offsets = grammar.dot_offsets(grammar.items.rule(same_rule[0].item));
            for shown in same_rule {
                let Some(&offset) = offsets.get(grammar.items.dot(shown.item)) else { continue };
                dots.push(Dot { offset, is_kernel: shown.is_kernel });
                let rank = rank(model, shown, active_rule);
                if foremost.is_none_or(|(best, _)| rank > best) {
                    foremost = Some((rank, offset));
                }
            }
        }
        // One right side may have made several rules. Of their dots at one place, a kernel item's is shown.
        dots.sort_by_key(|dot| (dot.offset, !dot.is_kernel));
        dots.dedup_by_key(|dot| dot.offset);
        let focus = match active_rule {
            Some(rule) if is_mid_rule(grammar, rule) => Some(grammar.rules[rule].span.start()),
            _ => foremost.map(|(_, offset)| offset),
        };
        Self { marks: Marks { dots, active_rule, error: None }, focus }
    }
}

fn is_mid_rule(grammar: &Grammar, rule: RuleId) -> bool {
    grammar.nonterminals[grammar.rules[rule].lhs].is_mid_rule
}

/// How much an item has to do with the cursor's cell. The fields are compared in order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    is_used_now: bool,
    /// In a conflict, the rule that could end here says more than the many that could go on.
    wants_to_reduce: bool,
    reads_column: bool,
    is_kernel: bool,
}

fn rank(model: &Model, shown: &ShownItem, active_rule: Option<RuleId>) -> Rank {
    let items = &model.grammar().items;
    let used_item = |rule| if model.is_top_down() { items.first(rule) } else { items.last(rule) };
    Rank {
        is_used_now: active_rule.map(used_item) == Some(shown.item),
        wants_to_reduce: !model.is_top_down()
            && items.next(shown.item).is_none()
            && model.rule_reduced_at_cursor() == Some(items.rule(shown.item)),
        reads_column: items.next(shown.item) == Some(model.cursor().symbol),
        is_kernel: shown.is_kernel,
    }
}

/// The items of the cursor's state, and the rule that its cell reduces by.
fn bottom_up(model: &Model) -> (Vec<ShownItem>, Option<RuleId>) {
    let table = model.table();
    let cursor = model.cursor();
    let kernel_size = table.automaton.kernel(cursor.state).len();
    let items = table.items(cursor.state).into_iter().enumerate();
    let items = items.map(|(position, item)| ShownItem { item, is_kernel: position < kernel_size }).collect();
    // The step may go against the cell: by a default reduction, or by the user's choice.
    if let Trace::BottomUp(run) = model.stepper.trace()
        && let Some(&step) = run.steps.get(model.stepper.step())
        && cursor.cell() == Some(run.cell(step))
    {
        // Readings are resolved long after their reductions, in a state that has nothing to do with them.
        if let Some(decision) = run.decision_at(model.stepper.step()) {
            let rules = run.rules_of(decision);
            let finished = |&rule| ShownItem { item: table.grammar.items.last(rule), is_kernel: true };
            return (
                rules.iter().collect::<BTreeSet<_>>().into_iter().map(finished).collect(),
                Some(rules[0]),
            );
        }
        if let Event::Split(rule) = step.event {
            return (items, Some(rule));
        }
        return (items, step.event.rule());
    }
    (items, cursor.cell().and_then(|cell| table.action(cell)?.rule()))
}

/// The strong dot stands before the symbol on top of the stack, in the rule that put it there. The faint ones
/// open the rules to choose from.
fn top_down(model: &Model) -> (Vec<ShownItem>, Option<RuleId>) {
    let grammar = model.grammar();
    let cursor = model.cursor();
    let mut items = Vec::new();
    let mut expanded = Some(cursor.nonterminal);
    let mut predicted =
        model.top_down().and_then(|table| table.prediction(cursor.nonterminal, cursor.lookahead()));
    if let Trace::TopDown(run) = model.stepper.trace()
        && let Some(&step) = run.steps.get(model.stepper.step())
        && run.input.terminal(step.at) == cursor.lookahead()
        && run.symbol(step.top).nonterminal().is_none_or(|top| top == cursor.nonterminal)
    {
        if let Some(item) = run.item_on_top(model.stepper.step()) {
            items.push(ShownItem { item, is_kernel: true });
        }
        expanded = run.symbol(step.top).nonterminal();
        predicted = if let predictive::Event::Predict(rule) = step.event { Some(rule) } else { None };
    }
    for &rule in expanded.map_or(&[][..], |nonterminal| grammar.rules_of(nonterminal)) {
        let item = grammar.items.first(rule);
        // In a left-recursive rule the strong dot is there already.
        if items.first().is_none_or(|shown| shown.item != item) {
            items.push(ShownItem { item, is_kernel: false });
        }
    }
    (items, predicted)
}
