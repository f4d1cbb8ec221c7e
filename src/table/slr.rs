//! The two methods whose lookaheads do not depend on the state. LR(0) reduces a finished item
//! whatever comes next. SLR(1) reduces `A → α` on FOLLOW(A).

use super::Automaton;
use crate::grammar::Grammar;
use crate::grammar::terminal_set::TerminalSet;

pub(super) fn reduce_on_everything(grammar: &Grammar, automaton: &mut Automaton) {
    let columns = TerminalSet::of(grammar.used_terminals, grammar.columns().iter().copied());
    let everything = automaton.sets.intern(columns.view());
    for (_, lookaheads) in automaton.reductions.values_mut() {
        *lookaheads = everything;
    }
}

pub(super) fn reduce_on_follow(grammar: &Grammar, automaton: &mut Automaton) {
    for (rule, lookaheads) in automaton.reductions.values_mut() {
        *lookaheads = automaton.sets.intern(grammar.sets().follow(grammar.rules[*rule].lhs));
    }
}
