//! A group of conflicts: its cause in plain words, and what is usually done about it.

use std::collections::BTreeSet;

use super::{conflict, phrases};
use crate::base::{IndexVec, words};
use crate::explain::{Cause, Explanation, Group};
use crate::grammar::{Grammar, RuleId, Terminal};
use crate::report::{Link, Page, Row, Tone};
use crate::table::{ConflictId, Counts, Method, Table};

pub struct Account {
    pub title: String,
    /// The rules to look at. The first is the likeliest culprit.
    pub rules: Vec<RuleId>,
    pub why: String,
    pub advice: String,
}

impl Account {
    /// `line 14: operators with no precedence`
    pub fn headline(&self, grammar: &Grammar) -> Row {
        let line = self.rules.first().map_or(1, |&rule| grammar.rule_line(rule));
        Row::of(Tone::Warning, format!("line\u{a0}{line}"))
            .plain(": ")
            .strong(&self.title)
            .link(Link::Line(line))
    }

    pub fn write(&self, page: &mut Page, grammar: &Grammar) {
        page.paragraph(&self.why);
        for &rule in self.rules.iter().take(4) {
            page.wrap(
                phrases::with_line(
                    grammar,
                    rule,
                    Row::of(Tone::Plain, "  ").then(phrases::rule(grammar, rule)),
                ),
                4,
            );
        }
        page.wrap(Row::of(Tone::Good, "What to do: ").plain(&self.advice), 0);
    }
}

pub fn account(table: &Table, group: &Group) -> Account {
    let grammar = &*table.grammar;
    let conflicts = || group.conflicts.iter().map(|&id| &table.conflicts[id]);
    let reduced: BTreeSet<RuleId> =
        conflicts().flat_map(|conflict| &conflict.actions).filter_map(|action| action.rule()).collect();
    let reduced = Vec::from_iter(reduced);
    let lhs = |rule: RuleId| grammar.name(grammar.rules[rule].lhs);
    let first = &table.conflicts[group.conflicts[0]];
    let next = grammar.label(first.cell.terminal);
    let shifted = table
        .shifting_items(first.cell)
        .into_iter()
        .map(|item| grammar.items.rule(item))
        .find(|rule| !reduced.contains(rule));
    let with_shifted = |rules: &[RuleId]| rules.iter().copied().chain(shifted).collect();
    let account = |title: &str, rules, why: &str, advice: &str| Account {
        title: title.into(),
        rules,
        why: why.into(),
        advice: advice.into(),
    };
    match group.cause {
        Cause::Method(ref rules) => {
            let (title, why) = match table.method {
                Method::Lr0 => (
                    "LR(0) looks at no token",
                    "LR(0) reduces a finished item whatever comes next, even where another item wants that token.",
                ),
                Method::Slr => (
                    "SLR's FOLLOW set is too wide",
                    "SLR reduces on every token that follows the nonterminal anywhere in the grammar, though some cannot follow it here.",
                ),
                _ => (
                    "LALR merged states that differ",
                    "Two states have the same items and different lookaheads. Neither has a conflict, but LALR makes one state of them.",
                ),
            };
            let advice = if table.method == Method::Lalr {
                "add `%define lr.type ielr`; the rules can stay."
            } else {
                "use the stronger method that it is gone with. The key m and the option --method choose one."
            };
            account(title, rules.clone(), why, advice)
        }
        Cause::Cycle(rule) => account(
            &format!("{} derives itself", lhs(rule)),
            grammar.cycles().into_iter().find(|cycle| cycle.contains(&rule)).unwrap_or_default(),
            "These rules can be applied round and round without reading a token, so a sentence has endlessly many trees.",
            "take one rule out of the cycle. If it runs through a list of things that can be empty, make the element non-empty.",
        ),
        Cause::MidRule(rule) => account(
            "a mid-rule action forces an early choice",
            with_shifted(&[rule]),
            "An action in the middle of a rule is an empty rule of its own. To run it, the parser must commit to this rule before it has seen the tokens that tell it from the others.",
            "move the action past the token that tells the rules apart, or give them all one shared marker nonterminal there.",
        ),
        Cause::Keyword(rule) => {
            let word = grammar.rules[rule].rhs[0];
            let items = conflicts().flat_map(|conflict| table.automaton.kernel(conflict.cell.state));
            let begun: BTreeSet<_> = items.map(|&item| grammar.items.rule(item)).collect();
            let uses =
                grammar.useful_rules().filter(|(_, other)| other.rhs.len() > 1 && other.rhs.contains(&word));
            let mut uses: Vec<_> = uses.map(|(id, _)| id).collect();
            // A keyword may have many uses, and few that clash.
            uses.sort_by_key(|rule| !begun.contains(rule) && !group.lookahead_rules.contains(rule));
            let (word, class) = (grammar.label(word), lhs(rule));
            account(
                &format!("{word} is both a keyword and a name ({class})"),
                [rule].into_iter().chain(uses).collect(),
                &format!(
                    "{word} has a part in rules of its own, and this line also lets it stand for {class}. Where both are possible, the parser cannot tell which is meant."
                ),
                &format!(
                    "reserve the word: take {word} out of {class}, or allow it only where the keyword cannot come."
                ),
            )
        }
        Cause::SameSpelling(one, other) if lhs(one) == lhs(other) => account(
            &format!("{} has the same rule twice", lhs(one)),
            vec![other, one],
            "Two of its rules have the same right side, so the later one is never used.",
            "take one of them out. If they look different in the file, two of their tokens are aliases.",
        ),
        Cause::SameSpelling(one, other) => account(
            &format!("{} and {} are spelled alike", lhs(one), lhs(other)),
            vec![one, other],
            "Two rules have the same right side, and the same token can follow both.",
            "merge them into one rule and tell them apart later, in its action; or have the lexer give them different tokens. Precedence cannot help.",
        ),
        Cause::Operators(operand) => {
            let tokens = reduced
                .iter()
                .filter_map(|&rule| grammar.precedence_token(rule))
                .chain(conflicts().map(|conflict| conflict.cell.terminal));
            let unranked: BTreeSet<Terminal> =
                tokens.filter(|&terminal| grammar.terminals[terminal].level.is_none()).collect();
            let names = words::list(unranked.iter().map(|&terminal| grammar.label(terminal)), "and", 4);
            let mut rules = reduced.clone();
            rules.extend(shifted);
            rules.sort_by_key(|&rule| grammar.rule_level(rule).is_some());
            let title = match unranked.len() {
                0 => "operators that precedence leaves open".into(),
                1 => format!("{names} has no precedence"),
                _ => format!("{names} have no precedence"),
            };
            let why = format!(
                "One {} stands between two operators, and nothing says which of them takes it.",
                grammar.name(operand)
            );
            account(
                &title,
                rules,
                &why,
                "list the operators on %left, %right or %nonassoc lines, loosest first. A rule with no operator of its own needs a %prec.",
            )
        }
        Cause::Dangling(_) => account(
            &format!("a dangling {next}"),
            with_shifted(&reduced),
            &format!(
                "The part that starts with {next} is optional, and the rule can be nested in itself. So {next} could belong to the inner one or to the outer one, like an `else` after two `if`s."
            ),
            &format!(
                "shifting gives it to the nearest, which is nearly always meant. Say so by giving {next} a higher precedence than the shorter rule."
            ),
        ),
        Cause::List(list) => account(
            &format!("the list {} overlaps", grammar.name(list)),
            reduced
                .iter()
                .copied()
                .chain(grammar.rules_of(list).iter().copied().filter(|rule| !reduced.contains(rule)))
                .collect(),
            "The parser cannot tell where this list starts or ends: the same tokens fit more than one of its rules, or fit both the list and what stands next to it.",
            "give the list one base case, empty or a single element, and elements that cannot be empty. Between it and its neighbours, put a token that only one of them has.",
        ),
        Cause::Empty(rule) => account(
            &format!("{} may be left out, and that shows too late", lhs(rule)),
            with_shifted(&[rule]),
            &format!(
                "To leave out {} the parser must reduce its empty rule now, while {next} would also suit another reading.",
                lhs(rule)
            ),
            "write the rules that use it twice, with and without it. The parser can then put off the choice.",
        ),
        Cause::Other(ref rules) => account(
            &format!(
                "{} may or may not end here",
                words::list(BTreeSet::from_iter(rules.iter().map(|&rule| lhs(rule))), "or", 3)
            ),
            with_shifted(rules),
            "The tokens read so far finish a rule, and also suit another reading. The next token fits both.",
            "if a later token decides, write the shorter rule out in the rules that use it, so the choice can wait. If the sentence has two trees, take away the reading that is not meant.",
        ),
    }
}

