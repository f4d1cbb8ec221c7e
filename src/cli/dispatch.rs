//! From the arguments to a command, and from its outcome to the exit code.

use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use anyhow::{Result, ensure};
use clap::{CommandFactory, FromArgMatches};

use super::arguments::{Arguments, Command, Format};
use super::given_flags::GivenFlags;
use super::output::Output;
use super::printing::{Detail, Shown};
use super::{Finding, Invocation, heap};
use crate::base::Rejection;
use crate::document::queries::Stacks;
use crate::fix::{Policy, Request};
use crate::grammar::transform::Rewrites;
use crate::report::figures::FigureOptions;
use crate::report::text::audit::MOST_LOSSES;
use crate::report::{Row, Tone};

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
    let arguments = Vec::from_iter(arguments.into_iter().map(Into::<OsString>::into));
    let is_whole_program = arguments.iter().cloned().eq(std::env::args_os());
    let mut program = Arguments::command();
    let matches = program.try_get_matches_from_mut(arguments);
    let (arguments, matches) =
        match matches.and_then(|matches| Ok((Arguments::from_arg_matches(&matches)?, matches))) {
            Ok(read) => read,
            Err(error) => {
                error.print().ok();
                return ExitCode::from(if error.use_stderr() { 2 } else { 0 });
            }
        };
    let stays_open = match arguments.command {
        None => io::stdout().is_terminal(),
        Some(ref command) => matches!(command, Command::Lsp { .. }),
    };
    if stays_open && is_whole_program {
        heap::restart_with_one_heap();
    }
    let options = &arguments.options;
    let mut invocation = Invocation {
        command: None,
        options,
        flags: GivenFlags::of(&program, &matches),
        out: Output::stdout(options.ascii),
        err: Output::stderr(options.ascii),
        finding: Finding::Clean,
        has_unread_file: false,
    };
    match invocation.run(&arguments, matches.subcommand_name().unwrap_or_default()) {
        Err(error) if !is_closed_pipe(&error) => {
            invocation.print_error(&error).ok();
            ExitCode::from(2)
        }
        _ if invocation.finding == Finding::Refused || invocation.has_unread_file => ExitCode::from(2),
        _ => ExitCode::from(u8::from(invocation.finding == Finding::Faulty)),
    }
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}

impl Invocation<'_> {
    /// `name` is the command's.
    fn run(&mut self, arguments: &Arguments, name: &str) -> Result<()> {
        self.dispatch(arguments, name)?;
        Ok(self.out.stream.flush()?)
    }

    fn print_error(&mut self, error: &anyhow::Error) -> io::Result<()> {
        match error.downcast_ref::<Rejection>() {
            Some(rejection) => {
                self.print_rejection(rejection)?;
                self.print_report_of(rejection)
            }
            None => self.err.row(&Row::of(Tone::Bad, "error").plain(format!(": {error:#}"))),
        }
    }

    fn dispatch(&mut self, arguments: &Arguments, name: &str) -> Result<()> {
        let Some(command) = &arguments.command else { return self.debug(arguments) };
        ensure!(arguments.new.is_none(), "--new opens the debugger, and takes no command");
        self.options.format.require_for(name)?;
        if matches!(command, Command::Completions { .. } | Command::Man) {
            self.note_all_flags(&["shell", "format"], &format!("`{name}` reads no grammar"))?;
        } else if !matches!(command, Command::Lsp { .. }) {
            self.note_idle_flags(arguments, name)?;
        }
        match *command {
            Command::Check { ref file, all } => self.check(file, Detail::all_if(all)),
            Command::States { ref file, ref part, closure } => self.states(
                file,
                FigureOptions { part: part.as_deref(), is_blank: false, shows_closures: closure },
            ),
            Command::Table { ref file, check: Some(ref path), .. } => self.check_filled_table(file, path),
            Command::Table { ref file, ref figure, check: None } => self.table(file, figure.options()),
            Command::Sets { ref file, ref figure } => self.sets(file, figure.options()),
            Command::Report { ref file, ref input, only, all } => self.report(file, input, only, all),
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
                ref figure,
            } => {
                // Only a trace has cells.
                let has_cells = matches!(self.options.format, Format::Markdown | Format::Csv);
                let is_text = self.options.format == Format::Text;
                let trace =
                    trace || has_cells || (figure.blank && (is_text || self.options.format == Format::Latex));
                ensure!(
                    trace || !is_text || figure.part.is_none(),
                    "--part picks steps with --trace, or the tokens of a tree with --format svg, latex or dot"
                );
                let stacks = if deterministic { Stacks::One } else { Stacks::Split };
                let tree_number = tree.map(|number| number as usize);
                let shown = Shown {
                    trace,
                    derivations,
                    tokens: list_tokens,
                    tree: !(quiet || derivations || list_tokens),
                    why,
                    tree_number,
                    figure: figure.options(),
                };
                self.parse(file, input, stacks, shown)
            }
            Command::Explain { ref file, all } => self.explain(file, Detail::all_if(all)),
            Command::Audit { ref file, all } => self.audit(file, if all { usize::MAX } else { MOST_LOSSES }),
            Command::Diff(ref options) => self.diff(options),
            Command::Fix { ref file, allow_change, allow_loss, keep_parser, ref group, ref accept } => {
                let policy = match (keep_parser, allow_loss, allow_change) {
                    (true, ..) => Policy::KeepParser,
                    (_, true, _) => Policy::AllowLoss,
                    (.., true) => Policy::AllowChange,
                    _ => Policy::KeepBehaviour,
                };
                let groups = group.iter().cloned().map(Request::Group);
                self.fix(file, policy, groups.chain(accept.iter().cloned().map(Request::Accept)).collect())
            }
            Command::Test { ref file, ref inputs, all } => self.test(file, inputs, all),
            Command::Generate { ref file, ref options } => self.generate(file, options),
            Command::Errors(ref file) => self.errors(file),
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
            Command::Lsp { .. } => self.lsp(),
            Command::Man => Ok(clap_mangen::Man::new(Arguments::command()).render(&mut self.out.stream)?),
        }
    }
}
