//! The parser generators whose files lrdbg reads, and what the user can say about how to read one.

/// It only names a dialect. All that is known of one is in its row of `syntax::Conventions`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// Also Berkeley yacc, goyacc and grmtools.
    #[default]
    Bison,
    Posix,
    Lrama,
    /// `E -> E + T | T`
    Arrow,
    Ebnf,
    /// What `--dialect ebnf` makes of a file with `%%`: a yacc file whose rules have groups and repetitions.
    EbnfInYaccFile,
    Menhir,
    Ocamlyacc,
    Lemon,
    Happy,
    Jison,
    Lark,
    Cup,
    Ply,
    Lalrpop,
    TreeSitter,
}

impl Dialect {
    /// Those that the user can ask for.
    pub(crate) const ALL: [Self; 15] = [
        Self::Bison,
        Self::Posix,
        Self::Lrama,
        Self::Arrow,
        Self::Ebnf,
        Self::Menhir,
        Self::Ocamlyacc,
        Self::Lemon,
        Self::Happy,
        Self::Jison,
        Self::Lark,
        Self::Cup,
        Self::Ply,
        Self::Lalrpop,
        Self::TreeSitter,
    ];
}

/// How the user wants a grammar to be read. Its `Source` keeps this, so each edited text is read the same way.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct ReadingOptions {
    /// `None` leaves it to the text.
    pub(crate) dialect: Option<Dialect>,
    /// The start symbol that inputs are parsed from. `None` takes the first.
    pub(crate) start: Option<String>,
    /// The names that are true in Lemon's `%if`.
    pub(crate) defined: Vec<String>,
    /// The warnings not to give, beside those that the file allows.
    pub(crate) allowed: Vec<super::WarningKind>,
}
