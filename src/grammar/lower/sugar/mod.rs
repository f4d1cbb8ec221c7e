//! Writes out the notation that stands for other rules, for every dialect.
//!
//! All of it comes down to one thing, a rule with parameters. `x*` is `list(x)` from the `library`, a group is a
//! rule with no name, and Lemon's `A|B` is such a rule that is inline. `definitions` gathers the rules, and
//! `values` finds the *instance* that each written symbol stands for. Here each right side is then made plain:
//!
//! ```text
//! call : ID sign arg*                call → ID '+' arg*
//! %inline sign : '+' | '-'           call → ID '-' arg*
//!                                    arg* → ε
//!                                    arg* → arg arg*
//! ```
//!
//! An inline instance multiplies the right side by its own, as `sign` does. Any other becomes a nonterminal that
//! has the user's spelling for a name, and its rules are written out in their turn, until no new one is needed.
//! A rule that keeps making new instances would never get there, so their depth and their number have limits.

mod definitions;
mod library;
#[cfg(test)]
mod tests;
mod tiers;
mod values;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::declarations::Declarations;
use super::refusals::refusal;
use super::rules::{Element, Expanded, Lhs, MadeId, MadeNonterminal, PlainRule, PlainRules};
use crate::base::{Diagnostic, Limits, Span, words};
use crate::grammar::Origin;
use crate::syntax::code::ActionReader;
use crate::syntax::{Check, Conventions, Keyword, Kind, MadeRuleOrder, Node, NodeId, SyntaxTree};
use values::{Application, InstanceId, Scope, Value, Values};

/// The symbols and right sides that may be made in all. Twenty inline options in one rule come to more.
const MOST_WRITTEN_OUT: usize = Limits::SYMBOLS_IN_RULES;
/// Inline rules that use one another are written out by recursion.
const DEEPEST_INLINING: usize = 100;

pub(super) fn write_out(
    tree: &SyntaxTree,
    declarations: &Declarations,
    actions: &ActionReader,
    remarks: &mut Vec<Diagnostic>,
) -> PlainRules {
    let mut writer = Writer {
        conventions: tree.conventions(),
        values: Values::new(tree, declarations),
        actions,
        remarks,
        inlined: FxHashMap::default(),
        inlining_depth: 0,
        made: FxHashMap::default(),
        pending: Vec::new(),
        rules: Vec::new(),
        size: 0,
        plain: PlainRules::default(),
    };
    if let Err(error) = writer.write_all() {
        writer.remarks.push(error);
    }
    writer.finish()
}

/// One plain right side of those that a written one stands for.
#[derive(Clone, Default)]
struct Side {
    /// Each with the written symbol that it comes from.
    pieces: Vec<(Piece, Span)>,
    /// A `%prec`, and the node that names its token.
    precedence: Option<(NodeId, NodeId)>,
    /// The right sides of inline rules that have been written into it.
    inlined: Vec<NodeId>,
}

impl Side {
    /// Inline rules that are empty add no symbol, so the limit on those would not bound this list.
    fn note_inlined(&mut self, alternatives: impl IntoIterator<Item = NodeId>) {
        const MOST_NOTED: usize = 16;
        let room = MOST_NOTED - self.inlined.len();
        self.inlined.extend(alternatives.into_iter().take(room));
    }
}

#[derive(Clone)]
enum Piece {
    Symbol(Value),
    MidRuleAction(Rc<PlainRule>),
}

/// A written right side, with all that it stands for.
struct Written {
    rule: PlainRule,
    sides: Vec<Side>,
    /// The tokens that Lemon looks through for the rule's precedence: all members of each `A|B`.
    members: Vec<NodeId>,
}

struct Writer<'a> {
    conventions: &'static Conventions,
    values: Values<'a>,
    actions: &'a ActionReader<'a>,
    remarks: &'a mut Vec<Diagnostic>,
    /// `None` while the instance is being written out.
    inlined: FxHashMap<InstanceId, Option<Rc<[Side]>>>,
    inlining_depth: usize,
    made: FxHashMap<InstanceId, MadeId>,
    /// The instances that are nonterminals and have no rules yet.
    pending: Vec<InstanceId>,
    /// Each with the key that puts it in its generator's order.
    rules: Vec<(usize, Written)>,
    size: usize,
    plain: PlainRules,
}

