//! As much of C's preprocessor as tells which pieces of some code are compiled.
//!
//! A condition is known if it is a number, or asks about a name that the file itself defines. Any other name
//! may come from a header or from the compiler's options, so the code has a *version* for each answer:
//!
//! ```text
//! #ifdef VERBOSE          version 1       version 2
//!   log();                log();
//! #endif
//!   yyerrok;              yyerrok;        yyerrok;
//! ```

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{Language, pieces};
use crate::base::Span;
use crate::syntax::literal;

/// Each unknown condition doubles the versions.
const MOST_UNKNOWN_CONDITIONS: usize = 6;

/// Code as its pieces.
pub(super) struct Code<'a> {
    pub pieces: Vec<&'a str>,
    /// Where each directive stands among the pieces, with its `#`.
    directives: Vec<Range<usize>>,
}

/// A `#define`.
pub struct Definition<'a> {
    pub name: &'a str,
    pub body: Vec<&'a str>,
    /// It is the only word on this name, and stands under no unknown condition.
    pub is_certain: bool,
}

/// The names that are sure to be defined, each with its value if that is a number.
#[derive(Default)]
pub(super) struct KnownNames<'a>(FxHashMap<&'a str, Option<usize>>);

/// Whether the code at some point is compiled, given the answers to the conditions so far.
#[derive(Default)]
struct Conditionals {
    /// For each open `#if`, whether its present branch is taken, and whether an earlier one was.
    open: Vec<(Option<bool>, Option<bool>)>,
    /// How many of them are in a branch that is not taken, and in one of which that is not known.
    skipped_count: usize,
    unknown_count: usize,
}

impl Conditionals {
    fn open(&mut self, is_taken: Option<bool>, was_taken: Option<bool>) {
        self.skipped_count += usize::from(is_taken == Some(false));
        self.unknown_count += usize::from(is_taken.is_none());
        self.open.push((is_taken, was_taken));
    }

    /// Returns whether some branch so far was taken.
    fn close(&mut self) -> Option<bool> {
        let (is_taken, was_taken) = self.open.pop()?;
        self.skipped_count -= usize::from(is_taken == Some(false));
        self.unknown_count -= usize::from(is_taken.is_none());
        either(is_taken, was_taken)
    }

    fn follow<'a>(&mut self, directive: &[&'a str], mut answer: impl FnMut(Question<'a>) -> Option<bool>) {
        let ["#", word, operands @ ..] = directive else { return };
        let was_taken = match *word {
            "if" | "ifdef" | "ifndef" => Some(false),
            "elif" | "elifdef" | "elifndef" | "else" | "endif" if !self.open.is_empty() => self.close(),
            _ => return,
        };
        let holds = match (word.trim_start_matches("el"), operands) {
            ("endif", _) => return,
            ("ifdef", [name]) => answer(Question::IsDefined(name)),
            ("ifndef", [name]) => not(answer(Question::IsDefined(name))),
            ("if" | "ifdef" | "ifndef", _) => evaluate(operands, &mut answer),
            _ => Some(true),
        };
        self.open(both(holds, not(was_taken)), was_taken);
    }
}

