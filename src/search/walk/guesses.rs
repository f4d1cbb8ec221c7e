//! The two moves that make the sentence longer: a symbol in front of it, and a symbol after it.

use smallvec::SmallVec;

use super::node::{Configuration, Node, Reach, Side, Step};
use super::{TOKEN, Walk};
use crate::grammar::terminal_set::TerminalSet;
use crate::grammar::{RuleId, Symbol, Terminal};
use crate::search::stacks::StackId;
use crate::table::StateId;

impl Walk<'_, '_> {
    /// Guesses the state under the lowest known one, and tokens for the symbol between them.
    pub(super) fn deepen(&mut self, node: Node) {
        let (guide, old) = (self.guide, node.configuration);
        let Some(symbol) = guide.table.automaton.accessing_symbol(old.bottom) else { return };
        let candidates = self
            .path
            .map_or(guide.table.predecessors(old.bottom), |path| &path[old.path_left as usize - 1..][..1]);
        for &bottom in candidates {
            let Some(id) = self.searcher.yields.before(bottom, symbol, node.first) else { continue };
            let sides = old.sides.map(|side| match side {
                Side::Open(stack) => Side::Open(self.searcher.stacks.deepen(stack, bottom)),
                Side::Ready(stack) => Side::Ready(self.searcher.stacks.deepen(stack, bottom)),
                Side::Owing(item) if guide.grammar().items.dot(item) > 1 => Side::Owing(item.retreated()),
                Side::Owing(item) => {
                    let root = self.searcher.stacks.push(None, bottom);
                    self.after_goto(root, guide.grammar().lhs(item))
                }
                other => other,
            });
            let repeats = old
                .sides
                .iter()
                .filter_map(|side| side.stack())
                .any(|stack| self.searcher.stacks.holds(stack, bottom));
            let tokens = self.searcher.yields.get(id);
            let configuration =
                Configuration { sides, bottom, path_left: old.path_left.saturating_sub(1), ..old };
            let (first, cost) = (
                tokens.first.unwrap_or(node.first),
                node.cost + TOKEN * u64::from(tokens.length.max(repeats.into())),
            );
            self.enqueue(Node { configuration, step: Step::Prepend(id), first, cost, ..node });
        }
    }

    /// Guesses the next symbol, which every parser must be able to take.
    pub(super) fn shift(&mut self, node: Node, reach: Reach) {
        let (grammar, automaton) = (self.guide.grammar(), &*self.guide.table.automaton);
        let stacks: SmallVec<[StackId; 2]> =
            node.configuration.sides.iter().filter_map(|side| side.stack()).collect();
        let tops: SmallVec<[StateId; 2]> = stacks.iter().map(|&stack| self.top(stack)).collect();
        let next = self.searcher.sets.get(node.configuration.next).to_set();
        if let ([stack], Reach::Awaited) = (&stacks[..], reach)
            && automaton.accepts(tops[0])
            && next.view().contains(Terminal::END)
        {
            let sides = [self.reduced(*stack, RuleId::ACCEPT), Side::Absent];
            self.enqueue(Node { configuration: Configuration { sides, ..node.configuration }, ..node });
        }

        let is_forced = next.view().len() == 1;
        let kernels = tops.iter().flat_map(|&top| automaton.kernel(top));
        let mut awaited: Vec<_> = kernels.filter_map(|&item| grammar.items.next(item)).collect();
        awaited.extend(next.view().iter().filter(|_| is_forced).map(Symbol::from));
        awaited.sort_unstable();
        awaited.dedup();
        let symbols = match reach {
            Reach::Awaited => awaited,
            _ => {
                let all = next
                    .view()
                    .iter()
                    .map(Symbol::from)
                    .chain(automaton.gotos(tops[0]).iter().map(|goto| goto.0.into()));
                let differs = |symbol| {
                    tops.len() == 1
                        || automaton.transition(tops[0], symbol) != automaton.transition(tops[1], symbol)
                };
                all.filter(|&symbol| {
                    awaited.binary_search(&symbol).is_err() && differs(symbol) == (reach == Reach::Differing)
                })
                .collect()
            }
        };
        // The newest is tried first among equals, and earlier symbols read better.
        for symbol in symbols.into_iter().rev() {
            if grammar.shortest().first(symbol).is_some_and(|first| next.view().contains(first)) {
                self.shift_symbol(node, symbol, &stacks, is_forced);
            }
        }
    }

    fn shift_symbol(
        &mut self,
        mut node: Node,
        symbol: Symbol,
        stacks: &[StackId],
        is_forced: bool,
    ) -> Option<()> {
        let (guide, automaton) = (self.guide, &*self.guide.table.automaton);
        let mut next: Option<TerminalSet> = None;
        for (side, &stack) in stacks.iter().enumerate() {
            let top = self.top(stack);
            let target = automaton
                .transition(top, symbol)
                .filter(|_| symbol != Terminal::END.into() || !automaton.accepts(top))?;
            // A ready parser may shift any token in `next`, so only a nonterminal needs trying.
            let followers = match symbol {
                Symbol::Terminal(_) => guide.viable(target),
                Symbol::Nonterminal(_) => self.searcher.yields.followers(top, symbol)?.view(),
            };
            next.get_or_insert_with(|| followers.to_set()).keep(followers);
            node.configuration.sides[side] = Side::Open(self.searcher.stacks.push(Some(stack), target));
        }
        let id = self.searcher.yields.shortest(symbol)?;
        // A ready parser shifts next. A tree that opens with an empty rule is reached by reducing that.
        let tokens =
            Some(self.searcher.yields.get(id)).filter(|tokens| tokens.moves[0].terminal().is_some())?;
        let ends = tokens
            .moves
            .iter()
            .filter_map(|step| step.terminal())
            .position(|terminal| terminal == Terminal::END);
        // `error` is dear so that it is avoided, which is no use where it cannot be.
        node.cost +=
            TOKEN * u64::from(if is_forced && symbol.terminal().is_some() { 1 } else { tokens.length });
        node.configuration.next =
            if ends.is_some() { self.only(Terminal::END) } else { self.searcher.sets.intern(next?.view()) };
        self.enqueue(Node { step: Step::Append(id), ..node });
        Some(())
    }
}
