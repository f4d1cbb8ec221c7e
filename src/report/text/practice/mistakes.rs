//! Why an answer is wrong, and the items that lead to the right one.

use crate::base::words;
use crate::grammar::{Grammar, Item, Nonterminal, RuleId, Symbol, Terminal};
use crate::parse::practice::{Mistake, Question};
use crate::report::text::{cell, phrases};
use crate::report::{Page, Row, Tone};
use crate::table::{Action, Cell, Table};

/// With the sentence and the question, they leave room for a few steps on 24 lines.
const MOST_ITEMS: usize = 5;
const MOST_LOOKAHEADS: usize = 8;

pub(super) fn sentence(question: Question, mistake: Mistake) -> Row {
    let why = match question {
        Question::Action { table, cell } => of_action(table, cell, &cell.state.to_string(), mistake),
        Question::Goto { table, rule, exposed, .. } => {
            let rule = &table.grammar.rules[rule];
            let pop = match rule.rhs.len() {
                0 => format!("The rule is empty, so state {exposed} stays on top"),
                length => format!("Popping {} exposes state {exposed}", words::count(length, "symbol")),
            };
            format!("{pop}. GOTO moves the dot over {} in that state's items.", table.grammar.label(rule.lhs))
        }
        Question::Move { table, top, lookahead } => of_move(&table.grammar, top, lookahead, mistake),
    };
    Row::of(Tone::Bad, "No. ").plain(why)
}

fn not_next(grammar: &Grammar, named: Terminal, lookahead: Terminal) -> String {
    format!("The next token is {}, and not {}.", grammar.label(lookahead), grammar.label(named))
}

/// `state` is what the student calls the cell's state.
pub(in crate::report) fn of_action(table: &Table, cell: Cell, state: &str, mistake: Mistake) -> String {
    let grammar = &*table.grammar;
    let next = grammar.label(cell.terminal);
    let finished = |rule| grammar.item_text(grammar.items.last(rule));
    match mistake {
        Mistake::NotNextToken(named) => not_next(grammar, named, cell.terminal),
        Mistake::CannotRead => {
            format!("No item of state {state} has its dot before {next}, so it cannot be shifted.")
        }
        Mistake::WrongState(named) => {
            format!("The parser does shift, but not to state {named}. You may leave the number out.")
        }
        Mistake::RuleNotAtHand(None) => {
            format!("No item of state {state} has its dot at the end, so there is no handle to reduce.")
        }
        Mistake::RuleNotAtHand(Some(rule)) => {
            format!("State {state} lacks the item {}, so that rule is not the handle here.", finished(rule))
        }
        Mistake::WrongLookahead(rule) => {
            format!("State {state} has the item {}, but {next} is not among its lookaheads.", finished(rule))
        }
        Mistake::LostToPrecedence(action) => {
            let rulings = table.contest(cell).map(|contest| contest.rulings).unwrap_or_default();
            let own = rulings.iter().find(|&&(rule, _)| action == Action::Reduce(rule)).or(rulings.last());
            let reason = own.map(|&(rule, ruling)| cell::ruling_words(grammar, rule, cell.terminal, ruling));
            format!("An item allows that, but precedence decides against it: {}.", reason.unwrap_or_default())
        }
        Mistake::NotTheEnd => {
            format!(
                "The parser accepts only with the item {} when the input is all read.",
                finished(RuleId::ACCEPT)
            )
        }
        Mistake::NoError => format!("State {state} has an action for {next}, so it is no error here."),
    }
}

