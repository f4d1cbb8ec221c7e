//! One run of the search that the parent module describes.

mod guesses;
mod node;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::stacks::StackId;
use super::yields::YieldId;
use super::{Guide, Searcher};
use crate::base::IndexVec;
use crate::grammar::terminal_set::{SetId, TerminalSet, Terminals};
use crate::grammar::{Move, Nonterminal, RuleId, Shortest, Terminal};
use crate::search::Example;
use crate::table::{Action, Cell, StateId};
use node::{Configuration, Node, NodeId, Reach, Side, Step};

/// What one token costs. A step that adds no token costs as much if it puts a state on a stack again, so that it
/// cannot repeat for ever, and otherwise nothing, so that the search goes straight on.
const TOKEN: u64 = 4;
/// The work that finishing a sentence may take, once two parsers have met.
const FINISHING_BUDGET: usize = 30_000;

/// The estimated total, and then what is estimated to be left. Among equals the newest node is first.
type Priority = Reverse<(u64, u64)>;

#[derive(Default)]
struct Frontier {
    queue: BinaryHeap<(Priority, NodeId, Reach)>,
    cheapest: FxHashMap<Configuration, u64>,
}

pub(super) struct Walk<'s, 'a> {
    searcher: &'s mut Searcher<'a>,
    guide: &'a Guide,
    path: Option<&'s [StateId]>,
    nodes: IndexVec<NodeId, Node>,
    frontier: Frontier,
}

impl<'s, 'a> Walk<'s, 'a> {
    pub fn new(searcher: &'s mut Searcher<'a>, path: Option<&'s [StateId]>) -> Self {
        Self {
            guide: searcher.guide,
            searcher,
            path,
            nodes: IndexVec::default(),
            frontier: Frontier::default(),
        }
    }

    pub fn find(mut self, cell: Cell, actions: &[Action], budget: usize) -> Option<Vec<Example>> {
        let stack = self.searcher.stacks.push(None, cell.state);
        let next = self.only(cell.terminal);
        let path_left = self.path.map_or(0, |path| path.len() as u32 - 1);
        let configuration = Configuration { sides: [Side::Absent; 2], bottom: cell.state, next, path_left };
        let mut node =
            Node { configuration, parent: None, step: Step::Silent, first: cell.terminal, cost: 0 };
        for (side, action) in actions.iter().enumerate() {
            node.configuration.sides[side] =
                action.rule().map_or(Side::Ready(stack), |rule| self.reduced(stack, rule));
            node.step = action.rule().map_or(Step::Silent, |rule| Step::Reduce(side, rule));
            node.parent = Some(self.nodes.push(node));
        }
        // The cell's own shift is made even if precedence took it out.
        self.enqueue(Node { step: Step::Silent, ..node });
        let limit = self.work().saturating_add(budget);
        let goal = self.run(limit)?;
        Some(self.found(goal, actions))
    }

    fn only(&mut self, terminal: Terminal) -> SetId {
        self.searcher.sets.intern(TerminalSet::of(self.guide.grammar().used_terminals, [terminal]).view())
    }

    fn work(&self) -> usize {
        self.searcher.work + self.searcher.stacks.len() / 2 + self.searcher.yields.effort / 16
    }

    fn run(&mut self, limit: usize) -> Option<NodeId> {
        while let Some((Reverse((total, left)), id, reach)) =
            self.frontier.queue.pop().filter(|_| self.work() < limit)
        {
            let node = Node { parent: Some(id), step: Step::Silent, ..self.nodes[id] };
            let sides = node.configuration.sides;
            if self.frontier.cheapest[&node.configuration] < node.cost {
                continue;
            }
            match (sides, self.mover(sides)) {
                ([Side::Accepted, _], _) => return Some(id),
                ([left, right], _) if left.stack().is_some() && left.stack() == right.stack() => {
                    if let Some(goal) = self.finish(node) {
                        return Some(goal);
                    }
                }
                ([Side::Owing(_), _] | [_, Side::Owing(_)], _) => self.deepen(node),
                (_, Some((side, stack))) => self.reduce_or_get_ready(node, side, stack),
                _ => {
                    self.shift(node, reach);
                    let (wider, delay) = if reach == Reach::Awaited {
                        (Reach::Differing, TOKEN / 2)
                    } else {
                        (Reach::Any, 2 * TOKEN)
                    };
                    self.frontier.queue.extend((reach != Reach::Any).then_some((
                        Reverse((total + delay, left)),
                        id,
                        wider,
                    )));
                }
            }
        }
        None
    }

    /// The open side with the taller stack moves first, as it is the less likely to need guesses.
    fn mover(&self, sides: [Side; 2]) -> Option<(usize, StackId)> {
        let open = (0..2)
            .filter_map(|side| if let Side::Open(stack) = sides[side] { Some((side, stack)) } else { None });
        open.max_by_key(|&(_, stack)| self.searcher.stacks.get(stack).height)
    }