pub fn size(table: &Table, group: &Group) -> String {
    phrases::counts(Counts::of(group.conflicts.iter().map(|&id| &table.conflicts[id])))
}

/// The groups first, and then each in full. Without `shows_all`, only a few conflicts of each are.
pub fn write_all(
    page: &mut Page,
    table: &Table,
    groups: &[Group],
    explanations: &IndexVec<ConflictId, Explanation>,
    shows_all: bool,
) {
    const IN_FULL: usize = 2;
    const IN_BRIEF: usize = 10;
    let grammar = &*table.grammar;
    let causes = if groups.is_empty() {
        String::new()
    } else {
        format!(", from {}", words::count(groups.len(), "cause"))
    };
    page.heading(format!(
        "{}: {}, {}{causes}",
        grammar.source.name,
        table.method.title(),
        phrases::counts(table.counts())
    ));
    let accounts: Vec<_> = groups.iter().map(|group| account(table, group)).collect();
    let headline = |number: usize| {
        Row::of(Tone::Strong, format!("{}. ", number + 1))
            .then(accounts[number].headline(grammar))
            .dim(format!("  ({})", size(table, &groups[number])))
    };
    page.gap();
    page.indented(2, |page| (0..groups.len()).for_each(|number| page.wrap(headline(number), 3)));
    for (number, group) in groups.iter().enumerate() {
        page.gap();
        page.push(Row::of(Tone::Dim, "─".repeat(page.width.min(80))));
        page.wrap(headline(number), 3);
        page.gap();
        page.indented(3, |page| {
            accounts[number].write(page, grammar);
            let (full, brief) = group
                .conflicts
                .split_at(if shows_all { usize::MAX } else { IN_FULL }.min(group.conflicts.len()));
            for explanation in full.iter().map(|&id| &explanations[id]) {
                page.gap();
                conflict::write_verdict(page, table, explanation.cell, Some(explanation));
                conflict::write_contest(page, table, explanation.cell);
            }
            page.gap();
            for explanation in brief.iter().take(IN_BRIEF).map(|&id| &explanations[id]) {
                page.push(
                    conflict::place(grammar, explanation.cell)
                        .plain(": ")
                        .then(conflict::verdict(explanation.verdict)),
                );
            }
            if !brief.is_empty() {
                let more = brief
                    .len()
                    .checked_sub(IN_BRIEF)
                    .filter(|&more| more > 0)
                    .map(|more| format!("And {} more. ", words::number(more)));
                page.note(more.unwrap_or_default() + "--all shows each in full.");
            }
        });
    }
}
