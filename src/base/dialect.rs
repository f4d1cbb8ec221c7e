//! The parser generators whose files lrdbg reads, and what the user can say about how to read one.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    /// Also Berkeley yacc, goyacc and grmtools.
    #[default]
    Bison,
    Posix,
    Lrama,
    /// `E -> E + T | T`
    Arrow,
    Ebnf,
    Menhir,
    Ocamlyacc,
    Lemon,
    Happy,
    Jison,
}

impl Dialect {
    pub const ALL: [Self; 10] = [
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
    ];

    /// As on the command line and in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Bison => "bison",
            Self::Posix => "posix",
            Self::Lrama => "lrama",
            Self::Arrow => "arrow",
            Self::Ebnf => "ebnf",
            Self::Menhir => "menhir",
            Self::Ocamlyacc => "ocamlyacc",
            Self::Lemon => "lemon",
            Self::Happy => "happy",
            Self::Jison => "jison",
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Bison => "Bison",
            Self::Posix => "POSIX yacc",
            Self::Lrama => "Lrama",
            Self::Arrow => "arrow notation",
            Self::Ebnf => "EBNF",
            Self::Menhir => "Menhir",
            Self::Ocamlyacc => "ocamlyacc",
            Self::Lemon => "Lemon",
            Self::Happy => "Happy",
            Self::Jison => "Jison",
        }
    }

    /// Its title, for a header. Bison's notation and plain arrows go without saying.
    pub fn notable_title(self) -> Option<&'static str> {
        (!matches!(self, Self::Bison | Self::Arrow)).then(|| self.title())
    }

    /// Whether its parsers are those of yacc: Bison's declarations mean something, and `error` recovers as there.
    pub fn is_like_yacc(self) -> bool {
        matches!(self, Self::Bison | Self::Posix | Self::Lrama | Self::Arrow | Self::Ebnf)
    }

    /// Whether Bison could build it, and so `%glr-parser` is worth suggesting.
    pub fn can_use_glr(self) -> bool {
        matches!(self, Self::Bison | Self::Posix | Self::Arrow)
    }

    /// The program that settles its conflicts, as a message names it.
    pub fn generator(self) -> &'static str {
        if self.is_like_yacc() { "yacc" } else { self.title() }
    }
}

/// It goes with a grammar's text through every edit.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ReadingOptions {
    /// `None` leaves it to the text.
    pub dialect: Option<Dialect>,
    /// The start symbol that inputs are parsed from. `None` takes the first.
    pub start: Option<String>,
    /// The names that are true in Lemon's `%if`.
    pub defined: Vec<String>,
}
