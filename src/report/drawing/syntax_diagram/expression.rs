//! Finds the lists and the optional parts in a nonterminal's rules. Each step keeps the language.
//!
//! | rules | expression |
//! |---|---|
//! | `A : x \| A s x` | `x`, repeated with `s` between |
//! | `A : b \| A x` | `b`, and then `x` any number of times |
//! | `A : x \| A A` | `x`, repeated |
//! | `A : p x \| p x y` | `p x`, and then `y` or nothing |
//! | `A : x s \| y s \| z` | `x` or `y`, and then `s`; or `z` |
//!
//! Recursion at the right is the same from the other end. Other rules with both kinds, such as `E : E '+' E`, describe no
//! list and are drawn as they stand.

use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::grammar::{Nonterminal, Symbol};

/// Rules that share ever longer beginnings would nest as deep as they are many, and be hard to follow.
const DEEPEST_FACTORING: usize = 4;

/// A list that recurses at the right ends in nothing or in an element. With more ways to end, the rules are rather those of
/// a statement, in which `while ( e ) statement` nests and does not repeat.
const MOST_ENDS_OF_LIST: usize = 2;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Expression {
    Symbol(Symbol),
    /// With no parts it is the empty string.
    Sequence(Vec<Self>),
    /// An empty alternative comes first, and makes the others optional.
    Choice(Vec<Self>),
    /// The first at least once, with the second between.
    Loop(Box<Self>, Box<Self>),
}

const EMPTY: Expression = Expression::Sequence(Vec::new());

impl Expression {
    pub(super) fn of(own: Nonterminal, right_sides: &[Vec<Symbol>]) -> Self {
        let own = Symbol::from(own);
        // `A : A` adds nothing.
        let all = Vec::from_iter(right_sides.iter().map(Vec::as_slice).filter(|&side| side != [own]));
        let (doubled, elements): (Vec<_>, Vec<_>) = all.iter().partition(|&&side| side == [own, own]);
        if !doubled.is_empty() && elements.iter().any(|side: &&[Symbol]| !side.is_empty()) {
            return Self::Loop(choice(&elements, 0).into(), EMPTY.into());
        }
        let at_left = all.iter().any(|side| side.first() == Some(&own));
        let at_right = all.iter().any(|side| side.last() == Some(&own));
        let end = if at_left { End::Left } else { End::Right };
        let (mut bases, mut steps) = (Vec::new(), Vec::new());
        for &side in &all {
            match end.strip(side, &[own]) {
                Some(step) => steps.push(step),
                None => bases.push(side),
            }
        }
        if at_left == at_right || bases.is_empty() {
            return choice(&all, 0);
        }
        if let Some(separators) = separators(&bases, &steps, end) {
            return Self::Loop(choice(&bases, 0).into(), choice(&separators, 0).into());
        }
        if end == End::Right && bases.len() > MOST_ENDS_OF_LIST {
            return choice(&all, 0);
        }
        let repeated = Self::Choice(vec![EMPTY, Self::Loop(choice(&steps, 0).into(), EMPTY.into())]);
        let base = choice(&bases, 0);
        sequence(if end == End::Left { vec![base, repeated] } else { vec![repeated, base] })
    }

    /// Those of a sequence. Anything else is its own only part.
    fn parts(&self) -> &[Self] {
        if let Self::Sequence(parts) = self { parts } else { std::slice::from_ref(self) }
    }

    pub(super) fn is_empty(&self) -> bool {
        *self == EMPTY
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum End {
    Left,
    Right,
}

impl End {
    fn strip<'a>(self, side: &'a [Symbol], part: &[Symbol]) -> Option<&'a [Symbol]> {
        if self == Self::Left { side.strip_prefix(part) } else { side.strip_suffix(part) }
    }
}

