//! The two classic rewrites towards LL(1), as in the Dragon book.
//!
//! ```text
//! left recursion    A → A α | β      becomes   A → β A_tail    A_tail → α A_tail | ε
//! left factoring    A → γ α | γ β    becomes   A → γ A_rest    A_rest → α | β
//! ```
//!
//! Indirect recursion is first made direct: the nonterminals on a cycle are taken in order, and a rule
//! that starts with an earlier one has that one's rules put in its place.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{FreshNames, Grammar, Nonterminal, Numbering, RuleId, Symbol, Terminal, read};
use crate::base::{Diagnostic, Dialect, IndexVec, Rejection, Source, words};
use crate::syntax::literal;

#[derive(Clone, Copy, Debug)]
pub struct Rewrites {
    pub left_recursion: bool,
    pub left_factor: bool,
}

/// Substitution can double a grammar with each nonterminal on a cycle.
const MOST_SYMBOLS: usize = 5_000_000;

/// The rewritten grammar, as a yacc file.
pub fn rewrite(grammar: &Grammar, rewrites: Rewrites) -> Result<String, Rejection> {
    let mut draft = Draft::new(grammar);
    let mut recursions = Vec::new();
    if rewrites.left_recursion {
        if let Some(cycle) = grammar.cycles().first() {
            let why = "this is a cycle: a nonterminal derives just itself. Take one of its rules out first";
            return Err(refusal(grammar, cycle, why));
        }
        recursions = grammar.left_recursions();
    }
    for rules in &recursions {
        let members: BTreeSet<_> = rules.iter().map(|&rule| grammar.rules[rule].lhs).collect();
        if draft.remove_left_recursion(&members).is_err() {
            return Err(refusal(grammar, rules, "the result would have millions of symbols"));
        }
    }
    if rewrites.left_factor {
        draft.left_factor();
    }
    let text = draft.text();
    // The method looks only at a rule's first symbol, so it misses recursion behind one that can be empty.
    if !recursions.is_empty() {
        let result = read::read(Arc::new(Source::new("rewritten.y", &text)), Numbering::Textbook)?;
        if !result.left_recursions().is_empty() {
            let hides = |&rule: &RuleId| grammar.left_corners(&grammar.rules[rule].rhs).len() > 1;
            let rules = recursions.iter().find(|rules| rules.iter().any(hides)).unwrap_or(&recursions[0]);
            let why = "it runs through a symbol that can be empty. Remove the empty rules first";
            return Err(refusal(grammar, rules, why));
        }
    }
    Ok(text)
}

fn refusal(grammar: &Grammar, rules: &[RuleId], why: &str) -> Rejection {
    let named = words::list(rules.iter().map(|&rule| grammar.rule_text(rule)), "and", 6);
    let error = Diagnostic::error(
        grammar.rules[rules[0]].span,
        format!("cannot remove the left recursion in {named}"),
    );
    Rejection::new(&grammar.source, [error.help(why)])
}

/// Keeps a literal's control characters from the terminal, in a form that Bison reads.
fn octal_escapes(literal: &str) -> String {
    let escape = |c: char| c.to_string().bytes().map(|byte| format!("\\{byte:03o}")).collect();
    literal.chars().map(|c| if words::is_terminal_control(c) { escape(c) } else { c.to_string() }).collect()
}

struct Production {
    name: String,
    /// The nonterminal of the file that it is printed with.
    family: Nonterminal,
    alternatives: Vec<Vec<Symbol>>,
}

struct TooLarge;

struct Draft<'a> {
    grammar: &'a Grammar,
    productions: IndexVec<Nonterminal, Production>,
    terminal_names: IndexVec<Terminal, String>,
    names: FreshNames,
    /// The symbols that substitution has gone through.
    size: usize,
}

impl<'a> Draft<'a> {
    /// The grammar's useful rules without their mid-rule actions, under names that Bison takes.
    fn new(grammar: &'a Grammar) -> Self {
        let mut names = FreshNames::default();
        let mut terminal_names = IndexVec::default();
        for (terminal, info) in grammar.terminals.enumerated() {
            let name = if terminal == Terminal::END {
                names.take(&info.written)
            } else if info.name.starts_with('\'') && !info.name.is_ascii() {
                // Bison's characters are single bytes.
                info.name.replace('\'', "\"")
            } else if grammar.dialect() == Dialect::Happy
                && let Some(text) = &info.text
            {
                octal_escapes(&literal::name_for(text))
            } else if info.name.starts_with(['\'', '"']) {
                octal_escapes(&info.name)
            } else {
                names.take(&info.name)
            };
            terminal_names.push(name);
        }
        let is_action = |symbol: &Symbol| {
            symbol.nonterminal().is_some_and(|inner| grammar.nonterminals[inner].is_mid_rule)
        };
        let without_actions = |&rule: &RuleId| {
            grammar.rules[rule].rhs.iter().copied().filter(|symbol| !is_action(symbol)).collect()
        };
        let mut productions = IndexVec::default();
        for (family, info) in grammar.nonterminals.enumerated() {
            let alternatives = info.rules.iter().map(without_actions).collect();
            productions.push(Production { name: names.take(&info.name), family, alternatives });
        }
        Self { grammar, productions, terminal_names, names, size: 0 }
    }

    fn add(&mut self, parent: Nonterminal, suffix: &str) -> Nonterminal {
        let family = self.productions[parent].family;
        let name = self.names.take(&format!("{}_{suffix}", self.productions[family].name));
        self.productions.push(Production { name, family, alternatives: Vec::new() })
    }

