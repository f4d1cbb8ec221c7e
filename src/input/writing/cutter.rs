//! Cuts many short texts for one grammar, and tells what the lexer did even where it fails.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use crate::base::Limits;
use crate::grammar::{Grammar, Terminal};
use crate::input::doubt::Guess;
use crate::input::leftover::Leftover;
use crate::input::lexer::{ConditionId, TokenOrigin};
use crate::input::token::Token;
use crate::input::token_list::{TextEnd, TokenList};
use crate::input::{Input, LexerFile, RawInput, scanner};
use crate::table::Table;

/// A text gives fewer tokens than it has bytes, but for those that come of themselves. A lexer that gives this many
/// more is in a loop.
const SPARE_TOKENS: usize = 100;

pub(super) struct Cutter {
    pub(super) grammar: Arc<Grammar>,
    pub(super) file: Option<Arc<LexerFile>>,
    /// The grammar's own `%lex` block, which serves if no file is given.
    block: OnceLock<Option<LexerFile>>,
    /// One for each thread that has cut at the same time as another.
    leftovers: Mutex<Vec<Leftover>>,
}

/// What came of one text.
pub(super) struct Cut {
    /// Up to the failure, if there is one. A token that is not certain is the likeliest by its spelling.
    pub(super) tokens: Vec<Token>,
    pub(super) guesses: Vec<Guess>,
    /// `None` if the lexer stopped before the end of the text.
    pub(super) end: Option<TextEnd>,
    pub(super) has_failed: bool,
    /// It has failed at an error of the lexer's own, or else because lrdbg cannot follow the lexer.
    pub(super) is_refused: bool,
    pub(super) is_not_followed: bool,
    /// As in [`TokenList`].
    pub(super) is_error_guessed: bool,
    pub(super) may_hide_error: bool,
    pub(super) origins: Vec<TokenOrigin>,
}

impl Cut {
    pub(super) fn guess_at(&self, at: usize) -> Option<&Guess> {
        self.guesses.iter().find(|guess| guess.at == at)
    }
}

impl Cutter {
    pub(super) fn new(grammar: Arc<Grammar>, file: Option<Arc<LexerFile>>) -> Self {
        Self { grammar, file, block: OnceLock::new(), leftovers: Mutex::default() }
    }

    pub(super) fn lexer(&self) -> Option<&LexerFile> {
        self.file.as_deref().or_else(|| self.block.get_or_init(|| LexerFile::within(&self.grammar)).as_ref())
    }

    fn with_leftover<T>(&self, work: impl FnOnce(&Leftover) -> T) -> T {
        let pool = || self.leftovers.lock().unwrap_or_else(PoisonError::into_inner);
        let leftover = pool().pop().unwrap_or_default();
        let result = work(&leftover);
        pool().push(leftover);
        result
    }

    /// Cuts a piece of text, which need not begin a sentence.
    pub(super) fn cut(&self, text: &str) -> Cut {
        self.cut_from_start(text, None)
    }

    /// Cuts a whole text. A lexer that goes by the parser's state follows `table`.
    pub(super) fn cut_from_start(&self, text: &str, table: Option<&Table>) -> Cut {
        let mut tokens =
            TokenList { limit: text.len() + SPARE_TOKENS, is_trial: true, ..TokenList::default() };
        let add = |tokens: &mut TokenList| match self.lexer() {
            Some(lexer) => lexer.tokenize(&self.grammar, table, text, tokens),
            None => scanner::tokenize(&self.grammar, text, tokens),
        };
        let result = self.with_leftover(|leftover| leftover.lend(&mut tokens, add));
        if result.is_ok() && self.lexer().is_none() {
            tokens.note_end(ConditionId::INITIAL);
        }
        let has_failed = result.is_err() || tokens.has_unmatched_text;
        let end = tokens.end.filter(|_| !tokens.has_unmatched_text);
        Cut {
            tokens: tokens.list,
            guesses: tokens.guesses,
            end,
            has_failed,
            is_refused: tokens.is_refused,
            is_not_followed: result.is_err() && !tokens.is_refused,
            is_error_guessed: tokens.is_error_guessed,
            may_hide_error: tokens.may_hide_error,
            origins: tokens.origins,
        }
    }

    /// The tokens that `parse` would have, where the table has a say in them.
    pub(super) fn cut_for_parser(&self, text: &str, table: Option<&Table>) -> Option<Vec<Terminal>> {
        Some(self.cut_as_input(text, table)?.tokens.iter().map(|token| token.terminal).collect())
    }

    pub(super) fn cut_as_input(&self, text: &str, table: Option<&Table>) -> Option<Input> {
        let (raw, lexer) = (RawInput::typed(text), self.file.as_ref());
        self.with_leftover(|leftover| {
            raw.tokenize_after(leftover, &self.grammar, table, lexer, &Limits::DEFAULT)
        })
        .ok()
    }
}