/// What stands between two bases, if the steps are just each separator with each base. `end` is where the recursion is.
fn separators<'a>(bases: &[&[Symbol]], steps: &[&'a [Symbol]], end: End) -> Option<Vec<&'a [Symbol]>> {
    let other_end = if end == End::Left { End::Right } else { End::Left };
    let separators = Vec::from_iter(steps.iter().filter_map(|step| other_end.strip(step, bases[0])));
    // A loop is read from right to left on its way back, where several symbols would stand in a puzzling order.
    if bases[0].is_empty()
        || separators.len() * bases.len() != steps.len()
        || separators.iter().any(|each| each.len() > 1)
    {
        return None;
    }
    let mut joined = FxHashSet::default();
    for &separator in &separators {
        for &base in bases {
            joined.insert(if end == End::Left {
                [separator, base].concat()
            } else {
                [base, separator].concat()
            });
        }
    }
    (joined == steps.iter().map(|step| step.to_vec()).collect()).then_some(separators)
}

fn sequence(parts: Vec<Expression>) -> Expression {
    let mut flat = Vec::new();
    for part in parts {
        match part {
            Expression::Sequence(inner) => flat.extend(inner),
            _ => flat.push(part),
        }
    }
    if flat.len() == 1 { flat.remove(0) } else { Expression::Sequence(flat) }
}

fn symbols(all: &[Symbol]) -> Expression {
    sequence(all.iter().copied().map(Expression::Symbol).collect())
}

/// What all the sides begin and end with is drawn once, and so is what some of them begin with, or end with.
fn choice(sides: &[&[Symbol]], depth: usize) -> Expression {
    let Some(&first) = sides.first() else { return EMPTY };
    let shared_start = |side: &&[Symbol]| side.iter().zip(first).take_while(|(a, b)| a == b).count();
    let start = sides.iter().map(shared_start).min().unwrap_or(0);
    let end = sides.iter().map(|side| shared_end(&side[start..], &first[start..])).min().unwrap_or(0);

    let mut middles = Vec::from_iter(sides.iter().map(|side| &side[start..side.len() - end]));
    middles.sort_by_key(|middle| !middle.is_empty());
    let mut alternatives = Vec::new();
    for group in grouped(middles, |middle| middle.first().copied()) {
        if group[0].is_empty() {
            alternatives.push(EMPTY);
        } else if depth < DEEPEST_FACTORING {
            alternatives.push(choice(&group, depth + 1));
        } else {
            alternatives.extend(group.into_iter().map(symbols));
        }
    }
    let alike = grouped(alternatives, |alternative| alternative.parts().last().cloned());
    let middle = one_of(alike.into_iter().flat_map(with_one_ending).collect());
    sequence(vec![symbols(&first[..start]), middle, symbols(&first[first.len() - end..])])
}

/// The groups are in the order of their first members.
fn grouped<T, K: Hash + Eq>(members: Vec<T>, key: impl Fn(&T) -> K) -> Vec<Vec<T>> {
    let mut groups: Vec<Vec<T>> = Vec::new();
    let mut positions = FxHashMap::default();
    for member in members {
        let position = *positions.entry(key(&member)).or_insert(groups.len());
        groups.resize_with(groups.len().max(position + 1), Vec::new);
        groups[position].push(member);
    }
    groups
}

/// Long alternatives that share only their last token stay apart, since that mostly closes a bracket of their own.
fn with_one_ending(alternatives: Vec<Expression>) -> Vec<Expression> {
    let first = alternatives[0].parts();
    let length = alternatives.iter().map(|other| shared_end(first, other.parts())).min().unwrap_or(0);
    let is_one_token = length == 1 && matches!(first.last(), Some(Expression::Symbol(Symbol::Terminal(_))));
    if is_one_token && alternatives.iter().any(|alternative| alternative.parts().len() > 2) {
        return alternatives;
    }
    let start = |whole: &Expression| sequence(whole.parts()[..whole.parts().len() - length].to_vec());
    let mut starts = Vec::from_iter(alternatives.iter().map(start));
    starts.sort_by_key(|start| !start.is_empty());
    vec![sequence([&[one_of(starts)], &first[first.len() - length..]].concat())]
}

fn shared_end<T: PartialEq>(one: &[T], other: &[T]) -> usize {
    one.iter().rev().zip(other.iter().rev()).take_while(|(a, b)| a == b).count()
}

