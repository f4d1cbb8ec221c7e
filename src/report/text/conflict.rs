//! One conflict: its verdict, its examples, its items, and where its lookahead came from.

use super::{cell, decisions, generator, phrases, stretch, written};
use crate::base::words;
use crate::explain::{Explanation, Verdict};
use crate::grammar::Grammar;
use crate::input::TextWriter;
use crate::report::drawing::brackets::{self, Figure};
use crate::report::{Link, Page, Row, Tone};
use crate::search::{Example, Obstacle};
use crate::table::{Cell, PositionRuling, Ruling, Table};

/// The tokens of an example that are shown on each side of its `•`.
const CONTEXT: usize = 100;
/// Likewise where the examples share one line.
const BRIEF_CONTEXT: usize = 12;
/// Of those whose examples ignore precedence.
const MOST_ACTIONS_NAMED: usize = 4;
/// Each reduction's lookahead takes a section of its own to explain.
const MOST_ORIGINS: usize = 4;

/// Adds some figures of trees to a page, or shows them in another way after what the page has so far.
pub(in crate::report) type DrawTrees<'a> = &'a mut dyn FnMut(&mut Page, &[Figure]);

/// `None` means that the search is still going on.
pub(crate) fn verdict(verdict: Option<Verdict>) -> Row {
    match verdict {
        Some(Verdict::Ambiguous) => Row::of(Tone::Bad, "ambiguous"),
        Some(Verdict::Method(method)) => {
            Row::of(Tone::Warning, format!("no conflict with {}", method.title()))
        }
        Some(Verdict::Lookahead(tokens)) => {
            Row::of(Tone::Warning, format!("needs {}", words::count(tokens, "more token")))
        }
        Some(Verdict::Unambiguous) => Row::of(Tone::Warning, "not ambiguous, but needs more lookahead"),
        Some(Verdict::Undecided) => Row::of(Tone::Plain, "undecided"),
        None => Row::of(Tone::Dim, "searching…"),
    }
}

/// `State 7 on +`
pub(crate) fn place(grammar: &Grammar, cell: Cell) -> Row {
    Row::of(Tone::Strong, format!("State {} on {}", cell.state, grammar.label(cell.terminal)))
}

/// What the verdict means. An ambiguity needs no words, since its two trees show it.
fn meaning(table: &Table, explanation: &Explanation) -> Option<String> {
    let terminal = table.grammar.label(explanation.cell.terminal);
    let text = match explanation.verdict {
        Some(Verdict::Ambiguous) => return None,
        Some(Verdict::Method(_)) if table.has_shared_lookahead(explanation.cell) => {
            "The canonical LR(1) table has no such conflict.".into()
        }
        Some(Verdict::Method(method)) => format!(
            "The canonical LR(1) table has no such conflict, and {} is the weakest method without it.",
            method.title()
        ),
        Some(Verdict::Lookahead(tokens)) => format!(
            "Seeing {} after {terminal} would always decide, but the parser sees only {terminal}.",
            words::count(tokens, "token")
        ),
        Some(Verdict::Unambiguous) => {
            let has_settled_cells = table.contested_cells().any(|(_, resolution)| !resolution.is_conflict);
            let trees =
                if has_settled_cells { "two trees that respect precedence and" } else { "two trees that" };
            format!(
                "Proved: no sentence has {trees} first differ here. The rest of the input always decides, \
                 but the parser must choose when it sees only {terminal}."
            )
        }
        Some(Verdict::Undecided) if explanation.is_cut_short => {
            "The search reached its limit before it was done with this conflict. --proof-budget raises \
             the limit."
                .into()
        }
        Some(Verdict::Undecided) => "lrdbg found no sentence with two trees, and no proof that there is \
                                     none. --proof-budget makes it look longer."
            .into(),
        None => "lrdbg is still looking for a sentence with two trees.".into(),
    };
    Some(text)
}

/// `id + id • * id`
fn sentence_with_dot(grammar: &Grammar, example: &Example, context: usize) -> Row {
    let tokens = example.tree.tokens();
    let from = example.at.saturating_sub(context);
    let to = tokens.len().min(example.at + context);
    let mut parts: Vec<_> = tokens[from..to].iter().map(|&token| phrases::symbol(grammar, token)).collect();
    parts.insert(example.at - from, Row::of(Tone::Strong, "•"));
    Row::new().dim_if(from > 0, "… ").then(Row::joined(parts, " ")).dim_if(to < tokens.len(), " …")
}

