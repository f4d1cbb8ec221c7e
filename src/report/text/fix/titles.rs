//! What a fix does, as an instruction.

use std::collections::BTreeSet;

use super::calls;
use crate::base::words;
use crate::fix::{Basis, Fix, Reason};
use crate::grammar::transform::{Step, turned_step};
use crate::grammar::{Grammar, Nonterminal, RuleId};
use crate::report::{Row, Tone};
use crate::trial::{Applied, Edit};

const MOST_STEPS: usize = 4;

/// `Replace opt by its right sides where it is used  line 4`
pub(super) fn title(fix: &Fix) -> Row {
    shared_title(std::slice::from_ref(fix))
}

/// Of fixes that do the same at several lines.
pub(super) fn shared_title(fixes: &[Fix]) -> Row {
    let fix = &fixes[0];
    let mut instructions = Vec::new();
    for instruction in fix.applied.iter().map(|applied| instruction(fix, applied)) {
        if !instructions.contains(&instruction) {
            instructions.push(instruction);
        }
    }
    let lines = Vec::from_iter(BTreeSet::from_iter(fixes.iter().flat_map(|fix| fix.lines.iter().copied())));
    let text = words::capitalized(&words::list(instructions, "and", MOST_STEPS));
    Row::of(Tone::Strong, text)
        .dim_if(!lines.is_empty(), format!("  {}", fix.lines_source.line_words(&lines)))
}

fn instruction(fix: &Fix, applied: &Applied) -> String {
    match &applied.edit {
        Edit::Rewrite(step) => {
            of_step(&applied.before, step, !fix.removes_sentences() && fix.safety.lost.is_empty())
        }
        Edit::Precedence(_) if fix.assessment.is_asked && fix.applied.len() > 1 => {
            "take away the precedence that hid a conflict".into()
        }
        Edit::Precedence(_) if fix.assessment.is_asked => {
            "declare the precedence that the examples ask for".into()
        }
        Edit::Precedence(_) => fix.basis().map_or_else(|| "let precedence choose".into(), of_declarations),
        Edit::Priority(nonterminal, priority) => {
            format!("give {} the priority {priority}", applied.before.label(*nonterminal))
        }
        Edit::Calls(edit) => calls::instruction(fix, &applied.before, edit),
        Edit::Method(_) => "use IELR, which keeps apart the states that LALR merges".into(),
        Edit::Expect(_) => format!(
            "declare with %expect the {} that may stay",
            match fix.table().counts().total() {
                1 => "conflict",
                _ => "conflicts",
            }
        ),
    }
}

fn of_declarations(basis: &Basis) -> String {
    let (todays, orders): (Vec<Reason>, Vec<Reason>) =
        basis.reasons.iter().partition(|reason| reason.keeps_today());
    let mut parts = Vec::new();
    match orders.last() {
        Some(Reason::AgreedOrder) => {
            parts.push("give the operators the order that all languages agree on".into())
        }
        Some(Reason::DeclaredOrder) => {
            parts.push("apply the precedence that the file gives the operators".into())
        }
        Some(_) => parts.push("give the operators their customary order".into()),
        None => {}
    }
    if !todays.is_empty() {
        let choices = todays.iter().map(|reason| match reason {
            Reason::Dangling => "an optional part goes to the nearest rule",
            Reason::OpenEnded => "the rule takes in all that follows",
            Reason::UnknownOrder => "the later operator takes the operand",
            Reason::SpecialCase => "the special case wins",
            Reason::LongestMatch => "the longest match wins",
            _ => "the parser shifts",
        });
        parts.push(format!("declare that {}, as today", words::list(choices, "and", MOST_STEPS)));
    }
    parts.join("; ")
}

fn of_step(grammar: &Grammar, step: &Step, keeps_language: bool) -> String {
    let name = |nonterminal: Nonterminal| grammar.name(nonterminal);
    let quoted = |rule: RuleId| format!("`{}`", grammar.rule_text(rule));
    let lhs = |rule: RuleId| name(grammar.rules[rule].lhs);
    match *step {
        Step::Remove(rule) if keeps_language => format!("remove {}, which derives nothing new", quoted(rule)),
        Step::Remove(rule) => format!("remove {}", quoted(rule)),
        Step::Inline(action) if grammar.is_action(action.into()) && grammar.has_code(action) => {
            "merge the mid-rule action into the action after it".into()
        }
        Step::Inline(action) if grammar.is_action(action.into()) => "remove the empty mid-rule action".into(),
        Step::Inline(inner) if grammar.conventions().sugar.has_inline_mark => {
            format!("inline {}", name(inner))
        }
        Step::Inline(class) if is_class(grammar, class) => {
            format!("give each token of {} its own rules", name(class))
        }
        Step::Inline(inner) => format!("replace {} by its right sides where it is used", name(inner)),
        Step::InlineAt(host, position) => {
            let inner = grammar.rules[host].rhs[position];
            if grammar.conventions().sugar.has_inline_mark {
                format!("inline {}", grammar.name(inner))
            } else if inner.nonterminal().is_some_and(|class| is_class(grammar, class)) {
                format!("give each token of {} its own rule of {}", grammar.name(inner), lhs(host))
            } else {
                format!("replace {} by its right sides in {}", grammar.name(inner), quoted(host))
            }
        }
        Step::InlineRule(rule) => format!("substitute {} where {} is used", quoted(rule), lhs(rule)),
        Step::MoveAction(_, distance) => {
            format!("move the mid-rule action {} to the right", words::count(distance, "symbol"))
        }
        Step::ShareActions(_) => "let the rules share one mid-rule action".into(),
        Step::Factor(rule) => format!("left-factor the rules of {} that have a common prefix", lhs(rule)),
        Step::TurnList(list) => {
            let recurs_left = turned_step(grammar, list).is_some_and(|rhs| rhs.first() == Some(&list.into()));
            format!("make {} {}-recursive", name(list), if recurs_left { "left" } else { "right" })
        }
        Step::JoinLists(outer) => {
            let last = grammar.rules[grammar.rules_of(outer)[0]].rhs.last();
            let list = last.map_or("its list", |&list| grammar.name(list));
            format!("move the left recursion of {list} into {}", name(outer))
        }
        Step::MakeList(list) => format!("make {} a list that grows by one element at a time", name(list)),
        Step::FlattenList(list) => format!("make {} one flat list instead of a list of lists", name(list)),
        Step::Absorb(inner) => format!("move the token that follows {} into its rules", name(inner)),
        Step::RemoveLeftRecursion(list) => format!("remove the left recursion of {}", name(list)),
    }
}

/// Whether it stands for one of several tokens.
fn is_class(grammar: &Grammar, nonterminal: Nonterminal) -> bool {
    grammar.rules_of(nonterminal).len() > 1 && grammar.is_operator_class(nonterminal)
}