pub(in crate::report) fn of_move(
    grammar: &Grammar,
    top: Symbol,
    lookahead: Terminal,
    mistake: Mistake,
) -> String {
    let (name, next) = (grammar.label(top), grammar.label(lookahead));
    match (mistake, top) {
        (Mistake::NotNextToken(named), _) => not_next(grammar, named, lookahead),
        (Mistake::NotTheEnd, _) => {
            "The parser accepts only when both the stack and the input are down to $.".into()
        }
        (Mistake::NoError, Symbol::Terminal(_)) => {
            format!("The terminal on top is {next}, just as the next token is.")
        }
        (Mistake::NoError, _) => format!("{name} has a rule for {next}, so it is no error here."),
        (Mistake::CannotRead, Symbol::Terminal(_)) => {
            format!("The terminal on top is {name}, which does not match {next}.")
        }
        (Mistake::CannotRead, _) => format!("{name} is a nonterminal, and only a terminal can be matched."),
        (_, Symbol::Terminal(_)) => {
            format!("{name} is a terminal, and only a nonterminal is replaced by a rule.")
        }
        (Mistake::WrongLookahead(rule), _) => {
            let text = grammar.rule_text(rule);
            if can_be_empty(grammar, rule) {
                format!(
                    "{text} cannot start with {next}. It can be empty, but {next} is not in FOLLOW({name})."
                )
            } else {
                format!("{text} cannot start with {next}.")
            }
        }
        _ => format!("{name} is on top, so only one of its rules can be predicted."),
    }
}

fn can_be_empty(grammar: &Grammar, rule: RuleId) -> bool {
    grammar.rules[rule].rhs.iter().all(|&symbol| grammar.is_nullable(symbol))
}

pub(super) fn write_items(page: &mut Page, question: Question) {
    let mut rows = match question {
        Question::Action { table, cell } => items_of_cell(table, cell, page.width),
        Question::Goto { table, target, .. } => {
            let items = table.items_behind(Action::Shift(target)).into_iter();
            items.map(|item| phrases::item_within(&table.grammar, item, page.width)).collect()
        }
        Question::Move { table, top, lookahead } => {
            top.nonterminal().map_or(Vec::new(), |top| rules_with_sets(&table.grammar, top, lookahead))
        }
    };
    if rows.len() > MOST_ITEMS {
        let more = rows.len() - (MOST_ITEMS - 1);
        rows.truncate(MOST_ITEMS - 1);
        rows.push(Row::of(Tone::Dim, format!("and {} more", words::number(more))));
    }
    for row in rows {
        page.wrap(Row::of(Tone::Plain, "  ").then(row), 4);
    }
}

/// The items that have an action for the lookahead, and then the others that have one for any token.
fn items_of_cell(table: &Table, cell: Cell, width: usize) -> Vec<Row> {
    let grammar = &*table.grammar;
    let behind: Vec<Item> =
        table.automaton.candidates(cell).into_iter().flat_map(|action| table.items_behind(action)).collect();
    let mut items = table.items(cell.state);
    items.retain(|&item| !matches!(grammar.items.next(item), Some(Symbol::Nonterminal(_))));
    items.sort_by_key(|item| !behind.contains(item));
    let row_of = |item| {
        let row = phrases::item_within(grammar, item, width);
        match table.automaton.reduces_on(cell.state, grammar.items.rule(item)) {
            Some(lookaheads) if grammar.items.next(item).is_none() => {
                let set = phrases::terminals(grammar, lookaheads, MOST_LOOKAHEADS);
                let is_hidden = behind.contains(&item) && lookaheads.len() > MOST_LOOKAHEADS + 1;
                let among = format!(", with {} among them", grammar.label(cell.terminal));
                row.dim("  lookaheads ").then(set).dim_if(is_hidden, among)
            }
            _ => row,
        }
    };
    items.into_iter().map(row_of).collect()
}

/// Each rule with the tokens on which it is predicted. Those that can start with the lookahead come first.
fn rules_with_sets(grammar: &Grammar, top: Nonterminal, lookahead: Terminal) -> Vec<Row> {
    let mut rules = grammar.rules_of(top).to_vec();
    rules.sort_by_key(|&rule| {
        (!grammar.can_start(&grammar.rules[rule].rhs, lookahead), !can_be_empty(grammar, rule))
    });
    let mut rows = Vec::new();
    for rule in rules {
        let mut row = phrases::rule(grammar, rule);
        let first = grammar.first_of(&grammar.rules[rule].rhs);
        if !first.view().is_empty() {
            row = row.dim("  FIRST has ").then(phrases::terminals(grammar, first.view(), MOST_LOOKAHEADS));
        }
        if can_be_empty(grammar, rule) {
            let follow = phrases::terminals(grammar, grammar.sets().follow(top), MOST_LOOKAHEADS);
            row = row.dim(format!("  FOLLOW({}) has ", grammar.label(top))).then(follow);
        }
        rows.push(row);
    }
    rows
}
