//! Changes to a tree.
//!
//! Each change names a node, so text in a comment or in code is never taken for a declaration. Printing
//! gives the old text with those nodes changed, and every other byte as it was, apart from the blanks
//! that would be left over beside a node that is removed.

use super::{Kind, Node, SyntaxTree, annotation};
use crate::base::Span;

pub(crate) struct TreeEdit<'a> {
    tree: &'a SyntaxTree,
    changes: Vec<Change>,
}

struct Change {
    old: Span,
    new: String,
}

impl<'a> TreeEdit<'a> {
    pub(crate) fn new(tree: &'a SyntaxTree) -> Self {
        Self { tree, changes: Vec::new() }
    }

    fn change(&mut self, old: Span, new: impl Into<String>) {
        self.changes.push(Change { old, new: new.into() });
    }

    /// Whether anything before `node` has changed.
    pub(crate) fn has_change_before(&self, node: Node) -> bool {
        self.changes.iter().any(|change| change.old.start() <= node.span().start())
    }

    pub(crate) fn replace(&mut self, node: Node, text: impl Into<String>) {
        self.change(node.span(), text);
    }

    /// Replaces two nodes and all that lies between them.
    pub(crate) fn replace_through(&mut self, first: Node, last: Node, text: impl Into<String>) {
        self.change(first.span().to(last.span()), text);
    }

    /// Replaces all from the start of one node to the start of another, which may be the same.
    pub(crate) fn replace_up_to(&mut self, first: Node, kept: Node, text: impl Into<String>) {
        self.change(Span::new(first.span().start(), kept.span().start()), text);
    }

    pub(crate) fn insert_after(&mut self, node: Node, text: impl Into<String>) {
        self.change(Span::at(node.span().end()), text);
    }

    /// Adds text after the last word of a comment, inside its marks.
    pub(crate) fn append_to_comment(&mut self, comment: Node, text: impl Into<String>) {
        let inside = annotation::inside_block(comment.text()).map_or(comment.text(), str::trim_end);
        self.change(Span::at(Span::within(&self.tree.source.text, inside).end()), text);
    }

    /// Removes a node with the spaces before it, or with its line if nothing else is there.
    pub(crate) fn remove(&mut self, node: Node) {
        let (span, before, after) = (node.span(), self.line_before(node), self.line_after(node));
        let with_spaces = span.start() - (before.len() - before.trim_end().len());
        if self.is_indentation(before) && after.trim().is_empty() {
            self.change(Span::new(span.start() - before.len(), span.end() + after.len()), "");
        } else if after.starts_with(|c: char| !c.is_whitespace() && c != ';') {
            // The spaces must stay, to keep the two neighbours apart.
            self.change(span, "");
        } else {
            self.change(Span::new(with_spaces, span.end()), "");
        }
    }

    /// The same, and of two blank lines around the node only one stays.
    pub(crate) fn remove_with_blank_line(&mut self, node: Node) {
        self.remove(node);
        let source = &self.tree.source;
        let (first, last) = (source.line(node.span()), source.line(Span::at(node.span().end())));
        let is_blank = |line: usize| {
            (1..=source.line_count()).contains(&line) && source.line_text(line).trim().is_empty()
        };
        if self.line_before(node).trim().is_empty()
            && self.line_after(node).trim().is_empty()
            && is_blank(first - 1)
            && is_blank(last + 1)
        {
            self.change(source.line_span(last + 1), "");
        }
    }

    /// Adds a line just before a node, indented as the node is.
    pub(crate) fn insert_line_before(&mut self, node: Node, line: &str) {
        let newline = self.tree.source.newline();
        let before = self.line_before(node);
        if self.is_indentation(before) {
            self.change(Span::at(node.span().start() - before.len()), format!("{before}{line}{newline}"));
        } else {
            self.change(Span::at(node.span().start()), format!("{line}{newline}{}", self.tree.margin));
        }
    }

    /// Adds a line after a node, and after the `;` and the comments that go with it.
    pub(crate) fn insert_line_after(&mut self, node: Node, line: &str) {
        let newline = self.tree.source.newline();
        let margin = self.tree.margin;
        let line = format!("{margin}{line}");
        let mut last = node;
        for next in node.following() {
            let ends_line = next.kind() == Kind::Whitespace && next.text().contains(['\n', '\r']);
            // A line between two `//` comments would end the run of `lrdbg:` directives.
            let is_inside_annotations = last.kind() == Kind::AnnotationComment
                && next.following().next().is_some_and(|after| after.kind() == Kind::AnnotationComment);
            if ends_line && !is_inside_annotations {
                let line_end = last.span().end() + self.line_after(last).len();
                return self.change(Span::at(line_end), format!("{line}{newline}"));
            }
            if !next.kind().is_trivia() && next.kind() != Kind::Semicolon {
                return self
                    .change(Span::at(next.span().start()), format!("{newline}{line}{newline}{margin}"));
            }
            last = next;
        }
        self.insert_after(last, format!("{newline}{line}"));
    }

    fn is_indentation(&self, start_of_line: &str) -> bool {
        start_of_line.trim_start_matches(self.tree.margin.trim_end()).trim().is_empty()
    }

    /// What stands before a node on its first line.
    pub(crate) fn line_before(&self, node: Node) -> &'a str {
        let source = &self.tree.source;
        &source.text[source.line_span(source.line(node.span())).start()..node.span().start()]
    }

    /// What stands after a node on its last line, with the line end.
    fn line_after(&self, node: Node) -> &'a str {
        let source = &self.tree.source;
        let end = node.span().end();
        &source.text[end..source.line_span(source.line(Span::at(end))).end()]
    }

    /// The new text. What was inserted at one place comes out in the order in which it was inserted.
    pub(crate) fn print(mut self) -> String {
        self.changes.sort_by_key(|change| change.old);
        let old = &self.tree.source.text;
        let mut new = String::with_capacity(old.len());
        let mut done = 0;
        for change in &self.changes {
            new.push_str(&old[done..change.old.start().max(done)]);
            new.push_str(&change.new);
            done = done.max(change.old.end());
        }
        new + &old[done..]
    }
}
