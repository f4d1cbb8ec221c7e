//! The kinds of node in a syntax tree.

use super::Keyword;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    // Trivia, which may stand between any two tokens.
    Whitespace,
    Comment,
    /// A comment that opens with `lrdbg:` or goes on from one. It holds `Annotation`s and `CommentText`.
    AnnotationComment,
    /// A character or an `%empty` that Jison passes over without a word. In arrow notation, LaTeX's layout or the number of a line.
    Skipped,
    /// A part of the program in which the grammar stands, such as the Python between two of PLY's docstrings.
    Program,
    /// All of a file that comes after the most words that a grammar may have.
    Excess,

    // Tokens.
    Identifier,
    /// `'+'`. In arrow notation, anything in quotes.
    Character,
    /// `"=>"`
    String,
    /// In Jison, a name in quotes, which are no part of it.
    QuotedName,
    /// `<opt sign>` in arrow notation.
    BracketedName,
    /// A terminal without quotes in arrow notation, such as `+` or `:=`.
    Operator,
    /// A symbol of arrow notation that is not in plain characters, such as `E′`, `−` or `\mathbf{id}`.
    Typeset,
    Integer,
    /// `%token`, `%prec` and the like.
    Directive(Keyword),
    /// `%%`
    Separator,
    /// `<type>`
    Tag,
    /// Lrama's `<type>` after a symbol or an action.
    TrailingTag,
    /// `{ … }`. It holds `Reference`s and `CodeText`.
    Code,
    /// btyacc's `[ … ]`. It holds the same.
    TrialCode,
    /// `%{ … %}`
    Prologue,
    /// All that follows the second `%%`.
    Epilogue,
    /// Jison's `%lex … /lex`
    LexerBlock,
    /// grmtools' `-> Type`, or Happy's `::`
    ReturnType,
    /// `->` or `::=`, or Menhir's `:=` or `==`.
    Arrow,
    /// It opens a rule in Menhir's new syntax.
    Let,
    /// A name or a mark in a `Label`, which stands for no symbol.
    Pattern,
    /// `?`, `*` or `+` after a symbol.
    Repetition,
    /// Part of the `(3)` before a rule in arrow notation.
    RuleNumber,
    Colon,
    Bar,
    /// Also the full stop that ends a rule in Lemon.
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
    /// A name or a `Group` on a right side, with what is attached to it.
    Symbol,
    /// `Code` on a right side, with its tag and its name.
    Action,
    /// `%prec X`, `%empty`, `%dprec 1` and the like, on a right side.
    RuleDirective,
    /// The name of a symbol's value: `[name]`, or Menhir's `name =`, or Lemon's `(name)`.
    Label,
    /// btyacc's `($a, $b)` after a name, which passes values.
    Arguments,
    /// `(A, B)` after a name, which passes symbols. Each is a `Symbol` or a `Group`.
    Parameters,
    /// `Alternative`s that stand where a symbol could.
    Group,
    /// Tokens that fit nowhere, or none at all where something is missing.
    Error(Expected),
}

/// What should have stood where an error is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Expected {
    Declaration,
    Rule,
    Colon,
    Element,
    Number,
    PrecedenceToken,
    StartSymbol,
    Action,
    Argument,
    ClosingBracket,
    FullStop,
    Semicolon,
    Name,
    /// The end of a right side, where nothing may follow an action. The node takes all that does.
    EndAfterAction,
    /// Brackets that nest less deeply. The node takes the rest of the file.
    LessNesting,
}

impl Kind {
    pub(crate) fn is_trivia(self) -> bool {
        matches!(
            self,
            Self::Whitespace
                | Self::Comment
                | Self::AnnotationComment
                | Self::Skipped
                | Self::Program
                | Self::Excess
        )
    }

    /// Whether it is one of the kinds that plain rules and lists of tokens are made of. Those are nearly
    /// all the nodes of a file, and are found by walking the rules.
    #[inline]
    pub(super) fn is_common(self) -> bool {
        use Kind::*;
        let is_token = matches!(self, Whitespace | Identifier | Character | Colon | Bar | Semicolon | End);
        is_token || matches!(self, File | DeclaredSymbol | Rule | Head | Alternative | Symbol | CodeText)
    }

    /// Whether it stands for rules that are not written out.
    pub(crate) fn is_sugar(self) -> bool {
        matches!(self, Self::Parameters | Self::Group | Self::Repetition | Self::Directive(Keyword::Inline))
    }

    /// Whether a token of this kind stands for a terminal or a nonterminal.
    pub(crate) fn is_name(self) -> bool {
        matches!(
            self,
            Self::Identifier
                | Self::Character
                | Self::String
                | Self::QuotedName
                | Self::BracketedName
                | Self::Operator
                | Self::Typeset
        )
    }
}
