//! Settles a cell as the grammar's own generator does.
//!
//! All weigh a reduction against a shift alike, if both the rule and the terminal have a precedence, and all shift
//! where that does not decide. They differ in a cell with several reductions. Take a shift, a reduction that binds
//! less tightly than its terminal, and one that binds more tightly:
//!
//! - Bison weighs each reduction against the shift, for as long as the shift is still there. The second one wins.
//! - Menhir wants them to agree. They do not, so all three stay in conflict.
//! - Lemon lets each action in turn meet the winner so far, and weighs two reductions against each other too.
//! - ocamlyacc does so too, but never weighs two reductions, and lets a later one win a cell that `%nonassoc` emptied.
//! - Happy does so in the order of the items, so the shift need not come first.
//! - Lark has no precedence. It weighs only reductions, by the priorities of their nonterminals.
//!
//! `reduction_order` has the procedures of Jison, Lrama and CUP, and `by_position` that of tree-sitter.

use std::cmp::Ordering;

use smallvec::SmallVec;

use super::{Action, Automaton, Cell};
use crate::grammar::{Associativity, Grammar, Item, Origin, Procedure, RuleId, Terminal};

/// How precedence decided about one reduction. All but the last three weigh it against the shift.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ruling {
    RuleIsTighter,
    TerminalIsTighter,
    Left,
    Right,
    Nonassoc,
    /// The same, in a state where the parser reduces without looking. See `nonassoc`.
    VoidNonassoc,
    /// The rule has a level and the terminal has none, which is enough for some generators.
    TerminalHasNoLevel,
    /// The terminal has a level and the rule has none, which is enough for CUP.
    RuleHasNoLevel,
    /// The generator's report shows this choice, and not its reason.
    Recorded {
        reduces: bool,
    },
    /// It has Happy's `%shift`.
    GivesWay,
    /// It lost to this rule, which has a tighter precedence.
    LooserThan(RuleId),
    /// It lost to this rule, whose nonterminal has a higher priority.
    LowerPriorityThan(RuleId),
    /// The precedence of a place in a rule decided.
    ByPosition(PositionRuling),
}

impl Ruling {
    /// `order` compares the rule's level with the terminal's.
    pub(crate) fn between(order: Ordering, associativity: Associativity) -> Option<Self> {
        match (order, associativity) {
            (Ordering::Greater, _) => Some(Self::RuleIsTighter),
            (Ordering::Less, _) => Some(Self::TerminalIsTighter),
            (Ordering::Equal, Associativity::Left) => Some(Self::Left),
            (Ordering::Equal, Associativity::Right) => Some(Self::Right),
            (Ordering::Equal, Associativity::Nonassoc) => Some(Self::Nonassoc),
            (Ordering::Equal, Associativity::Precedence) => None,
        }
    }

    pub(crate) fn of(grammar: &Grammar, rule: RuleId, terminal: Terminal) -> Option<Self> {
        if grammar.rules[rule].gives_way {
            return Some(Self::GivesWay);
        }
        if let Some(&(_, reduces)) =
            grammar.rules[rule].recorded_choices.iter().find(|(own, _)| *own == terminal)
        {
            return Some(Self::Recorded { reduces });
        }
        let Some(level) = grammar.terminals[terminal].level else {
            let loses =
                grammar.settings.conventions.token_without_level_loses && grammar.rule_level(rule).is_some();
            return loses.then_some(Self::TerminalHasNoLevel);
        };
        let Some(own_level) = grammar.rule_level(rule) else {
            return grammar.settings.conventions.rule_without_level_loses.then_some(Self::RuleHasNoLevel);
        };
        Self::between(own_level.cmp(&level), grammar.levels[level].associativity)
    }

    /// The tokens whose precedences it compared.
    pub(crate) fn tokens(
        self,
        grammar: &Grammar,
        rule: RuleId,
        lookahead: Terminal,
    ) -> impl Iterator<Item = Terminal> {
        let tokens = match self {
            Self::GivesWay | Self::LowerPriorityThan(_) | Self::Recorded { .. } | Self::ByPosition(_) => {
                [None, None]
            }
            Self::LooserThan(other) => [rule, other].map(|rule| grammar.precedence_token(rule)),
            _ => [grammar.precedence_token(rule), Some(lookahead)],
        };
        tokens.into_iter().flatten()
    }

