//! What a change does to the language: sentences that show it, and proofs of what it does not do.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::audit::{Audit, Choice};
use super::lockstep::{Effort, Findings};
use super::recovery::{self, RecoveryChange};
use super::sides::{Side, Sides};
use super::texts::{self, LexerEffect, Recut, Speller};
use super::trees::TreeComparison;
use super::{Answer, Change, Differences, Sentence, jumps, sentences};
use crate::base::Budget;
use crate::grammar::{Grammar, Rule, RuleId, Symbol, Terminal};
use crate::input::{Ending, TextWriter, spelling};
use crate::table::{Counts, Scope, Table};

#[derive(Debug)]
pub(crate) struct Effect {
    pub(crate) tables: Sides<Arc<Table>>,
    pub(crate) differences: Arc<Differences>,
    /// The shortest for each set of suspects, by their change and then by their length.
    pub(crate) sentences: Vec<Sentence>,
    /// `None` if both files say the same about recovery.
    pub(crate) recovery: Option<RecoveryChange>,
    /// Only the tables are compared, so nothing is proved of a change on which this may bear.
    pub(crate) beyond_tables: Option<BeyondTables>,
    /// The lines of the rules whose actions now leave the parse in another way, which no proof covers.
    pub(crate) changed_jumps: Vec<usize>,
    /// `None` unless both lexers are known.
    pub(crate) lexers: Option<LexerEffect>,
    findings: Findings,
    /// Both have the same rules, and this parser is proved to accept all their sentences.
    accepts_all: Sides<bool>,
}

/// What makes a generator's parser accept other inputs than its table does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BeyondTables {
    /// Lemon's `%fallback` or `%wildcard`.
    Fallbacks,
    /// One of the tables ends a sentence in a state where Menhir's parser reads on.
    EndOfStream,
    /// The two tree-sitter grammars spell a token differently, or pass over other things between tokens.
    Spellings,
}

impl Effect {
    pub(crate) fn between(old: &Arc<Table>, new: &Arc<Table>, budget: &Budget) -> Self {
        Self::new(Sides { old, new }, Arc::new(Differences::new(old, new, budget)), None, budget)
    }

    /// With `writers`, the sentences have the tokens whose texts are the most ordinary.
    pub(crate) fn new(
        tables: Sides<&Arc<Table>>,
        differences: Arc<Differences>,
        writers: Option<Sides<&TextWriter>>,
        budget: &Budget,
    ) -> Self {
        Self::within(
            tables,
            tables.map(|table| table.own_scope()),
            differences,
            writers,
            Effort::Full,
            budget,
        )
    }

    /// A scope other than the table's own compares the sentences that it could accept.
    pub(super) fn within(
        tables: Sides<&Arc<Table>>,
        scopes: Sides<Scope>,
        differences: Arc<Differences>,
        writers: Option<Sides<&TextWriter>>,
        effort: Effort,
        budget: &Budget,
    ) -> Self {
        let correspondence = &differences.correspondence;
        let mut findings = Findings { is_complete: true, ..Findings::default() };
        let mut sentences = Vec::new();
        let are_same = differences.are_same_within(tables.map(|&table| &**table), scopes);
        if !are_same {
            (findings, sentences) =
                sentences::find(&TreeComparison { tables, correspondence }, scopes, writers, effort, budget);
        }
        // Any change to a cell may change which tokens fall back there.
        let Sides { old, new } = tables.map(|table| fallbacks(&table.grammar));
        let reads_on = |table: &Table| !table.end_of_stream_conflicts().is_empty();
        let beyond_tables = if old != new || (!are_same && !old.is_empty()) {
            Some(BeyondTables::Fallbacks)
        } else if reads_on(tables.old) != reads_on(tables.new) || (!are_same && reads_on(tables.old)) {
            Some(BeyondTables::EndOfStream)
        } else if let (Some(old), Some(new)) =
            (&tables.old.grammar.directives, &tables.new.grammar.directives)
            && !old.spells_like(new)
        {
            Some(BeyondTables::Spellings)
        } else {
            None
        };
        findings.is_complete &= beyond_tables.is_none();
        findings.reduces_differently |= has_other_glr_marks(tables, &differences);
        let recovery = recovery::compare(tables, correspondence, budget);
        Self {
            changed_jumps: jumps::changed_lines(tables.map(|table| &*table.grammar), correspondence),
            tables: tables.map(|&table| table.clone()),
            differences,
            sentences,
            recovery,
            beyond_tables,
            lexers: None,
            findings,
            accepts_all: Sides::both(false),
        }
    }

