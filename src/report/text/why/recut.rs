//! What the lexer may have to do with a rejection: the other cuts with which the input would parse.

use super::places::place;
use crate::base::{Span, unseen, words};
use crate::explain::Diagnosis;
use crate::grammar::Grammar;
use crate::input::{Reason, Recut, Token};
use crate::report::text::{phrases, steps};
use crate::report::{Page, Row, Tone};

/// In characters.
const LONGEST_TEXT: usize = 24;
const MOST_TOKENS: usize = 4;

/// The lines of the lexer's rules that would have to change, the likeliest first.
pub(crate) fn lexer_lines(diagnosis: &Diagnosis, recuts: &[Recut]) -> Vec<usize> {
    let Some(lexer) = &diagnosis.input.lexer else { return Vec::new() };
    let mut lines = Vec::new();
    for &rule in recuts.iter().flat_map(|recut| &recut.rules) {
        let line = lexer.source.line(lexer.pattern_span(rule));
        if !lines.contains(&line) {
            lines.push(line);
        }
    }
    lines
}

pub(crate) fn write_recuts(page: &mut Page, diagnosis: &Diagnosis, recuts: &[Recut]) {
    if recuts.iter().all(|recut| recut.reason != Reason::Unseen) {
        write_unseen_character(page, diagnosis);
    }
    let Some(lexer) = &diagnosis.input.lexer else { return };
    let file_name = lexer.source.name.rsplit('/').next().unwrap_or_default();
    for recut in recuts {
        page.gap();
        page.wrap(recut_summary(diagnosis, recut), 0);
        page.indented(2, |page| {
            for line in lexer_lines(diagnosis, std::slice::from_ref(recut)) {
                let text = words::spaced(lexer.source.line_text(line).split_whitespace());
                page.push(
                    Row::of(Tone::Dim, format!("{file_name}:{line}  ")).plain(text).clipped(page.width),
                );
            }
            page.paragraph(advice(&diagnosis.table.grammar, recut));
        });
    }
    if recuts.first().is_some_and(|best| best.reason >= Reason::Shorter) {
        page.gap();
        page.note("That does not prove the lexer wrong. The fault may as well be the input's.");
    }
}

/// ``It would parse if `-4` at column 3 were cut into `-` and `4`, and not taken for one NUM.``
pub(crate) fn recut_summary(diagnosis: &Diagnosis, recut: &Recut) -> Row {
    let row = match recut.stop {
        None => Row::of(Tone::Warning, "It would parse"),
        Some(stop) => {
            Row::of(Tone::Warning, "The parser would go on").plain(format!(" to {}", place(diagnosis, stop)))
        }
    };
    let mut change = change(diagnosis, recut);
    if recut.repeats > 0 {
        change += &format!(", and likewise at {}", words::count(recut.repeats, "later place"));
    }
    row.plain(format!(" if {change}."))
}

fn change(diagnosis: &Diagnosis, recut: &Recut) -> String {
    let (grammar, source) = (&*diagnosis.table.grammar, &diagnosis.input.raw.source);
    let text = source.slice(recut.span);
    let quoted = |span| format!("`{}`", words::excerpt(&words::escaped(source.slice(span)), LONGEST_TEXT));
    if let Some((one, other)) = recut.swapped() {
        let (one, other) = (phrases::token_name(grammar, one), phrases::token_name(grammar, other));
        return format!("the lexer swapped {one} and {other}, so that {} were {other}", quoted(recut.span));
    }
    if recut.reason == Reason::Unseen {
        let is_skipped = |&(offset, _): &(usize, char)| {
            recut.new.iter().all(|token| !token.span.range().contains(&(recut.span.start() + offset)))
        };
        let (offset, character) = text.char_indices().find(is_skipped).unwrap_or_default();
        let position = steps::position_in(source, Span::at(recut.span.start() + offset));
        return format!("the lexer skipped {} at {position}", unseen::name(character));
    }
    let subject = match text.chars().next() {
        Some(first) if text.chars().all(unseen::is_unseen) => unseen::name(first),
        _ => quoted(recut.span),
    };
    let new = match &recut.new[..] {
        [only] => format!("taken for {}", phrases::token_name(grammar, only.terminal)),
        parts => format!(
            "cut into {}",
            words::list(parts.iter().map(|part| quoted(part.span)), "and", MOST_TOKENS)
        ),
    };
    let old = match &recut.old[..] {
        [] => "skipped".into(),
        [only] if only.terminal == grammar.undefined => "for a token that the grammar lacks".into(),
        [only] if recut.new.len() == 1 => format!("for {}", phrases::token_name(grammar, only.terminal)),
        [only] => format!("taken for one {}", phrases::token_name(grammar, only.terminal)),
        parts => {
            let verb = if recut.new.len() == 1 { "cut into" } else { "into" };
            format!("{verb} {}", words::list(parts.iter().map(|part| quoted(part.span)), "and", MOST_TOKENS))
        }
    };
    format!("{subject} at {} were {new}, and not {old}", steps::position_in(source, recut.span))
}

