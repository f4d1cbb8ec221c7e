//! Why a piece of the input is the token that it is.

use std::ops::Range;

use super::phrases::{self, token_name};
use crate::base::{Index, words};
use crate::grammar::Grammar;
use crate::input::{Doubt, Guess, Input};
use crate::report::{Link, Page, Row, Tone};

/// In characters.
const LONGEST_TEXT: usize = 24;
const LONGEST_PATTERN: usize = 28;
const MOST_CANDIDATES: usize = 4;
/// A guess is named as a likely cause of an error if it is at most so many tokens before that.
const NEAR: usize = 3;

fn quoted_text(input: &Input, at: usize) -> String {
    match input.text(at) {
        None | Some("") => "no text".into(),
        Some(text) => format!("`{}`", words::excerpt(&words::escaped(text), LONGEST_TEXT)),
    }
}

/// The line and the pattern of the lexer's rule, with its start condition unless that is the first.
fn rule_of(input: &Input, at: usize) -> Vec<Row> {
    let (Some(lexer), Some(origin)) = (&input.lexer, input.origins.get(at)) else { return Vec::new() };
    let Some(span) = origin.rule.map(|rule| lexer.pattern_span(rule)) else {
        return vec![Row::of(Tone::Dim, "before the first rule")];
    };
    let condition = Row::new()
        .dim_if(origin.condition.index() > 0, format!("<{}>", lexer.condition_name(origin.condition)));
    let pattern = words::excerpt(lexer.source().slice(span), LONGEST_PATTERN);
    vec![
        Row::of(Tone::Dim, format!("rule on {}", lexer.source().line_words(&[lexer.source().line(span)]))),
        condition.plain(pattern),
    ]
}

/// A row for each of these tokens, whose link is its index.
pub(crate) fn write_list(page: &mut Page, grammar: &Grammar, input: &Input, range: Range<usize>) {
    let source = &input.raw.source;
    let mut rows = Vec::new();
    for at in range {
        let span = input.span(at);
        let mut name = phrases::symbol(grammar, input.terminal(at));
        match input.guess_at(at).map(|guess| guess.doubt) {
            Some(Doubt::Settled) => name.push(Tone::Dim, " (yours)"),
            Some(Doubt::Fallback) => name.push(Tone::Dim, " (a fallback)"),
            Some(Doubt::EndOfFile) => name.push(Tone::Dim, " (added)"),
            Some(_) => name.push(Tone::Warning, " (a guess)"),
            None => {}
        }
        let mut row = vec![Row::of(Tone::Dim, (at + 1).to_string()).link(Link::Entry(at)), name];
        if input.is_in_text(at) {
            row.push(Row::of(Tone::Plain, quoted_text(input, at)));
            row.push(Row::of(Tone::Dim, format!("{}:{}", source.line(span), source.column(span))));
            row.extend(rule_of(input, at));
        }
        rows.push(row);
    }
    page.columns(rows);
}

/// In whole sentences.
pub(crate) fn why(grammar: &Grammar, input: &Input, at: usize) -> String {
    let fallback = input.guess_at(at).filter(|guess| guess.doubt == Doubt::Fallback);
    let name = token_name(grammar, fallback.map_or(input.terminal(at), |guess| guess.candidates[0]));
    if !input.is_in_text(at) {
        return format!("{name} is given by its name, and has no text.");
    }
    let text = if input.text(at) == Some("") { "This token".into() } else { quoted_text(input, at) };
    let mut sentence = match (&input.lexer, input.origins.get(at)) {
        (Some(lexer), Some(origin)) => {
            let rule = match origin.rule.map(|rule| lexer.pattern_span(rule)) {
                Some(span) => {
                    let pattern = words::excerpt(lexer.source().slice(span), LONGEST_PATTERN);
                    let place = lexer.source().file_place(span);
                    format!("the rule {pattern} at {}:{}", place.file, place.line)
                }
                None => format!("the code before the first rule of {}", lexer.source().name),
            };
            if grammar.has_lexer_led_by_parser() && lexer.source().name == grammar.source.name {
                format!("{text} is {name}, from {rule}.")
            } else {
                let condition = lexer.condition_name(origin.condition);
                format!("{text} is {name}, from {rule}, in the start condition {condition}.")
            }
        }
        _ => format!("{text} is taken for {name} by its spelling, since there is no lexer."),
    };
    if let Some(doubt) = doubt(grammar, input, at) {
        sentence += &format!(" {doubt}");
    }
    sentence
}

