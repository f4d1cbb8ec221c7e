//! The two classic rewrites towards LL(1), as in the Dragon book.
//!
//! ```text
//! left recursion    A → A α | β      becomes   A → β A_tail    A_tail → α A_tail | ε
//! left factoring    A → γ α | γ β    becomes   A → γ A_rest    A_rest → α | β
//! ```
//!
//! Indirect recursion is first made direct: the nonterminals on a cycle are taken in order, and a rule
//! that starts with an earlier one has that one's rules put in its place.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Grammar, Nonterminal, Numbering, RuleId, Symbol, Terminal, read};
use crate::base::{Diagnostic, IndexVec, Rejection, Source, words};

#[derive(Clone, Copy, Debug)]
pub struct Rewrites {
    pub left_recursion: bool,
    pub left_factor: bool,
}

/// Substitution can double a grammar with each nonterminal on a cycle.
const MOST_SYMBOLS: usize = 5_000_000;

/// The rewritten grammar, as a yacc file.
pub fn rewrite(grammar: &Grammar, rewrites: Rewrites) -> Result<String, Rejection> {
    let refuse = |rules: &[RuleId], why: &str| {
        let named = words::list(rules.iter().map(|&rule| grammar.rule_text(rule)), "and", 6);
        let error = Diagnostic::error(
            grammar.rules[rules[0]].span,
            format!("cannot remove the left recursion in {named}"),
        );
        Rejection::new(&grammar.source, [error.help(why)])
    };
    let mut draft = Draft::new(grammar);
    let recursions = if rewrites.left_recursion { grammar.left_recursions() } else { Vec::new() };
    if let Some(cycle) = grammar.cycles().first().filter(|_| rewrites.left_recursion) {
        return Err(refuse(
            cycle,
            "this is a cycle: a nonterminal derives just itself. Take one of its rules out first",
        ));
    }
    for rules in &recursions {
        let mut members: Vec<_> = rules.iter().map(|&rule| grammar.rules[rule].lhs).collect();
        members.sort_unstable();
        members.dedup();
        draft
            .remove_left_recursion(&members)
            .ok_or_else(|| refuse(rules, "the result would have millions of symbols"))?;
    }
    if rewrites.left_factor {
        draft.left_factor();
    }
    let text = draft.text();
    if !recursions.is_empty() {
        let result = read::read(Arc::new(Source::new(&grammar.source.name, &text)), Numbering::Textbook)?;
        if !result.left_recursions().is_empty() {
            let hides = |&rule: &RuleId| grammar.left_corners(&grammar.rules[rule].rhs).len() > 1;
            let rules = recursions.iter().find(|rules| rules.iter().any(hides)).unwrap_or(&recursions[0]);
            return Err(refuse(
                rules,
                "it runs through a symbol that can be empty. Remove the empty rules first",
            ));
        }
    }
    Ok(text)
}

/// Keeps a literal's control characters from the terminal, in a form that Bison reads.
fn octal_escapes(literal: &str) -> String {
    let escape = |c: char| c.to_string().bytes().map(|byte| format!("\\{byte:03o}")).collect();
    literal.chars().map(|c| if words::is_obeyed(c) { escape(c) } else { c.to_string() }).collect()
}

struct Production {
    name: String,
    /// The nonterminal of the file that it is printed with.
    family: Nonterminal,
    alternatives: Vec<Vec<Symbol>>,
}

struct Draft<'a> {
    grammar: &'a Grammar,
    productions: IndexVec<Nonterminal, Production>,
    terminal_names: IndexVec<Terminal, String>,
    taken: FxHashSet<String>,
    size: usize,
}

