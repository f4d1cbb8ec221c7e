//! The kinds of node in a syntax tree.

use super::Keyword;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    // Trivia, which may stand between any two tokens.
    Whitespace,
    Comment,
    /// A comment that opens with `lrdbg:` or goes on from one. It holds `Annotation`s and `CommentText`.
    AnnotationComment,

    // Tokens.
    Identifier,
    /// `'+'`. In arrow notation, anything in quotes.
    Character,
    /// `"=>"`
    String,
    /// `<opt sign>` in arrow notation.
    BracketedName,
    /// A terminal without quotes in arrow notation, such as `+` or `:=`.
    Operator,
    Integer,
    /// `%token`, `%prec` and the like.
    Directive(Keyword),
    /// `%%`
    Separator,
    /// `<type>`
    Tag,
    /// `{ … }`. It holds `Reference`s and `CodeText`.
    Code,
    /// btyacc's `[ … ]`. It holds the same.
    TrialCode,
    /// `%{ … %}`
    Prologue,
    /// All that follows the second `%%`.
    Epilogue,
    /// grmtools' `-> Type`
    ReturnType,
    /// `->` or `::=` in arrow notation.
    Arrow,
    /// Part of the `(3)` before a rule in arrow notation.
    RuleNumber,
    Colon,
    Bar,
    Semicolon,
    Comma,
    Equals,
    OpenParenthesis,
    CloseParenthesis,
    OpenBracket,
    CloseBracket,
    /// A character that is no token.
    Stray,
    /// The start of a comment or of code that never ends.
    Unclosed,
    /// The end of the file. It is in no tree.
    End,

    // The parts of code and of comments.
    CodeText,
    /// `$$`, `$1`, `$<tag>2`, `$name`, `$[dashed-name]`, `@1` and the like.
    Reference,
    CommentText,
    /// One line such as `%sample a + b`. `annotation::parse` reads it.
    Annotation,

    // Nodes that are made of tokens.
    File,
    /// A directive with its arguments.
    Declaration,
    /// `NAME 300 "alias"` in a declaration.
    DeclaredSymbol,
    /// `"alias"` or `_("alias")`
    Alias,
    /// A `Head` and its `Alternative`s. One with no head goes on from the rule before it.
    Rule,
    Head,
    /// One right side, from its `:`, arrow or `|`.
    Alternative,
    /// A name on a right side, with what is attached to it.
    Symbol,
    /// `Code` on a right side, with its tag and its name.
    Action,
    /// `%prec X`, `%empty`, `%dprec 1` and the like, on a right side.
    RuleDirective,
    /// `[name]`
    Label,
    /// `(…)` after a name.
    Arguments,
    /// Tokens that fit nowhere, or none at all where something is missing.
    Error(Expected),
}

/// What should have stood where an error is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expected {
    Declaration,
    Rule,
    Colon,
    Element,
    Number,
    PrecedenceToken,
    StartSymbol,
}

impl Kind {
    pub fn is_trivia(self) -> bool {
        matches!(self, Self::Whitespace | Self::Comment | Self::AnnotationComment)
    }

    /// Whether it is one of the kinds that plain rules and lists of tokens are made of. Those are nearly
    /// all the nodes of a file, and are found by walking the rules.
    #[inline]
    pub fn is_common(self) -> bool {
        use Kind::*;
        let is_token = matches!(self, Whitespace | Identifier | Character | Colon | Bar | Semicolon | End);
        is_token || matches!(self, File | DeclaredSymbol | Rule | Head | Alternative | Symbol | CodeText)
    }

    /// Whether a token of this kind stands for a terminal or a nonterminal.
    pub fn is_name(self) -> bool {
        matches!(
            self,
            Self::Identifier | Self::Character | Self::String | Self::BracketedName | Self::Operator
        )
    }
}
