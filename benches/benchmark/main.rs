//! Times the real program, beside Bison where that is installed. See docs/figures.md.
//!
//! `cargo bench -- [--patience SECONDS] [--statement TEXT]... [--rule TEXT]... [GRAMMAR...]`

mod commands;
mod generated;
mod screen;
#[path = "../../tests/support/mod.rs"]
mod support;

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Parser;

use generated::Precedence;

#[derive(Parser)]
struct Arguments {
    /// With none, it makes its own at one and ten times the size
    grammars: Vec<PathBuf>,
    /// How many seconds to wait for Bison
    #[arg(long, default_value_t = 20)]
    patience: u64,
    /// An input of the grammars to ask `parse --why` about; any number of them
    #[arg(long)]
    statement: Vec<String>,
    /// A rule to add to the grammars that have no conflicts, for `diff`, `explain` and `fix`; any number of them
    #[arg(long)]
    rule: Vec<String>,
    /// Measures only this: a flex file, its grammar, and an input that can be repeated
    #[arg(long, num_args = 3, value_names = ["LEXER", "GRAMMAR", "INPUT"])]
    lexer: Vec<String>,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

fn milliseconds(time: Duration) -> String {
    format!("{:.1} ms", time.as_secs_f64() * 1000.0)
}

/// Writes a file into the folder, and returns its path.
fn write(folder: &Path, name: &str, contents: impl AsRef<[u8]>) -> String {
    let path = folder.join(name);
    fs::write(&path, contents).unwrap();
    path.to_str().unwrap().to_owned()
}

struct GrammarFile {
    name: String,
    contents: Vec<u8>,
}

impl GrammarFile {
    fn read(path: &Path) -> Self {
        Self {
            name: path.file_name().unwrap().to_string_lossy().into_owned(),
            contents: fs::read(path).unwrap(),
        }
    }

    /// The rule goes after all others: before the second `%%`, or else at the end.
    fn with_rule(&self, rule: &str) -> Vec<u8> {
        let mut separators = memchr::memmem::find_iter(&self.contents, b"\n%%");
        let (before, after) = self.contents.split_at(separators.nth(1).unwrap_or(self.contents.len()));
        [before, b"\n", rule.as_bytes(), b"\n", after].concat()
    }
}

fn generated_grammars() -> Vec<GrammarFile> {
    let mut grammars = Vec::new();
    for scale in [1, 10] {
        for (precedence, suffix) in [(Precedence::Declared, ""), (Precedence::Missing, "-conflicts")] {
            let contents = generated::grammar(scale, precedence).into_bytes();
            grammars.push(GrammarFile { name: format!("made-{scale}x{suffix}.y"), contents });
        }
    }
    grammars
}

fn measure_lexer(folder: &Path, lexer: &str, grammar: &str, text: &str) {
    for megabytes in [1, 10] {
        println!("\n{megabytes} MB of input for {lexer}");
        let input = write(folder, "input", text.repeat(megabytes * 1_000_000 / text.len()));
        commands::measure_lexer(grammar, lexer, &input, &write(folder, "empty", ""));
    }
}

fn main() {
    let mut arguments = Arguments::parse();
    let folder = tempfile::tempdir().unwrap();
    if !arguments.lexer.is_empty() {
        for files in arguments.lexer.chunks(3) {
            measure_lexer(folder.path(), &files[0], &files[1], &fs::read_to_string(&files[2]).unwrap());
        }
        return;
    }
    let grammars = if arguments.grammars.is_empty() {
        arguments.statement.extend(generated::STATEMENTS.map(String::from));
        arguments.rule.extend(generated::ADDED_RULES.map(String::from));
        generated_grammars()
    } else {
        arguments.grammars.iter().map(|path| GrammarFile::read(path)).collect()
    };
    for grammar in grammars {
        println!("\n{}", grammar.name);
        let path = write(folder.path(), &grammar.name, &grammar.contents);
        commands::measure_grammar(&path, Duration::from_secs(arguments.patience));
        for statement in &arguments.statement {
            commands::measure_why(&path, statement);
        }
        if !commands::has_conflicts(&path) {
            for rule in &arguments.rule {
                println!("  with {rule}");
                commands::measure_edit(&path, &write(folder.path(), "edited.y", grammar.with_rule(rule)));
            }
        }
        screen::measure_grammar(&path);
    }
    for tokens in [1_000_000, 4_000_000] {
        println!("\n{tokens} tokens of sums and products");
        let path = write(folder.path(), "input", generated::input(tokens));
        commands::measure_input("read, cut and parse", &path, tokens, &["--example", "expr-precedence"], 0);
        let why = ["--example", "layered", "--why"];
        commands::measure_input("--why, accepted", &path, tokens, &why, 0);
        // An accepted input that leaves no choice needs no general parser. This one does, from end to end.
        let unfinished = write(folder.path(), "unfinished", generated::input(tokens) + "* (");
        commands::measure_input("--why, rejected at its end", &unfinished, tokens, &why, 1);
        screen::measure_input(&path);
    }
    let function = "int twice(int n) { /* a note */ if (n >= 10) return n + n; return f(\"text\"); }\n";
    measure_lexer(folder.path(), "grammars/tiny-c.l", "grammars/tiny-c.y", function);
    let grammar = write(folder.path(), "glr.y", generated::GLR_GRAMMAR);
    for tokens in [250_000, 1_000_000] {
        println!("\n{tokens} tokens of statements that each split a GLR stack");
        let path = write(folder.path(), "input", generated::glr_input(tokens));
        commands::measure_input("read, cut and parse", &path, tokens, &[&grammar], 0);
    }
}
