//! The rows in sight: a gutter with the line's number, the rule's and a mark, and as much of the text as fits.
//!
//! A row that is too long is moved sideways by itself, so that its selected piece or its dot is in sight.

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::state::{GrammarPane, VisibleRows};
use crate::base::{Span, words};
use crate::report::text::source::{Dot, Piece, Subject};
use crate::report::{Page, Row, Tone};
use crate::tui::model::{COUNT_WIDTH, Model, PaneId};
use crate::tui::widgets::{RowCursor, frame};

/// The error's message gets at most this part of the pane, so that the text around it stays in sight.
const ERROR_SHARE: usize = 3;
/// A text that is written from other files shows their line numbers, as every message does.
const DIGITS_OF_ORIGINALS: usize = 5;

impl VisibleRows {
    pub(super) fn draw(&self, buffer: &mut Buffer, cursor: &RowCursor, is_active: bool) {
        frame::border(buffer, cursor.area(), &self.title, is_active);
        frame::rows(buffer, frame::inside(cursor.area()), &self.rows);
        if is_active {
            cursor.draw_marker(buffer);
        }
        cursor.draw_note(buffer, self.above, self.below);
    }
}

pub(super) struct WrittenRow {
    row: Row,
    /// The columns of each stop. They are empty for one that is out of sight to the left.
    stops: Vec<Range<usize>>,
}

impl WrittenRow {
    pub(super) fn stop_at(&self, column: usize) -> Option<usize> {
        self.stops.iter().position(|columns| columns.contains(&column))
    }
}

impl GrammarPane {
    pub(super) fn write(&mut self, model: &Model) -> VisibleRows {
        self.visible.has_focus = model.focus.pane() == PaneId::Grammar;
        let in_sight = self.cursor.in_sight();
        let mut rows: Vec<_> = in_sight.clone().map(|row| self.written_row(row, model).row).collect();
        rows.resize(self.cursor.height(), Row::new());
        rows.extend(self.error_rows(model, self.cursor.area()));

        let kernel = || self.dots.marks.dots.iter().filter(|dot| dot.is_kernel);
        let row_of = |dot: &Dot| self.listing.row_at(dot.offset);
        let remark = |has_dot| if has_dot { " •" } else { "" };
        VisibleRows {
            title: self.title(model),
            rows,
            above: remark(kernel().any(|dot| row_of(dot) < in_sight.start)),
            below: remark(kernel().any(|dot| row_of(dot) >= in_sight.end)),
            has_focus: self.visible.has_focus,
        }
    }

    fn title(&self, model: &Model) -> Row {
        let source = &self.listing.tree.source;
        let mut details = Vec::new();
        if let Some(error) = self.dots.marks.error {
            details.push(Row::of(Tone::Bad, format!("error in line {}", source.line(error))));
        } else if !self.is_current {
            details.push(Row::of(Tone::Warning, "newer than the table"));
        }
        if let Some(head) = self.listing.head_of(self.cursor.row())
            && self.listing.row_at(head.start()) < self.cursor.in_sight().start
        {
            details.push(Row::of(Tone::Plain, source.slice(head)));
        }
        if self.visible.has_focus {
            let line = source.line(Span::at(self.selected_offset(model)));
            details.push(Row::of(Tone::Plain, format!("line {line}")));
        }
        if self.is_current && model.tables.has_states() {
            details.push(Row::of(Tone::Plain, format!("state {}", model.cursor().state)));
        }
        // The later details give way, since a number that is cut short would mislead.
        let room = usize::from(frame::inside(self.cursor.area()).width);
        while details.len() > 1 && frame::title("Grammar", details.clone()).width() > room {
            details.pop();
        }
        frame::title("Grammar", details)
    }

    /// What is wrong with the text, for the bottom of the pane.
    pub(super) fn error_rows(&self, model: &Model, area: Rect) -> Vec<Row> {
        let Some(error) = model.document.text_error().and_then(|rejection| rejection.errors.first()) else {
            return Vec::new();
        };
        let inner = frame::inside(area);
        let mut message = Row::of(Tone::Bad, format!("× {}", error.message));
        if let Some(help) = &error.help {
            message = message.plain(format!("; {help}"));
        }
        let mut page = Page::written(inner.width.into(), |page| page.wrap(message, "  ".len()));
        page.keep(usize::from(inner.height) / ERROR_SHARE, Row::of(Tone::Dim, "…"));
        page.rows
    }

