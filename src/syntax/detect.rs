//! Tells which dialect a file is in, and names the formats that lrdbg does not read.
//!
//! An extension such as `.mly` settles the matter. But `.y` serves Bison, Lemon, Happy and Jison alike, so for
//! any other name the text is searched for what only one of them writes. Such a sign may also stand in a
//! comment or in code, so it only says which reader to try: a file that yacc's reader takes without an error,
//! and that reader does not, is yacc's.

use std::sync::Arc;

use memchr::memmem;

use super::{
    Kind, SyntaxTree, arrow, cup, ebnf, happy, jison, lalrpop, lark, lemon, menhir, ply, tree_sitter, yacc,
};
use crate::base::{Diagnostic, Dialect, Source, Span};

/// An action in C has none of these.
const JAVASCRIPT_SIGNS: [&str; 10] = [
    "$$ = [",
    "$$=[",
    "$$ = {}",
    "Number(yytext)",
    ".push($",
    " === $",
    " !== $",
    " new yy.",
    "= yy.",
    "= require(",
];

/// The tree of a file, in the dialect that its options name or else in the one that it seems to be in.
pub(crate) fn parse(source: Arc<Source>) -> SyntaxTree {
    let source = &source;
    if let Some(dialect) = source.options.dialect {
        return parse_as(source, dialect);
    }
    match extension(&source.name).as_str() {
        "mly" | "vy" => return menhir::parse(source, None),
        "ly" => return happy::parse(source),
        "jison" => return jison::parse(source),
        "lark" => return lark::parse(source),
        "cup" => return cup::parse(source),
        "lemon" => return lemon::parse(source),
        "lalrpop" => return lalrpop::parse(source),
        "py" => return ply::parse(source),
        "js" if tree_sitter::is_likely(|sign| has(&source.text, sign)) => return tree_sitter::parse(source),
        "ebnf" => return ebnf::parse(source),
        _ => {}
    }
    let as_yacc = || arrow::parse(source).unwrap_or_else(|| yacc::parse(source, None));
    let Some(other) = parse_by_signs(source) else { return as_yacc() };
    if other.errors().is_empty() {
        return other;
    }
    let plain = as_yacc();
    if plain.dialect != Dialect::Arrow && plain.errors().is_empty() { plain } else { other }
}

fn parse_as(source: &Arc<Source>, dialect: Dialect) -> SyntaxTree {
    match dialect {
        Dialect::Bison | Dialect::Posix | Dialect::Lrama | Dialect::EbnfInYaccFile => {
            yacc::parse(source, Some(dialect))
        }
        Dialect::Arrow => arrow::parse(source).unwrap_or_else(|| yacc::parse(source, None)),
        Dialect::Ebnf if starts_line(&source.text, "%%") => {
            yacc::parse(source, Some(Dialect::EbnfInYaccFile))
        }
        Dialect::Ebnf => ebnf::parse(source),
        Dialect::Menhir | Dialect::Ocamlyacc => menhir::parse(source, Some(dialect)),
        Dialect::Lark => lark::parse(source),
        Dialect::Cup => cup::parse(source),
        Dialect::Lemon => lemon::parse(source),
        Dialect::Happy => happy::parse(source),
        Dialect::Jison => jison::parse(source),
        Dialect::Lalrpop => lalrpop::parse(source),
        Dialect::Ply => ply::parse(source),
        Dialect::TreeSitter => tree_sitter::parse(source),
    }
}

fn parse_by_signs(source: &Arc<Source>) -> Option<SyntaxTree> {
    let text = source.text.as_str();
    let directives = directives(text);
    let has_any = |names: &[&str]| names.iter().any(|name| directives.contains(name));
    if has_any(&["%tokentype"]) {
        return Some(happy::parse(source));
    }
    if has_any(&["%lex", "%ebnf", "%options"]) {
        return Some(jison::parse(source));
    }
    if !has_any(&["%%"]) {
        if tree_sitter::is_likely(|sign| starts_line(text, sign)) {
            return Some(tree_sitter::parse(source));
        }
        if has_any(&["%import", "%ignore", "%declare"]) {
            return Some(lark::parse(source));
        }
        if ["grammar;", "grammar<", "grammar("].iter().any(|sign| starts_line(text, sign))
            && !has(text, "def p_")
        {
            return Some(lalrpop::parse(source));
        }
        if ply::is_report(text) || starts_line(text, "def p_") {
            return Some(ply::parse(source));
        }
        if !has(text, "::=") {
            return None;
        }
        if starts_line(text, "terminal ")
            && (starts_line(text, "non terminal ") || starts_line(text, "nonterminal "))
        {
            return Some(cup::parse(source));
        }
        // BNF has the same arrow, so a file with none of Lemon's directives must have the look of Lemon's.
        let tree = lemon::parse(source);
        return (has_any(&lemon::OWN_DIRECTIVES) || lemon::is_likely(&tree)).then_some(tree);
    }
    // With its lexer in another file, a Jison grammar may have only yacc's directives, and its actions have to tell.
    let is_typed =
        has_any(&["%union", "%type", "%define", "%code"]) || has(text, "%token <") || has(text, "#include");
    if !is_typed && JAVASCRIPT_SIGNS.iter().any(|sign| has(text, sign)) {
        return Some(jison::parse(source));
    }
    let is_menhirs = has_any(&["%public", "%inline"]) || (has_any(&["%start"]) && has(text, "%start <"));
    // An action in OCaml is an expression, so it reads `$1` and never sets `$$`.
    let has_typed_start = has_any(&["%start"]) && has_any(&["%type"]) && !has_any(&["%union", "%define"]);
    let is_in_ocaml = has_typed_start && has(text, "$1") && !has(text, "$$") && !has(text, "#include");
    (is_menhirs || is_in_ocaml).then(|| menhir::parse(source, None))
}

