//! Writes each nonterminal out as plain right sides, one for each way through its choices.
//!
//! Each symbol takes along what the calls around it say. The one hard case is the last symbol inside a `prec`. The place
//! after it is outside the call, so it gets the precedence from further out, unless the rule ends there:
//!
//! ```text
//! seq(prec(2, seq('a', 'b')), 'c')        a ² b c
//! seq('a', prec(2, seq('b', 'c')))        a b ² c ²
//! ```
//!
//! The rules in `inline` are then put in the places of their names, and keep their own precedence.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::expression::{Expression, Form, HeadId, Marks, Piece};
use super::heads::Head;
use crate::base::{Budget, Diagnostic, IndexVec, Limits, words};
use crate::grammar::{Position, Rank, Written};
use crate::syntax::NodeId;

/// In all the right sides that are made on the way. C++'s grammar takes under a tenth of it.
const MOST_SYMBOLS: usize = Limits::SYMBOLS_IN_RULES;
/// Inlining recurses along a chain of rules.
const LONGEST_INLINE_CHAIN: usize = 100;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Step {
    pub(super) piece: Piece,
    pub(super) position: Position,
    /// In the rule that the right side belongs to, so for what is inlined, the name that it replaces.
    pub(super) written: Written,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Side {
    pub(super) steps: Vec<Step>,
    pub(super) weight: i32,
    /// The member of the rule's outermost choices that it comes from.
    pub(super) branch: Written,
}

impl Side {
    /// Of several `prec.dynamic`, the first that is furthest from 0 counts.
    fn add_weight(&mut self, weight: i32) {
        if weight.unsigned_abs() > self.weight.unsigned_abs() {
            self.weight = weight;
        }
    }
}

pub(super) struct Writer<'a> {
    heads: &'a IndexVec<HeadId, Head>,
    sets_of_words: Vec<&'a str>,
    budget: Budget<'static>,
    /// `None` while the rule is being written out.
    inlined: FxHashMap<HeadId, Option<Rc<[Side]>>>,
    chain_length: usize,
    /// The calls in a right side that is dropped because an equal one came before.
    pub(super) repeated_calls: Vec<NodeId>,
}

/// Why a rule cannot be written out.
enum Failure {
    TooLarge,
    UnknownSet(String),
}

impl<'a> Writer<'a> {
    pub(super) fn new(heads: &'a IndexVec<HeadId, Head>, sets_of_words: Vec<&'a str>) -> Self {
        let (inlined, chain_length, repeated_calls) = Default::default();
        Self {
            heads,
            sets_of_words,
            budget: Budget::new(MOST_SYMBOLS),
            inlined,
            chain_length,
            repeated_calls,
        }
    }

    pub(super) fn sides_of(&mut self, id: HeadId) -> Result<Vec<Side>, Diagnostic> {
        let head = &self.heads[id];
        let outside = Position { branch: head.expression.written, ..Position::default() };
        let own =
            self.sides(&head.expression, &outside, Place::WHOLE).map_err(|cause| cause.in_rule(head))?;
        let mut all = Vec::new();
        for side in own {
            let mut written_out = vec![Side { steps: Vec::new(), ..side }];
            for step in side.steps {
                let endings = match step.piece {
                    Piece::Head(inner) if self.heads[inner].is_inline => {
                        self.inline_sides(inner)?.iter().map(|inner| in_place_of(&step, inner)).collect()
                    }
                    _ => vec![Side { steps: vec![step], ..Side::default() }],
                };
                written_out = self.product(written_out, &endings).map_err(|cause| cause.in_rule(head))?;
            }
            all.extend(written_out);
        }
        Ok(self.distinct(all))
    }

    fn inline_sides(&mut self, id: HeadId) -> Result<Rc<[Side]>, Diagnostic> {
        let Head { name, span, .. } = &self.heads[id];
        match self.inlined.get(&id) {
            Some(Some(known)) => return Ok(known.clone()),
            Some(None) => {
                let error =
                    Diagnostic::error(*span, format!("`{name}` cannot be in `inline`, since it uses itself"));
                return Err(error.help("to put its right sides in the place of its name would never end"));
            }
            None if self.chain_length == LONGEST_INLINE_CHAIN => {
                let message =
                    format!("more than {LONGEST_INLINE_CHAIN} rules in `inline` lead one to the next");
                return Err(Diagnostic::error(*span, message));
            }
            None => {}
        }
        self.inlined.insert(id, None);
        self.chain_length += 1;
        let sides = Rc::from(self.sides_of(id)?);
        self.chain_length -= 1;
        self.inlined.insert(id, Some(Rc::clone(&sides)));
        Ok(sides)
    }

