//! Makes plain rules of the right sides: a left side, a row of elements, and nothing else.
//!
//! An action is the rule's own until a symbol or another action follows it. Then it is a mid-rule action:
//!
//! ```text
//! block : '{' { enter(); } body '}' { leave(); } ;      $@1 : ;
//!                                                       block : '{' $@1 body '}' ;
//! ```

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::declarations::{self, Declarations};
use crate::base::{Diagnostic, Span, words};
use crate::grammar::{GlrMarks, Origin};
use crate::syntax::code::{ActionReader, Effects};
use crate::syntax::{Keyword, Kind, Node, NodeId, Notation, SyntaxTree, literal};

#[derive(Clone, Copy, Debug)]
pub enum Element {
    /// The token that names a symbol.
    Name(NodeId),
    /// The nonterminal of the earliest mid-rule action that no rule has used yet.
    MidRuleAction,
}

/// A mid-rule action's rule comes just before the rule that holds it, as in Bison.
#[derive(Clone, Debug, Default)]
pub struct PlainRule {
    pub origin: Origin,
    /// The `Head` of the rule that it stands in.
    pub head: NodeId,
    /// Its part of [`PlainRules::elements`].
    pub rhs: Range<u32>,
    pub span: Span,
    /// Its `%prec`. Of several, the last counts.
    pub precedence: Option<NodeId>,
    /// `None` if it has no action.
    pub effects: Option<Effects>,
    pub glr: GlrMarks,
    pub expectation: Option<Box<Expectation>>,
}

#[derive(Clone, Debug, Default)]
pub struct Expectation {
    pub shift_reduce: usize,
    pub reduce_reduce: usize,
    pub span: Span,
}

#[derive(Default)]
pub struct PlainRules {
    pub rules: Vec<PlainRule>,
    /// The right sides of all rules, one after another.
    pub elements: Vec<Element>,
    /// Each `Head`, in the order of the file.
    pub heads: Vec<NodeId>,
}

impl PlainRules {
    pub fn gather(tree: &SyntaxTree, declarations: &Declarations, remarks: &mut Vec<Diagnostic>) -> Self {
        let mut all = Self::default();
        let actions = ActionReader::new(&prologues(tree), tree.language);
        for rule in tree.root().children_of_kind(Kind::Rule) {
            for part in rule.children() {
                match part.kind() {
                    Kind::Head => all.heads.push(part.id()),
                    Kind::Alternative => all.add_alternative(tree, part, &actions, remarks),
                    _ => {}
                }
            }
        }
        check_arguments(tree, declarations, remarks);
        all
    }

    pub fn rhs(&self, rule: &PlainRule) -> &[Element] {
        &self.elements[rule.rhs.start as usize..rule.rhs.end as usize]
    }

    fn add_alternative(
        &mut self,
        tree: &SyntaxTree,
        alternative: Node,
        actions: &ActionReader,
        remarks: &mut Vec<Diagnostic>,
    ) {
        let head = self.heads.last().copied().unwrap_or_default();
        let start = self.elements.len() as u32;
        let mut rule =
            PlainRule { origin: Origin::Alternative(alternative.id()), head, ..PlainRule::default() };
        let mut written: Option<Span> = None;
        let mut last_action: Option<Node> = None;
        let mut empty = None;
        for part in alternative.children() {
            let kind = part.kind();
            if matches!(kind, Kind::Symbol | Kind::Action)
                && let Some(action) = last_action.take()
            {
                self.add_mid_rule_action(action, &mut rule, actions);
            }
            match kind {
                Kind::Symbol => {
                    if let Some(name) = part.name() {
                        self.elements.push(Element::Name(name.id()));
                    }
                    extend(&mut written, part);
                }
                Kind::Action => last_action = Some(part),
                Kind::RuleDirective => match part.keyword() {
                    Some(Keyword::Precedence) => {
                        rule.precedence = Some(part.id());
                        if last_action.is_none() {
                            extend(&mut written, part);
                        }
                    }
                    Some(Keyword::Empty) => {
                        empty = Some(part);
                        extend(&mut written, part);
                    }
                    Some(Keyword::Expect | Keyword::ExpectReduceReduce) => add_expectation(&mut rule, part),
                    Some(Keyword::DynamicPrecedence) => rule.glr.dynamic_precedence = rank(part),
                    Some(Keyword::Merge) => rule.glr.merger = merger(part),
                    _ => {}
                },
                _ => {}
            }
        }
        rule.rhs = start..self.elements.len() as u32;
        // Course notes write `A ε` for `A`, but in a yacc file `%empty` is a promise.
        if let Some(empty) = empty
            && !rule.rhs.is_empty()
            && tree.notation == Notation::Yacc
        {
            remarks.push(Diagnostic::error(empty.span(), "`%empty` stands in a rule that is not empty"));
        }
        let opener = alternative.children().next().unwrap_or(alternative);
        rule.span = written.unwrap_or(opener.span());
        rule.effects = last_action.map(|action| actions.effects(code_of(action).text()));
        rule.glr.is_predicate = last_action.is_some_and(is_predicate);
        self.rules.push(rule);
    }

