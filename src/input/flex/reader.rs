//! Reads the definitions and the rules of a flex file.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::pattern::{self, LetterCase, Pattern};
use super::{Condition, ConditionId, FlexLexer, Rule, find_condition};
use crate::base::{Diagnostic, Source, Span};
use crate::syntax::code::{self, Language};

pub(super) fn read(source: &Arc<Source>) -> Result<FlexLexer, Diagnostic> {
    let conditions = vec![Condition { name: "INITIAL".into(), is_exclusive: false }].into();
    let lexer = FlexLexer { source: source.clone(), conditions, rules: Vec::new(), omissions: Vec::new() };
    let text = source.text.as_str();
    let mut reader = Reader {
        text,
        rest: text,
        definitions: FxHashMap::default(),
        case: LetterCase::Matters,
        scopes: Vec::new(),
        first_without_action: 0,
        lexer,
    };
    reader.read_definitions()?;
    reader.read_rules()?;
    Ok(reader.lexer)
}

struct Reader<'a> {
    text: &'a str,
    rest: &'a str,
    definitions: FxHashMap<&'a str, &'a str>,
    case: LetterCase,
    /// The conditions of each `<X>{` block that is open, with those of the blocks around it.
    scopes: Vec<Vec<ConditionId>>,
    /// The rules from this index on end in `|`, and so wait for the next action.
    first_without_action: usize,
    lexer: FlexLexer,
}

