//! The words for each cause, and the rules that show it.

use std::collections::BTreeSet;

use super::Description;
use crate::base::words;
use crate::explain::{Cause, Group};
use crate::grammar::{Grammar, Nonterminal, RuleId};
use crate::table::{Conflict, Method, Table};

/// A title is one line, so it names only so many symbols.
const MOST_OPERATORS: usize = 4;
const MOST_NONTERMINALS: usize = 3;

pub fn describe(table: &Table, group: &Group) -> Description {
    let facts = GroupFacts::new(table, group);
    match group.cause {
        Cause::Method(ref rules) => weak_method(table.method, rules),
        Cause::Cycle(rule) => facts.cycle(rule),
        Cause::MidRule(rule) => facts.mid_rule_action(rule),
        Cause::Keyword(rule) => facts.keyword(rule),
        Cause::SameSpelling(one, other) => facts.same_spelling(one, other),
        Cause::Operators(operand) => facts.operators(operand),
        Cause::Dangling(_) => facts.dangling(),
        Cause::List(list) => facts.overlapping_list(list),
        Cause::Empty(rule) => facts.early_empty_rule(rule),
        Cause::Other(ref rules) => facts.unclear_end(rules),
    }
}

fn weak_method(method: Method, rules: &[RuleId]) -> Description {
    let (title, why) = match method {
        Method::Lr0 => (
            "LR(0) looks at no token",
            "LR(0) reduces a finished item whatever comes next, even where another item wants that token.",
        ),
        Method::Slr => (
            "SLR's FOLLOW set is too wide",
            "SLR reduces on every token that follows the nonterminal anywhere in the grammar, though some \
             cannot follow it here.",
        ),
        _ => (
            "LALR merged states that differ",
            "Two states have the same items and different lookaheads. Neither has a conflict, but LALR \
             makes one state of them.",
        ),
    };
    let advice = if method == Method::Lalr {
        "add `%define lr.type ielr`; the rules can stay."
    } else {
        "use the stronger method that it is gone with. The key m and the option --method choose one."
    };
    Description { title: title.into(), rules: rules.to_vec(), why: why.into(), advice: advice.into() }
}

/// What the accounts of several causes draw on.
struct GroupFacts<'a> {
    table: &'a Table,
    grammar: &'a Grammar,
    group: &'a Group,
    /// The rules that some conflict of the group could reduce by, in order.
    reduced: Vec<RuleId>,
    /// Another rule, which shifts the lookahead of the first conflict.
    shifted: Option<RuleId>,
    /// The label of that lookahead.
    lookahead: &'a str,
}

impl<'a> GroupFacts<'a> {
    fn new(table: &'a Table, group: &'a Group) -> Self {
        let grammar = &*table.grammar;
        let mut reduced = BTreeSet::new();
        for &id in &group.conflicts {
            reduced.extend(table.conflicts[id].actions.iter().filter_map(|action| action.rule()));
        }
        let first_cell = table.conflicts[group.conflicts[0]].cell;
        let mut shifting_rules =
            table.shifting_items(first_cell).into_iter().map(|item| grammar.items.rule(item));
        let shifted = shifting_rules.find(|rule| !reduced.contains(rule));
        let lookahead = grammar.label(first_cell.terminal);
        Self { table, grammar, group, reduced: Vec::from_iter(reduced), shifted, lookahead }
    }

    fn conflicts(&self) -> impl Iterator<Item = &Conflict> {
        self.group.conflicts.iter().map(|&id| &self.table.conflicts[id])
    }

    fn lhs(&self, rule: RuleId) -> &str {
        self.grammar.name(self.grammar.rules[rule].lhs)
    }

    fn with_shifted(&self, rules: &[RuleId]) -> Vec<RuleId> {
        rules.iter().copied().chain(self.shifted).collect()
    }

    fn cycle(&self, rule: RuleId) -> Description {
        Description {
            title: format!("{} derives itself", self.lhs(rule)),
            rules: self.grammar.cycles().into_iter().find(|cycle| cycle.contains(&rule)).unwrap_or_default(),
            why: "These rules can be applied round and round without reading a token, so a sentence has \
                  endlessly many trees."
                .into(),
            advice: "take one rule out of the cycle. If it runs through a list of things that can be empty, \
                     make the element non-empty."
                .into(),
        }
    }

    fn mid_rule_action(&self, rule: RuleId) -> Description {
        Description {
            title: "a mid-rule action forces an early choice".into(),
            rules: self.with_shifted(&[rule]),
            why: "An action in the middle of a rule is an empty rule of its own. To run it, the parser must \
                  commit to this rule before it has seen the tokens that tell it from the others."
                .into(),
            advice: "move the action past the token that tells the rules apart, or give them all one shared \
                     marker nonterminal there."
                .into(),
        }
    }

