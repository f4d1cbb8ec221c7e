//! The nonterminals: the file's rules, and then one for each distinct `repeat`.
//!
//! tree-sitter writes `repeat1(x)` as `L → L L | x`, so that it can balance a long list. Which conflicts a grammar has,
//! and between which rules, depends on that form, so it is kept. Two lists of the same thing are one nonterminal.

use rustc_hash::{FxHashMap, FxHashSet};

use super::expression::{Expression, Form, HeadId, Piece};
use super::file::{Definition, File};
use super::tokens::Tokens;
use crate::base::{Diagnostic, IndexVec, Span};
use crate::grammar::Written;
use crate::syntax::SyntaxTree;

/// A list is called by what it repeats, if that is no longer.
const LONGEST_NAME: usize = 32;

#[derive(Default)]
pub(super) struct Head {
    pub(super) name: String,
    pub(super) span: Span,
    pub(super) expression: Expression,
    /// For a list, the rule that first has it. A hidden rule that is nothing but a list is its own.
    pub(super) list_owner: Option<HeadId>,
    pub(super) is_inline: bool,
    pub(super) is_hidden: bool,
    pub(super) is_supertype: bool,
}

pub(super) struct Heads<'a> {
    tree: &'a SyntaxTree,
    tokens: &'a Tokens<'a>,
    pub(super) all: IndexVec<HeadId, Head>,
    pub(super) by_name: FxHashMap<String, HeadId>,
    lists: FxHashMap<Expression, HeadId>,
    list_names: FxHashSet<String>,
}

impl<'a> Heads<'a> {
    pub(super) fn take_from(
        file: &mut File,
        tokens: &'a Tokens,
        tree: &'a SyntaxTree,
    ) -> Result<Self, Diagnostic> {
        let (all, by_name, lists, list_names) = Default::default();
        let mut heads = Self { tree, tokens, all, by_name, lists, list_names };
        for Definition { name, span, expression } in file.rules.drain(..) {
            let is_hidden = name.starts_with('_');
            let head =
                heads.all.push(Head { name: name.clone(), span, expression, is_hidden, ..Head::default() });
            heads.by_name.insert(name, head);
        }
        for (part, members) in [("supertypes", &file.supertypes), ("inline", &file.inline)] {
            for member in members {
                if tokens.find(member).is_some() {
                    return Err(Diagnostic::error(
                        file.span(member),
                        format!("this is a token, which `{part}` cannot have"),
                    ));
                }
                let Some(id) = heads.find(member) else { continue };
                let head = &mut heads.all[id];
                if part == "supertypes" {
                    (head.is_hidden, head.is_supertype) = (true, true);
                } else if id == HeadId::default() {
                    return Err(Diagnostic::error(file.span(member), "the first rule cannot be in `inline`"));
                } else {
                    head.is_inline = true;
                }
            }
        }
        for id in heads.all.indices() {
            heads.resolve_rule(id);
        }
        Ok(heads)
    }

    pub(super) fn find(&self, expression: &Expression) -> Option<HeadId> {
        self.by_name.get(expression.name()?).copied()
    }

    fn resolve_rule(&mut self, id: HeadId) {
        let mut expression = std::mem::take(&mut self.all[id].expression);
        if self.all[id].is_hidden && expression.form == Form::Repeat {
            self.resolve(&mut expression.parts[0], id, &mut 0);
            expression = doubled(id, expression.parts.remove(0), expression.written);
            (self.all[id].list_owner, self.all[id].is_inline) = (Some(id), false);
        } else {
            self.resolve(&mut expression, id, &mut 0);
        }
        self.all[id].expression = expression;
    }

    /// Puts a piece in the place of each name and each list. `count` is that of the owner's new lists.
    fn resolve(&mut self, expression: &mut Expression, owner: HeadId, count: &mut usize) {
        for part in &mut expression.parts {
            self.resolve(part, owner, count);
        }
        let piece = if expression.form == Form::Repeat {
            Some(Piece::Head(self.list_of(expression.parts.remove(0), expression.written, owner, count)))
        } else if expression.name().is_some() {
            self.find(expression).map(Piece::Head).or(self.tokens.find(expression).map(Piece::Token))
        } else {
            None
        };
        if let Some(piece) = piece {
            expression.form = Form::Resolved(piece);
        }
    }

    fn list_of(&mut self, member: Expression, written: Written, owner: HeadId, count: &mut usize) -> HeadId {
        if let Some(&known) = self.lists.get(&member) {
            return known;
        }
        *count += 1;
        let mut name = format!("{}+", self.brief(&member));
        if name.len() > LONGEST_NAME || !self.list_names.insert(name.clone()) {
            // As tree-sitter's own messages call it.
            name = format!("{}_repeat{count}", self.all[owner].name);
        }
        let span = written.0.map(|node| self.tree.node(node).span()).unwrap_or_default();
        let id =
            self.all.push(Head { name, span, list_owner: Some(owner), is_hidden: true, ..Head::default() });
        self.all[id].expression = doubled(id, member.clone(), written);
        self.lists.insert(member, id);
        id
    }

    /// `(',' value)`
    fn brief(&self, expression: &Expression) -> String {
        let parts = Vec::from_iter(expression.parts.iter().map(|part| self.brief(part)));
        match (&expression.form, &parts[..]) {
            (Form::Resolved(Piece::Token(token)), _) => self.tokens.rules[*token].name.clone(),
            (Form::Resolved(Piece::Head(head)), _) => self.all[*head].name.clone(),
            (_, []) => "ε".into(),
            (_, [only]) => only.clone(),
            (Form::Choice, [first, last]) if last == "ε" => format!("{first}?"),
            (Form::Choice, _) => format!("({})", parts.join("|")),
            _ => format!("({})", parts.join(" ")),
        }
    }
}

fn doubled(list: HeadId, member: Expression, written: Written) -> Expression {
    let itself = Expression::new(Form::Resolved(Piece::Head(list)), Vec::new(), written);
    Expression::choice(vec![Expression::new(Form::Sequence, vec![itself; 2], written), member], written)
}
