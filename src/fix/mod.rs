//! Works out precedence declarations that settle conflicts, and tries them on the table.
//!
//! Every pair of a rule and a lookahead that compete anywhere becomes a *wish*: settled pairs wish to
//! stay as they are, and the conflicts in hand wish to be settled one way. `solver` then gives levels
//! to the tokens that have none, and a `%prec` to the rules that need one.

mod convention;
mod solver;

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::base::{Limits, Progress};
use crate::compare::Effect;
use crate::explain::Structure;
use crate::grammar::edit::{self, Precedences};
use crate::grammar::{RuleId, Terminal, read};
use crate::table::{Cell, ConflictId, Ruling, Table};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decision {
    Shift,
    Reduce,
    Error,
}

impl From<Ruling> for Decision {
    fn from(ruling: Ruling) -> Self {
        match () {
            _ if ruling.keeps_shift() => Self::Shift,
            _ if ruling.keeps_reduction() => Self::Reduce,
            _ => Self::Error,
        }
    }
}

#[derive(Clone, Copy, Debug)]
struct Wish {
    outcome: Decision,
    /// The price of another outcome, and of none.
    if_other: u64,
    if_unsettled: u64,
    /// Whether it reads better settled by associativity than by two levels.
    is_tie: bool,
}

impl Wish {
    const HINT: u64 = 10;
    const CUSTOM: u64 = 100;
    /// From here up, a wish is worth a `%prec`.
    const FIRM: u64 = 1_000;
    const SETTLE: u64 = 100_000;
    const KEEP: u64 = 10_000_000;
    const DEMAND: u64 = 1 << 50;

    fn new(outcome: Decision, if_other: u64) -> Self {
        Self { outcome, if_other, if_unsettled: Self::SETTLE, is_tie: false }
    }
}

type Wishes = BTreeMap<(RuleId, Terminal), Wish>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    /// `*` over `+`, the nearest `if`.
    Conventional,
    /// Says in declarations what the parser already does.
    Unchanged,
}

/// Declarations that have been tried.
#[derive(Debug)]
pub struct Fix {
    pub reading: Reading,
    /// Operators for which no convention is known, so that their level is a guess.
    pub guessed: Vec<Terminal>,
    /// From the table as it is to the table with the fix, whose grammar has the new text.
    pub effect: Effect,
}

/// The fix for some of a table's conflicts, if precedence can settle any of them.
pub fn propose(
    table: &Arc<Table>,
    conflicts: &[ConflictId],
    reading: Reading,
    limits: &Limits,
    progress: &Progress,
) -> Option<Fix> {
    let (grammar, structure) = (&*table.grammar, Structure::new(&table.grammar));
    let mut cases = Vec::new();
    for conflict in
        conflicts.iter().map(|&id| &table.conflicts[id]).filter(|conflict| conflict.actions[0].is_shift())
    {
        // Bison would refuse the file if a rule lost conflicts that it expects.
        for rule in conflict
            .actions
            .iter()
            .filter_map(|action| action.rule())
            .filter(|&rule| !grammar.rules[rule].expects_conflicts)
        {
            let is_plain = reading == Reading::Conventional && conflict.actions.len() == 2;
            cases.push((
                (rule, conflict.cell.terminal),
                is_plain.then(|| convention::wish(table, &structure, conflict.cell, rule)).flatten(),
            ));
        }
    }
    // If the conflicts between operators are just those beyond `%expect`, the others are meant to stay.
    let between_operators = cases.iter().filter(|case| case.1.is_some()).count();
    if between_operators > 0
        && table.counts().shift_reduce == between_operators + table.expected_counts().shift_reduce
    {
        cases.retain(|case| case.1.is_some());
    }
    let mut wishes = standing_wishes(table);
    for &(pair, customary) in &cases {
        let wish = customary.unwrap_or(Wish::new(Decision::Shift, Wish::KEEP));
        // One cell where reducing would drop sentences outweighs any where it is customary.
        let known = wishes.entry(pair).or_insert(wish);
        if known.if_unsettled == 0 || known.if_other < wish.if_other {
            *known = wish;
        }
    }
    let wanted: Vec<_> = cases.iter().map(|case| case.0).collect();
    let text = solver::solve(grammar, &wishes, &wanted, None).text(grammar);
    let is_guess = |(pair, wish): &((RuleId, Terminal), Option<Wish>)| {
        (wish.is_some_and(|wish| wish.if_other <= Wish::HINT) && !convention::is_known(grammar, pair.1))
            .then_some(pair.1)
    };
    let mut guessed: Vec<_> = cases
        .iter()
        .filter_map(is_guess)
        .filter(|&terminal| grammar.terminals[terminal].level.is_none())
        .collect();
    guessed.sort_unstable();
    guessed.dedup();
    let mut fixed = tried(table, text, limits, progress)?;
    // Bison refuses a file that expects more conflicts than it has.
    let (before, after) = (table.counts(), fixed.counts());
    for (directive, expected, before, after) in [
        ("%expect", table.grammar.settings.expect, before.shift_reduce, after.shift_reduce),
        ("%expect-rr", table.grammar.settings.expect_rr, before.reduce_reduce, after.reduce_reduce),
    ] {
        if expected.is_some_and(|(count, _)| count > after && before > after) {
            let text = edit::declare(&fixed.grammar, &format!("{directive} {after}"));
            fixed = tried(&fixed, text, limits, progress)?;
        }
    }
    let effect = (fixed.counts().total() < table.counts().total())
        .then(|| Effect::between(table, &fixed, progress))?;
    (reading == Reading::Conventional || effect.differences.is_empty()).then_some(Fix {
        reading,
        guessed,
        effect,
    })
}

