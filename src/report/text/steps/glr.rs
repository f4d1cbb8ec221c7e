//! A GLR parse in words: its splits, deaths and joins, and what became of several readings.

use super::{errors, stack_row};
use crate::base::{Diagnostic, Index, words};
use crate::grammar::{Grammar, RuleId};
use crate::parse::glr::{
    Abandonment, BISON_STACK_ITEMS, Decision, GlrRecord, Settlement, Stack, StackNumber,
};
use crate::parse::{Ending, Event, Forest, MOST_TREES, Run};
use crate::report::drawing::brackets::{self, Figure};
use crate::report::text::phrases;
use crate::report::{Page, Row, Tone};
use crate::table::Action;

/// The readings of more tokens are named by their rules alone, as drawing takes time in proportion to them.
const MOST_TOKENS_DRAWN: usize = 2000;
/// Of one decision. Its sentence says how many there are.
const MOST_READINGS_DRAWN: usize = 4;
/// Of the ambiguities, and of the other decisions. The rest are counted.
const MOST_DECISIONS_LISTED: usize = 10;
const MOST_LINES_NAMED: usize = 4;

/// `#2`
pub(super) fn stack_name(number: StackNumber) -> Row {
    Row::of(Tone::Strong, format!("#{number}"))
}

/// What stands before a step's stack. It is empty while there is only one.
pub(in crate::report) fn stack_title(run: &Run, index: usize) -> Row {
    run.stack_number(index).map(|number| stack_name(number).plain(" ")).unwrap_or_default()
}

/// A stack that the present step does not move.
pub(crate) fn waiting_stack(run: &Run, stack: Stack, width: usize) -> Row {
    let name = Row::of(Tone::Dim, "also ").then(stack_name(stack.number)).plain(" ");
    let room = width.saturating_sub(name.width()).max(1);
    name.then(stack_row(run, stack.top, None, room))
}

/// The sentence of a step that only a GLR parser takes, or takes for a reason of its own.
pub(super) fn sentence(run: &Run, index: usize) -> Option<Row> {
    let glr = run.glr.as_ref()?;
    let grammar = run.grammar();
    let step = run.steps[index];
    let cell = run.cell(step);
    let lookahead = phrases::symbol(grammar, cell.terminal);
    let own = || run.stack_number(index).map(stack_name);
    let row = match step.event {
        Event::Split(rule) => Row::of(Tone::Warning, "conflict")
            .plain(": ")
            .then(stack_name(run.stack_number(index + 1)?))
            .plain(" splits off to reduce ")
            .then(phrases::rule(grammar, rule))
            .plain("; ")
            .then(own()?)
            .then(own_action(grammar, run.parser.table.action(cell)?)),
        Event::Die => own()?
            .with(Tone::Bad, " dies")
            .plain(format!(": state\u{a0}{} cannot go on with ", cell.state))
            .then(lookahead),
        Event::Join(other) => own()?
            .with(Tone::Good, " joins ")
            .then(stack_name(other))
            .plain(", which has read the same tokens as ")
            .then(phrases::label(grammar, run.label(step.top.index())))
            .plain(" too; both readings are kept"),
        Event::Resolve(decision) => decision_sentence(run, &glr.decisions[decision]),
        Event::Stop if run.ending == Ending::Accepted => abandonment_sentence(run, glr.abandonment.as_ref()?),
        Event::Accept if glr.has_fault() => ending(run),
        _ => return None,
    };
    Some(row)
}

fn own_action(grammar: &Grammar, action: Action) -> Row {
    match action {
        Action::Error => Row::of(Tone::Plain, " will die"),
        _ => Row::of(Tone::Plain, " will ").then(phrases::choice(grammar, action)),
    }
}

/// The nonterminal that has several readings.
pub(super) fn decision_subject(run: &Run, decision: &Decision) -> Row {
    phrases::symbol(run.grammar(), run.grammar().rules[run.rules_of(decision)[0]].lhs)
}

fn ranked_rule(grammar: &Grammar, rule: RuleId) -> Row {
    let rank = grammar.rules[rule].glr.dynamic_precedence.unwrap_or(0);
    phrases::rule(grammar, rule).dim(format!(" (%dprec\u{a0}{rank}, line\u{a0}{})", grammar.rule_line(rule)))
}

