//! Why a cell of the table holds what it does.

use super::phrases;
use crate::base::words;
use crate::grammar::{Grammar, Member, Operation, Routine, RuleId, Symbol, Terminal};
use crate::parse::{Entry, Parser, Recovery};
use crate::report::{Link, Page, Row, Tone};
use crate::table::{Action, Cell, Method, Ruling, StateId, Table};

/// A cell can have thousands of actions. Text shows so many, and JSON all.
pub(super) const MOST_ACTIONS: usize = 12;

/// One sentence.
pub fn summary(parser: &Parser, state: StateId, symbol: Symbol) -> Row {
    let (table, grammar) = (&*parser.table, parser.grammar());
    let head = Row::of(Tone::Strong, format!("{state} on {}: ", grammar.label(symbol)));
    let Some(cell) = symbol.terminal().map(|terminal| Cell { state, terminal }) else {
        return head.plain(match table.automaton.transition(state, symbol) {
            Some(target) => format!(
                "after reducing to {} on top of this state, go to state {target}",
                grammar.label(symbol)
            ),
            None => format!("blank; no {} can start in this state", grammar.label(symbol)),
        });
    };
    if let Some((rivals, contest)) = table.rivals(cell).zip(table.contest(cell)) {
        let choice = |&action: &Action| {
            let words =
                if action.is_shift() { phrases::action(action) } else { action_words(grammar, action) };
            words.dim(if action == contest.chosen { " (chosen)" } else { "" })
        };
        return head
            .with(Tone::Bad, "conflict")
            .plain(", ")
            .then(Row::joined(rivals.iter().take(MOST_ACTIONS).map(choice), " or "));
    }
    let ruling = table.contest(cell).and_then(|contest| contest.rulings.last().copied());
    let because = ruling
        .map(|(rule, ruling)| format!(", as {}", ruling_words(grammar, rule, cell.terminal, ruling)))
        .unwrap_or_default();
    head.then(match parser.entry(cell) {
        Entry::Act(action) => action_words(grammar, action).plain(because),
        Entry::Default(rule) => action_words(grammar, Action::Reduce(rule))
            .plain(" by default; the error will show in a later state"),
        Entry::Routine(routine) => routine_words(grammar, &parser.routines[routine], cell.terminal),
        Entry::Blank if cell.terminal == grammar.undefined => {
            Row::of(Tone::Plain, "a syntax error, since the lexer gave a token that the grammar lacks")
        }
        Entry::Blank => {
            Row::of(Tone::Plain, format!("a syntax error, since {} cannot come here", grammar.label(symbol)))
        }
    })
}

fn action_words(grammar: &Grammar, action: Action) -> Row {
    let tone = phrases::action_tone(action);
    match action {
        Action::Shift(target) => Row::of(tone, "shift").plain(format!(" to state {target}")),
        Action::Reduce(rule) => Row::of(tone, "reduce").plain(" by ").then(phrases::rule(grammar, rule)),
        Action::Accept => Row::of(tone, "accept"),
        Action::Error => Row::of(tone, "syntax error"),
    }
}

pub fn default_choice(chosen: Action) -> &'static str {
    match chosen {
        Action::Shift(_) | Action::Accept => "yacc shifts by default",
        Action::Reduce(_) => "yacc takes the earlier rule",
        Action::Error => "%nonassoc makes it an error",
    }
}

/// `e1 “missing operand”: act as if id had been there`
pub fn routine_words(grammar: &Grammar, routine: &Routine, lookahead: Terminal) -> Row {
    let effects = routine.operations.iter().enumerate().map(|(position, operation)| {
        let lookahead = if position == 0 { grammar.label(lookahead) } else { "the next token" };
        match *operation {
            Operation::Push(terminal) => format!("push a made-up {} on the stack", grammar.label(terminal)),
            Operation::Pop => "pop the stack".into(),
            Operation::Delete => format!("drop {lookahead} from the input"),
            Operation::Insert(terminal) => format!("put {} before {lookahead}", grammar.label(terminal)),
            Operation::Replace(terminal) => format!("replace {lookahead} with {}", grammar.label(terminal)),
            Operation::Swap => format!("swap {lookahead} with the token after it"),
            Operation::Complete => format!("supply tokens until {lookahead} fits, or else drop it"),
        }
    });
    Row::of(Tone::Warning, format!("{} “{}”", routine.name, routine.message))
        .plain(": ")
        .plain(effects.collect::<Vec<_>>().join(", then "))
}