fn advice(grammar: &Grammar, recut: &Recut) -> String {
    let names = |tokens: &[Token]| {
        words::list(
            tokens.iter().map(|token| phrases::token_name(grammar, token.terminal)),
            "and",
            MOST_TOKENS,
        )
    };
    let (old, new) = (names(&recut.old), names(&recut.new));
    match recut.reason {
        Reason::Unseen => {
            "That character is easy to miss. Take it out of the input, or have the lexer skip it.".into()
        }
        _ if grammar.has_lexer_led_by_parser() && recut.old.is_empty() => {
            "No terminal that a rule uses is taken here.".into()
        }
        _ if grammar.directives.is_some() => format!(
            "Of the tokens that the parser can take, the lexer takes the longest that matches, and never goes back. To \
             get {new}, give it a higher precedence with `token(prec(1, …))`, or have {old} match less."
        ),
        _ if grammar.has_lexer_led_by_parser() => format!(
            "Of the terminals that the parser's state has an action for, the lexer takes the first that matches, and \
             never goes back. To get {new}, give it a higher priority, or have {old} match less."
        ),
        _ if recut.old.is_empty() && recut.rules.is_empty() => {
            "No rule of the lexer matches this text.".into()
        }
        _ if recut.old.is_empty() => {
            "The rule returns no token for this text. Does its action lack a `return`?".into()
        }
        Reason::Spelled | Reason::Skipped if recut.new.len() == 1 => {
            format!("By its name, {new} is the token for this text, and the lexer does not give it here.")
        }
        Reason::Spelled | Reason::Skipped | Reason::Shorter if recut.old.len() > 1 => format!(
            "The parts would be {new}, but a lexer takes the longest match, whatever the parser needs. Have the rule \
             match less, or put a blank between the parts."
        ),
        Reason::Spelled | Reason::Skipped | Reason::Shorter => format!(
            "The parts would be {new}, but a lexer takes the longest match, whatever the parser needs. Either have \
             the rule match less, or let the grammar take {old} here."
        ),
        Reason::OtherRule => format!(
            "A lexer gives the same token for a text wherever it stands. If this one may be {new} here, let the \
             grammar take {old} in that place too."
        ),
        Reason::Missing => format!("The lexer never returns {new}."),
        Reason::SpelledSwap | Reason::Swap => "Do these two rules return each other's token?".into(),
    }
}

/// One in the token at which the parser stops, or in the one before.
fn write_unseen_character(page: &mut Page, diagnosis: &Diagnosis) {
    let input = &diagnosis.input;
    for at in [diagnosis.parser_end, diagnosis.parser_end.saturating_sub(1)] {
        let mut characters = input.text(at).unwrap_or_default().char_indices();
        // A grammar that has a token for line ends takes them with or without a carriage return.
        let is_line_end = input.text(at).is_some_and(|text| text.contains("\r\n"));
        if let Some((offset, character)) =
            characters.find(|&(_, own)| unseen::is_unexpected(own) && !is_line_end)
        {
            let position = steps::position_in(&input.raw.source, Span::at(input.span(at).start() + offset));
            page.gap();
            return page.paragraph(format!(
                "The input has {} at {position}, which is easy to miss.",
                unseen::name(character)
            ));
        }
    }
}