fn decision_sentence(run: &Run, decision: &Decision) -> Row {
    let grammar = run.grammar();
    let rule = run.rules_of(decision)[0];
    let mut subject = decision_subject(run, decision);
    if let Some(position) = errors::position(&run.input, run.tokens_of(decision).start) {
        subject = subject.plain(format!(" at {position}"));
    }
    let losers = Row::joined(decision.losers.iter().map(|&loser| ranked_rule(grammar, loser)), " and ");
    let readings = words::count(decision.trees.len(), "reading");
    match decision.settlement {
        Settlement::Preferred if grammar.directives.is_some() => {
            let losers = decision.losers.iter().map(|&loser| phrases::rule(grammar, loser));
            let row = subject.plain(": ").then(phrases::rule(grammar, rule)).plain(" wins over ");
            row.then(Row::joined(losers, " and ")).plain(", since its tree has the higher sum of prec.dynamic")
        }
        Settlement::Tied => subject.plain(format!(
            " has {readings}, and no prec.dynamic chooses. The tree has the first, but tree-sitter may take another"
        )),
        Settlement::Preferred => {
            subject.plain(": ").then(ranked_rule(grammar, rule)).plain(" wins over ").then(losers)
        }
        Settlement::Merged => {
            let merger = grammar.rules[rule].glr.merger.as_deref().unwrap_or_default();
            let row =
                subject.plain(format!(": %merge\u{a0}<{merger}> gets {readings}; the tree has the first"));
            if losers.is_empty() { row } else { row.plain(". They win over ").then(losers) }
        }
        Settlement::Ambiguous => Row::of(Tone::Bad, "ambiguous")
            .plain(": ")
            .then(subject)
            .plain(format!(" has {readings}; Bison's parser fails with “syntax is ambiguous”")),
    }
}

/// What would settle an ambiguity.
pub(crate) fn advice(run: &Run, decision: &Decision) -> String {
    let grammar = run.grammar();
    let rules = run.rules_of(decision);
    let [one, other] = [rules[0], rules[1]].map(|rule| grammar.rule_line(rule));
    if rules[0] == rules[1] {
        return format!(
            "the rule on line\u{a0}{one} competes with itself, so %dprec cannot choose; settle the conflict by \
             precedence, or give the rule a %merge"
        );
    }
    let place = if one == other {
        format!("line\u{a0}{one}")
    } else {
        format!("lines {} and {}", one.min(other), one.max(other))
    };
    format!("give each of the two rules on {place} a %dprec of its own, or both the same %merge")
}

/// Where the readings of a decision differ, as brackets under the tokens.
pub(crate) fn write_readings(page: &mut Page, run: &Run, decision: &Decision) {
    if decision.trees.len() < 2 {
        return;
    }
    let grammar = run.grammar();
    let rules = run.rules_of(decision);
    let title = |reading: usize| {
        let rule = rules[reading];
        Row::of(Tone::Reduce, format!("rule\u{a0}{rule}"))
            .dim(format!(", {}", grammar.source.line_words(&[grammar.rule_line(rule)])))
    };
    let shown = &decision.trees[..decision.trees.len().min(MOST_READINGS_DRAWN)];
    let mut trees = None;
    if run.tokens_of(decision).len() <= MOST_TOKENS_DRAWN {
        trees = shown.iter().map(|&root| run.tree_at(root)).collect::<Option<Vec<_>>>();
    }
    let Some(trees) = trees else {
        for (reading, &rule) in rules.iter().enumerate().take(shown.len()) {
            page.wrap(title(reading).plain(": ").then(phrases::rule(grammar, rule)), 2);
        }
        return;
    };
    let mut figures = Vec::new();
    for (reading, tree) in trees.iter().enumerate() {
        let other = &trees[usize::from(reading == 0)];
        let [nodes, _] = brackets::differing([(grammar, tree), (grammar, other)], None);
        figures.push(Figure { title: title(reading), grammar, tree, nodes, dot: None });
    }
    brackets::write(page, &figures);
}