/// The first two examples in one line: ``two trees for `id + id • * id` ``. `None` if there is no example.
pub(in crate::report) fn examples_in_brief(
    writer: &TextWriter,
    table: &Table,
    explanation: &Explanation,
) -> Option<String> {
    let grammar = &*table.grammar;
    let sentence = |example: &Example| {
        let dotted = sentence_with_dot(grammar, example, BRIEF_CONTEXT);
        let mut shown = written::with_text(writer, grammar, &example.tree.tokens(), &dotted);
        if example.ignores_precedence {
            shown += " if precedence is ignored";
        }
        shown
    };
    let first = explanation.examples.first()?;
    if explanation.verdict == Some(Verdict::Ambiguous) {
        return Some(format!("two trees for {}", sentence(first)));
    }
    let need = |example: &Example| {
        let action = phrases::action_title(table, explanation.cell, example.action);
        format!("{} is needed for {}", action.text(), sentence(example))
    };
    Some(Vec::from_iter(explanation.examples.iter().take(2).map(need)).join("; "))
}

/// `number` is the example's position in its explanation.
fn figure<'a>(
    grammar: &'a Grammar,
    example: &'a Example,
    number: usize,
    nodes: Vec<usize>,
    title: Row,
) -> Figure<'a> {
    Figure {
        title: title.link(Link::Example(number)),
        grammar,
        tree: &example.tree,
        nodes,
        dot: Some(example.at),
    }
}

fn write_examples(
    page: &mut Page,
    writer: &TextWriter,
    table: &Table,
    explanation: &Explanation,
    draw: DrawTrees,
) {
    let grammar = &*table.grammar;
    let mut already_shown = 0;
    if let Some(Verdict::Ambiguous) = explanation.verdict
        && let [first, second, ..] = &explanation.examples[..]
    {
        write_two_trees(page, table, explanation.cell, [first, second], draw);
        already_shown = 2;
    } else if let Some(common) = &explanation.stretch
        && let [first, second, ..] = &explanation.examples[..]
    {
        stretch::write(page, table, explanation.cell, [first, second], common);
        let mut figures = Vec::new();
        for (number, example) in [first, second].into_iter().enumerate() {
            let nodes = brackets::around_move(&example.tree, example.step);
            let title = phrases::action_title(table, explanation.cell, example.action);
            figures.push(figure(grammar, example, number, nodes, title));
        }
        draw(page, &figures);
        already_shown = 2;
    }
    for (number, example) in
        explanation.examples.iter().enumerate().take(cell::MOST_ACTIONS).skip(already_shown)
    {
        let action = phrases::action_title(table, explanation.cell, example.action);
        let title = action.dim(" is needed for  ").then(sentence_with_dot(grammar, example, CONTEXT));
        let nodes = brackets::around_move(&example.tree, example.step);
        draw(page, &[figure(grammar, example, number, nodes, title)]);
    }
    write_texts(page, writer, table, explanation);
    write_actions_without_example(page, table, explanation);
    write_precedence_warning(page, table, explanation);
    if let Some(obstacle) = &explanation.obstacle {
        write_obstacle(page, table, obstacle);
    }
}

/// Each sentence once. Where there are several, each has the first action that it suits.
fn write_texts(page: &mut Page, writer: &TextWriter, table: &Table, explanation: &Explanation) {
    let mut sentences = Vec::new();
    for example in explanation.examples.iter().take(cell::MOST_ACTIONS) {
        let tokens = example.tree.tokens();
        if sentences.iter().all(|(_, known)| *known != tokens) {
            sentences.push((example.action, tokens));
        }
    }
    if let [(_, tokens)] = &sentences[..] {
        return written::write_line(page, writer, &table.grammar, tokens);
    }
    for (action, tokens) in sentences {
        if let Some(text) = written::other_than_tokens(writer, &table.grammar, &tokens) {
            let title = phrases::action_title(table, explanation.cell, action);
            page.wrap(title.dim(", as text  ").then(text), 2);
        }
    }
}

fn write_obstacle(page: &mut Page, table: &Table, obstacle: &Obstacle) {
    let outcome = match obstacle.is_accepted {
        Some(false) => "The parser rejects the example marked as chosen. ",
        Some(true) => "The parser gives the example marked as chosen another tree. ",
        None => "The parser does not build the example marked as chosen. ",
    };
    page.wrap(Row::of(Tone::Warning, outcome).then(decisions::departure(table, &obstacle.departure)), 0);
}

