//! Tries each other cut of the text near the error, and ranks those that help.
//!
//! A fault in a lexer shows wherever its text occurs. So where a cut leads to a later error, the search goes on there,
//! but only with cuts that blame the same rule for the same reason, or that take another keyword for the same name.

use std::cmp::Reverse;

use super::early_end;
use super::finding::{Reason, Recut};
use super::pieces::{self, Piece};
use super::readings::{Reader, Reading};
use super::trial::{Stretch, Trial};
use crate::base::unseen::is_alphanumeric_or_accent;
use crate::base::{Budget, Progress, Span, unseen};
use crate::grammar::Terminal;
use crate::input::token::Token;
use crate::input::{Input, TextWriter};
use crate::table::Table;

/// How many tokens before the error may be to blame. A keyword that starts another construct is found out only later.
const TOKENS_BEFORE: usize = 3;
/// Of one run of adjacent pieces, and of the parts that it is cut into. `1.` `.2` is two pieces, and `1` `..` `2` three parts.
const MOST_PIECES: usize = 3;
const MOST_PARTS: usize = 4;
/// In bytes. A longer text is a string or a comment, and is only tried as a whole.
const LONGEST_TEXT_TO_SPLIT: usize = 40;
/// A cut that leads to another error counts only if the parser takes so many more tokens first. Fewer often fit by chance.
const LEAST_TOKENS_GAINED: usize = 12;
/// A fault that has been met so often is shown well enough.
const MOST_REPEATS: usize = 1000;
/// Different keywords that are taken for names in one input. With more, any row of words would parse.
const MOST_KEYWORDS: usize = 4;
const MOST_RECUTS: usize = 3;
/// The budget, in tokens tried: so many times the input, and so many more.
const RUNS_OF_THE_INPUT: usize = 6;
const SPARE_TOKENS: usize = 200_000;

/// A cut, and what the parser does after it.
struct Candidate {
    recut: Recut,
    rest: Stretch,
}

/// A way to cut a run of pieces, or the start of one.
#[derive(Clone)]
struct Cut {
    parts: Vec<(Span, Reading)>,
    /// Whether it passes over a character that cannot be seen.
    skips: bool,
    /// The offset in the text that it has come to, and the parser's stack there.
    end: usize,
    top: usize,
}

struct Search<'a> {
    input: &'a Input,
    reader: Reader<'a>,
    trial: Trial<'a>,
}

impl Recut {
    /// The other cuts with which the parser gets past its error at the token `error`, the likeliest first.
    pub(crate) fn find(
        table: &Table,
        input: &Input,
        error: usize,
        writer: &TextWriter,
        progress: &Progress,
    ) -> Vec<Self> {
        let Some(file) = writer.lexer().filter(|_| input.lexer.is_some() && input.raw.is_plain_text()) else {
            return Vec::new();
        };
        let budget =
            Budget::new(SPARE_TOKENS + RUNS_OF_THE_INPUT * input.tokens.len()).cancelled_by(progress);
        let mut search =
            Search { input, reader: Reader::new(writer, file), trial: Trial::new(table, input, budget) };
        let before = search.trial.run(0, 0, None);
        // One stack may stop earlier than a GLR parser does, and then has nothing to say of its error.
        if before.is_accepted || before.end() != error {
            return Vec::new();
        }
        let mut found = Vec::new();
        for candidate in search.candidates(&before) {
            found.push(search.repeated(candidate));
        }
        found.extend(search.swaps(&before));
        found.extend(early_end::recut(table, input, writer, &mut search.reader));
        found.retain(|recut| recut.stop.is_none_or(|stop| stop >= error + LEAST_TOKENS_GAINED));
        found.sort_by_key(|own| {
            (own.stop.map(Reverse), own.reason, own.repeats, own.new.len(), Reverse(own.span.start()))
        });
        // One cut for each rule will do, and one that leaves an error is not worth a mention beside one that leaves none.
        let mut kept: Vec<Self> = Vec::new();
        for recut in found {
            let is_as_good = kept.first().is_none_or(|best| best.stop == recut.stop);
            let is_new = |other: &Self| {
                !other.rules.iter().any(|rule| recut.rules.first() == Some(rule)) && other.span != recut.span
            };
            if is_as_good && kept.len() < MOST_RECUTS && kept.iter().all(is_new) {
                kept.push(recut);
            }
        }
        kept
    }
}