    /// Tries a second proof of what is still unknown. Where the rules are the same, a parser that accepts all their
    /// sentences accepts whatever the other does.
    pub(crate) fn audited(mut self, budget: &Budget) -> Self {
        if !self.tables.new.grammar.has_rules_of(&self.tables.old.grammar) {
            return self;
        }
        for (change, side) in [(Change::Lost, Side::New), (Change::Gained, Side::Old)] {
            if self.has(change) == Answer::Unknown {
                self.accepts_all[side] =
                    self.accepts_all_of_its_rules(side, self.tables[side].own_scope(), budget);
            }
        }
        self
    }

    /// Writes the sentences as texts. If both writers have a lexer, what is lost and gained is from here on about texts.
    pub(crate) fn with_texts(mut self, writers: Sides<&TextWriter>, budget: &Budget) -> Self {
        let (tables, correspondence) = (self.tables.map(|table| table), &self.differences.correspondence);
        let speller = Speller::new(writers, correspondence);
        for sentence in self.sentences.iter_mut().filter(|_| !budget.is_cancelled()) {
            let side = sentence.change.side();
            sentence.text =
                sentence.trees[side].as_ref().and_then(|tree| speller.write(side, &tree.tokens()));
        }
        self.lexers = texts::compare(tables, writers, correspondence, &mut self.sentences, budget);
        if let Some(example) = self.recovery.as_mut().and_then(|change| change.example.as_mut()) {
            example.text = speller.write(Side::Old, &example.tokens);
        }
        self
    }

    /// Whether it is proved that the actions within `scope` accept each sentence of that side's rules. If each
    /// action outside it is harmless to drop, some stack stays viable to the end.
    pub(super) fn accepts_all_of_its_rules(&self, side: Side, scope: Scope, budget: &Budget) -> bool {
        // The audit is about the table too.
        if self.beyond_tables.is_some() || budget.is_cancelled() {
            return false;
        }
        let table = &self.tables[side];
        let is_outside = |choice: Choice| !table.actions_within(scope, choice.cell).contains(&choice.dropped);
        Audit::proves_harmless(table, &is_outside, budget)
    }

    pub(crate) fn counts(&self) -> Sides<Counts> {
        self.tables.map(|table| table.counts())
    }

    /// The old symbols that now have another name, with the new ones. Tokens come first.
    pub(crate) fn renamed(&self) -> Vec<(Symbol, Symbol)> {
        self.differences.correspondence.renamed(&self.tables.old.grammar, &self.tables.new.grammar)
    }

    /// A sentence's tokens, as the new grammar calls them.
    pub(crate) fn new_names(&self, sentence: &Sentence) -> Vec<String> {
        match &sentence.trees.old {
            Some(tree) => self.in_new_names(&tree.tokens()),
            None => sentence.names.clone(),
        }
    }

    /// Likewise for the input that shows a change in recovery.
    pub(crate) fn broken_input(&self) -> Option<Vec<String>> {
        Some(self.in_new_names(&self.recovery.as_ref()?.example.as_ref()?.tokens))
    }

    /// A token that is gone keeps its old name.
    pub(crate) fn in_new_names(&self, old_tokens: &[Terminal]) -> Vec<String> {
        let name = |token: Terminal| match self.differences.correspondence.terminal(token) {
            Some(twin) => self.tables.new.grammar.name(twin).to_owned(),
            None => self.tables.old.grammar.name(token).to_owned(),
        };
        old_tokens.iter().copied().filter(|&token| token != Terminal::END).map(name).collect()
    }

    pub(crate) fn with(&self, change: Change) -> impl Iterator<Item = &Sentence> + Clone {
        self.sentences.iter().filter(move |sentence| sentence.change == change)
    }

    /// The positions in `sentences` of those with this change, in a list for each cause. The shortest come first.
    pub(crate) fn by_cause(&self, change: Change) -> Vec<Vec<usize>> {
        let mut groups: Vec<Vec<usize>> = Vec::new();
        for (position, sentence) in
            self.sentences.iter().enumerate().filter(|(_, each)| each.change == change)
        {
            match groups.iter_mut().find(|group| self.sentences[group[0]].cause == sentence.cause) {
                Some(group) => group.push(position),
                None => groups.push(vec![position]),
            }
        }
        groups
    }

