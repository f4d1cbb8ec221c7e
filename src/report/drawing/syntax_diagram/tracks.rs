//! Lays out the boxes and the lines of a syntax diagram.
//!
//! A `Part` is entered at its left and left at its right, on one level. It is made from smaller parts by moving them
//! and joining them with lines, so each kind of expression is one short function. All sizes are in pixels, and `y`
//! grows downwards from the level of the entry.

use crate::grammar::Symbol;
use crate::report::drawing::svg::COLUMN;

pub(super) const BOX_HEIGHT: isize = 24;
const BOX_PADDING: isize = 10;
/// Of each bend. The commands of the lines below have it written out.
const RADIUS: isize = 8;
/// What a choice or a loop needs on each side for its bends.
pub(super) const BENDS: isize = 2 * RADIUS;
/// The line between two parts of a sequence, or the space beside a line that runs back; and that between two alternatives.
const LINK: isize = 12;
const GAP: isize = 7;
/// A choice with more alternatives stands in several columns if there is room, as a list of keywords does.
const TALLEST_COLUMN: usize = 10;

// The bends, by where the line runs before and after.
const EAST_SOUTH: &str = "q8 0 8 8";
const SOUTH_EAST: &str = "q0 8 8 8";
const EAST_NORTH: &str = "q8 0 8-8";
const NORTH_EAST: &str = "q0-8 8-8";
const SOUTH_WEST: &str = "q0 8-8 8";
const WEST_NORTH: &str = "q-8 0-8-8";
const WEST_SOUTH: &str = "q-8 0-8 8";

pub(super) enum Mark {
    /// With its width.
    Box(Symbol, isize),
    /// The commands of a path, each relative to where the one before ended.
    Line(String),
    /// An arrowhead that points to the left.
    Back,
}

#[derive(Default)]
pub(super) struct Part {
    pub(super) width: isize,
    /// How far it reaches above and below the level of its entry.
    pub(super) up: isize,
    pub(super) down: isize,
    /// Each with its `x` and `y`.
    pub(super) marks: Vec<(isize, isize, Mark)>,
}

impl Part {
    pub(super) fn of_box(symbol: Symbol, columns: usize) -> Self {
        let width = (columns * COLUMN) as isize + 2 * BOX_PADDING;
        Self {
            width,
            up: BOX_HEIGHT / 2,
            down: BOX_HEIGHT / 2,
            marks: vec![(0, 0, Mark::Box(symbol, width))],
        }
    }

    fn line(&mut self, x: isize, y: isize, commands: String) {
        self.marks.push((x, y, Mark::Line(commands)));
    }

    /// Puts a part in, with a line on from its exit to `end`.
    fn add(&mut self, x: isize, y: isize, part: Self, end: isize) {
        self.width = self.width.max(end);
        self.up = self.up.max(part.up - y);
        self.down = self.down.max(part.down + y);
        if end > x + part.width {
            self.line(x + part.width, y, format!("h{}", end - x - part.width));
        }
        self.marks.extend(part.marks.into_iter().map(|(own_x, own_y, mark)| (own_x + x, own_y + y, mark)));
    }

    /// The level for a part that is to go under all that is there.
    fn level_under(&self, part: &Self) -> isize {
        (self.down + GAP + part.up).max(BENDS)
    }

    /// One that is wider than `room` goes on in further lines, like text.
    pub(super) fn sequence(parts: Vec<Self>, room: isize) -> Self {
        let is_too_wide = parts.iter().map(|part| part.width + LINK).sum::<isize>() - LINK > room;
        let mut lines = Vec::new();
        let mut line = Self::default();
        for part in parts {
            if is_too_wide && line.width > 0 && line.width + LINK + part.width + 2 * BENDS > room {
                lines.push(std::mem::take(&mut line));
            }
            let mut x = line.width;
            if x > 0 {
                line.line(x, 0, format!("h{LINK}"));
                x += LINK;
            }
            let end = x + part.width;
            line.add(x, 0, part, end);
        }
        if lines.is_empty() {
            return line;
        }
        lines.push(line);
        Self::wrapped(lines)
    }

