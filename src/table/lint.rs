//! Warnings that need the table: rules never reduced, and precedence that does nothing.

use std::collections::BTreeMap;

use super::{Action, Table};
use crate::base::{Diagnostic, IndexVec, words};
use crate::grammar::{RuleId, Terminal};

impl Table {
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let mut warnings = self.never_reduced();
        let (idle_marks, reported) = self.idle_marks();
        warnings.extend(idle_marks);
        warnings.extend(self.idle_precedence(&reported));
        warnings
    }

    fn never_reduced(&self) -> Vec<Diagnostic> {
        let grammar = &*self.grammar;
        let mut is_reduced = IndexVec::filled(false, grammar.rules.len());
        for state in self.automaton.states().filter(|&state| self.is_reachable(state)) {
            if self.resolutions(state).is_empty() {
                self.automaton.reductions(state).for_each(|(rule, on)| is_reduced[rule] |= !on.is_empty());
            } else {
                self.reductions(state).for_each(|(rule, kept)| is_reduced[rule] |= !kept.view().is_empty());
            }
        }
        let never = grammar.useful_rules().filter(|&(id, _)| id != RuleId::ACCEPT && !is_reduced[id]);
        never
            .map(|(id, rule)| {
                Diagnostic::warning(rule.span, format!("the rule {} is never reduced", grammar.rule_text(id)))
                    .help("wherever it could be, a conflict or a precedence is settled against it")
            })
            .collect()
    }

    /// The `%prec`s that leave a conflict standing, and the terminals that they name.
    fn idle_marks(&self) -> (Vec<Diagnostic>, Vec<Terminal>) {
        let grammar = &*self.grammar;
        let mut unranked: BTreeMap<RuleId, Vec<Terminal>> = BTreeMap::new();
        for conflict in self.conflicts.iter().filter(|conflict| conflict.actions[0].is_shift()) {
            if grammar.terminals[conflict.cell.terminal].level.is_none() {
                let rules = conflict.actions.iter().filter_map(|action: &Action| action.rule());
                rules.for_each(|rule| unranked.entry(rule).or_default().push(conflict.cell.terminal));
            }
        }
        let idle = grammar.useful_rules().filter_map(|(id, rule)| {
            let (mark, span) = rule.precedence_override?;
            let name = grammar.name(mark);
            if grammar.terminals[mark].level.is_none() {
                let warning = Diagnostic::warning(
                    span,
                    format!("`%prec {name}` has no effect: {name} has no precedence"),
                );
                return Some((
                    warning.help("name it on a %left, %right, %nonassoc or %precedence line"),
                    mark,
                ));
            }
            let mut terminals = unranked.remove(&id)?;
            terminals.sort_unstable();
            terminals.dedup();
            let names = words::list(terminals.iter().map(|&terminal| grammar.name(terminal)), "and", 6);
            let verb = if terminals.len() == 1 { "has" } else { "have" };
            let message = format!("`%prec {name}` has no effect against {names}, which {verb} no precedence");
            let help = "a conflict is settled only if both the rule and the lookahead have a precedence";
            Some((Diagnostic::warning(span, message).help(help), mark))
        });
        idle.unzip()
    }

    fn idle_precedence(&self, reported: &[Terminal]) -> Vec<Diagnostic> {
        let grammar = &*self.grammar;
        let mut is_busy = IndexVec::filled(false, grammar.terminals.len());
        reported.iter().for_each(|&terminal| is_busy[terminal] = true);
        for (cell, _) in self.contested_cells() {
            let tokens =
                self.automaton.reductions(cell.state).filter_map(|(rule, _)| grammar.precedence_token(rule));
            if tokens.chain([cell.terminal]).all(|token| is_busy[token]) {
                continue;
            }
            let rulings = self.contest(cell).into_iter().flat_map(|contest| contest.rulings);
            for token in rulings.filter_map(|(rule, _)| grammar.precedence_token(rule)) {
                (is_busy[token], is_busy[cell.terminal]) = (true, true);
            }
        }
        let warnings = grammar.levels.iter().filter_map(|level| {
            let idle: Vec<_> = level.members.iter().filter(|member| !is_busy[member.terminal]).collect();
            let names = words::list(idle.iter().map(|member| grammar.name(member.terminal)), "and", 6);
            Some(Diagnostic::warning(
                idle.first()?.span,
                format!("the precedence of {names} settles nothing"),
            ))
        });
        warnings.collect()
    }
}
