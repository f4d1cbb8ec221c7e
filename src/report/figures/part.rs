//! What `--part` picks: numbers as in `0-9,14`, or names as in `expr,term`. With no part, it is all of them.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use anyhow::{Result, bail, ensure};

use crate::base::{Index, words};
use crate::grammar::{Grammar, Nonterminal, Symbol};
use crate::report::text::phrases;
use crate::table::{StateId, Table};

/// One number or range of things that count from `first`, as their positions. A range may reach past the last.
pub(super) fn range(text: &str, noun: &str, first: usize, count: usize) -> Result<RangeInclusive<usize>> {
    let (from, to) = text.split_once('-').unwrap_or((text, text));
    let (Ok(from), Ok(to)) = (from.trim().parse::<usize>(), to.trim().parse::<usize>()) else {
        bail!(
            "`{}` is no number or range of {noun}s; write one as in --part {first}-9",
            words::escaped(text)
        );
    };
    ensure!(from <= to, "the range {from}-{to} runs backwards; write --part {to}-{from}");
    ensure!(
        (first..first + count).contains(&from),
        "there is no {noun} {from}; the {noun}s count from {first}, and there are {}",
        words::number(count)
    );
    Ok(from - first..=(to - first).min(count - 1))
}

/// In ascending order.
pub(super) fn positions(part: Option<&str>, noun: &str, first: usize, count: usize) -> Result<Vec<usize>> {
    let Some(part) = part else { return Ok((0..count).collect()) };
    let mut ranges = Vec::new();
    for text in part.split(',') {
        ranges.push(range(text, noun, first, count)?);
    }
    ranges.sort_by_key(|range| *range.start());
    let mut chosen: Vec<usize> = Vec::new();
    for range in ranges {
        let after_last = chosen.last().map_or(0, |last| last + 1);
        chosen.extend(after_last.max(*range.start())..=*range.end());
    }
    Ok(chosen)
}

pub(crate) fn chosen_states(part: Option<&str>, table: &Table) -> Result<Vec<StateId>> {
    Ok(positions(part, "state", 0, table.state_count())?.into_iter().map(StateId::new).collect())
}

pub(super) fn nonterminals(part: Option<&str>, grammar: &Grammar) -> Result<Vec<Nonterminal>> {
    let Some(part) = part else { return Ok(grammar.own_nonterminals().collect()) };
    // A name such as `pair(a,b)` has a comma of its own.
    if let Some(Symbol::Nonterminal(only)) = grammar.find(part) {
        return Ok(vec![only]);
    }
    let mut chosen = BTreeSet::new();
    for name in part.split(',') {
        chosen.insert(phrases::nonterminal_called(grammar, name.trim())?);
    }
    Ok(chosen.into_iter().collect())
}