    /// The new grammar's own tokens that seem to be keywords, to judge by their names. Each may have been a name. There is
    /// no need to guess where the lexers have shown what the token's text was before.
    pub(crate) fn new_keywords(&self) -> Vec<Terminal> {
        let grammar = &*self.tables.new.grammar;
        let is_new = |terminal| self.differences.correspondence.terminal_of(Side::New, terminal).is_none();
        let is_known = |terminal| self.lexers.as_ref().is_some_and(|lexers| lexers.accounts_for(terminal));
        let is_keyword = |&terminal: &Terminal| {
            is_new(terminal) && !is_known(terminal) && spelling::looks_like_keyword(grammar, terminal)
        };
        grammar.real_terminals().filter(is_keyword).collect()
    }

    pub(crate) fn recut_of(&self, sentence: &Sentence) -> Option<&Recut> {
        self.lexers.as_ref()?.recuts.get(sentence.recut?)
    }

    /// The pieces of text that the lexers cut differently, that an old text may have, and that are in no lost one.
    pub(crate) fn unexplained_recuts(&self) -> Vec<&Recut> {
        let recuts = self
            .lexers
            .iter()
            .filter(|lexers| !lexers.keeps_texts(Change::Lost))
            .flat_map(|lexers| &lexers.recuts);
        let is_open = |recut: &&Recut| {
            let is_read = recut.may_be_in_sentence(Side::Old, &self.tables.old)
                || recut.fragments.old.ending == Ending::Dropped;
            let shows_it = |lost: &Sentence| {
                lost.cause == recut.cause
                    || lost
                        .text
                        .as_ref()
                        .is_some_and(|text| text.split_whitespace().any(|word| word == recut.text))
            };
            is_read && !self.with(Change::Lost).any(shows_it)
        };
        recuts.filter(is_open).collect()
    }

    /// Whether any sentence changes in this way. With two lexers, that is said of texts, and not of tokens.
    pub(crate) fn has(&self, change: Change) -> Answer {
        let may_differ = self.lexers.as_ref().is_some_and(|lexers| !lexers.keeps_texts(change));
        Answer::of(self.with(change).next().is_some(), may_differ || !self.is_ruled_out_for_tokens(change))
    }

    /// Whether it is proved that no sentence of tokens changes in this way.
    pub(crate) fn is_ruled_out_for_tokens(&self, change: Change) -> bool {
        let was_met = match change {
            Change::Lost if self.accepts_all.new => return true,
            Change::Gained if self.accepts_all.old => return true,
            Change::Lost => self.findings.goes_on_alone.old,
            Change::Gained => self.findings.goes_on_alone.new,
            Change::Regrouped | Change::NewShape => self.findings.reduces_differently,
        };
        !was_met && self.findings.is_complete && self.with(change).all(|sentence| sentence.recut.is_some())
    }

    /// Proved: the same sentences, with the same trees but for mid-rule actions.
    pub(crate) fn keeps_sentences_and_trees(&self) -> bool {
        [Change::Lost, Change::Gained, Change::NewShape]
            .into_iter()
            .all(|change| self.has(change) == Answer::No)
    }

    /// Proved: the same moves on every sentence, and the same declarations for recovery.
    pub(crate) fn is_alike(&self) -> bool {
        self.has_same_moves() && self.recovery.is_none()
    }

    pub(super) fn has_same_moves(&self) -> bool {
        self.keeps_sentences_and_trees() && !self.findings.has_other_actions
    }
}

/// Each token with the one that it falls back to, and the wildcard with none.
fn fallbacks(grammar: &Grammar) -> BTreeSet<(&str, Option<&str>)> {
    let mut pairs =
        BTreeSet::from_iter(grammar.settings.wildcard.map(|wildcard| (grammar.name(wildcard), None)));
    for info in grammar.terminals.iter() {
        pairs.extend(info.fallback.map(|target| (info.name.as_str(), Some(grammar.name(target)))));
    }
    pairs
}

/// `%dprec`, `%merge` and `prec.dynamic` choose among the trees of a GLR parser, and an alias or a field renames their
/// nodes. The table alone shows neither.
fn has_other_glr_marks(tables: Sides<&Arc<Table>>, differences: &Differences) -> bool {
    let Sides { old, new } = tables.map(|table| &*table.grammar);
    let has_changed = |(id, rule): (RuleId, &Rule)| {
        let Some(twin) = differences.correspondence.rule(id).map(|twin| &new.rules[twin]) else {
            return false;
        };
        let marks = rule.marks.as_ref().zip(twin.marks.as_ref());
        twin.glr != rule.glr || marks.is_some_and(|(own, others)| !own.builds_like(others))
    };
    new.settings.is_glr && old.useful_rules().any(has_changed)
}
