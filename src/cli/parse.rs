//! The `parse` command. Trees and traces go to stdout, and as text, errors go to stderr.

use std::io::{self, Write};

use anyhow::{Context, Result, bail};

use super::arguments::{Format, GrammarFile, InputOptions};
use super::printing::{PART, Parsed, Shown};
use super::why::Answer;
use super::{Finding, Invocation, load};
use crate::base::{Index, Rejection};
use crate::document::queries::{Jumps, Parse, ParseInput, ParseOptions, Stacks, Steps, WhyOptions};
use crate::document::{Document, Trace};
use crate::explain::Effort;
use crate::input::RawInput;
use crate::parse::glr::GlrRecord;
use crate::parse::{self, Choices};
use crate::report::figures::AnyRun;
use crate::report::machine::json::{self, RulesAnswer};
use crate::report::text::{steps, tokens};
use crate::table::Approach;

/// In bytes. Such an input takes no time to cut twice.
const SHORT_INPUT: usize = 10_000;

impl Invocation<'_> {
    pub(super) fn parse(
        &mut self,
        file: &GrammarFile,
        input: &InputOptions,
        stacks: Stacks,
        shown: Shown,
    ) -> Result<()> {
        let mut document = self.open_silently(file)?;
        self.note_flags_idle_for(&document)?;
        self.note_idle_repair_budget()?;
        let raw = self
            .input(input)?
            .context("give an input with -i TEXT, -f FILE, --tokens FILE or --yydebug FILE")?;
        // To cut the text by the names of the tokens instead would answer another question.
        if let Some(rejection) = document.lexer_error().filter(|_| raw.is_plain_text()) {
            return Err(rejection.clone().into());
        }
        self.print_lexer_error(&document)?;
        self.print_guess(&document, true)?;
        self.print_lexer_warnings(&mut document)?;
        let result = self.parse_raw(&mut document, &raw, stacks, shown);
        let is_unreadable = result.as_ref().is_err_and(|error| error.is::<Rejection>());
        if (is_unreadable || self.finding == Finding::Faulty) && !self.is_json() {
            document.suggest_lexer(self.lexer_beside(&document));
            if let Some(name) = document.suggested_lexer(&raw) {
                self.err.line(format!("note: {}", tokens::lexer_suggestion(name)))?;
            }
        }
        result
    }

    fn parse_raw(
        &mut self,
        document: &mut Document,
        raw: &RawInput,
        stacks: Stacks,
        shown: Shown,
    ) -> Result<()> {
        // A misspelt token is reported without the wait for a table. But a lexer may need the table to cut the text.
        let has_lexer = document.settings().lexer.is_some() || document.grammar().has_lexer_led_by_parser();
        if raw.source.text.len() <= SHORT_INPUT && !has_lexer {
            document.tokens(raw)?;
        }
        let asks_rules = shown.why || shown.tree_number.is_some();
        if asks_rules && document.approach() == Approach::TopDown {
            bail!(
                "--why and --tree need an LR table; what the rules say is the same with any other --method"
            );
        }
        load::any_table(document)?;
        let cut = document.tokens(raw)?;
        self.print_warnings(document.grammar(), &cut, cut.warnings.iter().cloned())?;
        if shown.tokens && self.options.format == Format::Text {
            for start in (0..cut.tokens.len()).step_by(PART) {
                self.out.page(|page| {
                    tokens::write_list(
                        page,
                        document.grammar(),
                        &cut,
                        start..cut.tokens.len().min(start + PART),
                    )
                })?;
            }
        }
        let input = ParseInput::Tokens(cut);

        let question = |effort| WhyOptions { input: input.clone(), stacks, effort };
        let steps = if shown.trace { Steps::Recorded(Choices::new()) } else { Steps::Forgotten };
        let mut options = ParseOptions { input: input.clone(), steps, stacks, jumps: Jumps::Followed };
        let mut answer = None;
        if asks_rules {
            let found = answer.insert(Answer::compute(document, question(Effort::Thorough))?);
            if let Some(number) = shown.tree_number {
                options.steps = Steps::Recorded(found.choices_for_tree(document, number)?);
                options.stacks = Stacks::One;
                options.jumps = Jumps::Ignored;
            }
        }
        let run = match load::compute::<Parse>(document, options)? {
            Trace::BottomUp(run) => run.clone(),
            Trace::TopDown(run) => return self.print_top_down(run, shown),
            Trace::Unreadable(rejection) => return Err(rejection.clone().into()),
            Trace::Pending => bail!(load::NO_RESULT),
        };
        // Where the stacks of a GLR parse were given up, the general parser has been asked already.
        let is_given_up =
            run.errors.is_empty() && run.glr.as_ref().is_some_and(|glr| glr.abandonment.is_some());
        if !asks_rules && !run.is_clean() && !is_given_up {
            answer = Some(Answer::compute(document, question(Effort::Brief))?);
        }
        if let Some(answer) = &mut answer
            && (shown.why || self.options.format != Format::Json)
        {
            answer.find_what_would_parse(document)?;
            if shown.why && !self.is_json() {
                answer.find_other_trees(document)?;
            }
        }
        self.print_bottom_up(&run, answer.as_ref(), shown)
    }

    fn print_bottom_up(&mut self, run: &parse::Run, answer: Option<&Answer>, shown: Shown) -> Result<()> {
        let is_rejected = answer.is_some_and(|answer| !answer.diagnosis.is_accepted());
        let is_only_by_rules = is_rejected && shown.tree_number.is_some();
        self.finding = Finding::faulty_if(
            is_only_by_rules || !run.is_clean() || run.glr.as_ref().is_some_and(GlrRecord::has_fault),
        );
        if self.options.format == Format::Json {
            let answer = match answer {
                Some(answer) if shown.why => {
                    RulesAnswer::Whole(&answer.diagnosis, answer.near.as_ref(), &answer.recuts)
                }
                Some(answer) => RulesAnswer::Verdict(&answer.diagnosis),
                None => RulesAnswer::NotAsked,
            };
            return Ok(json::lr_parse(&mut self.out.stream, run, shown.trace, answer)?);
        }
        let root = run.written_root().map(Index::index);
        self.print_parse(
            AnyRun::BottomUp(run),
            Parsed {
                grammar: run.grammar(),
                input: &run.input,
                forest: run,
                root,
                deepest: &|| run.greatest_depth(),
            },
            shown,
        )?;
        self.print_glr_findings(run, shown)?;
        self.print_warnings(run.grammar(), &run.input, steps::replay::parting_diagnostic(run))?;
        self.print_errors(&run.input, run.errors.iter().map(|error| steps::diagnostic(run, error)))?;
        self.print_errors(&run.input, steps::jumps::diagnostics(run).into_iter())?;
        let hidden = run.hidden_errors.iter().map(|hidden| steps::hidden_diagnostic(run, hidden));
        self.print_warnings(run.grammar(), &run.input, hidden)?;
        match answer {
            Some(answer) if shown.why && self.options.format == Format::Text => {
                self.err.stream.flush()?;
                if root.is_some() && (shown.tree || shown.derivations) {
                    self.out.line("")?;
                }
                if let Some(caveat) = steps::jumps::beyond_the_rules(run) {
                    self.out.page(|page| page.wrap(caveat, 0))?;
                }
                answer.print(&mut self.out)?;
                self.out.stream.flush()?;
            }
            Some(answer) if shown.why || (is_rejected && !run.is_clean() && run.is_table_at_fault()) => {
                answer.print(&mut self.err)?
            }
            _ => {}
        }

        let caveat = ", but only by the rules: the parser rejects it";
        Ok(self.print_notes(run, &steps::glr::ending(run).dim_if(is_only_by_rules, caveat))?)
    }

    fn print_glr_findings(&mut self, run: &parse::Run, shown: Shown) -> io::Result<()> {
        let Some(glr) = &run.glr else { return Ok(()) };
        self.out.stream.flush()?;
        if shown.tree || shown.derivations {
            self.err.page(|page| steps::glr::write_decisions(page, run, glr))?;
        }
        for (diagnostic, decision) in steps::glr::ambiguities(run, glr) {
            self.err.diagnostics(&run.input.raw.source, [diagnostic].into_iter())?;
            self.err.page(|page| page.indented(2, |page| steps::glr::write_readings(page, run, decision)))?;
        }
        self.err.page(|page| steps::glr::write_remarks(page, run, glr))
    }
}