    /// `outside` has what the calls around the expression say.
    fn sides(&self, expression: &Expression, outside: &Position, place: Place) -> Result<Vec<Side>, Failure> {
        let empty = Side { branch: outside.branch, ..Side::default() };
        let mut all = Vec::new();
        match &expression.form {
            Form::Resolved(piece) => {
                let step = Step { piece: *piece, position: outside.clone(), written: expression.written };
                all.push(Side { steps: vec![step], ..empty });
            }
            Form::Sequence => {
                all.push(empty);
                for (position, part) in expression.parts.iter().enumerate() {
                    let is_last = place.is_last && position + 1 == expression.parts.len();
                    all =
                        self.product(all, &self.sides(part, outside, Place { is_last, is_whole: false })?)?;
                }
            }
            Form::Choice => {
                for part in &expression.parts {
                    let branch = if place.is_whole { part.written } else { outside.branch };
                    all.extend(self.sides(part, &Position { branch, ..outside.clone() }, place)?);
                }
            }
            Form::Marked(marks) => {
                all = self.sides(&expression.parts[0], &inside(marks, outside), place)?;
                for side in &mut all {
                    let inner_weight = std::mem::replace(&mut side.weight, marks.weight);
                    side.add_weight(inner_weight);
                    if !place.is_last
                        && let Some(last) = side.steps.last_mut()
                    {
                        leave(marks, outside, &mut last.position);
                    }
                }
            }
            Form::Reserved(set) => {
                let reserved = self.sets_of_words.iter().position(|name| name == set);
                let reserved = reserved.ok_or_else(|| Failure::UnknownSet(set.clone()))?;
                all = self.sides(&expression.parts[0], &Position { reserved, ..outside.clone() }, place)?;
            }
            _ => all.push(empty),
        }
        Ok(all)
    }

    /// Each of `beginnings` followed by each of `endings`.
    fn product(&self, beginnings: Vec<Side>, endings: &[Side]) -> Result<Vec<Side>, Failure> {
        let mut all = Vec::new();
        for mut beginning in beginnings {
            for (position, ending) in endings.iter().enumerate() {
                let is_last = position + 1 == endings.len();
                let mut side = if is_last { std::mem::take(&mut beginning) } else { beginning.clone() };
                self.budget.spend(1 + ending.steps.len() + if is_last { 0 } else { side.steps.len() });
                if self.budget.is_spent() {
                    return Err(Failure::TooLarge);
                }
                side.steps.extend_from_slice(&ending.steps);
                side.add_weight(ending.weight);
                all.push(side);
            }
        }
        Ok(all)
    }

    fn distinct(&mut self, mut sides: Vec<Side>) -> Vec<Side> {
        let mut seen = rustc_hash::FxHashSet::default();
        let is_first = Vec::from_iter(sides.iter().map(|side| seen.insert(side)));
        let mut is_first = is_first.into_iter();
        for repeated in sides.extract_if(.., |_| is_first.next() == Some(false)) {
            for Step { position, .. } in repeated.steps {
                self.repeated_calls
                    .extend(position.rank_call.0.into_iter().chain(position.associativity_call.0));
            }
        }
        sides
    }
}

/// Where an expression stands in its rule.
#[derive(Clone, Copy)]
struct Place {
    is_last: bool,
    /// No `seq` is around it.
    is_whole: bool,
}

impl Place {
    const WHOLE: Self = Self { is_last: true, is_whole: true };
}

fn inside(marks: &Marks, outside: &Position) -> Position {
    let mut position = outside.clone();
    if marks.rank != Rank::Unranked {
        position.outer_rank_call = outside.rank_call;
        (position.rank, position.rank_call) = (marks.rank.clone(), marks.rank_call);
    }
    if marks.associativity.is_some() {
        (position.associativity, position.associativity_call) =
            (marks.associativity, marks.associativity_call);
    }
    position.alias = marks.alias.clone().or(position.alias);
    position.field = marks.field.clone().or(position.field);
    position
}

/// Gives the place after a call what there is outside it.
fn leave(marks: &Marks, outside: &Position, position: &mut Position) {
    if marks.rank != Rank::Unranked {
        position.take_rank_of(outside);
    }
    if marks.associativity.is_some() {
        (position.associativity, position.associativity_call) =
            (outside.associativity, outside.associativity_call);
    }
}

/// A right side of an inline rule, as it stands where `name` did.
fn in_place_of(name: &Step, side: &Side) -> Side {
    let (outside, mut side) = (&name.position, side.clone());
    for Step { position, written, .. } in &mut side.steps {
        position.alias = outside.alias.clone().or(position.alias.take());
        position.field = outside.field.clone().or(position.field.take());
        *written = name.written;
    }
    if let Some(Step { position: last, .. }) = side.steps.last_mut() {
        if last.rank == Rank::Unranked {
            last.take_rank_of(outside);
            last.branch = outside.branch;
        } else if outside.rank_call.0.is_some() {
            last.outer_rank_call = outside.rank_call;
        }
        if last.associativity.is_none() {
            (last.associativity, last.associativity_call) =
                (outside.associativity, outside.associativity_call);
        }
    }
    side
}

impl Failure {
    fn in_rule(self, head: &Head) -> Diagnostic {
        match self {
            Self::TooLarge => {
                let most = words::count(MOST_SYMBOLS, "symbol");
                Diagnostic::error(head.span, format!("with `{}` written out, the rules pass the limit of {most}", head.name))
                    .help("each `optional` in a `seq` doubles its right sides, so give some parts rules of their own")
            }
            Self::UnknownSet(set) => Diagnostic::error(
                head.span,
                format!("`{}` uses the set '{set}', which `reserved` lacks", head.name),
            ),
        }
    }
}
