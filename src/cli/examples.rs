//! The grammars that are built into the program.

#[derive(Clone, Copy, Debug)]
pub(super) struct Example {
    pub(super) file_name: &'static str,
    pub(super) text: &'static str,
    pub(super) lexer: Option<FlexFile>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct FlexFile {
    pub(super) file_name: &'static str,
    pub(super) text: &'static str,
}

macro_rules! example {
    ($file:literal) => {
        Example { file_name: $file, text: include_str!(concat!("../../grammars/", $file)), lexer: None }
    };
}

pub(super) const EXAMPLES: [Example; 28] = [
    example!("expr.y"),
    example!("expr-precedence.y"),
    example!("dangling-else.y"),
    example!("layered.y"),
    example!("layered-ll1.y"),
    example!("assign.y"),
    example!("merged.y"),
    example!("merged-precedence.y"),
    example!("two-tokens.y"),
    example!("optional.y"),
    example!("lost.y"),
    example!("glr.y"),
    example!("notes.txt"),
    example!("json.y"),
    Example {
        lexer: Some(FlexFile { file_name: "tiny-c.l", text: include_str!("../../grammars/tiny-c.l") }),
        ..example!("tiny-c.y")
    },
    example!("sql.y"),
    example!("menhir.mly"),
    example!("ocamlyacc.mly"),
    example!("lemon.y"),
    example!("happy.y"),
    example!("jison.jison"),
    example!("lark.lark"),
    example!("cup.cup"),
    example!("lrama.y"),
    example!("ply.py"),
    example!("lalrpop.lalrpop"),
    example!("tree-sitter.js"),
    example!("ebnf.ebnf"),
];

impl Example {
    pub(super) fn name(&self) -> &'static str {
        self.file_name.split('.').next().unwrap_or_default()
    }

    /// The first line of its opening comment.
    pub(super) fn summary(&self) -> &'static str {
        self.text.lines().next().unwrap_or_default().trim_start_matches(['/', '(', '*', '-', '#', ' '])
    }
}
