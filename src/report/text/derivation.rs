//! The leftmost and the rightmost derivation of a tree.

use std::ops::Range;

use super::phrases;
use crate::base::words;
use crate::grammar::Grammar;
use crate::parse::{Forest, Label};
use crate::report::{Page, Row, Tone};

/// Each line repeats the whole sentential form, so long derivations are cut short.
const MOST_STEPS: usize = 1000;
const REACH: usize = 30;

pub fn write(page: &mut Page, grammar: &Grammar, forest: &impl Forest, root: usize, deepest: usize) {
    page.paragraph(format!("At its deepest the stack held {}.", words::count(deepest, "symbol")));
    page.heading("Leftmost derivation");
    page.note("The order in which a top-down parser predicts.");
    write_one(page, grammar, forest, root, true);
    page.heading("Rightmost derivation");
    page.note("An LR parser goes through it from the bottom up. The handle, which it reduces, is in « ».");
    write_one(page, grammar, forest, root, false);
}

fn write_one(page: &mut Page, grammar: &Grammar, forest: &impl Forest, root: usize, is_leftmost: bool) {
    let (mut form, mut made) = (vec![root], 0..1);
    for step in 0..MOST_STEPS {
        let arrow = Row::of(Tone::Dim, if step == 0 { "  " } else { "⇒ " });
        page.wrap(
            arrow.then(sentential_form(grammar, forest, &form, made.clone(), step > 0 && !is_leftmost)),
            4,
        );
        let is_open = |&position: &usize| matches!(forest.label(form[position]), Label::Rule(_));
        let Some(position) =
            (if is_leftmost { (made.start..form.len()).find(is_open) } else { (0..made.end).rfind(is_open) })
        else {
            return;
        };
        let children = forest.children(form[position]);
        made = position..position + children.len();
        form.splice(position..=position, children);
    }
    page.note(format!("… Only the first {} steps are shown.", words::number(MOST_STEPS)));
}

fn sentential_form(
    grammar: &Grammar,
    forest: &impl Forest,
    form: &[usize],
    made: Range<usize>,
    marks: bool,
) -> Row {
    let part = |range: Range<usize>| {
        phrases::symbols(grammar, form[range].iter().map(|&node| forest.label(node).symbol(grammar)))
    };
    let (from, to) = (made.start.saturating_sub(REACH), form.len().min(made.end + REACH));
    let handle = if marks {
        Row::of(
            Tone::Marked,
            format!("«{}»", if made.is_empty() { "ε".into() } else { part(made.clone()).text() }),
        )
    } else {
        part(made.clone())
    };
    let cut = |is_cut: bool| {
        Row::of(
            Tone::Dim,
            if is_cut {
                "…"
            } else if form.is_empty() && !marks {
                "ε"
            } else {
                ""
            },
        )
    };
    let parts = [
        cut(from > 0),
        part(from..made.start),
        handle,
        part(made.end..to),
        Row::of(Tone::Dim, if to < form.len() { "…" } else { "" }),
    ];
    Row::joined(parts.into_iter().filter(|part| part.width() > 0), " ")
}
