//! Reads the `lrdbg:` comments, one directive a line.

use nom::branch::alt;
use nom::bytes::complete::take_till1;
use nom::character::complete::one_of;
use nom::combinator::recognize;
use nom::{IResult, Parser};

use super::{lexer, literal};
use crate::base::{Diagnostic, Rejection, Span, words};
use crate::grammar::{Annotations, Grammar, Operation, Routine, Symbol, Terminal};

pub const DIRECTIVES: [&str; 6] = ["%sample", "%pattern", "%skip", "%sync", "%keep-blanks", "%routine"];

pub fn read(grammar: &mut Grammar, comments: &[Span]) {
    let (mut annotations, mut remarks) = (Annotations::default(), Vec::new());
    let text = grammar.source.text.as_str();
    let mut open_run: Option<Span> = None;
    for &span in comments {
        let comment = &text[span.range()];
        let (body, is_line) = match comment.strip_prefix("/*") {
            Some(body) => (body[..body.len() - 2].trim_start_matches('*'), false),
            None => (comment.trim_start_matches(['/', '#']), true),
        };
        let continues = is_line && open_run.is_some_and(|last| is_next_line(&text[last.end()..span.start()]));
        let body = body.trim_start().strip_prefix("lrdbg:").or(continues.then_some(body));
        open_run = (is_line && body.is_some()).then_some(span);
        let Some(body) = body else { continue };
        annotations.last_comment = Some(span);
        for line in body.split(['\n', '\r']) {
            let line = line.trim_start_matches(|c| lexer::is_blank(c) || c == '*').trim_end();
            if line.starts_with('%') && remarks.len() < Rejection::MOST_ERRORS {
                remarks.extend(Line { grammar, whole: line, rest: line }.directive(&mut annotations).err());
            }
        }
    }
    grammar.annotations = annotations;
    grammar.remarks.extend(remarks);
}

fn is_next_line(gap: &str) -> bool {
    matches!(gap.trim_matches([' ', '\t']), "\n" | "\r\n" | "\r")
}

fn word(input: &str) -> IResult<&str, &str> {
    alt((
        literal::quoted,
        recognize(one_of(":,")),
        take_till1(|c| lexer::is_blank(c) || c == ':' || c == ','),
    ))
    .parse(input)
}

struct Line<'a> {
    grammar: &'a Grammar,
    whole: &'a str,
    rest: &'a str,
}

