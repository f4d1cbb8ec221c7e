//! What `parse` adds for a GLR grammar.

use serde::Serialize;
use serde_json::value::RawValue;

use super::lazy::fields;
use super::tree::TreeWriter;
use crate::base::Index;
use crate::grammar::RuleId;
use crate::parse::Run;
use crate::parse::glr::{AbandonReason, Decision, GlrRecord, Settlement};

/// Of each kind. Merges can lie inside each other, so the trees of all would take quadratic room.
const MOST_DECISIONS: usize = 20;
const MOST_TREES_OF_A_DECISION: usize = 10;

pub(super) fn record(run: &Run, glr: &GlrRecord) -> impl Serialize {
    let listed = |settlement| {
        let first = glr.decisions_by(settlement).take(MOST_DECISIONS);
        first.map(|one| decision(run, one)).collect::<Vec<_>>()
    };
    let count = |settlement| glr.decisions_by(settlement).count();
    let abandoned = glr.abandonment.as_ref().map(|abandonment| {
        let cause = match abandonment.reason {
            AbandonReason::Loop(_) => "loop",
            AbandonReason::Cycle(_) => "cycle",
            AbandonReason::TooMuchWork => "budget",
        };
        let message = abandonment.reason.text(run.grammar());
        fields!(at: abandonment.at, cause: cause, message: message, trees: abandonment.tree_count)
    });
    fields!(
        splits: glr.split_count,
        most_stacks: glr.most_stacks.max(1),
        ambiguity_count: count(Settlement::Ambiguous),
        ambiguities: listed(Settlement::Ambiguous),
        merge_count: count(Settlement::Merged),
        merges: listed(Settlement::Merged),
        preference_count: count(Settlement::Preferred),
        preferences: listed(Settlement::Preferred),
        tie_count: count(Settlement::Tied),
        ties: listed(Settlement::Tied),
        predicates: numbers(glr.predicates.iter()),
        overflow: glr.overflow,
        abandoned: abandoned,
    )
}

fn decision(run: &Run, decision: &Decision) -> impl Serialize + use<> {
    let grammar = run.grammar();
    let rules = run.rules_of(decision);
    let tokens = run.tokens_of(decision);
    let mut trees = Vec::new();
    for root in decision.trees.iter().take(MOST_TREES_OF_A_DECISION) {
        let mut writer = TreeWriter::new(grammar);
        writer.write(run, root.index());
        trees.push(RawValue::from_string(writer.json).ok());
    }
    fields!(
        symbol: grammar.name(grammar.rules[rules[0]].lhs).to_owned(),
        from: tokens.start,
        to: tokens.end,
        rules: numbers(rules.iter()),
        losers: numbers(decision.losers.iter()),
        trees: trees,
    )
}

fn numbers<'a>(rules: impl Iterator<Item = &'a RuleId>) -> Vec<usize> {
    rules.map(|rule| rule.index()).collect()
}
