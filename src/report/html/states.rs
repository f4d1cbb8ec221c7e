//! The item sets: whole in a small automaton, and else each kernel with a few of the closure's transitions.

use super::markup::{Html, id_attribute, id_of, table_row_id};
use crate::base::{Index, words};
use crate::grammar::{Item, Symbol};
use crate::report::text::states;
use crate::report::{Link, Row, Tone};
use crate::table::{StateId, Table};

/// Those of PostgreSQL take three quarters of this.
const MOST_BYTES: usize = 4_500_000;
/// An automaton with more items, those of the closures included, shows only its kernels.
const MOST_ITEMS: usize = 6_000;
/// So many of those are folded together.
const STATES_PER_FOLD: usize = 100;
const MOST_KERNEL_ITEMS: usize = 40;
const MOST_LOOKAHEADS: usize = 24;
/// Beside the kernels, the states share out evenly so many lookaheads, and so many transitions of their closures.
const SHARED_OUT: usize = 50_000;
const MOST_PREDECESSORS: usize = 8;
/// With no more tokens and no longer rules, several states fit side by side.
const FEW_TOKENS: usize = 12;
const SHORT_TEXT: usize = 30;
const WIDEST_WAY_IN: usize = 60;

pub(super) fn write(html: &mut Html, table: &Table) {
    let all = Vec::from_iter(table.automaton.states());
    let room_left =
        all.iter().try_fold(MOST_ITEMS, |room, &state| room.checked_sub(table.items(state).len()));
    let is_whole = room_left.is_some();
    let grammar = &*table.grammar;
    let are_short = is_whole
        && grammar.columns().len() <= FEW_TOKENS
        && grammar.rules.indices().all(|rule| grammar.rule_text(rule).len() <= SHORT_TEXT);
    html.section("states", "Item sets", |html| {
        html.note(if is_whole {
            "Each item has its action, and then its lookaheads if the method has any. The items of the closure are shaded."
        } else {
            "To stay small, each state has only its kernel, the first lookaheads of each reduction, and the first \
             transitions of its closure. lrdbg states prints them whole."
        });
        let mut written = 0;
        html.each_within(MOST_BYTES, all.chunks(STATES_PER_FOLD), |html, states| {
            let summary = format!("States {} to {}", states[0], states[states.len() - 1]);
            html.folded_if(!is_whole, &summary, |html| {
                html.tags(if are_short { "<div class=\"states short\">" } else { "<div class=\"states\">" });
                written += html.each_within(MOST_BYTES, states, |html, &state| write_state(html, table, state, is_whole));
                html.tags("</div>");
            });
        });
        html.note_left_out(all.len() - written, "more state", "states");
    });
}

fn state_link(html: &mut Html, state: StateId, text: &str) {
    html.link(&id_of(Link::State(state)).unwrap_or_default(), text);
}

fn write_state(html: &mut Html, table: &Table, state: StateId, is_whole: bool) {
    html.tags(format!("<article{}><h3>", id_attribute(Link::State(state))));
    html.link(&table_row_id(Link::State(state)), format!("State {state}")).tags(" <small>");
    html.text(states::way_in(table, table.way_back(state)).clipped_in_front(WIDEST_WAY_IN).text());
    html.tags(if table.is_reachable(state) { "" } else { ", cut off by precedence" })
        .tags("</small></h3><table>");
    if is_whole {
        write_all_items(html, table, state);
    } else {
        write_kernel(html, table, state);
    }
    let predecessors = table.predecessors(state);
    if !predecessors.is_empty() {
        html.tags("<p>from");
        for &predecessor in predecessors.iter().take(MOST_PREDECESSORS) {
            state_link(html.tags(" "), predecessor, &predecessor.to_string());
        }
        write_more(html, predecessors.len(), MOST_PREDECESSORS);
    }
    html.tags("</article>\n");
}

fn write_more(html: &mut Html, count: usize, shown: usize) {
    if count > shown {
        html.text(format!(" +{}\u{a0}more", words::number(count - shown)));
    }
}

/// A reduction leads to its conflict, or else to its rule.
fn write_action(html: &mut Html, table: &Table, item: Item, mut action: Row) {
    if matches!(action.link, Some(Link::Cell(cell)) if table.conflict_at(cell).is_none()) {
        action.link = Some(Link::Entry(table.grammar.items.rule(item).index()));
    }
    html.tags("<td>").row(&action);
}

fn write_all_items(html: &mut Html, table: &Table, state: StateId) {
    let items = table.items(state);
    let kernel_size = table.automaton.kernel(state).len();
    let cells = states::item_cells(table, state, items.clone(), MOST_LOOKAHEADS);
    let mut above = Row::new();
    for (position, [text, action, lookaheads]) in cells.enumerate() {
        html.tags(if position < kernel_size { "<tr><td>" } else { "<tr class=closure><td>" }).row(&text);
        write_action(html, table, items[position], action);
        // Two sets that end in `+9 more` may look alike and differ.
        let is_cut = matches!(lookaheads.pieces.last(), Some((Tone::Dim, _)));
        let is_repeated = !is_cut && lookaheads == above && lookaheads.width() > SHORT_TEXT;
        html.tags("<td>").text(if is_repeated { "as above".into() } else { lookaheads.text() });
        above = lookaheads;
    }
    html.tags("</table>");
}

/// With no markup for each symbol, which would double the size of the page.
fn write_kernel(html: &mut Html, table: &Table, state: StateId) {
    let grammar = &*table.grammar;
    let kernel = table.automaton.kernel(state);
    let most = (SHARED_OUT / table.state_count()).max(1);
    for &item in kernel.iter().take(MOST_KERNEL_ITEMS) {
        let [text, action, lookaheads] = states::brief_item_cells(table, state, item, most);
        html.tags("<tr><td>").text(text.text());
        write_action(html, table, item, action);
        html.tags("<td>").text(lookaheads.text());
    }
    if kernel.len() > MOST_KERNEL_ITEMS {
        write_more(html.tags("<tr><td>"), kernel.len(), MOST_KERNEL_ITEMS);
    }
    html.tags("</table>");

    let shown_symbols =
        Vec::from_iter(kernel.iter().take(MOST_KERNEL_ITEMS).filter_map(|&item| grammar.items.next(item)));
    // The nonterminals tell more of a closure than its first few tokens do.
    let gotos = table.automaton.gotos(state).iter().map(|&(lhs, target)| (Symbol::from(lhs), target));
    let shifts = table.automaton.shifts(state).map(|(token, target)| (Symbol::from(token), target));
    let mut others = gotos.chain(shifts).filter(|(symbol, _)| !shown_symbols.contains(symbol));
    for (position, (symbol, target)) in others.by_ref().take(most).enumerate() {
        html.tags(if position == 0 { "<p>on " } else { " · " })
            .text(words::excerpt(grammar.label(symbol), WIDEST_WAY_IN));
        state_link(html.tags(" "), target, &target.to_string());
    }
    write_more(html, others.count(), 0);
}
