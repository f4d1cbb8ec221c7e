//! A grammar's precedence as a value to change freely, and the edit that brings the file in line with it.

use std::collections::BTreeMap;

use super::Splices;
use crate::base::{Span, words};
use crate::grammar::{Associativity, Grammar, Level, LevelId, LevelMember, Notation, RuleId, Terminal};

/// Something that can have a precedence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ranked {
    Known(Terminal),
    /// A name that the grammar does not have yet.
    Fresh(String),
}

impl Ranked {
    pub fn named(grammar: &Grammar, word: &str) -> Self {
        grammar.terminal_called(word).map_or_else(|| Self::Fresh(word.into()), Self::Known)
    }

    pub fn written<'a>(&'a self, grammar: &'a Grammar) -> &'a str {
        match self {
            Self::Known(terminal) => &grammar.terminals[*terminal].written,
            Self::Fresh(name) => name,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PlannedLevel {
    /// The declaration that it comes from.
    pub origin: Option<LevelId>,
    pub associativity: Associativity,
    pub members: Vec<Ranked>,
}

impl PlannedLevel {
    pub fn new(associativity: Associativity, members: Vec<Ranked>) -> Self {
        Self { origin: None, associativity, members }
    }

    pub fn declaration(&self, grammar: &Grammar) -> String {
        format!(
            "{} {}",
            self.associativity.directive(),
            words::spaced(self.members.iter().map(|member| member.written(grammar)))
        )
    }

    fn has(&self, terminal: Terminal) -> bool {
        self.members.contains(&Ranked::Known(terminal))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Precedences {
    /// Loosest first. Those with an origin must keep their order. One with no members is dropped.
    pub levels: Vec<PlannedLevel>,
    /// The rules whose `%prec` changes.
    pub overrides: BTreeMap<RuleId, Option<Ranked>>,
}

impl Precedences {
    pub fn of(grammar: &Grammar) -> Self {
        let levels = grammar.levels.enumerated().map(|(id, level)| PlannedLevel {
            origin: Some(id),
            associativity: level.associativity,
            members: level.members.iter().map(|member| Ranked::Known(member.terminal)).collect(),
        });
        Self { levels: levels.collect(), overrides: BTreeMap::new() }
    }

    /// Takes away a token's precedence. Its level stays in the list, though perhaps empty.
    pub fn remove(&mut self, token: &Ranked) {
        self.levels.iter_mut().for_each(|level| level.members.retain(|member| member != token));
    }

    /// A token that shares a level gets one of its own beside it, and one that is alone joins the next.
    /// One with no level gets the tightest.
    pub fn move_token(&mut self, token: Ranked, tighter: bool) {
        let Some(own) = self.levels.iter().position(|level| level.members.contains(&token)) else {
            return self.levels.push(PlannedLevel::new(Associativity::Left, vec![token]));
        };
        let neighbour = if tighter { own + 1 } else { own.wrapping_sub(1) };
        if self.levels[own].members.len() > 1 {
            self.remove(&token);
            self.levels.insert(
                own + usize::from(tighter),
                PlannedLevel::new(self.levels[own].associativity, vec![token]),
            );
        } else if neighbour < self.levels.len() {
            self.remove(&token);
            self.levels[neighbour].members.push(token);
        }
    }

    pub fn move_level(&mut self, from: usize, to: usize) {
        if to < self.levels.len() && to != from {
            let level = self.levels.remove(from);
            self.levels.insert(to, PlannedLevel { origin: None, ..level });
        }
    }

    /// The grammar's text with these precedences.
    pub fn text(&self, grammar: &Grammar) -> String {
        let mut splices = Splices::new(grammar);
        let mut waiting = self.levels.iter().filter(|level| !level.members.is_empty()).peekable();
        for (id, old) in grammar.levels.enumerated() {
            while let Some(new) = waiting.next_if(|level| level.origin.is_none() && self.is_before(level, id))
            {
                let ending = if old.span.start() > grammar.settings.declarations_end {
                    ending_among_rules(grammar)
                } else {
                    ""
                };
                splices.line_before(old.span.start(), &(new.declaration(grammar) + ending));
            }
            let kept = waiting.next_if(|level| level.origin == Some(id));
            let leaving =
                old.members.iter().filter(|member| kept.is_none_or(|level| !level.has(member.terminal)));
            leaving.for_each(|member| self.keep_declared(&mut splices, member));
            match kept {
                Some(new) => change_level(&mut splices, old, new),
                None => splices.remove(old.span),
            }
        }
        waiting.for_each(|new| append_level(&mut splices, &new.declaration(grammar)));
        for (&id, mark) in &self.overrides {
            let (rule, text) =
                (&grammar.rules[id], mark.as_ref().map(|token| format!("%prec {}", token.written(grammar))));
            match (rule.precedence_override, text) {
                (Some((_, span)), Some(text)) => splices.replace(span, text),
                (Some((_, span)), None) => splices.remove(span),
                (None, Some(text)) => splices.replace(Span::at(rule.span.end()), format!(" {text}")),
                (None, None) => {}
            }
        }
        splices.finish()
    }

    /// Whether a new level comes before the old level `id`, or before one after it.
    fn is_before(&self, new: &PlannedLevel, id: LevelId) -> bool {
        let later = self.levels.iter().skip_while(|&level| !std::ptr::eq(level, new));
        later.filter_map(|level| level.origin).next().is_some_and(|next| next <= id)
    }

    /// A precedence line also declares its tokens, and may give them a type or a number.
    fn keep_declared(&self, splices: &mut Splices, member: &LevelMember) {
        let (grammar, terminal) = (splices.grammar, member.terminal);
        let info = &grammar.terminals[terminal];
        let is_needed = grammar.is_used(terminal)
            || grammar
                .rules
                .iter()
                .any(|rule| rule.precedence_override.is_some_and(|mark| mark.0 == terminal));
        let is_known = info.is_declared
            || info.text.is_some()
            || terminal <= Terminal::ERROR
            || grammar.settings.notation == Notation::Arrow;
        let would_be_lost = is_needed && !is_known && !self.levels.iter().any(|level| level.has(terminal));
        if would_be_lost || member.has_number || member.tag.is_some() {
            let tag = member.tag.map(|tag| format!("{} ", grammar.source.slice(tag))).unwrap_or_default();
            let name = if member.has_number { grammar.source.slice(member.span) } else { &info.written };
            let first = grammar.levels.first().map_or(usize::MAX, |level| level.span.start());
            splices.line_before(first.min(grammar.settings.declarations_end), &format!("%token {tag}{name}"));
        }
    }
}

fn ending_among_rules(grammar: &Grammar) -> &'static str {
    if grammar.settings.notation == Notation::Yacc { " ;" } else { "" }
}

/// Puts a level after all the others: on the next line, where that is plainly safe.
fn append_level(splices: &mut Splices, line: &str) {
    let grammar = splices.grammar;
    let Some(last) = grammar.levels.last() else { return splices.append_declaration(line) };
    let (after, newline) = (splices.around(last.span).1, grammar.source.newline());
    let rest = after.trim().trim_start_matches(';').trim_start();
    let is_plain = rest.is_empty()
        || rest.starts_with("//")
        || (rest.starts_with("/*") && rest.find("*/") == Some(rest.len() - 2));
    if last.span.start() > grammar.settings.declarations_end {
        splices.replace(Span::at(last.span.end()), format!("{}{newline}{line}", ending_among_rules(grammar)));
    } else if is_plain {
        splices.replace(Span::at(last.span.end() + after.len()), format!("{line}{newline}"));
    } else {
        splices.append_declaration(line);
    }
}

fn change_level(splices: &mut Splices, old: &Level, new: &PlannedLevel) {
    let grammar = splices.grammar;
    if old.associativity != new.associativity {
        splices.replace(old.directive, new.associativity.directive());
    }
    let is_old = |token: &Ranked| old.members.iter().any(|member| *token == Ranked::Known(member.terminal));
    let added: String = new
        .members
        .iter()
        .filter(|token| !is_old(token))
        .map(|token| format!(" {}", token.written(grammar)))
        .collect();
    // After a `<tag>`, a newcomer would take that type.
    let has_tags = old.members.iter().any(|member| member.tag.is_some());
    splices.replace(Span::at(if has_tags { old.directive.end() } else { old.span.end() }), added);
    for run in old.members.chunk_by(|a, b| a.tag == b.tag) {
        let leaving: Vec<_> =
            run.iter().filter(|member| !new.has(member.terminal)).map(|member| member.span).collect();
        let tag = run[0].tag.filter(|_| leaving.len() == run.len());
        for span in tag.into_iter().chain(leaving) {
            // Take the white space before it, but never the end of a `//` comment.
            let before = &grammar.source.text[..span.start()];
            let start = before.trim_end_matches([' ', '\t']).len();
            let touches_next = grammar.source.text[span.end()..].starts_with(|c: char| !c.is_whitespace());
            splices.replace(Span::new(if touches_next { span.start() } else { start }, span.end()), "");
        }
    }
}
