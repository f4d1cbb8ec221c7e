//! Reads drawings as a person would, from their characters alone.

use std::collections::BTreeSet;

use proptest::prelude::*;

use super::*;
use crate::table::{Method, StateId, Table};
use crate::testing::{EXPR, SQL, grammar_text, seeded, table, table_by};

const GOES_UP: &str = "│┊├┤┴┼╰╯";
const GOES_DOWN: &str = "│┊├┤┬┼╭╮";
const GOES_LEFT: &str = "─┄┤┬┴┼╮╯";
const GOES_RIGHT: &str = "─┄├┬┴┼╭╰";

/// The source, the label and the target.
type Reading = (usize, String, usize);

struct Grid(Vec<Vec<char>>);

impl Grid {
    fn of(figure: &Figure) -> Self {
        let window = Area { x: 0, y: 0, width: figure.size.width + 1, height: figure.size.height + 1 };
        let highlights = Highlights { path: &ParserPath::default(), selected: None, chosen: None };
        Self(figure.paint(window, &highlights).iter().map(|row| row.text().chars().collect()).collect())
    }

    fn number_at(&self, x: usize, y: usize) -> Option<usize> {
        self.0[y][x..].iter().take_while(|c| c.is_ascii_digit()).collect::<String>().parse().ok()
    }

    /// A box starts with a corner, a space and its number.
    fn boxes(&self) -> Vec<(usize, Area)> {
        let mut boxes = Vec::new();
        for (y, row) in self.0.iter().enumerate() {
            for x in 0..row.len() {
                if row[x..].starts_with(&['╭', ' ']) {
                    let width = row[x..].iter().position(|&c| c == '╮').unwrap() + 1;
                    let height = self.0[y..].iter().position(|row| row[x] == '╰').unwrap() + 1;
                    boxes.push((self.number_at(x + 2, y).unwrap(), Area { x, y, width, height }));
                }
            }
        }
        boxes
    }

    /// Follows every line that leaves a box, into all its branches.
    fn transitions(&self) -> Vec<Reading> {
        let boxes = self.boxes();
        let box_at =
            |x, y| boxes.iter().find(|(_, area)| area.contains(Point { x, y })).map(|(number, _)| *number);
        let mut readings = Vec::new();
        for &(source, area) in &boxes {
            let mut seen = BTreeSet::new();
            let mut open = Vec::new();
            for y in (area.y..area.bottom()).filter(|&y| self.0[y][area.right() - 1] == '├') {
                open.push((area.right(), y, String::new()));
            }
            for x in (area.x..area.right()).filter(|&x| self.0[area.bottom() - 1][x] == '┬') {
                open.push((x, area.bottom(), String::new()));
            }
            while let Some((x, y, mut label)) = open.pop() {
                if box_at(x, y) == Some(source) || !seen.insert((x, y)) {
                    continue;
                }
                assert_eq!(box_at(x, y), None, "a line runs into a box");
                let c = self.0[y][x];
                assert!(c != ' ', "a line ends in nothing");
                if c == '▸' {
                    readings.push((source, label, box_at(x + 1, y).or(self.number_at(x + 1, y)).unwrap()));
                    continue;
                }
                if !('─'..='╿').contains(&c) {
                    label.push(c);
                    open.push((x + 1, y, label));
                    continue;
                }
                for (set, x, y) in [
                    (GOES_UP, x, y - 1),
                    (GOES_DOWN, x, y + 1),
                    (GOES_LEFT, x - 1, y),
                    (GOES_RIGHT, x + 1, y),
                ] {
                    if set.contains(c) {
                        open.push((x, y, label.clone()));
                    }
                }
            }
        }
        readings.sort();
        readings
    }
}

fn assert_whole_is_true(table: &Table, window: Size) {
    let Some(layers) = Layers::new(table) else { return };
    let grid = Grid::of(&whole(table, &layers, window, Closures::WhereTheyFit));
    let picture: Vec<String> = grid.0.iter().map(String::from_iter).collect();
    let mut numbers: Vec<_> = grid.boxes().iter().map(|(number, _)| *number).collect();
    numbers.sort_unstable();
    assert_eq!(numbers, Vec::from_iter(0..table.state_count()), "{picture:#?}");

    let number = |state: StateId| state.to_string().parse().unwrap();
    let mut expected = Vec::new();
    for from in table.automaton.states() {
        for (symbol, to) in table.automaton.transitions(from) {
            let cross = if table.keeps_transition(from, to) { "" } else { "×" };
            expected.push((number(from), format!("{cross}{}", table.grammar.label(symbol)), number(to)));
        }
    }
    expected.sort();
    assert_eq!(grid.transitions(), expected, "{picture:#?}");
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_lines_on_the_grid_are_exactly_the_transitions(
        text in grammar_text(true),
        method in prop::sample::select(&Method::ALL[..]),
        width in 0..260usize,
        height in 0..70usize,
    ) {
        assert_whole_is_true(&table_by(&text, method), Size { width, height });
    }

    #[test]
    fn a_state_has_surroundings_at_any_size(text in grammar_text(true), width in 0..130usize, height in 0..30usize) {
        let table = table(&text);
        for state in table.automaton.states() {
            let before = Neighbours { states: table.predecessors(state), wanted: None };
            let after = Neighbours { states: &ways_out(&table, state), wanted: None };
            let figure = around(&table, state, before, after, Size { width, height });
            prop_assert!(Grid::of(&figure).boxes().iter().any(|(number, _)| number.to_string() == state.to_string()));
        }
    }
}

#[test]
fn the_expression_grammar_is_true_in_every_style() {
    for width in 60..130 {
        assert_whole_is_true(&table(EXPR), Size { width, height: 18 });
    }
}

#[test]
fn long_rules_are_folded_to_fit() {
    let table = table(include_str!("../../../../grammars/dangling-else.y"));
    for width in (116..200).step_by(7) {
        let window = Size { width, height: 30 };
        let size = whole(&table, &Layers::new(&table).unwrap(), window, Closures::WhereTheyFit).size;
        assert!(size.width <= window.width && size.height <= window.height, "{size:?} in {window:?}");
        assert_whole_is_true(&table, window);
    }
}

#[test]
fn the_surroundings_fit_and_can_show_every_neighbour() {
    let table = table(SQL);
    let window = Size { width: 78, height: 10 };
    for from in table.automaton.states() {
        let targets = ways_out(&table, from);
        assert_eq!(BTreeSet::from_iter(targets.clone()), table.automaton.successors(from).collect());
        for &to in &targets {
            let before = Neighbours { states: table.predecessors(from), wanted: None };
            let figure =
                around(&table, from, before, Neighbours { states: &targets, wanted: Some(to) }, window);
            assert!(figure.size.width <= window.width && figure.size.height <= window.height);
            assert!(figure.area_of_label(Transition { from, to }).is_some());
        }
    }
}
