//! What the two lexers cut differently, and what that leaves unknown.

use super::listing::{LINK_TO_ALL, Listing};
use crate::base::words;
use crate::compare::{Agreement, Cause, Change, Effect, LexerEffect, Recut, Side};
use crate::input::Ending;
use crate::report::text::{phrases, written};
use crate::report::{Page, Row, Tone};

/// Of the pieces for which no lost text was found.
const MOST_PIECES: usize = 6;

/// `old lexer line 4`
pub(super) fn place(cause: Cause) -> Row {
    let age = if cause.side == Side::Old { "old\u{a0}" } else { "" };
    Row::of(Tone::Dim, format!("{age}lexer\u{a0}line\u{a0}{}", cause.line))
}

/// `` `range` was NAME and is now RANGE``
pub(super) fn recut_words(effect: &Effect, recut: &Recut) -> Row {
    let tokens = |side: Side| {
        let (fragment, grammar) = (&recut.fragments[side], &*effect.tables[side].grammar);
        match fragment.ending {
            Ending::Refused if fragment.is_error_guessed => {
                Row::of(Tone::Plain, "an error").dim(" (a guess from a function's name)")
            }
            Ending::Refused => Row::of(Tone::Plain, "an error"),
            Ending::Dropped => Row::of(Tone::Plain, "stray text"),
            Ending::Complete if fragment.tokens.is_empty() => Row::of(Tone::Plain, "skipped"),
            Ending::Complete if fragment.tokens.contains(&grammar.undefined) => {
                Row::of(Tone::Plain, "no token of the grammar")
            }
            Ending::Complete => phrases::symbols(grammar, fragment.tokens.iter().copied()),
        }
    };
    let piece = written::quoted(written::row(&recut.text));
    piece.dim(" was ").then(tokens(Side::Old)).dim(" and is now ").then(tokens(Side::New))
}

/// For a piece that is in no lost text.
pub(in crate::report) fn recut_in_brief(effect: &Effect, recut: &Recut) -> Row {
    recut_words(effect, recut).plain("; no lost text was found with it, but there may be one")
}

/// All that keeps the proof from covering the lexers, and that no lost text shows.
pub(super) fn write_open(page: &mut Page, effect: &Effect, lexers: &LexerEffect, listing: Listing) {
    if lexers.lost_only_as_tokens > 0 {
        page.note("Some sentences of tokens are lost, but their texts are still accepted, as other tokens.");
    }
    let open = effect.unexplained_recuts();
    if !open.is_empty() {
        let title = Row::of(Tone::Warning, "Cut differently");
        page.wrap(title.dim(": no lost text was found with these, but there may be one"), 2);
    }
    // The first of each line is the shortest, and the others mostly show it again in other start conditions.
    let mut shown: Vec<&Recut> = Vec::new();
    for &recut in &open {
        let is_news = shown.len() < MOST_PIECES && shown.iter().all(|other| other.cause != recut.cause);
        if listing == Listing::All || is_news {
            shown.push(recut);
        }
    }
    for &recut in &shown {
        let row = Row::of(Tone::Plain, "  ").then(recut_words(effect, recut)).plain("  ");
        page.wrap(row.then(recut.cause.map(place).unwrap_or_default()), 4);
    }
    if shown.len() < open.len() {
        let count = format!("  and {} more", words::number(open.len() - shown.len()));
        page.wrap(Row::of(Tone::Dim, count).link(LINK_TO_ALL), 4);
    }
    if lexers.agreement == Agreement::ButForOutsideCode {
        page.paragraph(
            "The lexer gets some tokens from code that is not in its file, such as a table of keywords. The tokens \
             have changed, so that code may have changed too.",
        );
    } else if lexers.agreement == Agreement::ButForParserCode
        && effect.tables.new.grammar.has_lexer_led_by_parser()
    {
        page.paragraph(
            "The lexer looks only for the terminals that the parser can take next. So the change to the rules may have \
             changed how texts are cut.",
        );
    } else if lexers.agreement == Agreement::ButForParserCode {
        page.paragraph(
            "The grammar's own code may have a say in the tokens, as when an action sets a variable that the lexer reads. \
             So the change to the grammar may have changed how texts are cut.",
        );
    } else if !lexers.keeps_texts(Change::Lost)
        && open.is_empty()
        && effect.with(Change::Lost).next().is_none()
    {
        page.paragraph("The lexers are not proved alike, but no accepted text was found that the new one cuts otherwise.");
    }
}