    /// The two parsers have met, so one can stand for both.
    fn finish(&mut self, mut node: Node) -> Option<NodeId> {
        let pairs = std::mem::take(&mut self.frontier);
        // One that is ready may not have made the cell's own shift yet, and must do that next.
        let [left, right] = node.configuration.sides;
        node.configuration.sides = [if let Side::Ready(_) = right { right } else { left }, Side::Absent];
        self.enqueue(node);
        let goal =
            self.run(self.work() + FINISHING_BUDGET.min(20 * self.guide.table.state_count()).max(2000));
        self.frontier = pairs;
        goal
    }

    fn enqueue(&mut self, mut node: Node) {
        self.searcher.work += 1;
        let Configuration { sides, bottom, .. } = node.configuration;
        let mut left = 0;
        for side in sides {
            left = left.max(match side {
                Side::Open(stack) | Side::Ready(stack) => self.searcher.stacks.get(stack).estimate,
                Side::Owing(item) => self.guide.surroundings(bottom)[self.guide.position(bottom, item)],
                Side::Accepted | Side::Absent => 0,
            });
            if let Side::Open(stack) = side {
                node.configuration.next =
                    self.narrowed(node.configuration.next, self.guide.viable(self.top(stack)));
            }
        }
        if node.configuration.next == SetId::EMPTY || left >= Shortest::ENDLESS {
            return;
        }
        let cheapest = self.frontier.cheapest.entry(node.configuration).or_insert(u64::MAX);
        if node.cost < *cheapest {
            *cheapest = node.cost;
            let left = u64::from(left) * TOKEN;
            self.frontier.queue.push((
                Reverse((node.cost + left, left)),
                self.nodes.push(node),
                Reach::Awaited,
            ));
        }
    }

    fn narrowed(&mut self, next: SetId, to: Terminals) -> SetId {
        self.searcher.sets.intersection(next, to)
    }

    fn top(&self, stack: StackId) -> StateId {
        self.searcher.stacks.get(stack).top
    }

    fn reduced(&mut self, stack: StackId, rule: RuleId) -> Side {
        let grammar = self.guide.grammar();
        let (stack, owed) = self.searcher.stacks.pop(stack, grammar.rules[rule].rhs.len());
        match owed {
            0 => self.after_goto(stack, grammar.rules[rule].lhs),
            _ => Side::Owing((0..owed).fold(grammar.items.first(rule), |item, _| item.advanced())),
        }
    }

    /// Only `$accept` has no goto.
    fn after_goto(&mut self, stack: StackId, lhs: Nonterminal) -> Side {
        let target = self.guide.table.automaton.goto(self.top(stack), lhs);
        target.map_or(Side::Accepted, |target| Side::Open(self.searcher.stacks.push(Some(stack), target)))
    }

    fn reduce_or_get_ready(&mut self, node: Node, side: usize, stack: StackId) {
        let (guide, top) = (self.guide, self.top(stack));
        for (rule, on) in guide.reductions(top) {
            let mut child = Node { step: Step::Reduce(side, rule), ..node };
            child.configuration.next = self.narrowed(node.configuration.next, on);
            if child.configuration.next != SetId::EMPTY {
                child.configuration.sides[side] = self.reduced(stack, rule);
                let grown = child.configuration.sides[side]
                    .stack()
                    .filter(|_| guide.grammar().rules[rule].rhs.is_empty());
                child.cost += TOKEN
                    * u64::from(
                        grown.is_some_and(|grown| self.searcher.stacks.holds(stack, self.top(grown))),
                    );
                self.enqueue(child);
            }
        }
        let mut ready = node;
        ready.configuration.next = self.narrowed(node.configuration.next, guide.shiftable(top));
        ready.configuration.sides[side] = Side::Ready(stack);
        self.enqueue(ready);
    }

    fn found(&self, goal: NodeId, actions: &[Action]) -> Vec<Example> {
        let backwards: Vec<_> =
            std::iter::successors(Some(self.nodes[goal]), |node| Some(self.nodes[node.parent?])).collect();
        let moves_of = |id: YieldId| self.searcher.yields.get(id).moves.iter().copied();
        let mut prefix = Vec::new();
        for node in &backwards {
            if let Step::Prepend(id) = node.step {
                prefix.extend(moves_of(id));
            }
        }

        let example = |(side, &action): (usize, &Action)| {
            let (mut moves, mut has_started) = (prefix.clone(), false);
            for node in backwards.iter().rev() {
                let is_alone = node.configuration.sides[1] == Side::Absent;
                match node.step {
                    Step::Reduce(mover, rule) if mover == side || (is_alone && has_started) => {
                        moves.push(Move::Reduce(rule))
                    }
                    Step::Append(id) => moves.extend(moves_of(id)),
                    _ => {}
                }
                has_started = true;
            }
            Example::new(&self.guide.table, action, moves, prefix.len())
        };
        actions.iter().enumerate().map(example).collect()
    }
}
