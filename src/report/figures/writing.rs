//! From a subject and a format to the text of a file, or to the reason why there is none.

use std::io::Write;

use anyhow::{Context, Result, bail, ensure};

use super::grid::Grid;
use super::run::AnyRun;
use super::tree::TreeLayout;
use super::{grids, part};
use crate::base::words;
use crate::explain::Explanation;
use crate::grammar::{Grammar, Nonterminal};
use crate::input::TextWriter;
use crate::parse::Parser;
use crate::report::drawing::svg;
use crate::report::drawing::syntax_diagram::SyntaxDiagrams;
use crate::report::drawing::{automaton, brackets};
use crate::report::machine::{csv, dot, latex};
use crate::report::text::conflict;
use crate::report::{Page, Row, ascii, markdown};
use crate::table::Table;
use crate::table::predictive::PredictiveTable;

/// In characters. LaTeX's is some thirty pages, and the others' is what a spreadsheet or an editor opens at once.
const LATEX_ROOM: usize = 100_000;
const ROOM: usize = 3_000_000;
/// Of a trace's stack and input. LaTeX's leaves the rows readable on a page.
const LATEX_STACK_WIDTH: usize = 30;
const STACK_WIDTH: usize = 200;
/// More nodes could not be read on a page, or would make an SVG viewer slow.
const MOST_LATEX_NODES: usize = 300;
const MOST_NODES: usize = 5_000;
/// That of the command line in a pipe.
const PAGE_WIDTH: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FigureFormat {
    Text,
    Latex,
    Markdown,
    Csv,
    Svg,
    Dot,
}

impl FigureFormat {
    pub(crate) const ALL: [Self; 6] =
        [Self::Latex, Self::Markdown, Self::Csv, Self::Svg, Self::Dot, Self::Text];