    fn wrapped(lines: Vec<Self>) -> Self {
        let end = BENDS + lines.iter().map(|line| line.width).max().unwrap_or(0);
        let mut whole = Self::default();
        whole.line(0, 0, format!("h{BENDS}"));
        let (mut y, mut exit) = (0, None);
        let count = lines.len();
        for (number, line) in lines.into_iter().enumerate() {
            if let Some(x) = exit {
                let back = (whole.down + LINK).max(y + BENDS);
                let next = back + (LINK + line.up).max(BENDS);
                let (first_drop, second_drop) = (back - y - BENDS, next - back - BENDS);
                let commands = format!(
                    "{EAST_SOUTH}v{first_drop}{SOUTH_WEST}h{}{WEST_SOUTH}v{second_drop}{SOUTH_EAST}",
                    BENDS - x
                );
                whole.line(x, y, commands);
                whole.marks.push(((x + BENDS) / 2, back, Mark::Back));
                y = next;
            }
            let x = if number + 1 == count { end + RADIUS } else { BENDS + line.width };
            whole.add(BENDS, y, line, x);
            exit = Some(x);
        }
        whole.line(end + RADIUS, y, format!("{EAST_NORTH}v{}{NORTH_EAST}", BENDS - y));
        whole.width = end + RADIUS + BENDS;
        whole
    }

    /// The first alternative is on the level of the entry, and the others are under it.
    pub(super) fn choice(alternatives: Vec<Self>, room: isize) -> Self {
        let widest = alternatives.iter().map(|part| part.width).max().unwrap_or(0);
        let fitting = (room / (widest + 2 * BENDS)).max(1) as usize;
        let column_count = alternatives.len().div_ceil(TALLEST_COLUMN).min(fitting);
        if column_count > 1 && alternatives[0].width > 0 {
            return Self::columns(alternatives, column_count);
        }
        let mut whole = Self::default();
        let end = BENDS + widest;
        for (number, part) in alternatives.into_iter().enumerate() {
            if number == 0 {
                whole.line(0, 0, format!("h{BENDS}"));
                whole.add(BENDS, 0, part, end + BENDS);
                continue;
            }
            let y = whole.level_under(&part);
            whole.line(0, 0, format!("{EAST_SOUTH}v{}{SOUTH_EAST}", y - BENDS));
            whole.line(end, y, format!("{EAST_NORTH}v{}{NORTH_EAST}", BENDS - y));
            whole.add(BENDS, y, part, end);
        }
        whole
    }

    /// A line along the top leads into each column, and one along the bottom leads out of them.
    fn columns(mut alternatives: Vec<Self>, count: usize) -> Self {
        let length = alternatives.len().div_ceil(count);
        let mut whole = Self::default();
        let (mut x, mut exits) = (0, Vec::new());
        while !alternatives.is_empty() {
            let parts = Vec::from_iter(alternatives.drain(..length.min(alternatives.len())));
            let end = x + BENDS + parts.iter().map(|part| part.width).max().unwrap_or(0);
            let mut bottom = 0;
            for part in parts {
                let y = (bottom + GAP + part.up).max(BENDS);
                bottom = y + part.down;
                whole.line(0, 0, format!("h{x}{EAST_SOUTH}v{}{SOUTH_EAST}", y - BENDS));
                whole.add(x + BENDS, y, part, end);
                exits.push((end, y));
            }
            x = end + BENDS;
        }
        let (bottom, end) = (whole.down + LINK, whole.width + BENDS);
        for (x, y) in exits {
            whole.line(x, y, format!("{EAST_SOUTH}v{}{SOUTH_EAST}h{}", bottom - y - BENDS, end - x - BENDS));
        }
        whole.line(end, bottom, format!("{EAST_NORTH}v{}{NORTH_EAST}", BENDS - bottom));
        (whole.width, whole.down) = (end + BENDS, bottom);
        whole
    }

    /// The way back runs under the body, through `between`.
    pub(super) fn repeated(body: Self, between: Self) -> Self {
        let end = BENDS + body.width.max(between.width + 2 * BENDS);
        let mut whole = Self::default();
        let start = |part: &Self| (BENDS + end - part.width) / 2;
        whole.line(0, 0, format!("h{}", start(&body)));
        whole.add(start(&body), 0, body, end + BENDS);
        let y = whole.level_under(&between);
        whole.line(end, 0, format!("{EAST_SOUTH}v{}{SOUTH_WEST}", y - BENDS));
        whole.line(
            start(&between),
            y,
            format!("h{}{WEST_NORTH}v{}{NORTH_EAST}", BENDS - start(&between), BENDS - y),
        );
        whole.marks.push((start(&between) - LINK, y, Mark::Back));
        whole.add(start(&between), y, between, end);
        whole
    }
}
