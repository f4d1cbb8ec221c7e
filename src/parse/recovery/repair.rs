//! Least-cost repair: CPCT+, after Diekmann and Tratt (2020).
//!
//! Search outwards from the error, one cost at a time. Inserting or deleting a token costs one, and
//! shifting the next token is free. A sequence succeeds when it ends in three shifts or accepts.
//! Sequences that reach the same stack and input are merged, but each keeps its own way there, so all
//! the cheapest can be listed. They are ranked by how far the parse then gets.
//!
//! The search starts from before the reductions that the bad token led to, since those may shut out
//! the best repair.

use std::cmp::Reverse;
use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use crate::base::{Index, IndexVec, index_type};
use crate::grammar::Terminal;
use crate::parse::machine::{Flow, Machine};
use crate::parse::probe::Probe;
use crate::parse::run::Place;
use crate::parse::{Choice, Entry, Event, NodeId, Run};
use crate::table::Cell;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edit {
    Insert(Terminal),
    Delete(Terminal),
    Keep(Terminal),
}

const SHIFTS_TO_SUCCEED: u8 = 3;
const TOKENS_TRIED_AHEAD: usize = 250;
const MOST_LISTED: usize = 20;

index_type!(ConfigurationId);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Configuration {
    probe: Probe,
    place: Place,
    shifts: u8,
    /// Inserting after deleting comes to the same as the other way round, so only that is tried.
    has_just_deleted: bool,
}

struct Search<'a> {
    run: &'a Run,
    configurations: IndexVec<ConfigurationId, Configuration>,
    ways_in: IndexVec<ConfigurationId, SmallVec<[(ConfigurationId, Edit); 1]>>,
    known: HashTable<ConfigurationId>,
    /// The first configuration of the cost being made.
    level: usize,
    work: usize,
}

impl Machine<'_> {
    pub(in crate::parse) fn repair(&mut self) -> Flow {
        let (repairs, work) = Search::repairs(&self.run, self.settled, self.place);
        self.work += work;
        let chosen = match self.choices.get(&self.step_count) {
            Some(&Choice::Repair(chosen)) if chosen < repairs.len() => chosen,
            _ => 0,
        };
        self.report(None);
        self.top = self.settled;
        self.edits = repairs.get(chosen).cloned().unwrap_or_default().into();
        let is_out_of_budget = repairs.is_empty();
        if let Some(error) = self.run.errors.last_mut() {
            (error.repairs, error.chosen_repair, error.is_out_of_budget) =
                (repairs, chosen, is_out_of_budget);
        }
        if is_out_of_budget { self.complete_until_it_fits() } else { Ok(()) }
    }

    fn complete_until_it_fits(&mut self) -> Flow {
        while !Probe::new(self.top).feed(&self.run, self.cell().terminal, &mut self.work) {
            self.complete()?;
            self.check_work()?;
        }
        Ok(())
    }

    /// Makes the edits that come before the next shift.
    pub(in crate::parse) fn apply_edits(&mut self) {
        while let Some(edit) = self.edits.front_mut() {
            match *edit {
                Edit::Keep(_) => return,
                Edit::Insert(terminal) => {
                    *edit = Edit::Keep(terminal);
                    self.record(Event::Insert(terminal));
                    self.place = self.supplied(terminal, self.place);
                }
                Edit::Delete(_) => {
                    self.edits.pop_front();
                    self.discard();
                }
            }
        }
    }
}

impl<'a> Search<'a> {
    /// The cheapest repairs, best first, or none if the budget ran out; and the work that it took.
    fn repairs(run: &'a Run, top: NodeId, place: Place) -> (Vec<Vec<Edit>>, usize) {
        let start = Configuration { probe: Probe::new(top), place, shifts: 0, has_just_deleted: false };
        let (configurations, ways_in) = (vec![start].into(), vec![SmallVec::new()].into());
        let mut search = Self { run, configurations, ways_in, known: HashTable::new(), level: 0, work: 0 };
        let mut successes = Vec::new();
        while successes.is_empty() && search.raise_cost() {
            successes = search.shift_on();
        }
        let mut ranked = Vec::new();
        for success in successes {
            let reach = search.reach(success);
            ranked.extend(search.sequences(success).into_iter().map(|edits| (reach, edits)));
        }
        let is_avoided = |edit: &Edit| matches!(*edit, Edit::Insert(terminal) if run.grammar().terminals[terminal].avoid_insert);
        ranked.sort_by_key(|(reach, edits)| (Reverse(*reach), edits.iter().any(is_avoided), edits.len()));
        let repairs = ranked.into_iter().take(MOST_LISTED).map(|(_, edits)| edits).collect();
        (repairs, search.work + 10 * search.configurations.len())
    }

