//! What a cure does to the actions, or why it cannot be written.

use crate::fix::{Cure, Hindrance};
use crate::grammar::edit::{NoteKind, Obstacle};
use crate::report::{Page, Row, Tone};

pub fn write(page: &mut Page, cure: &Cure) {
    let at_line = |tone, line: usize, text| Row::of(tone, format!("line\u{a0}{line}: ")).plain(text);
    for note in &cure.notes {
        let row = match note.kind {
            NoteKind::Reversed => at_line(
                Tone::Bad,
                note.line,
                "this action now meets the elements of its list in the other order. If the order matters, change it.",
            ),
            NoteKind::Dropped => at_line(
                Tone::Warning,
                note.line,
                "this action goes with its rule. If the rules that take over do something else, merge it into theirs.",
            ),
            NoteKind::RunsLater => at_line(
                Tone::Warning,
                note.line,
                "this action now runs later, after more of the input and the actions inside that. Check that they \
                 and the lexer do not depend on it.",
            ),
        };
        page.wrap(row, 2);
    }
    match cure.hindrance {
        Some(Hindrance::Actions(unwritable)) => {
            let row = at_line(Tone::Warning, unwritable.line, obstacle(unwritable.obstacle));
            page.wrap(row.plain(", so there is no patch. Make the change by hand."), 2);
        }
        Some(Hindrance::NeedsBison) => page.paragraph(
            "Only Bison has IELR, and other yaccs build this file too, so there is no patch. If Bison is all that \
             you need, add `%define lr.type ielr`.",
        ),
        None => {}
    }
}

fn obstacle(obstacle: Obstacle) -> &'static str {
    match obstacle {
        Obstacle::OtherLanguage => "actions would have to be joined, which lrdbg can do only in C and C++",
        Obstacle::UnknownReference => "an action has a reference that lrdbg cannot follow",
        Obstacle::ReadsBelow => "an action reads the stack below its own rule, as with $0",
        Obstacle::SymbolGone => "an action reads a symbol that would no longer stand before it",
        Obstacle::ValueNeededLater => "a value would have to get from one action to a later one",
        Obstacle::NoType => "a value would need a variable, and its type is not known",
        Obstacle::Location => "an action reads a location that lrdbg cannot work out in the new rule",
        Obstacle::Predicate => "a predicate would have to be joined with an action",
        Obstacle::GlrMarks => "a %dprec or a %merge would be lost with its rule",
        Obstacle::NotCopyable => "an action with a label or a static variable would have to be copied",
        Obstacle::OtherShape => "the tree gets another shape, and its actions would have to be written anew",
    }
}
