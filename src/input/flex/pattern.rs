//! Translates a flex pattern into the syntax of the `regex` crates, on bytes.

use regex_automata::meta::Regex;
use regex_automata::util::syntax;
use rustc_hash::FxHashMap;

use crate::syntax::literal;

/// Definitions can double in size with each line, so the translation is limited to this many bytes.
const LONGEST_TRANSLATION: usize = 200_000;
/// The translation recurses into definitions, and a definition may name itself.
const DEEPEST_NESTING: usize = 40;
/// The longest named class, `[:^xdigit:]`, ends before this offset. A `:]` further on closes no name.
const NAMED_CLASS_END_LIMIT: usize = 12;

const INVALID: &str = "its pattern is not a valid regular expression";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LetterCase {
    Matters,
    Ignored,
}

#[derive(Debug)]
pub struct Pattern {
    /// What matches the token itself.
    head: String,
    trailing_context: Option<TrailingContext>,
}

/// The `tail` of `head/tail`, which must follow the token but is no part of it.
#[derive(Debug)]
struct TrailingContext {
    tail: String,
    /// Matches the head and the tail, with the head as its first group.
    splitter: Regex,
}

impl Pattern {
    pub fn new(flex: &str, definitions: &FxHashMap<&str, &str>, case: LetterCase) -> Result<Self, String> {
        let (anchor, flex) = match flex.strip_prefix('^') {
            Some(rest) => ("(?m:^)", rest),
            None => ("", flex),
        };
        let mut translator = Translator { definitions, out: String::new(), before_slash: None };
        translator.translate(&line_end_as_context(flex), 0)?;
        let (head, tail) = match translator.before_slash {
            Some(head) => (head, Some(translator.out)),
            None => (translator.out, None),
        };

        let flags = if case == LetterCase::Ignored { "i" } else { "" };
        let head = format!("{anchor}(?{flags}:{head})");
        let config = syntax::Config::new().unicode(false).utf8(false);
        syntax::parse_with(&head, &config).map_err(|_| INVALID)?;
        let Some(tail) = tail else { return Ok(Self { head, trailing_context: None }) };
        let tail = format!("(?{flags}:{tail})");
        let splitter =
            Regex::builder().syntax(config).build(&format!("^({head}){tail}$")).map_err(|_| INVALID)?;
        Ok(Self { head, trailing_context: Some(TrailingContext { tail, splitter }) })
    }

    /// The expression to match. It has the trailing context too, which counts towards the longest match.
    pub fn regex(&self) -> String {
        match &self.trailing_context {
            Some(context) => format!("{}{}", self.head, context.tail),
            None => self.head.clone(),
        }
    }

    /// How much of a match is the token. That is never nothing, so that the scanner gets on.
    pub fn token_length(&self, matched: &[u8]) -> usize {
        let Some(context) = &self.trailing_context else { return matched.len() };
        let mut groups = context.splitter.create_captures();
        context.splitter.captures(matched, &mut groups);
        groups.get_group(1).map_or(matched.len(), |head| head.end.max(1))
    }
}

/// To flex, `a$` means `a/\n`.
fn line_end_as_context(flex: &str) -> String {
    match flex.strip_suffix('$') {
        Some(rest) if !rest.is_empty() && !rest.ends_with('\\') => format!("{rest}/\\n"),
        _ => flex.to_owned(),
    }
}

/// The length of the pattern that opens `line`. White space ends it, outside quotes and classes.
pub fn length(line: &str) -> usize {
    let mut rest = line;
    while let Some(first) = rest.chars().next()
        && !first.is_ascii_whitespace()
    {
        let element_length = match first {
            '"' => literal::quoted_length(rest).unwrap_or(1),
            '[' => class(rest).map_or(1, |(_, after)| rest.len() - after.len()),
            '\\' => rest.ceil_char_boundary(2),
            _ => first.len_utf8(),
        };
        rest = &rest[element_length..];
    }
    line.len() - rest.len()
}

/// The next character, as bytes that match only themselves, and what follows it.
fn plain_character(input: &str) -> Option<(String, &str)> {
    let (rest, character) = literal::character(input).ok()?;
    // An escape such as `\xe9` is that one byte, and not the UTF-8 of the character with that number.
    let bytes = match u8::try_from(character) {
        Ok(byte) if input.starts_with('\\') => vec![byte],
        _ => character.to_string().into_bytes(),
    };
    let mut escaped = String::new();
    for byte in bytes {
        escaped.push_str(&format!("\\x{byte:02x}"));
    }
    Some((escaped, rest))
}