impl<'a> Writer<'a> {
    fn write_all(&mut self) -> Result<(), Diagnostic> {
        if self.conventions.sugar.has_tiers {
            self.values.definitions.split_into_tiers()?;
        }
        for definition in self.values.definitions.plain.clone() {
            let head = self.values.definitions.all[definition].node.id();
            self.plain.heads.push(head);
            let application = Application { definition, arguments: Default::default(), owner: None };
            self.add_rules(Lhs::Head(head), &Scope { application, use_span: None }, None)?;
        }
        while !self.pending.is_empty() {
            let mut wave = std::mem::take(&mut self.pending);
            if self.conventions.sugar.made_rule_order == MadeRuleOrder::LastByName {
                wave.sort_by_key(|&instance| &self.values.instances[instance].spelling);
            }
            for instance in wave {
                let first_use = self.values.instances[instance].span;
                self.add_rules(Lhs::Made(self.made[&instance]), &self.scope_of(instance), Some(first_use))?;
            }
        }
        Ok(())
    }

    fn scope_of(&self, instance: InstanceId) -> Scope {
        let instance = &self.values.instances[instance];
        let is_in_library = self.values.definitions.all[instance.application.definition].is_in_library;
        Scope { application: instance.application.clone(), use_span: is_in_library.then_some(instance.span) }
    }

    fn add_rules(&mut self, lhs: Lhs, scope: &Scope, first_use: Option<Span>) -> Result<(), Diagnostic> {
        for mut written in self.written_sides(scope)? {
            written.rule.lhs = lhs;
            for (piece, span) in written.sides.iter().flat_map(|side| &side.pieces) {
                match *piece {
                    Piece::Symbol(Value::Instance(instance)) => self.make_nonterminal(instance),
                    Piece::Symbol(Value::Unapplied(rule)) => {
                        return Err(self.values.wrong_count(rule, 0, *span));
                    }
                    _ => {}
                }
            }
            // The order of the rules settles a conflict between two reductions.
            let order = match (self.conventions.sugar.made_rule_order, first_use) {
                // The sort is stable, so these stay in the order in which they are made.
                (MadeRuleOrder::Last | MadeRuleOrder::LastByName, _) => 0,
                (MadeRuleOrder::AtDefinition, _) if scope.use_span.is_some() => usize::MAX,
                (MadeRuleOrder::AtDefinition, _) | (_, None) => written.rule.span.end(),
                (MadeRuleOrder::AtFirstUse, Some(first_use)) => first_use.start(),
            };
            self.rules.push((order, written));
        }
        Ok(())
    }

    fn make_nonterminal(&mut self, instance: InstanceId) {
        if !self.made.contains_key(&instance) {
            let own = &self.values.instances[instance];
            let made =
                self.plain.made.push(MadeNonterminal { spelling: own.spelling.clone(), span: own.span });
            self.made.insert(instance, made);
            self.pending.push(instance);
        }
    }

    /// Each of a definition's right sides, written out.
    fn written_sides(&mut self, scope: &Scope) -> Result<Vec<Written>, Diagnostic> {
        let definition = &self.values.definitions.all[scope.application.definition];
        let (alternatives, shares_actions) = (definition.alternatives.clone(), definition.shares_actions);
        let mut all = Vec::new();
        for (position, &alternative) in alternatives.iter().enumerate() {
            if !self.values.condition_holds(alternative, scope)? {
                continue;
            }
            let mut read = PlainRules::default();
            read.add_alternative(alternative, self.actions, self.remarks);
            let Some(mut rule) = read.rules.pop() else { continue };
            if shares_actions && rule.precedence.is_none() {
                rule.precedence = shared_precedence(&alternatives[position..]);
            }
            all.push(self.written(alternative, rule, read, scope)?);
        }
        let definition = &self.values.definitions.all[scope.application.definition];
        if let Some(below) = definition.below {
            let head = definition.node;
            let span = head.name().unwrap_or(head).span();
            let pieces = vec![(Piece::Symbol(self.values.of_tier(below, head, scope)?), span)];
            let rule = PlainRule { origin: Origin::Supplied, span, ..PlainRule::default() };
            all.push(Written { rule, sides: vec![Side { pieces, ..Side::default() }], members: Vec::new() });
        }
        for definition in self.values.definitions.all[scope.application.definition].continuations.clone() {
            let application = Application { definition, ..scope.application.clone() };
            all.extend(self.written_sides(&Scope { application, ..*scope })?);
        }
        Ok(all)
    }

