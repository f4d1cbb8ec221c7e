//! With no command: opens the debugger, or says how to start.

use std::io::{self, IsTerminal, Write};

use anyhow::{Context, Result, ensure};

use super::arguments::{Arguments, Format};
use super::printing::Detail;
use super::{Invocation, examples, load, predictive};
use crate::document::queries::BuildTarget;
use crate::document::stray_backups;
use crate::report::{Row, Tone};
use crate::tui;

impl Invocation<'_> {
    pub(super) fn debug(&mut self, arguments: &Arguments) -> Result<()> {
        let Arguments { file, new, input, state, options, .. } = arguments;
        if file.grammar.is_none() && file.example.is_none() && new.is_none() {
            self.note_all_flags(&["ascii"], "no grammar is named")?;
            return self.welcome();
        }
        if !io::stdout().is_terminal() || options.format != Format::Text {
            ensure!(new.is_none(), "--new opens the debugger, so it needs a terminal and takes no --format");
            options.format.require_for("check")?;
            self.note_idle_flags(arguments, "check")?;
            return self.check(file, Detail::FirstFew);
        }
        if !tui::can_show_screen() {
            ensure!(new.is_none(), "--new opens the debugger, which a terminal with TERM=dumb cannot show");
            self.err.line("A terminal with TERM=dumb cannot show the debugger, so this is `lrdbg check`.")?;
            self.err.stream.flush()?;
            self.note_idle_flags(arguments, "check")?;
            return self.check(file, Detail::FirstFew);
        }
        let mut document = match new {
            Some(path) => self.open_new(path)?,
            None => {
                // The edits may be all that is left of the file.
                if file.grammar.as_ref().is_some_and(|path| !path.exists()) {
                    self.note_stray_backups()?;
                }
                self.open_for_editing(file)?
            }
        };
        predictive::check_recovery(&document)?;
        self.note_flags_idle_for(&document)?;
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
        let edits = tui::run(tui::Setup { document, parser, input, state: *state, appearance })?;
        if edits == tui::Edits::InBackup {
            self.err.line(
                "The edits are not saved. To get them back, open the grammar again and type :restore.",
            )?;
            return Ok(self.err.stream.flush()?);
        }
        self.note_stray_backups()
    }

    /// Names the backups that no grammar would offer.
    fn note_stray_backups(&mut self) -> Result<()> {
        let Some(folder) = tui::backup_folder() else { return Ok(()) };
        for stray in stray_backups(&folder) {
            self.err.line(format!("note: {stray}"))?;
        }
        Ok(self.err.stream.flush()?)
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