    pub(crate) fn keeps_shift(self) -> bool {
        if let Self::ByPosition(ruling) = self {
            return !ruling.keeps_reduction();
        }
        matches!(
            self,
            Self::TerminalIsTighter
                | Self::RuleHasNoLevel
                | Self::Right
                | Self::GivesWay
                | Self::LooserThan(_)
                | Self::LowerPriorityThan(_)
                | Self::Recorded { reduces: false }
        )
    }

    pub(crate) fn keeps_reduction(self) -> bool {
        if let Self::ByPosition(ruling) = self {
            return ruling.keeps_reduction();
        }
        matches!(
            self,
            Self::RuleIsTighter
                | Self::Left
                | Self::VoidNonassoc
                | Self::TerminalHasNoLevel
                | Self::Recorded { reduces: true }
        )
    }
}

/// How tree-sitter decided about one reduction. `by_position` has the procedure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PositionRuling {
    /// This item can go on with the lookahead, and its place has a higher precedence.
    BelowShift(Item),
    AboveShift(Item),
    Left,
    Right,
    /// Both actions are within one `repeat`, and there tree-sitter always reduces.
    WithinList,
    /// It lost to this reduction.
    BelowRule(RuleId),
    /// This rule builds the same node, so the two are one action.
    SameAs(RuleId),
}

impl PositionRuling {
    fn keeps_reduction(self) -> bool {
        matches!(self, Self::AboveShift(_) | Self::Left | Self::WithinList)
    }
}

/// How the actions that want one cell are narrowed down to one.
#[derive(Clone, Debug)]
pub(crate) struct Contest {
    /// The reductions that precedence decided about.
    pub(crate) rulings: SmallVec<[(RuleId, Ruling); 2]>,
    /// What precedence left, in the order of a cell. More than one is a conflict.
    pub(crate) survivors: SmallVec<[Action; 2]>,
    pub(crate) chosen: Action,
}

impl Contest {
    /// `candidates` has the shift first, then the reductions by rule.
    #[inline]
    pub(crate) fn new(grammar: &Grammar, automaton: &Automaton, cell: Cell, candidates: &[Action]) -> Self {
        let terminal = cell.terminal;
        match grammar.settings.conventions.procedure {
            Procedure::AgainstShift => Self::against_shift(grammar, terminal, candidates),
            Procedure::Unanimous => Self::unanimous(grammar, terminal, candidates),
            Procedure::ByPriority => Self::by_priority(grammar, candidates),
            Procedure::ByPosition => Self::by_position(grammar, automaton, cell, candidates),
            Procedure::AsListed
                if let Some((contest, _)) = Self::as_listed(grammar, automaton, cell, candidates) =>
            {
                contest
            }
            Procedure::InTurn | Procedure::AsListed => Self::in_turn(grammar, terminal, candidates),
            Procedure::InTurnPastNonassoc => Self::in_turn_past_nonassoc(grammar, terminal, candidates),
            Procedure::InTurnByItem => Self::in_turn_by_item(grammar, automaton, terminal, candidates),
            Procedure::FirstItemStays => Self::first_item_stays(grammar, automaton, cell, candidates),
            Procedure::EarliestRule => Self::earliest_rule(grammar, terminal, candidates),
            Procedure::LongestRule => Self::longest_rule(grammar, terminal, candidates),
        }
    }

    pub(super) fn won_by(action: Action) -> Self {
        Self { rulings: SmallVec::new(), survivors: SmallVec::from_slice(&[action]), chosen: action }
    }

    /// As yacc and the textbook settle it.
    pub(crate) fn against_shift(grammar: &Grammar, terminal: Terminal, candidates: &[Action]) -> Self {
        let mut rulings = SmallVec::new();
        let mut survivors = SmallVec::<[Action; 2]>::new();
        let mut is_error = false;
        for &action in candidates {
            let shift_survives = survivors.first().is_some_and(|first| first.is_shift());
            if shift_survives
                && let Action::Reduce(rule) = action
                && let Some(ruling) = Ruling::of(grammar, rule, terminal)
            {
                if !ruling.keeps_shift() {
                    survivors.remove(0);
                }
                if ruling.keeps_reduction() {
                    survivors.push(action);
                }
                is_error |= ruling == Ruling::Nonassoc;
                rulings.push((rule, ruling));
            } else {
                survivors.push(action);
            }
        }
        // `%nonassoc` makes the cell an error even if some other reduction survives.
        let chosen = match survivors.first() {
            Some(&first) if !is_error => first,
            _ => Action::Error,
        };
        Self { rulings, survivors, chosen }
    }

