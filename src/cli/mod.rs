//! The command line: reads the arguments and the files, and prints reports or opens the debugger.

mod arguments;
mod audit;
mod changes;
mod examples;
mod inspect;
mod load;
mod output;
mod parse;
mod why;

use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::{CommandFactory, Parser};

use crate::base::Rejection;
use crate::document::queries::BuildTarget;
use crate::document::queries::Stacks;
use crate::fix::Policy;
use crate::grammar::rewrite::Rewrites;
use crate::report::text::audit::MOST_LOSSES;
use crate::report::{Row, Tone};
use crate::tui;
use arguments::{Arguments, Command, Format, Options};
use inspect::Detail;
use output::Output;

/// Whether a command found what its exit code 1 stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Finding {
    Clean,
    Faulty,
}

impl Finding {
    fn faulty_if(is_faulty: bool) -> Self {
        if is_faulty { Self::Faulty } else { Self::Clean }
    }
}

/// One run of a command.
struct Invocation<'a> {
    options: &'a Options,
    out: Output,
    err: Output,
    /// Set before printing, so that it holds even if the reader of the output goes away.
    finding: Finding,
}

/// Runs `lrdbg` with these arguments, of which the first is the program's name.
///
/// It prints to standard output and standard error, or takes over the terminal, and returns the exit code.
///
/// ```
/// use std::process::ExitCode;
///
/// assert_eq!(lrdbg::run(["lrdbg", "check", "--example", "json"]), ExitCode::SUCCESS);
/// ```
pub fn run(arguments: impl IntoIterator<Item = impl Into<OsString> + Clone>) -> ExitCode {
    let arguments = match Arguments::try_parse_from(arguments) {
        Ok(arguments) => arguments,
        Err(error) => {
            error.print().ok();
            return ExitCode::from(if error.use_stderr() { 2 } else { 0 });
        }
    };
    let options = &arguments.options;
    let mut invocation = Invocation {
        options,
        out: Output::stdout(options.ascii),
        err: Output::stderr(options.ascii),
        finding: Finding::Clean,
    };
    match invocation.run(&arguments) {
        Err(error) if !is_closed_pipe(&error) => {
            invocation.print_error(&error).ok();
            ExitCode::from(2)
        }
        _ => ExitCode::from(u8::from(invocation.finding == Finding::Faulty)),
    }
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}

