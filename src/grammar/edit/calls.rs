//! The edits to a tree-sitter grammar: a `prec` around a right side, a name in `inline`, and entries of `conflicts`.

use crate::grammar::{Associativity, Grammar, Nonterminal, Rank};
use crate::syntax::tree_sitter::{name_use, quoted};
use crate::syntax::{Kind, Node, NodeId, TreeEdit};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum CallEdit {
    Precedence(Vec<PrecedenceCall>),
    Inline(Nonterminal),
    Declare(Vec<Vec<Nonterminal>>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct PrecedenceCall {
    pub(crate) site: Site,
    pub(crate) rank: Rank,
    pub(crate) associativity: Option<Associativity>,
}

/// Where a precedence is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Site {
    /// A call of `prec` that is there, and is replaced.
    Call(NodeId),
    /// An expression that gets a new call around it.
    Around(NodeId),
}

impl Site {
    pub(crate) fn node(self) -> NodeId {
        let (Self::Call(node) | Self::Around(node)) = self;
        node
    }
}

impl PrecedenceCall {
    pub(crate) fn function(&self) -> &'static str {
        match self.associativity {
            Some(Associativity::Left) => "prec.left",
            Some(_) => "prec.right",
            None => "prec",
        }
    }

    /// `prec.left(2, `
    fn opening(&self) -> String {
        let function = self.function();
        match &self.rank {
            Rank::Name(name) => format!("{function}({}, ", quoted(name)),
            Rank::Number(number) if *number != 0 || self.associativity.is_none() => {
                format!("{function}({number}, ")
            }
            _ => format!("{function}("),
        }
    }
}

/// `[$.call, $.pair]`
pub(crate) fn conflict_entry(grammar: &Grammar, rules: &[Nonterminal]) -> String {
    format!("[{}]", Vec::from_iter(rules.iter().map(|&rule| name_use(grammar.name(rule)))).join(", "))
}

impl CallEdit {
    /// The new text.
    pub(crate) fn text(&self, grammar: &Grammar) -> Option<String> {
        let mut edit = TreeEdit::new(&grammar.syntax);
        match self {
            Self::Precedence(calls) => {
                for call in calls {
                    let node = grammar.syntax.node(call.site.node());
                    if let Site::Call(_) = call.site {
                        let inner = node.child(Kind::Parameters)?.children_of_kind(Kind::Symbol).last()?;
                        edit.replace_up_to(node, inner, call.opening());
                    } else {
                        edit.replace_up_to(node, node, call.opening());
                        edit.insert_after(node, ")");
                    }
                }
            }
            Self::Inline(rule) => {
                add_to_list(&mut edit, grammar, "inline", &[name_use(grammar.name(*rule))])?
            }
            Self::Declare(sets) => {
                let entries = Vec::from_iter(sets.iter().map(|rules| conflict_entry(grammar, rules)));
                add_to_list(&mut edit, grammar, "conflicts", &entries)?;
            }
        }
        Some(edit.print())
    }
}

/// A file that lacks the list gets it before its rules.
fn add_to_list(edit: &mut TreeEdit, grammar: &Grammar, part: &str, members: &[String]) -> Option<()> {
    let root = grammar.syntax.root();
    let is_called = |node: &Node, name: &str| node.kind() == Kind::Pattern && node.text() == name;
    let mut declarations = root.children_of_kind(Kind::Declaration);
    let Some(declaration) = declarations.find(|own| own.children().any(|key| is_called(&key, part))) else {
        let rules = root.children().find(|key| is_called(key, "rules"))?;
        edit.insert_line_before(rules, &format!("{part}: $ => ["));
        for member in members {
            edit.insert_line_before(rules, &format!("  {member},"));
        }
        edit.insert_line_before(rules, "],");
        return Some(());
    };
    let list = declaration.child(Kind::Symbol)?.child(Kind::Parameters)?;
    let (closer, last) = (list.parts().last()?, list.children_of_kind(Kind::Symbol).last());
    let has_comma = list
        .parts()
        .skip_while(|part| Some(part.id()) != last.map(Node::id))
        .any(|part| part.kind() == Kind::Comma);
    if edit.line_before(closer).trim().is_empty() {
        if !has_comma && let Some(last) = last {
            edit.insert_after(last, ",");
        }
        for member in members {
            edit.insert_line_before(closer, &format!("  {member},"));
        }
    } else {
        let comma = if last.is_some() && !has_comma { ", " } else { "" };
        edit.replace_up_to(closer, closer, format!("{comma}{}", members.join(", ")));
    }
    Some(())
}