    /// `read` has the elements of the rule, and the rules of its mid-rule actions.
    fn written(
        &mut self,
        alternative: Node<'a>,
        mut rule: PlainRule,
        read: PlainRules,
        scope: &Scope,
    ) -> Result<Written, Diagnostic> {
        let precedence =
            rule.precedence.map(|directive| (directive, self.precedence_token(directive, scope)));
        let mut sides = vec![Side { precedence, ..Side::default() }];
        let mut members = Vec::new();
        let mut mid_rules = read.rules.into_iter();
        let mut is_as_written = scope.application.arguments.is_empty()
            && self.values.definitions.all[scope.application.definition].tier.is_none();
        let count = read.elements.len();
        for (position, element) in read.elements.into_iter().enumerate() {
            let (piece, span) = match element {
                Element::Symbol(symbol) => {
                    let symbol = alternative.tree().node(symbol);
                    let value = self.values.of_symbol(symbol, scope)?;
                    is_as_written &= matches!(value, Value::Named(_));
                    (Piece::Symbol(value), scope.use_span.unwrap_or(symbol.span()))
                }
                _ => {
                    let Some(action) = mid_rules.next() else { continue };
                    let span = action.span;
                    (Piece::MidRuleAction(Rc::new(action)), span)
                }
            };
            let endings = self.sides_of(piece, span)?;
            if endings.iter().any(|ending| ending.precedence.is_some())
                && self.conventions.checks.contains(&Check::InlinedOverride)
                && (position + 1 < count || precedence.is_some())
            {
                let message = "an inline rule with a `%prec` must come last, in a rule that has none";
                self.plain.refusals.push(refusal(self.values.tree.dialect, span, message));
            }
            for (piece, _) in endings.iter().flat_map(|side| &side.pieces) {
                if let Piece::Symbol(Value::Named(member)) = *piece {
                    members.push(member);
                }
            }
            sides = self.product(sides, &endings, span)?;
        }
        if let Some(use_span) = scope.use_span {
            (rule.origin, rule.span) = (Origin::Supplied, use_span);
        } else if !is_as_written
            || self.values.definitions.all[scope.application.definition].node.kind() == Kind::Group
        {
            rule.origin = Origin::Expanded(alternative.id());
        }
        Ok(Written { rule, sides, members })
    }

    /// The node that names the token of a `%prec`, which may be a parameter.
    fn precedence_token(&self, directive: NodeId, scope: &Scope) -> NodeId {
        let name = self.values.tree.node(directive).name().map_or("", Node::text);
        match self.values.of_parameter(name, scope) {
            Some(Value::Named(argument)) => argument,
            _ => directive,
        }
    }

    /// What a piece stands for: the right sides of an inline instance, or else just itself.
    fn sides_of(&mut self, piece: Piece, span: Span) -> Result<Rc<[Side]>, Diagnostic> {
        if let Piece::Symbol(Value::Instance(instance)) = piece
            && self.values.definitions.all[self.values.instances[instance].application.definition].is_inline
        {
            return self.inlined(instance, span);
        }
        Ok(Rc::new([Side { pieces: vec![(piece, span)], ..Side::default() }]))
    }

    fn inlined(&mut self, instance: InstanceId, span: Span) -> Result<Rc<[Side]>, Diagnostic> {
        let name = &self.values.instances[instance].spelling;
        match self.inlined.get(&instance) {
            Some(Some(sides)) => return Ok(sides.clone()),
            Some(None) => {
                let error =
                    Diagnostic::error(span, format!("`{name}` is inline, and stands in its own rules"));
                return Err(error.help("writing it out would never end, so it must be a nonterminal"));
            }
            None if self.inlining_depth == DEEPEST_INLINING => {
                let message =
                    format!("`{name}` is inline within more than {DEEPEST_INLINING} other inline rules");
                return Err(Diagnostic::error(span, message));
            }
            None => {}
        }
        self.inlined.insert(instance, None);
        self.inlining_depth += 1;
        let written = self.written_sides(&self.scope_of(instance))?;
        self.inlining_depth -= 1;
        let mut sides = Vec::new();
        for Written { rule, sides: own, .. } in written {
            for mut side in own {
                side.note_inlined(rule.origin.alternative());
                sides.push(side);
            }
        }
        let sides: Rc<[Side]> = sides.into();
        // `separated_list(COMMA, x)` is short for one nonterminal, which should go by the name that the user knows.
        if let [Side { pieces, .. }] = &*sides
            && let [(Piece::Symbol(Value::Instance(inner)), _)] = pieces[..]
            && !self.values.instances[inner].is_written
        {
            self.values.instances[inner].spelling = self.values.instances[instance].spelling.clone();
            self.values.instances[inner].is_written = self.values.instances[instance].is_written;
        }
        self.inlined.insert(instance, Some(sides.clone()));
        Ok(sides)
    }

