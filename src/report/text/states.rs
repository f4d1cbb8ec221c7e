//! A state's items, with their lookaheads and where each leads.

use super::phrases;
use crate::base::words;
use crate::grammar::{Item, RuleId, Symbol, Terminal};
use crate::report::{Link, Page, Row, Tone};
use crate::table::{Action, Cell, Resolution, StateId, Table};

/// Every state of a rule repeats it, so even in print a very long one is cut around its dot.
const LONGEST_ITEM: usize = 300;
/// In a longer closure the marked items come first, so that they are in sight with the kernel.
const LONG_CLOSURE: usize = 16;
/// The indent of an item's later lines.
const HANG: usize = 4;

/// The symbols of a way into a state, which is given from that state back to the start.
pub fn way_in(table: &Table, back: impl Iterator<Item = StateId>) -> Row {
    const MOST: usize = 30;
    let mut way: Vec<_> = back.take(MOST + 1).collect();
    let state = way.first().copied().unwrap_or_default();
    way.reverse();
    match () {
        _ if state == StateId::START => Row::of(Tone::Dim, "the start"),
        _ if table.automaton.kernel(state).is_empty() => Row::of(Tone::Dim, "after the end"),
        _ => {
            let shown = table.symbols_of(&way[way.len().saturating_sub(MOST)..]);
            Row::of(Tone::Dim, if way.len() > MOST { "after … " } else { "after " })
                .then(phrases::symbols(&table.grammar, shown))
        }
    }
}

/// What the item asks for, and what became of that in the table.
fn consequence(table: &Table, state: StateId, item: Item) -> Row {
    let (grammar, automaton) = (&*table.grammar, &*table.automaton);
    let rule = grammar.items.rule(item);
    let target = grammar.items.next(item).and_then(|next| Some((next, automaton.transition(state, next)?)));
    match target {
        Some((Symbol::Nonterminal(_), target)) => {
            Row::of(Tone::Plain, format!("goto\u{a0}{target}")).link(Link::State(target))
        }
        Some((Symbol::Terminal(terminal), target)) => {
            let row = phrases::action(Action::Shift(target)).link(Link::State(target));
            match table.resolution(Cell { state, terminal }) {
                Some(outcome) if outcome.is_conflict => row.with(Tone::Bad, "!"),
                Some(outcome) if outcome.chosen != Action::Shift(target) => {
                    row.toned(Tone::Dim).dim("\u{a0}lost")
                }
                _ => row,
            }
        }
        None if rule == RuleId::ACCEPT => {
            phrases::action(Action::Accept).link(Link::Cell(Cell { state, terminal: Terminal::END }))
        }
        None => {
            let on = automaton.reduces_on(state, rule);
            let is_own = |outcome: &&Resolution| {
                outcome.is_conflict && on.is_some_and(|on| on.contains(outcome.terminal))
            };
            let conflict = table.resolutions(state).iter().find(is_own).map(|outcome| outcome.terminal);
            let cell = conflict.or_else(|| on?.iter().next()).map(|terminal| Cell { state, terminal });
            let row = phrases::action(Action::Reduce(rule)).link(cell.map(Link::Cell));
            if conflict.is_some() { row.with(Tone::Bad, "!") } else { row }
        }
    }
}

