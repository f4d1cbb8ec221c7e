//! The grammar's text around a line.

use super::paged::{PageView, Paged};
use crate::base::words;
use crate::report::{Page, Row, Tone};
use crate::tui::component::View;
use crate::tui::model::Model;

/// The lines shown on either side. A page of a whole file of any size would not be ready within a frame.
const REACH: usize = 2000;
/// The line that was asked for wraps onto so many rows. Every other is cut to one.
const ROWS_FOR_THE_LINE: usize = 8;

pub fn view(line: usize) -> impl View {
    Paged::new(SourceText { line })
}

struct SourceText {
    line: usize,
}

impl PageView for SourceText {
    fn title(&self, model: &Model) -> String {
        format!("{}, line {}", model.grammar().source.name, self.line)
    }

    fn hints(&self) -> &'static [&'static str] {
        &["↑", "PgUp", "e", "Esc"]
    }

    fn source_line(&self) -> Option<usize> {
        Some(self.line)
    }

    fn write(&self, page: &mut Page, model: &Model) {
        let source = &model.grammar().source;
        let digits = source.line_count().to_string().len();
        let first = self.line.saturating_sub(REACH).max(1);
        let last = source.line_count().min(self.line + REACH);
        let text = |line, length| words::excerpt(source.line_text(line), length).replace('\t', "    ");
        for line in first..=last {
            if line == self.line {
                let number = Row::of(Tone::Marked, format!("{line:>digits$}▸"));
                page.wrap(
                    number.strong(format!(" {}", text(line, ROWS_FOR_THE_LINE * page.width))),
                    digits + 2,
                );
            } else {
                let number = Row::of(Tone::Dim, format!("{line:>digits$} "));
                page.push(number.plain(format!(" {}", text(line, page.width))));
            }
        }
    }
}
