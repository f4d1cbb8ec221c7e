//! Reads preprocessed C, and as much C++ as lexers have, into a [`Program`].
//!
//! A compiler's parser does not fit here. The headers are missing, so nobody knows which names are types, and
//! one statement in an unknown dialect must not spoil the others. So declarations are told from expressions by
//! their shape, and a statement that cannot be read is kept as such, with the names in it.

mod declarations;
mod expressions;
mod statements;

use compact_str::CompactString;
use rustc_hash::FxHashMap;

use super::library::Builtin;
use super::program::{
    Expression, FieldId, Function, FunctionId, Program, Storage, Type, Variable, VariableId,
};
use super::tokens::Token;
use super::value;
use crate::base::Index;

/// The tree is read, run and dropped by recursion, so its depth is limited.
const DEEPEST: usize = 200;

/// What the pieces of one file share.
#[derive(Default)]
pub struct Names {
    pub program: Program,
    /// From the file's own outwards in.
    scopes: Vec<FxHashMap<CompactString, VariableId>>,
    globals: FxHashMap<CompactString, VariableId>,
    functions: FxHashMap<CompactString, FunctionId>,
    fields: FxHashMap<CompactString, FieldId>,
    /// By the name of a `typedef` or the tag of a structure.
    types: FxHashMap<CompactString, Type>,
}

impl Names {
    pub fn open_scope(&mut self) {
        self.scopes.push(FxHashMap::default());
    }

    pub fn close_scope(&mut self) {
        self.scopes.pop();
    }

    fn known_variable(&self, name: &str) -> Option<VariableId> {
        self.scopes.iter().rev().chain([&self.globals]).find_map(|scope| scope.get(name)).copied()
    }

    fn variable(&mut self, name: &str) -> VariableId {
        self.known_variable(name).unwrap_or_else(|| self.global(name))
    }

    /// A global variable may be used before its declaration is read, or have none.
    fn global(&mut self, name: &str) -> VariableId {
        let variables = &mut self.program.variables;
        *self
            .globals
            .entry(name.into())
            .or_insert_with(|| variables.push(Variable { name: name.into(), ..Variable::default() }))
    }

    fn declare(&mut self, name: &str, storage: Storage, kind: Type) -> VariableId {
        let id = match self.scopes.last_mut() {
            Some(scope) => {
                let id = self.program.variables.push(Variable::default());
                scope.insert(name.into(), id);
                id
            }
            None => self.global(name),
        };
        let variable = &mut self.program.variables[id];
        (variable.name, variable.storage, variable.kind) = (name.into(), storage, kind);
        id
    }

    /// `name` has its qualifiers, if a definition in the file cannot be meant.
    fn function(&mut self, name: &str) -> FunctionId {
        if let Some(&id) = self.functions.get(name) {
            return id;
        }
        let last = name.rsplit("::").next().unwrap_or(name);
        let made_token = last.strip_prefix("make_").map(|token| self.global(token));
        let function = Function {
            name: name.into(),
            builtin: Builtin::named(last),
            definitions: Vec::new(),
            made_token,
        };
        let id = self.program.functions.push(function);
        self.functions.insert(name.into(), id);
        id
    }

    fn field(&mut self, name: &str) -> FieldId {
        let fresh = FieldId::new(self.fields.len());
        *self.fields.entry(name.into()).or_insert(fresh)
    }
}

/// Each method reads one construct, and returns `None` if the tokens are not that.
pub struct Parser<'a> {
    names: &'a mut Names,
    tokens: &'a [Token],
    at: usize,
    depth: usize,
}

impl<'a> Parser<'a> {
    pub fn new(names: &'a mut Names, tokens: &'a [Token]) -> Self {
        Self { names, tokens, at: 0, depth: 0 }
    }

    /// The empty string is the end.
    fn ahead(&self, distance: usize) -> &'a str {
        self.tokens.get(self.at + distance).map_or("", |token| &token.text)
    }

    fn peek(&self) -> &'a str {
        self.ahead(0)
    }

    fn take(&mut self) -> &'a str {
        let text = self.peek();
        self.at += usize::from(!text.is_empty());
        text
    }

    fn accept(&mut self, text: &str) -> bool {
        let is_there = self.peek() == text;
        self.at += usize::from(is_there);
        is_there
    }

    fn expect(&mut self, text: &str) -> Option<()> {
        self.accept(text).then_some(())
    }

    fn word(&mut self) -> Option<&'a str> {
        self.tokens.get(self.at)?.is_word().then(|| self.take())
    }

    fn deepen(&mut self) -> Option<()> {
        self.depth += 1;
        (self.depth < DEEPEST).then_some(())
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let depth = self.depth;
        let result = self.deepen().and_then(|()| read(self));
        self.depth = depth;
        result
    }

    /// Steps over one token, or over all up to the matching bracket if it opens one.
    fn skip_group(&mut self) {
        let mut depth = 0usize;
        loop {
            match self.take() {
                "" => return,
                "(" | "[" | "{" => depth += 1,
                ")" | "]" | "}" => depth = depth.saturating_sub(1),
                _ => {}
            }
            if depth == 0 {
                return;
            }
        }
    }

    /// Steps over the `<int, T *>` of a template, if that is what comes.
    fn skip_template_arguments(&mut self) -> bool {
        /// They are short, and the bound keeps a long chain of comparisons from being looked at again and again.
        const LONGEST: usize = 60;
        let mut depth = 0isize;
        for distance in 0..LONGEST {
            match self.ahead(distance) {
                "<" => depth += 1,
                ">" => depth -= 1,
                ">>" => depth -= 2,
                "::" | "," | "*" | "&" | "(" | ")" if depth > 0 => {}
                text if depth > 0
                    && text.starts_with(|first: char| first.is_ascii_alphanumeric() || first == '_') => {}
                _ => return false,
            }
            if depth <= 0 {
                self.at += distance + 1;
                return true;
            }
        }
        false
    }
}

/// The value of an expression that has only numbers in it.
pub fn constant(tokens: &[Token]) -> Option<i64> {
    fn folded(expression: &Expression) -> Option<i64> {
        match expression {
            &Expression::Integer(value) => Some(value),
            Expression::Binary(operator, pair) => {
                value::arithmetic(*operator, folded(&pair[0])?, folded(&pair[1])?)
            }
            Expression::Choice(parts) => folded(&parts[if folded(&parts[0])? != 0 { 1 } else { 2 }]),
            _ => None,
        }
    }
    folded(&Parser::new(&mut Names::default(), tokens).expression()?)
}
