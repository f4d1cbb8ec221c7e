//! IELR(1), after Denny and Malloy (2010): split LALR states only where merging changes an action.
//!
//! 1. Build the LALR automaton, and find its *inadequacies*: cells that several actions want.
//! 2. `annotate` walks back from each, and notes in each state on the way which kernel lookaheads
//!    would bring which of those actions into play.
//! 3. `split` builds the states again as the canonical method would, with those lookaheads only, and
//!    merges two states whenever each annotation has the same winner in both.
//! 4. The LALR algorithm gives the split automaton its full lookaheads.

mod annotate;
mod split;

use super::flow::Flow;
use super::meter::{BuildError, Meter};
use super::{Automaton, lalr, numbering};
use crate::grammar::Grammar;

pub(super) fn build(
    grammar: &Grammar,
    mut automaton: Automaton,
    meter: &mut Meter,
) -> Result<Automaton, BuildError> {
    lalr::add_lookaheads(grammar, &mut automaton);
    let mut sets = automaton.sets.clone();
    let flow = Flow::new(grammar, &automaton, &mut sets);
    automaton.sets = sets;
    let annotations = annotate::annotate(grammar, &automaton, &flow, meter)?;
    let split = split::split(grammar, &automaton, &flow, &annotations, meter)?;
    let Some(split) = split else { return Ok(automaton) };
    let mut split = split.reordered(&numbering::textbook_order(grammar, &split));
    lalr::add_lookaheads(grammar, &mut split);
    Ok(split)
}
