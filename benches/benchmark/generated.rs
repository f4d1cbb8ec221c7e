//! Grammars shaped like a database's, and long inputs.

const STATEMENTS_PER_SCALE: usize = 300;
/// The keywords that can also be names.
const WORDS: usize = 200;
const OPERATORS: &str = "|&=<>+-*/%";
/// One with several trees, and one that is no sentence.
pub const STATEMENTS: [&str; 2] = [
    "VERB0 WORD0 t WORD0 ( a + 1 * b , f ( c - 2 - 3 ) )",
    "VERB0 WORD0 t WORD0 ( a + 1 * b , f ( c - 2 - ) . u",
];

/// One that only adds sentences, and a slip that makes conflicts.
pub const ADDED_RULES: [&str; 2] = ["expr : '~' name ;", "word : NUMBER ;"];

/// C's `T (x);`, which is a declaration or a cast.
pub const GLR_GRAMMAR: &str = "%glr-parser
%expect-rr 1
%token TYPE id
%%
program : %empty | program stmt ;
stmt : expr ';' %dprec 1 | decl ';' %dprec 2 ;
expr : sum | sum '=' expr ;
sum : term | sum '+' term ;
term : TYPE '(' expr ')' | id ;
decl : TYPE name | TYPE name '=' expr ;
name : '(' name ')' | id ;
";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Precedence {
    Declared,
    /// The operators then conflict.
    Missing,
}

/// Many kinds of statement, over expressions and names that most keywords can be.
pub fn grammar(scale: usize, precedence: Precedence) -> String {
    let statements = STATEMENTS_PER_SCALE * scale;
    let verbs = statements.div_ceil(WORDS);
    let mut lines = Vec::new();
    lines.push(format!(
        "%token IDENT NUMBER {} {}",
        numbered("WORD", WORDS, " "),
        numbered("VERB", verbs, " ")
    ));
    if precedence == Precedence::Declared {
        for operator in OPERATORS.chars() {
            lines.push(format!("%left '{operator}'"));
        }
    }
    lines.push("%%".into());
    lines.push("script : statement | script ';' statement ;".into());
    lines.push(format!("statement : {} ;", numbered("statement", statements, " | ")));
    for number in 0..statements {
        // No two statements start with the same verb and word.
        let verb = number / WORDS;
        let word = number % WORDS;
        let option_word = number * 7 % WORDS;
        let options = format!("options{number}");
        lines.push(format!("statement{number} : VERB{verb} WORD{word} name {options} ;"));
        lines.push(format!("{options} : | {options} WORD{option_word} '(' exprs ')' | {options} '.' name ;"));
    }
    for operator in OPERATORS.chars() {
        lines.push(format!("expr : expr '{operator}' expr ;"));
    }
    lines.push("expr : name | NUMBER | name '(' exprs ')' | '(' expr ')' ;".into());
    lines.push("exprs : expr | exprs ',' expr ;".into());
    lines.push("name : IDENT | word ;".into());
    lines.push(format!("word : {} ;", numbered("WORD", WORDS, " | ")));
    lines.join("\n") + "\n"
}

/// Such as `WORD0 | WORD1 | WORD2`.
fn numbered(stem: &str, count: usize, separator: &str) -> String {
    let names: Vec<_> = (0..count).map(|number| format!("{stem}{number}")).collect();
    names.join(separator)
}

pub fn input(tokens: usize) -> String {
    let line = "id * ( id + id ) +\n";
    let tokens_in_line = line.split_whitespace().count();
    line.repeat(tokens / tokens_in_line) + "id\n"
}

/// The stack splits in each statement. In the first one stack dies, and in the second `%dprec` chooses.
pub fn glr_input(tokens: usize) -> String {
    let line = "TYPE ( id ) + id + id + id ; TYPE ( id ) = id + id ;\n";
    line.repeat(tokens / line.split_whitespace().count())
}
