//! The notation of course notes: `E -> E + T | T`. A symbol with no rule is a terminal.
//!
//! A line with an arrow in second place opens a rule, and any other line continues the last one.
//! Lines such as `%left + -` may stand among them.

use std::borrow::Cow;

use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_while, take_while1};
use nom::character::complete::{anychar, char, one_of, satisfy};
use nom::combinator::recognize;
use nom::{IResult, Parser};
use rustc_hash::FxHashSet;

use super::syntax::{Declared, Element, LevelSyntax, Name, Syntax};
use super::{declarations, lexer, literal};
use crate::base::{Diagnostic, Span};
use crate::grammar::Notation;

const ARROWS: [&str; 6] = ["::=", "-->", "->", "→", "⟶", "⇒"];
const EMPTY: [&str; 6] = ["ε", "ϵ", "λ", "%empty", "epsilon", "EPSILON"];

pub fn is_arrow_notation(text: &str) -> bool {
    let has_separator = text.split(['\n', '\r']).any(|line| line.trim_start().starts_with("%%"));
    !has_separator && {
        let (lines, _) = lines(text);
        lines.iter().find(|line| !line[0].starts_with('%')).is_some_and(|line| opens_rule(line))
    }
}

fn opens_rule(line: &[&str]) -> bool {
    line.get(1).is_some_and(|word| ARROWS.contains(word))
}

fn word(input: &str) -> IResult<&str, &str> {
    let in_name = |c: char| c.is_alphanumeric() || c == '_';
    let letter = || satisfy(char::is_alphabetic);
    alt((
        literal::quoted,
        recognize((take_while1(in_name), take_while(|c| matches!(c, '\'' | '′' | '’')))),
        recognize((char('<'), letter(), take_while(|c| in_name(c) || c == '-' || c == ' '), char('>'))),
        recognize((char('%'), letter(), take_while(|c| in_name(c) || c == '-'))),
        alt((tag("::="), tag("-->"), tag("->"), tag("||"))),
        recognize((one_of("=<>!&+-*/:.^~"), take_while(|c| "=<>&+-*/:.".contains(c)))),
        recognize(anychar),
    ))
    .parse(input)
}

/// The words of each line that has some, and the comments.
fn lines(text: &str) -> (Vec<Vec<&str>>, Vec<Span>) {
    let (mut lines, mut comments) = (Vec::<Vec<&str>>::new(), Vec::new());
    let (mut rest, mut at_line_start) = (text, true);
    loop {
        let after = rest.trim_start_matches(lexer::is_blank);
        at_line_start |= rest[..rest.len() - after.len()].contains(['\n', '\r']);
        let remark =
            || recognize((char::<_, ()>('#'), take_till(|c| c == '\n' || c == '\r'))).parse(after).ok();
        if let Some((after, comment)) = lexer::comment(after).ok().or_else(|| at_line_start.then(remark)?) {
            comments.push(Span::within(text, comment));
            rest = after;
            continue;
        }
        let Ok((after, word)) = word(after) else { return (without_trimmings(lines), comments) };
        match lines.last_mut() {
            Some(line) if !at_line_start => line.push(word),
            _ => lines.push(vec![word]),
        }
        // An unclosed comment takes the rest of the file.
        (rest, at_line_start) = (if word.starts_with("/*") { "" } else { after }, false);
    }
}

/// Notes often number their rules, and BNF may end every one with a semicolon.
fn without_trimmings(mut lines: Vec<Vec<&str>>) -> Vec<Vec<&str>> {
    for line in &mut lines {
        let name = line
            .iter()
            .take(5)
            .position(|word| ARROWS.contains(word))
            .map_or(0, |arrow| arrow.saturating_sub(1));
        if line[..name].iter().all(|word| word.chars().all(|c| c.is_ascii_digit() || "().:".contains(c))) {
            line.drain(..name);
        }
    }
    let starts: Vec<_> = (0..lines.len()).filter(|&line| opens_rule(&lines[line])).collect();
    let ends: Vec<_> = starts.iter().skip(1).map(|next| next - 1).chain(lines.len().checked_sub(1)).collect();
    let is_bnf = starts.len() > 1 || starts.iter().any(|&line| lines[line][1] == "::=");
    if is_bnf && ends.iter().all(|&line| lines[line].last() == Some(&";")) {
        ends.into_iter().for_each(|line| _ = lines[line].pop());
    }
    lines.retain(|line| !line.is_empty());
    lines
}

pub fn read(text: &str) -> Syntax<'_> {
    let (lines, comments) = lines(text);
    let mut reader = Reader { text, syntax: Syntax { comments, ..Syntax::default() }, has_content: false };
    reader.syntax.settings.notation = Notation::Arrow;
    for line in &lines {
        if opens_rule(line) {
            if reader.syntax.rules.is_empty() {
                reader.syntax.settings.declarations_end = Span::within(text, line[0]).start();
            }
            let lhs = reader.name(line[0]);
            reader.open(lhs, line[1]);
            reader.alternatives(&line[2..]);
        } else if line[0].len() > 1 && line[0].starts_with('%') {
            reader.declaration(line);
        } else {
            reader.alternatives(line);
        }
    }
    reader.warn_of_run_together_symbols();
    reader.warn_of_slashes();
    reader.syntax
}

