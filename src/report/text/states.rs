//! A state's items, with their lookaheads and where each leads.
//!
//! ```text
//! E → E + E •  reduce 1!  [+ * ) $]
//! E → E • + E  shift 4!   [+ * ) $]
//! ```
//!
//! The middle column is the item's *consequence*: what it asks of the parser, and what became of that in
//! the table.

use super::phrases;
use crate::base::words;
use crate::grammar::terminal_set::{TerminalSet, Terminals};
use crate::grammar::{Grammar, Item, RuleId, Symbol, Terminal};
use crate::report::{Link, Page, Row, Tone};
use crate::table::{Action, Cell, Resolution, StateId, Table};

/// Every state of a rule repeats it, so even in print a very long one is cut around its dot.
const LONGEST_ITEM: usize = 300;
/// In a longer closure the marked items come first, so that they are in sight with the kernel.
const LONG_CLOSURE: usize = 16;
/// On the screen, the items of a larger kernel are cut to one line, so that more of them are in sight.
const MOST_LONG_KERNEL_ITEMS: usize = 6;
/// In a state with no more items, there is room for the closure's to take two lines too.
const FEW_ITEMS: usize = 5;
/// An item is not clipped to less, however narrow the page.
const NARROWEST_ITEM: usize = 12;
/// Where the items have more room than this, they give up some of it to the lookaheads.
const AMPLE_ITEM_ROOM: usize = 50;
const LOOKAHEAD_ROOM: usize = 14;
/// Any wider, and one long item would put the others far from their consequences.
const WIDEST_ITEM_COLUMN: usize = 60;
const BRACKETS_WIDTH: usize = " []".len();
/// The indent of an item's later lines.
const HANG: usize = 4;
/// For lookaheads on a line of their own. With the space before it, their `[` stands at the hang.
const LOOKAHEAD_INDENT: usize = HANG - 1;
/// In print. The screen shows as many as fit.
const MOST_LOOKAHEADS: usize = 12;
const MOST_STATES_ON_WAY_IN: usize = 30;
const MOST_PREDECESSORS: usize = 5;

/// The symbols of a way into a state, which is given from that state back to the start.
pub(crate) fn way_in(table: &Table, back: impl Iterator<Item = StateId>) -> Row {
    // One more is taken to learn whether the way is cut.
    let mut way: Vec<_> = back.take(MOST_STATES_ON_WAY_IN + 1).collect();
    let state = way.first().copied().unwrap_or_default();
    if state == StateId::START {
        return Row::of(Tone::Dim, "the start");
    }
    if table.automaton.kernel(state).is_empty() {
        return Row::of(Tone::Dim, "after the end");
    }
    let is_cut = way.len() > MOST_STATES_ON_WAY_IN;
    way.truncate(MOST_STATES_ON_WAY_IN);
    way.reverse();
    Row::of(Tone::Dim, "after ")
        .dim_if(is_cut, "… ")
        .then(phrases::symbols(&table.grammar, table.symbols_of(&way)))
}

