//! Edits and undo: each changes the document, says so, and rebuilds the table.

use super::building;
use crate::base::{Source, words};
use crate::document::{Draft, Edit, Refusal};
use crate::explain::Verdict;
use crate::grammar::edit::RuleError;
use crate::grammar::{Grammar, NonterminalInfo};
use crate::report::machine::patch;
use crate::report::{Row, Tone};
use crate::syntax::{IelrSupport, RuleForm};
use crate::table::{Approach, Method};
use crate::tui::model::Model;

/// The message about an edit quotes so many new lines, each cut to so many characters, to fit on one line.
const LINES_QUOTED: usize = 2;
const QUOTE_LENGTH: usize = 40;

pub(in crate::tui) fn edit(model: &mut Model, edit: Edit) {
    apply(model, model.document.draft(edit));
}

/// Makes a draft the newest version, if it is a grammar, or says why not.
pub(in crate::tui) fn apply(model: &mut Model, draft: Result<Draft, Refusal>) {
    let draft = match draft {
        Ok(draft) => draft,
        Err(refusal) => return explain_refusal(model, refusal),
    };
    match &draft.grammar {
        Ok(grammar) if let Some(refusal) = grammar.new_refusal(model.document.grammar()) => {
            let generator = grammar.dialect().title();
            return model
                .status
                .complain(format!("Not changed, since {generator} would refuse it: {}.", refusal.message));
        }
        Ok(grammar) => {
            model.status.show(describe_edit(model.document.text(), model.document.grammar(), grammar))
        }
        Err(rejection) => {
            let error = &rejection.errors[0];
            let help = error.help.as_ref().map(|help| format!("; {help}")).unwrap_or_default();
            return model.status.complain(format!("Not changed: {}{help}", error.message));
        }
    }
    model.focus.prefers_effect = true;
    model.document.commit(draft);
    building::rebuild(model);
}

fn explain_refusal(model: &mut Model, refusal: Refusal) {
    match refusal {
        Refusal::NoChange => model.status.say("That changes nothing."),
        Refusal::BrokenText => {
            model.status.complain("The text has an error. Press I to correct it, or u to undo.")
        }
        Refusal::TablesBehind => model
            .status
            .complain("The table on the screen is not yet that of the last edit. Wait for it, or press u."),
        Refusal::UnknownDirective(directive) => {
            model.status.complain(format!(
                "Not changed: `{directive}` is no directive that lrdbg can add to this file."
            ));
        }
        Refusal::BadRule(RuleError::NotOneRule) => {
            model.status.complain("Not changed: type one rule at a time, such as E : E '-' E | '-' E");
        }
        Refusal::BadRule(RuleError::ActionsUnsupported) => model.status.complain(
            "Not changed: a file with arrows has no actions. If the braces are tokens, put them in quotes.",
        ),
        Refusal::BadRule(RuleError::OtherNotation) => {
            model.status.complain("Not changed: in this notation, press I and write the rule into the text.");
        }
        Refusal::UndefinedSymbol { name, nearest } => {
            let guess = nearest.map(|near| format!(" Did you mean `{near}`?")).unwrap_or_default();
            model.status.complain(format!(
                "Not changed: `{name}` is not defined.{guess} First declare it with :%token {name}, \
                 or give it a rule with :{name} : …"
            ));
        }
        Refusal::TokenHasNoLevel => model.status.say("This token has no precedence yet. K gives it one."),
        Refusal::HasRoutines => model.status.say("The file has routines already."),
        Refusal::CannotForce(why) => model.status.say(why),
    }
}

pub(in crate::tui) fn undo(model: &mut Model) {
    if !model.document.undo() {
        return model.status.say("There is nothing to undo.");
    }
    if model.document.is_outdated() {
        model.status.say("Undone, to a version from before the file was loaded again.");
    } else if !model.focus.is_editing() {
        model.status.say("Undone. U redoes.");
    }
    building::follow_text(model);
}

pub(in crate::tui) fn redo(model: &mut Model) {
    if !model.document.redo() {
        return model.status.say("There is nothing to redo.");
    }
    if !model.focus.is_editing() {
        model.status.say("Redone.");
    }
    building::follow_text(model);
}

fn describe_edit(old_text: &Source, old: &Grammar, new: &Grammar) -> Row {
    let mut lines = patch::new_lines(old_text, &new.source);
    lines.retain(|line| !matches!(line.as_str(), "" | ";" | "/* lrdbg:" | "*/"));
    let mut row = if lines.is_empty() {
        Row::of(Tone::Good, "Removed the line")
    } else if new.directives.is_some() {
        // A line of a script is no statement by itself.
        Row::of(Tone::Good, words::excerpt(&lines.join(" "), QUOTE_LENGTH))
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

/// The weakest method that does not have the conflict on show, if a method is its cause.
pub(in crate::tui) fn advised_method(model: &Model) -> Option<Method> {
    match model.document.explanation(model.selection.conflict()?)?.verdict? {
        Verdict::Method(method) => Some(method),
        _ => None,
    }
}

pub(in crate::tui) fn take_advised_method(model: &mut Model) {
    if let Some(method) = advised_method(model) {
        take_method(model, method);
    }
}

/// IELR goes into the file, where Bison will see it. The weaker methods are only lrdbg's to choose.
pub(in crate::tui) fn take_method(model: &mut Model, method: Method) {
    let grammar = model.grammar();
    let needs_declaration = method == Method::Ielr
        && grammar.conventions().conflicts.ielr == IelrSupport::ByDeclaration
        && grammar.conventions().text.rule_form == Some(RuleForm::Colon)
        && Method::declared(grammar) != method;
    model.focus.leave_views();
    if needs_declaration {
        edit(model, Edit::Declare("%define lr.type ielr"));
    }
    if model.document.approach() != Approach::BottomUp(method) {
        building::set_approach(model, Approach::BottomUp(method));
    }
}

pub(in crate::tui) fn edit_at_error(model: &mut Model) {
    model.focus.edit_line(model.document.error_line().unwrap_or(1));
}
