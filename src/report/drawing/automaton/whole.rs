//! A small automaton, with as much in its boxes as the window has room for.

use super::arrange::{Arranger, Column, Entry, Spacing};
use super::canvas::Size;
use super::contents::{self, Detail};
use super::figure::Figure;
use super::layers::{Layer, Layers};
use crate::table::{Method, Table};

/// One long item, set or name would widen its whole column.
const WIDEST_ITEM: usize = 40;
const WIDEST_LOOKAHEADS: usize = 20;
const WIDEST_LABEL: usize = 16;

/// Where the items outside the kernels are shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Closures {
    /// In the columns that the window is tall enough for.
    #[default]
    WhereTheyFit,
    Everywhere,
}

#[derive(Clone, Copy)]
struct Style {
    spacing: Spacing,
    lookahead_width: usize,
}

/// From the widest to the narrowest.
const STYLES: [Style; 6] = [
    Style { spacing: Spacing::ROOMY, lookahead_width: WIDEST_LOOKAHEADS },
    Style { spacing: Spacing::SNUG, lookahead_width: WIDEST_LOOKAHEADS },
    Style { spacing: Spacing::TIGHT, lookahead_width: WIDEST_LOOKAHEADS },
    Style { spacing: Spacing::SNUG, lookahead_width: 0 },
    Style { spacing: Spacing::TIGHT, lookahead_width: 0 },
    Style { spacing: Spacing::TIGHTEST, lookahead_width: 0 },
];

/// Every state and every transition. The figure may be larger than `window`.
pub fn whole(table: &Table, layers: &Layers, window: Size, closures: Closures) -> Figure {
    let keeps_lookaheads = contents::splits_states(table);
    for style in STYLES {
        if keeps_lookaheads && style.lookahead_width == 0 {
            break;
        }
        let figure = in_style(table, layers, window, closures, style);
        if figure.size.width <= window.width {
            return figure;
        }
    }
    // It has to scroll anyway, so it need not be cramped.
    let lookahead_width = if keeps_lookaheads { WIDEST_LOOKAHEADS } else { 0 };
    in_style(table, layers, window, closures, Style { spacing: Spacing::SNUG, lookahead_width })
}

fn in_style(table: &Table, layers: &Layers, window: Size, closures: Closures, style: Style) -> Figure {
    let arranger = Arranger { table, spacing: style.spacing, rows: 0..window.height };
    let Style { lookahead_width, .. } = style;
    let full =
        Detail { shows_closure: true, most_items: usize::MAX, item_width: WIDEST_ITEM, lookahead_width };
    let mut columns = Vec::new();
    for layer in &layers.layers {
        let with_closures = column(table, layers, layer, full);
        if closures == Closures::Everywhere || arranger.height(&with_closures) <= window.height {
            columns.push(with_closures);
        } else {
            columns.push(column(table, layers, layer, Detail { shows_closure: false, ..full }));
        }
    }
    let shows_lookaheads = lookahead_width > 0 && table.method != Method::Lr0;
    Figure { shows_lookaheads, ..arranger.arrange(columns) }
}

fn column(table: &Table, layers: &Layers, layer: &Layer, detail: Detail) -> Column {
    let entry =
        |&state| Entry { node: contents::box_node(table, state, detail), stubs: layers.stubs(table, state) };
    Column {
        entries: layer.states.iter().map(entry).collect(),
        links: layer.links.clone(),
        joins_links: false,
        label_width: WIDEST_LABEL,
    }
}
