//! Messages that point into a source.

use std::fmt;
use std::sync::Arc;

use super::{FilePlace, Source, Span, WarningKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Severity {
    Error,
    Warning(WarningKind),
}

#[derive(Clone, Debug)]
pub(crate) struct Diagnostic {
    pub(crate) severity: Severity,
    pub(crate) span: Span,
    pub(crate) message: String,
    /// Other places that bear on it, each with a label.
    pub(crate) related: Vec<(Span, String)>,
    pub(crate) help: Option<String>,
}

impl Diagnostic {
    pub(crate) fn error(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, span, message: message.into(), related: Vec::new(), help: None }
    }

    pub(crate) fn warning(kind: WarningKind, span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning(kind), ..Self::error(span, message) }
    }

    pub(crate) fn related_to(mut self, span: Span, label: impl Into<String>) -> Self {
        self.related.push((span, label.into()));
        self
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// `None` for an error.
    pub(crate) fn kind(&self) -> Option<WarningKind> {
        match self.severity {
            Severity::Error => None,
            Severity::Warning(kind) => Some(kind),
        }
    }

    pub(crate) fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

/// Why a source cannot be used: at least one error.
#[derive(Clone, Debug)]
pub(crate) struct Rejection {
    pub(crate) source: Arc<Source>,
    pub(crate) errors: Vec<Diagnostic>,
}

impl Rejection {
    /// Past this many, further errors are mostly echoes of the first ones.
    pub(crate) const MOST_ERRORS: usize = 20;

    pub(crate) fn new(source: &Arc<Source>, diagnostics: impl IntoIterator<Item = Diagnostic>) -> Self {
        let mut errors: Vec<_> = diagnostics.into_iter().filter(Diagnostic::is_error).collect();
        errors.sort_by_key(|error| error.span);
        errors.truncate(Self::MOST_ERRORS);
        Self { source: source.clone(), errors }
    }
}

/// The first error, on one line.
impl fmt::Display for Rejection {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Some(first) = self.errors.first() else { return Ok(()) };
        let FilePlace { file, line, column } = self.source.file_place(first.span);
        write!(formatter, "{file}:{line}:{column}: {}", first.message)?;
        if let Some(help) = &first.help {
            write!(formatter, "; {help}")?;
        }
        Ok(())
    }
}

impl std::error::Error for Rejection {}