fn tried(table: &Table, text: String, limits: &Limits, progress: &Progress) -> Option<Arc<Table>> {
    let grammar = read::read(Arc::new(table.grammar.source.with_text(text)), table.grammar.numbering).ok()?;
    table.rebuilt(Arc::new(grammar), limits, progress).ok().map(Arc::new)
}

/// The precedences that make one cell come out a given way, and change as little else as they can.
pub fn force(table: &Table, cell: Cell, outcome: Decision) -> Result<Precedences, &'static str> {
    let (grammar, candidates) = (&*table.grammar, table.automaton.candidates(cell));
    if candidates.len() < 2 {
        return Err("Nothing competes for this cell, so precedence has no say in it.");
    }
    if !candidates[0].is_shift() {
        return Err("Precedence cannot help: it never chooses between two reductions.");
    }
    let mut wishes = standing_wishes(table);
    let rules = candidates.iter().filter_map(|action| action.rule());
    let wanted: Vec<_> = rules
        .take(if outcome == Decision::Shift { usize::MAX } else { 1 })
        .map(|rule| (rule, cell.terminal))
        .collect();
    if wanted.iter().any(|&(rule, _)| grammar.nonterminals[grammar.rules[rule].lhs].is_mid_rule) {
        return Err("Precedence cannot help: a mid-rule action cannot have a %prec.");
    }
    wishes.extend(wanted.iter().map(|&pair| {
        (pair, Wish { outcome, if_other: Wish::DEMAND, if_unsettled: Wish::DEMAND, is_tie: true })
    }));
    let precedences = solver::solve(grammar, &wishes, &wanted, Some(cell.terminal));
    let is_so = |&(rule, terminal): &(RuleId, Terminal)| {
        Ruling::of(grammar, rule, terminal).map(Decision::from) == Some(outcome)
    };
    match () {
        _ if wanted.iter().all(is_so) => Err("Precedence already settles the cell that way."),
        _ if precedences == Precedences::of(grammar) => Err("lrdbg found no declarations that do that."),
        _ => Ok(precedences),
    }
}

/// What is settled should stay so, and a conflict that is not in hand should go on shifting.
fn standing_wishes(table: &Table) -> Wishes {
    let mut wishes = Wishes::new();
    for (cell, _) in table.contested_cells() {
        let candidates = table.automaton.candidates(cell);
        for rule in candidates.iter().filter_map(|action| action.rule()).filter(|_| candidates[0].is_shift())
        {
            wishes.entry((rule, cell.terminal)).or_insert_with(|| {
                match Ruling::of(&table.grammar, rule, cell.terminal) {
                    Some(ruling) => Wish { if_unsettled: Wish::KEEP, ..Wish::new(ruling.into(), Wish::KEEP) },
                    None => Wish { if_unsettled: 0, ..Wish::new(Decision::Shift, Wish::FIRM) },
                }
            });
        }
    }
    wishes
}
