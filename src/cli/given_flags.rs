//! The flags that stand on the command line, as against those that only have their defaults.

use std::ffi::OsStr;
use std::path::Path;

use clap::parser::ValueSource;
use clap::{Arg, ArgMatches, Command, ValueHint};

/// The flags that the user gave, and that nothing has been said of yet.
pub(super) struct GivenFlags(pub(super) Vec<GivenFlag>);

pub(super) struct GivenFlag {
    definition: Arg,
    /// It belongs to the debugger, and not to a command or to all of them.
    pub(super) is_for_debugger: bool,
    pub(super) file: Option<Box<Path>>,
}

impl GivenFlags {
    /// `program` is the one that gave the matches. To build another would be a large part of a short run.
    pub(super) fn of(program: &Command, matches: &ArgMatches) -> Self {
        let mut flags = Vec::new();
        let own = matches.subcommand().and_then(|(name, own)| Some((program.find_subcommand(name)?, own)));
        for (is_program, (command, matches)) in
            [(true, (program, matches))].into_iter().chain(own.map(|own| (false, own)))
        {
            for definition in command.get_arguments() {
                let id = definition.get_id().as_str();
                // clap has copied the flags of all commands into the one that was named.
                let is_copy = !is_program && definition.is_global_set();
                if is_copy || matches.value_source(id) != Some(ValueSource::CommandLine) {
                    continue;
                }
                let is_file = matches!(definition.get_value_hint(), ValueHint::FilePath | ValueHint::AnyPath);
                let value = matches.get_raw(id).and_then(|mut values| values.next());
                flags.push(GivenFlag {
                    definition: definition.clone(),
                    is_for_debugger: is_program && !definition.is_global_set(),
                    file: value
                        .filter(|&value| is_file && value != OsStr::new("-"))
                        .map(|value| Path::new(value).into()),
                });
            }
        }
        Self(flags)
    }
}

impl GivenFlag {
    pub(super) fn id(&self) -> &str {
        self.definition.get_id().as_str()
    }

    /// As it is typed. An argument without a flag goes by its value.
    pub(super) fn name(&self) -> String {
        match (self.definition.get_long(), &self.file) {
            (Some(long), _) => format!("--{long}"),
            (None, Some(file)) => file.display().to_string(),
            (None, None) => self.id().into(),
        }
    }
}