    /// The reductions with the highest priority stay, and so does the shift.
    fn by_priority(grammar: &Grammar, candidates: &[Action]) -> Self {
        let priority = |rule: RuleId| grammar.nonterminals[grammar.rules[rule].lhs].priority;
        let best =
            candidates.iter().rev().filter_map(|action| action.rule()).max_by_key(|&rule| priority(rule));
        let (mut rulings, mut survivors) = (SmallVec::new(), SmallVec::<[Action; 2]>::new());
        for &action in candidates {
            match action.rule().zip(best) {
                Some((rule, best)) if priority(rule) < priority(best) => {
                    rulings.push((rule, Ruling::LowerPriorityThan(best)))
                }
                _ => survivors.push(action),
            }
        }
        Self { rulings, chosen: survivors.first().copied().unwrap_or(Action::Error), survivors }
    }

    /// Several reductions are settled only if all lose to the shift, or all empty the cell. Even if all beat the
    /// shift, it stays, and is chosen.
    fn unanimous(grammar: &Grammar, terminal: Terminal, candidates: &[Action]) -> Self {
        let [first, reductions @ ..] = candidates else {
            return Self::against_shift(grammar, terminal, candidates);
        };
        if !first.is_shift() || reductions.len() < 2 {
            return Self::against_shift(grammar, terminal, candidates);
        }
        let rules = reductions.iter().filter_map(|action| action.rule());
        let rulings: SmallVec<_> =
            rules.filter_map(|rule| Some((rule, Ruling::of(grammar, rule, terminal)?))).collect();
        let are_all = |test: fn(Ruling) -> bool| {
            rulings.len() == reductions.len() && rulings.iter().all(|&(_, ruling)| test(ruling))
        };
        if are_all(Ruling::keeps_shift) {
            Self { rulings, survivors: [*first][..].into(), chosen: *first }
        } else if are_all(|ruling| ruling == Ruling::Nonassoc) {
            Self { rulings, survivors: SmallVec::new(), chosen: Action::Error }
        } else {
            Self { rulings: SmallVec::new(), survivors: candidates.into(), chosen: *first }
        }
    }

    /// Each action is weighed against the winner so far. If precedence cannot decide, the later one loses by default,
    /// and the generator reports a conflict at once. So it stays a conflict even if a third action beats the winner.
    fn in_turn(grammar: &Grammar, terminal: Terminal, candidates: &[Action]) -> Self {
        let mut contest =
            Self { rulings: SmallVec::new(), survivors: SmallVec::new(), chosen: candidates[0] };
        let mut is_error = false;
        for &action in &candidates[1..] {
            match contest.weigh(grammar, terminal, action) {
                Some(Action::Error) => (is_error, contest.chosen) = (true, action),
                Some(winner) => contest.chosen = winner,
                None => contest.survivors.push(action),
            }
        }
        if !is_error || !contest.survivors.is_empty() {
            contest.survivors.push(contest.chosen);
        }
        contest.survivors.sort_unstable();
        if is_error {
            contest.chosen = Action::Error;
        }
        contest
    }

    /// ocamlyacc's procedure. After `%nonassoc`, the shift is out, but the later reductions are still weighed against it.
    fn in_turn_past_nonassoc(grammar: &Grammar, terminal: Terminal, candidates: &[Action]) -> Self {
        let mut contest =
            Self { rulings: SmallVec::new(), survivors: SmallVec::new(), chosen: candidates[0] };
        let mut emptied_by = None;
        for &action in &candidates[1..] {
            match contest.weigh(grammar, terminal, action) {
                Some(Action::Error) => emptied_by = Some(action),
                Some(winner) => contest.chosen = winner,
                None => contest.survivors.push(action),
            }
        }
        match emptied_by {
            Some(reduction) if contest.chosen.is_shift() => {
                contest.chosen = Action::Error;
                if !contest.survivors.is_empty() {
                    contest.survivors.push(reduction);
                }
            }
            _ => contest.survivors.push(contest.chosen),
        }
        contest.survivors.sort_unstable();
        contest
    }