/// Items for which `is_current` holds are marked. `is_brief` cuts long items short, for the screen.
pub(crate) fn write(
    page: &mut Page,
    table: &Table,
    state: StateId,
    is_brief: bool,
    is_current: impl Fn(Item) -> bool,
) {
    let grammar = &*table.grammar;
    let items = table.items(state);
    if items.is_empty() {
        page.note(
            "Bison shifts the end marker to this state, and then accepts. lrdbg accepts one move sooner.",
        );
        return;
    }
    if !table.is_reachable(state) {
        page.wrap(
            Row::of(
                Tone::Warning,
                "No input reaches this state, because precedence has removed the shifts that lead here.",
            ),
            0,
        );
    }
    let kernel_size = table.automaton.kernel(state).len();
    let sets = table.item_lookaheads(state, &items);
    let consequences: Vec<_> = items.iter().map(|&item| consequence(table, state, item)).collect();
    let mut layout = Layout::new(page.width, &consequences, is_brief);

    let mut entries = Vec::with_capacity(items.len());
    for (position, (&item, consequence)) in items.iter().zip(consequences).enumerate() {
        let is_marked = is_current(item);
        let column = layout.item_column;
        let text = if !is_brief {
            phrases::item_within(grammar, item, LONGEST_ITEM)
        } else if position < kernel_size && kernel_size > MOST_LONG_KERNEL_ITEMS {
            phrases::item_within(grammar, item, column)
        } else if position < kernel_size || items.len() <= FEW_ITEMS || is_marked {
            phrases::item_within(grammar, item, 2 * column)
        } else {
            // A closure can have hundreds of items, so those that are not marked get no second line.
            phrases::item_within(grammar, item, column).clipped(column.max(NARROWEST_ITEM))
        };
        let mut lookaheads = sets.as_ref().map(|sets| sets[position].clone());
        let mut lost = None;
        if let Some(reduced_on) = reduced_on(table, state, item) {
            let taken = table.lookaheads_lost_to_precedence(state, grammar.items.rule(item));
            let kept = lookaheads.insert(reduced_on.to_set());
            kept.subtract(taken.view());
            lost = Some(taken);
        }
        entries.push(Entry { text, consequence, lookaheads, lost, is_marked });
    }
    layout.narrow_to(&entries);

    let mut closure = entries.split_off(kernel_size);
    for entry in entries {
        layout.write_entry(page, grammar, entry);
    }
    if closure.is_empty() {
        return;
    }
    let mut title = Row::of(Tone::Dim, "closure");
    if closure.len() > LONG_CLOSURE && closure.iter().any(|entry| entry.is_marked) {
        closure.sort_by_key(|entry| !entry.is_marked);
        title = title.dim(format!(" of {}, marked ones first", words::number(closure.len())));
    }
    page.push(title);
    for entry in closure {
        layout.write_entry(page, grammar, entry);
    }
}

/// For a figure: each of the state's `items`, its consequence, and its lookaheads if the method has any.
pub(in crate::report) fn item_cells(
    table: &Table,
    state: StateId,
    items: Vec<Item>,
    most_lookaheads: usize,
) -> impl Iterator<Item = [Row; 3]> {
    let sets = table.item_lookaheads(state, &items);
    items.into_iter().enumerate().map(move |(position, item)| {
        cells_of(table, state, item, sets.as_ref().map(|sets| sets[position].view()), most_lookaheads)
    })
}

/// Likewise for one item, which has lookaheads only if it is finished. That needs no closure.
pub(in crate::report) fn brief_item_cells(
    table: &Table,
    state: StateId,
    item: Item,
    most_lookaheads: usize,
) -> [Row; 3] {
    cells_of(table, state, item, reduced_on(table, state, item), most_lookaheads)
}

fn cells_of(
    table: &Table,
    state: StateId,
    item: Item,
    lookaheads: Option<Terminals>,
    most: usize,
) -> [Row; 3] {
    let grammar = &*table.grammar;
    let lookaheads = lookaheads.map(|set| phrases::terminals(grammar, set, most)).unwrap_or_default();
    [phrases::item_within(grammar, item, LONGEST_ITEM), consequence(table, state, item), lookaheads]
}

/// For a finished item, the terminals on which the state reduces by its rule.
fn reduced_on(table: &Table, state: StateId, item: Item) -> Option<Terminals<'_>> {
    if table.grammar.items.next(item).is_some() {
        return None;
    }
    table.automaton.reduces_on(state, table.grammar.items.rule(item))
}