impl<'a> Line<'a> {
    fn peek(&mut self) -> &'a str {
        self.rest = self.rest.trim_start_matches(lexer::is_blank);
        word(self.rest).map_or(self.rest, |(_, word)| word)
    }

    /// The next word, which is empty at the end of the line.
    fn next(&mut self) -> &'a str {
        let word = self.peek();
        self.rest = &self.rest[word.len()..];
        word
    }

    fn take(&mut self, wanted: &str) -> bool {
        self.peek() == wanted && !self.next().is_empty()
    }

    fn span(&self, part: &str) -> Span {
        Span::within(&self.grammar.source.text, part)
    }

    fn expected(&self, wanted: &str, found: &str) -> Diagnostic {
        match found.chars().next() {
            Some(c @ ('‘' | '’' | '“' | '”')) => lexer::stray(c, self.span(found)),
            Some(_) => Diagnostic::error(
                self.span(found),
                format!("expected {wanted}, found `{}`", words::excerpt(found, 20)),
            ),
            None => {
                Diagnostic::error(self.span(found), format!("expected {wanted} before the end of the line"))
            }
        }
    }

    fn directive(&mut self, annotations: &mut Annotations) -> Result<(), Diagnostic> {
        match self.next() {
            "%sample" => {
                annotations.samples.push(self.rest.trim().into());
                return Ok(());
            }
            "%pattern" => annotations.patterns.push((self.terminal()?, self.pattern()?)),
            "%skip" => annotations.skips.push(self.pattern()?),
            "%keep-blanks" => annotations.keep_blanks = true,
            "%sync" => {
                while !self.peek().is_empty() {
                    annotations.sync.push(self.symbol("a nonterminal of the grammar", Symbol::nonterminal)?);
                }
            }
            "%routine" => _ = annotations.routines.push(self.routine()?),
            other => {
                let warning =
                    Diagnostic::warning(self.span(other), format!("unknown directive `{other}` is skipped"));
                return Err(warning
                    .help(format!("an `lrdbg:` comment may have {}", words::list(DIRECTIVES, "and", 9))));
            }
        }
        Some(self.next())
            .filter(|extra| !extra.is_empty())
            .map_or(Ok(()), |extra| Err(self.expected("no more", extra)))
    }

    fn symbol<T>(&mut self, wanted: &str, kind: fn(Symbol) -> Option<T>) -> Result<T, Diagnostic> {
        let word = self.next();
        let text = if word.len() > 1 && word.starts_with(['\'', '"']) {
            literal::contents(word)
        } else {
            word.into()
        };
        let symbol = self.grammar.find(word).or_else(|| self.grammar.find(&literal::name_for(&text)));
        symbol.or((word == "$").then_some(Terminal::END.into())).and_then(kind).ok_or_else(|| {
            let near = words::nearest(word, self.grammar.names.keys().map(String::as_str));
            Diagnostic {
                help: near.first().map(|near| format!("did you mean `{near}`?")),
                ..self.expected(wanted, word)
            }
        })
    }

    fn terminal(&mut self) -> Result<Terminal, Diagnostic> {
        self.symbol("a token of the grammar", Symbol::terminal)
    }

    fn string(&mut self, wanted: &str) -> Result<&'a str, Diagnostic> {
        let word = self.next();
        let is_string = word.starts_with('"') && literal::quoted_length(word).is_some();
        if is_string { Ok(word) } else { Err(self.expected(wanted, word)) }
    }

    /// Backslashes are left for the regular expression, so `"\d+"` needs no doubling.
    fn pattern(&mut self) -> Result<String, Diagnostic> {
        let string = self.string("a regular expression in double quotes")?;
        let pattern = &string[1..string.len() - 1];
        regex_automata::util::syntax::parse(pattern).map(|_| pattern.into()).map_err(|error| {
            let cause = error.to_string();
            let cause = cause.lines().last().unwrap_or_default().trim_start_matches("error: ");
            Diagnostic::error(self.span(string), format!("bad regular expression: {cause}"))
        })
    }

    fn routine(&mut self) -> Result<Routine, Diagnostic> {
        let name = self.next();
        let is_action = name.strip_prefix(['s', 'r']).is_some_and(|rest| rest.parse::<usize>().is_ok());
        if !name.starts_with(char::is_alphabetic)
            || is_action
            || matches!(name, "acc" | "err" | "on" | "expecting")
        {
            return Err(self.expected("a name such as e1", name));
        }
        let (on, expecting) = (self.clause("on")?, self.clause("expecting")?);
        if !self.take(":") {
            let found = self.next();
            return Err(self.expected("`on`, `expecting` or `:`", found));
        }
        let mut operations = vec![self.operation()?];
        while self.take(",") {
            operations.push(self.operation()?);
        }
        let message = literal::contents(self.string("a message in double quotes")?);
        Ok(Routine {
            name: name.into(),
            on,
            expecting,
            operations,
            message,
            span: Some(self.span(self.whole)),
        })
    }

    fn clause(&mut self, keyword: &str) -> Result<Vec<Terminal>, Diagnostic> {
        let mut terminals = Vec::new();
        if self.take(keyword) {
            while terminals.is_empty() || !matches!(self.peek(), "expecting" | ":" | "") {
                terminals.push(self.terminal()?);
            }
        }
        Ok(terminals)
    }

    fn operation(&mut self) -> Result<Operation, Diagnostic> {
        Ok(match self.next() {
            "push" => Operation::Push(self.terminal()?),
            "insert" => Operation::Insert(self.terminal()?),
            "replace" => Operation::Replace(self.terminal()?),
            "pop" => Operation::Pop,
            "delete" => Operation::Delete,
            "swap" => Operation::Swap,
            "complete" => Operation::Complete,
            other => return Err(self.expected("push, pop, delete, insert, replace, swap or complete", other)),
        })
    }
}