fn one_of(mut alternatives: Vec<Expression>) -> Expression {
    if alternatives.len() == 1 { alternatives.remove(0) } else { Expression::Choice(alternatives) }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use proptest::prelude::*;

    use super::*;
    use crate::base::Index;
    use crate::grammar::{Grammar, Terminal};
    use crate::testing;

    fn text(grammar: &Grammar, expression: &Expression) -> String {
        let all = |parts: &[Expression]| Vec::from_iter(parts.iter().map(|part| text(grammar, part)));
        match expression {
            Expression::Symbol(symbol) => grammar.label(*symbol).into(),
            Expression::Sequence(parts) => all(parts).join(" "),
            Expression::Choice(parts) => format!("({})", all(parts).join("|")),
            Expression::Loop(body, between) => {
                format!("{{{}/{}}}", text(grammar, body), text(grammar, between))
            }
        }
    }

    #[test]
    fn lists_become_loops_and_optional_parts_bypasses() {
        for (rules, expected) in [
            ("x | A '+' x | A '-' x", "{x/(+|-)}"),
            ("x y | x y ',' A", "{x y/,}"),
            ("%empty | A x", "(|{x/})"),
            ("A A | x | y", "{(x|y)/}"),
            ("y | A x", "y (|{x/})"),
            ("x y | x y z A z", "x y (|z A z)"),
            ("x y | z | z z y", "(x y|z (|z y))"),
            ("x y z | y | z y z", "((x|z) y z|y)"),
            ("x | y | z | '+' A", "(x|y|z|+ A)"),
            ("A '+' A | A '*' A | x", "(A (+|*) A|x)"),
        ] {
            let grammar = testing::grammar(&format!("%token x y z\n%%\nA : {rules} ;"));
            let own = grammar.start();
            let sides =
                Vec::from_iter(grammar.rules_of(own).iter().map(|&rule| grammar.rules[rule].rhs.to_vec()));
            assert_eq!(text(&grammar, &Expression::of(own, &sides)), expected);
        }
    }

    type Strings = BTreeSet<Vec<Symbol>>;
    const LONGEST: usize = 5;

    fn joined(starts: &Strings, ends: &Strings) -> Strings {
        let all = starts.iter().flat_map(|start| ends.iter().map(move |end| [&start[..], end].concat()));
        all.filter(|string| string.len() <= LONGEST).collect()
    }

    fn least_fixed_point(next: impl Fn(&Strings) -> Strings) -> Strings {
        let mut known = Strings::new();
        while next(&known) != known {
            known = next(&known);
        }
        known
    }

    /// `own` is what the nonterminal is known to derive.
    fn strings(expression: &Expression, own: &Strings) -> Strings {
        match expression {
            Expression::Symbol(Symbol::Nonterminal(_)) => own.clone(),
            Expression::Symbol(token) => [vec![*token]].into(),
            Expression::Sequence(parts) => {
                parts.iter().fold([Vec::new()].into(), |all, part| joined(&all, &strings(part, own)))
            }
            Expression::Choice(parts) => parts.iter().flat_map(|part| strings(part, own)).collect(),
            Expression::Loop(body, between) => {
                let (body, between) = (strings(body, own), strings(between, own));
                least_fixed_point(|known| &body | &joined(&joined(known, &between), &body))
            }
        }
    }

    proptest! {
        #[test]
        fn the_expression_has_the_language_of_the_rules(
            numbers in prop::collection::vec(prop::collection::vec(0..3usize, 0..4), 1..5)
        ) {
            let own = Nonterminal::new(1);
            let symbol = |&number: &usize| if number == 0 { own.into() } else { Terminal::new(number).into() };
            let sides: Vec<Vec<Symbol>> = numbers.iter().map(|side| side.iter().map(symbol).collect()).collect();
            let plain = Expression::Choice(sides.iter().map(|side| symbols(side)).collect());
            let found = Expression::of(own, &sides);
            let language = |expression| least_fixed_point(|known| strings(expression, known));
            prop_assume!(!language(&plain).is_empty());
            prop_assert_eq!(language(&found), language(&plain));
        }
    }
}
