//! The command line, as clap reads it.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, Resettable, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint, value_parser};

use super::examples::EXAMPLES;
use crate::base::{Dialect, Limits, ReadingOptions, WarningKind};
use crate::grammar::Numbering;
use crate::parse::{MOST_TREES, Recovery};
use crate::table::Approach;

const AFTER_HELP: &str = "\
Examples:
  lrdbg --example expr                  try it on a built-in grammar
  lrdbg --new sums.y                    write a grammar, and watch its table grow
  lrdbg parser.y -i 'a + b * c'         step through an input
  lrdbg explain parser.y                why each conflict is there
  lrdbg audit parser.y                  what the rules allow and the parser rejects
  lrdbg fix parser.y | patch parser.y   end conflicts, and keep every sentence
  lrdbg test parser.y tests/            parse many files, and see what they miss
  lrdbg report parser.y > parser.html   a page with syntax diagrams, to hand out
  lrdbg diff old.y new.y                what a change does to the language
  lrdbg diff --since HEAD parser.y      the same, since the last commit
  lrdbg parser.y --numbering bison --state 412
                                        open the state that Bison named

Exit codes: 0 done; 1 unexpected conflicts (check), a syntax error or a GLR ambiguity (parse), a \
sentence lost by accident (audit), sentences lost or changed (diff), an input that does not end as it must (test), or a wrong cell (table --check); 2 bad usage, or a file that cannot be read.";

/// A debugger for yacc and Bison grammars
///
/// With a grammar and no command, it opens the debugger: item sets, the ACTION/GOTO table, conflict
/// explanations and a live parse. Where stdout is no terminal, it prints what `check` prints.
#[derive(Parser, Debug)]
#[command(name = "lrdbg", version, after_help = AFTER_HELP, max_term_width = 100)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub(super) command: Option<Command>,
    #[command(flatten)]
    pub(super) file: GrammarFile,
    /// Start a new grammar in the editor; the file is written when you save
    #[arg(long, value_name = "FILE", conflicts_with_all = ["grammar", "example"])]
    pub(super) new: Option<PathBuf>,
    /// Open the debugger at this state
    #[arg(long, value_name = "NUMBER")]
    pub(super) state: Option<usize>,
    #[command(flatten)]
    pub(super) options: Options,
    #[command(flatten)]
    pub(super) input: InputOptions,
}

#[derive(Args, Debug)]
pub(super) struct GrammarFile {
    /// A file for yacc, Bison, Menhir, Lemon, Happy, Jison, CUP, Lark, PLY or LALRPOP, or rules such as `E -> E + T | T`
    #[arg(value_hint = ValueHint::FilePath)]
    pub(super) grammar: Option<PathBuf>,
    /// Use a built-in grammar instead of a file
    #[arg(long, value_name = "NAME", conflicts_with = "grammar")]
    #[arg(value_parser = PossibleValuesParser::new(EXAMPLES.map(|example| example.name())))]
    pub(super) example: Option<String>,
}