impl Search<'_> {
    fn pieces_near_end(&mut self, before: &Stretch) -> Vec<Piece> {
        let error = before.end();
        let first = error.saturating_sub(TOKENS_BEFORE).max(before.start);
        let last = (error + MOST_PIECES - 1).min(self.input.tokens.len());
        pieces::within(self.input, first..last + 1, &mut self.reader)
    }

    /// The cuts that take the parser past the token at which it has stopped.
    fn candidates(&mut self, before: &Stretch) -> Vec<Candidate> {
        let pieces = self.pieces_near_end(before);
        let mut found = Vec::new();
        for first in (0..pieces.len()).filter(|&first| pieces[first].tokens.start <= before.end()) {
            for last in first..pieces.len().min(first + MOST_PIECES) {
                let run = &pieces[first..=last];
                let is_blank = |piece: &Piece| self.input.raw.source.slice(piece.span).trim().is_empty();
                let is_joined = run.windows(2).all(|pair| pair[0].span.end() == pair[1].span.start());
                if !is_joined || (run.len() > 1 && run.iter().any(is_blank)) {
                    break;
                }
                self.try_run(run, before, &mut found);
            }
        }
        found.retain(|candidate| candidate.rest.is_accepted || candidate.rest.end() > before.end());
        found
    }

    fn try_run(&mut self, run: &[Piece], before: &Stretch, found: &mut Vec<Candidate>) {
        let (first, last) = (&run[0], &run[run.len() - 1]);
        let span = first.span.to(last.span);
        let old = &self.input.tokens[first.tokens.start..last.tokens.end];
        let start = Cut {
            parts: Vec::new(),
            skips: false,
            end: span.start(),
            top: before.top_before(first.tokens.start),
        };
        let mut cuts = self.cuts(run, start.clone());
        for reading in self.readings_by_need(run) {
            cuts.extend(self.extended(&start, span.end(), reading));
        }
        for Cut { parts, skips, top, .. } in cuts {
            let new: Vec<_> = parts.iter().map(|&(span, own)| Token { terminal: own.token, span }).collect();
            // A cut that keeps the token at either end is found with a shorter run.
            if new.first() == old.first() || new.last() == old.last() {
                continue;
            }
            let weakest = parts.iter().filter_map(|(_, reading)| reading.reason).max();
            let reason = if skips { Reason::Unseen } else { weakest.unwrap_or(Reason::Shorter) };
            let is_split = |piece: &&Piece| {
                new.iter().any(|token| (piece.span.start() + 1..piece.span.end()).contains(&token.span.end()))
            };
            let mut rules =
                Vec::from_iter(if skips { self.reader.rule_for_blanks(first.condition) } else { None });
            rules.extend(run.iter().find(is_split).unwrap_or(first).rule);
            let spelled = parts.iter().filter(|(_, own)| own.reason == Some(Reason::Spelled));
            rules.extend(spelled.filter_map(|(_, own)| own.rule));
            rules.dedup();
            let recut = Recut { span, old: old.to_vec(), new, reason, rules, repeats: 0, stop: None };
            let rest = self.trial.run(top, last.tokens.end, None);
            if let (Reason::OtherRule, [_], [name]) = (reason, old, &recut.new[..]) {
                let at = first.tokens.start;
                let reach =
                    (rest.end() + usize::from(rest.is_accepted)).min(before.end() + LEAST_TOKENS_GAINED);
                // A word that is typed twice, as in `else else`, is a slip and no name.
                let is_same = |other| self.input.terminal(other) == self.input.terminal(at);
                if is_same(at + 1) || at.checked_sub(1).is_some_and(is_same) {
                    continue;
                }
                if reach > before.end() && self.trial.lacks_neighbour(start.top, at, name.terminal, reach) {
                    continue;
                }
            }
            found.push(Candidate { recut, rest });
        }
    }

    /// The cut with one more part, which ends at the offset `end`, if the parser takes that.
    fn extended(&mut self, cut: &Cut, end: usize, reading: Reading) -> Option<Cut> {
        let top = self.trial.after(cut.top, reading.token)?;
        let parts = [&cut.parts[..], &[(Span::new(cut.end, end), reading)]].concat();
        Some(Cut { parts, skips: cut.skips, end, top })
    }

    /// Each way to cut a run that the parser takes.
    fn cuts(&mut self, run: &[Piece], start: Cut) -> Vec<Cut> {
        let text = self.input.raw.source.text.as_str();
        let whole = run[0].span.to(run[run.len() - 1].span);
        // Skipped text is not split, or each word of a comment would be a token.
        let may_split =
            whole.range().len() <= LONGEST_TEXT_TO_SPLIT && run.iter().any(|own| !own.tokens.is_empty());
        let may_skip = if self.is_of_no_use(run) { unseen::is_unseen } else { unseen::is_unexpected };
        let (mut finished, mut pending) = (Vec::new(), vec![start]);
        while let Some(cut) = pending.pop() {
            let Some(next) = text[cut.end..whole.end()].chars().next() else {
                finished.push(cut);
                continue;
            };
            if may_split && may_skip(next) {
                pending.push(Cut { skips: true, end: cut.end + next.len_utf8(), ..cut.clone() });
            }
            let first_end =
                if may_split && cut.parts.len() + 1 < MOST_PARTS { cut.end + 1 } else { whole.end() };
            for end in (first_end..=whole.end()).filter(|&end| end == whole.end() || is_boundary(text, end)) {
                let is_whole = Span::new(cut.end, end) == whole;
                for reading in self.reader.readings(run[0].condition, &text[cut.end..end]) {
                    // Two changes at once are more likely chance than a fault: a new boundary, and another rule as well.
                    if is_whole || reading.reason != Some(Reason::OtherRule) {
                        pending.extend(self.extended(&cut, end, reading));
                    }
                }
            }
        }
        finished
    }

    /// Whether a run is one piece, which gives no token that a rule has.
    fn is_of_no_use(&self, run: &[Piece]) -> bool {
        run.len() == 1 && run[0].tokens.clone().all(|at| !self.reader.is_usable(self.input.terminal(at)))
    }

    /// The readings of a whole run that hold only because the parser gets nothing of use from it, as where an action
    /// lacks its `return`, or because it is a row of signs that the lexer has no rule for.
    fn readings_by_need(&self, run: &[Piece]) -> Vec<Reading> {
        let text = self.input.raw.source.slice(run[0].span.to(run[run.len() - 1].span));
        let (is_of_no_use, is_skipped) = (self.is_of_no_use(run), run[0].tokens.is_empty());
        let is_signs = text.chars().all(|own| own.is_ascii_punctuation());
        let is_word = text.chars().all(is_word_character);
        let mut readings = Vec::new();
        let reading = |reason| move |token| Reading { token, reason: Some(reason), rule: None };
        if is_of_no_use && is_skipped && !text.trim().is_empty() {
            readings.extend(self.reader.lookalikes(text).into_iter().map(reading(Reason::Skipped)));
        }
        if (is_of_no_use && (is_signs || is_word || !is_skipped)) || (run.len() > 1 && is_signs) {
            readings.extend(self.reader.missing_tokens().into_iter().map(reading(Reason::Missing)));
        }
        readings
    }

    /// Makes the same change at each later error, for as long as that helps.
    fn repeated(&mut self, Candidate { mut recut, mut rest }: Candidate) -> Recut {
        while !rest.is_accepted && recut.repeats < MOST_REPEATS {
            let mut alike = self.candidates(&rest);
            alike.retain(|other| self.is_same_fault(&recut, &other.recut, rest.start));
            let Some(next) = alike.into_iter().max_by_key(|other| (other.rest.is_accepted, other.rest.end()))
            else {
                break;
            };
            if recut.reason == Reason::OtherRule {
                recut.rules.extend(next.recut.rules.first().filter(|rule| !recut.rules.contains(rule)));
            }
            rest = next.rest;
            recut.repeats += 1;
        }
        recut.stop = (!rest.is_accepted).then(|| rest.end());
        recut
    }

    /// `resumed` is the index of the token after the last change.
    fn is_same_fault(&self, first: &Recut, later: &Recut, resumed: usize) -> bool {
        if first.reason != later.reason {
            return false;
        }
        if first.reason != Reason::OtherRule {
            return first.rules.first() == later.rules.first();
        }
        // Two keywords side by side, as in `SELECT FROM WHERE`, more likely lack what belongs between them.
        let is_apart = later.span.start() > self.input.span(resumed).start();
        let is_known = later.rules.iter().all(|rule| first.rules.contains(rule));
        is_apart
            && first.new[0].terminal == later.new[0].terminal
            && (is_known || first.rules.len() < MOST_KEYWORDS)
    }

    /// Two rules for fixed texts that each return the other's token. That changes the input from its start.
    fn swaps(&mut self, before: &Stretch) -> Vec<Recut> {
        let mut found = Vec::new();
        for piece in self.pieces_near_end(before) {
            if piece.tokens.len() != 1 || piece.tokens.start > before.end() {
                continue;
            }
            let fixed = self.reader.fixed_rules(piece.condition);
            let Some((rule, text, token)) = fixed.iter().find(|(rule, ..)| Some(*rule) == piece.rule) else {
                continue;
            };
            for (other_rule, other_text, other_token) in fixed.iter().filter(|(.., other)| other != token) {
                let is_spelled = |text: &str, token: &Terminal| self.reader.is_spelled(text, *token);
                let now = [is_spelled(text, token), is_spelled(other_text, other_token)];
                let then = [is_spelled(text, other_token), is_spelled(other_text, token)];
                let reason = if then == [true, true] && now != then {
                    Reason::SpelledSwap
                } else if now == [false, false]
                    && self.input.tokens.iter().any(|own| own.terminal == *other_token)
                {
                    // Unless the input has both, this would be to put any token in the place of any other.
                    Reason::Swap
                } else {
                    continue;
                };
                let rest = self.trial.run(0, 0, Some((*token, *other_token)));
                if rest.is_accepted || reason == Reason::SpelledSwap {
                    let [old, new] =
                        [token, other_token].map(|&terminal| vec![Token { terminal, span: piece.span }]);
                    let (rules, stop) = (vec![*rule, *other_rule], (!rest.is_accepted).then(|| rest.end()));
                    found.push(Recut { span: piece.span, old, new, reason, rules, repeats: 0, stop });
                }
            }
        }
        found
    }
}

/// Whether a token may end at an offset. No lexer is at fault for keeping a word or a number in one piece.
fn is_boundary(text: &str, offset: usize) -> bool {
    let Some((before, after)) = text.split_at_checked(offset) else { return false };
    !(before.ends_with(is_word_character) && after.starts_with(is_word_character))
}

fn is_word_character(character: char) -> bool {
    is_alphanumeric_or_accent(character) || character == '_'
}
