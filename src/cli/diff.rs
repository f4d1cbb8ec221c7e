//! The `diff` command.

use anyhow::{Context, Result};
use clap::ValueEnum;

use super::arguments::{DiffOptions, FailureKind, Format};
use super::{Finding, Invocation, load, test};
use crate::compare::{Answer, Change, Effect, Side, Sides};
use crate::document::Document;
use crate::document::queries::{Baseline, Comparison};
use crate::report::Page;
use crate::report::findings::{self, Kind};
use crate::report::machine::json;
use crate::report::markdown::{self, Length};
use crate::report::text::effect::Listing;
use crate::report::text::{effect, phrases, suite};
use crate::suite::{InputChange, InputChanges};

impl Invocation<'_> {
    pub(super) fn diff(&mut self, options: &DiffOptions) -> Result<()> {
        let Sides { old: mut old_document, new: mut document } = self.open_versions(options)?;
        // A copy of the old grammar still names today's lexer in its `%lexer`, which says nothing of the old one.
        let lexer_file = |document: &Document| document.lexer_path()?.canonicalize().ok();
        let names_new_lexer = options.old_lexer.is_none()
            && lexer_file(&document).is_some_and(|new| lexer_file(&old_document) == Some(new));
        let old_lexer = old_document.settings().lexer.clone().filter(|_| !names_new_lexer);
        let has_lexer = old_lexer.is_some() || document.settings().lexer.is_some();
        let old = load::lr_table(&mut old_document, "diff")?;
        load::lr_table(&mut document, "diff")?;
        let mut selection = options.inputs.selection(&document);
        // With --since there is one grammar, so what stands in the place of the second is an input.
        if options.since.is_some() {
            selection.accept.splice(..0, options.new.clone());
        }
        let changes = test::changed_inputs(&old_document, &mut document, selection)?;
        let changes = changes.as_deref();
        if let Some(error) = changes.and_then(suite::comparison_error) {
            self.has_unread_file = true;
            self.err.line(error)?;
        }
        let unread_lexer = document.lexer_error().cloned();
        let compared = load::compute::<Comparison>(&mut document, Baseline::Other(old, old_lexer))?;
        let found = compared.effect.as_ref().context(load::NO_RESULT)?;
        self.finding =
            Finding::faulty_if(options.fail_on.iter().any(|&kind| has_failure(found, changes, kind)));

        let list =
            || findings::of_diff(found, changes, |kind| options.fail_on.iter().any(|own| own.covers(kind)));
        let width = self.out.width;
        let report = || Page::written(width, |page| write_report(page, found, changes, options, has_lexer));
        let length = if options.all { Length::Whole } else { Length::OfComment };
        match self.options.format {
            Format::Json => json::diff(&mut self.out.stream, found, changes)?,
            Format::Short | Format::Sarif => self.print_list(list(), unread_lexer.as_ref())?,
            Format::Markdown => {
                let listed = unread_lexer.iter().flat_map(findings::of_rejection).chain(list()).collect();
                markdown::diff(&mut self.out.stream, found, changes, listed, &report(), length)?
            }
            _ => self.out.print(&report())?,
        }
        Ok(())
    }

    fn open_versions(&mut self, options: &DiffOptions) -> Result<Sides<Document>> {
        let (old_lexer, lexer) = (options.old_lexer.as_deref(), self.options.lexer.as_deref());
        if let Some(revision) = &options.since {
            let new = self.open_path(&options.old, lexer)?;
            return Ok(Sides { old: self.open_revision(revision, &new, old_lexer)?, new });
        }
        let new_path = options.new.as_deref().context("name the new grammar, or a revision with --since")?;
        Ok(Sides { old: self.open_path(&options.old, old_lexer)?, new: self.open_path(new_path, lexer)? })
    }
}

