//! The keys, and how to read the screen.

use crate::base::words;
use crate::report::{Page, Row, Tone};
use crate::tui::commands::{self, LEVEL_KEYS, SECTIONS, Section, TYPED_COMMANDS};

const LEGEND: [(&str, &str); 11] = [
    ("s4", "shift the token, and go to state 4"),
    ("r1", "reduce by rule 1; faint if it only fills a blank"),
    ("s4,r1", "a conflict; the parser takes the first"),
    ("e2  err", "an error routine; a cell that %nonassoc emptied"),
    ("$", "the end of the input"),
    ("•", "how far the parser has come"),
    ("[+ *]", "an item's lookaheads; a ! marks a conflict"),
    ("‹id›", "something that error recovery made up"),
    ("×)", "a token that error recovery dropped"),
    ("┊ ┄", "some nodes of the tree are left out here"),
    ("(7)", "a state that precedence has cut off"),
];

fn write_list(page: &mut Page, title: &str, entries: impl Iterator<Item = (String, &'static str)>) {
    page.heading(title);
    page.columns(
        entries
            .map(|(keys, help)| {
                vec![Row::of(Tone::Terminal, format!("  {keys}")).padded(15), Row::of(Tone::Plain, help)]
            })
            .collect(),
    );
}

fn write_section(page: &mut Page, section: &Section, is_ascii: bool) {
    write_list(
        page,
        section.title,
        section.bindings.iter().map(|binding| {
            (words::spaced(binding.keys.iter().map(|key| commands::key_name(key.0, is_ascii))), binding.help)
        }),
    );
}

pub fn write(page: &mut Page, is_ascii: bool) {
    let is_wide = page.width >= 130;
    let mut halves = [0, 1].map(|_| Page::new(if is_wide { page.width / 2 - 1 } else { page.width }));
    SECTIONS[..3].iter().for_each(|section| write_section(&mut halves[0], section, is_ascii));
    SECTIONS[3..]
        .iter()
        .chain([&LEVEL_KEYS])
        .for_each(|section| write_section(&mut halves[1], section, is_ascii));
    write_list(&mut halves[1], "After :", TYPED_COMMANDS.into_iter().map(|(keys, help)| (keys.into(), help)));
    write_list(
        &mut halves[usize::from(!is_wide)],
        "Reading the screen",
        LEGEND.into_iter().map(|(sign, help)| (sign.into(), help)),
    );
    let [left, right] = halves.map(|half| half.rows);
    if is_wide {
        page.side_by_side(&left, page.width / 2 + 1, &right);
    } else {
        page.rows = [left, vec![Row::new()], right].concat();
    }
}
