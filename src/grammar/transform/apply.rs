//! Makes the model of a rewritten grammar, with no text written or read.
//!
//! Symbols keep their numbers and their precedence, and each rule keeps the origin and the span of its source.
//! So what is found in the new grammar can be told in terms of the old.

use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{NewNonterminal, NewRule, Refusal, Rewrite, Semantics};
use crate::base::{IndexVec, Span};
use crate::grammar::{
    Grammar, Items, Nonterminal, NonterminalInfo, Numbering, Origin, Rule, RuleId, Settings,
};
use crate::grammar::{Symbol, lower};

pub(crate) struct Transformed {
    /// It has the old text, which its rules no longer match, so nothing of it should be edited. It is in
    /// the textbook's numbering.
    pub(crate) grammar: Grammar,
    /// For each of its rules, the old rule that it was made from.
    pub(crate) sources: IndexVec<RuleId, RuleId>,
    /// For each of the rules that are new, what its action has to do.
    pub(crate) semantics: Vec<(RuleId, Semantics)>,
}

impl Rewrite {
    pub(crate) fn apply(&self, old: &Grammar) -> Result<Transformed, Refusal> {
        Self::apply_all(std::slice::from_ref(self), old)
    }

    /// Makes several rewrites at once, no two of which replace the same rule. Their new nonterminals are numbered
    /// in the same order.
    pub(super) fn apply_all(rewrites: &[Self], old: &Grammar) -> Result<Transformed, Refusal> {
        let mut builder = Builder::new(old);
        // Each list of new rules goes with the nonterminal that its rewrite adds.
        let mut replacements = FxHashMap::default();
        // As in the file, a new nonterminal's rules come after those of the one that it was taken from.
        let mut following: FxHashMap<RuleId, Vec<_>> = FxHashMap::default();
        for rewrite in rewrites {
            let added = rewrite.added.as_ref().map(|added| (builder.add_nonterminal(added), &added.rules));
            for (&rule, new) in &rewrite.replaced {
                replacements.insert(rule, (new, added.map(|(lhs, _)| lhs)));
            }
            if let Some(added) = added
                && let Some(&first) = rewrite.replaced.keys().next()
                && let Some(&last) = old.rules_of(old.rules[first].lhs).last()
            {
                following.entry(last).or_default().push(added);
            }
        }
        for (id, rule) in old.useful_rules().filter(|(_, rule)| !old.is_action(rule.lhs.into())) {
            match replacements.get(&id) {
                Some(&(new, added)) => builder.add_new_rules(rule.lhs, new, added),
                None => _ = builder.add_rule(rule.clone(), id),
            }
            for &(lhs, rules) in following.get(&id).into_iter().flatten() {
                builder.add_new_rules(lhs, rules, Some(lhs));
            }
        }
        builder.finish()
    }

    /// The same rewrite, which also takes out the rules that no sentence uses after it.
    pub(crate) fn without_unused_rules(mut self, old: &Grammar) -> Result<Self, Refusal> {
        let new = self.apply(old)?.grammar;
        // Only a removal makes nonterminals unproductive, and it makes no new rules.
        let is_used = |lhs: Nonterminal| !new.rules_of(lhs).is_empty();
        for (id, rule) in old.useful_rules().filter(|(_, rule)| !old.is_action(rule.lhs.into())) {
            let is_cut_off = !self.replaced.contains_key(&id)
                && !rule.nonterminals().all(|inner| is_used(inner) || old.is_action(inner.into()));
            if !is_used(rule.lhs) || is_cut_off {
                self.replaced.insert(id, Vec::new());
            }
        }
        // A rule that was useless before stays in the file, and what it names must still have rules.
        let useless = old.rules.iter().filter(|rule| rule.is_useless);
        let mut named: Vec<_> = useless.flat_map(Rule::nonterminals).collect();
        while let Some(inner) = named.pop() {
            for rule in old.rules_of(inner) {
                if !is_used(inner) && self.replaced.remove(rule).is_some() {
                    named.extend(old.rules[*rule].nonterminals());
                }
            }
        }
        Ok(self)
    }
}

