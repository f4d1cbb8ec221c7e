//! The grammars of PLY, which stand in the docstrings of a Python program.
//!
//! ```text
//! precedence = (('left', '+'),)
//!
//! def p_sum(p):
//!     """sum : sum '+' sum
//!            | NUM"""
//! ```
//!
//! The program is never run. `functions` finds the functions that PLY would see, `docstrings` and `declarations`
//! mark the places of the grammar's tokens, and all that lies between those becomes trivia. A program that makes
//! rules while it runs is refused. PLY lists such rules in parser.out, which `report` reads.

mod declarations;
mod docstrings;
mod functions;
mod marks;
mod report;

use std::sync::Arc;

use super::SyntaxTree;
use super::python::{Constants, Program};
use crate::base::{Diagnostic, Source, file};
pub(crate) use docstrings::quoted_name;
use marks::Marks;
pub(super) use report::is_report;

pub(super) fn parse(source: &Arc<Source>) -> SyntaxTree {
    if is_report(&source.text) {
        return report::parse(source);
    }
    let mut marks = Marks::new(&source.text);
    if let Err(flaw) = file::check_size_for_close_reading(source, "a Python program") {
        return marks.into_tree(source, &[], Some(flaw));
    }
    let program = Program::read(&source.text);
    let flaw = mark_grammar(&program, &mut marks).err();
    marks.into_tree(source, &program.comments, flaw)
}

fn mark_grammar(program: &Program, marks: &mut Marks) -> Result<(), Diagnostic> {
    if let Some(quote) = program.unclosed {
        return Err(Diagnostic::error(quote, "this string is never closed"));
    }
    let parser = functions::find(program, &mut marks.cautions)?;
    marks.add_separator(program, parser.functions[0]);
    for &function in &parser.functions {
        docstrings::mark(program, function, marks)?;
    }
    declarations::mark(program, &Constants::of(program), &parser.scopes, marks)
}