#[derive(Subcommand, Debug)]
pub(super) enum Command {
    /// Report conflicts and warnings, in the style of a compiler
    Check {
        #[command(flatten)]
        file: GrammarFile,
        /// Show every warning and conflict, not just the first few
        #[arg(long)]
        all: bool,
    },
    /// Print the item sets; --format svg or dot draws the automaton
    States {
        #[command(flatten)]
        file: GrammarFile,
        /// Only these states, as in 0-9,14
        #[arg(long, value_name = "STATES")]
        part: Option<String>,
        /// Draw the items of each closure too, and not only the kernel
        #[arg(long)]
        closure: bool,
    },
    /// Print ACTION and GOTO
    Table {
        #[command(flatten)]
        file: GrammarFile,
        #[command(flatten)]
        figure: FigureFlags,
        /// Compare a filled-in CSV file with the table, and say why each wrong cell is wrong
        #[arg(long, value_name = "FILE", conflicts_with_all = ["blank", "part"])]
        check: Option<PathBuf>,
    },
    /// Print nullable, FIRST and FOLLOW
    Sets {
        #[command(flatten)]
        file: GrammarFile,
        #[command(flatten)]
        figure: FigureFlags,
    },
    /// Parse an input and print its tree
    Parse {
        #[command(flatten)]
        file: GrammarFile,
        /// Print each step
        #[arg(long)]
        trace: bool,
        /// Print the leftmost and the rightmost derivation instead of the tree
        #[arg(long)]
        derivations: bool,
        /// Say what the rules make of the input: why it is rejected, or why it got this tree
        #[arg(long)]
        why: bool,
        /// Build this one of the trees that the rules give the input, whatever the table says
        #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=MOST_TREES as i64))]
        tree: Option<u32>,
        /// Print each token with its text and the lexer's rule instead of the tree
        #[arg(long, conflicts_with_all = ["derivations", "quiet"])]
        list_tokens: bool,
        /// Print only the errors
        #[arg(short, long, conflicts_with_all = ["trace", "derivations"])]
        quiet: bool,
        /// Parse a GLR grammar with one stack, as if it had no %glr-parser
        #[arg(long)]
        deterministic: bool,
        #[command(flatten)]
        figure: FigureFlags,
        #[command(flatten)]
        input: InputOptions,
    },
    /// Print one HTML page: syntax diagrams, conflicts, item sets, the table, and a parse to step through
    Report {
        #[command(flatten)]
        file: GrammarFile,
        /// Leave out all else, as for a language's reference
        #[arg(long, value_name = "PART", conflicts_with_all = ["source", "all"])]
        only: Option<ReportPart>,
        /// Show every conflict in full, not just the first few of each cause
        #[arg(long)]
        all: bool,
        #[command(flatten)]
        input: InputOptions,
    },
    /// Say why each conflict is there, with example sentences
    Explain {
        #[command(flatten)]
        file: GrammarFile,
        /// Show every conflict in full, not just the first few of each cause
        #[arg(long)]
        all: bool,
    },
    /// Find sentences that the rules allow and the parser rejects, or prove that there are none
    Audit {
        #[command(flatten)]
        file: GrammarFile,
        /// Show every cause, not just the first few
        #[arg(long)]
        all: bool,
    },
    /// Say what a change to a grammar does to its conflicts and its sentences
    #[command(
        override_usage = "lrdbg diff [OPTIONS] <OLD> <NEW> [PATH]...\n       lrdbg diff [OPTIONS] --since <REV> <GRAMMAR> [PATH]..."
    )]
    Diff(DiffOptions),
    /// Print a patch that ends conflicts and keeps every sentence; writes no file
    Fix {
        #[command(flatten)]
        file: GrammarFile,
        /// Where no fix keeps what the program does, take one that runs other actions or groups otherwise
        #[arg(long)]
        allow_change: bool,
        /// Where no fix keeps every sentence, take one that does not, and say what it loses
        #[arg(long)]
        allow_loss: bool,
        /// Only declare the choices that today's parser makes, and say what they lose
        #[arg(long)]
        keep_parser: bool,
        /// A sentence with \( and \) around each part that must be one node of its tree
        #[arg(long, value_name = "TEXT", allow_hyphen_values = true, conflicts_with = "keep_parser")]
        group: Vec<String>,
        /// A sentence of the rules that the parser must accept
        #[arg(long, value_name = "TEXT", allow_hyphen_values = true, conflicts_with = "keep_parser")]
        accept: Vec<String>,
    },
    /// Parse many inputs, group their failures by cause, and say what they leave untested
    // With --example there is no grammar among the paths, so the first path may stand in its place.
    #[command(mut_arg("example", |example| example.conflicts_with(Resettable::Reset)))]
    Test {
        #[command(flatten)]
        file: GrammarFile,
        #[command(flatten)]
        inputs: TestInputs,
        /// Show every failure and all that is unused, not just the first few
        #[arg(long)]
        all: bool,
    },
    /// Print sentences that the parser accepts: a small set that uses every rule, or random ones
    Generate {
        #[command(flatten)]
        file: GrammarFile,
        #[command(flatten)]
        options: GenerateOptions,
    },
    /// List each state in which a syntax error can be found, with a shortest input and what the parser does
    Errors(GrammarFile),
    /// Print the grammar rewritten towards LL(1); with no flag, both rewrites are made
    Rewrite {
        #[command(flatten)]
        file: GrammarFile,
        /// Remove left recursion, direct and indirect
        #[arg(long)]
        left_recursion: bool,
        /// Factor out common prefixes
        #[arg(long)]
        left_factor: bool,
    },
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the manual page, in roff
    Man,
    /// Serve an editor, by the Language Server Protocol on stdin and stdout
    Lsp {
        /// Changes nothing; some editors add it
        #[arg(long, hide = true)]
        stdio: bool,
    },
}

