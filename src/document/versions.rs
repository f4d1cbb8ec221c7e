//! Going from one version of the text to another: by an edit, by typing, or by undo and redo.

use std::sync::Arc;

use super::{Document, Draft};
use crate::base::Source;

impl Document {
    /// Makes a draft the newest version. If its text is no grammar, the last grammar stays.
    pub(crate) fn commit(&mut self, draft: Draft) {
        self.history.push(&self.text, &draft.source);
        self.make_current(draft);
    }

    /// Makes a text the newest version. All that is typed until [`Self::end_typing_run`] is undone in one
    /// step. Keys can come faster than a large text is read, so that is left to [`Self::read_typed_text`].
    pub(crate) fn type_text(&mut self, source: Arc<Source>) {
        self.history.push_typed(&self.text, &source);
        self.set_text(source);
    }

    pub(crate) fn end_typing_run(&mut self) {
        self.history.end_run();
    }

    /// Brings the syntax tree, the error and the grammar up to the text.
    pub(crate) fn read_typed_text(&mut self) {
        if !self.is_text_read() {
            self.make_current(self.read(self.text.clone()));
        }
    }

    pub(super) fn is_text_read(&self) -> bool {
        Arc::ptr_eq(&self.syntax.source, &self.text)
    }

    pub(crate) fn can_undo(&self) -> bool {
        self.history.can_undo()
    }

    pub(crate) fn can_redo(&self) -> bool {
        self.history.can_redo()
    }

    /// Returns whether there was an earlier version.
    pub(crate) fn undo(&mut self) -> bool {
        let Some(source) = self.history.undo(&self.text) else { return false };
        self.make_current(self.read_again(source));
        true
    }

    /// Returns whether there was a later version.
    pub(crate) fn redo(&mut self) -> bool {
        let Some(source) = self.history.redo(&self.text) else { return false };
        self.make_current(self.read_again(source));
        true
    }

    /// Like [`Self::commit`], but the versions that could be redone stay, and undo leads back through them.
    pub(super) fn commit_after_all_versions(&mut self, draft: Draft) {
        while let Some(source) = self.history.redo(&self.text) {
            self.text = Arc::new(source);
        }
        self.commit(draft);
    }

    pub(super) fn read(&self, source: Arc<Source>) -> Draft {
        Draft::read(source, self.grammar().numbering)
    }

    /// For a version from the history. That is often the saved one, whose grammar is still at hand.
    fn read_again(&self, source: Source) -> Draft {
        if let Some(saved) = &self.inputs.saved_grammar
            && saved.numbering == self.grammar().numbering
            && let known = &saved.syntax.source
            && (&known.name, known.encoding, &known.text) == (&source.name, source.encoding, &source.text)
        {
            return Draft { source: known.clone(), syntax: saved.syntax.clone(), grammar: Ok(saved.clone()) };
        }
        self.read(Arc::new(source))
    }

    pub(super) fn set_text(&mut self, source: Arc<Source>) {
        self.inputs.is_edited = source.text != self.saved_text.text;
        self.text = source;
    }

    fn make_current(&mut self, draft: Draft) {
        self.set_text(draft.source);
        self.syntax = draft.syntax;
        self.text_error = None;
        match draft.grammar {
            Ok(grammar) => self.inputs.grammar = grammar,
            Err(rejection) => self.text_error = Some(rejection),
        }
        self.follow_lexer_declaration();
        self.drop_stale_results();
    }
}
