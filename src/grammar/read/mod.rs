//! From text to [`Grammar`].
//!
//! `lexer` cuts a yacc file into tokens, with `code` to step over actions. `yacc` or `arrow` gathers
//! what the file says into a `Syntax`, and `resolve` turns its names into numbers. `comments` reads
//! the `lrdbg:` comments last, when the names are known.

mod arrow;
mod comments;
mod declarations;
mod lexer;
mod resolve;
mod syntax;
#[cfg(test)]
mod tests;
mod useless;
mod yacc;

use std::sync::Arc;

use super::{Grammar, Numbering};
use crate::base::{Diagnostic, Rejection, Source};
use crate::syntax::{code, literal};
pub use comments::DIRECTIVES as COMMENT_DIRECTIVES;
pub use declarations::{associativity, is_directive};

pub fn read(source: Arc<Source>, numbering: Numbering) -> Result<Grammar, Rejection> {
    let text = source.text.as_str();
    let syntax = if arrow::is_arrow_notation(text) { arrow::read(text) } else { yacc::read(text) };
    if syntax.diagnostics.iter().any(Diagnostic::is_error) {
        return Err(Rejection::new(&source, syntax.diagnostics));
    }
    let mut grammar = resolve::resolve(&source, &syntax, numbering);
    comments::read(&mut grammar, &syntax.comments);
    if grammar.remarks.iter().any(Diagnostic::is_error) {
        return Err(Rejection::new(&source, grammar.remarks));
    }
    Ok(grammar)
}
