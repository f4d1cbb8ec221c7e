//! Edits to a grammar's text. Each gives a new text with as few bytes changed as will do, and the
//! reader takes it from there, so the screen always shows what saving and reading again would give.

mod declare;
mod precedences;
#[cfg(test)]
mod tests;

use super::Grammar;
use crate::base::Span;
pub use declare::{declare, declare_in_comment};
pub use precedences::{PlannedLevel, Precedences, Ranked};

struct Splices<'a> {
    grammar: &'a Grammar,
    list: Vec<(Span, String)>,
}

impl<'a> Splices<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        Self { grammar, list: Vec::new() }
    }

    fn replace(&mut self, span: Span, text: impl Into<String>) {
        self.list.push((span, text.into()));
    }

    /// The parts of their lines that stand before and after `span`.
    fn around(&self, span: Span) -> (&'a str, &'a str) {
        let source = &self.grammar.source;
        let (first, last) =
            (source.line_span(source.line(span)), source.line_span(source.line(Span::at(span.end()))));
        (&source.text[first.start()..span.start()], &source.text[span.end()..last.end()])
    }

    /// Removes `span` with the spaces before it, or with its line if nothing else is there.
    fn remove(&mut self, span: Span) {
        let (before, after) = self.around(span);
        let start = span.start() - (before.len() - before.trim_end().len());
        let is_alone = before.trim().is_empty() && after.trim().is_empty();
        self.replace(Span::new(start, span.end() + if is_alone { after.len() } else { 0 }), "");
    }

    /// Adds a line before the thing at `offset`.
    fn line_before(&mut self, offset: usize, line: &str) {
        let (newline, before) = (self.grammar.source.newline(), self.around(Span::at(offset)).0);
        match before.trim() {
            "" => self.replace(Span::at(offset - before.len()), format!("{before}{line}{newline}")),
            _ => self.replace(Span::at(offset), format!("{line}{newline}")),
        }
    }

    fn append_declaration(&mut self, line: &str) {
        self.line_before(self.grammar.settings.declarations_end, line);
    }

    fn finish(mut self) -> String {
        let settings = &self.grammar.settings;
        if settings.lacks_separator
            && self.list.iter().any(|(span, _)| span.start() <= settings.declarations_end)
        {
            self.append_declaration("%%");
        }
        self.list.sort_by_key(|(span, _)| *span);
        let (old, mut new, mut done) = (&self.grammar.source.text, String::new(), 0);
        for (span, text) in &self.list {
            new.push_str(&old[done..span.start().max(done)]);
            new.push_str(text);
            done = done.max(span.end());
        }
        new + &old[done..]
    }
}
