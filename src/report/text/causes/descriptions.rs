//! The words for each cause, and the rules that show it. Those about precedence, about reductions that
//! come too early, and about choices that may well be meant have files of their own.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::facts::{GroupFacts, quoted};
use super::{Description, evidence};
use crate::base::words;
use crate::explain::{Ambiguity, Cause, Group};
use crate::grammar::{Rule, RuleId};
use crate::report::text::generator;
use crate::syntax::IelrSupport;
use crate::table::{Method, Table};

/// A title is one line, so it names only so many keywords.
const MOST_KEYWORDS: usize = 4;

pub(crate) fn describe(table: &Table, group: &Group) -> Description {
    let facts = GroupFacts::new(table, group);
    let mut description = match group.cause {
        _ if let Some(set) = &group.set => facts.of_set(set),
        Cause::Method(ref rules) if table.has_shared_lookahead(table.conflicts[group.conflicts[0]].cell) => {
            shared_lookaheads(table, rules)
        }
        Cause::Method(ref rules) => weak_method(table, rules),
        Cause::Cycle(rule) => facts.cycle(rule),
        Cause::Keyword(rule) => facts.keywords(&[rule]),
        Cause::Keywords(ref rules) => facts.keywords(rules),
        Cause::SameSpelling(one, other) => facts.same_spelling(one, other),
        Cause::Covered(rule) => facts.covered(rule),
        Cause::SpecialCase(rule) => facts.special_case(rule),
        Cause::SideBySide(rule) => facts.side_by_side(rule),
        Cause::MayBeEmpty(rule) => facts.may_be_empty(rule),
        Cause::Clash(rule) => facts.clash(rule),
        Cause::Operators(operand) => facts.operators(operand),
        Cause::HiddenOperators(ref classes) => facts.hidden_operators(classes),
        Cause::Dangling(token) => facts.dangling(token),
        Cause::HalfDeclared => facts.half_declared(),
        Cause::MidRule(rule) => facts.mid_rule_action(rule),
        Cause::ListDirection(list) => facts.list_direction(list),
        Cause::Empty(rule) => facts.early_empty_rule(rule),
        Cause::Other(ref rules) => facts.unclear_end(rules),
    };
    if table.grammar.settings.is_glr && group.set.is_none() {
        description.advice = facts.glr_advice(&description.advice);
    }
    let mut seen = FxHashSet::default();
    description.rules.retain(|&rule| rule != RuleId::ACCEPT && seen.insert(rule));
    description.experiment =
        group.evidence.as_ref().and_then(|found| evidence::sentence(table, group, found));
    description
}

fn shared_lookaheads(table: &Table, rules: &[RuleId]) -> Description {
    if table.grammar.settings.conventions.has_wider_lookaheads {
        return Description {
            title: format!("{} reduces on a token that cannot come next", table.grammar.dialect().generator()),
            rules: rules.to_vec(),
            why: generator::shared_lookaheads(table),
            experiment: None,
            advice: "a shift is right here, and loses nothing. Between two reductions, replace one of the nonterminals \
                     by its right sides where it is used."
                .into(),
        };
    }
    Description {
        title: format!("{} mixes up rules with the same right side", table.grammar.dialect().generator()),
        rules: rules.to_vec(),
        why: format!("{} So they conflict even where the next token tells them apart.", generator::shared_lookaheads(table)),
        experiment: None,
        advice: "replace one of the nonterminals by its right sides where it is used, or use one nonterminal for both."
            .into(),
    }
}

fn weak_method(table: &Table, rules: &[RuleId]) -> Description {
    let (dialect, method) = (table.grammar.dialect(), table.method);
    let (title, why) = match method {
        Method::Lr0 => (
            "LR(0) uses no lookahead",
            "When an item has its dot at the end, LR(0) reduces whatever the next token is, even if \
             another item of the state needs to shift that token.",
        ),
        Method::Slr => (
            "SLR's FOLLOW set is too wide",
            "SLR reduces on every token in the FOLLOW set of the rule's left side. Some of those tokens \
             follow it elsewhere in the grammar, and cannot come next in this state.",
        ),
        Method::Pager => (
            "Pager's method merged states that differ",
            "Only an LR(1) state that precedence cuts off has this conflict. Pager's method does not look at \
             precedence, and merged that state with one that the parser does reach.",
        ),
        _ => (
            "LALR merged states that differ",
            "Two LR(1) states have the same items with different lookaheads. Neither has a conflict. LALR \
             merges them into one state, and the merged lookaheads overlap.",
        ),
    };
    let advice = if method == Method::Lalr {
        match dialect.conventions().conflicts.ielr {
            IelrSupport::ByDeclaration if table.grammar.settings.conventions.uses_pager => {
                "leave out --method, since grmtools builds Pager's table; the rules can stay.".into()
            }
            IelrSupport::ByDeclaration => "add `%define lr.type ielr`; the rules can stay.".into(),
            IelrSupport::ByDefault { lalr_option } => {
                format!("run {} without {lalr_option}; the rules can stay.", dialect.generator())
            }
            IelrSupport::Always => {
                format!("{} splits the state by itself; the rules can stay.", dialect.generator())
            }
            IelrSupport::Never => {
                "this generator has only LALR, so replace one of the two nonterminals by its right sides \
                 where it is used."
                    .into()
            }
        }
    } else {
        "use a stronger method; the rules can stay. Press m in the debugger to compare the methods, or \
         choose one with --method."
            .into()
    };
    Description { title: title.into(), rules: rules.to_vec(), why: why.into(), experiment: None, advice }
}

