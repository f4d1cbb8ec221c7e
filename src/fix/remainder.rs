//! What there is to say of conflicts that stay.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::candidate::Candidate;
use super::harmless::HarmlessChoices;
use super::lexer::{self, OwnToken};
use super::outcome::Fix;
use super::precedence;
use crate::base::{Budget, LineMap};
use crate::explain::Group;
use crate::grammar::Terminal;
use crate::table::{ConflictId, Table};
use crate::trial::{Edit, Expectation};

/// Some conflicts with one cause, for which no fix was taken.
pub(crate) struct Remainder {
    /// The one that has them, and whose tokens the advice has.
    pub(crate) table: Arc<Table>,
    pub(crate) group: Group,
    /// From the lines of that table's grammar to those of the first text.
    pub(crate) lines: Arc<LineMap>,
    pub(crate) today: Today,
    /// They are between operators that languages order differently.
    pub(crate) has_disputed_order: bool,
    /// The best fix that the policy does not allow, or that cannot be written.
    pub(crate) withheld: Option<Fix>,
    pub(crate) own_tokens: Vec<OwnToken>,
    /// The search was cut short.
    pub(crate) ran_out: bool,
}

/// What comes of the choices that today's parser makes in some conflicts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Today {
    /// That is proved.
    LosesNothing,
    /// It rejects this sentence of the rules, because of its choice in this conflict.
    Rejects(ConflictId, Vec<Terminal>),
    Unknown,
}

impl Today {
    pub(super) fn of(table: &Table, conflicts: &[ConflictId], harmless: &HarmlessChoices) -> Self {
        let is_own = |cell| table.conflict_at(cell).is_some_and(|id| conflicts.contains(&id));
        if let Some(loss) = harmless.loss(&is_own)
            && let Some(id) = table.conflict_at(loss.departure.cell)
        {
            Self::Rejects(id, loss.tree.tokens())
        } else if !table.grammar.settings.is_glr
            && conflicts.iter().all(|&id| harmless.loses_nothing(&table.conflicts[id]))
        {
            Self::LosesNothing
        } else {
            Self::Unknown
        }
    }
}

impl Remainder {
    pub(super) fn new(
        root: &Candidate,
        group: Group,
        harmless: &HarmlessChoices,
        lines: Arc<LineMap>,
        budget: &Budget,
    ) -> Self {
        let table = root.table();
        let today = Today::of(table, &group.conflicts, harmless);
        let has_disputed_order = precedence::has_disputed_order(table, &group.conflicts);
        // A lexer that is made of the grammar's own patterns can look nothing up.
        let may_need_lexer = !has_disputed_order && !table.grammar.has_lexer_led_by_parser();
        Self {
            table: table.clone(),
            lines,
            today,
            has_disputed_order,
            withheld: None,
            own_tokens: if may_need_lexer {
                lexer::own_tokens(&root.trial, &group.conflicts, budget)
            } else {
                Vec::new()
            },
            ran_out: false,
            group,
        }
    }

    /// A line of its table's grammar as one of the first text, unless its text says itself where each line is from.
    pub(crate) fn shown_line(&self, line: usize) -> usize {
        if self.table.grammar.source.originals.is_some() { line } else { self.lines.old_line(line) }
    }

    /// Whether the conflicts may as well stay: today's choice loses nothing, and nothing suggests another.
    pub(crate) fn may_stay(&self) -> bool {
        self.today == Today::LosesNothing && !self.has_disputed_order && self.own_tokens.is_empty()
    }

    /// The `%expect` that says so, on the file if these are all its conflicts, and else on their rules.
    pub(super) fn expectation(&self, root: &Candidate, budget: &Budget) -> Option<Fix> {
        let (table, grammar) = (&*self.table, &*self.table.grammar);
        if !self.may_stay() || !grammar.conventions().has_directive("%expect") {
            return None;
        }
        // Bison refuses a file with an `%expect` and a reduce/reduce conflict, unless its parser is GLR.
        if self.group.conflicts.len() == table.conflicts.len() && table.counts().reduce_reduce == 0 {
            return expecting(root, Expectation::File, budget);
        }
        let conflicts = self.group.conflicts.iter().map(|&id| &table.conflicts[id]);
        let rules = BTreeSet::from_iter(conflicts.filter_map(|conflict| conflict.reduced_rules().last()));
        // A rule's `%expect` is about all its conflicts, so it must have no others.
        let has_others = table.conflicts.enumerated().any(|(id, conflict)| {
            conflict.reduced_rules().any(|rule| rules.contains(&rule)) && !self.group.conflicts.contains(&id)
        });
        if has_others || grammar.settings.expect.is_some() || !grammar.conventions().parser.has_glr {
            return None;
        }
        expecting(root, Expectation::Rules(Vec::from_iter(rules)), budget)
    }
}

pub(super) fn expecting(root: &Candidate, expectation: Expectation, budget: &Budget) -> Option<Fix> {
    let (draft, assessment) = root.edited(&[Edit::Expect(expectation)], &[], budget)?;
    Fix::of(root.table(), &root.followed_by(draft, assessment, budget)?, budget)
}
