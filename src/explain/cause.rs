//! Recognises the usual causes of a conflict, from the shape of the rules alone.

use crate::base::IndexVec;
use crate::grammar::digraph::Digraph;
use crate::grammar::{Grammar, Item, Nonterminal, RuleId, Symbol, Terminal};
use crate::search::Example;
use crate::table::{Action, Cell, Method, Table};

/// Conflicts with equal causes form a group.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Cause {
    /// The table's method is too weak for these reductions.
    Method(Vec<RuleId>),
    /// A rule on a cycle.
    Cycle(RuleId),
    /// The empty rule that stands for a mid-rule action.
    MidRule(RuleId),
    /// The rule by which a keyword is also one of a class of words.
    Keyword(RuleId),
    SameSpelling(RuleId, RuleId),
    /// Operators on this operand.
    Operators(Nonterminal),
    /// An optional last part, opened by this token, could belong to either of two nested rules.
    Dangling(Terminal),
    List(Nonterminal),
    /// An empty rule must be reduced before it is known to be needed.
    Empty(RuleId),
    Other(Vec<RuleId>),
}

/// Facts about a grammar that the causes turn on.
pub struct Structure {
    is_on_cycle: IndexVec<RuleId, bool>,
    /// Nonterminals that can each end with the other have the same number here.
    nesting: IndexVec<Nonterminal, Option<usize>>,
    /// The terminals that stand in some longer rule.
    is_keyword: IndexVec<Terminal, bool>,
    /// The nonterminals with several rules, each of one symbol.
    is_class: IndexVec<Nonterminal, bool>,
    is_list: IndexVec<Nonterminal, bool>,
}

impl Structure {
    pub fn new(grammar: &Grammar) -> Self {
        let count = grammar.nonterminals.len();
        let mut structure = Self {
            is_on_cycle: IndexVec::filled(false, grammar.rules.len()),
            nesting: IndexVec::default(),
            is_keyword: IndexVec::filled(false, grammar.terminals.len()),
            is_class: grammar
                .nonterminals
                .iter()
                .map(|info| {
                    info.rules.len() > 1 && info.rules.iter().all(|&rule| grammar.rules[rule].rhs.len() == 1)
                })
                .collect(),
            is_list: grammar.nonterminals.indices().map(|list| is_list(grammar, list)).collect(),
        };
        grammar.cycles().into_iter().flatten().for_each(|rule| structure.is_on_cycle[rule] = true);
        let mut endings = Digraph::new(count);
        for (_, rule) in grammar.useful_rules() {
            let solid = rule.rhs.iter().rposition(|&symbol| !grammar.is_nullable(symbol)).unwrap_or(0);
            let ending = rule.rhs[solid..].iter().filter_map(|symbol| symbol.nonterminal());
            ending.for_each(|inner| endings.add_edge(rule.lhs, inner));
            let terminals =
                rule.rhs.iter().filter_map(|symbol| symbol.terminal()).filter(|_| rule.rhs.len() > 1);
            terminals.for_each(|terminal| {
                structure.is_keyword[terminal] = !grammar.name(terminal).starts_with('\'')
            });
        }
        structure.nesting = endings.cycles();
        structure
    }

    pub fn cause(
        &self,
        table: &Table,
        cell: Cell,
        actions: &[Action],
        examples: &[Example],
        method: Option<Method>,
    ) -> Cause {
        let grammar = &*table.grammar;
        let rules: Vec<_> = actions.iter().filter_map(|action| action.rule()).collect();
        if method.is_some() {
            return Cause::Method(rules);
        }
        let find = |test: &dyn Fn(RuleId) -> bool| rules.iter().copied().find(|&rule| test(rule));
        let (lhs, rhs) = (|rule: RuleId| grammar.rules[rule].lhs, |rule: RuleId| &grammar.rules[rule].rhs);
        let shifts = if actions[0].is_shift() { table.shifting_items(cell) } else { Vec::new() };
        let twins = || rules.windows(2).find(|pair| rhs(pair[0]) == rhs(pair[1]) && !rhs(pair[0]).is_empty());
        let involved =
            || rules.iter().map(|&rule| lhs(rule)).chain(shifts.iter().map(|&item| grammar.lhs(item)));
        None.or_else(|| find(&|rule| self.is_on_cycle[rule]).map(Cause::Cycle))
            .or_else(|| find(&|rule| grammar.nonterminals[lhs(rule)].is_mid_rule).map(Cause::MidRule))
            .or_else(|| {
                find(&|rule| self.is_name_rule(grammar, rule))
                    .filter(|_| twins().is_none())
                    .map(Cause::Keyword)
            })
            .or_else(|| twins().map(|pair| Cause::SameSpelling(pair[0], pair[1])))
            .or_else(|| self.lookahead_as_name(grammar, examples).map(Cause::Keyword))
            .or_else(|| {
                rules.iter().find_map(|&rule| self.operand(grammar, rule, &shifts)).map(Cause::Operators)
            })
            .or_else(|| {
                find(&|rule| self.dangles(grammar, rule, &shifts)).map(|_| Cause::Dangling(cell.terminal))
            })
            .or_else(|| involved().find(|&nonterminal| self.is_list[nonterminal]).map(Cause::List))
            .or_else(|| find(&|rule| rhs(rule).is_empty()).map(Cause::Empty))
            .unwrap_or_else(|| Cause::Other(rules.clone()))
    }

