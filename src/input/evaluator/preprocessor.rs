//! C's preprocessor, for one file: `#define`, `#undef`, the conditionals, and the expansion of macros.
//!
//! `#include` is passed over, so a name that the file does not define counts as not defined.
//!
//! Tokens wait on a stack. A macro's name is replaced there by its body, with a mark under it that says where
//! the body ends. The macro is not expanded again until that mark comes up, which is what stops `#define x x`.

use std::rc::Rc;

use compact_str::CompactString;
use rustc_hash::{FxHashMap, FxHashSet};

use super::parser;
use super::tokens::{self, Token};

/// The tokens that macros may make, in one piece of code and in the whole file. Each macro can double them.
const BUDGET_PER_PIECE: usize = 500_000;
const BUDGET: usize = 3_000_000;
/// Arguments are expanded by recursion.
const DEEPEST_ARGUMENT: usize = 64;
const VARIABLE_ARGUMENTS: &str = "__VA_ARGS__";

/// The macros went on growing.
pub struct Endless;

struct Macro {
    /// `None` if it takes no arguments.
    parameters: Option<Vec<CompactString>>,
    /// The last parameter takes all the arguments that are left.
    is_variadic: bool,
    body: Vec<Token>,
}

enum Pending {
    Token(Token),
    EndOf(CompactString),
}

/// One `#if` that is open.
struct Conditional {
    is_active: bool,
    has_been_active: bool,
}

#[derive(Default)]
pub struct Preprocessor {
    macros: FxHashMap<CompactString, Rc<Macro>>,
    expanding: FxHashSet<CompactString>,
    conditionals: Vec<Conditional>,
    work: usize,
    work_limit: usize,
}

impl Preprocessor {
    pub fn is_defined(&self, name: &str) -> bool {
        self.macros.contains_key(name)
    }

    /// The pieces of a file must come in their order.
    pub fn run(&mut self, code: &str) -> Result<Vec<Token>, Endless> {
        self.work_limit = BUDGET.min(self.work + BUDGET_PER_PIECE);
        self.expanding.clear();
        let (mut output, mut waiting) = (Vec::new(), Vec::new());
        for line in tokens::lines(code) {
            if line.first().is_some_and(|first| first.is("#")) {
                output.extend(self.expand(std::mem::take(&mut waiting), 0)?);
                self.obey(&line[1..])?;
            } else if self.is_active() {
                waiting.extend(line);
            }
        }
        output.extend(self.expand(waiting, 0)?);
        Ok(output)
    }

    fn is_active(&self) -> bool {
        self.conditionals.last().is_none_or(|conditional| conditional.is_active)
    }

    fn obey(&mut self, line: &[Token]) -> Result<(), Endless> {
        let Some((directive, rest)) = line.split_first() else { return Ok(()) };
        match directive.text.as_str() {
            "if" | "ifdef" | "ifndef" => {
                // Inside a part that is left out, no branch is ever taken.
                let has_been_active = !self.is_active();
                self.conditionals.push(Conditional { is_active: false, has_been_active });
                self.enter_branch(&directive.text, rest)?;
            }
            "elif" | "else" => self.enter_branch(&directive.text, rest)?,
            "endif" => drop(self.conditionals.pop()),
            "define" if self.is_active() => self.define(rest),
            "undef" if self.is_active() && !rest.is_empty() => drop(self.macros.remove(&rest[0].text)),
            _ => {}
        }
        Ok(())
    }

    fn enter_branch(&mut self, directive: &str, condition: &[Token]) -> Result<(), Endless> {
        let is_defined = condition.first().is_some_and(|name| self.is_defined(&name.text));
        let holds = match directive {
            "ifdef" => is_defined,
            "ifndef" => !is_defined,
            "else" => true,
            _ => self.holds(condition)?,
        };
        if let Some(conditional) = self.conditionals.last_mut() {
            conditional.is_active = holds && !conditional.has_been_active;
            conditional.has_been_active |= holds;
        }
        Ok(())
    }

    fn holds(&mut self, condition: &[Token]) -> Result<bool, Endless> {
        let mut tokens = Vec::new();
        let mut rest = condition;
        while let Some((first, after)) = rest.split_first() {
            let (name, after) = match after {
                [open, name, _, after @ ..] if first.is("defined") && open.is("(") => (Some(name), after),
                [name, after @ ..] if first.is("defined") => (Some(name), after),
                _ => (None, after),
            };
            tokens.push(name.map_or(first.clone(), |name| {
                Token::new(if self.is_defined(&name.text) { "1" } else { "0" })
            }));
            rest = after;
        }
        let mut tokens = self.expand(tokens, 0)?;
        for token in tokens.iter_mut().filter(|token| token.is_word()) {
            *token = Token::new("0");
        }
        Ok(parser::constant(&tokens).is_some_and(|value| value != 0))
    }

