//! The edits that can be tried, and a grammar on whose model some have been made.

use std::sync::Arc;

use crate::base::{Budget, IndexVec};
use crate::grammar::edit::{CallEdit, Precedences};
use crate::grammar::transform::{Step, Transformed};
use crate::grammar::{Grammar, Nonterminal, RuleId, read};
use crate::table::{Method, Table};

/// Copying so many items into a new model takes as long as building one state, which is the unit of work.
const ITEMS_PER_UNIT: usize = 16;

/// In a list of edits, each names rules by the numbers that they have after the edits before it. Nonterminals keep
/// their numbers throughout.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Edit {
    Rewrite(Step),
    Precedence(Precedences),
    /// Lark's `name.2`
    Priority(Nonterminal, i64),
    /// In tree-sitter's own terms. It is made in the text, which is then read again.
    Calls(CallEdit),
    Method(Method),
    /// It changes no table, and only says that conflicts are meant.
    Expect(Expectation),
}

/// Where an `%expect` goes. It counts the conflicts that the table has.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Expectation {
    File,
    Rules(Vec<RuleId>),
}

impl Edit {
    pub(crate) fn step(&self) -> Option<&Step> {
        if let Self::Rewrite(step) = self { Some(step) } else { None }
    }

    pub(crate) fn rewrites(steps: impl IntoIterator<Item = Step>) -> Vec<Self> {
        steps.into_iter().map(Self::Rewrite).collect()
    }
}

/// An edit that has been made.
#[derive(Clone, Debug)]
pub(crate) struct Applied {
    pub(crate) edit: Edit,
    /// The model that it was made on, whose numbers it has.
    pub(crate) before: Arc<Grammar>,
    /// The rules whose level had to stay. What was made of them got a `%prec`, where it needed one.
    pub(crate) kept_levels: Vec<RuleId>,
    /// How many rules it took out and put in.
    pub(crate) changed_rules: usize,
}

/// An edited grammar whose table is yet to be built.
#[derive(Clone)]
pub(crate) struct Draft {
    pub(crate) grammar: Arc<Grammar>,
    pub(crate) method: Method,
    /// For each rule, the rule of the first grammar that it was made from.
    pub(crate) sources: IndexVec<RuleId, RuleId>,
    pub(crate) applied: Vec<Applied>,
}

impl Draft {
    pub(crate) fn unchanged(table: &Table) -> Self {
        let grammar = table.grammar.clone();
        Self {
            sources: grammar.rules.indices().collect(),
            grammar,
            method: table.method,
            applied: Vec::new(),
        }
    }

    /// `None` if some edit cannot be made. What is made of the rules in `kept_levels` keeps their precedence.
    /// Those are rules of the first grammar, in order.
    pub(crate) fn edited(&self, edits: &[Edit], kept_levels: &[RuleId], budget: &Budget) -> Option<Self> {
        let mut draft = self.clone();
        for edit in edits {
            if budget.is_spent() {
                return None;
            }
            budget.spend(draft.grammar.items.count() / ITEMS_PER_UNIT);
            draft.make(edit, kept_levels)?;
        }
        Some(draft)
    }

    fn make(&mut self, edit: &Edit, kept_levels: &[RuleId]) -> Option<()> {
        let before = self.grammar.clone();
        let mut applied = Applied { edit: edit.clone(), before, kept_levels: Vec::new(), changed_rules: 0 };
        match edit {
            Edit::Rewrite(step) => {
                let mut rewrite = step.plan(&self.grammar).ok()?;
                for &rule in rewrite.replaced.keys() {
                    if kept_levels.binary_search(&self.sources[rule]).is_ok() {
                        applied.kept_levels.push(rule);
                    }
                }
                rewrite.keep_levels(&self.grammar, &applied.kept_levels);
                applied.changed_rules = rewrite.replaced.len() + rewrite.new_rules().count();
                self.take(rewrite.apply(&self.grammar).ok()?);
            }
            Edit::Precedence(precedences) => self.grammar = Arc::new(precedences.applied_to(&self.grammar)),
            Edit::Priority(nonterminal, priority) => {
                Arc::make_mut(&mut self.grammar).nonterminals[*nonterminal].priority = *priority
            }
            Edit::Calls(edit) => {
                let (old, text) = (&applied.before, edit.text(&applied.before)?);
                let grammar = read::read(Arc::new(old.source.with_text(text)), old.numbering).ok()?;
                let mut sources = IndexVec::from_iter(grammar.rules.indices());
                if !grammar.has_rules_of(old) {
                    let first_of =
                        |lhs| old.rules_of(old.find(grammar.name(lhs))?.nonterminal()?).first().copied();
                    sources =
                        grammar.rules.iter().map(|rule| first_of(rule.lhs).unwrap_or_default()).collect();
                }
                self.take(Transformed { grammar, sources, semantics: Vec::new() });
            }
            Edit::Method(method) => self.method = *method,
            Edit::Expect(_) => {}
        }
        self.applied.push(applied);
        Some(())
    }

    /// Goes on with a grammar that was made from this one.
    pub(crate) fn take(&mut self, next: Transformed) {
        self.sources = next.sources.iter().map(|&source| self.sources[source]).collect();
        self.grammar = Arc::new(next.grammar);
    }

    /// The model after the edit at this position of [`Self::applied`].
    pub(crate) fn after(&self, position: usize) -> &Grammar {
        self.applied.get(position + 1).map_or(&self.grammar, |next| &next.before)
    }
}