/// The class that opens `input`, and what follows it.
fn class(input: &str) -> Option<(String, &str)> {
    let opener = if input.starts_with("[^") { "[^" } else { "[" };
    let mut out = opener.to_owned();
    let mut rest = &input[opener.len()..];
    loop {
        // In the first place `]` and `-` stand for themselves, and so does `-` in the last.
        let is_first = out.len() == opener.len();
        if !is_first && let Some(after) = rest.strip_prefix(']') {
            out.push(']');
            return Some((out, after));
        }
        if let Some(length) = named_class_length(rest) {
            out.push_str(&rest[..length]);
            rest = &rest[length..];
        } else if !is_first && rest.starts_with('-') && !rest.starts_with("-]") {
            out.push('-');
            rest = &rest[1..];
        } else if rest.starts_with(['\n', '\r']) {
            return None;
        } else {
            let (bytes, after) = plain_character(rest)?;
            out.push_str(&bytes);
            rest = after;
        }
    }
}

/// The length of the `[:digit:]` or the like that opens `input`.
fn named_class_length(input: &str) -> Option<usize> {
    if !input.starts_with("[:") {
        return None;
    }
    let end = input.find(":]")?;
    (end < NAMED_CLASS_END_LIMIT).then_some(end + ":]".len())
}

/// Each method for an element takes the input from that element on, and returns what follows it.
struct Translator<'a> {
    definitions: &'a FxHashMap<&'a str, &'a str>,
    out: String,
    before_slash: Option<String>,
}

impl Translator<'_> {
    fn translate(&mut self, mut rest: &str, depth: usize) -> Result<(), String> {
        while let Some(first) = rest.chars().next() {
            if depth > DEEPEST_NESTING || self.out.len() > LONGEST_TRANSLATION {
                return Err("its definitions nest too deeply".into());
            }
            rest = match first {
                '"' => self.quoted(rest).ok_or("a quote in its pattern is not closed")?,
                '[' => self.classes(rest).ok_or("a `[` in its pattern is not closed")?,
                '{' => self.braces(rest, depth)?,
                '/' => {
                    self.before_slash = Some(std::mem::take(&mut self.out));
                    &rest[1..]
                }
                '(' | ')' | '|' | '*' | '+' | '?' | '.' => self.operator(rest),
                _ => self.character(rest).ok_or("its pattern ends too soon")?,
            };
        }
        Ok(())
    }

    fn character<'i>(&mut self, input: &'i str) -> Option<&'i str> {
        let (bytes, rest) = plain_character(input)?;
        self.out.push_str(&bytes);
        Some(rest)
    }

    /// An operator, or the `(?i:` that opens a group with flags. The two syntaxes write these alike.
    fn operator<'i>(&mut self, input: &'i str) -> &'i str {
        let colon = if input.starts_with("(?") { input.find(':') } else { None };
        let (operator, rest) = input.split_at(colon.map_or(1, |colon| colon + 1));
        // To flex `a+?` is `(a+)?`, and the longest match makes that `a*`.
        if operator == "?" && self.out.ends_with('+') {
            self.out.pop();
            self.out.push('*');
        } else {
            self.out.push_str(operator);
        }
        rest
    }

    fn quoted<'i>(&mut self, input: &'i str) -> Option<&'i str> {
        let length = literal::quoted_length(input)?;
        let mut inside = &input[1..length - 1];
        self.out.push_str("(?:");
        while let Some(after) = self.character(inside) {
            inside = after;
        }
        self.out.push(')');
        Some(&input[length..])
    }

    /// A class, with any others that `{-}` and `{+}` join to it.
    fn classes<'i>(&mut self, input: &'i str) -> Option<&'i str> {
        let (mut all, mut rest) = class(input)?;
        while rest.starts_with("{-}[") || rest.starts_with("{+}[") {
            let (flex_operator, operand) = rest.split_at("{-}".len());
            let operator = if flex_operator == "{-}" { "--" } else { "" };
            let (other, after) = class(operand)?;
            all = format!("[{all}{operator}{other}]");
            rest = after;
        }
        self.out.push_str(&all);
        Some(rest)
    }

    /// A count of repetitions, or the name of a definition.
    fn braces<'i>(&mut self, input: &'i str, depth: usize) -> Result<&'i str, String> {
        let (inside, rest) = input[1..].split_once('}').ok_or("a `{` in its pattern is not closed")?;
        if inside.starts_with(|first: char| first.is_ascii_digit()) {
            self.out.push_str(&format!("{{{inside}}}"));
            return Ok(rest);
        }
        let definition =
            self.definitions.get(inside).ok_or_else(|| format!("`{{{inside}}}` is not defined"))?;
        self.out.push_str("(?:");
        self.translate(definition, depth + 1)?;
        self.out.push(')');
        Ok(rest)
    }
}