fn consequence(table: &Table, state: StateId, item: Item) -> Row {
    let items = &table.grammar.items;
    if let Some(next) = items.next(item)
        && let Some(target) = table.automaton.transition(state, next)
    {
        let row = match next {
            Symbol::Nonterminal(_) => Row::of(Tone::Plain, format!("goto\u{a0}{target}")),
            Symbol::Terminal(terminal) => shift_consequence(table, Cell { state, terminal }, target),
        };
        return row.link(Link::State(target));
    }
    if items.rule(item) == RuleId::ACCEPT {
        return phrases::action(Action::Accept).link(Link::Cell(Cell { state, terminal: Terminal::END }));
    }
    reduce_consequence(table, state, items.rule(item))
}

fn shift_consequence(table: &Table, cell: Cell, target: StateId) -> Row {
    let shift = Action::Shift(target);
    let row = phrases::action(shift);
    match table.resolution(cell) {
        Some(resolution) if resolution.is_conflict => row.with(Tone::Bad, "!"),
        Some(resolution) if resolution.chosen != shift => row.toned(Tone::Dim).dim("\u{a0}lost"),
        _ => row,
    }
}

/// It leads to the reduction's first conflict, or else to its first cell.
fn reduce_consequence(table: &Table, state: StateId, rule: RuleId) -> Row {
    let row = phrases::action(Action::Reduce(rule));
    let Some(lookaheads) = table.automaton.reduces_on(state, rule) else { return row };
    let link_to = |terminal| Link::Cell(Cell { state, terminal });
    let is_own_conflict = |each: &&Resolution| each.is_conflict && lookaheads.contains(each.terminal);
    match table.resolutions(state).iter().find(is_own_conflict) {
        Some(conflict) => row.with(Tone::Bad, "!").link(link_to(conflict.terminal)),
        None => row.link(lookaheads.iter().next().map(link_to)),
    }
}

/// An item, ready to be laid out.
struct Entry {
    text: Row,
    consequence: Row,
    lookaheads: Option<TerminalSet>,
    /// Only a reduction has this: the lookaheads that precedence took from it.
    lost: Option<TerminalSet>,
    is_marked: bool,
}

/// The widths that all the items of a state share.
struct Layout {
    is_brief: bool,
    /// With a space after the widest.
    consequence_column: usize,
    /// The widest that an item can be with its consequence on the same line.
    item_room: usize,
    /// Some of that room is kept for the lookaheads.
    is_wide: bool,
    /// The items are padded to this.
    item_column: usize,
}

impl Layout {
    fn new(page_width: usize, consequences: &[Row], is_brief: bool) -> Self {
        let consequence_column = consequences.iter().map(Row::width).max().unwrap_or(0) + 1;
        let item_room = page_width.saturating_sub(consequence_column + 1);
        let is_wide = item_room > AMPLE_ITEM_ROOM;
        let item_column =
            if is_wide { (item_room - LOOKAHEAD_ROOM).min(WIDEST_ITEM_COLUMN) } else { item_room };
        Self { is_brief, consequence_column, item_room, is_wide, item_column }
    }

    /// Makes the items' column no wider than they need.
    fn narrow_to(&mut self, entries: &[Entry]) {
        let widest = entries.iter().map(|entry| entry.text.width()).max().unwrap_or(0);
        self.item_column = self.item_column.min(widest);
    }

    fn write_entry(&self, page: &mut Page, grammar: &Grammar, entry: Entry) {
        let mut row = entry.text.link(entry.consequence.link);
        let widest_on_one_line = if self.is_brief { self.item_column } else { self.item_room };
        if row.width() > widest_on_one_line {
            row = self.write_first_lines(page, row);
        }
        let consequence =
            if entry.is_marked { entry.consequence.toned(Tone::Marked) } else { entry.consequence };
        let consequence_start = row.width().max(self.item_column) + 2;
        row = row.padded(consequence_start).then(consequence.padded(self.consequence_column));

        if let Some(lookaheads) = entry.lookaheads.as_ref().map(TerminalSet::view) {
            row = if self.is_brief {
                with_lookaheads_that_fit(page, grammar, row, lookaheads, entry.lost.is_some())
            } else {
                with_bracketed(row, phrases::terminals(grammar, lookaheads, MOST_LOOKAHEADS))
            };
        }
        page.wrap(row.trimmed(), HANG);
        if let Some(lost) = entry.lost.filter(|lost| !lost.view().is_empty()) {
            let words = Row::new().padded(HANG).dim("lost to precedence: ");
            let members = if self.is_brief {
                phrases::terminals_within(grammar, lost.view(), page.width.saturating_sub(words.width()))
            } else {
                phrases::terminals(grammar, lost.view(), MOST_LOOKAHEADS)
            };
            page.wrap(words.then(members.toned(Tone::Dim)), HANG);
        }
    }