impl<'a> Reader<'a> {
    fn peek_line(&self) -> &'a str {
        &self.rest[..self.rest.find(['\n', '\r']).unwrap_or(self.rest.len())]
    }

    fn take_line(&mut self) -> &'a str {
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
        let length = if code.starts_with("/*") {
            code.find("*/").map(|end| end + "*/".len())
        } else if code.starts_with("%{") {
            code::prologue_length(code, Language::C)
        } else if code.starts_with("%top") {
            top_block_length(code)
        } else {
            return Ok(false);
        };
        let length = length.ok_or_else(|| self.error("this is never closed"))?;
        self.rest = &code[length..];
        self.take_line();
        Ok(true)
    }

    /// Reads up to and over the first `%%`.
    fn read_definitions(&mut self) -> Result<(), Diagnostic> {
        while !self.rest.starts_with("%%") {
            if self.rest.is_empty() {
                return Err(self.error("this is no flex file: it has no line with `%%`"));
            }
            if !self.skip_code()? {
                self.read_definition();
            }
        }
        self.take_line();
        Ok(())
    }

    fn read_definition(&mut self) {
        let line = self.take_line();
        let (first_word, value) = line.split_once([' ', '\t']).unwrap_or((line, ""));
        let directive = first_word.to_lowercase();
        match directive.as_str() {
            "%option" => {
                if value.split_whitespace().any(|option| matches!(option, "caseless" | "case-insensitive")) {
                    self.case = LetterCase::Ignored;
                }
            }
            "%x" | "%s" | "%start" => {
                let is_exclusive = directive == "%x";
                let names_before_comment = value.split_whitespace().take_while(|name| !name.starts_with('/'));
                for name in names_before_comment {
                    self.lexer.conditions.push(Condition { name: name.into(), is_exclusive });
                }
            }
            _ => {
                let value = value.trim_start();
                self.definitions.insert(first_word, &value[..pattern::length(value)]);
            }
        }
    }

    /// Reads up to the second `%%`, if there is one.
    fn read_rules(&mut self) -> Result<(), Diagnostic> {
        while !self.rest.is_empty() && !self.rest.starts_with("%%") {
            if self.skip_code()? {
                continue;
            }
            let line = self.peek_line();
            // An indented line is C, but inside a scope rules may be indented.
            let is_code = self.scopes.is_empty() && line.starts_with([' ', '\t']);
            let closes_scope = !self.scopes.is_empty() && line.trim_start().starts_with('}');
            if closes_scope {
                self.scopes.pop();
                self.take_line();
            } else if is_code || line.trim().is_empty() {
                self.take_line();
            } else {
                self.read_rule_or_open_scope()?;
            }
        }
        Ok(())
    }

    fn read_rule_or_open_scope(&mut self) -> Result<(), Diagnostic> {
        self.rest = self.rest.trim_start();
        let mut conditions = self.read_conditions()?;
        // What the conditions apply to may stand on a later line.
        if !conditions.is_empty() && self.peek_line().trim().is_empty() {
            self.rest = self.rest.trim_start();
        }
        if let Some(enclosing) = self.scopes.last() {
            conditions.extend(enclosing);
        }
        conditions.sort_unstable();
        conditions.dedup();
        let opens_scope = code::pieces(self.peek_line(), Language::C).eq(["{"]);
        if opens_scope {
            self.scopes.push(conditions);
            self.take_line();
            return Ok(());
        }
        self.read_rule(conditions)
    }

    fn read_rule(&mut self, conditions: Vec<ConditionId>) -> Result<(), Diagnostic> {
        let (flex_pattern, rest) = self.rest.split_at(pattern::length(self.peek_line()));
        self.rest = rest.trim_start_matches([' ', '\t']);
        let action = self.read_action()?;
        // The end of the input is the end marker, whatever its rule does.
        if flex_pattern != "<<EOF>>" {
            self.add_rule(flex_pattern, conditions);
        }
        if !action.starts_with('|') {
            for rule in self.lexer.rules.iter_mut().skip(self.first_without_action) {
                rule.action = Span::within(self.text, action);
            }
            self.first_without_action = self.lexer.rules.len();
        }
        Ok(())
    }

    /// Adds a rule that has no action yet, or a warning if its pattern cannot be translated.
    fn add_rule(&mut self, flex_pattern: &str, conditions: Vec<ConditionId>) {
        let span = Span::within(self.text, flex_pattern);
        match Pattern::new(flex_pattern, &self.definitions, self.case) {
            Ok(pattern) => self.lexer.rules.push(Rule { span, conditions, pattern, action: Span::default() }),
            Err(cause) => {
                let warning = Diagnostic::warning(span, format!("cannot follow this rule: {cause}"));
                self.lexer.omissions.push(warning.help("lrdbg leaves it out"));
            }
        }
    }

    /// The `<A,B>` before a rule.
    fn read_conditions(&mut self) -> Result<Vec<ConditionId>, Diagnostic> {
        let Some(names) = condition_list(self.peek_line()) else { return Ok(Vec::new()) };
        let mut conditions = Vec::new();
        if names == "*" {
            conditions.extend(self.lexer.conditions.indices());
        } else {
            for name in names.split(',') {
                let Some(condition) = find_condition(&self.lexer.conditions, name.trim()) else {
                    return Err(self.error(&format!("the start condition `{name}` is not declared")));
                };
                conditions.push(condition);
            }
        }
        self.rest = &self.rest[names.len() + "<>".len()..];
        Ok(conditions)
    }

    /// An action runs to the first line end outside braces.
    fn read_action(&mut self) -> Result<&'a str, Diagnostic> {
        let mut end = 0;
        let mut depth: usize = 0;
        for piece in code::pieces(self.rest, Language::C) {
            let span = Span::within(self.rest, piece);
            let is_on_new_line = self.rest[end..span.start()].contains(['\n', '\r']);
            if depth == 0 && is_on_new_line {
                break;
            }
            match piece {
                "{" => depth += 1,
                "}" | "%}" => depth = depth.saturating_sub(1),
                _ => {}
            }
            end = span.end();
        }
        if depth > 0 {
            return Err(self.error("this action is never closed"));
        }
        let (action, rest) = self.rest.split_at(end);
        self.rest = rest;
        // A comment after the action may run over several lines.
        if !self.skip_code()? {
            self.take_line();
        }
        Ok(action)
    }
}

/// The length of the `%top{ … }` that opens `text`.
fn top_block_length(text: &str) -> Option<usize> {
    let open = text.find('{')?;
    Some(open + code::block_length(&text[open..], Language::C)?)
}

/// What is inside the `<A,B>` that opens `line`. `<<EOF>>` is a pattern, and no such list.
fn condition_list(line: &str) -> Option<&str> {
    if line.starts_with("<<") {
        return None;
    }
    let (names, _) = line.strip_prefix('<')?.split_once('>')?;
    Some(names)
}