#[derive(Args, Debug)]
pub(super) struct FigureFlags {
    /// Leave the cells empty, as an exercise
    #[arg(long)]
    pub(super) blank: bool,
    /// Only these states, steps of a trace or tokens of a tree, as in 1-9; or these nonterminals, as in expr,term
    #[arg(long, value_name = "LIST")]
    pub(super) part: Option<String>,
}

/// What `report --only` takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum ReportPart {
    Syntax,
}

#[derive(Args, Debug)]
pub(super) struct DiffOptions {
    /// The grammar before the change; with --since, the only grammar
    pub(super) old: PathBuf,
    /// The grammar after it
    #[arg(required_unless_present = "since")]
    pub(super) new: Option<PathBuf>,
    /// Take the grammar and the lexer before the change from this revision in git
    #[arg(long, value_name = "REV", allow_hyphen_values = true)]
    pub(super) since: Option<String>,
    /// The lexer before the change; --lexer is the one after it
    #[arg(long, value_name = "FILE")]
    pub(super) old_lexer: Option<PathBuf>,
    #[command(flatten)]
    pub(super) inputs: TestInputs,
    /// The kinds of change that make the exit code 1
    #[arg(long, value_name = "KIND,...", value_delimiter = ',', default_value = "lost,reparsed")]
    pub(super) fail_on: Vec<FailureKind>,
    /// Show every sentence that was found, and not only one for each cause
    #[arg(long)]
    pub(super) all: bool,
}

#[derive(Args, Debug)]
pub(super) struct TestInputs {
    /// Files, folders or globs of inputs, which `test` must accept [default: the grammar's %accept]
    #[arg(value_name = "PATH")]
    pub(super) paths: Vec<PathBuf>,
    /// The same for inputs that `test` must reject; any number of them [default: the grammar's %reject]
    #[arg(long, value_name = "PATH")]
    pub(super) reject: Vec<PathBuf>,
    /// A sentence with \( and \) around each part that must be one node of its tree
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub(super) group: Vec<String>,
    /// Take each line of the files for an input of its own
    #[arg(long)]
    pub(super) lines: bool,
}

#[derive(Args, Debug)]
pub(super) struct GenerateOptions {
    /// Use the rules of this nonterminal, and not all
    #[arg(long, value_name = "NONTERMINAL")]
    pub(super) rule: Option<String>,
    /// Print so many random sentences
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=100_000))]
    pub(super) random: Option<u32>,
    /// The same seed gives the same random sentences
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub(super) seed: u64,
    /// By how many tokens a random sentence may be longer than it has to be
    #[arg(long, value_name = "N", default_value_t = 40, value_parser = value_parser!(u32).range(0..=10_000))]
    pub(super) size: u32,
    /// Write a new file for each sentence into this folder
    #[arg(long, value_name = "FOLDER", value_hint = ValueHint::DirPath)]
    pub(super) out: Option<PathBuf>,
    /// List every rule that no sentence uses, not just the first few
    #[arg(long)]
    pub(super) all: bool,
}

/// What `diff --fail-on` takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum FailureKind {
    Lost,
    Gained,
    Regrouped,
    Reparsed,
    Recovery,
    Unproved,
}

#[derive(Args, Debug)]
#[command(next_help_heading = "Input")]
pub(super) struct InputOptions {
    /// The text to parse
    #[arg(short = 'i', long = "input", value_name = "TEXT", group = "source", allow_hyphen_values = true)]
    pub(super) text: Option<String>,
    /// A file with the text to parse; - is stdin
    #[arg(short = 'f', long = "file", value_name = "FILE", group = "source")]
    pub(super) text_file: Option<PathBuf>,
    /// A file with one terminal a line, named as in the JSON
    #[arg(long, value_name = "FILE", group = "source")]
    pub(super) tokens: Option<PathBuf>,
    /// A debug trace from a parser that Bison or Berkeley yacc built
    #[arg(long, value_name = "FILE", group = "source")]
    pub(super) yydebug: Option<PathBuf>,
    /// Take the input's Nth token for TOKEN, whatever its text; any number of them
    #[arg(long, value_name = "N=TOKEN", value_parser = token_choice, requires = "source")]
    pub(super) choose: Vec<(usize, String)>,
}