    fn add(&mut self, configuration: Configuration, from: ConfigurationId, edit: Edit) {
        let hash = FxBuildHasher.hash_one(&configuration);
        match self.known.find(hash, |&id| self.configurations[id] == configuration) {
            Some(&id) if id.index() >= self.level => self.ways_in[id].push((from, edit)),
            Some(_) => {}
            None => {
                let id = self.configurations.push(configuration);
                self.ways_in.push([(from, edit)].into());
                self.known.insert_unique(hash, id, |&id| FxBuildHasher.hash_one(&self.configurations[id]));
            }
        }
    }

    /// Makes the configurations that cost one more, and says whether there are any within the budget.
    fn raise_cost(&mut self) -> bool {
        let (run, budget) = (self.run, self.run.parser.limits.repair_budget);
        let cheaper = std::mem::replace(&mut self.level, self.configurations.len())..self.level;
        for id in cheaper.map(ConfigurationId::new) {
            if self.configurations.len() > budget || self.work > budget.saturating_mul(20) {
                return false;
            }
            let from = self.configurations[id].clone();
            let (state, lookahead) = (from.probe.state(run), run.terminal(from.place));
            for terminal in run.grammar().real_terminals().filter(|_| !from.has_just_deleted) {
                if run.parser.entry(Cell { state, terminal }) != Entry::Blank {
                    let mut probe = from.probe.clone();
                    if probe.feed(run, terminal, &mut self.work) {
                        self.add(Configuration { probe, shifts: 0, ..from }, id, Edit::Insert(terminal));
                    }
                }
            }
            if lookahead != Terminal::END {
                let deleted =
                    Configuration { place: run.after(from.place), shifts: 0, has_just_deleted: true, ..from };
                self.add(deleted, id, Edit::Delete(lookahead));
            }
        }
        self.configurations.len() > self.level
    }

    /// Shifts as far as it goes at the present cost, and returns the configurations that succeed.
    fn shift_on(&mut self) -> Vec<ConfigurationId> {
        let (mut successes, mut next) = (Vec::new(), self.level);
        while next < self.configurations.len() {
            let id = ConfigurationId::new(next);
            next += 1;
            let Configuration { mut probe, place, shifts, .. } = self.configurations[id].clone();
            let terminal = self.run.terminal(place);
            if shifts == SHIFTS_TO_SUCCEED {
                successes.push(id);
            } else if probe.feed(self.run, terminal, &mut self.work) {
                let shifted = Configuration {
                    probe,
                    place: self.run.after(place),
                    shifts: shifts + 1,
                    has_just_deleted: false,
                };
                if terminal == Terminal::END {
                    successes.push(id)
                } else {
                    self.add(shifted, id, Edit::Keep(terminal))
                }
            }
        }
        successes
    }

    /// The position in the input at which the parse would fail next.
    fn reach(&mut self, success: ConfigurationId) -> usize {
        let Configuration { mut probe, place, .. } = self.configurations[success].clone();
        let horizon =
            self.run.position(self.configurations[ConfigurationId::default()].place) + TOKENS_TRIED_AHEAD;
        let mut ahead = self.run.remaining(place).take_while(|&place| self.run.position(place) < horizon);
        let failure = ahead.find(|&place| !probe.feed(self.run, self.run.terminal(place), &mut self.work));
        failure.map_or(horizon, |place| self.run.position(place))
    }

    /// Some of the edit sequences that lead to a configuration, without their final shifts.
    fn sequences(&self, success: ConfigurationId) -> Vec<Vec<Edit>> {
        let (mut sequences, mut pending) = (Vec::new(), vec![(success, Vec::new())]);
        while let Some((id, mut backwards)) = pending.pop().filter(|_| sequences.len() < MOST_LISTED) {
            for &(from, edit) in self.ways_in[id].iter().rev() {
                let is_final_shift = backwards.is_empty() && matches!(edit, Edit::Keep(_));
                pending.push((
                    from,
                    backwards.iter().copied().chain((!is_final_shift).then_some(edit)).collect(),
                ));
            }
            if id.index() == 0 {
                backwards.reverse();
                sequences.push(backwards);
            }
        }
        sequences
    }
}