    /// `members` can each start with the others.
    fn remove_left_recursion(&mut self, members: &BTreeSet<Nonterminal>) -> Result<(), TooLarge> {
        for &member in members {
            let alternatives = self.with_earlier_members_replaced(member, members)?;
            let (mut recursive, mut others): (Vec<_>, Vec<_>) =
                alternatives.into_iter().partition(|rhs| rhs.first() == Some(&member.into()));
            if !recursive.is_empty() {
                let tail = self.add(member, "tail");
                for rhs in &mut recursive {
                    rhs.remove(0);
                    rhs.push(tail.into());
                }
                for rhs in &mut others {
                    rhs.push(tail.into());
                }
                recursive.push(Vec::new());
                self.productions[tail].alternatives = recursive;
            }
            self.productions[member].alternatives = others;
        }
        Ok(())
    }

    /// A member's alternatives, with the rules of an earlier member put in wherever it stands first.
    fn with_earlier_members_replaced(
        &mut self,
        member: Nonterminal,
        members: &BTreeSet<Nonterminal>,
    ) -> Result<Vec<Vec<Symbol>>, TooLarge> {
        // Each alternative has the member that was last replaced in it. Only a later one may be replaced
        // next, so this ends even where an empty rule brings an earlier one to the front again.
        let mut pending: Vec<_> =
            self.productions[member].alternatives.drain(..).rev().map(|rhs| (rhs, None)).collect();
        let mut finished = Vec::new();
        while let Some((rhs, last_replaced)) = pending.pop() {
            self.size += rhs.len() + 1;
            if self.size > MOST_SYMBOLS {
                return Err(TooLarge);
            }
            if let Some(&Symbol::Nonterminal(first)) = rhs.first()
                && first < member
                && Some(first) > last_replaced
                && members.contains(&first)
            {
                for start in self.productions[first].alternatives.iter().rev() {
                    pending.push(([start, &rhs[1..]].concat(), Some(first)));
                }
            } else {
                finished.push(rhs);
            }
        }
        Ok(finished)
    }

    fn left_factor(&mut self) {
        let mut pending: Vec<_> = self.productions.indices().rev().collect();
        while let Some(nonterminal) = pending.pop() {
            for group in by_first_symbol(std::mem::take(&mut self.productions[nonterminal].alternatives)) {
                let shared =
                    |rhs: &Vec<Symbol>| rhs.iter().zip(&group[0]).take_while(|(a, b)| a == b).count();
                let length = group.iter().map(shared).min().unwrap_or(0);
                let mut rhs = group[0][..length].to_vec();
                if group.iter().any(|other| other.len() > length) {
                    let rest = self.add(nonterminal, "rest");
                    self.productions[rest].alternatives =
                        group.iter().map(|other| other[length..].to_vec()).collect();
                    rhs.push(rest.into());
                    pending.push(rest);
                }
                self.productions[nonterminal].alternatives.push(rhs);
            }
        }
    }

    /// The nonterminals that the start symbol still reaches, and the terminals in their rules.
    fn reached(&self) -> Vec<Symbol> {
        let mut seen = FxHashSet::from_iter([Symbol::from(self.grammar.start())]);
        let mut pending = vec![self.grammar.start()];
        while let Some(lhs) = pending.pop() {
            for &symbol in self.productions[lhs].alternatives.iter().flatten() {
                if seen.insert(symbol) {
                    pending.extend(symbol.nonterminal());
                }
            }
        }
        let mut reached = Vec::from_iter(seen);
        reached.sort_by_key(|&symbol| (symbol.nonterminal().map(|lhs| self.productions[lhs].family), symbol));
        reached
    }

    fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(terminal) => &self.terminal_names[terminal],
            Symbol::Nonterminal(nonterminal) => &self.productions[nonterminal].name,
        }
    }

    fn text(&self) -> String {
        let mut out =
            String::from("/* Rewritten by lrdbg. Actions and precedence are not carried over. */\n");
        let reached = self.reached();
        for terminal in reached.iter().filter_map(|symbol| symbol.terminal()) {
            let written = &self.terminal_names[terminal];
            if !written.starts_with(['\'', '"']) && !matches!(written.as_str(), "error" | "YYEOF") {
                let number = if terminal == Terminal::END { " 0" } else { "" };
                let alias = self.grammar.terminals[terminal].alias.as_ref();
                let alias = alias.map(|alias| format!(" {}", octal_escapes(alias))).unwrap_or_default();
                out += &format!("%token {written}{number}{alias}\n");
            }
        }
        out += &format!("%start {}\n%%\n", self.name(self.grammar.start().into()));
        for lhs in reached.iter().filter_map(|symbol| symbol.nonterminal()) {
            out += self.name(lhs.into());
            for (position, rhs) in self.productions[lhs].alternatives.iter().enumerate() {
                let opener = if position == 0 { ':' } else { '|' };
                let names = words::spaced(rhs.iter().map(|&symbol| self.name(symbol)));
                out += &format!("\n  {opener} {}", if rhs.is_empty() { "%empty" } else { &names });
            }
            out += "\n  ;\n";
        }
        out
    }
}

/// The alternatives that start alike, with the groups in the order in which they first come.
fn by_first_symbol(alternatives: Vec<Vec<Symbol>>) -> Vec<Vec<Vec<Symbol>>> {
    let mut groups: Vec<Vec<Vec<Symbol>>> = Vec::new();
    let mut group_of = BTreeMap::new();
    for rhs in alternatives {
        let group = *group_of.entry(rhs.first().copied()).or_insert(groups.len());
        if group == groups.len() {
            groups.push(Vec::new());
        }
        groups[group].push(rhs);
    }
    groups
}
