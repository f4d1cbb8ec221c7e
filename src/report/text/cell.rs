//! Why a cell of the table holds what it does.

use super::{generator, phrases, positions};
use crate::base::words;
use crate::grammar::{Grammar, Member, Operation, Routine, RuleId, Symbol, Terminal};
use crate::parse::{Entry, Parser, Recovery};
use crate::report::{Link, Page, Row, Tone};
use crate::table::{Action, Cell, Method, Ruling, StateId, Table};

/// A cell can have thousands of actions. Text shows so many, and JSON all.
pub(super) const MOST_ACTIONS: usize = 12;
/// Behind one action.
const MOST_ITEMS: usize = 4;
/// Of the tokens that a state has some use for.
const MOST_WANTED: usize = 30;
/// On a narrower page, an item is cut to about one line rather than two.
const NARROWEST_FOR_LONG_ITEMS: usize = 40;
/// On a narrower page, an item's later lines are not indented past its action.
const NARROWEST_FOR_FULL_INDENT: usize = 50;

/// One sentence.
pub(crate) fn summary(parser: &Parser, state: StateId, symbol: Symbol) -> Row {
    let table = &*parser.table;
    let head = Row::of(Tone::Strong, format!("{state} on {}: ", table.grammar.label(symbol)));
    let Some(terminal) = symbol.terminal() else { return head.plain(goto_summary(table, state, symbol)) };
    let cell = Cell { state, terminal };
    if let Some(competing) = table.conflict_actions(cell)
        && let Some(contest) = table.contest(cell)
    {
        return head.then(conflict_summary(&table.grammar, competing, contest.chosen));
    }
    head.then(entry_summary(parser, cell))
}

fn goto_summary(table: &Table, state: StateId, symbol: Symbol) -> String {
    let name = table.grammar.label(symbol);
    match table.automaton.transition(state, symbol) {
        Some(target) => format!("after reducing to {name} on top of this state, go to state {target}"),
        None => format!("blank; no {name} can start in this state"),
    }
}

fn conflict_summary(grammar: &Grammar, competing: &[Action], chosen: Action) -> Row {
    let choices = competing.iter().take(MOST_ACTIONS).map(|&action| {
        let words = if action.is_shift() { phrases::action(action) } else { action_words(grammar, action) };
        words.dim_if(action == chosen && !grammar.settings.is_glr, " (chosen)")
    });
    if grammar.settings.is_glr {
        return Row::of(Tone::Bad, "conflict").plain(", GLR tries ").then(Row::joined(choices, " and "));
    }
    Row::of(Tone::Bad, "conflict").plain(", ").then(Row::joined(choices, " or "))
}

