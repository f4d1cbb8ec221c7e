//! The C of a lexer as a tree, with each name resolved to a variable, a field or a function.

use compact_str::CompactString;
use rustc_hash::FxHashMap;

use super::library::Builtin;
use crate::base::{IndexVec, index_type};

index_type!(pub VariableId);
index_type!(pub FunctionId);
index_type!(
    /// The name of a member, in whatever structure.
    pub FieldId
);
index_type!(
    /// A string literal.
    pub TextId
);
index_type!(pub ActionId);

#[derive(Debug, Default)]
pub struct Program {
    pub variables: IndexVec<VariableId, Variable>,
    pub functions: IndexVec<FunctionId, Function>,
    pub texts: IndexVec<TextId, Vec<u8>>,
    /// The fields that some structure of the file declares, with their types.
    pub fields: FxHashMap<FieldId, Type>,
    /// The variables that are names of the file's functions.
    pub function_names: Vec<(VariableId, FunctionId)>,
    /// Gives the global and static variables their first values.
    pub start: Vec<Statement>,
    pub actions: IndexVec<ActionId, Statement>,
}

#[derive(Debug, Default)]
pub struct Variable {
    pub name: CompactString,
    pub storage: Storage,
    pub kind: Type,
    /// Some `return` has just its name.
    pub is_returned: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Storage {
    /// A token, or something from a header.
    #[default]
    Undeclared,
    /// Other files may change it.
    Global,
    /// `static`, or a constant of an enumeration.
    Private,
    Local,
}

/// As much of a type as the evaluator needs.
#[derive(Clone, Debug, Default)]
pub struct Type {
    pub width: Width,
    /// Of its structure, in order, if the file defines that.
    pub fields: Vec<FieldId>,
    pub is_array: bool,
    /// Its elements are arrays too.
    pub has_rows: bool,
    /// It or its elements point to what the rest describes.
    pub is_pointer: bool,
    pub is_constant: bool,
}

/// What becomes of a value that is stored or cast.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Width {
    #[default]
    Any,
    Char,
    UnsignedChar,
    Unsigned,
    /// An unsigned bit field of this length.
    Bits(u8),
    Bool,
    /// A floating-point number, or a class of C++'s library. Its value is never known.
    Opaque,
}

#[derive(Debug)]
pub struct Function {
    pub name: CompactString,
    pub builtin: Option<Builtin>,
    /// There are several if C++ overloads it.
    pub definitions: Vec<Definition>,
    /// If its name is `make_X`, the variable `X`, which may turn out to be a token.
    pub made_token: Option<VariableId>,
}

#[derive(Debug)]
pub struct Definition {
    pub parameters: Vec<VariableId>,
    pub body: Statement,
}

/// The variables that flex provides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Provided {
    Text,
    Length,
    Condition,
    Extra,
    CurrentBuffer,
    IsAtLineStart,
    Line,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Multiply,
    Divide,
    Remainder,
    Add,
    Subtract,
    ShiftLeft,
    ShiftRight,
    Less,
    Greater,
    AtMost,
    AtLeast,
    Equal,
    Unequal,
    BitAnd,
    BitXor,
    BitOr,
    And,
    Or,
}

#[derive(Debug)]
pub enum Expression {
    Integer(i64),
    Text(TextId),
    /// Something that has no value here, after what must be evaluated for it.
    Unknown(Vec<Expression>),
    Variable(VariableId),
    Provided(Provided),
    /// With `.` or with `->`.
    Member(Box<Expression>, FieldId),
    /// `*p`, and `p[i]` as `*(p + i)`.
    Target(Box<Expression>),
    Address(Box<Expression>),
    /// `-x`, `~x` and `!x` are written with these too.
    Binary(Operator, Box<[Expression; 2]>),
    Choice(Box<[Expression; 3]>),
    /// `++x` is `x += 1`, and `x++` is that less 1.
    Assign(Option<Operator>, Box<[Expression; 2]>),
    Comma(Box<[Expression; 2]>),
    Cast(Width, Box<Expression>),
    Size(Box<Expression>),
    Call(FunctionId, Vec<Expression>),
    /// The first is a pointer to the function, and the others are the arguments.
    CallThrough(Vec<Expression>),
    /// In braces, each element perhaps with the field that it is for.
    List(Vec<(Option<FieldId>, Expression)>),
}

#[derive(Debug)]
pub enum Statement {
    Expression(Expression),
    Declaration {
        variable: VariableId,
        /// Of an array, if it is given.
        length: Option<Expression>,
        value: Option<Expression>,
    },
    Block(Vec<Statement>),
    /// An `if` with all its `else if`s, and its `else`.
    If(Vec<(Expression, Statement)>, Box<Statement>),
    Loop(Box<Loop>),
    Switch(Expression, Vec<Statement>),
    /// `None` is `default`.
    Case(Option<Expression>),
    Label(CompactString),
    Goto(CompactString),
    Break,
    Continue,
    Return(Option<Expression>),
    Throw,
    /// flex's `REJECT`.
    Reject,
    /// Code that could not be read, with the variables and functions that it names.
    Unreadable {
        may_jump: bool,
        variables: Vec<VariableId>,
        functions: Vec<FunctionId>,
    },
    /// Its macros never end.
    Endless,
}

#[derive(Debug)]
pub struct Loop {
    pub condition: Expression,
    pub body: Statement,
    pub step: Option<Expression>,
    /// `do … while`
    pub runs_once_first: bool,
}

impl Statement {
    pub const NOTHING: Self = Self::Block(Vec::new());

    /// The expressions and the statements directly inside it.
    pub fn parts(&self) -> (Vec<&Expression>, Vec<&Self>) {
        match self {
            Self::Expression(expression) => (vec![expression], Vec::new()),
            Self::Declaration { length, value, .. } => (length.iter().chain(value).collect(), Vec::new()),
            Self::Case(value) | Self::Return(value) => (value.iter().collect(), Vec::new()),
            Self::Block(statements) => (Vec::new(), statements.iter().collect()),
            Self::If(arms, otherwise) => {
                let bodies = arms.iter().map(|(_, body)| body).chain([&**otherwise]);
                (arms.iter().map(|(condition, _)| condition).collect(), bodies.collect())
            }
            Self::Loop(repeated) => {
                (repeated.step.iter().chain([&repeated.condition]).collect(), vec![&repeated.body])
            }
            Self::Switch(value, statements) => (vec![value], statements.iter().collect()),
            _ => Default::default(),
        }
    }
}

impl Expression {
    pub const UNKNOWN: Self = Self::Unknown(Vec::new());

    pub fn binary(operator: Operator, left: Self, right: Self) -> Self {
        Self::Binary(operator, Box::new([left, right]))
    }

    /// The expressions directly inside it.
    pub fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Integer(_) | Self::Text(_) | Self::Variable(_) | Self::Provided(_) | Self::Size(_) => {
                Vec::new()
            }
            Self::Member(inner, _) | Self::Target(inner) | Self::Address(inner) | Self::Cast(_, inner) => {
                vec![inner]
            }
            Self::Binary(_, pair) | Self::Assign(_, pair) | Self::Comma(pair) => pair.iter().collect(),
            Self::Choice(parts) => parts.iter().collect(),
            Self::Unknown(parts) | Self::Call(_, parts) | Self::CallThrough(parts) => parts.iter().collect(),
            Self::List(elements) => elements.iter().map(|(_, element)| element).collect(),
        }
    }
}