    /// As in Bison, an `%expect` that stands before the next symbol goes with the action.
    fn add_mid_rule_action(&mut self, action: Node, holder: &mut PlainRule, actions: &ActionReader) {
        self.rules.push(PlainRule {
            origin: Origin::MidRuleAction(action.id()),
            head: holder.head,
            span: code_of(action).span(),
            effects: Some(actions.effects(code_of(action).text())),
            glr: GlrMarks { is_predicate: is_predicate(action), ..GlrMarks::default() },
            expectation: holder.expectation.take(),
            ..PlainRule::default()
        });
        self.elements.push(Element::MidRuleAction);
    }
}

fn extend(span: &mut Option<Span>, node: Node) {
    *span = Some(span.unwrap_or(node.span()).to(node.span()));
}

fn add_expectation(rule: &mut PlainRule, directive: Node) {
    let Some((count, span)) = declarations::count(directive) else { return };
    let expectation =
        rule.expectation.get_or_insert_with(|| Box::new(Expectation { span, ..Default::default() }));
    if directive.keyword() == Some(Keyword::Expect) {
        expectation.shift_reduce = count;
    } else {
        expectation.reduce_reduce = count;
    }
}

/// The number of a `%dprec`. To Bison, 0 is none.
fn rank(directive: Node) -> Option<u32> {
    let number = literal::integer(directive.child(Kind::Integer)?.text())?;
    (number > 0).then(|| u32::try_from(number).unwrap_or(u32::MAX))
}

/// The name in `%merge <name>`.
fn merger(directive: Node) -> Option<Box<str>> {
    Some(directive.child(Kind::Tag)?.text().trim_matches(['<', '>']).into())
}

fn is_predicate(action: Node) -> bool {
    action.child(Kind::Directive(Keyword::Predicate)).is_some()
}

fn code_of(action: Node<'_>) -> Node<'_> {
    action.child(Kind::Code).unwrap_or(action)
}

/// The code of each `%{ %}` and `%code`, without its brackets.
fn prologues(tree: &SyntaxTree) -> Vec<&str> {
    let mut blocks = Vec::new();
    for part in tree.root().children() {
        let block = match part.kind() {
            Kind::Prologue => Some(part),
            Kind::Declaration if part.text().starts_with("%code") => part.child(Kind::Code),
            _ => None,
        };
        blocks.extend(block.map(|block| block.text().trim_matches(['%', '{', '}'])));
    }
    blocks
}

/// btyacc's `name($a, $b)` passes values to a rule, and leaves the language as it is. Any other
/// arguments would make other rules, so a table that ignored them would be wrong.
fn check_arguments(tree: &SyntaxTree, declarations: &Declarations, remarks: &mut Vec<Diagnostic>) {
    if tree.all(Kind::Arguments).next().is_none() {
        return;
    }
    let owners = tree.root().descendants().filter(|node| matches!(node.kind(), Kind::Head | Kind::Symbol));
    let uses: Vec<(Node, &str, Node)> = owners
        .filter_map(|owner| Some((owner, owner.name()?.text(), owner.child(Kind::Arguments)?)))
        .collect();
    let mut with_attributes: FxHashSet<&str> = declarations.with_attributes.clone();
    for &(owner, name, arguments) in &uses {
        if owner.kind() == Kind::Head && arguments.text().contains('$') {
            with_attributes.insert(name);
        }
    }
    if let Some(&(_, _, arguments)) = uses.iter().find(|(_, name, _)| with_attributes.contains(name)) {
        remarks.push(not_followed(arguments, "inherited attributes"));
    }
    for (owner, _, _) in uses.iter().filter(|(_, name, _)| !with_attributes.contains(name)) {
        let written = words::excerpt(owner.text(), 40);
        let error = Diagnostic::error(
            owner.span(),
            format!("lrdbg does not read rules with parameters, as in `{written}`"),
        );
        remarks.push(
            error.help("write it out as rules of its own; if the parentheses are tokens, put them in quotes"),
        );
    }
}

/// Says that one of btyacc's extensions is ignored.
pub fn not_followed(node: Node, what: &str) -> Diagnostic {
    let opener = Span::new(node.span().start(), node.span().start() + 1);
    Diagnostic::warning(opener, format!("lrdbg does not follow btyacc's {what}"))
        .help("it shows plain yacc's table, and btyacc's parser may act differently")
}
