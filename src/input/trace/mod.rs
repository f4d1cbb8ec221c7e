//! Reads the debug trace of a real parser: its tokens, and the moves that it made with them.
//!
//! A trace is a log of what the parser did, and says nothing of why. The rest is read from what it leaves out:
//!
//! ```text
//! Reading a token                    no "Next token is" follows:   the lexer returned YYerror
//! Next token is token ';' ()         "Error: popping" follows:     a syntax error
//! Reducing stack by rule 4           no "-> $$ =" follows:         the action jumped
//! Starting parse                     in an action or the lexer:    a nested parse
//! ```
//!
//! - `lines` tells Bison's lines apart, and `bison` and `berkeley` each follow one parse through its lines.
//! - `nesting` hands each line to the parse that it belongs to, and `draft` collects what is known of one.
//! - `names` finds the terminals that a printed name can stand for.
//!
//! No table is needed here. `parse::replay` holds the moves against one.

mod berkeley;
mod bison;
mod draft;
mod lines;
mod names;
mod nesting;
#[cfg(test)]
mod tests;

use super::{Input, RawInput, TokenList, unknown_token};
use crate::base::{Diagnostic, Span};
use crate::grammar::{Grammar, Numbering, RuleId};
use draft::Draft;
pub use names::Candidates;
use names::PrintedNames;

/// The code that a parser was made from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Skeleton {
    /// Bison's `yacc.c`, and those for other languages that follow it.
    #[default]
    Bison,
    BisonGlr,
    Berkeley,
}

impl Skeleton {
    pub fn is_bisons(self) -> bool {
        self != Self::Berkeley
    }

    /// The rules by the numbers that its trace has for them. Empty if those are not known.
    pub fn numbered_rules(self, grammar: &Grammar) -> Vec<RuleId> {
        let useful: Vec<_> = grammar.useful_rules().map(|(id, _)| id).collect();
        if self.is_bisons() || useful.len() == grammar.rules.len() {
            useful
        } else if grammar.numbering == Numbering::Textbook {
            grammar.rules.indices().collect()
        } else {
            Vec::new()
        }
    }
}

/// How an action ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ActionEnd {
    Completed,
    /// Recovery began, as after `YYERROR`.
    Error,
    /// It threw a C++ `syntax_error`, which is reported, and recovery began.
    Thrown,
    /// The parser cleaned up, as it does alike after `YYACCEPT` and `YYABORT`.
    Exit,
    /// The trace has no more of this parse.
    Unseen,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TracedReduction {
    pub number: u32,
    pub length: u32,
    /// The name of the left side, which Bison prints only once the action is completed.
    pub lhs: Option<Span>,
    pub end: ActionEnd,
}

