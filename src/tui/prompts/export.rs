//! `:export`, which writes what has the focus in the format of a file's ending.

use std::io::Cursor;
use std::path::{Path, PathBuf};

use anyhow::{Context as _, Result, bail, ensure};
use crossterm::event::{KeyCode, KeyEvent};

use crate::base::{IndexVec, Source, file, save, words};
use crate::report::figures::{self, FigureFormat, FigureOptions, Subject};
use crate::report::html::{self, Analysis};
use crate::report::{Row, Tone};
use crate::tui::actions::navigation;
use crate::tui::component::{Context, Prompt, PromptState};
use crate::tui::model::{Model, PaneId};
use crate::tui::panes::automaton::AutomatonPane;
use crate::tui::panes::parse::tree_view::TreeView;
use crate::tui::views::sets::AllSets;
use crate::tui::widgets::PromptLine;

const PAGE_ENDINGS: [&str; 2] = ["html", "htm"];
/// A file is held in memory until it is saved. Only DOT has no smaller limit of its own.
const MOST_BYTES: usize = 50_000_000;
const STILL_EXPLAINING: &str = "the conflicts are still being explained; try again in a moment";

fn ending(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

fn format_of(path: &Path) -> Option<FigureFormat> {
    FigureFormat::ALL.into_iter().find(|format| format.ending() == ending(path))
}

/// Whether a name is that of a page or a figure. A grammar may well be a `.txt`.
pub(super) fn is_for_export(path: &Path) -> bool {
    PAGE_ENDINGS.contains(&ending(path).as_str())
        || format_of(path).is_some_and(|format| format != FigureFormat::Text)
}

pub(in crate::tui) fn export(context: &mut Context, name: &str) {
    match prepare(context, PathBuf::from(name)) {
        Ok(export) if export.path.symlink_metadata().is_ok() => context.ask(export),
        Ok(export) => export.write(context.model),
        Err(error) => context.model.status.complain(format!("Not exported: {error:#}.")),
    }
}

fn prepare(context: &Context, path: PathBuf) -> Result<Export> {
    let model = &*context.model;
    let own_path = model.document.path().and_then(|own| file::resolve(own).ok());
    ensure!(own_path.is_none() || own_path != file::resolve(&path).ok(), "that is the grammar's own file");
    ensure!(model.shows_last_grammar(), "the table is still being built; try again in a moment");
    if PAGE_ENDINGS.contains(&ending(&path).as_str()) {
        return Ok(Export { path, what: "report", text: page(model)? });
    }
    let Some(format) = format_of(&path) else {
        let endings = FigureFormat::ALL.map(|format| format!(".{}", format.ending()));
        bail!("the name must end in .html, {}", words::list(endings, "or", usize::MAX));
    };

    let writer = model.document.writer();
    let run = || model.stepper.trace().run().context("there is no parse yet");
    let is_drawing = matches!(format, FigureFormat::Svg | FigureFormat::Dot);
    let state = model.cursor().state.to_string();
    let mut options = FigureOptions::default();
    let subject = match model.focus.pane() {
        _ if context.is_on_top::<AllSets>() => Subject::Sets(model.grammar()),
        _ if context.is_on_top::<TreeView>() => Subject::Tree(run()?, Some(model.stepper.step())),
        _ if context.is_on_top::<AutomatonPane>() => Subject::States(model.table()),
        _ if model.focus.is_on_view() => {
            bail!("this view has no figure; Esc goes back to the panes, and .html writes the report")
        }
        PaneId::Grammar | PaneId::Editor => {
            Subject::Rules(&writer, model.grammar().rules[navigation::present_rule(model)].lhs)
        }
        PaneId::Items if !model.tables.has_states() => Subject::Sets(model.grammar()),
        PaneId::Items => {
            options = FigureOptions { part: Some(&state), shows_closures: true, is_blank: false };
            Subject::States(model.table())
        }
        PaneId::Automaton => Subject::States(model.table()),
        PaneId::Table => {
            model.tables.top_down().map_or(Subject::Table(model.tables.parser()), Subject::PredictiveTable)
        }
        PaneId::Parse if is_drawing => Subject::Tree(run()?, Some(model.stepper.step())),
        PaneId::Parse => Subject::Trace(run()?),
        PaneId::Conflicts if model.tables.has_states() => {
            let cell = model.selection.conflict().context("no conflict is chosen")?;
            Subject::Conflict(
                &writer,
                model.table(),
                model.document.explanation(cell).context(STILL_EXPLAINING)?,
            )
        }
        PaneId::Conflicts | PaneId::Precedence | PaneId::Effect => {
            bail!("this pane has no figure; Tab goes to another, and .html writes the report")
        }
    };
    let what = if options.part.is_some() { "item set" } else { subject.name() };
    let mut text = Cursor::new(vec![0; MOST_BYTES].into_boxed_slice());
    let outcome = figures::write(&mut text, subject, format, options);
    let length = text.position() as usize;
    ensure!(
        length < MOST_BYTES,
        "this {what} is too large; `lrdbg` with --format {} prints it",
        format.ending()
    );
    outcome?;
    Ok(Export { text: String::from_utf8_lossy(&text.get_ref()[..length]).into(), path, what })
}

/// The report, with the input that is on the screen.
fn page(model: &Model) -> Result<String> {
    let (writer, run) = (model.document.writer(), model.stepper.trace().run());
    if let Some(table) = model.tables.top_down() {
        return Ok(html::report(&writer, Analysis::TopDown(table), run));
    }
    ensure!(!model.document.is_explaining() || !model.tables.has_conflicts(), STILL_EXPLAINING);
    let mut explanations = IndexVec::default();
    for conflict in model.table().conflicts.iter() {
        explanations.push(model.document.explanation(conflict.cell).context(STILL_EXPLAINING)?.clone());
    }
    let (parser, groups) = (model.tables.parser(), model.document.groups());
    Ok(html::report(
        &writer,
        Analysis::BottomUp { parser, groups, explanations: &explanations, shows_all: false },
        run,
    ))
}

/// As a prompt, it asks whether to replace the file.
struct Export {
    path: PathBuf,
    what: &'static str,
    text: String,
}

impl Export {
    fn write(&self, model: &mut Model) {
        let name = self.path.display().to_string();
        match save::write(&self.path, &Source::new(&name, &self.text)) {
            Ok(()) => model.status.show(Row::of(Tone::Good, format!("Wrote the {} to {name}", self.what))),
            Err(error) => model.status.complain(format!("Not exported to {name}: {error:#}.")),
        }
    }
}

impl Prompt for Export {
    fn line(&self, _model: &Model) -> PromptLine<'_> {
        let note = format!("{} already exists.", self.path.file_name().unwrap_or_default().display());
        PromptLine { label: " Replace it?  y: yes   n: no ", note: Some(note), field: None }
    }

    fn handle_key(&mut self, key: KeyEvent, context: &mut Context) -> PromptState {
        if key.code == KeyCode::Char('y') {
            self.write(context.model);
        }
        PromptState::Closed
    }
}