    /// `rule` is like `name → KEYWORD`.
    fn keyword(&self, rule: RuleId) -> Description {
        let grammar = self.grammar;
        let keyword = grammar.rules[rule].rhs[0];
        let uses =
            grammar.useful_rules().filter(|(_, other)| other.rhs.len() > 1 && other.rhs.contains(&keyword));
        let mut uses: Vec<_> = uses.map(|(id, _)| id).collect();

        // A keyword may have many uses, and few that clash. Those that the conflicts involve go first.
        let kernels = self.conflicts().flat_map(|conflict| self.table.automaton.kernel(conflict.cell.state));
        let begun: BTreeSet<_> = kernels.map(|&item| grammar.items.rule(item)).collect();
        uses.sort_by_key(|rule| !begun.contains(rule) && !self.group.lookahead_rules.contains(rule));

        let word = grammar.label(keyword);
        let class = self.lhs(rule);
        Description {
            title: format!("{word} is both a keyword and a name ({class})"),
            rules: [rule].into_iter().chain(uses).collect(),
            why: format!(
                "{word} has a part in rules of its own, and this line also lets it stand for {class}. Where \
                 both are possible, the parser cannot tell which is meant."
            ),
            advice: format!(
                "reserve the word: take {word} out of {class}, or allow it only where the keyword cannot \
                 come."
            ),
        }
    }

    fn same_spelling(&self, one: RuleId, other: RuleId) -> Description {
        if self.lhs(one) == self.lhs(other) {
            return Description {
                title: format!("{} has the same rule twice", self.lhs(one)),
                rules: vec![other, one],
                why: "Two of its rules have the same right side, so the later one is never used.".into(),
                advice: "take one of them out. If they look different in the file, two of their tokens are \
                         aliases."
                    .into(),
            };
        }
        Description {
            title: format!("{} and {} are spelled alike", self.lhs(one), self.lhs(other)),
            rules: vec![one, other],
            why: "Two rules have the same right side, and the same token can follow both.".into(),
            advice: "merge them into one rule and tell them apart later, in its action; or have the lexer \
                     give them different tokens. Precedence cannot help."
                .into(),
        }
    }

    fn operators(&self, operand: Nonterminal) -> Description {
        let grammar = self.grammar;
        let lookaheads = self.conflicts().map(|conflict| conflict.cell.terminal);
        let tokens = grammar.tokens_without_precedence(self.reduced.iter().copied(), lookaheads);
        let names = words::list(tokens.iter().map(|&token| grammar.label(token)), "and", MOST_OPERATORS);
        let title = match tokens.len() {
            0 => "operators that precedence leaves open".into(),
            1 => format!("{names} has no precedence"),
            _ => format!("{names} have no precedence"),
        };
        // The rules without a level go first.
        let mut rules = self.with_shifted(&self.reduced);
        rules.sort_by_key(|&rule| grammar.rule_level(rule).is_some());
        Description {
            title,
            rules,
            why: format!(
                "One {} stands between two operators, and nothing says which of them takes it.",
                grammar.name(operand)
            ),
            advice: "list the operators on %left, %right or %nonassoc lines, loosest first. A rule with no \
                     operator of its own needs a %prec."
                .into(),
        }
    }

    fn dangling(&self) -> Description {
        let next = self.lookahead;
        Description {
            title: format!("a dangling {next}"),
            rules: self.with_shifted(&self.reduced),
            why: format!(
                "The part that starts with {next} is optional, and the rule can be nested in itself. So \
                 {next} could belong to the inner one or to the outer one, like an `else` after two `if`s."
            ),
            advice: format!(
                "shifting gives it to the nearest, which is nearly always meant. Say so by giving {next} a \
                 higher precedence than the shorter rule."
            ),
        }
    }

    fn overlapping_list(&self, list: Nonterminal) -> Description {
        let other_rules = self.grammar.rules_of(list).iter().filter(|rule| !self.reduced.contains(rule));
        Description {
            title: format!("the list {} overlaps", self.grammar.name(list)),
            rules: self.reduced.iter().chain(other_rules).copied().collect(),
            why: "The parser cannot tell where this list starts or ends: the same tokens fit more than one \
                  of its rules, or fit both the list and what stands next to it."
                .into(),
            advice: "give the list one base case, empty or a single element, and elements that cannot be \
                     empty. Between it and its neighbours, put a token that only one of them has."
                .into(),
        }
    }

    fn early_empty_rule(&self, rule: RuleId) -> Description {
        let optional = self.lhs(rule);
        let next = self.lookahead;
        Description {
            title: format!("{optional} may be left out, and that shows too late"),
            rules: self.with_shifted(&[rule]),
            why: format!(
                "To leave out {optional} the parser must reduce its empty rule now, while {next} would also \
                 suit another reading."
            ),
            advice: "write the rules that use it twice, with and without it. The parser can then put off \
                     the choice."
                .into(),
        }
    }

    fn unclear_end(&self, rules: &[RuleId]) -> Description {
        let names: BTreeSet<_> = rules.iter().map(|&rule| self.lhs(rule)).collect();
        Description {
            title: format!("{} may or may not end here", words::list(names, "or", MOST_NONTERMINALS)),
            rules: self.with_shifted(rules),
            why: "The tokens read so far finish a rule, and also suit another reading. The next token fits \
                  both."
                .into(),
            advice: "if a later token decides, write the shorter rule out in the rules that use it, so the \
                     choice can wait. If the sentence has two trees, take away the reading that is not meant."
                .into(),
        }
    }
}
