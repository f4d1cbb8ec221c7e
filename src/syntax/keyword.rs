//! What the `%` directives mean, and how Bison, POSIX yacc, Berkeley yacc, goyacc, grmtools and Lrama spell
//! them. The lexer of each other dialect knows its own spellings.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Associativity {
    Left,
    Right,
    Nonassoc,
    Precedence,
}

impl Associativity {
    pub(crate) const ALL: [Self; 4] = [Self::Left, Self::Right, Self::Nonassoc, Self::Precedence];

    pub(crate) fn directive(self) -> &'static str {
        match self {
            Self::Left => "%left",
            Self::Right => "%right",
            Self::Nonassoc => "%nonassoc",
            Self::Precedence => "%precedence",
        }
    }
}

/// What a directive means, however it is spelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Keyword {
    Token,
    Nonterminal,
    /// `%type`, `%destructor` or `%printer`, whose names may be of either kind.
    Type,
    Level(Associativity),
    Start,
    /// Happy's `%partial`, whose parser may stop before the input does.
    PartialStart,
    Expect,
    ExpectReduceReduce,
    Define,
    DefaultPrecedence,
    NoDefaultPrecedence,
    GlrParser,
    Skeleton,
    /// `%prec`
    Precedence,
    Empty,
    /// `%dprec`
    DynamicPrecedence,
    Merge,
    /// `%?`, before code that is a condition.
    Predicate,
    /// Its rule is written out wherever it is used.
    Inline,
    /// Lrama's `%rule`
    Rule,
    /// Happy's `%shift`
    Shift,
    /// Lemon's `%fallback`
    Fallback,
    /// Lemon's `%wildcard`
    Wildcard,
    /// `%spaced` or `%unspaced`, in arrow notation.
    Spacing,
    /// Jison's `%ebnf`
    Ebnf,
    /// It shapes only the generated code, and only Lrama has it.
    LramaOption,
    /// grmtools' `%epp`
    Spelling,
    AvoidInsert,
    ImplicitTokens,
    /// It shapes only the generated code, and only grmtools has it.
    GrmtoolsOption,
    /// It shapes only the generated code.
    CodeOption,
    Unknown,
}

const DECLARATIONS: [(&str, Keyword); 17] = [
    ("%token", Keyword::Token),
    ("%left", Keyword::Level(Associativity::Left)),
    ("%right", Keyword::Level(Associativity::Right)),
    ("%nonassoc", Keyword::Level(Associativity::Nonassoc)),
    ("%precedence", Keyword::Level(Associativity::Precedence)),
    ("%type", Keyword::Type),
    ("%destructor", Keyword::Type),
    ("%printer", Keyword::Type),
    ("%nterm", Keyword::Nonterminal),
    ("%start", Keyword::Start),
    ("%expect", Keyword::Expect),
    ("%expect-rr", Keyword::ExpectReduceReduce),
    ("%define", Keyword::Define),
    ("%default-prec", Keyword::DefaultPrecedence),
    ("%no-default-prec", Keyword::NoDefaultPrecedence),
    ("%glr-parser", Keyword::GlrParser),
    ("%skeleton", Keyword::Skeleton),
];

/// Those that stand inside rules, those of grmtools, Lrama and arrow notation, and the spellings of old yaccs.
const OTHERS: [(&str, Keyword); 29] = [
    ("%prec", Keyword::Precedence),
    ("%empty", Keyword::Empty),
    ("%dprec", Keyword::DynamicPrecedence),
    ("%merge", Keyword::Merge),
    ("%?", Keyword::Predicate),
    ("%epp", Keyword::Spelling),
    ("%avoid-insert", Keyword::AvoidInsert),
    ("%implicit-tokens", Keyword::ImplicitTokens),
    ("%actiontype", Keyword::GrmtoolsOption),
    ("%grmtools", Keyword::GrmtoolsOption),
    ("%rule", Keyword::Rule),
    ("%inline", Keyword::Inline),
    ("%no-stdlib", Keyword::LramaOption),
    ("%error-token", Keyword::LramaOption),
    ("%after-shift", Keyword::LramaOption),
    ("%before-reduce", Keyword::LramaOption),
    ("%after-reduce", Keyword::LramaOption),
    ("%after-shift-error-token", Keyword::LramaOption),
    ("%after-pop-stack", Keyword::LramaOption),
    ("%nondeterministic-parser", Keyword::GlrParser),
    ("%spaced", Keyword::Spacing),
    ("%unspaced", Keyword::Spacing),
    ("%term", Keyword::Token),
    ("%0", Keyword::Token),
    ("%<", Keyword::Level(Associativity::Left)),
    ("%>", Keyword::Level(Associativity::Right)),
    ("%binary", Keyword::Level(Associativity::Nonassoc)),
    ("%2", Keyword::Level(Associativity::Nonassoc)),
    ("%=", Keyword::Precedence),
];

const CODE_OPTIONS: [&str; 27] = [
    "%code",
    "%debug",
    "%defines",
    "%error",
    "%error-verbose",
    "%expect-unused",
    "%file-prefix",
    "%fixed-output-files",
    "%header",
    "%ident",
    "%initial-action",
    "%language",
    "%lex-param",
    "%locations",
    "%name-prefix",
    "%no-lines",
    "%output",
    "%param",
    "%parse-generics",
    "%parse-param",
    "%pure-parser",
    "%require",
    "%struct",
    "%token-table",
    "%union",
    "%verbose",
    "%yacc",
];

impl Keyword {
    /// Letter case does not count, `_` is `-`, and the oldest files have `\` for `%`.
    pub(crate) fn of(spelling: &str) -> Self {
        let normalized = |byte: u8| match byte {
            b'_' => b'-',
            b'\\' => b'%',
            _ => byte.to_ascii_lowercase(),
        };
        let is_spelled =
            |name: &str| name.len() == spelling.len() && spelling.bytes().map(normalized).eq(name.bytes());
        match DECLARATIONS.iter().chain(&OTHERS).find(|(name, _)| is_spelled(name)) {
            Some(&(_, keyword)) => keyword,
            None if CODE_OPTIONS.into_iter().any(is_spelled) => Self::CodeOption,
            None => Self::Unknown,
        }
    }

    /// The usual spelling of each of Bison's declarations.
    pub(crate) fn declaration_names() -> impl Iterator<Item = &'static str> {
        DECLARATIONS.into_iter().map(|(name, _)| name).chain(CODE_OPTIONS)
    }
}