fn abandonment_sentence(run: &Run, abandonment: &Abandonment) -> Row {
    let mut row = Row::of(Tone::Bad, "stopped");
    if let Some(position) = errors::position(&run.input, abandonment.at) {
        row = row.plain(format!(" at {position}"));
    }
    let trees = match abandonment.tree_count {
        Some(1) => "in just one way".to_owned(),
        Some(count) if count < MOST_TREES => format!("in {} ways", words::number(count)),
        _ => format!("in {} ways or more", words::number(MOST_TREES)),
    };
    row.plain(format!(": {}. ", abandonment.reason.text(run.grammar())))
        .plain(format!("With every conflict tried both ways, the table accepts the input, {trees}"))
        .dim_if(abandonment.tree_count != Some(1), "; the tree shown heeds no %dprec or %merge")
}

/// How a parse ended, and whether Bison's GLR parser would end it otherwise.
pub(crate) fn ending(run: &Run) -> Row {
    let row = super::run_ending(run);
    let Some(glr) = &run.glr else { return row };
    if run.ending != Ending::Accepted {
        return row;
    }
    if glr.decisions_by(Settlement::Ambiguous).next().is_some() {
        row.with(Tone::Bad, ", but ambiguous").plain(", so Bison's parser fails")
    } else if glr.abandonment.is_some() {
        row.with(Tone::Warning, ", but not by Bison's way of splitting stacks")
    } else {
        row
    }
}

/// What the result depends on that lrdbg cannot see.
pub(crate) fn caveats(run: &Run) -> Vec<String> {
    let Some(glr) = &run.glr else { return Vec::new() };
    let mut caveats = Vec::new();
    if !glr.predicates.is_empty() {
        let mut lines: Vec<_> = glr.predicates.iter().map(|&rule| run.grammar().rule_line(rule)).collect();
        lines.sort_unstable();
        lines.dedup();
        caveats.push(format!(
            "lrdbg cannot run a %?{{ }}, and took each on line{} {} to be true; a false one ends its stack",
            words::plural(lines.len()),
            words::list(lines.iter().map(usize::to_string), "and", MOST_LINES_NAMED),
        ));
    }
    if let Some(at) = glr.overflow {
        let place = errors::position(&run.input, at).unwrap_or_else(|| format!("token {}", at + 1));
        caveats.push(format!(
            "by {place} the split stacks take over {} entries, so Bison's parser fails with “memory exhausted” \
             unless YYMAXDEPTH is raised",
            words::number(BISON_STACK_ITEMS)
        ));
    }
    caveats
}

/// The first ambiguities, each as an error in the input.
pub(crate) fn ambiguities<'a>(
    run: &'a Run,
    glr: &'a GlrRecord,
) -> impl Iterator<Item = (Diagnostic, &'a Decision)> {
    glr.decisions_by(Settlement::Ambiguous).take(MOST_DECISIONS_LISTED).map(|decision| {
        let tokens = run.tokens_of(decision);
        let span =
            run.input.span(tokens.start).to(run.input.span(tokens.end.saturating_sub(1).max(tokens.start)));
        let message = format!(
            "syntax is ambiguous: {} has {} here",
            decision_subject(run, decision).text(),
            words::count(decision.trees.len(), "reading")
        );
        (Diagnostic::error(span, message).help(advice(run, decision)), decision)
    })
}

/// What the choices among readings did to the tree.
pub(crate) fn write_decisions(page: &mut Page, run: &Run, glr: &GlrRecord) {
    let mut settled = glr.decisions.iter().filter(|decision| decision.settlement != Settlement::Ambiguous);
    for decision in settled.by_ref().take(MOST_DECISIONS_LISTED) {
        page.wrap(Row::of(Tone::Plain, "note: ").then(decision_sentence(run, decision)), 2);
        page.indented(2, |page| write_readings(page, run, decision));
    }
    let rest = settled.count();
    if rest > 0 {
        page.paragraph(format!("note: several readings are weighed in {}", words::count(rest, "more place")));
    }
}

/// What is left to say after the ambiguities, if anything.
pub(crate) fn write_remarks(page: &mut Page, run: &Run, glr: &GlrRecord) {
    let rest = glr.decisions_by(Settlement::Ambiguous).count().saturating_sub(MOST_DECISIONS_LISTED);
    if rest > 0 {
        page.paragraph(format!("note: the input is ambiguous in {}", words::count(rest, "more place")));
    }
    if let Some(abandonment) = &glr.abandonment
        && run.ending == Ending::Accepted
    {
        page.wrap(abandonment_sentence(run, abandonment), 2);
    }
    for caveat in caveats(run) {
        page.wrap(Row::of(Tone::Plain, format!("note: {caveat}")), 2);
    }
}