impl Invocation<'_> {
    fn run(&mut self, arguments: &Arguments) -> Result<()> {
        self.dispatch(arguments)?;
        Ok(self.out.stream.flush()?)
    }

    fn print_error(&mut self, error: &anyhow::Error) -> io::Result<()> {
        match error.downcast_ref::<Rejection>() {
            Some(rejection) => self.err.diagnostics(&rejection.source, rejection.errors.iter().cloned()),
            None => self.err.row(&Row::of(Tone::Bad, "error").plain(format!(": {error:#}"))),
        }
    }

    fn dispatch(&mut self, arguments: &Arguments) -> Result<()> {
        let Some(command) = &arguments.command else { return self.debug(arguments) };
        ensure!(arguments.new.is_none(), "--new opens the debugger, and takes no command");
        let formats: &[Format] = match command {
            Command::States(_) | Command::Parse { .. } => &[Format::Text, Format::Json, Format::Dot],
            Command::Fix { .. } | Command::Rewrite { .. } | Command::Completions { .. } | Command::Man => {
                &[Format::Text]
            }
            _ => &[Format::Text, Format::Json],
        };
        ensure!(formats.contains(&self.options.format), "this command has no such --format");
        match *command {
            Command::Check { ref file, all } => self.check(file, Detail::all_if(all)),
            Command::States(ref file) => self.states(file),
            Command::Table(ref file) => self.table(file),
            Command::Sets(ref file) => self.sets(file),
            Command::Parse {
                ref file,
                ref input,
                trace,
                derivations,
                why,
                tree,
                list_tokens,
                quiet,
                deterministic,
            } => {
                let stacks = if deterministic { Stacks::One } else { Stacks::Split };
                let tree_number = tree.map(|number| number as usize);
                let shown = parse::Shown {
                    trace,
                    derivations,
                    tokens: list_tokens,
                    tree: !(quiet || derivations || list_tokens),
                    why,
                    tree_number,
                };
                self.parse(file, input, stacks, shown)
            }
            Command::Explain { ref file, all } => self.explain(file, Detail::all_if(all)),
            Command::Audit { ref file, all } => self.audit(file, if all { usize::MAX } else { MOST_LOSSES }),
            Command::Diff { ref old, ref new, ref fail_on } => self.diff(old, new, fail_on),
            Command::Fix { ref file, keep_parser: true, .. } => self.fix(file, Policy::KeepParser),
            Command::Fix { ref file, allow_loss: true, .. } => self.fix(file, Policy::AllowLoss),
            Command::Fix { ref file, .. } => self.fix(file, Policy::KeepSentences),
            Command::Rewrite { ref file, left_recursion, left_factor } => {
                let both = left_recursion == left_factor;
                self.rewrite(
                    file,
                    Rewrites { left_recursion: left_recursion || both, left_factor: left_factor || both },
                )
            }
            Command::Completions { shell } => {
                // The generator panics on a closed pipe, so it writes to memory.
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Arguments::command(), "lrdbg", &mut script);
                Ok(self.out.stream.write_all(&script)?)
            }
            Command::Man => Ok(clap_mangen::Man::new(Arguments::command()).render(&mut self.out.stream)?),
        }
    }

    fn debug(&mut self, arguments: &Arguments) -> Result<()> {
        let Arguments { file, new, input, state, options, .. } = arguments;
        if file.grammar.is_none() && file.example.is_none() && new.is_none() {
            return self.welcome();
        }
        if !io::stdout().is_terminal() || options.format != Format::Text {
            ensure!(new.is_none(), "--new opens the debugger, so it needs a terminal and takes no --format");
            ensure!(options.format != Format::Dot, "--format dot needs the command `states` or `parse`");
            return self.check(file, Detail::FirstFew);
        }
        if !tui::can_show_screen() {
            ensure!(new.is_none(), "--new opens the debugger, which a terminal with TERM=dumb cannot show");
            self.err.line("A terminal with TERM=dumb cannot show the debugger, so this is `lrdbg check`.")?;
            self.err.stream.flush()?;
            return self.check(file, Detail::FirstFew);
        }
        let mut document = match new {
            Some(path) => self.open_new(path)?,
            None => self.open_for_editing(file)?,
        };
        load::check_recovery(&document)?;
        document.set_lexer(self.lexer(file)?);
        let input = self.input(input)?;
        if input.as_ref().is_some_and(|input| input.is_plain_text()) {
            document.suggest_lexer(self.lexer_beside(&document));
        }
        // The stronger methods can take long, and the debugger builds them behind a usable screen.
        let parser =
            load::build(&mut document, BuildTarget::Provisional)?.bottom_up.context(load::NO_RESULT)?;
        let appearance = tui::Appearance {
            is_ascii: options.ascii,
            has_colour: std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty()),
        };
        tui::run(tui::Setup { document, parser, input, state: *state, appearance })
    }

    fn welcome(&mut self) -> Result<()> {
        let row = |command: &str, what: &str| {
            vec![Row::of(Tone::Strong, format!("  {command}")), Row::of(Tone::Plain, what)]
        };
        Ok(self.out.page(|page| {
            page.paragraph("lrdbg is a debugger for yacc and Bison grammars. To start:");
            page.gap();
            page.columns(vec![
                row("lrdbg --example expr", "step through a built-in grammar with the arrow keys"),
                row("lrdbg parser.y", "open your own"),
                row("lrdbg --new sums.y", "write a new one, and watch its table grow"),
                row("lrdbg explain parser.y", "print why it has its conflicts"),
                row("lrdbg --help", "list all commands and options"),
            ]);
            page.gap();
            page.paragraph("The built-in grammars:");
            page.gap();
            page.columns(
                examples::EXAMPLES.iter().map(|example| row(example.name(), example.summary())).collect(),
            );
        })?)
    }
}
