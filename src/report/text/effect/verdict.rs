//! What is found, what is proved and what is not known of a change, in its first lines.

use crate::base::words;
use crate::compare::{Answer, BeyondTables, Change, Effect};
use crate::grammar::{Grammar, Terminal};
use crate::report::text::phrases;
use crate::report::{Page, Row, Tone};

/// The changes that a verdict speaks of, each with its verb and its tone.
const VERBS: [(Change, &str, Tone); 3] = [
    (Change::Lost, "loses", Tone::Bad),
    (Change::Regrouped, "regroups", Tone::Warning),
    (Change::Gained, "gains", Tone::Good),
];

const MOST_LINES: usize = 3;

/// The verbs of the changes that have this answer.
fn verbs(effect: &Effect, answer: Answer) -> Vec<(&'static str, Tone)> {
    let answered = VERBS.into_iter().filter(|&(change, ..)| effect.has(change) == answer);
    answered.map(|(_, verb, tone)| (verb, tone)).collect()
}

/// What it does to the language, in a few words.
pub(crate) fn outcome(effect: &Effect) -> Row {
    if let Some(&(_, tone)) = verbs(effect, Answer::Yes).first() {
        let found = verbs(effect, Answer::Yes).into_iter().map(|(verb, _)| verb);
        Row::of(tone, format!("{} sentences", words::list(found, "and", VERBS.len())))
    } else if effect.keeps_sentences_and_trees() {
        Row::of(Tone::Good, "keeps every sentence and its tree")
    } else if effect.has(Change::Lost) == Answer::No && effect.has(Change::Gained) == Answer::No {
        Row::of(Tone::Good, "keeps the same sentences")
    } else {
        Row::of(Tone::Warning, "alters the table, in a way that no sentence was found to show")
    }
}

/// `It gains sentences. Proved for tokens: it loses none and regroups none.`
pub(crate) fn verdict(effect: &Effect) -> Row {
    let mut parts = vec![verdict_on_sentences(effect)];
    let is_proved = |&(change, ..): &(Change, _, _)| effect.has(change) == Answer::No;
    if effect.lexers.as_ref().is_some_and(|lexers| lexers.has_outside_code) && VERBS.iter().any(is_proved) {
        parts.push(Row::of(
            Tone::Plain,
            "The proof assumes that any code outside the lexer's file gives it the same answers as before.",
        ));
    }
    let is_any_proved = VERBS.iter().any(|&(change, ..)| effect.is_ruled_out_for_tokens(change));
    if is_any_proved && !effect.changed_jumps.is_empty() {
        let lines = &effect.changed_jumps;
        let note = format!(
            "The proof leaves out YYERROR, YYABORT and YYACCEPT, whose use has changed on line{} {}.",
            words::plural(lines.len()),
            words::list(lines.iter().map(usize::to_string), "and", MOST_LINES)
        );
        parts.push(Row::of(Tone::Warning, note));
    }
    let unresolved = effect.tables.map(|table| table.undeclared_sets().count());
    if unresolved.new > unresolved.old {
        let conflicts = words::count(unresolved.new, "unresolved conflict");
        parts.push(Row::of(Tone::Warning, format!("tree-sitter refuses the new version, for {conflicts}.")));
    }
    if effect.recovery.is_some() {
        parts.push(Row::of(Tone::Warning, "Error recovery has changed."));
    }
    if effect.beyond_tables == Some(BeyondTables::EndOfStream)
        && effect.tables.new.adds_end_of_stream_conflict(&effect.tables.old)
    {
        parts.push(Row::of(
            Tone::Warning,
            "It adds an end-of-stream conflict, where the parser can no longer stop.",
        ));
    }
    if let Some(beyond) = effect.beyond_tables {
        parts.push(Row::of(
            Tone::Plain,
            format!("Only the tables are compared, and not {}.", phrases::beyond_tables(beyond)),
        ));
    }
    Row::joined(parts, " ")
}

fn verdict_on_sentences(effect: &Effect) -> Row {
    let proved = |of: &str| Row::of(Tone::Good, "Proved").plain(format!(" for {of}"));
    if effect.keeps_sentences_and_trees() {
        let subject = if effect.lexers.is_some() { "texts" } else { "tokens" };
        return proved(subject).plain(": the same sentences, with the same trees.");
    }
    let mut parts = Vec::new();
    if !verbs(effect, Answer::Yes).is_empty() {
        parts.push(Row::of(Tone::Plain, "It ").then(outcome(effect)).plain("."));
    }
    let (mut for_texts, mut for_tokens, mut open) = (Vec::new(), Vec::new(), Vec::new());
    for (change, verb, _) in VERBS.into_iter().filter(|&(change, ..)| effect.has(change) != Answer::Yes) {
        let holds_for_texts = effect.lexers.as_ref().is_some_and(|lexers| lexers.keeps_texts(change));
        if effect.is_ruled_out_for_tokens(change) {
            if holds_for_texts { &mut for_texts } else { &mut for_tokens }.push(format!("{verb} none"));
        }
        if effect.has(change) == Answer::Unknown {
            open.push(verb);
        }
    }
    for (of, claims) in [("texts", for_texts), ("tokens", for_tokens)] {
        if !claims.is_empty() {
            let noun = if parts.is_empty() { "no sentence" } else { "none" };
            let claims = words::list(claims, "and", VERBS.len()).replacen("none", noun, 1);
            parts.push(proved(of).plain(format!(": it {claims}.")));
        }
    }
    if !open.is_empty() {
        let noun = if effect.lexers.is_some() {
            "any text"
        } else if parts.is_empty() {
            "any sentence"
        } else {
            "any"
        };
        let question =
            format!(": whether it {} {noun}; none was found.", words::list(open, "or", VERBS.len()));
        parts.push(Row::of(Tone::Warning, "Unknown").plain(question));
    }
    Row::joined(parts, " ")
}

/// A new keyword adds sentences of tokens, and may still take a name away from the texts.
pub(crate) fn write_new_keywords(page: &mut Page, effect: &Effect) {
    let keywords = effect.new_keywords();
    if keywords.is_empty() {
        return;
    }
    let grammar = &*effect.tables.new.grammar;
    let names = Row::joined(keywords.iter().map(|&keyword| phrases::symbol(grammar, keyword)), ", ");
    let title = format!("New keyword{}", words::plural(keywords.len()));
    let row = Row::of(Tone::Warning, title).dim(" (a guess from the spelling)").plain(": ").then(names);
    page.wrap(row.plain(". A text that has such a word as a name may be lost."), 2);
}

pub(in crate::report) fn keyword_in_brief(grammar: &Grammar, keyword: Terminal) -> Row {
    phrases::symbol(grammar, keyword)
        .plain(" is a new keyword (a guess from the spelling), so a text that has it as a name may be lost")
}