    pub(super) fn written_row(&self, row: usize, model: &Model) -> WrittenRow {
        let gutter =
            self.line_number(row).then(self.use_count(row, model)).then(self.rule_number(row, model));
        let room = usize::from(frame::inside(self.cursor.area()).width).saturating_sub(gutter.width());
        let pieces = self.listing.pieces(row, model.grammar(), &self.dots.marks);
        let selected = if self.visible.has_focus && row == self.cursor.row() { self.stop } else { None };

        let mut text = Row::new();
        let mut columns = Vec::new();
        let mut stops = Vec::new();
        for piece in &pieces {
            let start = columns.last().map_or(0, |last: &Range<usize>| last.end);
            columns.push(start..start + piece.text.width());
            let is_selected = piece.is_stop() && selected == Some(stops.len());
            text = text.then(if is_selected {
                piece.text.clone().toned(Tone::Marked)
            } else {
                piece.text.clone()
            });
            if piece.is_stop() {
                stops.push(start..start + piece.text.width());
            }
        }
        let text = text.trimmed();
        let wanted = match selected.and_then(|stop| stops.get(stop)) {
            Some(columns) => columns.clone(),
            None => self.columns_to_show(&pieces, &columns),
        };
        let shift = shift_for(wanted, &columns, text.width(), room);
        let shown = match shift {
            0 => text,
            _ => Row::of(Tone::Dim, "…").then(text.columns(shift + 1, usize::MAX)),
        };
        let on_screen = |column: usize| gutter.width() + column.saturating_sub(shift);
        let stops =
            stops.into_iter().map(|columns| on_screen(columns.start)..on_screen(columns.end)).collect();
        WrittenRow { row: gutter.then(shown.clipped(room)), stops }
    }

    /// Those of the row's error, or of its foremost dot and the symbol after that.
    fn columns_to_show(&self, pieces: &[Piece], columns: &[Range<usize>]) -> Range<usize> {
        let marks = &self.dots.marks;
        let is_error = |piece: &Piece| marks.error.is_some_and(|error| error.start() == piece.offset);
        if let Some(error) = pieces.iter().rposition(is_error) {
            return columns[error].clone();
        }
        let is_marked = |piece: &Piece| matches!(piece.subject, Subject::Dot | Subject::Rule(_));
        let foremost =
            pieces.iter().position(|piece| is_marked(piece) && Some(piece.offset) == self.dots.focus);
        let Some(dot) = foremost.or_else(|| pieces.iter().rposition(|piece| piece.subject == Subject::Dot))
        else {
            return 0..0;
        };
        let next = (dot + 1..pieces.len()).find(|&piece| pieces[piece].is_stop());
        let symbol = next.filter(|&next| matches!(pieces[next].subject, Subject::Symbol(_)));
        columns[dot].start..columns[symbol.unwrap_or(dot)].end
    }

    /// A line that takes several rows has its number at the first of them that is in sight.
    fn line_number(&self, row: usize) -> Row {
        let source = &self.listing.tree.source;
        let line_of = |row: usize| source.line(Span::at(self.listing.rows[row].span.start()));
        let goes_on = row > self.cursor.in_sight().start && line_of(row - 1) == line_of(row);
        let number = Row::new().dim_if(!goes_on, source.file_line(line_of(row)).to_string());
        let digits = if source.originals.is_some() {
            DIGITS_OF_ORIGINALS
        } else {
            source.line_count().to_string().len()
        };
        number.right_aligned(digits).plain(" ")
    }

    /// `12×`: how often the test inputs use the row's rule, or the least used of several. The column stays while the
    /// inputs are run again, so that the text does not jump.
    fn use_count(&self, row: usize, model: &Model) -> Row {
        if model.tests_to_run().is_none() {
            return Row::new();
        }
        let run = if self.is_current { model.test_run() } else { None };
        let least = run.and_then(|run| {
            self.listing.rules_numbered_in(row).map(|rule| run.coverage.reductions[rule]).min()
        });
        let count = match least {
            Some(0) => Row::of(Tone::Warning, "0×"),
            Some(count) => Row::of(Tone::Dim, words::abbreviated(count) + "×"),
            None => Row::new(),
        };
        count.right_aligned(COUNT_WIDTH - " ".len()).plain(" ")
    }

    /// `r4`, then `!` if the rule is in a conflict. A text without numbers has the mark of its error.
    fn rule_number(&self, row: usize, model: &Model) -> Row {
        let listed = self.listing.rows[row];
        if !self.is_current {
            let has_error =
                self.dots.marks.error.is_some_and(|error| self.listing.row_at(error.start()) == row);
            return Row::of(Tone::Bad, if has_error { "× " } else { "  " });
        }
        let number_width = format!("r{}", model.grammar().rules.len() - 1).len();
        let mut gutter = Row::new();
        if let Some(rule) = listed.rule {
            if listed.has_number {
                let tone =
                    if self.dots.marks.active_rule == Some(rule) { Tone::Marked } else { Tone::Reduce };
                gutter = Row::of(tone, format!("r{rule}")).right_aligned(number_width);
            }
            let mut rules = self.listing.rules_numbered_in(row);
            if rules.any(|rule| self.is_in_conflict[rule]) {
                gutter = gutter.padded(number_width).with(Tone::Bad, "!");
            }
        }
        gutter.padded(number_width + usize::from(model.tables.has_conflicts()) + " ".len())
    }
}

/// How many columns to drop at the left of a row `width` wide, so that `wanted` is within `room`. The first
/// and the last column of the room may go to a `…`. Where it can, it cuts just before a piece.
fn shift_for(wanted: Range<usize>, pieces: &[Range<usize>], width: usize, room: usize) -> usize {
    let end = width.min(wanted.end + 1);
    if end <= room {
        return 0;
    }
    let most = wanted.start.saturating_sub(1);
    let least = most.min(end - room);
    let mut cuts = pieces.iter().map(|piece| piece.start.saturating_sub(1));
    cuts.find(|&cut| cut >= least).map_or(least, |cut| cut.min(most))
}
