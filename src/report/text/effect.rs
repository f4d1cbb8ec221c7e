//! What an edit, a fix or another version of the file does.

use super::{conflict, phrases};
use crate::base::words;
use crate::compare::{Differences, Effect, Sentence};
use crate::fix::{Fix, Reading};
use crate::report::drawing::brackets::{self, Figure};
use crate::report::machine::patch;
use crate::report::{Link, Page, Row, Tone};
use crate::table::{ConflictId, Table};

/// `3 conflicts settled, 1 added`
pub fn conflict_changes(differences: &Differences) -> Option<String> {
    match (differences.settled.len(), differences.added.len()) {
        (0, 0) => None,
        (settled, 0) => Some(format!("{} settled", words::count(settled, "conflict"))),
        (0, added) => Some(format!("{} added", words::count(added, "conflict"))),
        (settled, added) => {
            Some(format!("{} settled, {} added", words::count(settled, "conflict"), words::number(added)))
        }
    }
}

/// What it does to the language, in a few words.
pub fn outcome(effect: &Effect) -> Row {
    let kinds = [
        (&effect.lost, Tone::Bad, "loses sentences"),
        (&effect.reparsed, Tone::Warning, "changes trees"),
        (&effect.gained, Tone::Good, "gains sentences"),
    ];
    let found: Vec<_> =
        kinds.iter().filter(|kind| !kind.0.is_empty()).map(|&(_, tone, text)| Row::of(tone, text)).collect();
    match () {
        _ if effect.differences.is_empty() => {
            Row::of(Tone::Good, "nothing changed in how any input is parsed")
        }
        _ if found.is_empty() => {
            Row::of(Tone::Warning, "the tables differ, but no sentence was found that shows it")
        }
        _ => Row::joined(found, ", "),
    }
}

pub fn sentence(effect: &Effect, sentence: &Sentence) -> Row {
    let side = usize::from(sentence.trees[0].is_none());
    phrases::sentence(
        &effect.tables[side].grammar,
        sentence.trees[side].iter().flat_map(|tree| tree.tokens()),
    )
}

pub fn write_conflicts(page: &mut Page, tables: [&Table; 2], differences: &Differences) {
    const MOST: usize = 4;
    for (table, conflicts, title) in
        [(tables[0], &differences.settled, "settled"), (tables[1], &differences.added, "added")]
    {
        let cells = conflicts.iter().map(|&id| {
            conflict::place(&table.grammar, table.conflicts[id].cell).text().replacen("State ", "", 1)
        });
        if !conflicts.is_empty() {
            let row = Row::of(Tone::Strong, format!("{} {title}", words::count(conflicts.len(), "conflict")));
            let detailed = row.clone().dim(format!(": state {}", words::list(cells, "and", MOST)));
            page.wrap(if page.width < 50 && detailed.width() > page.width { row } else { detailed }, 2);
        }
    }
}

/// `names` are those of the two tables, such as "before" and "after".
pub fn write_sentences(page: &mut Page, effect: &Effect, names: [&str; 2]) {
    if effect.sentences().next().is_none() {
        return page.wrap(
            Row::of(outcome(effect).pieces[0].0, words::capitalized(&outcome(effect).text()) + "."),
            0,
        );
    }
    let [old, new] = names;
    let lists = [
        (&effect.lost, Tone::Bad, format!("Lost: accepted {old}, rejected {new}")),
        (&effect.reparsed, Tone::Warning, "Parsed differently".into()),
        (&effect.gained, Tone::Good, format!("Gained: rejected {old}, accepted {new}")),
    ];
    let mut number = 0;
    for (list, tone, title) in lists.into_iter().filter(|list| !list.0.is_empty()) {
        page.wrap(Row::of(tone, title), 0);
        for each in list {
            page.wrap(
                Row::of(Tone::Plain, "  ").then(sentence(effect, each)).link(Link::Sentence(number)),
                4,
            );
            number += 1;
            let [Some(before), Some(after)] = &each.trees else { continue };
            let trees = [(&*effect.tables[0].grammar, before), (&*effect.tables[1].grammar, after)];
            let figures = brackets::differing(trees, None).into_iter().zip(trees).zip(names);
            let figures = figures.map(|((nodes, (grammar, tree)), name)| Figure {
                title: Row::of(Tone::Dim, name),
                grammar,
                tree,
                nodes,
                dot: None,
            });
            page.indented(4, |page| brackets::write(page, &figures.collect::<Vec<_>>()));
        }
    }
}

pub fn write(page: &mut Page, effect: &Effect) {
    write_conflicts(page, [&effect.tables[0], &effect.tables[1]], &effect.differences);
    write_sentences(page, effect, ["before", "after"]);
}

pub fn why_no_fix(table: &Table, conflicts: &[ConflictId]) -> &'static str {
    if conflicts.iter().all(|&id| !table.conflicts[id].actions[0].is_shift()) {
        "Precedence cannot help: it never chooses between two reductions."
    } else {
        "lrdbg found no precedence that helps here."
    }
}

/// The lines that a fix adds or changes, and what it does.
pub fn write_fix(page: &mut Page, fix: &Fix, link: Option<Link>) {
    let title = if fix.reading == Reading::Conventional {
        "The conventional reading"
    } else {
        "Keep today's parser exactly"
    };
    page.wrap(Row::of(Tone::Strong, title).link(link), 0);
    page.indented(2, |page| {
        let [old, new] = fix.effect.tables.each_ref().map(|table| &*table.grammar.source);
        let lines = patch::new_lines(old, new).into_iter();
        page.columns(
            lines
                .map(|(number, line)| {
                    vec![Row::of(Tone::Dim, format!("line {number}")), Row::of(Tone::Good, line)]
                })
                .collect(),
        );
        let (settled, left) = (
            conflict_changes(&fix.effect.differences).unwrap_or_default(),
            fix.effect.tables[1].conflicts.len(),
        );
        let left = if left > 0 { format!(", {} left", words::number(left)) } else { String::new() };
        page.wrap(Row::of(Tone::Plain, format!("{settled}{left}; ")).then(outcome(&fix.effect)), 0);
        if !fix.guessed.is_empty() {
            let names = words::list(
                fix.guessed.iter().map(|&terminal| fix.effect.tables[0].grammar.label(terminal)),
                "and",
                6,
            );
            page.wrap(
                Row::of(Tone::Warning, format!("No convention is known for {names}: check the level.")),
                0,
            );
        }
        for (list, tone, what) in [
            (&fix.effect.lost, Tone::Bad, "it would reject  "),
            (&fix.effect.reparsed, Tone::Dim, "a new tree for  "),
        ] {
            list.iter()
                .take(2)
                .for_each(|each| page.wrap(Row::of(tone, what).then(sentence(&fix.effect, each)), 2));
        }
    });
}
