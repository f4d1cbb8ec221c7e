//! Reads the definitions and the rules of a flex file.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::pattern::{self, Pattern};
use super::{Condition, ConditionId, FlexLexer, Rule};
use crate::base::{Diagnostic, Source, Span};
use crate::syntax::code::{self, Language};

pub(super) fn read(source: &Arc<Source>) -> Result<FlexLexer, Diagnostic> {
    let conditions = vec![Condition { name: "INITIAL".into(), is_exclusive: false }].into();
    let lexer = FlexLexer { source: source.clone(), conditions, rules: Vec::new(), remarks: Vec::new() };
    let text = source.text.as_str();
    let mut reader =
        Reader { text, rest: text, definitions: FxHashMap::default(), ignores_case: false, lexer };
    reader.definitions()?;
    reader.rules()?;
    Ok(reader.lexer)
}

struct Reader<'a> {
    text: &'a str,
    rest: &'a str,
    definitions: FxHashMap<&'a str, &'a str>,
    ignores_case: bool,
    lexer: FlexLexer,
}

impl<'a> Reader<'a> {
    fn peek_line(&self) -> &'a str {
        &self.rest[..self.rest.find(['\n', '\r']).unwrap_or(self.rest.len())]
    }

    fn line(&mut self) -> &'a str {
        let line = self.peek_line();
        self.rest = self.rest[line.len()..].trim_start_matches(['\n', '\r']);
        line
    }

    fn error(&self, message: &str) -> Diagnostic {
        Diagnostic::error(Span::within(self.text, self.peek_line()), message)
    }

    /// Steps over a comment or a block of C, if one starts on this line.
    fn skip_code(&mut self) -> Result<bool, Diagnostic> {
        let code = self.rest.trim_start_matches([' ', '\t']);
        let length = match () {
            _ if code.starts_with("/*") => code.find("*/").map(|end| end + 2),
            _ if code.starts_with("%{") => code::prologue_length(code, Language::C),
            _ if code.starts_with("%top") => {
                code.find('{').and_then(|open| Some(open + code::block_length(&code[open..], Language::C)?))
            }
            _ => return Ok(false),
        };
        self.rest = &code[length.ok_or_else(|| self.error("this is never closed"))?..];
        self.line();
        Ok(true)
    }

    fn definitions(&mut self) -> Result<(), Diagnostic> {
        while !self.rest.starts_with("%%") {
            if self.rest.is_empty() {
                return Err(self.error("this is no flex file: it has no line with `%%`"));
            }
            if self.skip_code()? {
                continue;
            }
            let line = self.line();
            let (first, value) = line.split_once([' ', '\t']).unwrap_or((line, ""));
            match first.to_lowercase().as_str() {
                "%option" => {
                    self.ignores_case |= value
                        .split_whitespace()
                        .any(|option| matches!(option, "caseless" | "case-insensitive"));
                }
                kind @ ("%x" | "%s" | "%start") => {
                    for name in value.split_whitespace().take_while(|name| !name.starts_with('/')) {
                        self.lexer
                            .conditions
                            .push(Condition { name: name.into(), is_exclusive: kind == "%x" });
                    }
                }
                _ => {
                    _ = self
                        .definitions
                        .insert(first, &value.trim_start()[..pattern::length(value.trim_start())])
                }
            }
        }
        self.line();
        Ok(())
    }

    fn rules(&mut self) -> Result<(), Diagnostic> {
        // The conditions of the `<X>{` blocks that are open, and how many rules wait for an action.
        let (mut scopes, mut sharing): (Vec<Vec<ConditionId>>, usize) = (Vec::new(), 0);
        while !self.rest.is_empty() && !self.rest.starts_with("%%") {
            if self.skip_code()? {
                continue;
            }
            let line = self.peek_line();
            let is_code = scopes.is_empty() && line.starts_with([' ', '\t']);
            if is_code
                || line.trim().is_empty()
                || (line.trim_start().starts_with('}') && scopes.pop().is_some())
            {
                self.line();
                continue;
            }
            self.rest = self.rest.trim_start();
            let mut conditions = self.conditions()?;
            if !conditions.is_empty() && self.peek_line().trim().is_empty() {
                self.rest = self.rest.trim_start();
            }
            conditions.extend(scopes.last().into_iter().flatten());
            conditions.sort_unstable();
            conditions.dedup();
            if code::pieces(self.peek_line(), Language::C).eq(["{"]) {
                scopes.push(conditions);
                self.line();
                continue;
            }
            let flex = &self.rest[..pattern::length(self.peek_line())];
            self.rest = self.rest[flex.len()..].trim_start_matches([' ', '\t']);
            let (span, action) = (Span::within(self.text, flex), self.action()?);
            // The end of the input is the end marker, whatever its rule does.
            if flex != "<<EOF>>" {
                match Pattern::new(flex, &self.definitions, self.ignores_case) {
                    Ok(pattern) => {
                        self.lexer.rules.push(Rule { span, conditions, pattern, action: Span::default() });
                        sharing += 1;
                    }
                    Err(cause) => {
                        let warning = Diagnostic::warning(span, format!("cannot follow this rule: {cause}"));
                        self.lexer.remarks.push(warning.help("lrdbg leaves it out"));
                    }
                }
            }
            if !action.starts_with('|') {
                let waiting = self.lexer.rules.iter_mut().rev().take(std::mem::take(&mut sharing));
                waiting.for_each(|rule| rule.action = Span::within(self.text, action));
            }
        }
        Ok(())
    }

    /// The `<A,B>` before a rule.
    fn conditions(&mut self) -> Result<Vec<ConditionId>, Diagnostic> {
        let list = self
            .peek_line()
            .strip_prefix('<')
            .filter(|list| !list.starts_with('<'))
            .and_then(|list| list.split_once('>'));
        let Some((names, _)) = list else { return Ok(Vec::new()) };
        let all = &self.lexer.conditions;
        let find = |name: &str| {
            let found = all.indices().find(|&id| all[id].name == name.trim());
            found.ok_or_else(|| self.error(&format!("the start condition `{name}` is not declared")))
        };
        let conditions =
            if names == "*" { Ok(all.indices().collect()) } else { names.split(',').map(find).collect() };
        self.rest = &self.rest[names.len() + 2..];
        conditions
    }

    /// An action runs to the first line end outside braces.
    fn action(&mut self) -> Result<&'a str, Diagnostic> {
        let (mut end, mut depth) = (0, 0usize);
        for piece in code::pieces(self.rest, Language::C) {
            let span = Span::within(self.rest, piece);
            if depth == 0 && self.rest[end..span.start()].contains(['\n', '\r']) {
                break;
            }
            depth = (depth + usize::from(piece == "{")).saturating_sub(matches!(piece, "}" | "%}").into());
            end = span.end();
        }
        if depth > 0 {
            return Err(self.error("this action is never closed"));
        }
        let action;
        (action, self.rest) = self.rest.split_at(end);
        if !self.skip_code()? {
            self.line();
        }
        Ok(action)
    }
}
