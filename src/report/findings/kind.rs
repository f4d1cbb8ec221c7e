//! The kinds of finding, by which programs tell them apart.

use crate::base::WarningKind;
use crate::compare::Change;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A grammar, a lexer or an input cannot be read.
    Unreadable,
    Warning(WarningKind),
    Conflict,
    /// An `%expect` does not say what the table has.
    Expectation,
    /// The rules allow a sentence, and the parser rejects it.
    Rejected,
    /// Likewise, where `%nonassoc` asks for that.
    Forbidden,
    /// Neither a lost sentence nor a proof that there is none was found.
    Unproved,
    /// Another version of the grammar treats a sentence or an input differently.
    Change(Change),
    /// Both versions accept an input, as other tokens.
    Recut,
    /// A change may lose texts, though none was found.
    Risk,
    Recovery,
    /// An input does not end as it must.
    Failure,
    /// The outcome of an input rests on something that is not certain.
    Caveat,
}

impl Kind {
    /// Programs go by it, so released names must stay. A warning's is the one that `--allow` takes.
    pub(crate) fn name(self) -> &'static str {
        self.row().0
    }

    /// What all findings of the kind have in common.
    pub(crate) fn summary(self) -> &'static str {
        self.row().1
    }

    fn row(self) -> (&'static str, &'static str) {
        match self {
            Self::Unreadable => ("unreadable", "A file cannot be read."),
            Self::Warning(kind) => (kind.name(), warning_summary(kind)),
            Self::Conflict => ("conflict", "The parser has several actions for one token."),
            Self::Expectation => ("expect", "The conflicts are not as many as %expect says."),
            Self::Rejected => ("rejected", "The parser rejects a sentence that the rules allow."),
            Self::Forbidden => ("forbidden", "%nonassoc forbids a sentence that the rules allow."),
            Self::Unproved => ("unproved", "There is no proof that no sentence is lost."),
            Self::Change(Change::Lost) => ("lost", "A sentence is no longer accepted."),
            Self::Change(Change::Regrouped) => ("regrouped", "A sentence is now read in another way."),
            Self::Change(Change::Gained) => ("gained", "A sentence is now accepted."),
            Self::Change(Change::NewShape) => ("new-shape", "A sentence has a tree with other nodes."),
            Self::Recut => ("recut", "An input is now cut into other tokens."),
            Self::Risk => ("risk", "A text may be lost, though none was found."),
            Self::Recovery => ("recovery", "Error recovery has changed."),
            Self::Failure => ("failure", "An input does not end as it must."),
            Self::Caveat => ("caveat", "The outcome of an input is not certain."),
        }
    }
}

fn warning_summary(kind: WarningKind) -> &'static str {
    match kind {
        WarningKind::UselessRule => "No sentence uses a rule.",
        WarningKind::NeverReduced => "The parser never reduces by a rule.",
        WarningKind::Cycle => "A nonterminal derives itself.",
        WarningKind::UnusedToken => "No rule has a token.",
        WarningKind::ReservedToken => "The lexer returns a token that no rule has.",
        WarningKind::MissingPrec => "A name has a precedence, and no rule or %prec has it.",
        WarningKind::IneffectivePrec => "A %prec decides nothing.",
        WarningKind::UnusedPrecedence => "A precedence declaration decides nothing.",
        WarningKind::Generator => "The grammar's own generator would object to the file.",
        WarningKind::Notation => "A part of the file is skipped, or may not be meant as it is read.",
        WarningKind::Annotation => "A directive in an lrdbg: comment cannot be used.",
        WarningKind::Routine => "An error routine does not work as it is written.",
        WarningKind::NotFollowed => "The real program does something that lrdbg does not follow.",
        WarningKind::UnknownToken => "The lexer returns a token that the grammar lacks.",
        WarningKind::MissingToken => "The grammar needs a token that no text gives.",
        WarningKind::ShadowedRule => "A rule of the lexer can never match.",
        WarningKind::SkippedText => "A part of the input gives no token.",
        WarningKind::Guess => "A token, or what the lexer does, is a guess.",
        WarningKind::HiddenError => "Recovery passes over a syntax error without a message.",
        WarningKind::UnusedConflict => "An entry of `conflicts` matches no conflict.",
        WarningKind::Outdated => "The file that was read is older than the one that it is made from.",
        WarningKind::Trace => "A traced parser did something else than the table says.",
    }
}