fn doubt(grammar: &Grammar, input: &Input, at: usize) -> Option<String> {
    let guess = input.guess_at(at)?;
    let reason = match guess.doubt {
        Doubt::Token => "That is a guess: the rule's token depends on code that is not in the lexer's file.",
        Doubt::Check => {
            "That is a guess: it holds if the text passes a check that is not in the lexer's file."
        }
        Doubt::Text => {
            "That is a guess: how the scanner came here depends on code that is not in the lexer's file."
        }
        Doubt::Indentation => {
            "That is a guess: only your program says which tokens the line ends and the indentation here give."
        }
        Doubt::External => "That is a guess: only the external scanner knows, and lrdbg does not run it.",
        Doubt::Spelling => "That is a guess.",
        Doubt::Fallback => {
            let taken = token_name(grammar, input.terminal(at));
            return Some(format!("That has no entry here, so `%fallback` or `%wildcard` makes it {taken}."));
        }
        Doubt::EndOfFile => return Some("lrdbg has added it, as the grammar's lexer would.".into()),
        Doubt::Settled => return Some("You chose that token.".into()),
    };
    let others = guess.candidates.iter().filter(|&&other| other != input.terminal(at));
    let others = words::list(others.map(|&other| token_name(grammar, other)), "or", MOST_CANDIDATES);
    Some(if others.is_empty() { reason.into() } else { format!("{reason} It could also be {others}.") })
}

/// For a syntax error at the token `at`: the guess that it may follow from, and how many came before that.
pub(crate) fn guess_before_error(grammar: &Grammar, input: &Input, at: usize) -> Option<String> {
    // A guess that a check of the text passes is never to blame, since no rule has the tokens of a failed check.
    let may_be_to_blame = |guess: &&Guess| guess.is_open() && guess.doubt != Doubt::Check;
    let earlier = input.guesses.iter().take_while(|guess| guess.at <= at).filter(may_be_to_blame);
    let last = earlier.clone().last()?;
    if last.doubt == Doubt::Indentation {
        let guess = "the tokens for indentation are guesses, made as Lark's `Indenter` makes them for Python";
        return Some(format!("{guess}, so the fault may not be the input's"));
    }
    if last.at + NEAR < at {
        let count = earlier.count();
        let (verb, guesses) = if count == 1 { ("is", "a guess") } else { ("are", "guesses") };
        return Some(format!(
            "{} before this {verb} {guesses}, so the fault may not be the input's",
            words::count(count, "token")
        ));
    }
    let (text, name) = (quoted_text(input, last.at), token_name(grammar, input.terminal(last.at)));
    Some(format!(
        "token {} ({text}) is only guessed to be {name}, so the fault may not be the input's",
        last.at + 1
    ))
}

pub(crate) fn lexer_suggestion(name: &str) -> String {
    format!("With --lexer {name}, the input is cut as the real scanner would cut it.")
}

/// A line of the input, after its number.
pub(crate) struct SourceRow {
    pub(crate) row: Row,
    /// The column at which each token in it ends, and the token's index.
    ends: Vec<(usize, usize)>,
}

impl SourceRow {
    /// The first token that does not end before this column, or else the last.
    pub(crate) fn token_at(&self, column: usize) -> Option<usize> {
        self.ends.iter().find(|&&(end, _)| column < end).or(self.ends.last()).map(|&(_, at)| at)
    }
}

/// The token `lit` is marked, and so are the guesses. What is no token is dim. A long line is shown from a little
/// before the lit token on, if that is in it.
pub(crate) fn source_row(input: &Input, line: usize, lit: usize, width: usize) -> SourceRow {
    let source = &input.raw.source;
    let digits = source.line_count().to_string().len();
    let mut row = Row::of(Tone::Dim, format!("{line:digits$}│ "));
    let mut done = source.line_span(line).start();
    let line_end = done + source.line_text(line).len();
    let lit_start = input.span(lit).start();
    if (done + width * 2 / 3..=line_end).contains(&lit_start) {
        done = source.text.floor_char_boundary(lit_start - width / 3);
        row.push(Tone::Dim, "…");
    }
    // A column takes at most four bytes.
    let end = line_end.min(source.text.floor_char_boundary(done + 4 * width));
    let first = input.tokens.partition_point(|token| token.span.end() <= done && token.span.start() < done);
    let mut ends = Vec::new();
    let mut add = |row: &mut Row, tone: Tone, until: usize| {
        let until = until.clamp(done, end);
        row.push(tone, source.text[done..until].replace('\t', "    "));
        done = until;
    };
    for (at, token) in
        input.tokens.iter().enumerate().skip(first).take_while(|(_, token)| token.span.start() <= end)
    {
        let is_guess = input.guess_at(at).is_some_and(|guess| guess.is_open());
        add(&mut row, Tone::Dim, token.span.start());
        if at == lit && lit_start >= source.line_span(line).start() {
            row.push(Tone::Strong, "•");
        }
        add(
            &mut row,
            if at == lit {
                Tone::Marked
            } else if is_guess {
                Tone::Warning
            } else {
                Tone::Plain
            },
            token.span.end(),
        );
        ends.push((row.width(), at));
    }
    add(&mut row, Tone::Dim, end);
    SourceRow { row, ends }
}