    /// Wraps an item that is too long for its line, and returns the line on which its consequence goes.
    /// That is its last if the consequence can keep to its column there, and otherwise a new one.
    fn write_first_lines(&self, page: &mut Page, text: Row) -> Row {
        let width = if self.is_wide { self.item_column } else { page.width };
        let mut lines = Page::written(width, |lines| lines.wrap(text, HANG)).rows;
        let last = lines.pop_if(|last| last.link.is_none() && last.width() <= self.item_column);
        page.rows.extend(lines);
        last.unwrap_or_default()
    }
}

/// Only a reduction's lookaheads are worth a second line. If they need one, this writes `row` and returns
/// that line.
fn with_lookaheads_that_fit(
    page: &mut Page,
    grammar: &Grammar,
    row: Row,
    lookaheads: Terminals,
    is_reduction: bool,
) -> Row {
    let room = page.width.saturating_sub(if is_reduction { LOOKAHEAD_INDENT } else { row.width() });
    let members = phrases::terminals_within(grammar, lookaheads, room.saturating_sub(BRACKETS_WIDTH));
    let needed = members.width() + BRACKETS_WIDTH;
    if needed > room {
        return row;
    }
    if row.width() + needed <= page.width {
        return with_bracketed(row, members);
    }
    page.wrap(row.trimmed(), HANG);
    with_bracketed(Row::new().padded(LOOKAHEAD_INDENT), members)
}

fn with_bracketed(row: Row, members: Row) -> Row {
    row.dim(" [").then(members).dim("]")
}

/// The one on the way back to the start comes first.
pub(crate) fn write_predecessors(page: &mut Page, table: &Table, state: StateId) {
    let Some(symbol) = table.automaton.accessing_symbol(state) else { return };
    let predecessors = table.predecessors(state);
    if predecessors.is_empty() {
        return;
    }
    let nearest = table.way_back(state).nth(1);
    let others = predecessors.iter().copied().filter(|&other| Some(other) != nearest);
    let numbers = nearest.into_iter().chain(others).map(|state| state.to_string());
    let list = words::list(numbers, "and", MOST_PREDECESSORS);
    let row =
        Row::of(Tone::Dim, format!("reached from state{} {list} on ", words::plural(predecessors.len())));
    page.gap();
    page.wrap(row.then(phrases::symbol(&table.grammar, symbol)).link(nearest.map(Link::State)), 2);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing;

    fn lines(text: &str, state: StateId) -> Vec<String> {
        let page = Page::written(60, |page| write(page, &testing::table(text), state, false, |_| false));
        page.rows.iter().map(|row| row.text().replace('\u{a0}', " ")).collect()
    }

    #[test]
    fn lookaheads_that_precedence_took_stand_apart() {
        let text = "%left '+'\n%left '*'\n%%\ne : e '+' e | e '*' e | 'x' ;";
        let found = lines(text, crate::base::Index::new(5));
        assert_eq!(found[..2], ["e → e + e •  reduce 1      [+ $]", "    lost to precedence: *"]);
    }

    #[test]
    fn a_bracket_among_lookaheads_keeps_its_quotes() {
        let found = lines("%%\ns : 'x' | '[' s ']' ;", crate::base::Index::new(2));
        assert_eq!(found, ["s → x •  reduce 1  [']' $]"]);
    }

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
