//! The lines or the rules that a fix changes.

use crate::base::words;
use crate::compare::{Effect, Sides};
use crate::report::machine::patch::{self, Sign};
use crate::report::{Page, Row, Tone};

/// The changed lines that are shown of one fix.
const MOST_LINES: usize = 14;
/// Of the rules that go, and of those that come. They are to be written by hand, so more would be of no use.
const MOST_RULES: usize = 40;

pub(super) fn write_diff(page: &mut Page, effect: &Effect) {
    let Sides { old, new } = effect.tables.map(|table| &table.grammar.source);
    let lines = patch::changed_lines(old, new);
    let digits = lines.iter().map(|line| new.file_line(line.number).to_string().len()).max().unwrap_or(0);
    for line in lines.iter().take(MOST_LINES) {
        let (sign, tone, source) =
            if line.sign == Sign::Added { ('+', Tone::Good, new) } else { ('-', Tone::Bad, old) };
        let text = format!("{sign} {}", source.bare_line(line.text.trim_end()).replace('\t', "    "));
        page.push(
            Row::of(Tone::Dim, format!("{:digits$} ", source.file_line(line.number)))
                .with(tone, text)
                .clipped(page.width),
        );
    }
    if lines.len() > MOST_LINES {
        page.note(format!("and {}", words::count(lines.len() - MOST_LINES, "more line")));
    }
}

/// For a fix that has no text.
pub(super) fn write_rules(page: &mut Page, effect: &Effect) {
    let texts = effect.tables.map(|table| {
        let grammar = &table.grammar;
        let own = grammar.useful_rules().filter(|(_, rule)| !grammar.is_action(rule.lhs.into()));
        Vec::from_iter(own.map(|(rule, _)| grammar.rule_text(rule)))
    });
    for (sign, tone, own, others) in
        [('-', Tone::Bad, &texts.old, &texts.new), ('+', Tone::Good, &texts.new, &texts.old)]
    {
        let others = rustc_hash::FxHashSet::from_iter(others);
        let changed: Vec<_> = own.iter().filter(|text| !others.contains(text)).collect();
        for text in changed.iter().take(MOST_RULES) {
            page.wrap(Row::of(tone, format!("{sign} {text}")), 4);
        }
        if changed.len() > MOST_RULES {
            page.note(format!("and {}", words::count(changed.len() - MOST_RULES, "more rule")));
        }
    }
}
