//! One message at one place, and those that are only a [`Diagnostic`] with its file.

use std::sync::Arc;

use super::Kind;
use crate::base::{Diagnostic, Rejection, Source, Span, words};
use crate::report::{Row, Tone};
use crate::suite::{self, Case};
use crate::table::ConflictId;

/// From the gravest on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Severity {
    /// It makes a command fail.
    Error,
    Warning,
    /// It is as the file or the user asks, or only good to know.
    Note,
}

impl Severity {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
        }
    }
}

/// A range of bytes in a text.
#[derive(Clone, Debug)]
pub(crate) struct Place {
    pub(crate) source: Arc<Source>,
    /// It may be empty, as an empty rule is, and may run over several lines.
    pub(crate) span: Span,
    /// A run keeps no texts of its inputs. For one of those, the source has only its name, and this says where.
    in_input: Option<suite::Place>,
}

impl Place {
    pub(super) fn new(source: &Arc<Source>, span: Span) -> Self {
        Self { source: source.clone(), span, in_input: None }
    }

    /// What stands on a line, without the blanks around it. A line past the end counts as the last.
    pub(super) fn on_line(source: &Arc<Source>, line: usize) -> Self {
        let text = source.line_text(line.clamp(1, source.line_count()));
        Self::new(source, Span::within(&source.text, text.trim()))
    }

    /// In the file of an input. A `--group` has none, so it stands on `blamed_line` of the grammar.
    pub(super) fn of_case(
        case: &Case,
        place: Option<suite::Place>,
        grammar: &Arc<Source>,
        blamed_line: Option<usize>,
    ) -> Self {
        if case.group().is_some() {
            return Self::on_line(grammar, case.line.or(blamed_line).unwrap_or(1));
        }
        let place = place.unwrap_or(suite::Place { line: case.line.unwrap_or(1), column: 1 });
        Self { source: Arc::new(Source::new(&*case.name, "")), span: Span::default(), in_input: Some(place) }
    }

    pub(crate) fn file(&self) -> &str {
        self.source.file_place(self.span).file
    }

    /// From 1.
    pub(crate) fn line(&self) -> usize {
        self.in_input.map_or_else(|| self.source.file_place(self.span).line, |place| place.line)
    }

    /// In characters, from 1.
    pub(crate) fn column(&self) -> usize {
        self.in_input.map_or_else(|| self.source.file_place(self.span).column, |place| place.column)
    }
}

/// Each of its texts is one line, with no control character in it.
#[derive(Clone, Debug)]
pub(crate) struct Finding {
    pub(crate) place: Place,
    pub(crate) severity: Severity,
    pub(crate) kind: Kind,
    /// What is wrong, with an example if there is one. It starts in lower case, as a compiler's message does.
    pub(crate) message: String,
    /// The same, with tones that tell the names and texts in it from the words about them.
    pub(in crate::report) toned_message: Row,
    /// Why, and what to do, for where there is room for more than a line. Each is a paragraph.
    pub(crate) details: Vec<String>,
    /// Other places that bear on it, each with a label.
    pub(crate) related: Vec<(Place, String)>,
    /// Those of the LR table that it stands for, by which to ask for its fixes.
    pub(crate) conflicts: Vec<ConflictId>,
}

impl Finding {
    pub(super) fn new(place: Place, severity: Severity, kind: Kind, message: impl AsRef<str>) -> Self {
        Self::toned(place, severity, kind, Row::of(Tone::Plain, message))
    }

    pub(super) fn toned(place: Place, severity: Severity, kind: Kind, toned_message: Row) -> Self {
        let message = one_line(&toned_message.text());
        let (details, related, conflicts) = (Vec::new(), Vec::new(), Vec::new());
        Self { place, severity, kind, message, toned_message, details, related, conflicts }
    }

    /// An error is given the kind `of_error`.
    pub(super) fn of(source: &Arc<Source>, diagnostic: &Diagnostic, of_error: Kind) -> Self {
        let (severity, kind) = match diagnostic.kind() {
            Some(kind) => (Severity::Warning, Kind::Warning(kind)),
            None => (Severity::Error, of_error),
        };
        let mut finding = Self::new(Place::new(source, diagnostic.span), severity, kind, &diagnostic.message);
        if let Some(help) = &diagnostic.help {
            finding.add_detail(&format!("help: {help}"));
        }
        for (span, label) in &diagnostic.related {
            finding.relate(Place::new(source, *span), label);
        }
        finding
    }

    pub(super) fn add_detail(&mut self, paragraph: &str) {
        self.details.push(one_line(paragraph));
    }

    pub(super) fn relate(&mut self, place: Place, label: &str) {
        self.related.push((place, one_line(label)));
    }

    /// The message and the details, a line each.
    pub(crate) fn full_message(&self) -> String {
        let mut text = self.message.clone();
        for paragraph in &self.details {
            text.push('\n');
            text.push_str(paragraph);
        }
        text
    }
}

/// Pages keep words together with no-break spaces, which a search in a log or an editor would not find.
fn one_line(text: &str) -> String {
    words::escaped(text).replace('\u{a0}', " ")
}

/// Warnings, or errors that keep `source` from being read.
pub(crate) fn of_diagnostics(source: &Arc<Source>, diagnostics: &[Diagnostic]) -> Vec<Finding> {
    diagnostics.iter().map(|diagnostic| Finding::of(source, diagnostic, Kind::Unreadable)).collect()
}

/// The errors in a grammar or a lexer that cannot be read.
pub(crate) fn of_rejection(rejection: &Rejection) -> Vec<Finding> {
    of_diagnostics(&rejection.source, &rejection.errors)
}
