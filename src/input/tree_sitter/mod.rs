//! tree-sitter's lexer, which is made of the grammar's own tokens. `cut` has the loop, `context` the parser's part in
//! it, and `automaton` the choice of one token at one place.

mod automaton;
mod context;
mod cut;
mod lexer;
#[cfg(test)]
mod tests;

pub(super) use lexer::TreeSitterLexer;
