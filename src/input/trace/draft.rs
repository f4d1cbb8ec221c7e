//! One parse while its lines are being read: its tokens, its lookahead and its moves so far.

use super::{ActionEnd, AmbiguousToken, Candidates, MoveKind, TracedEnding, TracedMove, TracedParse};
use crate::base::Span;
use crate::grammar::{Grammar, Jump, RuleId, Terminal};
use crate::input::Token;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Lookahead {
    #[default]
    Unread,
    Token,
    End,
}

#[derive(Default)]
pub struct Draft {
    pub parse: TracedParse,
    pub tokens: Vec<Token>,
    pub lookahead: Lookahead,
    /// The first name that no terminal has.
    pub unknown_name: Option<Span>,
    /// Whether the program has printed "syntax error" since the last move.
    pub has_message: bool,
    /// How many tokens and moves there were at the first thing that cannot be followed.
    followed: Option<(usize, usize)>,
}

impl Draft {
    pub fn new(first_line: Span) -> Self {
        Self {
            parse: TracedParse { first_line, last_line: first_line, ..TracedParse::default() },
            ..Self::default()
        }
    }

    /// The index of the lookahead.
    pub fn at(&self) -> usize {
        self.tokens.len() - usize::from(self.lookahead == Lookahead::Token)
    }

    /// The terminal of the lookahead, if that has been read.
    pub fn held(&self) -> Option<Terminal> {
        match self.lookahead {
            Lookahead::Unread => None,
            Lookahead::Token => self.tokens.last().map(|token| token.terminal),
            Lookahead::End => Some(Terminal::END),
        }
    }

    pub fn read_end(&mut self) {
        self.lookahead = Lookahead::End;
        self.parse.has_all_tokens = true;
    }

    pub fn read_token(&mut self, grammar: &Grammar, candidates: Candidates, name: Span) {
        if candidates.first() == Some(&Terminal::END) {
            return self.read_end();
        }
        if self.parse.has_all_tokens {
            self.note_unfollowed("reads more tokens after the end of its input");
        }
        if candidates.is_empty() {
            self.unknown_name.get_or_insert(name);
        }
        let terminal = candidates.first().copied().unwrap_or(grammar.undefined);
        if candidates.len() > 1 {
            self.parse.ambiguous_tokens.push(AmbiguousToken {
                at: self.tokens.len(),
                candidates,
                state: None,
            });
        }
        self.tokens.push(Token { terminal, span: name });
        self.lookahead = Lookahead::Token;
    }

    /// Adds the move of the present line.
    pub fn push(&mut self, kind: MoveKind) {
        let has_lookahead = self.lookahead != Lookahead::Unread;
        let line = self.parse.last_line;
        self.parse.moves.push(TracedMove { kind, at: self.at(), has_lookahead, state: None, line });
        self.has_message = false;
        if matches!(kind, MoveKind::Shift | MoveKind::Discard) {
            self.lookahead = Lookahead::Unread;
        }
    }

    pub fn push_syntax_error(&mut self) {
        self.push(MoveKind::SyntaxError { has_message: self.has_message });
    }

    pub fn note_unfollowed(&mut self, what: &'static str) {
        if self.followed.is_none() {
            self.push(MoveKind::Unfollowed(what));
            self.followed = Some((self.tokens.len(), self.parse.moves.len()));
        }
    }

    /// Notes the state that the last move led to.
    pub fn enter(&mut self, state: u32) {
        let Some(last) = self.parse.moves.last_mut() else { return };
        last.state = Some(state);
        if last.kind == MoveKind::Shift {
            let at = last.at;
            self.note_shifted(at, state);
        }
    }

    pub fn note_shifted(&mut self, at: usize, state: u32) {
        if let Some(token) = self.parse.ambiguous_tokens.last_mut()
            && token.at == at
        {
            token.state = Some(state);
        }
    }

    /// Says how the action of the last move ended.
    pub fn end_action(&mut self, end: ActionEnd) {
        if let Some(TracedMove {
            kind: MoveKind::Reduce(reduction) | MoveKind::DeferredJump(reduction),
            ..
        }) = self.parse.moves.last_mut()
        {
            reduction.end = end;
        }
    }

    pub fn finish(mut self) -> Self {
        self.parse.ending = match self.parse.moves.last().map(|last| last.kind) {
            Some(MoveKind::Accept) => TracedEnding::Accepted,
            Some(MoveKind::GiveUp | MoveKind::Fail(_)) => TracedEnding::Failed,
            Some(MoveKind::Reduce(last) | MoveKind::DeferredJump(last))
                if matches!(last.end, ActionEnd::Exit | ActionEnd::Unseen) =>
            {
                TracedEnding::InAction
            }
            _ => TracedEnding::Unseen,
        };
        if let Some((token_count, move_count)) = self.followed {
            self.tokens.truncate(token_count);
            self.parse.moves.truncate(move_count);
            self.parse.ambiguous_tokens.retain(|token| token.at < token_count);
            self.parse.has_all_tokens = false;
        }
        self
    }

    /// The line of the first error, or else the last line unless the parse is seen to succeed.
    pub fn first_trouble(&self, grammar: &Grammar, numbered_rules: &[RuleId]) -> Option<Span> {
        for traced in &self.parse.moves {
            let is_trouble = match traced.kind {
                MoveKind::SyntaxError { .. } | MoveKind::LexerError { .. } => true,
                MoveKind::Reduce(reduction) | MoveKind::DeferredJump(reduction) => match reduction.end {
                    ActionEnd::Completed => false,
                    ActionEnd::Error | ActionEnd::Thrown => true,
                    ActionEnd::Exit | ActionEnd::Unseen => {
                        let rule = numbered_rules.get(reduction.number as usize);
                        let mut jumps =
                            rule.map(|&rule| grammar.rules[rule].jumps()).unwrap_or_default().possible();
                        !jumps.any(Jump::accepts)
                    }
                },
                _ => false,
            };
            if is_trouble {
                return Some(traced.line);
            }
        }
        let has_failed = matches!(self.parse.ending, TracedEnding::Failed | TracedEnding::Unseen);
        (has_failed && !self.parse.moves.is_empty()).then_some(self.parse.last_line)
    }
}