struct Reader<'a> {
    text: &'a str,
    syntax: Syntax<'a>,
    /// Whether the last rule has a word in it yet.
    has_content: bool,
}

impl<'a> Reader<'a> {
    fn name(&mut self, word: &'a str) -> Name<'a> {
        let span = Span::within(self.text, word);
        let text = match word.chars().next() {
            Some(c @ ('‘' | '’' | '“' | '”')) => {
                self.syntax.diagnostics.push(lexer::stray(c, span));
                word.into()
            }
            Some('/') if word.starts_with("/*") => {
                self.syntax.diagnostics.push(Diagnostic::error(span, "this comment is never closed"));
                word.into()
            }
            Some('\'' | '"') if word.len() > 1 => literal::name_for(&literal::contents(word)).into(),
            Some('<') if word.len() > 2 && word.ends_with('>') && word.contains(char::is_alphabetic) => {
                word[1..word.len() - 1].trim().replace(' ', "_").into()
            }
            Some(c) if c.is_alphabetic() || c == '_' => Cow::Borrowed(word),
            _ => literal::name_for(word).into(),
        };
        Name { text, span }
    }

    fn open(&mut self, lhs: Name<'a>, opener: &str) {
        self.syntax.rules.push(self.syntax.new_rule(lhs, Span::within(self.text, opener)));
        self.has_content = false;
    }

    fn alternatives(&mut self, line: &[&'a str]) {
        let mut words = line.iter().copied();
        while let Some(word) = words.next() {
            let Some(lhs) = self.syntax.rules.last().map(|rule| rule.lhs.clone()) else { return };
            if word == "|" {
                self.open(lhs, word);
                continue;
            }
            let marked = (word == "%prec").then(|| words.next()).flatten();
            let name = self.name(marked.unwrap_or(word));
            let span = Span::within(self.text, word).to(name.span);
            let rule = self.syntax.rules.last_mut().expect("a rule is open");
            rule.span = if self.has_content { rule.span.to(span) } else { span };
            self.has_content = true;
            if marked.is_some() {
                rule.mark = Some(Box::new((name, span)));
            } else if !EMPTY.contains(&word) {
                rule.rhs.end += 1;
                self.syntax.elements.push(Element::Symbol(name));
            }
        }
    }

    fn declaration(&mut self, line: &[&'a str]) {
        let directive = Span::within(self.text, line[0]);
        let span = directive.to(Span::within(self.text, line[line.len() - 1]));
        let names: Vec<_> = line[1..].iter().map(|word| self.name(word)).collect();
        let count = line.get(1).and_then(|word| word.parse::<u32>().ok()).map(|count| (count as usize, span));
        match (line[0], declarations::associativity(line[0])) {
            (_, Some(associativity)) => {
                let members = names.into_iter().map(Declared::bare).collect();
                self.syntax.levels.push(LevelSyntax { associativity, directive, span, members });
            }
            ("%token", _) => self.syntax.tokens.extend(names.into_iter().map(Declared::bare)),
            ("%start", _) => self.syntax.starts.extend(names),
            ("%expect", _) => self.syntax.settings.expect = count,
            ("%expect-rr", _) => self.syntax.settings.expect_rr = count,
            (other, _) => self.syntax.diagnostics.push(declarations::unknown_directive(other, directive)),
        }
    }

    /// `E → E // T` more likely divides than ends in a remark.
    fn warn_of_slashes(&mut self) {
        let left_sides: FxHashSet<&str> = self.syntax.rules.iter().map(|rule| &*rule.lhs.text).collect();
        for &span in &self.syntax.comments {
            let Some(remark) = self.text[span.range()].strip_prefix("//") else { continue };
            let starts_line = self.text[..span.start()]
                .chars()
                .rfind(|&c| c != ' ' && c != '\t')
                .is_none_or(|c| c == '\n' || c == '\r');
            let words: Vec<_> = remark.split_whitespace().take(2).collect();
            if !starts_line && matches!(words[..], [name] | [name, "|"] if left_sides.contains(name)) {
                let warning = Diagnostic::warning(span, "this is read as a comment");
                self.syntax.diagnostics.push(warning.help("if `//` is an operator, put it in quotes"));
            }
        }
    }

    /// Books print `S → aSb` and mean three symbols.
    fn warn_of_run_together_symbols(&mut self) {
        let mut known: FxHashSet<&str> = self.syntax.rules.iter().map(|rule| &*rule.lhs.text).collect();
        if !known.iter().all(|name| name.trim_end_matches('\'').len() == 1) {
            return;
        }
        let letters: Vec<char> =
            known.iter().filter_map(|name| name.chars().next()).filter(char::is_ascii_uppercase).collect();
        for element in &self.syntax.elements {
            let Element::Symbol(name) = element else { continue };
            if !name.is_literal() && name.text.contains(&letters[..]) && known.insert(&name.text) {
                let warning =
                    Diagnostic::warning(name.span, format!("`{}` is read as one terminal", name.text));
                self.syntax
                    .diagnostics
                    .push(warning.help("if it is several symbols, put spaces between them"));
            }
        }
    }
}