fn token_choice(text: &str) -> Result<(usize, String), &'static str> {
    let choice =
        text.split_once('=').and_then(|(number, name)| Some((number.parse().ok()?, name.to_owned())));
    choice.filter(|&(number, _)| number > 0).ok_or("write a number from 1 on and a token, as in 3=TYPE_NAME")
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum Format {
    Text,
    Json,
    Short,
    Sarif,
    Markdown,
    Latex,
    Csv,
    Svg,
    Dot,
    Lcov,
}

/// Takes one of `values` by its name.
fn one_of<T: Copy + Send + Sync + 'static>(
    values: impl IntoIterator<Item = T>,
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    let values: Vec<T> = values.into_iter().collect();
    let names = PossibleValuesParser::new(values.iter().map(|&value| name(value)));
    names.try_map(move |chosen| {
        values.iter().copied().find(|&value| name(value) == chosen).ok_or("no such value")
    })
}

fn numbering_name(numbering: Numbering) -> &'static str {
    if numbering == Numbering::Bison { "bison" } else { "textbook" }
}

#[derive(Args, Debug)]
pub(super) struct Options {
    /// How to build the table [default: the file's %define lr.type, else pager for Menhir and grmtools, else lalr]
    #[arg(long, global = true, value_parser = one_of(Approach::all(), Approach::name))]
    pub(super) method: Option<Approach>,
    /// What to do at a syntax error [default: routines if the file has some, else yacc if a rule uses
    /// `error`, else none]
    #[arg(long, global = true, value_parser = one_of(Recovery::ALL, Recovery::name))]
    pub(super) recovery: Option<Recovery>,
    /// Whose numbers the states and rules go by
    #[arg(long, global = true, default_value = "textbook")]
    #[arg(value_parser = one_of([Numbering::Textbook, Numbering::Bison], numbering_name))]
    pub(super) numbering: Numbering,
    /// Whose notation the grammar is in [default: told from the file]
    #[arg(long, global = true, value_parser = one_of(Dialect::ALL, Dialect::name))]
    dialect: Option<Dialect>,
    /// Which of several start symbols an input is parsed from [default: the first]
    #[arg(long, global = true, value_name = "SYMBOL")]
    start: Option<String>,
    /// Make a name true in Lemon's %if and %ifdef; any number of them
    #[arg(short = 'D', long = "define", global = true, value_name = "NAME")]
    defined: Vec<String>,
    /// A flex, ocamllex, Jison or PLY file that cuts the input into tokens
    #[arg(long, global = true, value_name = "FILE")]
    pub(super) lexer: Option<PathBuf>,
    /// Give no warnings of these kinds; any number of them
    #[arg(long = "allow", global = true, value_name = "KIND,...", value_delimiter = ',')]
    #[arg(value_parser = one_of(WarningKind::ALL.iter().copied(), WarningKind::name), hide_possible_values = true)]
    allowed: Vec<WarningKind>,
    /// What to print
    #[arg(long, global = true, default_value = "text")]
    pub(super) format: Format,
    /// Draw with ASCII characters only
    #[arg(long, global = true)]
    pub(super) ascii: bool,
    #[command(flatten)]
    limits: LimitOptions,
}

#[derive(Args, Debug)]
#[command(next_help_heading = "Limits")]
struct LimitOptions {
    /// The largest file to read
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::DEFAULT.megabytes as u32)]
    #[arg(value_parser = value_parser!(u32).range(1..=1000))]
    max_megabytes: u32,
    /// The most states to build
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::DEFAULT.states as u32)]
    #[arg(value_parser = value_parser!(u32).range(1..=8_000_000))]
    max_states: u32,
    /// The longest input
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::DEFAULT.tokens as u32)]
    #[arg(value_parser = value_parser!(u32).range(1..=1_000_000_000))]
    max_tokens: u32,
    /// The work allowed for proving one conflict ambiguous
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::DEFAULT.proof_budget as u32)]
    proof_budget: u32,
    /// The work allowed for repairing one error
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::DEFAULT.repair_budget as u32)]
    repair_budget: u32,
}

impl Options {
    pub(super) fn reading(&self) -> ReadingOptions {
        ReadingOptions {
            dialect: self.dialect,
            start: self.start.clone(),
            defined: self.defined.clone(),
            allowed: self.allowed.clone(),
        }
    }

    pub(super) fn limits(&self) -> Limits {
        Limits {
            megabytes: self.limits.max_megabytes as usize,
            states: self.limits.max_states as usize,
            tokens: self.limits.max_tokens as usize,
            proof_budget: self.limits.proof_budget as usize,
            repair_budget: self.limits.repair_budget as usize,
        }
    }
}
