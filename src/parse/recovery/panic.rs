//! Panic mode, as in the Dragon book: pop to a state with a goto on a chosen nonterminal, discard input
//! until a token that can follow it, and push the goto.
//!
//! "Can follow" is tried on the real stack, so the token is then shifted and the parse gets on. Where
//! no later token can follow, the next state down is tried.

use rustc_hash::FxHashSet;

use crate::grammar::{Grammar, Nonterminal, Symbol, Terminal};
use crate::parse::machine::{Flow, Machine};
use crate::parse::probe::Probe;
use crate::parse::run::{Content, Place};
use crate::parse::{Ending, Event, NodeId};
use crate::table::StateId;

/// Those of `%sync`. Otherwise the elements of lists, such as statements, and last the start symbol.
pub fn sync_nonterminals(grammar: &Grammar) -> Vec<Nonterminal> {
    if !grammar.annotations.sync.is_empty() {
        return grammar.annotations.sync.clone();
    }
    // A list of single tokens, such as modifiers, is no place to resume.
    let is_phrase = |element: &Nonterminal| {
        grammar
            .rules_of(*element)
            .iter()
            .any(|&rule| !matches!(grammar.rules[rule].rhs[..], [] | [Symbol::Terminal(_)]))
    };
    let elements = |length: usize| {
        let lists = grammar.useful_rules().filter(move |(_, rule)| rule.rhs.len() == length);
        let elements = lists.filter_map(|(_, rule)| match (rule.rhs[0], rule.rhs[rule.rhs.len() - 1]) {
            (list, element) | (element, list) if list == rule.lhs.into() && element != list => {
                element.nonterminal()
            }
            _ => None,
        });
        let mut elements: Vec<_> =
            elements.filter(is_phrase).filter(|&element| element != grammar.start()).collect();
        elements.sort_unstable();
        elements.dedup();
        elements
    };
    let mut sync =
        Some(elements(2)).filter(|unseparated| !unseparated.is_empty()).unwrap_or_else(|| elements(3));
    sync.push(grammar.start());
    sync
}

struct Resumption {
    node: NodeId,
    nonterminal: Nonterminal,
    target: StateId,
    place: Place,
}

impl Machine<'_> {
    pub(in crate::parse) fn panic(&mut self) -> Flow {
        self.report(None);
        let Resumption { node, nonterminal, target, place } = self.resumption()?;
        while self.top != node {
            self.record(Event::Pop);
            self.pop();
        }
        while self.place != place {
            self.discard();
        }
        self.record(Event::Resume(target));
        self.push(target, Content::Assumed(nonterminal));
        Ok(())
    }

    fn resumption(&mut self) -> Result<Resumption, Ending> {
        // The first place of each terminal in the input read so far, in order.
        let (mut firsts, mut seen): (Vec<(Terminal, Place)>, FxHashSet<Terminal>) = Default::default();
        let (run, mut work) = (&self.run, 0);
        let mut fresh = run.remaining(self.place).map(|place| (run.terminal(place), place));
        let mut found = None;
        'stack: for node in run.stack(self.top) {
            let goto = |&nonterminal: &Nonterminal| {
                Some((nonterminal, self.parser.table.automaton.goto(run.state(node), nonterminal)?))
            };
            let gotos: Vec<_> = self.parser.sync.iter().filter_map(goto).collect();
            for index in (0..).take_while(|_| !gotos.is_empty()) {
                if index == firsts.len() {
                    firsts.extend(
                        fresh.by_ref().inspect(|_| work += 1).find(|&(terminal, _)| seen.insert(terminal)),
                    );
                }
                let Some(&(terminal, place)) = firsts.get(index) else { break };
                for &(nonterminal, target) in &gotos {
                    let mut probe = Probe::new(node);
                    probe.push(target);
                    if probe.feed(run, terminal, &mut work) {
                        found = Some(Resumption { node, nonterminal, target, place });
                        break 'stack;
                    }
                }
            }
            if !self.can_afford(work) {
                break;
            }
        }
        drop(fresh);
        self.work += work;
        self.check_work()?;
        found.ok_or_else(|| {
            Ending::Stopped(
                "no token that is left can follow a %sync nonterminal, so panic mode gives up".into(),
            )
        })
    }
}