    /// Each beginning with each ending after it. An ending's `%prec` holds for a rule that has none of its own.
    fn product(
        &mut self,
        beginnings: Vec<Side>,
        endings: &[Side],
        span: Span,
    ) -> Result<Vec<Side>, Diagnostic> {
        let mut sides = Vec::new();
        for mut beginning in beginnings {
            for (position, ending) in endings.iter().enumerate() {
                let is_last = position + 1 == endings.len();
                self.size += ending.pieces.len() + if is_last { 0 } else { 1 + beginning.pieces.len() };
                if self.size > MOST_WRITTEN_OUT {
                    let message =
                        format!("written out, the rules pass {}", words::count(MOST_WRITTEN_OUT, "symbol"));
                    let help = "each inline part multiplies its rule; make some of them nonterminals";
                    return Err(Diagnostic::error(span, message).help(help));
                }
                let mut side = if is_last { std::mem::take(&mut beginning) } else { beginning.clone() };
                side.pieces.extend(ending.pieces.iter().map(|(piece, _)| (piece.clone(), span)));
                side.note_inlined(ending.inlined.iter().copied());
                side.precedence = side.precedence.or(ending.precedence);
                sides.push(side);
            }
        }
        Ok(sides)
    }

    fn finish(mut self) -> PlainRules {
        self.rules.sort_by_key(|(order, _)| *order);
        let keeps_members = self.conventions.sugar.classes_share_precedence;
        for (_, Written { rule, sides, members }) in std::mem::take(&mut self.rules) {
            let members: Rc<[NodeId]> = if keeps_members { members.into() } else { Rc::new([]) };
            for side in sides {
                self.add_plain_rule(&rule, side, &members);
            }
        }
        let definitions = &self.values.definitions;
        let names = definitions.inline.keys().chain(definitions.with_parameters.keys());
        self.plain.written_out_names = names.map(|&name| name.into()).collect();
        self.plain
    }

    fn add_plain_rule(&mut self, written: &PlainRule, side: Side, members: &Rc<[NodeId]>) {
        let start = self.plain.elements.len() as u32;
        for (piece, _) in &side.pieces {
            match *piece {
                Piece::Symbol(Value::Named(symbol)) => self.plain.elements.push(Element::Symbol(symbol)),
                Piece::Symbol(Value::Instance(inner)) => {
                    self.plain.elements.push(Element::Made(self.made[&inner]))
                }
                Piece::Symbol(Value::Unapplied(_)) => {}
                Piece::MidRuleAction(ref action) => {
                    self.plain.rules.push(PlainRule { lhs: written.lhs, ..PlainRule::clone(action) });
                    self.plain.elements.push(Element::MidRuleAction);
                }
            }
        }
        let expanded = Expanded {
            symbol_spans: side.pieces.iter().map(|&(_, span)| span).collect(),
            precedence_token: side.precedence.map(|(_, token)| token),
            members: members.clone(),
            inlined: side.inlined,
        };
        self.plain.rules.push(PlainRule {
            rhs: start..self.plain.elements.len() as u32,
            precedence: side.precedence.map(|(directive, _)| directive),
            expanded: (!matches!(written.origin, Origin::Alternative(_))).then(|| Box::new(expanded)),
            ..written.clone()
        });
    }
}

/// The `%prec` after the first action among some right sides.
fn shared_precedence(alternatives: &[Node]) -> Option<NodeId> {
    let (owner, action) = alternatives.iter().find_map(|&side| Some((side, side.child(Kind::Action)?)))?;
    let is_shared = |part: &Node| part.keyword() == Some(Keyword::Precedence) && part.id() > action.id();
    owner.children().find(is_shared).map(Node::id)
}