/// Which declarations decided between a rule and a lookahead.
pub fn ruling_words(grammar: &Grammar, rule: RuleId, terminal: Terminal, ruling: Ruling) -> String {
    let own = grammar.precedence_token(rule).unwrap_or(terminal);
    let line = |terminal: Terminal| {
        grammar.terminals[terminal].level.map_or(0, |level| grammar.source.line(grammar.levels[level].span))
    };
    let ranked = |terminal| format!("{} (line\u{a0}{})", grammar.label(terminal), line(terminal));
    let directive = match ruling {
        Ruling::RuleIsTighter => return format!("{} binds tighter than {}", ranked(own), ranked(terminal)),
        Ruling::TerminalIsTighter => {
            return format!("{} binds tighter than {}", ranked(terminal), ranked(own));
        }
        Ruling::Left => "%left",
        Ruling::Right => "%right",
        Ruling::Nonassoc => "%nonassoc",
    };
    let subject = if own == terminal {
        format!("{} is", grammar.label(own))
    } else {
        format!("{} and {} are", grammar.label(own), grammar.label(terminal))
    };
    format!("{subject} {directive} (line\u{a0}{})", line(terminal))
}

/// The competing items, each with its action and its source line.
pub fn write_items(page: &mut Page, table: &Table, actions: &[Action]) {
    const MOST: usize = 4;
    let grammar = &*table.grammar;
    let shown = &actions[..actions.len().min(MOST_ACTIONS)];
    let name_width = shown.iter().map(|action| action.to_string().len() + 2).max().unwrap_or(0);
    for &action in shown {
        let items = table.items_behind(action);
        let name = Row::of(phrases::action_tone(action), action.to_string()).padded(name_width);
        for &item in items.iter().take(MOST) {
            page.wrap(
                phrases::with_line(
                    grammar,
                    grammar.items.rule(item),
                    name.clone().then(phrases::item_within(
                        grammar,
                        item,
                        if page.width < 40 { page.width } else { 2 * page.width },
                    )),
                ),
                if page.width < 50 { 2 } else { name.width() + 2 },
            );
        }
        if items.len() > MOST {
            page.wrap(name.dim(format!("and {}", words::count(items.len() - MOST, "more item"))), 0);
        }
    }
    if shown.len() < actions.len() {
        page.note(format!("and {}", words::count(actions.len() - shown.len(), "more action")));
    }
}

/// How the cell's terminal came to be a lookahead of `rule`.
pub fn write_origin(page: &mut Page, table: &Table, cell: Cell, rule: RuleId) {
    let grammar = &*table.grammar;
    let (terminal, lhs) = (grammar.label(cell.terminal), grammar.rules[rule].lhs);
    page.heading(format!("Why {terminal} can follow {}", grammar.name(lhs)));
    let chain = table.lookahead_origin(cell, rule);
    if chain.is_empty() && table.method == Method::Lr0 {
        return page.paragraph("In this state it cannot, but LR(0) reduces whatever comes next.");
    }
    if chain.is_empty() {
        page.paragraph(format!(
            "In this state it cannot, but SLR reduces on all of FOLLOW({}):",
            grammar.name(lhs)
        ));
        return super::sets::write_reasons(page, grammar, Member::Follow(lhs, cell.terminal));
    }
    for (position, &(state, item)) in chain.iter().enumerate() {
        let what = match position + 1 == chain.len() {
            true if grammar.items.rule(item) == RuleId::ACCEPT => "the input may end here".into(),
            true => format!("{terminal} can come next"),
            false => format!("this may end {}", grammar.name(grammar.lhs(item))),
        };
        page.wrap(
            phrases::item_within(grammar, item, page.width)
                .dim(format!("  {what} (state\u{a0}{state})"))
                .link(Link::State(state)),
            2,
        );
    }
}

/// The items behind a cell, and where its lookahead came from.
pub fn write_reasons(page: &mut Page, parser: &Parser, state: StateId, symbol: Symbol) {
    let (table, grammar) = (&*parser.table, parser.grammar());
    let Some(cell) = symbol.terminal().map(|terminal| Cell { state, terminal }) else {
        let items =
            table.automaton.transition(state, symbol).map(|target| table.items_behind(Action::Shift(target)));
        for item in items.unwrap_or_default() {
            page.wrap(
                phrases::with_line(
                    grammar,
                    grammar.items.rule(item),
                    phrases::item_within(grammar, item, 2 * page.width),
                ),
                2,
            );
        }
        return;
    };
    let candidates = table.automaton.candidates(cell);
    write_items(page, table, &candidates);
    for rule in candidates.iter().filter_map(|action| action.rule()).take(MOST_ACTIONS) {
        write_origin(page, table, cell, rule);
    }
    if candidates.is_empty() {
        let wanted = table.automaton.wanted(state);
        page.wrap(
            Row::of(Tone::Plain, "The items of this state go on with ").then(phrases::terminals(
                grammar,
                wanted.view(),
                30,
            )),
            0,
        );
    }
    match parser.entry(cell) {
        Entry::Routine(routine) => {
            let routine = &parser.routines[routine];
            page.gap();
            page.wrap(Row::of(Tone::Dim, routine.declaration(grammar)).link(routine.span.map(|span| Link::Line(grammar.source.line(span)))), 2);
        }
        Entry::Default(_) if parser.recovery == Recovery::Yacc => page.note("To save room, yacc fills a state's blanks with its commonest reduction."),
        Entry::Default(_) => page.note("As in the Dragon book, a state's commonest reduction fills its blanks. %keep-blanks turns that off."),
        _ => {}
    }
}