    /// Happy's procedure. It differs from [`Self::in_turn`] in three ways. The actions come in the order of their
    /// items. Whenever precedence decides between an action and the winner so far, the earlier conflicts in the cell
    /// are forgotten. And of two reductions, the tighter wins without a conflict only if it is the later.
    fn in_turn_by_item(
        grammar: &Grammar,
        automaton: &Automaton,
        terminal: Terminal,
        candidates: &[Action],
    ) -> Self {
        let mut by_item = SmallVec::<[_; 4]>::new();
        for &action in candidates {
            match action {
                // The target's kernel has the items that shift, each with its dot moved on.
                Action::Shift(target) => {
                    by_item.extend(automaton.kernel(target).iter().map(|&item| (item, action)))
                }
                Action::Reduce(rule) if grammar.rules[rule].origin != Origin::Supplied => {
                    by_item.push((grammar.items.last(rule), action))
                }
                // Accepting, from whichever start symbol, wins and is no conflict.
                _ => {
                    return Self { rulings: SmallVec::new(), survivors: [action][..].into(), chosen: action };
                }
            }
        }
        by_item.sort_unstable();
        let mut contest = Self { rulings: SmallVec::new(), survivors: SmallVec::new(), chosen: by_item[0].1 };
        for &(_, action) in &by_item[1..] {
            let earlier = contest.chosen;
            if action == earlier {
                continue;
            }
            let levels = [earlier, action].map(|own| own.rule().and_then(|rule| grammar.rule_level(rule)));
            let gives_way = [earlier, action]
                .iter()
                .any(|own| own.rule().is_some_and(|rule| grammar.rules[rule].gives_way));
            let is_earlier_as_tight =
                matches!(levels, [Some(first), Some(second)] if first >= second) && !gives_way;
            let winner = if is_earlier_as_tight { None } else { contest.weigh(grammar, terminal, action) };
            match winner {
                Some(Action::Error) => {
                    return Self { survivors: SmallVec::new(), chosen: Action::Error, ..contest };
                }
                Some(winner) => {
                    contest.chosen = winner;
                    contest.survivors.clear();
                }
                None => {
                    contest.survivors.extend([earlier, action]);
                    contest.chosen = if earlier.is_shift() || is_earlier_as_tight { earlier } else { action };
                }
            }
        }
        contest.survivors.push(contest.chosen);
        contest.survivors.sort_unstable();
        contest.survivors.dedup();
        contest
    }

    /// Which of `action` and the winner so far precedence prefers, or `Error` for neither. `None` if it cannot say.
    fn weigh(&mut self, grammar: &Grammar, terminal: Terminal, action: Action) -> Option<Action> {
        match (self.chosen, action) {
            (Action::Reduce(one), Action::Reduce(other)) => {
                let (loser, ruling) = between_reductions(grammar, one, other)?;
                self.rulings.push((loser, ruling));
                Some(Action::Reduce(if loser == one { other } else { one }))
            }
            (shift, reduction @ Action::Reduce(rule)) | (reduction @ Action::Reduce(rule), shift) => {
                let ruling = Ruling::of(grammar, rule, terminal)?;
                self.rulings.push((rule, ruling));
                if ruling == Ruling::Nonassoc {
                    return Some(Action::Error);
                }
                Some(if ruling.keeps_shift() { shift } else { reduction })
            }
            _ => None,
        }
    }
}

/// The rule that loses, and why.
fn between_reductions(grammar: &Grammar, one: RuleId, other: RuleId) -> Option<(RuleId, Ruling)> {
    if !grammar.settings.conventions.weighs_reductions {
        return None;
    }
    match (grammar.rules[one].gives_way, grammar.rules[other].gives_way) {
        (true, true) => None,
        (true, false) => Some((one, Ruling::GivesWay)),
        (false, true) => Some((other, Ruling::GivesWay)),
        (false, false) => match grammar.rule_level(one)?.cmp(&grammar.rule_level(other)?) {
            Ordering::Less => Some((one, Ruling::LooserThan(other))),
            Ordering::Greater => Some((other, Ruling::LooserThan(one))),
            Ordering::Equal => None,
        },
    }
}