    fn define(&mut self, line: &[Token]) {
        let Some((name, mut body)) = line.split_first() else { return };
        let (mut parameters, mut is_variadic) = (None, false);
        if body.first().is_some_and(|open| open.is("(") && !open.is_spaced)
            && let Some(close) = body.iter().position(|token| token.is(")"))
        {
            let list = &body[1..close];
            let mut names: Vec<_> =
                list.iter().filter(|token| token.is_word()).map(|token| token.text.clone()).collect();
            is_variadic = list.last().is_some_and(|last| last.is("..."));
            if is_variadic && !(list.len() > 1 && list[list.len() - 2].is_word()) {
                names.push(VARIABLE_ARGUMENTS.into());
            }
            (parameters, body) = (Some(names), &body[close + 1..]);
        }
        self.macros
            .insert(name.text.clone(), Rc::new(Macro { parameters, is_variadic, body: body.to_vec() }));
    }

    fn expand(&mut self, tokens: Vec<Token>, depth: usize) -> Result<Vec<Token>, Endless> {
        let mut stack: Vec<_> = tokens.into_iter().rev().map(Pending::Token).collect();
        let mut output = Vec::new();
        while let Some(mut token) = self.next_token(&mut stack) {
            let definition = if token.is_final { None } else { self.macros.get(&token.text).cloned() };
            token.is_final |= definition.is_some() && self.expanding.contains(&token.text);
            let next_opens = stack.iter().rev().find_map(|pending| match pending {
                Pending::Token(next) => Some(next.is("(")),
                Pending::EndOf(_) => None,
            });
            match definition {
                Some(definition)
                    if !token.is_final && (definition.parameters.is_none() || next_opens == Some(true)) =>
                {
                    let arguments = if definition.parameters.is_some() {
                        self.arguments(&mut stack, &definition)
                    } else {
                        Vec::new()
                    };
                    let body = self.substituted(&definition, &arguments, depth)?;
                    self.expanding.insert(token.text.clone());
                    stack.push(Pending::EndOf(token.text));
                    stack.extend(body.into_iter().rev().map(Pending::Token));
                }
                _ => output.push(token),
            }
        }
        Ok(output)
    }

    fn next_token(&mut self, stack: &mut Vec<Pending>) -> Option<Token> {
        loop {
            match stack.pop()? {
                Pending::Token(token) => return Some(token),
                Pending::EndOf(name) => self.expanding.remove(&name),
            };
        }
    }

    /// Takes them from the stack, with their parentheses.
    fn arguments(&mut self, stack: &mut Vec<Pending>, definition: &Macro) -> Vec<Vec<Token>> {
        let most = definition.parameters.as_ref().map_or(0, Vec::len);
        let (mut arguments, mut current, mut depth) = (Vec::new(), Vec::new(), 0usize);
        self.next_token(stack);
        while let Some(token) = self.next_token(stack)
            && !(token.is(")") && depth == 0)
        {
            self.work += 1;
            depth = depth + usize::from(token.is("(")) - usize::from(token.is(")"));
            if token.is(",") && depth == 0 && !(definition.is_variadic && arguments.len() + 1 == most) {
                arguments.push(std::mem::take(&mut current));
            } else {
                current.push(token);
            }
        }
        arguments.push(current);
        arguments
    }

    fn substituted(
        &mut self,
        definition: &Macro,
        arguments: &[Vec<Token>],
        depth: usize,
    ) -> Result<Vec<Token>, Endless> {
        let argument_for = |token: &Token| {
            let position = definition.parameters.as_ref()?.iter().position(|name| *name == token.text)?;
            Some(arguments.get(position).map_or(&[][..], Vec::as_slice))
        };
        let body = &definition.body;
        let mut output: Vec<Token> = Vec::new();
        let mut is_last_empty = false;
        for (position, token) in
            body.iter().enumerate().filter(|(_, token)| !token.is("#") && !token.is("##"))
        {
            let before = position.checked_sub(1).map_or("", |before| body[before].text.as_str());
            let is_pasted = before == "##" || body.get(position + 1).is_some_and(|next| next.is("##"));
            let mut part = match argument_for(token) {
                Some(argument) if before == "#" => vec![quoted(argument)],
                Some(argument) if is_pasted => argument.to_vec(),
                Some(_) if depth == DEEPEST_ARGUMENT => return Err(Endless),
                Some(argument) => self.expand(argument.to_vec(), depth + 1)?,
                None => vec![token.clone()],
            };
            // Pasting can double the length of a token, so its bytes count too.
            self.work +=
                1 + part.iter().map(|token| 1 + token.text.len() / size_of::<Token>()).sum::<usize>();
            if self.work > self.work_limit {
                return Err(Endless);
            }
            let joins = before == "##" && !std::mem::replace(&mut is_last_empty, part.is_empty());
            is_last_empty = part.is_empty() && !joins;
            match output.last_mut() {
                // In `, ## __VA_ARGS__` nothing is pasted, and the comma goes if no argument follows.
                Some(last) if joins && last.is(",") && part.is_empty() => drop(output.pop()),
                Some(last) if joins && !last.is(",") && !part.is_empty() => {
                    *last = Token::new(&format!("{}{}", last.text, part.remove(0).text));
                }
                _ => {}
            }
            output.extend(part);
        }
        Ok(output)
    }
}

fn quoted(argument: &[Token]) -> Token {
    let mut text = String::new();
    for token in argument {
        if token.is_spaced && !text.is_empty() {
            text.push(' ');
        }
        text += &token.text.replace('\\', "\\\\").replace('"', "\\\"");
    }
    Token::new(&format!("\"{text}\""))
}
