//! The views of the file itself: its text, and the warnings about it.

use crate::base::words;
use crate::report::text::diagnostics;
use crate::report::{Page, Row, Tone};
use crate::tui::state::App;

pub fn write_source(page: &mut Page, app: &App, wanted: usize) {
    const REACH: usize = 2000;
    let source = &app.grammar().source;
    let (last, digits) = (source.line_count().min(wanted + REACH), source.line_count().to_string().len());
    for line in wanted.saturating_sub(REACH).max(1)..=last {
        let number = Row::of(
            if line == wanted { Tone::Marked } else { Tone::Dim },
            format!("{line:>digits$}{}", if line == wanted { "▸" } else { " " }),
        );
        let text =
            |lines: usize| words::excerpt(source.line_text(line), lines * page.width).replace('\t', "    ");
        if line == wanted {
            page.wrap(number.strong(format!(" {}", text(8))), digits + 2);
        } else {
            page.push(number.plain(format!(" {}", text(1))));
        }
    }
}

pub fn write_warnings(page: &mut Page, app: &App) {
    const MOST: usize = 500;
    let lexer =
        app.settings.lexer.iter().flat_map(|lexer| {
            app.findings.lexer_warnings.iter().map(|warning| (&lexer.source, warning, false))
        });
    for (source, warning, is_grammar) in lexer
        .chain(app.findings.warnings.iter().map(|warning| (&app.grammar().source, warning, true)))
        .take(MOST)
    {
        page.gap();
        diagnostics::write(page, source, warning, is_grammar);
    }
    if page.rows.is_empty() {
        page.paragraph("There are no warnings.");
    } else if app.findings.warnings.len() > MOST {
        page.note("… `lrdbg check --format json` lists them all.");
    }
}