    /// Of a file's name.
    pub(crate) fn ending(self) -> &'static str {
        match self {
            Self::Text => "txt",
            Self::Latex => "tex",
            Self::Markdown => "md",
            Self::Csv => "csv",
            Self::Svg => "svg",
            Self::Dot => "dot",
        }
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct FigureOptions<'a> {
    /// As the user typed it.
    pub(crate) part: Option<&'a str>,
    pub(crate) is_blank: bool,
    /// In a drawing of the automaton.
    pub(crate) shows_closures: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum Subject<'a> {
    Table(&'a Parser),
    PredictiveTable(&'a PredictiveTable),
    /// The item sets, which SVG and DOT draw as the automaton.
    States(&'a Table),
    Sets(&'a Grammar),
    Trace(AnyRun<'a>),
    /// As it stands before a step, or else at the end.
    Tree(AnyRun<'a>, Option<usize>),
    /// The rules, of which SVG draws one nonterminal's as a syntax diagram.
    Rules(&'a TextWriter, Nonterminal),
    Conflict(&'a TextWriter, &'a Table, &'a Explanation),
}

impl Subject<'_> {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Table(_) | Self::PredictiveTable(_) => "table",
            Self::States(_) => "automaton",
            Self::Sets(_) => "table of sets",
            Self::Trace(_) => "trace",
            Self::Tree(..) => "tree",
            Self::Rules(..) => "grammar",
            Self::Conflict(..) => "conflict",
        }
    }

    fn formats(self) -> &'static [FigureFormat] {
        use FigureFormat::{Csv, Dot, Latex, Markdown, Svg, Text};
        match self {
            Self::Table(_) | Self::PredictiveTable(_) | Self::Sets(_) | Self::Trace(_) => {
                &[Latex, Markdown, Csv, Text]
            }
            Self::States(_) => &FigureFormat::ALL,
            Self::Tree(..) => &[Latex, Svg, Dot],
            Self::Rules(..) => &[Latex, Markdown, Csv, Svg, Text],
            Self::Conflict(..) => &[Latex, Markdown, Svg, Text],
        }
    }

    fn too_large(self) -> String {
        let way = match self {
            Self::Table(_) => "`lrdbg table --part 0-9,14` gives the rows of some states",
            Self::PredictiveTable(_) => "`lrdbg table --part NAME,NAME` gives the rows of some nonterminals",
            Self::States(_) => "`lrdbg states --part 0-9,14` gives some states",
            Self::Sets(_) => "`lrdbg sets --part NAME,NAME` gives the sets of some nonterminals",
            Self::Trace(_) => "`lrdbg parse --trace --part 1-40` gives some steps",
            Self::Tree(..) => "`lrdbg parse --part 1-20` gives the subtrees over some tokens",
            Self::Rules(..) => "`lrdbg table` lists the rules",
            Self::Conflict(..) => "`lrdbg explain` shows it as text",
        };
        format!("this {} is too large for one figure; {way}", self.name())
    }
}

/// Nothing is written of a figure that is refused. DOT is for a program, and so is written however large it is.
pub(crate) fn write(
    out: &mut impl Write,
    subject: Subject,
    format: FigureFormat,
    options: FigureOptions,
) -> Result<()> {
    let endings = subject.formats().iter().map(|format| format!(".{}", format.ending()));
    ensure!(
        subject.formats().contains(&format),
        "the {} can be written as {}",
        subject.name(),
        words::list(endings, "or", usize::MAX)
    );
    let figure = match (subject, format) {
        (Subject::States(table), FigureFormat::Dot) => {
            let states = part::chosen_states(options.part, table)?;
            return Ok(dot::automaton(out, table, &states, options.shows_closures)?);
        }
        (Subject::States(table), FigureFormat::Svg) => {
            automaton::as_svg(table, &part::chosen_states(options.part, table)?, options.shows_closures)
        }
        (Subject::Rules(writer, nonterminal), FigureFormat::Svg) => {
            let diagram = SyntaxDiagrams::new(writer).draw(nonterminal, |_| None);
            (diagram.rules_left_out == 0).then(|| diagram.picture.into_file())
        }
        (Subject::Tree(run, step), _) => {
            let mut trees = run.trees(step);
            if let Some(part) = options.part {
                trees.keep_tokens(&part::range(part, "token", 1, run.input().tokens.len())?);
            }
            if format == FigureFormat::Dot {
                return Ok(dot::trees(out, trees.grammar, run.input(), &trees, &trees.roots)?);
            }
            let layout =
                trees.layout(if format == FigureFormat::Latex { MOST_LATEX_NODES } else { MOST_NODES });
            layout.and_then(|layout| drawn(&[(Row::new(), layout)], format))
        }
        (Subject::Conflict(writer, table, explanation), _) => conflict(writer, table, explanation, format)?,
        _ => grid(subject, format, options)?.map(|grid| match format {
            FigureFormat::Latex if matches!(subject, Subject::States(_)) => latex::item_sets(&grid),
            FigureFormat::Latex => latex::table(&grid),
            FigureFormat::Markdown => markdown::table(&grid),
            FigureFormat::Csv => csv::write(&grid),
            _ => plain_text(&grid.page()),
        }),
    };
    Ok(out.write_all(figure.with_context(|| subject.too_large())?.as_bytes())?)
}

fn plain_text(page: &Page) -> String {
    page.rows.iter().map(|row| ascii::shown(row.text().trim_end(), false) + "\n").collect()
}

/// `None` if it is too large.
fn grid(subject: Subject, format: FigureFormat, options: FigureOptions) -> Result<Option<Grid>> {
    let (room, stack_width) =
        if format == FigureFormat::Latex { (LATEX_ROOM, LATEX_STACK_WIDTH) } else { (ROOM, STACK_WIDTH) };
    let mut grid = match subject {
        Subject::Table(parser) => {
            let states = part::chosen_states(options.part, &parser.table)?;
            grids::lr_table(parser, &states, &grids::columns_for(parser, &states, room), room)
        }
        Subject::PredictiveTable(table) => {
            grids::predictive_table(table, &part::nonterminals(options.part, &table.grammar)?, room)
        }
        Subject::States(table) => grids::item_sets(table, &part::chosen_states(options.part, table)?, room),
        Subject::Sets(grammar) => {
            let nonterminals = part::nonterminals(options.part, grammar)?;
            grids::sets(grammar, &nonterminals, grammar.terminals.len(), room)
        }
        Subject::Trace(run) => {
            let steps = part::positions(options.part, "step", 1, run.text().step_count())?;
            grids::trace(run, &steps, stack_width, room)
        }
        Subject::Rules(writer, _) => grids::rules(writer.grammar(), room),
        Subject::Tree(..) | Subject::Conflict(..) => bail!("a {} has no rows", subject.name()),
    };
    if let Some(grid) = &mut grid
        && options.is_blank
    {
        // A trace keeps the stack and the input that it starts from: all of its first row but the action.
        let given = if let Subject::Trace(_) = subject { grid.columns.len() - 2 } else { 0 };
        grid.make_blank(given);
    }
    Ok(grid)
}

/// Trees side by side, each under its title. `None` if they are too large.
fn drawn(trees: &[(Row, TreeLayout)], format: FigureFormat) -> Option<String> {
    if format == FigureFormat::Latex {
        return latex::trees(trees);
    }
    Some(svg::trees(trees, |_| None).into_file())
}

fn conflict(
    writer: &TextWriter,
    table: &Table,
    explanation: &Explanation,
    format: FigureFormat,
) -> Result<Option<String>> {
    let mut page = Page::new(PAGE_WIDTH);
    let mut trees = Vec::new();
    conflict::write_verdict_with(&mut page, writer, table, explanation, &mut |page, figures| {
        trees.extend(figures.iter().filter_map(|figure| Some((figure.title.clone(), figure.layout()?))));
        brackets::write(page, figures);
    });
    conflict::write_competing_items(&mut page, table, explanation.cell);
    match format {
        FigureFormat::Text => Ok(Some(plain_text(&page))),
        FigureFormat::Markdown => Ok(Some(markdown::block(&plain_text(&page)) + "\n")),
        _ if trees.is_empty() => bail!("this conflict has no example to draw"),
        _ => Ok(drawn(&trees, format)),
    }
}