/// `has_lexer` if either version has one.
fn write_report(
    page: &mut Page,
    found: &Effect,
    changes: Option<&InputChanges>,
    options: &DiffOptions,
    has_lexer: bool,
) {
    let listing = if options.all { Listing::All } else { Listing::OneForEachCause };
    effect::write(page, found, listing);
    if let Some(changes) = changes {
        suite::write_changes(
            page,
            changes,
            if options.all { suite::Listing::All } else { suite::Listing::FirstFew },
        );
    }
    page.gap();
    write_hints(page, found, changes, &options.fail_on, listing);
    if found.lexers.is_none() && has_lexer {
        page.paragraph(
            "The lexer of only one version is known, so only tokens are compared. To compare texts, give both \
             --old-lexer and --lexer, even if they are the same file.",
        );
    } else if found.lexers.is_none() && !found.new_keywords().is_empty() {
        let flags = if options.since.is_some() { "--lexer" } else { "--old-lexer and --lexer" };
        page.note(format!("With {flags}, `diff` compares texts, and not only tokens."));
    }
    for (side, title) in [(Side::Old, "before:"), (Side::New, "after: ")] {
        let table = &found.tables[side];
        let grammar = &table.grammar.source.name;
        let lexer = found.lexers.as_ref().map(|lexers| &lexers.sources[side].name);
        let lexer =
            lexer.filter(|&name| name != grammar).map(|name| format!(" with {name}")).unwrap_or_default();
        page.note(format!("{title} {grammar}{lexer}, {}", phrases::conflicts_of(table)));
    }
}

/// The flags that bear on what `diff` has just said.
fn write_hints(
    page: &mut Page,
    effect: &Effect,
    inputs: Option<&InputChanges>,
    fail_on: &[FailureKind],
    listing: Listing,
) {
    let has_more = |change| effect.by_cause(change).iter().any(|group| group.len() > 1);
    if listing != Listing::All && [Change::Lost, Change::Regrouped, Change::Gained].into_iter().any(has_more)
    {
        page.note("--all shows every sentence that was found.");
    }
    // `reparsed` is `regrouped` and new shapes together.
    let mut narrower = Vec::new();
    for &kind in fail_on {
        let kind = if kind == FailureKind::Reparsed { FailureKind::Regrouped } else { kind };
        if !narrower.contains(&kind) {
            narrower.push(kind);
        }
    }
    let fails_on = |kinds: &[FailureKind]| kinds.iter().any(|&kind| has_failure(effect, inputs, kind));
    if fails_on(fail_on) && !fails_on(&narrower) {
        let values = narrower.iter().filter_map(FailureKind::to_possible_value);
        let names: Vec<_> = values.map(|value| value.get_name().to_owned()).collect();
        page.paragraph(format!(
            "The exit code is 1 only for the new shapes. With --fail-on\u{a0}{} it is 0.",
            names.join(",")
        ));
    }
}

impl FailureKind {
    /// Whether a finding of this kind makes `diff` fail.
    fn covers(self, kind: Kind) -> bool {
        match self {
            Self::Lost => kind == Kind::Change(Change::Lost),
            Self::Gained => kind == Kind::Change(Change::Gained),
            Self::Regrouped => kind == Kind::Change(Change::Regrouped),
            Self::Reparsed => {
                matches!(kind, Kind::Change(Change::Regrouped | Change::NewShape) | Kind::Recut)
            }
            Self::Recovery => kind == Kind::Recovery,
            Self::Unproved => matches!(kind, Kind::Change(Change::Lost) | Kind::Unproved),
        }
    }
}

fn has_failure(effect: &Effect, inputs: Option<&InputChanges>, failure: FailureKind) -> bool {
    let has_input = |change| inputs.is_some_and(|inputs| inputs.count(change) > 0);
    let has_change = |change| {
        failure.covers(Kind::Change(change))
            && (effect.has(change) == Answer::Yes || has_input(InputChange::Parsed(change)))
    };
    let has_broken_input = effect.recovery.as_ref().is_some_and(|change| change.example.is_some());
    [Change::Lost, Change::Regrouped, Change::Gained, Change::NewShape].into_iter().any(has_change)
        || (failure.covers(Kind::Recut) && has_input(InputChange::Recut))
        || (failure.covers(Kind::Recovery) && has_broken_input)
        || (failure.covers(Kind::Unproved) && effect.has(Change::Lost) == Answer::Unknown)
}
