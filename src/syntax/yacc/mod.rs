//! The notation of Bison, POSIX yacc, Berkeley yacc, goyacc and grmtools.
//!
//! To find where an action ends, the lexer must know the strings and comments of the language that it is
//! in, and a file seldom names that. So the likeliest language is tried first, and then the others, until
//! one gives a tree without errors.

mod lexer;
mod parser;

use std::sync::Arc;

use super::code::Language;
use super::{Kind, Notation, SyntaxTree, combinators};
use crate::base::Source;

pub fn parse(source: &Arc<Source>) -> SyntaxTree {
    let likeliest = likeliest_language(&source.text);
    let mut best = parse_as(source, likeliest);
    if likeliest == Language::C && best.all(Kind::ReturnType).next().is_some() {
        // Only grmtools has `-> Type`.
        best = parse_as(source, Language::Rust);
    }
    if !may_have_code(&best) {
        return best;
    }
    let first_tried = best.language;
    for language in Language::ALL {
        let Some(error_at) = best.first_error_offset() else { break };
        if language == first_tried {
            continue;
        }
        // If the file is broken in every language, the right one most likely gets furthest.
        let other = parse_as(source, language);
        if other.first_error_offset().is_none_or(|offset| offset > error_at) {
            best = other;
        }
    }
    best
}

/// A text in which nothing even starts as code does has the same tree in every language.
fn may_have_code(tree: &SyntaxTree) -> bool {
    use Kind::{Code, OpenBracket, Prologue, TrialCode, Unclosed};
    tree.uncommon_nodes()
        .any(|node| matches!(node.kind(), Code | TrialCode | Prologue | Unclosed | OpenBracket))
}

fn likeliest_language(text: &str) -> Language {
    let has = |sign: &str| memchr::memmem::find(text.as_bytes(), sign.as_bytes()).is_some();
    if ["%language \"d\"", "%language \"D\"", "lalr1.d"].into_iter().any(has) {
        Language::D
    } else if ["%actiontype", "%grmtools", "-> Result<"].into_iter().any(has) {
        Language::Rust
    } else if ["\npackage ", "\rpackage "].into_iter().any(has) {
        Language::WithRawStrings
    } else {
        Language::C
    }
}

fn parse_as(source: &Arc<Source>, language: Language) -> SyntaxTree {
    let lexed = lexer::lex(&source.text, language);
    let entries = combinators::build(&lexed, language, parser::file);
    SyntaxTree::new(source, Notation::Yacc, language, entries)
}
