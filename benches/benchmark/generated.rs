//! Grammars shaped like a database's, and long inputs.

use std::fmt::Write;

/// 300 statements for each unit of `scale`, over expressions and names that most keywords can be.
/// If it is `conflicted`, the operators have no precedence.
pub fn grammar(scale: usize, conflicted: bool) -> String {
    const WORDS: usize = 200;
    const OPERATORS: &str = "|&=<>+-*/%";
    let statements = 300 * scale;
    let numbered = |stem: &str, count: usize, separator: &str| {
        (0..count).map(|number| format!("{stem}{number}")).collect::<Vec<_>>().join(separator)
    };
    let mut text = format!(
        "%token IDENT NUMBER {} {}\n",
        numbered("WORD", WORDS, " "),
        numbered("VERB", statements.div_ceil(WORDS), " ")
    );
    OPERATORS
        .chars()
        .filter(|_| !conflicted)
        .for_each(|operator| writeln!(text, "%left '{operator}'").unwrap());
    writeln!(
        text,
        "%%\nscript : statement | script ';' statement ;\nstatement : {} ;",
        numbered("statement", statements, " | ")
    )
    .unwrap();
    for number in 0..statements {
        let (verb, word, other) = (number / WORDS, number % WORDS, number * 7 % WORDS);
        writeln!(text, "statement{number} : VERB{verb} WORD{word} name options{number} ;").unwrap();
        writeln!(
            text,
            "options{number} : | options{number} WORD{other} '(' exprs ')' | options{number} '.' name ;"
        )
        .unwrap();
    }
    OPERATORS.chars().for_each(|operator| writeln!(text, "expr : expr '{operator}' expr ;").unwrap());
    text += "expr : name | NUMBER | name '(' exprs ')' | '(' expr ')' ;\nexprs : expr | exprs ',' expr ;\n";
    text + &format!("name : IDENT | word ;\nword : {} ;\n", numbered("WORD", WORDS, " | "))
}

pub fn input(tokens: usize) -> String {
    "id * ( id + id ) +\n".repeat(tokens / 8) + "id\n"
}
