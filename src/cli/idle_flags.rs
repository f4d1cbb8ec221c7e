//! Flags that were given and do nothing.
//!
//! Most options are global, so every command takes them, and scripts rely on that. None may be passed over in
//! silence, or the user would take the answer for one that it had shaped. So each that has no effect gets a note on
//! stderr, with the reason, and a file that it names must still be there.

use std::io::Write;

use anyhow::{Context, Result};

use super::Invocation;
use super::arguments::{Arguments, Command, Format};
use super::given_flags::GivenFlag;
use crate::document::Document;
use crate::parse::Recovery;

/// The commands that read a grammar and build no table of it.
const WITHOUT_TABLE: [&str; 2] = ["sets", "rewrite"];

/// The commands that are about one of several start symbols.
const WITH_ONE_START: [&str; 7] = ["parse", "report", "test", "diff", "fix", "generate", "errors"];

/// Why a global option does nothing for a command that reads a grammar, if that is so whatever the grammar.
fn reason_for_command(flag: &str, command: &str, format: Format) -> Option<&'static str> {
    let is_one_of = |commands: &[&str]| commands.contains(&command);
    let (is_used, reason) = match flag {
        "method" | "max_states" => (!WITHOUT_TABLE.contains(&command), "builds no table"),
        "numbering" => (!WITHOUT_TABLE.contains(&command), "prints no numbers of states or rules"),
        "recovery" => (
            is_one_of(&["check", "table", "parse", "report", "errors"]),
            "does not go by a strategy for recovery",
        ),
        "lexer" => (!["states", "table", "sets", "rewrite"].contains(&command), "is about tokens, not text"),
        "allowed" => (is_one_of(&["check", "parse", "test"]), "gives no warnings"),
        "max_tokens" => (is_one_of(&["parse", "report", "test", "diff", "fix"]), "reads no input"),
        "proof_budget" => (
            is_one_of(&["explain", "fix", "report"]) || (command == "check" && format.lists_findings()),
            "proves no conflict ambiguous",
        ),
        "repair_budget" => (is_one_of(&["parse", "report"]), "repairs no input"),
        _ => return None,
    };
    (!is_used).then_some(reason)
}

/// Why a flag does nothing beside the others on the command line.
fn reason_among_flags(flag: &str, arguments: &Arguments) -> Option<&'static str> {
    let format = arguments.options.format;
    let (is_keeping_parser, has_names) = match &arguments.command {
        Some(Command::Fix { keep_parser, .. }) => (*keep_parser, false),
        Some(Command::Parse { input, .. }) => (false, input.tokens.is_some() || input.yydebug.is_some()),
        _ => (false, false),
    };
    let is_covering =
        matches!(&arguments.command, Some(Command::Generate { options, .. }) if options.random.is_none());
    match flag {
        "seed" | "size" if is_covering => Some("it is only for --random"),
        "allow_change" | "allow_loss" if is_keeping_parser => {
            Some("--keep-parser changes nothing that the parser does")
        }
        "lexer" if has_names => Some("the input is a list of tokens already"),
        "derivations" | "list_tokens" | "quiet" if format != Format::Text => {
            Some("it is only for --format text")
        }
        "trace" if format == Format::Dot => Some("--format dot draws only the tree"),
        "trace" if format == Format::Svg => Some("--format svg draws only the tree"),
        "blank" if matches!(format, Format::Svg | Format::Dot) => Some("a tree has no cells"),
        "blank" | "part" if format == Format::Json => Some("JSON has all the cells"),
        "closure" if !matches!(format, Format::Svg | Format::Dot) => {
            Some("it is only for --format svg and dot")
        }
        "ascii" if matches!(arguments.command, Some(Command::Report { .. })) => Some("`report` prints HTML"),
        "ascii" if format != Format::Text => Some("it is only for --format text"),
        _ => None,
    }
}

impl Invocation<'_> {
    /// For a command that reads a grammar. The debugger has a use for every flag, but `check` may stand in for it.
    pub(super) fn note_idle_flags(&mut self, arguments: &Arguments, command: &str) -> Result<()> {
        self.command = Some(command.into());
        self.note_flags(|flag| {
            if flag.is_for_debugger && arguments.command.is_some() {
                return Some(format!("it stands before `{command}`, whose own arguments come after it"));
            }
            if flag.is_for_debugger && !["grammar", "example"].contains(&flag.id()) {
                return Some("the debugger is not opened, and this is `lrdbg check`".into());
            }
            match reason_for_command(flag.id(), command, arguments.options.format) {
                Some(reason) => Some(format!("`{command}` {reason}")),
                None => reason_among_flags(flag.id(), arguments).map(String::from),
            }
        })
    }

    /// For when no grammar is read, so that no option has a use but `used`.
    pub(super) fn note_all_flags(&mut self, used: &[&str], reason: &str) -> Result<()> {
        self.note_flags(|flag| (!used.contains(&flag.id())).then(|| reason.into()))
    }

    /// The flags that this grammar gives nothing to do.
    pub(super) fn note_flags_idle_for(&mut self, document: &Document) -> Result<()> {
        let conventions = document.syntax().conventions();
        let of_all_starts =
            self.command.clone().filter(|command| !WITH_ONE_START.contains(&command.as_str()));
        self.note_flags(|flag| match (flag.id(), &of_all_starts) {
            ("defined", _) if !conventions.text.has_conditions => {
                Some("only Lemon's grammars have %if and %ifdef".into())
            }
            ("start", Some(command)) if !conventions.symbols.program_names_start => {
                Some(format!("`{command}` is about all the start symbols"))
            }
            _ => None,
        })
    }

    /// For `parse`. The debugger can change the strategy later.
    pub(super) fn note_idle_repair_budget(&mut self) -> Result<()> {
        let repairs = self.options.recovery == Some(Recovery::Repair);
        self.note_flags(|flag| {
            (flag.id() == "repair_budget" && !repairs).then(|| "it is only for --recovery repair".into())
        })
    }

    fn note_flags(&mut self, reason: impl Fn(&GivenFlag) -> Option<String>) -> Result<()> {
        for flag in std::mem::take(&mut self.flags.0) {
            let Some(reason) = reason(&flag) else {
                self.flags.0.push(flag);
                continue;
            };
            if let Some(file) = &flag.file {
                file.metadata().with_context(|| format!("cannot read {}", file.display()))?;
            }
            self.err.line(format!("note: {} has no effect: {reason}.", flag.name()))?;
        }
        Ok(self.err.stream.flush()?)
    }
}
