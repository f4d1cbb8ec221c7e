//! Translates a flex pattern into the syntax of the `regex` crates, on bytes.

use std::fmt::Write;

use regex_automata::meta::Regex;
use regex_automata::util::syntax;
use rustc_hash::FxHashMap;

use crate::syntax::literal;

/// Definitions can double in size with each line.
const LONGEST: usize = 200_000;

#[derive(Debug)]
pub struct Pattern {
    head: String,
    /// For `head/tail`: the tail, and an expression that finds where it starts.
    context: Option<(String, Regex)>,
}

impl Pattern {
    pub fn new(flex: &str, definitions: &FxHashMap<&str, &str>, ignores_case: bool) -> Result<Self, String> {
        let mut translator = Translator { definitions, out: String::new(), head: None };
        let (anchor, flex) = flex.strip_prefix('^').map_or(("", flex), |rest| ("(?m:^)", rest));
        match flex.strip_suffix('$').filter(|rest| !rest.is_empty() && !rest.ends_with('\\')) {
            Some(rest) => translator.translate(&format!("{rest}/\\n"), 0)?,
            None => translator.translate(flex, 0)?,
        }
        let grouped = |part: &str| format!("(?{}:{part})", if ignores_case { "i" } else { "" });
        let config = syntax::Config::new().unicode(false).utf8(false);
        let head = format!("{anchor}{}", grouped(translator.head.as_ref().unwrap_or(&translator.out)));
        let invalid = || "its pattern is not a valid regular expression".to_owned();
        syntax::parse_with(&head, &config).map_err(|_| invalid())?;
        let context = translator.head.map(|_| {
            let tail = grouped(&translator.out);
            let splitter =
                Regex::builder().syntax(config).build(&format!("^({head}){tail}$")).map_err(|_| invalid());
            splitter.map(|splitter| (tail, splitter))
        });
        Ok(Self { head, context: context.transpose()? })
    }

    pub fn whole(&self) -> String {
        format!("{}{}", self.head, self.context.as_ref().map_or("", |(tail, _)| tail))
    }

    /// How much of a match is the token, which is never nothing.
    pub fn kept(&self, matched: &[u8]) -> usize {
        let Some((_, splitter)) = &self.context else { return matched.len() };
        let mut groups = splitter.create_captures();
        splitter.captures(matched, &mut groups);
        groups.get_group(1).map_or(matched.len(), |head| head.end.max(1))
    }
}

/// The length of the pattern that opens `line`. White space ends it, outside quotes and classes.
pub fn length(line: &str) -> usize {
    let mut rest = line;
    while let Some(c) = rest.chars().next().filter(|c| !c.is_ascii_whitespace()) {
        rest = &rest[match c {
            '"' => literal::quoted_length(rest).unwrap_or(1),
            '[' => class(rest).map_or(1, |(_, after)| rest.len() - after.len()),
            '\\' => rest.ceil_char_boundary(2),
            _ => c.len_utf8(),
        }..];
    }
    line.len() - rest.len()
}

/// The next character, as bytes that match only themselves.
fn plain_character(input: &str) -> Option<(String, &str)> {
    let (rest, c) = literal::character(input).ok()?;
    let is_byte = input.starts_with('\\') && (c as u32) < 256;
    let bytes = if is_byte { vec![c as u8] } else { c.to_string().into_bytes() };
    let mut escaped = String::new();
    bytes.iter().try_for_each(|byte| write!(escaped, "\\x{byte:02x}")).ok()?;
    Some((escaped, rest))
}

/// The class that opens `input`, and what follows it.
fn class(input: &str) -> Option<(String, &str)> {
    let opener = if input.starts_with("[^") { 2 } else { 1 };
    let (mut out, mut rest) = (input[..opener].to_owned(), &input[opener..]);
    loop {
        let is_first = out.len() == opener;
        if let Some(after) = rest.strip_prefix(']').filter(|_| !is_first) {
            return Some((out + "]", after));
        }
        let named = rest.starts_with("[:").then(|| rest.find(":]")).flatten().filter(|&end| end < 12);
        let is_range = rest.starts_with('-') && !is_first && !rest.starts_with("-]");
        let (part, after) = match named.map(|end| end + 2).or(is_range.then_some(1)) {
            Some(length) => (rest[..length].to_owned(), &rest[length..]),
            None => plain_character(rest).filter(|_| !rest.starts_with(['\n', '\r']))?,
        };
        out.push_str(&part);
        rest = after;
    }
}

struct Translator<'a> {
    definitions: &'a FxHashMap<&'a str, &'a str>,
    out: String,
    /// What came before a `/`.
    head: Option<String>,
}

impl Translator<'_> {
    fn translate(&mut self, mut rest: &str, depth: usize) -> Result<(), String> {
        while let Some(c) = rest.chars().next() {
            if depth > 40 || self.out.len() > LONGEST {
                return Err("its definitions nest too deeply".into());
            }
            rest = match c {
                '"' => self.quoted(rest).ok_or("a quote in its pattern is not closed")?,
                '[' => self.classes(rest).ok_or("a `[` in its pattern is not closed")?,
                '{' => {
                    let (inside, after) =
                        rest[1..].split_once('}').ok_or("a `{` in its pattern is not closed")?;
                    self.braces(inside, depth)?;
                    after
                }
                '/' => {
                    self.head = Some(std::mem::take(&mut self.out));
                    &rest[1..]
                }
                '(' | ')' | '|' | '*' | '+' | '?' | '.' => {
                    let flags = rest.starts_with("(?").then(|| rest.find(':')).flatten();
                    let (operator, after) = rest.split_at(flags.unwrap_or(0) + 1);
                    // To flex `a+?` is `(a+)?`, and the longest match makes that `a*`.
                    if c == '?' && self.out.ends_with('+') {
                        self.out.pop();
                        self.out.push('*');
                    } else {
                        self.out.push_str(operator);
                    }
                    after
                }
                _ => {
                    let (bytes, after) = plain_character(rest).ok_or("its pattern ends too soon")?;
                    self.out.push_str(&bytes);
                    after
                }
            };
        }
        Ok(())
    }

    fn quoted<'i>(&mut self, input: &'i str) -> Option<&'i str> {
        let length = literal::quoted_length(input)?;
        let mut inside = &input[1..length - 1];
        self.out.push_str("(?:");
        while let Some((bytes, after)) = plain_character(inside) {
            self.out.push_str(&bytes);
            inside = after;
        }
        self.out.push(')');
        Some(&input[length..])
    }

    /// A class, with any others that `{-}` and `{+}` join to it.
    fn classes<'i>(&mut self, input: &'i str) -> Option<&'i str> {
        let (mut all, mut rest) = class(input)?;
        while rest.starts_with("{-}[") || rest.starts_with("{+}[") {
            let (other, after) = class(&rest[3..])?;
            all = format!("[{all}{}{other}]", if rest.starts_with("{-}") { "--" } else { "" });
            rest = after;
        }
        self.out.push_str(&all);
        Some(rest)
    }

    /// A count of repetitions, or the name of a definition.
    fn braces(&mut self, inside: &str, depth: usize) -> Result<(), String> {
        if inside.starts_with(|c: char| c.is_ascii_digit()) {
            self.out.push_str(&format!("{{{inside}}}"));
            return Ok(());
        }
        let definition =
            self.definitions.get(inside).ok_or_else(|| format!("`{{{inside}}}` is not defined"))?;
        self.out.push_str("(?:");
        self.translate(definition, depth + 1)?;
        self.out.push(')');
        Ok(())
    }
}
