//! Edits and undo: each changes the document, says so, and rebuilds the table.

use super::Model;
use crate::base::{Source, words};
use crate::document::{Draft, Edit, Refusal};
use crate::grammar::edit::RuleError;
use crate::grammar::{Grammar, NonterminalInfo};
use crate::report::machine::patch;
use crate::report::{Row, Tone};

/// The message about an edit quotes so many new lines, each cut to so many characters, to fit on one line.
const LINES_QUOTED: usize = 2;
const QUOTE_LENGTH: usize = 40;

impl Model {
    pub fn edit(&mut self, edit: Edit) {
        self.apply(self.document.draft(edit));
    }

    /// Makes a draft the newest version, if it is a grammar, or says why not.
    pub fn apply(&mut self, draft: Result<Draft, Refusal>) {
        let draft = match draft {
            Ok(draft) => draft,
            Err(refusal) => return self.explain_refusal(refusal),
        };
        match &draft.grammar {
            Ok(grammar) if let Some(refusal) = grammar.new_refusal(self.document.grammar()) => {
                let generator = grammar.dialect().title();
                return self.complain(format!(
                    "Not changed, since {generator} would refuse it: {}.",
                    refusal.message
                ));
            }
            Ok(grammar) => {
                self.status = Some(describe_edit(self.document.text(), self.document.grammar(), grammar))
            }
            Err(rejection) => {
                let error = &rejection.errors[0];
                let help = error.help.as_ref().map(|help| format!("; {help}")).unwrap_or_default();
                return self.complain(format!("Not changed: {}{help}", error.message));
            }
        }
        self.focus.prefers_effect = true;
        self.document.commit(draft);
        self.rebuild();
    }

    fn explain_refusal(&mut self, refusal: Refusal) {
        match refusal {
            Refusal::NoChange => self.say("That changes nothing."),
            Refusal::BrokenText => self.complain("The text has an error. Press I to mend it, or u to undo."),
            Refusal::TablesBehind => self.complain(
                "The table on the screen is not yet that of the last edit. Wait for it, or press u.",
            ),
            Refusal::UnknownDirective(directive) => {
                self.complain(format!("Not changed: `{directive}` is no directive that lrdbg can add to this file."));
            }
            Refusal::BadRule(RuleError::NotOneRule) => {
                self.complain("Not changed: type one rule at a time, such as E : E '-' E | '-' E");
            }
            Refusal::BadRule(RuleError::ActionsUnsupported) => self.complain(
                "Not changed: a file with arrows has no actions. If the braces are tokens, put them in quotes.",
            ),
            Refusal::BadRule(RuleError::OtherNotation) => {
                self.complain("Not changed: in this notation, press I and write the rule into the text.");
            }
            Refusal::UndefinedSymbol { name, nearest } => {
                let guess = nearest.map(|near| format!(" Did you mean `{near}`?")).unwrap_or_default();
                self.complain(format!(
                    "Not changed: `{name}` is not defined.{guess} First declare it with :%token {name}, \
                     or give it a rule with :{name} : …"
                ));
            }
            Refusal::TokenHasNoLevel => self.say("This token has no level yet. K gives it one."),
            Refusal::HasRoutines => self.say("The file has routines already."),
            Refusal::CannotForce(why) => self.say(why),
        }
    }

    pub fn undo(&mut self) {
        if !self.document.undo() {
            return self.say("There is nothing to undo.");
        }
        if self.document.is_outdated() {
            self.say("Undone, to a version from before the file was loaded again.");
        } else if !self.is_editing() {
            self.say("Undone. U redoes.");
        }
        self.follow_text();
    }

    pub fn redo(&mut self) {
        if !self.document.redo() {
            return self.say("There is nothing to redo.");
        }
        if !self.is_editing() {
            self.say("Redone.");
        }
        self.follow_text();
    }
}

fn describe_edit(old_text: &Source, old: &Grammar, new: &Grammar) -> Row {
    let mut lines = patch::new_lines(old_text, &new.source);
    lines.retain(|line| !matches!(line.as_str(), "" | ";"));
    let mut row = if lines.is_empty() {
        Row::of(Tone::Good, "Removed the line")
    } else {
        let quotes = lines.iter().map(|text| words::excerpt(text, QUOTE_LENGTH));
        Row::of(Tone::Good, words::list(quotes, "and", LINES_QUOTED))
    };
    // A token that only a declaration names is most likely misspelt.
    let is_new = |name| old.find(name).is_none();
    let is_unused = |token| {
        !new.is_used(token)
            && !new.rules.iter().any(|rule| rule.precedence_override.is_some_and(|(own, _)| own == token))
    };
    if let Some(token) = new.terminals.indices().find(|&token| is_new(new.name(token)) && is_unused(token)) {
        row.push(Tone::Warning, format!("  No rule has {}.", new.name(token)));
    }
    let is_unreached = |info: &&NonterminalInfo| {
        info.is_productive && !info.is_mid_rule && info.rules.iter().all(|&rule| new.rules[rule].is_useless)
    };
    if let Some(info) = new.nonterminals.iter().filter(is_unreached).find(|info| is_new(&info.name)) {
        row.push(Tone::Warning, format!("  No other rule uses {} yet.", info.name));
    }
    row.dim("  d effect  u undo  :w save")
}