/// The two examples are of one sentence.
fn write_two_trees(page: &mut Page, table: &Table, cell: Cell, examples: [&Example; 2], draw: DrawTrees) {
    let grammar = &*table.grammar;
    page.wrap(
        Row::of(Tone::Dim, "two trees for  ").then(sentence_with_dot(grammar, examples[0], CONTEXT)),
        2,
    );
    let trees = examples.map(|example| (grammar, &example.tree));
    let mut figures = Vec::new();
    for (number, nodes) in brackets::differing(trees, Some(examples[0].at)).into_iter().enumerate() {
        let example = examples[number];
        figures.push(figure(
            grammar,
            example,
            number,
            nodes,
            phrases::action_title(table, cell, example.action),
        ));
    }
    draw(page, &figures);
}

fn write_actions_without_example(page: &mut Page, table: &Table, explanation: &Explanation) {
    let cell = explanation.cell;
    for &action in explanation.actions.iter().take(cell::MOST_ACTIONS) {
        if explanation.examples.iter().any(|example| example.action == action) {
            continue;
        }
        let is_impossible = action.rule().is_some_and(|rule| table.lookahead_origin(cell, rule).is_empty());
        let why = if is_impossible {
            ": no sentence needs this action here"
        } else {
            ": no example was found within the limits"
        };
        page.wrap(phrases::action_title(table, cell, action).plain(why), 2);
    }
}

/// Only for a conflict. In a cell that precedence settled, the losing action's example has to ignore it.
fn write_precedence_warning(page: &mut Page, table: &Table, explanation: &Explanation) {
    let ignoring = explanation.examples.iter().filter(|example| example.ignores_precedence);
    let actions: Vec<_> = ignoring.map(|example| example.action.to_string()).collect();
    if actions.is_empty() || table.conflict_actions(explanation.cell).is_none() {
        return;
    }
    let actions = words::list(actions, "and", MOST_ACTIONS_NAMED);
    let text = format!("The example for {actions} ignores precedence: none was found that respects it.");
    page.wrap(Row::of(Tone::Warning, text), 0);
}

/// The cell, and its verdict and examples as far as they are known.
pub(crate) fn write_verdict(
    page: &mut Page,
    writer: &TextWriter,
    table: &Table,
    cell: Cell,
    explanation: Option<&Explanation>,
) {
    match explanation {
        Some(explanation) => write_verdict_with(page, writer, table, explanation, &mut brackets::write),
        None => page.wrap(place(&table.grammar, cell).plain(": ").then(verdict(None)), 2),
    }
}

pub(in crate::report) fn write_verdict_with(
    page: &mut Page,
    writer: &TextWriter,
    table: &Table,
    explanation: &Explanation,
    draw: DrawTrees,
) {
    page.wrap(place(&table.grammar, explanation.cell).plain(": ").then(verdict(explanation.verdict)), 2);
    write_examples(page, writer, table, explanation, draw);
    if let Some(text) = meaning(table, explanation) {
        page.paragraph(text);
    }
}

/// The competing items, who wins, and where the lookahead came from.
pub(crate) fn write_competing_items(page: &mut Page, table: &Table, cell: Cell) {
    let Some(contest) = table.contest(cell) else { return };
    page.heading("The items that compete");
    let actions = table.competing_actions(cell);
    cell::write_items(page, table, &actions);
    for &(rule, ruling) in &contest.rulings {
        let winner = if ruling.keeps_shift() {
            "the shift wins over"
        } else if ruling.keeps_reduction() {
            "the shift loses to"
        } else {
            "an error replaces the shift and"
        };
        let why = cell::ruling_words(&table.grammar, rule, cell.terminal, ruling);
        if let Ruling::LowerPriorityThan(other)
        | Ruling::ByPosition(PositionRuling::BelowRule(other) | PositionRuling::SameAs(other)) = ruling
        {
            page.note(format!("r{other} beats r{rule}, because {why}."));
            continue;
        }
        page.note(format!("By precedence, {winner} r{rule}, because {why}."));
    }
    if table.is_refused(cell) {
        page.note(
            "Nothing settles it, and `conflicts` does not declare it, so tree-sitter builds no parser.",
        );
    } else if contest.survivors.len() > 1 && table.grammar.settings.is_glr {
        page.note("Nothing settles it, so the GLR parser splits its stack and tries each action.");
    } else if contest.survivors.len() > 1 {
        page.note(format!("No precedence settles it, so {}.", cell::default_choice(table, cell)));
    }
    if let Some(departure) = generator::departure_from_yacc(table, cell, &contest) {
        page.paragraph(departure);
    }
    for rule in actions.iter().filter_map(|action| action.rule()).take(MOST_ORIGINS) {
        cell::write_origin(page, table, cell, rule);
    }
}
