//! Rows as LaTeX: nonterminals in italics, and named tokens in bold.
//!
//! Only letters, digits and a few marks are passed on as they are. Any other character becomes a command that prints it
//! in every font encoding. One that pdflatex has no glyph for is written as its number, `U+65E5`.

use crate::report::{Row, Tone};

const GREEK: [&str; 25] = [
    "alpha",
    "beta",
    "gamma",
    "delta",
    "epsilon",
    "zeta",
    "eta",
    "theta",
    "iota",
    "kappa",
    "lambda",
    "mu",
    "nu",
    "xi",
    "mathrm{o}",
    "pi",
    "rho",
    "varsigma",
    "sigma",
    "tau",
    "upsilon",
    "phi",
    "chi",
    "psi",
    "omega",
];

pub(super) fn row(row: &Row) -> String {
    let mut latex = String::new();
    for (tone, piece) in &row.pieces {
        let text = String::from_iter(piece.chars().map(|character| escaped(character, *tone)));
        match tone {
            Tone::Nonterminal => latex += &format!("\\textit{{{text}}}"),
            Tone::Terminal if piece.contains(char::is_alphanumeric) => {
                latex += &format!("\\textbf{{{text}}}")
            }
            Tone::Bad => latex += &format!("\\textbf{{{text}}}"),
            _ => latex += &text,
        }
    }
    // Neighbours in math mode are one formula. The braces keep TeX from spacing them as operators.
    latex.replace("}$${", "}{")
}

fn escaped(character: char, tone: Tone) -> String {
    let math = |text: &str| format!("${{{text}}}$");
    match character {
        'a'..='z'
        | 'A'..='Z'
        | '0'..='9'
        | ' '
        | ','
        | '.'
        | ':'
        | ';'
        | '!'
        | '?'
        | '@'
        | '('
        | ')'
        | '/' => character.into(),
        '+' | '*' | '=' | '<' | '>' | '[' | ']' | '|' => math(character.encode_utf8(&mut [0; 4])),
        '-' if tone == Tone::Terminal => math("-"),
        '-' => "-{}".into(),
        '$' | '%' | '#' | '&' | '_' | '{' | '}' => format!("\\{character}"),
        '\'' | '′' | '’' if tone == Tone::Nonterminal => math("}'{"),
        '\'' | '’' => "\\textquotesingle{}".into(),
        '\\' | '^' | '~' | '"' | '`' => {
            format!("{{\\normalfont\\ttfamily\\symbol{{{}}}}}", u32::from(character))
        }
        '\u{a0}' => "~".into(),
        '→' => math("\\rightarrow"),
        '•' | '·' => math("\\cdot"),
        '…' => "\\ldots{}".into(),
        '‹' | '⟨' => math("\\langle"),
        '›' | '⟩' => math("\\rangle"),
        '×' => math("\\times"),
        '¬' => math("\\neg"),
        '∧' => math("\\wedge"),
        '∨' => math("\\vee"),
        '“' => "{``}".into(),
        '”' => "{''}".into(),
        'α'..='ω' => math(&format!("\\{}", GREEK[character as usize - 'α' as usize])),
        // LaTeX's first encoding lacks eth and thorn.
        'À'..='ÿ' if !"ÐðÞþ÷".contains(character) => character.into(),
        _ => format!("{{\\normalfont\\ttfamily U+{:04X}}}", u32::from(character)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_becomes_no_command() {
        let token = |text| row(&Row::of(Tone::Terminal, text));
        assert_eq!(token("\\input{x}"), r"\textbf{{\normalfont\ttfamily\symbol{92}}input\{x\}}");
        assert_eq!(token("<=%"), r"${<}{=}$\%");
        assert_eq!(token("日"), r"\textbf{{\normalfont\ttfamily U+65E5}}");
    }
}
