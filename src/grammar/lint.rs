//! Warnings that need no table: useless symbols and rules, unused tokens, and cycles.

use super::digraph::Digraph;
use super::{Grammar, Nonterminal, RuleId};
use crate::base::{Diagnostic, IndexVec, words};

impl Grammar {
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let mut warnings = self.remarks.clone();
        warnings.extend(self.own_nonterminals().filter_map(|nonterminal| self.useless_symbol(nonterminal)));
        warnings.extend(self.rules.indices().filter_map(|rule| self.useless_rule(rule)));
        warnings.extend(self.unused_tokens());
        for cycle in self.cycles() {
            let name = self.name(self.rules[cycle[0]].lhs);
            let through = words::list(cycle.iter().map(|&rule| self.rule_text(rule)), "and", 4);
            let warning =
                Diagnostic::warning(self.rules[cycle[0]].span, format!("cycle: `{name}` derives itself"));
            warnings.push(
                warning.help(format!("{through} can be applied any number of times without reading a token")),
            );
        }
        warnings
    }

    fn useless_symbol(&self, nonterminal: Nonterminal) -> Option<Diagnostic> {
        let info = &self.nonterminals[nonterminal];
        let why = if info.is_productive {
            format!("no sentence derived from `{}` uses it", self.name(self.start()))
        } else {
            "it has no rule that ends in tokens alone; is a base case missing?".into()
        };
        (info.rules.is_empty() && !info.is_mid_rule)
            .then(|| Diagnostic::warning(info.span, format!("useless nonterminal `{}`", info.name)).help(why))
    }

    /// The rules of a useless nonterminal are not reported again.
    fn useless_rule(&self, id: RuleId) -> Option<Diagnostic> {
        let rule =
            Some(&self.rules[id]).filter(|rule| rule.is_useless && !self.rules_of(rule.lhs).is_empty())?;
        let mut inner = rule.rhs.iter().filter_map(|symbol| symbol.nonterminal());
        let barren = inner.find(|&nonterminal| !self.nonterminals[nonterminal].is_productive)?;
        let warning = Diagnostic::warning(rule.span, format!("useless rule {}", self.rule_text(id)));
        Some(warning.help(format!("`{}` derives no string of tokens", self.name(barren))))
    }

    /// One warning for each line that declares some.
    fn unused_tokens(&self) -> Vec<Diagnostic> {
        let mut is_needed = IndexVec::filled(false, self.terminals.len());
        is_needed[self.undefined] = true;
        self.rules
            .iter()
            .filter_map(|rule| rule.precedence_override)
            .for_each(|(terminal, _)| is_needed[terminal] = true);
        let unused = self
            .terminals
            .enumerated()
            .filter(|&(terminal, _)| !self.is_used(terminal) && !is_needed[terminal]);
        let mut unused: Vec<_> = unused.map(|(_, info)| (info.span, format!("`{}`", info.name))).collect();
        unused.sort_unstable();
        let lines = unused.chunk_by(|a, b| self.source.line(a.0) == self.source.line(b.0));
        lines
            .map(|line| {
                let names = words::list(line.iter().map(|token| &token.1), "and", 20);
                Diagnostic::warning(line[0].0, format!("unused token{} {names}", words::plural(line.len())))
            })
            .collect()
    }

    /// For each set of nonterminals that derive one another alone, the rules by which they do.
    pub fn cycles(&self) -> Vec<Vec<RuleId>> {
        let mut steps = Vec::new();
        for (id, rule) in self.useful_rules() {
            let solid = rule.rhs.iter().filter(|&&symbol| !self.is_nullable(symbol)).count();
            let alone = rule.rhs.iter().filter(|&&symbol| solid == usize::from(!self.is_nullable(symbol)));
            steps.extend(alone.filter_map(|symbol| symbol.nonterminal()).map(|inner| (id, inner)));
        }
        self.rules_on_cycles(&steps)
    }

    /// Likewise for nonterminals that can start with one another.
    pub fn left_recursions(&self) -> Vec<Vec<RuleId>> {
        let mut steps = Vec::new();
        for (id, rule) in self.useful_rules() {
            let corners = self.left_corners(&rule.rhs).iter().filter_map(|symbol| symbol.nonterminal());
            steps.extend(corners.map(|inner| (id, inner)));
        }
        self.rules_on_cycles(&steps)
    }

    /// Each step leads from a rule's left side to a nonterminal in it.
    fn rules_on_cycles(&self, steps: &[(RuleId, Nonterminal)]) -> Vec<Vec<RuleId>> {
        let mut graph = Digraph::new(self.nonterminals.len());
        steps.iter().for_each(|&(rule, inner)| graph.add_edge(self.rules[rule].lhs, inner));
        let cycle_of = graph.cycles();
        let mut rules = vec![Vec::new(); cycle_of.iter().flatten().max().map_or(0, |last| last + 1)];
        for &(rule, inner) in steps {
            if let Some(number) =
                cycle_of[inner].filter(|_| cycle_of[inner] == cycle_of[self.rules[rule].lhs])
            {
                rules[number].push(rule);
            }
        }
        rules.iter_mut().for_each(Vec::dedup);
        rules.sort();
        rules
    }
}