fn entry_summary(parser: &Parser, cell: Cell) -> Row {
    let grammar = parser.grammar();
    match parser.entry(cell) {
        Entry::Act(action) => {
            let mut row = action_words(grammar, action);
            if let Some(contest) = parser.table.contest(cell)
                && let Some(&(rule, ruling)) = contest.rulings.last()
            {
                row = row.plain(format!(", because {}", ruling_words(grammar, rule, cell.terminal, ruling)));
            }
            row
        }
        Entry::Default(rule) => action_words(grammar, Action::Reduce(rule))
            .plain(" by default; the error will show in a later state"),
        Entry::Routine(routine) => routine_words(grammar, &parser.routines[routine], cell.terminal),
        Entry::Blank if cell.terminal == grammar.undefined => {
            Row::of(Tone::Plain, "a syntax error, since the lexer gave a token that the grammar lacks")
        }
        Entry::Blank => {
            let name = grammar.label(cell.terminal);
            Row::of(Tone::Plain, format!("a syntax error, since {name} cannot come here"))
        }
    }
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

/// Why a conflict comes out as it does.
pub(super) fn default_choice(table: &Table, cell: Cell) -> String {
    let generator = table.grammar.dialect().generator();
    let actions = table.competing_actions(cell);
    if let Some(Action::Reduce(_)) = table.action(cell)
        && let Some(choice) = generator::choice_among_reductions(table)
    {
        return format!("{generator} {choice}");
    }
    match table.action(cell) {
        _ if table.conflict_actions(cell).is_some_and(|tied| table.has_tied_reductions(tied))
            || table.grammar.conventions().parser.refuses_conflicts =>
        {
            format!("lrdbg takes the first action, where {generator} refuses the file")
        }
        Some(Action::Shift(_) | Action::Accept) => format!("{generator} shifts by default"),
        Some(Action::Reduce(_)) if table.has_unordered_rules(&actions) => {
            "lrdbg takes the earlier rule, where Menhir may refuse the file".into()
        }
        Some(chosen @ Action::Reduce(_)) if actions.first() == Some(&chosen) => {
            format!("{generator} takes the earlier rule")
        }
        Some(Action::Reduce(_)) => format!("{generator} takes the later rule"),
        Some(Action::Error) | None => "%nonassoc makes it an error".into(),
    }
}

/// `e1 “missing operand”: push a made-up id on the stack`
pub(super) fn routine_words(grammar: &Grammar, routine: &Routine, lookahead: Terminal) -> Row {
    let mut operations = Vec::new();
    for (position, &operation) in routine.operations.iter().enumerate() {
        // The first operation may have changed the input.
        let next = if position == 0 { grammar.label(lookahead) } else { "the next token" };
        operations.push(operation_words(grammar, operation, next));
    }
    routine_title(routine).plain(": ").plain(operations.join(", then "))
}

/// `e1 “missing operand”`
pub(in crate::report) fn routine_title(routine: &Routine) -> Row {
    Row::of(Tone::Warning, format!("{} “{}”", routine.name, routine.message))
}

fn operation_words(grammar: &Grammar, operation: Operation, lookahead: &str) -> String {
    match operation {
        Operation::Push(terminal) => format!("push a made-up {} on the stack", grammar.label(terminal)),
        Operation::Pop => "pop the stack".into(),
        Operation::Delete => format!("drop {lookahead} from the input"),
        Operation::Insert(terminal) => format!("put {} before {lookahead}", grammar.label(terminal)),
        Operation::Replace(terminal) => format!("replace {lookahead} with {}", grammar.label(terminal)),
        Operation::Swap => format!("swap {lookahead} with the token after it"),
        Operation::Complete => format!("supply tokens until {lookahead} fits, or else drop it"),
    }
}

/// Which declarations decided between a rule and a lookahead.
pub(super) fn ruling_words(grammar: &Grammar, rule: RuleId, lookahead: Terminal, ruling: Ruling) -> String {
    let rule_token = grammar.precedence_token(rule).unwrap_or(lookahead);
    let declared_at = |terminal: Terminal| {
        let level = grammar.terminals[terminal].level;
        format!("(line\u{a0}{})", level.map_or(0, |level| grammar.source.line(grammar.levels[level].span)))
    };
    let with_line = |terminal| format!("{} {}", grammar.label(terminal), declared_at(terminal));
    let binds_tighter =
        |tight, loose| format!("{} binds tighter than {}", with_line(tight), with_line(loose));
    let on_one_level = |directive: &str| {
        let subject = if rule_token == lookahead {
            format!("{} is", grammar.label(lookahead))
        } else {
            format!("{} and {} are", grammar.label(rule_token), grammar.label(lookahead))
        };
        format!("{subject} {directive} {}", declared_at(lookahead))
    };
    match ruling {
        Ruling::RuleIsTighter => binds_tighter(rule_token, lookahead),
        Ruling::TerminalIsTighter => binds_tighter(lookahead, rule_token),
        Ruling::Left => on_one_level("%left"),
        Ruling::Right => on_one_level("%right"),
        Ruling::Nonassoc => on_one_level("%nonassoc"),
        Ruling::TerminalHasNoLevel => format!(
            "{} has a precedence and {} has none, which {} does not count as a conflict",
            with_line(rule_token),
            grammar.label(lookahead),
            grammar.dialect().generator()
        ),
        Ruling::RuleHasNoLevel => format!(
            "{} has a precedence and the rule on line\u{a0}{} has none, which {} does not count as a conflict",
            with_line(lookahead),
            grammar.rule_line(rule),
            grammar.dialect().generator()
        ),
        Ruling::ByPosition(ruling) => positions::ruling_words(grammar, rule, ruling),
        Ruling::Recorded { .. } => "the generator's report shows that choice".into(),
        Ruling::VoidNonassoc => format!(
            "{} passes over the %nonassoc of {} in a state that {}",
            grammar.dialect().generator(),
            with_line(lookahead),
            Table::void_nonassoc_condition(grammar)
        ),
        Ruling::GivesWay => format!("the rule on line\u{a0}{} has %shift", grammar.rule_line(rule)),
        Ruling::LowerPriorityThan(other) => {
            let [high, low] = [other, rule].map(|rule| {
                let info = &grammar.nonterminals[grammar.rules[rule].lhs];
                format!("{} ({}, line\u{a0}{})", info.name, info.priority, grammar.source.line(info.span))
            });
            format!("{high} has a higher priority than {low}")
        }
        Ruling::LooserThan(other) => {
            let tighter = binds_tighter(grammar.precedence_token(other).unwrap_or(lookahead), rule_token);
            format!(
                "{} also compares the precedence of two rules, and {tighter}",
                grammar.dialect().generator()
            )
        }
    }
}

/// The competing items, each with its action and its source line.
pub(super) fn write_items(page: &mut Page, table: &Table, actions: &[Action]) {
    let grammar = &*table.grammar;
    let shown = &actions[..actions.len().min(MOST_ACTIONS)];
    let name_width = shown.iter().map(|action| action.to_string().len() + 2).max().unwrap_or(0);
    let item_width = if page.width < NARROWEST_FOR_LONG_ITEMS { page.width } else { 2 * page.width };
    let hang = if page.width < NARROWEST_FOR_FULL_INDENT { 2 } else { name_width + 2 };
    for &action in shown {
        let items = table.items_behind(action);
        let name = Row::of(phrases::action_tone(action), action.to_string()).padded(name_width);
        for &item in items.iter().take(MOST_ITEMS) {
            let row = name.clone().then(phrases::item_within(grammar, item, item_width));
            page.wrap(phrases::with_line(grammar, grammar.items.rule(item), row), hang);
        }
        if items.len() > MOST_ITEMS {
            page.wrap(name.dim(format!("and {}", words::count(items.len() - MOST_ITEMS, "more item"))), 0);
        }
    }
    if shown.len() < actions.len() {
        page.note(format!("and {}", words::count(actions.len() - shown.len(), "more action")));
    }
}

/// Of a long chain of items, so many are shown at each end.
const CHAIN_ENDS: usize = 10;

/// How the cell's terminal came to be a lookahead of `rule`.
pub(super) fn write_origin(page: &mut Page, table: &Table, cell: Cell, rule: RuleId) {
    let grammar = &*table.grammar;
    let terminal = grammar.label(cell.terminal);
    page.heading(format!("Why {terminal} can follow {}", grammar.label(grammar.rules[rule].lhs)));
    let chain = table.lookahead_origin(cell, rule);
    if chain.is_empty() {
        write_false_lookahead(page, table, cell.terminal, rule);
        return;
    }
    for (position, &(state, item)) in chain.iter().enumerate() {
        let hidden = CHAIN_ENDS..chain.len().saturating_sub(CHAIN_ENDS);
        if hidden.len() > 1 && hidden.contains(&position) {
            if position == hidden.start {
                page.note(format!("… and so on through {}", words::count(hidden.len(), "more item")));
            }
            continue;
        }
        let what = if position + 1 < chain.len() {
            format!("what follows {} can come next", grammar.label(grammar.lhs(item)))
        } else if grammar.items.rule(item) == RuleId::ACCEPT {
            "the input may end here".into()
        } else {
            format!("{terminal} can come next")
        };
        let row =
            phrases::item_within(grammar, item, page.width).dim(format!("  {what} (state\u{a0}{state})"));
        page.wrap(row.link(Link::State(state)), 2);
    }
}

/// Some methods, and the LALR of Jison and of Lark, also reduce on terminals that cannot come next in the state.
fn write_false_lookahead(page: &mut Page, table: &Table, terminal: Terminal, rule: RuleId) {
    if table.method == Method::Lr0 {
        page.paragraph("In this state it cannot, but LR(0) reduces whatever comes next.");
        return;
    }
    if table.method == Method::Lalr {
        page.paragraph(format!("In this state it cannot. {}", generator::shared_lookaheads(table)));
        return;
    }
    if table.method == Method::Pager {
        page.paragraph(
            "In this state it cannot. It is left from a state that Pager's method merged into this one.",
        );
        return;
    }
    let grammar = &*table.grammar;
    let lhs = grammar.rules[rule].lhs;
    page.paragraph(format!(
        "In this state it cannot, but SLR reduces on all of FOLLOW({}):",
        grammar.label(lhs)
    ));
    super::sets::write_reasons(page, grammar, Member::Follow(lhs, terminal));
}

/// The items behind a cell, and where its lookahead came from.
pub(crate) fn write_reasons(page: &mut Page, parser: &Parser, state: StateId, symbol: Symbol) {
    let table = &*parser.table;
    let Some(terminal) = symbol.terminal() else {
        write_goto_items(page, table, state, symbol);
        return;
    };
    let cell = Cell { state, terminal };
    let candidates = table.automaton.candidates(cell);
    write_items(page, table, &candidates);
    for rule in candidates.iter().filter_map(|action| action.rule()).take(MOST_ACTIONS) {
        write_origin(page, table, cell, rule);
    }
    if candidates.is_empty() {
        let wanted = phrases::terminals(&table.grammar, table.automaton.wanted(state).view(), MOST_WANTED);
        page.wrap(Row::of(Tone::Plain, "The items of this state expect ").then(wanted), 0);
    }
    write_what_fills_blank(page, parser, cell);
}

fn write_goto_items(page: &mut Page, table: &Table, state: StateId, symbol: Symbol) {
    let grammar = &*table.grammar;
    let Some(target) = table.automaton.transition(state, symbol) else { return };
    for item in table.items_behind(Action::Shift(target)) {
        let row = phrases::item_within(grammar, item, 2 * page.width);
        page.wrap(phrases::with_line(grammar, grammar.items.rule(item), row), 2);
    }
}

/// Nothing unless the cell is a blank that has a routine or a default reduction.
fn write_what_fills_blank(page: &mut Page, parser: &Parser, cell: Cell) {
    let grammar = parser.grammar();
    match parser.entry(cell) {
        Entry::Routine(routine) => {
            let routine = &parser.routines[routine];
            let link = routine.span.map(|span| Link::Line(grammar.source.line(span)));
            page.gap();
            page.wrap(Row::of(Tone::Dim, routine.declaration(grammar)).link(link), 2);
        }
        Entry::Default(_) if parser.recovery == Recovery::Yacc => {
            page.note("To save room, yacc fills a state's blanks with its commonest reduction.");
        }
        Entry::Default(_) => page.note(
            "As in the Dragon book, a state's commonest reduction fills its blanks. %keep-blanks turns that \
             off.",
        ),
        Entry::Act(_) | Entry::Blank => {}
    }
}
