//! What the customary token names stand for, so that an input can be typed with no lexer at hand.
//! These are guesses about spelling only. `%pattern` and `--lexer` overrule them.

use crate::grammar::{Grammar, Terminal};

const PREFIXES: &str = "T_ TK_ TOK_ TOKEN_ K_ KW_ KEYWORD_ LEX_ YY_ OP_ _";
const SUFFIXES: &str = "_P _T _TK _TOK _TOKEN _K _KW _KWD _KEYWORD _SYM _OP _";

/// Each operator with its customary names, written without underscores.
const OPERATORS: &str = "+ PLUS ADD|- MINUS SUB DASH|* TIMES STAR MUL MULT MULTIPLY ASTERISK|/ SLASH DIV DIVIDE|\
    % PERCENT MOD MODULO|** STARSTAR POW POWER|^ CARET POW POWER XOR|( LPAREN LPAR LP LEFTPAREN OPENPAREN|\
    ) RPAREN RPAR RP RIGHTPAREN CLOSEPAREN|[ LBRACKET LBRACK LSQUARE LEFTBRACKET|] RBRACKET RBRACK RSQUARE RIGHTBRACKET|\
    { LBRACE LCURLY LEFTBRACE|} RBRACE RCURLY RIGHTBRACE|, COMMA|; SEMICOLON SEMI|: COLON|. DOT PERIOD|\
    ? QUESTION QMARK|= ASSIGN EQUALS EQUAL EQ|== EQEQ EQ ISEQUAL EQUAL|!= NE NEQ NOTEQ NOTEQUAL NOTEQUALS ISNOTEQUAL|\
    <> NOTEQUALS NE NEQ|< LT LESS LESSTHAN|> GT GREATER GREATERTHAN|<= LE LEQ LTE LTEQ LESSEQUAL LESSEQUALS|\
    >= GE GEQ GTE GTEQ GREATEREQUAL GREATEREQUALS|&& ANDAND BOOLEANAND LAND AND|! BANG NOT|~ TILDE|& AMPERSAND AMP|\
    << SHL LSHIFT SL|>> SHR RSHIFT SR|++ PLUSPLUS INC INCR|-- MINUSMINUS DEC DECR|-> ARROW|=> DOUBLEARROW|\
    := COLONEQUALS ASSIGN BECOMES|:: COLONCOLON DOUBLECOLON SCOPE TYPECAST|.. DOTDOT|... ELLIPSIS|\n NEWLINE NL EOL";
const BARS: [&str; 2] = ["| PIPE BAR", "|| OROR BOOLEANOR LOR OR"];

/// A kind of token with many spellings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Name,
    Integer,
    Real,
    DoubleQuoted,
    SingleQuoted,
}

impl Class {
    pub const ALL: [Self; 5] =
        [Self::Name, Self::Integer, Self::Real, Self::DoubleQuoted, Self::SingleQuoted];

    /// The likeliest first, since `INT` or `STRING` may as well be a keyword.
    fn names(self) -> &'static str {
        match self {
            Self::Name => "IDENT IDENTIFIER ID NAME VAR VARIABLE WORD SYMBOL",
            Self::Integer => {
                "ICONST INTEGERLITERAL INTLITERAL INTLIT INTCONST INTEGERCONSTANT ICONSTANT INTNUM LNUMBER DECNUMBER NUM \
                 NUMBER NUMERAL CONSTANT INTEGER DIGIT INT LITERAL"
            }
            Self::Real => {
                "FCONST FLOATINGPOINTLITERAL FLOATLITERAL FLOATLIT FLOATCONST FCONSTANT DNUMBER NUM NUMBER CONSTANT REAL FLOAT LITERAL"
            }
            Self::DoubleQuoted => {
                "STRINGLITERAL STRINGLIT STRINGCONST STRCONST STRLIT SCONST QSTRING STRING STR LITERAL"
            }
            Self::SingleQuoted => {
                "CHARACTERLITERAL CHARLITERAL CHARLIT CHARCONST SCONST STRINGLITERAL STRINGLIT STRINGCONST STRING STR CONSTANT"
            }
        }
    }

    /// The terminal that stands for this class, if one seems to.
    pub fn terminal(self, plain_names: &[(Terminal, String)]) -> Option<Terminal> {
        self.names()
            .split(' ')
            .find_map(|wanted| Some(plain_names.iter().find(|(_, name)| name == wanted)?.0))
    }
}

/// `T_IF`, `IN_P` or `tWHILE` without the affix.
pub fn stem(name: &str) -> &str {
    let small_letter =
        name.strip_prefix(['t', 'k']).filter(|rest| rest.starts_with(|c: char| c.is_ascii_uppercase()));
    let has = |part: Option<&str>, affix: &str| {
        name.len() > affix.len() && part.is_some_and(|part| part.eq_ignore_ascii_case(affix))
    };
    let prefix = PREFIXES.split(' ').find(|prefix| has(name.get(..prefix.len()), prefix));
    let suffix =
        SUFFIXES.split(' ').find(|suffix| has(name.get(name.len().saturating_sub(suffix.len())..), suffix));
    let stripped = prefix
        .map(|prefix| &name[prefix.len()..])
        .or(suffix.map(|suffix| &name[..name.len() - suffix.len()]));
    stripped.or(small_letter).unwrap_or(name)
}

/// A terminal's name as the lists here have it.
pub fn plain_name(grammar: &Grammar, terminal: Terminal) -> String {
    stem(grammar.name(terminal).trim_matches('"')).replace('_', "").to_uppercase()
}

/// The operators that a plain name may stand for, each with how far down its list the name is.
pub fn operators(plain_name: &str) -> impl Iterator<Item = (&'static str, usize)> {
    OPERATORS.split('|').chain(BARS).filter(move |entry| entry.contains(plain_name)).filter_map(
        move |entry| {
            let (operator, names) = entry.split_once(' ')?;
            Some((operator, names.split(' ').position(|name| name == plain_name)?))
        },
    )
}
