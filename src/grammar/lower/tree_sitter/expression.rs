//! A rule as the calls that it is made of.
//!
//! Two expressions are equal just when tree-sitter takes them for the same, which decides whether two tokens are one,
//! and whether two lists are. So calls such as `field` and `prec` that stand directly inside one another make one node,
//! in which the outer call has the last word, and a choice within a choice is opened up.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::base::{Diagnostic, index_type};
use crate::grammar::{Alias, Associativity, Rank, TokenRuleId, Written};
use crate::syntax::{Kind, Node, literal};

index_type!(
    /// A rule that is no token, or what a `repeat` stands for.
    pub(super) HeadId
);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Piece {
    Token(TokenRuleId),
    Head(HeadId),
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Expression {
    pub(super) form: Form,
    pub(super) parts: Vec<Expression>,
    pub(super) written: Written,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) enum Form {
    #[default]
    Blank,
    Name(String),
    /// What a name, a token or a list has turned out to be.
    Resolved(Piece),
    String(String),
    Regex {
        text: String,
        ignores_case: bool,
    },
    Sequence,
    Choice,
    /// Once or more.
    Repeat,
    Marked(Box<Marks>),
    /// With the name of a set of reserved words.
    Reserved(String),
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Marks {
    pub(super) rank: Rank,
    pub(super) associativity: Option<Associativity>,
    pub(super) weight: i32,
    pub(super) rank_call: Written,
    pub(super) associativity_call: Written,
    pub(super) weight_call: Written,
    pub(super) alias: Option<Alias>,
    pub(super) field: Option<Arc<str>>,
    pub(super) is_token: bool,
    pub(super) is_immediate: bool,
}

/// The name in `$.name`, or of a rule's head.
pub(super) fn name_in(node: Node) -> Option<String> {
    let name = node.name()?;
    match name.kind() {
        Kind::Identifier => Some(name.text().into()),
        Kind::QuotedName => Some(literal::contents(name.text())),
        _ => (node.kind() == Kind::Head).then(|| literal::contents(name.text())),
    }
}

pub(super) fn string_in(node: Node) -> Option<String> {
    let string = node.child(Kind::String)?.text();
    (!string.starts_with('/')).then(|| literal::contents(string))
}

/// Those of a list, or the arguments of a call.
pub(super) fn members(node: Node<'_>) -> Vec<Node<'_>> {
    node.child(Kind::Parameters).iter().flat_map(|list| list.children_of_kind(Kind::Symbol)).collect()
}

fn rank_in(node: Node) -> Option<Rank> {
    match node.child(Kind::Integer) {
        Some(number) => number.text().parse().ok().map(Rank::Number),
        None => Some(Rank::Name(string_in(node)?.into())),
    }
}

impl Expression {
    pub(super) fn new(form: Form, parts: Vec<Self>, written: Written) -> Self {
        Self { form, parts, written }
    }

    pub(super) fn choice(members: Vec<Self>, written: Written) -> Self {
        let mut parts = Vec::new();
        for member in members {
            if member.form == Form::Choice { parts.extend(member.parts) } else { parts.push(member) }
        }
        let mut seen = FxHashSet::default();
        let mut is_first = Vec::from_iter(parts.iter().map(|part| seen.insert(part))).into_iter();
        parts.retain(|_| is_first.next() == Some(true));
        Self::new(Form::Choice, parts, written)
    }

    /// It recurses as deeply as the calls nest, which the reader has limited.
    pub(super) fn of(node: Node) -> Result<Self, Diagnostic> {
        let written = Written(Some(node.id()));
        let plain = |form| Ok(Self::new(form, Vec::new(), written));
        if let Some(name) = name_in(node) {
            return plain(Form::Name(name));
        }
        if let Some(string) = string_in(node) {
            return plain(Form::String(string));
        }
        if let Some((text, flags)) = node.child(Kind::String).and_then(|own| own.text()[1..].rsplit_once('/'))
        {
            return plain(Form::Regex { text: text.into(), ignores_case: flags.contains('i') });
        }
        let Some(function) = node.child(Kind::Pattern) else {
            return Err(Diagnostic::error(
                node.span(),
                "expected a name, a literal or a call such as `seq(…)`",
            ));
        };
        let arguments = members(node);
        let all = || arguments.iter().map(|&member| Self::of(member)).collect::<Result<Vec<_>, _>>();
        let repeated = |inner| Ok(Self::new(Form::Repeat, vec![Self::of(inner)?], written));
        let optional = |inner: Self| Self::choice(vec![inner, Self { written, ..Self::default() }], written);
        match (function.text(), &arguments[..]) {
            ("blank", []) => plain(Form::Blank),
            ("seq", _) => Ok(Self::new(Form::Sequence, all()?, written)),
            ("choice", _) => Ok(Self::choice(all()?, written)),
            ("optional", &[inner]) => Ok(optional(Self::of(inner)?)),
            ("repeat", &[inner]) => repeated(inner).map(optional),
            ("repeat1", &[inner]) => repeated(inner),
            ("reserved", &[set, inner]) if let Some(set) = string_in(set) => {
                Ok(Self::new(Form::Reserved(set), vec![Self::of(inner)?], written))
            }
            (function, arguments) => Self::marked(function, arguments, written).unwrap_or_else(|| {
                Err(Diagnostic::error(node.span(), format!("`{function}` does not take these arguments")))
            }),
        }
    }

    /// `None` if the arguments do not suit the function.
    fn marked(function: &str, arguments: &[Node], written: Written) -> Option<Result<Self, Diagnostic>> {
        let (inner, detail) = match (function, arguments) {
            ("alias", &[inner, name]) => (inner, Some(name)),
            ("token" | "token.immediate" | "prec.left" | "prec.right", &[inner]) => (inner, None),
            ("prec" | "prec.left" | "prec.right" | "prec.dynamic" | "field", &[detail, inner]) => {
                (inner, Some(detail))
            }
            _ => return None,
        };
        let (mut marks, parts) = match Self::of(inner) {
            Ok(Self { form: Form::Marked(marks), parts, .. }) if !marks.is_token => (marks, parts),
            Ok(inner) => (Box::default(), vec![inner]),
            Err(error) => return Some(Err(error)),
        };
        match function {
            "token" => marks.is_token = true,
            "token.immediate" => (marks.is_token, marks.is_immediate) = (true, true),
            "field" => marks.field = Some(string_in(detail?)?.into()),
            "alias" => {
                let name = name_in(detail?);
                marks.alias =
                    Some(Alias { is_named: name.is_some(), name: name.or(string_in(detail?))?.into() });
            }
            "prec.dynamic" => {
                let Rank::Number(weight) = rank_in(detail?)? else { return None };
                (marks.weight, marks.weight_call) = (weight, written);
            }
            _ => {
                (marks.rank, marks.rank_call) = (detail.map_or(Some(Rank::Number(0)), rank_in)?, written);
                if function != "prec" {
                    let side =
                        if function == "prec.left" { Associativity::Left } else { Associativity::Right };
                    (marks.associativity, marks.associativity_call) = (Some(side), written);
                }
            }
        }
        Some(Ok(Self::new(Form::Marked(marks), parts, written)))
    }

    /// Itself and all within it.
    pub(super) fn all(&self) -> Vec<&Self> {
        let mut all = vec![self];
        let mut next = 0;
        while let Some(&expression) = all.get(next) {
            all.extend(&expression.parts);
            next += 1;
        }
        all
    }

    /// The names that are each all of one of its choices.
    pub(super) fn lone_names(&self) -> BTreeSet<&str> {
        match self.form {
            Form::Choice | Form::Marked(_) => self.parts.iter().flat_map(Self::lone_names).collect(),
            _ => self.name().into_iter().collect(),
        }
    }

    /// Whether some way through its choices has no symbol.
    pub(super) fn has_empty_side(&self) -> bool {
        match self.form {
            Form::Resolved(_) => false,
            Form::Choice => self.parts.iter().any(Self::has_empty_side),
            _ => self.parts.iter().all(Self::has_empty_side),
        }
    }

    pub(super) fn marks(&self) -> Option<&Marks> {
        if let Form::Marked(marks) = &self.form { Some(marks) } else { None }
    }

    pub(super) fn name(&self) -> Option<&str> {
        if let Form::Name(name) = &self.form { Some(name) } else { None }
    }
}
