//! What a file says, in whichever notation, before its names are looked up.

use std::borrow::Cow;
use std::ops::Range;

use crate::base::{Diagnostic, Span};
use crate::grammar::{Associativity, RecoveryMacros, Settings};

/// A mention of a symbol. Literals keep their quotes, and characters have one spelling each.
#[derive(Clone, Debug)]
pub struct Name<'a> {
    pub text: Cow<'a, str>,
    pub span: Span,
}

impl Name<'_> {
    pub fn is_literal(&self) -> bool {
        self.text.starts_with(['\'', '"'])
    }
}

/// One symbol in a declaration such as `%token <tag> NAME 300 "alias"`.
#[derive(Clone, Debug)]
pub struct Declared<'a> {
    pub name: Name<'a>,
    pub tag: Option<Span>,
    pub number: Option<(usize, Span)>,
    pub alias: Option<Name<'a>>,
}

impl<'a> Declared<'a> {
    pub fn bare(name: Name<'a>) -> Self {
        Self { name, tag: None, number: None, alias: None }
    }
}

#[derive(Debug)]
pub struct LevelSyntax<'a> {
    pub associativity: Associativity,
    pub directive: Span,
    pub span: Span,
    pub members: Vec<Declared<'a>>,
}

#[derive(Debug)]
pub enum Element<'a> {
    Symbol(Name<'a>),
    MidRuleAction(Span, RecoveryMacros),
}

#[derive(Debug)]
pub struct RuleSyntax<'a> {
    pub lhs: Name<'a>,
    /// Its part of [`Syntax::elements`].
    pub rhs: Range<usize>,
    pub span: Span,
    /// The name after `%prec`, and the span of both.
    pub mark: Option<Box<(Name<'a>, Span)>>,
    pub macros: RecoveryMacros,
    pub expects_conflicts: bool,
}

#[derive(Debug, Default)]
pub struct Syntax<'a> {
    pub tokens: Vec<Declared<'a>>,
    pub levels: Vec<LevelSyntax<'a>>,
    pub nonterminals: Vec<Name<'a>>,
    /// Names in `%type`, `%destructor` and `%printer`, which may be of either kind.
    pub mentions: Vec<Name<'a>>,
    pub starts: Vec<Name<'a>>,
    pub rules: Vec<RuleSyntax<'a>>,
    /// The right sides of all rules, one after another.
    pub elements: Vec<Element<'a>>,
    /// grmtools' `%epp`: a token and how it is spelled.
    pub spellings: Vec<(Name<'a>, String)>,
    pub avoid_insert: Vec<Name<'a>>,
    /// grmtools takes `'A'`, `"A"` and a declared `A` for one token.
    pub is_grmtools: bool,
    pub settings: Settings,
    pub comments: Vec<Span>,
    pub diagnostics: Vec<Diagnostic>,
}

impl<'a> Syntax<'a> {
    /// A rule with nothing in it yet, opened by the `:` or `|` at `opener`.
    pub fn new_rule(&self, lhs: Name<'a>, opener: Span) -> RuleSyntax<'a> {
        let (start, macros) = (self.elements.len(), RecoveryMacros::default());
        RuleSyntax { lhs, rhs: start..start, span: opener, mark: None, macros, expects_conflicts: false }
    }
}