struct Builder<'a> {
    old: &'a Grammar,
    new: Grammar,
    sources: IndexVec<RuleId, RuleId>,
    semantics: Vec<(RuleId, Semantics)>,
    /// The mid-rule actions that stand in a rule so far.
    placed: FxHashSet<Nonterminal>,
}

impl<'a> Builder<'a> {
    fn new(old: &'a Grammar) -> Self {
        let without_rules = |info: &NonterminalInfo| NonterminalInfo { rules: [][..].into(), ..info.clone() };
        let new = Grammar {
            source: old.source.clone(),
            syntax: old.syntax.clone(),
            numbering: Numbering::Textbook,
            terminals: old.terminals.clone(),
            used_terminals: old.used_terminals,
            undefined: old.undefined,
            nonterminals: old.nonterminals.iter().map(without_rules).collect(),
            rules: IndexVec::with_capacity(old.rules.len()),
            items: Items::default(),
            levels: old.levels.clone(),
            // What a rule expected of the old table says nothing of the new.
            settings: Settings { rule_expectations: Vec::new(), ..old.settings.clone() },
            annotations: old.annotations.clone(),
            lexemes: old.lexemes.clone(),
            directives: old.directives.clone(),
            remarks: Vec::new(),
            refusals: Vec::new(),
            names: old.names.clone(),
            columns: OnceLock::new(),
            uses_error: OnceLock::new(),
            sets: OnceLock::new(),
            shortest: OnceLock::new(),
            ordinary: OnceLock::new(),
        };
        Self { old, new, sources: IndexVec::default(), semantics: Vec::new(), placed: FxHashSet::default() }
    }

    fn add_nonterminal(&mut self, added: &NewNonterminal) -> Nonterminal {
        let span = self.old.nonterminals[added.typed_like].span;
        let info = NonterminalInfo { name: added.name.as_str().into(), span, ..NonterminalInfo::default() };
        let nonterminal = self.new.nonterminals.push(info);
        self.new.names.insert(added.name.as_str().into(), nonterminal.into());
        nonterminal
    }

    /// `added` is the number that the new nonterminal in these rules has got.
    fn add_new_rules(&mut self, lhs: Nonterminal, rules: &[NewRule], added: Option<Nonterminal>) {
        let planned = NewNonterminal::symbol(self.old);
        let renumbered =
            |&symbol: &Symbol| if symbol == planned { added.map_or(symbol, Symbol::from) } else { symbol };
        for new in rules {
            let rhs = new.rhs.iter().map(renumbered).collect();
            let precedence_override = new.precedence_override.map(|terminal| (terminal, Span::default()));
            let source = self.old.rules[new.source].clone();
            let id = self.add_rule(Rule { lhs, rhs, precedence_override, ..source }, new.source);
            self.semantics.push((id, new.semantics.clone()));
        }
    }

    /// The empty rules of its mid-rule actions come just before it, as they do when a file is read.
    fn add_rule(&mut self, mut rule: Rule, source: RuleId) -> RuleId {
        for symbol in &mut rule.rhs {
            if self.new.is_action(*symbol)
                && let Symbol::Nonterminal(action) = *symbol
            {
                *symbol = self.add_action(action).into();
            }
        }
        self.sources.push(source);
        self.new.rules.push(rule)
    }

    /// An action that is written twice is two nonterminals, and they may well conflict.
    fn add_action(&mut self, action: Nonterminal) -> Nonterminal {
        let source = self.old.rules_of(action)[0];
        debug_assert!(matches!(self.old.rules[source].origin, Origin::MidRuleAction(_)));
        let mut lhs = action;
        if !self.placed.insert(action) {
            let name = format!("$@{}", self.new.nonterminals.len()).into();
            lhs =
                self.new.nonterminals.push(NonterminalInfo { name, ..self.new.nonterminals[action].clone() });
        }
        self.new.rules.push(Rule { lhs, ..self.old.rules[source].clone() });
        self.sources.push(source);
        lhs
    }

    fn finish(self) -> Result<Transformed, Refusal> {
        let mut grammar = self.new;
        lower::useless::find(&mut grammar);
        if !grammar.nonterminals[Nonterminal::ACCEPT].is_productive {
            return Err(Refusal::NoSentence);
        }
        grammar.items = Items::new(&grammar);
        Ok(Transformed { grammar, sources: self.sources, semantics: self.semantics })
    }
}
