//! What the table shows to do nothing: precedence that settles no cell, and rules that are never reduced.

use std::collections::{BTreeMap, BTreeSet};

use super::{Conflict, Table};
use crate::base::{Diagnostic, IndexVec, Span, WarningKind, words};
use crate::grammar::{Grammar, RuleId, Terminal};

/// To stay short, a warning names at most this many tokens and counts the rest.
const MOST_NAMES: usize = 6;

impl Table {
    pub(crate) fn warnings(&self) -> Vec<Diagnostic> {
        let mut warnings = self.dialect_warnings();
        warnings.extend(self.warnings_of_idle_marks());
        let reported = self.warn_of_ineffective_overrides(&mut warnings);
        self.warn_of_unused_precedence(&reported, &mut warnings);
        warnings
    }

    /// The useful rules that lose every cell in which they could be reduced, or that only cut off states have.
    pub(crate) fn rules_never_reduced(&self) -> Vec<RuleId> {
        let is_reduced = self.reduced_rules();
        let useful = self.grammar.rules.indices().filter(|&id| !self.grammar.rules[id].is_useless);
        let mut never = Vec::from_iter(useful.clone().filter(|&id| id != RuleId::ACCEPT && !is_reduced[id]));
        // One `seq` with a few `optional` in it makes many rules, and it is no fault if some of those are not needed.
        if self.grammar.directives.is_some() {
            let written = |id: RuleId| self.grammar.rules[id].span;
            let mut seen = BTreeSet::from_iter(useful.filter(|&id| is_reduced[id]).map(written));
            never.retain(|&id| seen.insert(written(id)));
        }
        never
    }

    /// Whether each rule is reduced in some cell of a state that can be reached.
    fn reduced_rules(&self) -> IndexVec<RuleId, bool> {
        let mut is_reduced = IndexVec::filled(false, self.grammar.rules.len());
        for state in self.automaton.states().filter(|&state| self.is_reachable(state)) {
            if self.resolutions(state).is_empty() {
                // No reduction has lost a cell, so the automaton's sets serve and need no copying.
                for (rule, lookaheads) in self.automaton.reductions(state) {
                    is_reduced[rule] |= !lookaheads.is_empty();
                }
            } else {
                for (rule, kept) in self.reductions(state) {
                    is_reduced[rule] |= !kept.view().is_empty();
                }
            }
        }
        if self.grammar.settings.is_glr {
            let reachable = self.conflicts.iter().filter(|conflict| self.is_reachable(conflict.cell.state));
            for rule in reachable.flat_map(Conflict::reduced_rules) {
                is_reduced[rule] = true;
            }
        }
        is_reduced
    }

    /// Warns of each `%prec` that fails for want of a precedence. Returns the tokens that those name.
    fn warn_of_ineffective_overrides(&self, warnings: &mut Vec<Diagnostic>) -> Vec<Terminal> {
        let grammar = &*self.grammar;
        let mut conflict_lookaheads = self.conflict_lookaheads_of_overrides();
        let mut reported = Vec::new();
        for (id, rule) in grammar.useful_rules() {
            let Some((token, span)) = rule.precedence_override else { continue };
            let lookaheads = conflict_lookaheads.remove(&id).unwrap_or_default();
            let lacking = grammar.tokens_without_precedence([id], lookaheads);
            let has_no_level = grammar.terminals[token].level.is_none();
            if lacking.is_empty() && !has_no_level {
                continue;
            }
            if has_no_level {
                warnings.push(override_lacks_precedence(grammar, token, span));
            } else {
                warnings.push(lookaheads_lack_precedence(grammar, token, span, lacking.into_iter()));
            }
            reported.push(token);
        }
        reported
    }

    /// For each rule with a `%prec`, the lookaheads of its shift/reduce conflicts.
    fn conflict_lookaheads_of_overrides(&self) -> BTreeMap<RuleId, Vec<Terminal>> {
        let mut lookaheads: BTreeMap<RuleId, Vec<Terminal>> = BTreeMap::new();
        for conflict in self.shift_reduce_conflicts() {
            for rule in conflict.reduced_rules() {
                if self.grammar.rules[rule].precedence_override.is_some() {
                    lookaheads.entry(rule).or_default().push(conflict.cell.terminal);
                }
            }
        }
        lookaheads
    }

    /// Warns of the tokens whose precedence settles no cell, except those `reported` already.
    fn warn_of_unused_precedence(&self, reported: &[Terminal], warnings: &mut Vec<Diagnostic>) {
        let grammar = &*self.grammar;
        if grammar.levels.is_empty() {
            return;
        }
        let mut is_used = self.tokens_that_settle_cells();
        // The grammar's own warnings name the tokens that nothing uses.
        for &token in reported.iter().chain(&grammar.unused_tokens()) {
            is_used[token] = true;
        }
        for level in grammar.levels.iter() {
            let unused: Vec<_> = level.members.iter().filter(|member| !is_used[member.terminal]).collect();
            let Some(first) = unused.first() else { continue };
            let names = unused.iter().map(|member| grammar.name(member.terminal));
            let message =
                format!("the precedence of {} settles no conflict", words::list(names, "and", MOST_NAMES));
            warnings.push(Diagnostic::warning(WarningKind::UnusedPrecedence, first.span, message));
        }
    }

    /// Whether each token's precedence takes part in some ruling, as the lookahead's or as the rule's.
    fn tokens_that_settle_cells(&self) -> IndexVec<Terminal, bool> {
        let grammar = &*self.grammar;
        let mut settles = IndexVec::filled(false, grammar.terminals.len());
        for (cell, _) in self.contested_cells() {
            // A cell need not be settled again if every token that it could add is known.
            let mut rule_tokens =
                self.automaton.reductions(cell.state).filter_map(|(rule, _)| grammar.precedence_token(rule));
            if settles[cell.terminal] && rule_tokens.all(|token| settles[token]) {
                continue;
            }
            let Some(contest) = self.contest(cell) else { continue };
            for (rule, ruling) in contest.rulings {
                for token in ruling.tokens(grammar, rule, cell.terminal) {
                    settles[token] = true;
                }
            }
        }
        settles
    }
}

fn override_lacks_precedence(grammar: &Grammar, token: Terminal, span: Span) -> Diagnostic {
    let name = grammar.name(token);
    Diagnostic::warning(
        WarningKind::IneffectivePrec,
        span,
        format!("`{}` has no effect: {name} has no precedence", grammar.override_text(name)),
    )
    .help("name it on a precedence line, such as %left or %nonassoc")
}

fn lookaheads_lack_precedence(
    grammar: &Grammar,
    token: Terminal,
    span: Span,
    lookaheads: impl ExactSizeIterator<Item = Terminal>,
) -> Diagnostic {
    let name = grammar.name(token);
    let verb = if lookaheads.len() == 1 { "has" } else { "have" };
    let names = words::list(lookaheads.map(|terminal| grammar.name(terminal)), "and", MOST_NAMES);
    let message = format!(
        "`{}` has no effect against {names}, which {verb} no precedence",
        grammar.override_text(name)
    );
    Diagnostic::warning(WarningKind::IneffectivePrec, span, message)
        .help("a conflict is settled only if both the rule and the lookahead have a precedence")
}
