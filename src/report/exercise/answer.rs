//! Reads a cell as a student writes it: `s4`, `shift 4`, `r1`, `s4/r1`, `acc`, `7`, `E -> E + T`, or a routine's name.

use crate::base::{Index, words};
use crate::grammar::{Grammar, RuleId};

/// In bytes. Reading rules takes time in the product of this and their number.
const LONGEST_CELL: usize = 10_000;
const ARROWS: [&str; 5] = ["::=", "-->", "->", "=>", "⟶"];
const EMPTY: [&str; 5] = ["%empty", "epsilon", "ϵ", "λ", "ε"];
const SEPARATORS: [char; 4] = [',', '/', ';', '|'];
/// The longer of two that start alike comes first.
const VERBS: [(&str, Verb); 9] = [
    ("shift", Verb::Enter),
    ("goto", Verb::Enter),
    ("reduce", Verb::Rule),
    ("predict", Verb::Rule),
    ("s", Verb::Enter),
    ("g", Verb::Enter),
    ("r", Verb::Rule),
    ("p", Verb::Rule),
    ("", Verb::Bare),
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Verb {
    Enter,
    Rule,
    /// A number alone is a state in GOTO, and a rule in an LL(1) table.
    Bare,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Answer {
    /// A shift or a GOTO, with the [`state_name`] of the row that it leads to.
    Enter(String),
    Rule(RuleId),
    Accept,
    /// The name of a routine.
    Routine(String),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Action,
    Goto,
    Prediction,
}

/// `4` for `4`, `I4`, `State 4` and `4 (cut off)`, and for the `4.0` of a spreadsheet. `A` and `4b` stay names.
pub(super) fn state_name(text: &str) -> String {
    let text = text.to_lowercase();
    let name = text
        .split('(')
        .find(|part| !part.is_empty())
        .unwrap_or_default()
        .trim_end_matches([')', ':', '.', ' ']);
    let number = name.trim_start_matches(|c: char| !c.is_ascii_digit());
    match number.parse::<f64>() {
        Ok(number) if number.fract() == 0.0 && number <= f64::from(u32::MAX) => number.to_string(),
        _ => name.into(),
    }
}

/// Without spaces, and with one way to write an arrow and an empty right side.
fn squeezed(text: &str) -> String {
    let mut text = String::from_iter(text.split_whitespace()).replace('′', "'");
    for arrow in ARROWS {
        text = text.replace(arrow, "→");
    }
    for empty in EMPTY {
        text = text.replace(&format!("→{empty}"), "→");
    }
    text
}

pub(super) struct Reader<'a> {
    grammar: &'a Grammar,
    routines: Vec<&'a str>,
    /// Squeezed, and the longest first, since one may start with another.
    rule_texts: Vec<(String, RuleId)>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(grammar: &'a Grammar, routines: Vec<&'a str>) -> Self {
        let mut rule_texts =
            Vec::from_iter(grammar.rules.indices().map(|rule| (squeezed(&grammar.rule_text(rule)), rule)));
        rule_texts.sort_by_key(|(text, _)| std::cmp::Reverse(text.len()));
        Self { grammar, routines, rule_texts }
    }

    /// An error entry is no answer at all. `None` if the text cannot be read.
    pub(super) fn read(&self, text: &str, place: Place) -> Option<Vec<Answer>> {
        if text.len() > LONGEST_CELL {
            return None;
        }
        let squeezed = squeezed(text);
        if squeezed.contains('→') {
            return self.read_rules(&squeezed);
        }
        let mut answers = Vec::new();
        let is_separator = |c: char| c.is_whitespace() || SEPARATORS.contains(&c);
        let mut words = text.split(is_separator).filter(|word| !word.is_empty());
        while let Some(word) = words.next() {
            let mut word = word.to_lowercase();
            if let Some(&routine) = self.routines.iter().find(|routine| routine.to_lowercase() == word) {
                answers.push(Answer::Routine(routine.into()));
            } else if ["a", "acc", "accept"].contains(&word.as_str()) && place == Place::Action {
                answers.push(Answer::Accept);
            } else if !["-", "–", "—", "err", "error"].contains(&word.as_str()) {
                if VERBS.iter().any(|&(verb, _)| verb == word) {
                    word += &words.next().unwrap_or_default().to_lowercase();
                }
                answers.push(self.read_word(&word, place)?);
            }
        }
        Some(answers)
    }

    fn read_word(&self, word: &str, place: Place) -> Option<Answer> {
        let after_verb = |&(spelling, verb): &(&str, Verb)| Some((verb, word.strip_prefix(spelling)?));
        let (verb, rest) = VERBS.iter().filter_map(after_verb).find(|(_, rest)| !rest.is_empty())?;
        match (verb, place) {
            (Verb::Enter, Place::Action) | (Verb::Enter | Verb::Bare, Place::Goto) => {
                Some(Answer::Enter(state_name(rest)))
            }
            (Verb::Rule, Place::Action) | (Verb::Rule | Verb::Bare, Place::Prediction) => Some(Answer::Rule(
                RuleId::new(words::number_below(&state_name(rest), self.grammar.rules.len())?),
            )),
            _ => None,
        }
    }

    fn read_rules(&self, mut text: &str) -> Option<Vec<Answer>> {
        let mut answers = Vec::new();
        while !text.is_empty() {
            let starts =
                ["", "reduceby", "reduce", "r"].into_iter().filter_map(|verb| text.strip_prefix(verb));
            let mut fitting = starts.flat_map(|start| {
                self.rule_texts.iter().filter_map(move |(own, rule)| Some((*rule, start.strip_prefix(own)?)))
            });
            let (rule, rest) = fitting.next()?;
            answers.push(Answer::Rule(rule));
            text = rest.trim_start_matches(SEPARATORS);
        }
        Some(answers)
    }
}