impl GroupFacts<'_> {
    fn cycle(&self, rule: RuleId) -> Description {
        let cycle = self.grammar.cycles().into_iter().find(|cycle| cycle.contains(&rule));
        let rules = [vec![rule], cycle.unwrap_or_default()].concat();
        let mut why =
            "These rules can be applied again and again without reading a token, so one sentence has \
             infinitely many parse trees."
                .to_owned();
        let Rule { lhs, ref rhs, .. } = self.grammar.rules[rule];
        let element = Vec::from_iter(rhs.iter().copied().filter(|&symbol| symbol != lhs.into()));
        let advice = if element.is_empty() || element.len() == rhs.len() {
            "remove a rule of the cycle, or add a token to one, so that the nonterminal no longer derives \
             just itself."
                .into()
        } else {
            let (list, element) = (self.lhs(rule), quoted(&self.grammar.labels(element)));
            why += &format!(" {list} is a list of {element}, which can be empty.");
            format!(
                "make each element of {list} have at least one token. If the elements are lists \
                 themselves, write one flat list, which allows the same sentences."
            )
        };
        Description {
            title: format!("{} derives itself", self.lhs(rule)),
            rules,
            why,
            experiment: None,
            advice,
        }
    }

    /// Each of `rules` is like `name → KEYWORD`, and they have one left side.
    fn keywords(&self, rules: &[RuleId]) -> Description {
        let grammar = self.grammar;
        let keywords: Vec<_> = rules.iter().map(|&rule| grammar.rules[rule].rhs[0]).collect();
        let has_keyword = |rule: &Rule| rule.rhs.iter().any(|symbol| keywords.contains(symbol));
        let uses = grammar.useful_rules().filter(|(id, other)| has_keyword(other) && !rules.contains(id));
        let mut uses: Vec<_> = uses.map(|(id, _)| id).collect();
        if uses.iter().any(|&other| grammar.rules[other].rhs.len() > 1) {
            uses.retain(|&other| grammar.rules[other].rhs.len() > 1);
        }

        // A keyword may have many uses, and few that clash. Those that the conflicts involve go first.
        let kernels = self.conflicts().flat_map(|conflict| self.table.automaton.kernel(conflict.cell.state));
        let begun: BTreeSet<_> = kernels.map(|&item| grammar.items.rule(item)).collect();
        uses.sort_by_key(|rule| !begun.contains(rule) && !self.group.lookahead_rules.contains(rule));

        let mut other_classes = self.removals();
        other_classes
            .retain(|&other| grammar.rules[other].rhs.len() == 1 && has_keyword(&grammar.rules[other]));

        let names = words::list(keywords.iter().map(|&keyword| grammar.label(keyword)), "and", MOST_KEYWORDS);
        let class = self.lhs(rules[0]);
        let (has_role, it, its) = if rules.len() == 1 {
            ("has its own meaning", "it", "its")
        } else {
            ("have their own meanings", "them", "their")
        };
        Description {
            title: format!("{names} {has_role}, and can also be {class}"),
            rules: [rules, &other_classes, &uses].concat(),
            why: format!(
                "{names} {has_role} in other rules, and {class} derives {it} as well. Where both are \
                 possible, the parser cannot tell which is meant."
            ),
            experiment: None,
            advice: format!(
                "take {names} out of {class}; for a keyword, that makes it a reserved word. Or allow {it} \
                 as {class} only in places where {its} other rules cannot start."
            ),
        }
    }

    fn same_spelling(&self, one: RuleId, other: RuleId) -> Description {
        if self.lhs(one) == self.lhs(other) {
            return Description {
                title: format!("{} has the same rule twice", self.lhs(one)),
                rules: vec![one.max(other), one.min(other)],
                why: "Two of its rules have the same right side, so the later one is never used.".into(),
                experiment: None,
                advice:
                    "remove the later one. If the two look different in the file, they use two names for \
                     one token."
                        .into(),
            };
        }
        let (first, second) = (self.lhs(one), self.lhs(other));
        let mut why = format!(
            "After reading that right side, the parser must reduce it to {first} or to {second}. Its \
             lookahead is {}, which can follow both.",
            self.lookahead
        );
        if self.group.ambiguity == Ambiguity::Excluded {
            why += " The token that tells them apart comes later in the input.";
        }
        Description {
            title: format!("{first} and {second} have the same right side"),
            rules: vec![one, other],
            why,
            experiment: None,
            advice: "use one nonterminal for both, and tell them apart later, in an action; or have the \
                     lexer give them different tokens. Precedence cannot help."
                .into(),
        }
    }

    fn covered(&self, rule: RuleId) -> Description {
        let grammar = self.grammar;
        let lhs = grammar.rules[rule].lhs;
        let right = quoted(&grammar.labels(grammar.rules[rule].rhs.iter().copied()));
        let siblings = grammar.rules_of(lhs);
        let is_recursive = |other: &RuleId| grammar.rules[*other].rhs.contains(&lhs.into());
        let is_second_base_case = !is_recursive(&rule)
            && siblings.iter().any(|&other| grammar.rules[other].rhs.is_empty())
            && siblings.iter().any(is_recursive);
        let mut why =
            format!("The other rules already derive {right} here, so it can be parsed in two ways.");
        let mut rules = [vec![rule], self.competing_rules(), self.removals()].concat();
        if is_second_base_case {
            why += " A list that can be empty needs no rule for its first element.";
            rules.splice(1..1, siblings.iter().copied());
        }
        Description {
            title: format!("a rule of {} derives nothing new", self.lhs(rule)),
            rules,
            why,
            experiment: None,
            advice: if grammar.rules[rule].effects.is_some()
                && self.table.rules_never_reduced().contains(&rule)
            {
                "the parser never uses this rule, so its action never runs. If it should, test for this \
                 case in the action of the general rule. Then remove this rule."
                    .into()
            } else {
                "remove this rule.".into()
            },
        }
    }

    fn may_be_empty(&self, rule: RuleId) -> Description {
        let (name, next) = (self.lhs(rule), &self.lookahead);
        let is_other_empty = |other: &RuleId| *other != rule && self.grammar.rules[*other].rhs.is_empty();
        let mut first_reductions = self.conflicts().take(1).flat_map(|conflict| &conflict.actions);
        let other_empty = first_reductions.find_map(|action| action.rule().filter(is_other_empty));
        let is_reduced = self.reduced.contains(&rule);
        let (title, why) = match other_empty.map(|other| self.lhs(other)) {
            Some(other) if is_reduced && other != name => (
                format!("{name} and {other} can both be empty"),
                format!(
                    "Both derive the empty string, in the same place. With the lookahead {next}, the \
                     parser cannot tell which of the two empty rules to reduce by."
                ),
            ),
            _ if is_reduced => (
                format!("the parser cannot tell whether an empty {name} is there"),
                format!(
                    "This line lets {name} derive the empty string. The lookahead {next} can follow an \
                     empty {name}, but it can also come here without one."
                ),
            ),
            _ => (
                format!("{name} can be empty, so nothing separates the symbols around it"),
                format!(
                    "This line lets {name} derive the empty string. So {next} can come one place earlier, \
                     where it already has another meaning."
                ),
            ),
        };
        let advice = if self.keeps_sentences() {
            "remove this empty rule. The other rules already allow that place to be empty.".into()
        } else {
            format!(
                "if {name} is meant to be empty here, keep the rule, and check that the example marked as \
                 chosen has the tree that you mean. If {name} is optional only in some places, remove \
                 this rule, and give each of those places a second rule without {name}."
            )
        };
        let rules = [vec![rule], self.removals(), self.competing_rules()].concat();
        Description { title, rules, why, experiment: None, advice }
    }

    fn clash(&self, rule: RuleId) -> Description {
        Description {
            title: format!("a rule of {} causes conflicts in several others", self.lhs(rule)),
            rules: [vec![rule], self.removals(), self.competing_rules()].concat(),
            why: format!(
                "With this rule, tokens such as {} can come where they already have another meaning. The \
                 conflicts are between other rules, but they all go away without this one.",
                self.lookahead
            ),
            experiment: None,
            advice: "check that the example marked as chosen has the tree that you mean. If it has, `lrdbg \
                 fix` can try to declare that choice. If not, start or end the rule with a token that no \
                 other rule uses there, or allow it in fewer places."
                .into(),
        }
    }
}
