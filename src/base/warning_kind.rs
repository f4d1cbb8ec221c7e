//! The kinds of warning, by which `--allow` and `%allow` silence them.

/// Declares the kinds, each with the name that users type. Released names must stay.
macro_rules! warning_kinds {
    ($($(#[$doc:meta])* $kind:ident = $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum WarningKind {
            $($(#[$doc])* $kind,)*
        }

        impl WarningKind {
            pub(crate) const ALL: &[Self] = &[$(Self::$kind,)*];

            pub(crate) fn name(self) -> &'static str {
                match self {
                    $(Self::$kind => $name,)*
                }
            }
        }
    };
}

warning_kinds! {
    /// No sentence uses a rule or a nonterminal, or there is no sentence at all.
    UselessRule = "useless-rule",
    NeverReduced = "never-reduced",
    Cycle = "cycle",
    UnusedToken = "unused-token",
    /// The lexer returns a token that no rule has.
    ReservedToken = "reserved-token",
    /// A name has a precedence, and neither a rule nor a `%prec` has it.
    MissingPrec = "missing-prec",
    IneffectivePrec = "ineffective-prec",
    UnusedPrecedence = "unused-precedence",
    /// The grammar's own generator would refuse the file, or report a conflict that the table does not have.
    Generator = "generator",
    /// A part of the file is skipped, or may not be meant as it is read.
    Notation = "notation",
    /// A directive in an `lrdbg:` comment cannot be used.
    Annotation = "annotation",
    Routine = "routine",
    /// The real program does something that lrdbg does not follow.
    NotFollowed = "not-followed",
    /// The lexer returns a token that the grammar lacks.
    UnknownToken = "unknown-token",
    /// The grammar needs a token that no text gives.
    MissingToken = "missing-token",
    /// A rule of the lexer can never match.
    ShadowedRule = "shadowed-rule",
    /// A part of the input gives no token.
    SkippedText = "skipped-text",
    /// A token of the input, or what the lexer does, is a guess.
    Guess = "guess",
    /// Recovery passes over a syntax error without a message.
    HiddenError = "hidden-error",
    /// An entry of tree-sitter's `conflicts` matches no conflict.
    UnusedConflict = "unused-conflict",
    /// The file that was read is older than the one that it is made from.
    Outdated = "outdated",
    /// A traced parser did something else than the table says.
    Trace = "trace",
}

impl WarningKind {
    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|kind| kind.name() == name)
    }
}