/// Items for which `is_current` holds are marked. `is_brief` cuts long items short.
pub fn write(
    page: &mut Page,
    table: &Table,
    state: StateId,
    is_brief: bool,
    is_current: impl Fn(Item) -> bool,
) {
    let grammar = &*table.grammar;
    let (items, kernel) = (table.items(state), table.automaton.kernel(state).len());
    if items.is_empty() {
        return page.note(
            "Bison shifts the end marker to this state, and then accepts. lrdbg accepts one move sooner.",
        );
    }
    if !table.is_reachable(state) {
        page.wrap(Row::of(Tone::Warning, "Precedence has cut off every way into this state."), 0);
    }
    let sets = table.item_lookaheads(state, &items);
    let consequences: Vec<_> = items.iter().map(|&item| consequence(table, state, item)).collect();
    let consequence_width = consequences.iter().map(Row::width).max().unwrap_or(0) + 1;
    let room = page.width.saturating_sub(consequence_width + 1);
    // A wide page keeps some room for the lookaheads.
    let column = if room > 50 { (room - 14).min(60) } else { room };
    // A closure can have hundreds of items, so on the screen only the marked ones get a second line.
    let text = |(position, &item): (usize, &Item)| match () {
        _ if !is_brief => phrases::item_within(grammar, item, LONGEST_ITEM),
        _ if position < kernel && kernel > 6 => phrases::item_within(grammar, item, column),
        _ if position < kernel || items.len() <= 5 || is_current(item) => {
            phrases::item_within(grammar, item, 2 * column)
        }
        _ => phrases::item_within(grammar, item, column).clipped(column.max(12)),
    };
    let texts: Vec<_> = items.iter().enumerate().map(text).collect();
    let item_width = texts.iter().map(Row::width).max().unwrap_or(0).min(column);
    let mut entries: Vec<_> = texts.into_iter().zip(consequences).enumerate().collect();
    let is_sorted =
        entries.len() - kernel > LONG_CLOSURE && items[kernel..].iter().any(|&item| is_current(item));
    if is_sorted {
        entries[kernel..].sort_by_key(|&(position, _)| !is_current(items[position]));
    }
    for (line, (position, (mut text, consequence))) in entries.into_iter().enumerate() {
        let item = items[position];
        if line == kernel {
            let size = format!(" of {}, the marked ones first", words::number(items.len() - kernel));
            page.push(Row::of(Tone::Dim, "closure").dim(if is_sorted { &size } else { "" }));
        }
        let reduced_on = grammar
            .items
            .next(item)
            .is_none()
            .then(|| table.automaton.reduces_on(state, grammar.items.rule(item)))
            .flatten();
        let on = reduced_on.or(sets.as_ref().map(|sets| sets[position].view()));
        let (mut link, is_marked) = (consequence.link, is_current(item));
        if text.width() > item_width && (is_brief || text.width() > room) {
            // An item too long for its line runs on, and its action keeps to the column.
            let width = if room > column { item_width } else { page.width };
            page.rows.extend(Page::written(width, |lines| lines.wrap(text.link(link.take()), HANG)).rows);
            text = page
                .rows
                .pop_if(|last| last.link.is_none() && last.width() <= item_width)
                .unwrap_or_default();
        }
        let consequence = if is_marked { consequence.toned(Tone::Marked) } else { consequence };
        let text_width = text.width().max(item_width) + 2;
        let mut row = text.padded(text_width).then(consequence.padded(consequence_width)).link(link);
        // Only a finished item's lookaheads are worth a second line.
        let room = page.width.saturating_sub(if reduced_on.is_some() { HANG - 1 } else { row.width() });
        let members = on.map(|on| match is_brief {
            true => phrases::terminals_within(grammar, on, room.saturating_sub(3)),
            false => phrases::terminals(grammar, on, 12),
        });
        if let Some(members) = members.filter(|members| !is_brief || members.width() + 3 <= room) {
            if is_brief && row.width() + members.width() + 3 > page.width {
                page.wrap(std::mem::replace(&mut row, Row::new().padded(HANG - 1)).trimmed(), HANG);
            }
            row = row.dim(" [").then(members).dim("]");
        }
        page.wrap(row.trimmed(), HANG);
    }
}

pub fn write_predecessors(page: &mut Page, table: &Table, state: StateId) {
    let (Some(symbol), before) = (table.automaton.accessing_symbol(state), table.predecessors(state)) else {
        return;
    };
    let nearest = table.way_back(state).nth(1);
    let states = nearest.into_iter().chain(before.iter().copied().filter(|&other| Some(other) != nearest));
    let list = words::list(states.map(|state| state.to_string()), "and", 5);
    let row = Row::of(Tone::Dim, format!("reached from state{} {list} on ", words::plural(before.len())));
    if !before.is_empty() {
        page.gap();
        page.wrap(row.then(phrases::symbol(&table.grammar, symbol)).link(nearest.map(Link::State)), 2);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing;

    #[test]
    fn actions_keep_one_column_and_marked_items_can_be_told_apart() {
        let rules = (1..9).map(|count| format!("ALTER WORD{count} {}", "name ".repeat(2 * count)));
        let tokens = "%token ALTER WORD1 WORD2 WORD3 WORD4 WORD5 WORD6 WORD7 WORD8 name";
        let text = format!("{tokens}\n%%\nalter_statement : {} ;", Vec::from_iter(rules).join(" | "));
        let table = testing::table(&text);
        for width in 36..130 {
            let page = Page::written(width, |page| write(page, &table, StateId::START, true, |_| true));
            let lines: Vec<_> = page.rows.iter().map(Row::text).collect();
            let columns: Vec<_> =
                lines.iter().filter_map(|line| Some(line.split_once("shift")?.0.chars().count())).collect();
            assert_eq!(columns, [columns[0]; 8], "{lines:#?}");
            assert!((1..9).all(|count| lines.concat().contains(&format!("WORD{count}"))), "{lines:#?}");
        }
    }
}