    /// `name: KEYWORD`, where the left side has other single words too and the keyword has other work.
    fn is_name_rule(&self, grammar: &Grammar, rule: RuleId) -> bool {
        let rule = &grammar.rules[rule];
        self.is_class[rule.lhs] && matches!(rule.rhs[..], [Symbol::Terminal(word)] if self.is_keyword[word])
    }

    /// The rules that make a name of the token before the cell or of the one after it.
    pub fn suspects(&self, grammar: &Grammar, actions: &[Action], examples: &[Example]) -> Vec<RuleId> {
        let reduced = actions
            .iter()
            .filter_map(|action| action.rule())
            .filter(|&rule| self.is_name_rule(grammar, rule));
        reduced
            .chain(examples.iter().filter_map(|example| self.name_rule_of_lookahead(grammar, example)))
            .collect()
    }

    fn name_rule_of_lookahead(&self, grammar: &Grammar, example: &Example) -> Option<RuleId> {
        example.lookahead_rule().filter(|&rule| self.is_name_rule(grammar, rule))
    }

    /// The rule by which one example takes the lookahead for a name, if another does not.
    fn lookahead_as_name(&self, grammar: &Grammar, examples: &[Example]) -> Option<RuleId> {
        let role = |example| self.name_rule_of_lookahead(grammar, example);
        examples.iter().find_map(role).filter(|_| examples.iter().any(|example| role(example).is_none()))
    }

    /// The nonterminal that `rule` ends with, if it can end with the rule's own left side in turn.
    fn nested_ending(&self, grammar: &Grammar, lhs: Nonterminal, symbols: &[Symbol]) -> Option<Nonterminal> {
        let is_marker = |inner: &Nonterminal| {
            grammar.rules_of(*inner).iter().all(|&rule| grammar.rules[rule].rhs.is_empty())
        };
        let last = symbols
            .iter()
            .rev()
            .find(|symbol| !symbol.nonterminal().is_some_and(|inner| is_marker(&inner)))?;
        last.nonterminal().filter(|&inner| {
            inner == lhs || (self.nesting[lhs].is_some() && self.nesting[inner] == self.nesting[lhs])
        })
    }

    /// `E → E + E •` against `E → E • * E`: the operand that both operators want.
    pub fn operand(&self, grammar: &Grammar, rule: RuleId, shifts: &[Item]) -> Option<Nonterminal> {
        let rule = Some(&grammar.rules[rule]).filter(|rule| rule.rhs.len() > 1)?;
        let operand = self.nested_ending(grammar, rule.lhs, &rule.rhs)?;
        let goes_on = |&item: &Item| grammar.items.dot(item) == 1;
        let is_juxtaposed = rule.rhs.iter().all(|&symbol| symbol == operand.into());
        (shifts.iter().any(goes_on) && (is_juxtaposed || !self.is_list[operand])).then_some(operand)
    }

    /// `S → i S •` against `S → i S • e S`, or an empty rule for that optional part.
    fn dangles(&self, grammar: &Grammar, rule: RuleId, shifts: &[Item]) -> bool {
        shifts.iter().any(|&item| {
            let before = &grammar.rules[grammar.items.rule(item)].rhs[..grammar.items.dot(item)];
            let rule = &grammar.rules[rule];
            let is_optional_part = rule.rhs.is_empty() && grammar.rest(item) == [rule.lhs.into()];
            let owner = if is_optional_part { grammar.lhs(item) } else { rule.lhs };
            (is_optional_part || rule.rhs == before) && self.nested_ending(grammar, owner, before).is_some()
        })
    }
}

/// Whether a nonterminal is just elements in a row, with or without separators.
fn is_list(grammar: &Grammar, list: Nonterminal) -> bool {
    let rules = || grammar.rules_of(list).iter().map(|&rule| &grammar.rules[rule].rhs[..]);
    let own = Symbol::from(list);
    let repeats = |rhs: &[Symbol]| matches!(*rhs, [first, last] | [first, Symbol::Terminal(_), last] if (first == own) != (last == own));
    rules().any(repeats) && rules().all(|rhs| repeats(rhs) || !rhs.contains(&own))
}
