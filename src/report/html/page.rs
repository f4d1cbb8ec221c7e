//! The frame of the page, and which sections it has.

use std::path::Path;

use super::markup::Html;
use super::{conflicts, parse, states, syntax, tables};
use crate::base::IndexVec;
use crate::explain::{Explanation, Group};
use crate::input::TextWriter;
use crate::parse::Parser;
use crate::report::drawing::svg;
use crate::report::figures::AnyRun;
use crate::report::text::{check, predictive};
use crate::table::ConflictId;
use crate::table::predictive::PredictiveTable;

/// The policy has the browser refuse to load anything, whatever the page should say.
const HEAD: &str = "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
    <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
    <meta http-equiv=\"Content-Security-Policy\" \
    content=\"default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n";

/// What the page says beside the syntax.
#[derive(Clone, Copy)]
pub(crate) enum Analysis<'a> {
    None,
    BottomUp {
        parser: &'a Parser,
        groups: &'a [Group],
        explanations: &'a IndexVec<ConflictId, Explanation>,
        /// Every conflict in full, and not only the first few of each cause.
        shows_all: bool,
    },
    TopDown(&'a PredictiveTable),
}

/// The grammar is the writer's.
pub(crate) fn report(writer: &TextWriter, analysis: Analysis, run: Option<AnyRun>) -> String {
    let grammar = &**writer.grammar();
    let mut body = Html::new(grammar);
    let places = run.map(parse::places).unwrap_or_default();
    if let Some(run) = run {
        parse::write(&mut body, run);
    }
    let summary = match analysis {
        Analysis::None => {
            syntax::write(&mut body, writer, false);
            String::new()
        }
        Analysis::BottomUp { parser, groups, explanations, shows_all } => {
            conflicts::write(&mut body, writer, &parser.table, groups, explanations, shows_all);
            syntax::write(&mut body, writer, true);
            tables::write_rules(&mut body);
            tables::write_lr_table(&mut body, parser, &places);
            states::write(&mut body, &parser.table);
            tables::write_sets(&mut body);
            check::summary(parser)
        }
        Analysis::TopDown(table) => {
            conflicts::write_top_down(&mut body, table);
            syntax::write(&mut body, writer, true);
            tables::write_rules(&mut body);
            tables::write_predictive_table(&mut body, table, &places);
            tables::write_sets(&mut body);
            predictive::headline(table)
        }
    };

    // The page is handed to others, who have no use for the folder.
    let path = &grammar.source.name;
    let name = Path::new(path).file_name().unwrap_or_default().to_string_lossy();
    let summary = summary.strip_prefix(&format!("{path}: ")).unwrap_or(&summary);
    let mut page = Html::new(grammar);
    page.tags(HEAD).tags("<title>").text(&name).tags("</title>\n");
    page.tags("<style>\n").tags(svg::STYLE).tags(include_str!("page.css")).tags("</style>\n");
    page.tags("<header><h1>").text(&name).tags("</h1><p>").text(summary).tags("</p></header>\n");
    if body.sections.len() > 1 {
        page.tags("<nav>");
        for (id, title) in &body.sections {
            page.link(id, title).tags(" ");
        }
        page.tags("</nav>\n");
    }
    let mut page = page.into_markup() + "<main>\n" + &body.finish() + "</main>\n";
    if run.is_some() {
        page += concat!("<script>\n", include_str!("page.js"), "</script>\n");
    }
    page + "</html>\n"
}
