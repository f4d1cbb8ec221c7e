//! Cuts a Python program into statements, and finds from their indentation which block each is in.

use std::ops::Range;

use super::strings::{self, is_string};
use crate::base::unseen::is_alphanumeric_or_accent;
use crate::base::{Index, IndexVec, Span, index_type};

index_type!(pub(crate) StatementId);

/// A `def` or a `class`, or `None` for the module.
pub(crate) type Scope = Option<StatementId>;

const BLOCK_OPENERS: [&str; 11] =
    ["def", "class", "if", "elif", "else", "for", "while", "try", "except", "finally", "with"];
/// Python's own limit.
const DEEPEST_BLOCK: usize = 100;

pub(crate) struct Statement {
    words: Range<usize>,
    /// The statement whose block it is in.
    pub(crate) parent: Option<StatementId>,
    pub(crate) scope: Scope,
}

pub(crate) struct Program<'a> {
    pub(crate) text: &'a str,
    /// Names, literals and single signs. Each is a part of the text.
    words: Vec<&'a str>,
    pub(crate) statements: IndexVec<StatementId, Statement>,
    pub(crate) comments: Vec<&'a str>,
    /// The opening quote of a string that never ends.
    pub(crate) unclosed: Option<Span>,
}

impl<'a> Program<'a> {
    pub(crate) fn read(text: &'a str) -> Self {
        let statements = IndexVec::default();
        let mut program = Self { text, words: Vec::new(), statements, comments: Vec::new(), unclosed: None };
        let mut open_blocks = Vec::new();
        let (mut first_word, mut brackets, mut indent) = (0, 0usize, 0);
        let mut is_at_line_start = true;
        let mut rest = text.trim_start_matches('\u{feff}');
        while let Some(next) = rest.chars().next() {
            let mut length = next.len_utf8();
            match next {
                '#' => {
                    length = rest.find(['\n', '\r']).unwrap_or(rest.len());
                    program.comments.push(&rest[..length]);
                }
                '\\' if rest[1..].starts_with(['\n', '\r']) => {
                    length = 2 + usize::from(rest[1..].starts_with("\r\n"))
                }
                '\n' | '\r' | ';' if brackets == 0 => {
                    program.end_statement(&mut first_word, indent, &mut open_blocks);
                    if next != ';' {
                        (indent, is_at_line_start) = (0, true);
                    }
                }
                _ if next.is_whitespace() => indent += usize::from(is_at_line_start),
                _ => {
                    let Some(word) = first_word_of(rest) else {
                        program.unclosed = Some(Span::within(text, &rest[..1]));
                        break;
                    };
                    (length, is_at_line_start) = (word.len(), false);
                    program.words.push(word);
                    match word {
                        "(" | "[" | "{" => brackets += 1,
                        ")" | "]" | "}" => brackets = brackets.saturating_sub(1),
                        // A block may go on in the line of its header.
                        ":" if brackets == 0 && BLOCK_OPENERS.contains(&program.words[first_word]) => {
                            program.end_statement(&mut first_word, indent, &mut open_blocks);
                            indent += 1;
                        }
                        _ => {}
                    }
                }
            }
            rest = &rest[length..];
        }
        program.end_statement(&mut first_word, indent, &mut open_blocks);
        program
    }

    fn end_statement(&mut self, first: &mut usize, indent: usize, open: &mut Vec<(usize, StatementId)>) {
        let words = std::mem::replace(first, self.words.len())..self.words.len();
        if words.is_empty() {
            return;
        }
        while open.pop_if(|(own, _)| *own >= indent).is_some() {}
        let parent = open.last().map(|&(_, parent)| parent);
        let scope = parent.and_then(|parent| match self.words(parent) {
            ["def" | "class", ..] | ["async", "def", ..] => Some(parent),
            _ => self.statements[parent].scope,
        });
        let id = self.statements.push(Statement { words, parent, scope });
        if self.words(id).last() == Some(&":") && open.len() < DEEPEST_BLOCK {
            open.push((indent, id));
        }
    }

    pub(crate) fn words(&self, statement: StatementId) -> &[&'a str] {
        &self.words[self.statements[statement].words.clone()]
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = (StatementId, &[&'a str])> {
        self.statements.indices().map(|id| (id, self.words(id)))
    }

    pub(crate) fn span(&self, word: &str) -> Span {
        Span::within(self.text, word)
    }

    /// Whether it runs only under an `if`, in a loop or the like.
    pub(crate) fn is_conditional(&self, statement: StatementId) -> bool {
        self.statements[statement].parent != self.statements[statement].scope
    }

    /// All the statements in the block of `header`, however deep.
    pub(crate) fn block(&self, header: StatementId) -> impl Iterator<Item = StatementId> {
        let later = (header.index() + 1..self.statements.len()).map(StatementId::new);
        later.take_while(move |&id| self.statements[id].parent.is_some_and(|parent| parent >= header))
    }

    /// The literals of a function's docstring, which Python joins.
    pub(crate) fn docstring(&self, function: StatementId) -> Option<&[&'a str]> {
        let words = match self.words(self.block(function).next()?) {
            ["(", inner @ .., ")"] => inner,
            words => words,
        };
        (!words.is_empty() && words.iter().all(|word| is_string(word))).then_some(words)
    }

    /// The words of a function's last decorator, after its `@`.
    pub(crate) fn decorator(&self, function: StatementId) -> Option<&[&'a str]> {
        self.words(StatementId::new(function.index().checked_sub(1)?)).strip_prefix(&["@"])
    }

    /// The words of each argument of each call of a function with this name.
    pub(crate) fn arguments_of(&self, function: &str) -> Vec<&[&'a str]> {
        let mut arguments = Vec::new();
        for (_, words) in self.all().filter(|(_, words)| words[0] != "def") {
            if let Some(at) = words.windows(2).position(|pair| pair == [function, "("])
                && let Some((inside, _)) = bracketed(&words[at + 1..])
            {
                arguments.extend(split(inside, ","));
            }
        }
        arguments
    }

    /// The words between the commas that are in no bracket. A last comma ends nothing.
    pub(crate) fn items<'w>(words: &'w [&'a str]) -> Vec<&'w [&'a str]> {
        split(words, ",")
    }
}

fn first_word_of(input: &str) -> Option<&str> {
    let name = input.find(|c: char| !is_alphanumeric_or_accent(c) && c != '_').unwrap_or(input.len());
    if strings::is_prefix(&input[..name]) && input[name..].starts_with(['\'', '"']) {
        return Some(&input[..name + strings::length(&input[name..])?]);
    }
    Some(&input[..input.ceil_char_boundary(name.max(1))])
}

fn depth_change(word: &str) -> isize {
    isize::from(matches!(word, "(" | "[" | "{")) - isize::from(matches!(word, ")" | "]" | "}"))
}

/// For words that open with a bracket: those inside it, and those after it.
pub(super) fn bracketed<'w, 'a>(words: &'w [&'a str]) -> Option<(&'w [&'a str], &'w [&'a str])> {
    let mut depth = 0;
    let end = words.iter().position(|word| {
        depth += depth_change(word);
        depth <= 0
    })?;
    Some((words.get(1..end)?, &words[end + 1..]))
}

/// The words between the separators that are in no bracket.
pub(super) fn split<'w, 'a>(words: &'w [&'a str], separator: &str) -> Vec<&'w [&'a str]> {
    let mut depth = 0;
    let mut parts = Vec::from_iter(words.split(|&word| {
        depth += depth_change(word);
        depth == 0 && word == separator
    }));
    parts.pop_if(|last| last.is_empty());
    parts
}