fn has(text: &str, sign: &str) -> bool {
    memmem::find(text.as_bytes(), sign.as_bytes()).is_some()
}

/// Whether only blanks, or the `>` of a literate file, stand before an offset on its line.
fn is_at_line_start(text: &str, offset: usize) -> bool {
    let before = text[..offset].trim_end_matches([' ', '\t', '\u{feff}']);
    let before = before.strip_suffix('>').unwrap_or(before);
    before.is_empty() || before.ends_with(['\n', '\r'])
}

fn starts_line(text: &str, sign: &str) -> bool {
    memmem::find_iter(text.as_bytes(), sign.as_bytes()).any(|at| is_at_line_start(text, at))
}

/// Each `%%`, and each directive that opens a line.
fn directives(text: &str) -> Vec<&str> {
    let mut found = Vec::new();
    for at in memchr::memchr_iter(b'%', text.as_bytes()).filter(|&at| is_at_line_start(text, at)) {
        let is_in_name = |byte: &u8| byte.is_ascii_alphanumeric() || b"_-".contains(byte);
        let length = text[at + 1..].bytes().take_while(is_in_name).count();
        let name = if text[at..].starts_with("%%") { "%%" } else { &text[at..=at + length] };
        if found.last() != Some(&name) {
            found.push(name);
        }
    }
    found
}

fn extension(name: &str) -> String {
    name.rsplit_once('.').map_or("", |(_, extension)| extension).to_ascii_lowercase()
}

/// A kind of file that may be taken for a grammar that lrdbg reads.
struct Format {
    /// With its article.
    title: &'static str,
    extensions: &'static [&'static str],
    /// The file is of this kind if it has a line that starts with each of the texts in one of these lists.
    signs: &'static [&'static [&'static str]],
    advice: &'static str,
}

const FORMATS: &[Format] = &[
    Format {
        title: "a template",
        extensions: &["in", "erb", "m4", "tmpl", "template", "j2", "pp"],
        signs: &[],
        advice: "run the project's build, and open the grammar that it makes of this file",
    },
    Format {
        title: "a Racc grammar",
        extensions: &["racc", "ry"],
        signs: &[&["class ", "rule\n"], &["class ", "rule\r"], &["class ", "rule "]],
        advice: "copy its tokens, its precedence and its rules into a yacc file",
    },
    Format {
        title: "an ANTLR grammar",
        extensions: &["g4"],
        signs: &[&["grammar "], &["parser grammar "], &["lexer grammar "]],
        advice: "ANTLR parses top-down, but the parser's rules can be copied into an .ebnf file",
    },
    Format {
        title: "a Yecc grammar",
        extensions: &["yrl"],
        signs: &[&["Nonterminals", "Rootsymbol"]],
        advice: "copy its rules, without their actions, into a file of arrow rules",
    },
    Format {
        title: "an ML-Yacc grammar",
        extensions: &["grm"],
        signs: &[&["%nonterm", "%pos"]],
        advice: "copy its tokens, its precedence and its rules into a yacc file",
    },
];

impl SyntaxTree {
    /// For a file that could not be read: the one error to show instead of all others, if it is in a format
    /// that lrdbg knows of and does not read.
    pub(crate) fn other_format(&self) -> Option<Diagnostic> {
        let Source { name, text, options, .. } = &*self.source;
        if options.dialect.is_some() {
            return None;
        }
        let extension = extension(name);
        // The code in a broken yacc file may have any of the signs.
        let may_have_signs = self.root().child(Kind::Separator).is_none();
        let is_of = |format: &&Format| {
            let has_all = |signs: &&[&str]| signs.iter().all(|sign| starts_line(text, sign));
            format.extensions.contains(&extension.as_str())
                || (may_have_signs
                    && !matches!(self.dialect, Dialect::Ply | Dialect::Lalrpop | Dialect::TreeSitter)
                    && format.signs.iter().any(has_all))
        };
        let Format { title, advice, .. } = FORMATS.iter().find(is_of)?;
        Some(Diagnostic::error(Span::at(0), format!("this is {title}, which lrdbg does not read; {advice}")))
    }
}