/// A part of a condition that is not taken apart.
#[derive(Clone, PartialEq, Eq)]
enum Question<'a> {
    IsDefined(&'a str),
    IsTrue(Vec<&'a str>),
}

fn not(value: Option<bool>) -> Option<bool> {
    value.map(|value| !value)
}

fn either(one: Option<bool>, other: Option<bool>) -> Option<bool> {
    if one == Some(true) || other == Some(true) { Some(true) } else { one.and(other) }
}

fn both(one: Option<bool>, other: Option<bool>) -> Option<bool> {
    not(either(not(one), not(other)))
}

/// Reads `!`, `&&` and `||` between names and numbers. Any other condition is one question.
fn evaluate<'a>(
    condition: &[&'a str],
    answer: &mut impl FnMut(Question<'a>) -> Option<bool>,
) -> Option<bool> {
    let mut earlier_alternatives = Some(false);
    let mut alternative = Some(true);
    let mut is_negated = false;
    let mut rest = condition;
    loop {
        let question;
        (question, rest) = match rest {
            ["!", rest_of_term @ ..] => {
                is_negated = !is_negated;
                rest = rest_of_term;
                continue;
            }
            ["defined", "(", name, ")", rest @ ..] | ["defined", name, rest @ ..] => {
                (Question::IsDefined(name), rest)
            }
            ["(", word, ")", rest @ ..] | [word, rest @ ..] => (Question::IsTrue(vec![word]), rest),
            [] => break,
        };
        let value = answer(question);
        alternative = both(alternative, if std::mem::take(&mut is_negated) { not(value) } else { value });
        match rest {
            [] => return either(earlier_alternatives, alternative),
            ["&", "&", ..] => {}
            ["|", "|", ..] => earlier_alternatives = either(earlier_alternatives, alternative.replace(true)),
            _ => break,
        }
        rest = &rest[2..];
    }
    answer(Question::IsTrue(condition.to_vec()))
}

impl<'a> KnownNames<'a> {
    pub fn of(definitions: &[Definition<'a>]) -> Self {
        let mut known = Self::default();
        for definition in definitions.iter().filter(|definition| definition.is_certain) {
            known.add(definition);
        }
        known
    }

    fn add(&mut self, definition: &Definition<'a>) {
        let value = if let [number] = definition.body[..] { literal::integer(number) } else { None };
        self.0.insert(definition.name, value);
    }

    fn answer(&self, question: &Question) -> Option<bool> {
        match question {
            Question::IsDefined(name) => self.0.contains_key(name).then_some(true),
            Question::IsTrue(condition) => {
                let [word] = condition[..] else { return None };
                Some(literal::integer(word).or_else(|| *self.0.get(word)?)? != 0)
            }
        }
    }
}

impl<'a> Code<'a> {
    pub fn new(text: &'a str, language: Language) -> Self {
        let mut code = Self { pieces: Vec::new(), directives: Vec::new() };
        let mut is_in_directive = false;
        let mut end_of_last = 0;
        let mut is_spliced = false;
        for piece in pieces(text, language) {
            let span = Span::within(text, piece);
            let starts_line =
                end_of_last == 0 || (!is_spliced && ends_line(&text[end_of_last..span.start()]));
            end_of_last = span.end();
            is_spliced = piece == "\\";
            if is_spliced {
                continue;
            }
            if starts_line {
                is_in_directive = piece == "#" && language.is_like_c();
                if is_in_directive {
                    code.directives.push(code.pieces.len()..code.pieces.len());
                }
            }
            code.pieces.push(piece);
            if is_in_directive && let Some(directive) = code.directives.last_mut() {
                directive.end = code.pieces.len();
            }
        }
        code
    }

    /// The pieces that are compiled, for each way to answer what is not known. `None` if there are too many.
    pub fn versions(&self, known: &KnownNames) -> Option<Vec<Vec<&'a str>>> {
        let mut unknown = Vec::new();
        self.version(|question| {
            let is_new = known.answer(&question).is_none() && !unknown.contains(&question);
            if is_new && unknown.len() <= MOST_UNKNOWN_CONDITIONS {
                unknown.push(question);
            }
            None
        });
        if unknown.len() > MOST_UNKNOWN_CONDITIONS {
            return None;
        }
        let mut versions = Vec::new();
        for answers in 0..1usize << unknown.len() {
            versions.push(self.version(|question| match unknown.iter().position(|each| *each == question) {
                Some(bit) => Some(answers >> bit & 1 == 1),
                None => known.answer(&question),
            }));
        }
        Some(versions)
    }

    fn version(&self, mut answer: impl FnMut(Question<'a>) -> Option<bool>) -> Vec<&'a str> {
        let mut compiled = Vec::new();
        let mut conditionals = Conditionals::default();
        let mut start = 0;
        let end = self.pieces.len();
        for directive in self.directives.iter().cloned().chain(std::iter::once(end..end)) {
            if conditionals.skipped_count == 0 {
                compiled.extend(&self.pieces[start..directive.start]);
            }
            start = directive.end;
            conditionals.follow(&self.pieces[directive], &mut answer);
        }
        compiled
    }
}

/// Whether the white space and comments between two pieces have a line end outside the comments.
fn ends_line(gap: &str) -> bool {
    let before_comments = gap.split("/*").next().unwrap_or_default();
    let after_comments = gap.rsplit("*/").next().unwrap_or_default();
    before_comments.contains(['\n', '\r']) || after_comments.contains(['\n', '\r'])
}

/// Each `#define` in some blocks of code that may be compiled.
pub fn definitions<'a>(blocks: &[&'a str], language: Language) -> Vec<Definition<'a>> {
    let mut found = Vec::new();
    let mut mentions: FxHashMap<&str, usize> = FxHashMap::default();
    let mut known = KnownNames::default();
    let mut conditionals = Conditionals::default();
    for &block in blocks.iter().filter(|block| block.contains('#')) {
        let code = Code::new(block, language);
        for directive in &code.directives {
            let directive = &code.pieces[directive.clone()];
            conditionals.follow(directive, |question| known.answer(&question));
            let ["#", word @ ("define" | "undef"), name, rest @ ..] = directive else { continue };
            if conditionals.skipped_count > 0 {
                continue;
            }
            *mentions.entry(name).or_default() += 1;
            known.0.remove(name);
            if *word == "undef" {
                continue;
            }
            let has_parameters = block[Span::within(block, name).end()..].starts_with('(');
            let parameters_end =
                rest.iter().position(|&piece| piece == ")").map_or(0, |position| position + 1);
            let body = rest[if has_parameters { parameters_end } else { 0 }..].to_vec();
            let definition = Definition { name, body, is_certain: conditionals.unknown_count == 0 };
            if definition.is_certain {
                known.add(&definition);
            }
            found.push(definition);
        }
    }
    for definition in &mut found {
        definition.is_certain &= mentions[definition.name] == 1;
    }
    found
}
