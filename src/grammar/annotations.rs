//! What `lrdbg:` comments declare.

use super::{Grammar, Nonterminal, Terminal};
use crate::base::{IndexVec, Span, index_type, words};
use crate::syntax::annotation;

index_type!(pub RoutineId);

#[derive(Clone, Debug, Default)]
pub struct Annotations {
    pub samples: Vec<String>,
    pub patterns: Vec<(Terminal, String)>,
    pub skips: Vec<String>,
    pub sync: Vec<Nonterminal>,
    pub keep_blanks: bool,
    pub routines: IndexVec<RoutineId, Routine>,
}

/// An error routine. An empty `on` or `expecting` matches everything.
#[derive(Clone, Debug)]
pub struct Routine {
    pub name: String,
    pub on: Vec<Terminal>,
    pub expecting: Vec<Terminal>,
    pub operations: Vec<Operation>,
    pub message: String,
    /// Its declaration; a drafted routine has none.
    pub span: Option<Span>,
}

pub type Operation = annotation::Operation<Terminal>;

impl Routine {
    /// `push id, delete`
    pub fn operations_text(&self, grammar: &Grammar) -> String {
        let text = |operation: &Operation| match *operation {
            Operation::Push(terminal) => format!("push {}", grammar.name(terminal)),
            Operation::Insert(terminal) => format!("insert {}", grammar.name(terminal)),
            Operation::Replace(terminal) => format!("replace {}", grammar.name(terminal)),
            Operation::Pop => "pop".into(),
            Operation::Delete => "delete".into(),
            Operation::Swap => "swap".into(),
            Operation::Complete => "complete".into(),
        };
        self.operations.iter().map(text).collect::<Vec<_>>().join(", ")
    }

    /// The line that declares this routine.
    pub fn declaration(&self, grammar: &Grammar) -> String {
        let clause = |keyword: &str, terminals: &[Terminal]| match terminals {
            [] => String::new(),
            _ => format!(
                " {keyword} {}",
                words::spaced(terminals.iter().map(|&terminal| grammar.name(terminal)))
            ),
        };
        let message = self.message.replace('\\', "\\\\").replace('"', "\\\"");
        let (on, expecting) = (clause("on", &self.on), clause("expecting", &self.expecting));
        format!("%routine {}{on}{expecting} : {} \"{message}\"", self.name, self.operations_text(grammar))
    }
}