impl<'a> Draft<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        let (productions, terminal_names) = Default::default();
        let mut draft = Self { grammar, productions, terminal_names, taken: FxHashSet::default(), size: 0 };
        for (terminal, info) in grammar.terminals.enumerated() {
            let name = match info.name.chars().next() {
                _ if terminal == Terminal::END => draft.fresh_name(&info.written),
                // Bison's characters are single bytes.
                Some('\'') if !info.name.is_ascii() => info.name.replace('\'', "\""),
                Some('\'' | '"') => octal_escapes(&info.name),
                _ => draft.fresh_name(&info.name),
            };
            draft.terminal_names.push(name);
        }
        let is_action = |symbol: &Symbol| {
            symbol.nonterminal().is_some_and(|inner| grammar.nonterminals[inner].is_mid_rule)
        };
        for (family, info) in grammar.nonterminals.enumerated() {
            let without_actions = |&rule: &RuleId| {
                grammar.rules[rule].rhs.iter().copied().filter(|symbol| !is_action(symbol)).collect()
            };
            let name = draft.fresh_name(&info.name);
            draft.productions.push(Production {
                name,
                family,
                alternatives: info.rules.iter().map(without_actions).collect(),
            });
        }
        draft
    }

    /// A name that Bison takes and that nothing else has.
    fn fresh_name(&mut self, wanted: &str) -> String {
        let wanted = wanted.replace(['\'', '′', '’'], "_prime");
        let plain = |c: char| {
            if c.is_ascii_alphanumeric() || "_.-".contains(c) {
                c.to_string()
            } else {
                format!("u{:x}", c as u32)
            }
        };
        let stem: String = wanted.chars().map(plain).collect();
        let mut name = stem.clone();
        for number in 2.. {
            if self.taken.insert(name.clone()) {
                break;
            }
            name = format!("{stem}{}", if number < 100 { number } else { self.taken.len() + number });
        }
        name
    }

    fn add(&mut self, parent: Nonterminal, suffix: &str) -> Nonterminal {
        let family = self.productions[parent].family;
        let name = self.fresh_name(&format!("{}_{suffix}", self.productions[family].name));
        self.productions.push(Production { name, family, alternatives: Vec::new() })
    }

    fn remove_left_recursion(&mut self, members: &[Nonterminal]) -> Option<()> {
        for &member in members {
            let mut pending: Vec<_> =
                self.productions[member].alternatives.drain(..).rev().map(|rhs| (rhs, None)).collect();
            let (mut recursive, mut others) = (Vec::new(), Vec::new());
            while let Some((rhs, last_replaced)) = pending.pop() {
                self.size += rhs.len() + 1;
                let first = rhs.first().and_then(|symbol| symbol.nonterminal());
                match first {
                    _ if self.size > MOST_SYMBOLS => return None,
                    Some(first) if first == member => recursive.push(rhs[1..].to_vec()),
                    Some(earlier)
                        if earlier < member
                            && first > last_replaced
                            && members.binary_search(&earlier).is_ok() =>
                    {
                        pending.extend(
                            self.productions[earlier]
                                .alternatives
                                .iter()
                                .rev()
                                .map(|start| ([start, &rhs[1..]].concat(), first)),
                        );
                    }
                    _ => others.push(rhs),
                }
            }
            if !recursive.is_empty() {
                let tail = self.add(member, "tail");
                recursive.iter_mut().chain(&mut others).for_each(|rhs| rhs.push(tail.into()));
                recursive.push(Vec::new());
                self.productions[tail].alternatives = recursive;
            }
            self.productions[member].alternatives = others;
        }
        Some(())
    }

    fn left_factor(&mut self) {
        let mut pending: Vec<_> = self.productions.indices().rev().collect();
        while let Some(nonterminal) = pending.pop() {
            let (mut groups, mut group_of) = (Vec::<Vec<Vec<Symbol>>>::new(), BTreeMap::new());
            for rhs in std::mem::take(&mut self.productions[nonterminal].alternatives) {
                let group = *group_of.entry(rhs.first().copied()).or_insert(groups.len());
                groups.resize_with(group_of.len(), Vec::new);
                groups[group].push(rhs);
            }
            for group in groups {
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
        let mut reached = vec![Symbol::from(self.grammar.start())];
        let (mut seen, mut done): (FxHashSet<_>, _) = (reached.iter().copied().collect(), 0);
        while let Some(&symbol) = reached.get(done) {
            done += 1;
            let inner = symbol
                .nonterminal()
                .into_iter()
                .flat_map(|lhs| self.productions[lhs].alternatives.iter().flatten());
            reached.extend(inner.filter(|&&inner| seen.insert(inner)));
        }
        reached.sort_by_key(|&symbol| (symbol.nonterminal().map(|lhs| self.productions[lhs].family), symbol));
        reached
    }

    fn text(&self) -> String {
        let name = |symbol: &Symbol| match *symbol {
            Symbol::Terminal(terminal) => self.terminal_names[terminal].as_str(),
            Symbol::Nonterminal(nonterminal) => &self.productions[nonterminal].name,
        };
        let mut out =
            String::from("/* Rewritten by lrdbg. Actions and precedence are not carried over. */\n");
        let reached = self.reached();
        for terminal in reached.iter().filter_map(|symbol| symbol.terminal()) {
            let written = &self.terminal_names[terminal];
            if !written.starts_with(['\'', '"']) && !matches!(written.as_str(), "error" | "YYEOF") {
                let number = if terminal == Terminal::END { " 0" } else { "" };
                let alias = self.grammar.terminals[terminal]
                    .alias
                    .as_ref()
                    .map(|alias| format!(" {}", octal_escapes(alias)));
                writeln!(out, "%token {written}{number}{}", alias.unwrap_or_default()).ok();
            }
        }
        writeln!(out, "%start {}\n%%", name(&self.grammar.start().into())).ok();
        for production in
            reached.iter().filter_map(|symbol| symbol.nonterminal()).map(|lhs| &self.productions[lhs])
        {
            out.push_str(&production.name);
            for (position, rhs) in production.alternatives.iter().enumerate() {
                let right =
                    if rhs.is_empty() { "%empty".into() } else { words::spaced(rhs.iter().map(name)) };
                write!(out, "\n  {} {right}", if position == 0 { ':' } else { '|' }).ok();
            }
            out.push_str("\n  ;\n");
        }
        out
    }
}