/// What ends a parse, other than a syntax error or an action's jump.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    Ambiguity,
    Exhaustion,
    Exception,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MoveKind {
    Shift,
    Reduce(TracedReduction),
    Accept,
    SyntaxError {
        /// The program's own "syntax error" stands in the trace there.
        has_message: bool,
    },
    /// The lexer returned `YYerror`, or threw a `syntax_error`. Its token is an invalid one.
    LexerError {
        is_thrown: bool,
    },
    Discard,
    Pop,
    ShiftError,
    GiveUp,
    /// All that a GLR parser did from a conflict until it had one stack again.
    Split,
    /// An action that a split had put off, and that was not completed.
    DeferredJump(TracedReduction),
    Fail(Failure),
    /// What lrdbg's parser cannot do, in words that go on from "the traced parser".
    Unfollowed(&'static str),
}

impl MoveKind {
    pub fn starts_recovery(self) -> bool {
        match self {
            Self::Reduce(reduction) | Self::DeferredJump(reduction) => {
                matches!(reduction.end, ActionEnd::Error | ActionEnd::Thrown)
            }
            _ => matches!(self, Self::SyntaxError { .. } | Self::LexerError { .. }),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TracedMove {
    pub kind: MoveKind,
    /// The index of the lookahead, whether or not it has been read.
    pub at: usize,
    pub has_lookahead: bool,
    /// The state that it led to.
    pub state: Option<u32>,
    pub line: Span,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TracedEnding {
    Accepted,
    Failed,
    /// An action was left, and the parser returned.
    InAction,
    #[default]
    Unseen,
}

/// A token whose printed name several terminals have.
#[derive(Clone, Debug)]
pub struct AmbiguousToken {
    pub at: usize,
    pub candidates: Candidates,
    /// The state that it was shifted to.
    pub state: Option<u32>,
}

/// What makes a parse the one to look at, the weightiest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Trouble {
    Error,
    /// It is not seen to succeed.
    Failure,
}

/// The other parses in a trace.
#[derive(Clone, Debug, Default)]
pub struct OtherParses {
    pub count: usize,
    /// The first line of each that did not go well.
    pub troubled: Vec<Span>,
    /// How many were passed over because they have tokens that the grammar lacks.
    pub foreign_count: usize,
}

/// One call of `yyparse`.
#[derive(Clone, Debug, Default)]
pub struct TracedParse {
    pub skeleton: Skeleton,
    /// After `YYERROR`, recovery starts with the rule's symbols still on the stack.
    pub keeps_failed_rule: bool,
    pub first_line: Span,
    pub last_line: Span,
    pub moves: Vec<TracedMove>,
    /// The moves stop before the parse does, and the table has to say how it goes on.
    pub has_further_moves: bool,
    /// The user has chosen other tokens to go on with.
    pub is_cut: bool,
    pub ending: TracedEnding,
    /// Whether the parser read the end of its input. If not, what follows the tokens is not known.
    pub has_all_tokens: bool,
    /// It was called by an action or by the lexer of another.
    pub is_nested: bool,
    pub trouble: Option<Trouble>,
    /// In order.
    pub ambiguous_tokens: Vec<AmbiguousToken>,
    /// The index of each token that stands for the lexer's `YYerror`, in order.
    pub lexer_errors: Vec<usize>,
    /// The position and the rule's number at which a `%?{ }` ended one of several stacks.
    pub refusals: Vec<(usize, u32)>,
    pub others: OtherParses,
}

impl TracedParse {
    /// Keeps what the parser did before it came to the token at `kept`.
    fn cut_at(&mut self, kept: usize) {
        self.moves.retain(|traced| traced.at < kept);
        // It may have ended beyond the cut.
        if self.moves.last().is_some_and(|last| last.kind == MoveKind::Split) {
            self.moves.pop();
        }
        self.is_cut = true;
        self.has_further_moves = true;
        self.has_all_tokens = true;
        self.ambiguous_tokens.retain(|token| token.at < kept);
        self.lexer_errors.retain(|&at| at < kept);
        self.refusals.retain(|&(at, _)| at < kept);
    }
}

impl Input {
    /// Whether more tokens may follow, which a traced parser did not get to read.
    pub fn is_open_ended(&self) -> bool {
        self.trace.as_ref().is_some_and(|trace| !trace.has_all_tokens)
    }

    /// Whether the token stands for an error that the lexer has dealt with itself.
    pub fn is_lexer_error(&self, at: usize) -> bool {
        self.trace.as_ref().is_some_and(|trace| trace.lexer_errors.binary_search(&at).is_ok())
    }
}

/// Of several parses in one trace, this takes the first to meet an error, or else the first to fail, or else the
/// last to end.
pub(super) fn read(grammar: &Grammar, input: &RawInput, tokens: &mut TokenList) -> Result<(), Diagnostic> {
    let text = input.source.text.as_str();
    let names = PrintedNames::new(grammar);
    let mut drafts = bison::read(text, &names);
    drafts.extend(berkeley::read(text, &names));
    let mut draft = choose(grammar, drafts).ok_or_else(|| no_parse(text))?;
    if let Some(span) = draft.unknown_name {
        let error = unknown_token(grammar, &text[span.range()], span);
        let help =
            format!("the trace may be of another version of it; {}", error.help.as_deref().unwrap_or(""));
        return Err(error.help(help));
    }
    for token in &draft.tokens {
        tokens.push(token.terminal, token.span)?;
    }
    if let Some(continuation) = &input.continuation {
        draft.parse.cut_at(continuation.kept);
    }
    tokens.trace = Some(draft.parse.into());
    Ok(())
}

fn choose(grammar: &Grammar, mut drafts: Vec<Draft>) -> Option<Draft> {
    let total = drafts.len();
    // A program may have several parsers, which all write to one trace.
    if drafts.iter().any(|draft| draft.unknown_name.is_none() && !draft.tokens.is_empty()) {
        drafts.retain(|draft| draft.unknown_name.is_none());
    }
    let foreign_count = total - drafts.len();
    let bison_rules = Skeleton::Bison.numbered_rules(grammar);
    let berkeley_rules = Skeleton::Berkeley.numbered_rules(grammar);
    let mut troubles = Vec::new();
    for (index, draft) in drafts.iter().enumerate() {
        let rules = if draft.parse.skeleton.is_bisons() { &bison_rules } else { &berkeley_rules };
        troubles.extend(draft.first_trouble(grammar, rules).map(|trouble| (trouble, index)));
    }
    troubles.sort_unstable();
    let last_to_end = (0..drafts.len()).max_by_key(|&index| drafts[index].parse.last_line);
    let chosen = troubles.first().map(|&(_, index)| index).or(last_to_end)?;
    let troubled = troubles.iter().skip(1).map(|&(_, index)| drafts[index].parse.first_line).collect();
    let mut draft = drafts.swap_remove(chosen);
    draft.parse.trouble = troubles.first().map(|&((trouble, _), _)| trouble);
    draft.parse.others = OtherParses { count: total - 1, troubled, foreign_count };
    Some(draft)
}

fn no_parse(text: &str) -> Diagnostic {
    if let Some(start) = text.find("Entering state ").or_else(|| text.find("debug: state ")) {
        return Diagnostic::error(Span::at(start), "this trace starts in the middle of a parse")
            .help("set `yydebug = 1` before the call of `yyparse`, and keep the trace from its first line");
    }
    Diagnostic::error(Span::default(), "this is no debug trace of a parser that Bison or Berkeley yacc built")
        .help(
            "build the parser with `bison --debug` or `byacc -t`, set `yydebug = 1`, and save what it prints",
        )
}
