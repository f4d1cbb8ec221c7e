//! The list that each way of cutting an input adds its tokens to.

use std::any::Any;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::doubt::{Doubt, Guess};
use super::lexer::{ConditionId, TokenOrigin};
use super::token::{Token, span_after};
use super::trace::TracedParse;
use crate::base::{Diagnostic, Span, make_room, words};
use crate::grammar::{Grammar, Terminal};

const RAISING_THE_LIMIT: &str = "--max-tokens raises it";

/// The tokens cut so far.
#[derive(Default)]
pub(super) struct TokenList {
    pub(super) list: Vec<Token>,
    pub(super) limit: usize,
    pub(super) origins: Vec<TokenOrigin>,
    pub(super) guesses: Vec<Guess>,
    /// Many guesses have the same candidates, and share them.
    pub(super) candidate_lists: FxHashSet<Arc<[Terminal]>>,
    pub(super) warnings: Vec<Diagnostic>,
    pub(super) unfinished: Option<Diagnostic>,
    pub(super) trace: Option<Arc<TracedParse>>,
    /// Where the lexer was when it had read all the text, if it came so far.
    pub(super) end: Option<TextEnd>,
    /// Whether the lexer has passed over something that no rule matches, other than white space or a comment.
    pub(super) has_unmatched_text: bool,
    /// Whether the lexer itself has found fault with the text. Any other failure is lrdbg's, which could not follow it.
    pub(super) is_refused: bool,
    /// It is only a guess from a name that the lexer reports an error where it has stopped.
    pub(super) is_error_guessed: bool,
    /// The lexer has passed over some text with code that is not in its file, and that may well report an error.
    pub(super) may_hide_error: bool,
    /// Only whether the text can be cut is asked, so no time goes into the words of an error.
    pub(super) is_trial: bool,
    /// What a scanner has worked out from the grammar and the lexer alone. That takes longer than to cut a short text, so
    /// whoever cuts many hands it on from list to list.
    pub(super) prepared: Prepared,
}

/// Each kind of scanner has its own type of it, and one text may be tried with several.
pub(super) type Prepared = Vec<Box<dyn Any + Send>>;

#[derive(Clone, Copy)]
pub(super) struct TextEnd {
    /// Those that the lexer gives for the end itself come after these.
    pub(super) token_count: usize,
    pub(super) condition: ConditionId,
}

impl TokenList {
    pub(super) fn take_prepared<T: Any>(&mut self) -> Option<Box<T>> {
        let position = self.prepared.iter().position(|prepared| prepared.is::<T>())?;
        self.prepared.swap_remove(position).downcast().ok()
    }

    /// To be called when no text is left. Only the first call counts.
    pub(super) fn note_end(&mut self, condition: ConditionId) {
        self.end.get_or_insert(TextEnd { token_count: self.list.len(), condition });
    }

    /// Marks the token that is pushed next.
    pub(super) fn guess_next(&mut self, candidates: &[Terminal], doubt: Doubt) {
        let shared = self.candidate_lists.get(candidates).cloned().unwrap_or_else(|| candidates.into());
        self.candidate_lists.insert(shared.clone());
        self.guesses.push(Guess { at: self.list.len(), doubt, candidates: shared });
    }

    /// Makes a token what the user says that it is.
    pub(super) fn settle(&mut self, grammar: &Grammar, at: usize, name: &str) -> Result<(), Diagnostic> {
        let Some(token) = self.list.get_mut(at) else {
            let message = format!(
                "there is no token {}: the input has {}",
                at + 1,
                words::count(self.list.len(), "token")
            );
            return Err(Diagnostic::error(span_after(&self.list), message));
        };
        let cut_as = token.terminal;
        token.terminal =
            grammar.terminal_called(name).ok_or_else(|| unknown_token(grammar, name, token.span))?;
        match self.guesses.binary_search_by_key(&at, |guess| guess.at) {
            Ok(position) => self.guesses[position].doubt = Doubt::Settled,
            Err(position) => self
                .guesses
                .insert(position, Guess { at, doubt: Doubt::Settled, candidates: [cut_as].into() }),
        }
        Ok(())
    }

    pub(super) fn truncate(&mut self, count: usize) {
        self.list.truncate(count);
        self.origins.truncate(count);
        self.guesses.retain(|guess| guess.at < count);
    }

    #[inline]
    pub(super) fn push(&mut self, terminal: Terminal, span: Span) -> Result<(), Diagnostic> {
        if self.list.len() == self.limit {
            let message = format!("the input passes the limit of {}", words::count(self.limit, "token"));
            return Err(Diagnostic::error(span, message).help(RAISING_THE_LIMIT));
        }
        make_room(&mut self.list);
        self.list.push(Token { terminal, span });
        Ok(())
    }
}

/// Whether an error is that of a list that was full.
pub(super) fn is_past_limit(error: &Diagnostic) -> bool {
    error.help.as_deref() == Some(RAISING_THE_LIMIT)
}

/// The error for a piece of input that is no terminal.
pub(super) fn unknown_token(grammar: &Grammar, piece: &str, span: Span) -> Diagnostic {
    let terminals = grammar
        .columns()
        .iter()
        .filter(|&&terminal| terminal != Terminal::END && grammar.can_be_in_input(terminal));
    let labels: Vec<_> = terminals.map(|&terminal| grammar.label(terminal)).collect();
    // A single character is one edit away from every other, so none of them is a useful suggestion.
    let similar =
        if piece.chars().count() > 1 { words::nearest(piece, labels.iter().copied()) } else { Vec::new() };
    let help = if similar.is_empty() {
        format!("the grammar's tokens are {}", words::list(labels, "and", 12))
    } else {
        let quoted = similar.iter().map(|name| format!("`{name}`"));
        format!("did you mean {}?", words::list(quoted, "or", 3))
    };
    Diagnostic::error(span, format!("`{}` is no token of this grammar", words::excerpt(piece, 40))).help(help)
}
