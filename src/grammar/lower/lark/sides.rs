//! The plain right sides that an expression stands for, and how those of its parts combine.

use rustc_hash::{FxHashMap, FxHashSet};

use super::terminals::TokenId;
use crate::base::{Diagnostic, Index, Limits, Span, index_type, words};

index_type!(pub(super) HeadId);
index_type!(
    /// Two expressions have the same one if Lark's trees for them are equal.
    pub(super) ShapeId
);

/// The symbols and right sides that may be made in all. Twenty options in one rule come to more.
const MOST_WRITTEN_OUT: usize = Limits::SYMBOLS_IN_RULES;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Piece {
    Terminal(TokenId),
    Nonterminal(HeadId),
    /// The `None` that the tree gets for each symbol of a `[…]` that is left out. It is no symbol of the rule.
    Placeholder,
}

/// Each piece with the written symbol that it comes from.
pub(super) type Side = Vec<(Piece, Span)>;

#[derive(Clone)]
pub(super) struct Sides {
    pub(super) shape: ShapeId,
    pub(super) all: Vec<Side>,
    /// The most children that it adds to a node of the tree.
    pub(super) children: usize,
}

#[derive(PartialEq, Eq, Hash)]
enum Shape {
    Piece(Piece),
    Sequence(Vec<ShapeId>),
    Choice(Vec<ShapeId>),
}

#[derive(Default)]
pub(super) struct Combiner {
    shapes: FxHashMap<Shape, ShapeId>,
    size: usize,
}

impl Combiner {
    fn shape(&mut self, shape: Shape) -> ShapeId {
        let next = ShapeId::new(self.shapes.len());
        *self.shapes.entry(shape).or_insert(next)
    }

    pub(super) fn spend(&mut self, size: usize, span: Span) -> Result<(), Diagnostic> {
        self.size += size;
        if self.size <= MOST_WRITTEN_OUT {
            return Ok(());
        }
        let message = format!("written out, the rules pass {}", words::count(MOST_WRITTEN_OUT, "symbol"));
        Err(Diagnostic::error(span, message)
            .help("each option multiplies its rule; give some of them rules of their own"))
    }

    pub(super) fn piece(&mut self, piece: Piece, span: Span, is_child: bool) -> Sides {
        Sides {
            shape: self.shape(Shape::Piece(piece)),
            all: vec![vec![(piece, span)]],
            children: is_child.into(),
        }
    }

    /// Each side of the first part with each of the second after it, and so on.
    pub(super) fn sequence(&mut self, parts: &[&Sides], span: Span) -> Result<Sides, Diagnostic> {
        let mut all = vec![Side::new()];
        for part in parts {
            let Some((last, others)) = part.all.split_last() else { continue };
            for mut beginning in std::mem::take(&mut all) {
                for ending in others {
                    self.spend(1 + beginning.len() + ending.len(), span)?;
                    all.push([&beginning[..], ending].concat());
                }
                self.spend(1 + last.len(), span)?;
                beginning.extend(last);
                all.push(beginning);
            }
        }
        let shape = self.shape(Shape::Sequence(parts.iter().map(|part| part.shape).collect()));
        Ok(Sides { shape, all: distinct(all), children: parts.iter().map(|part| part.children).sum() })
    }

    pub(super) fn choice(&mut self, parts: Vec<Sides>) -> Sides {
        let shape = self.shape(Shape::Choice(parts.iter().map(|part| part.shape).collect()));
        let children = parts.iter().map(|part| part.children).max().unwrap_or(0);
        Sides { shape, children, all: distinct(parts.into_iter().flat_map(|part| part.all).collect()) }
    }

    /// The part, or else so many placeholders.
    pub(super) fn optional(
        &mut self,
        part: Sides,
        placeholders: usize,
        span: Span,
    ) -> Result<Sides, Diagnostic> {
        let placeholder = self.piece(Piece::Placeholder, span, false);
        let absent = self.sequence(&vec![&placeholder; placeholders], span)?;
        Ok(self.choice(vec![part, absent]))
    }
}

pub(super) fn pieces(side: &Side) -> Vec<Piece> {
    side.iter().map(|&(piece, _)| piece).collect()
}

fn distinct(mut sides: Vec<Side>) -> Vec<Side> {
    let mut seen = FxHashSet::default();
    sides.retain(|side| seen.insert(pieces(side)));
    sides
}
