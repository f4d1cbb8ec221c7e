//! The commands that are typed after `:`. A new one is one entry of [`COMMANDS`], from which come the
//! dispatch, the help and the finder.

use super::typed::{TypedCommand, command, first_word};
use crate::document::{Breakpoint, Edit, UnsavedEdits};
use crate::fix::Request;
use crate::grammar::edit;
use crate::parse::Recovery;
use crate::tui::actions::{editing, navigation, reloading};
use crate::tui::component::{Context, TerminalRequest};
use crate::tui::keys::{KeyDescription, KeyList, Scope};
use crate::tui::model::Model;
use crate::tui::prompts::files::{self, AfterSaving};
use crate::tui::prompts::{backups, export};
use crate::tui::views;

/// A line is the first of these that it fits. So the rule comes first, since `w : a` is one.
pub(super) static COMMANDS: &[TypedCommand] = &[
    command("E : E '-' E", "add a rule; E -> E - E does the same", |context, rule| {
        editing::edit(context.model, Edit::AddRule(rule))
    })
    .recognised_by(is_rule, "")
    .found_by("new production alternative")
    .without_grammar(),
    command("practice", "make the parse yourself, step by step, for a score", |context, _| {
        views::practice::open(context)
    })
    .also_named(&["practise"])
    .found_by("quiz exercise exam learn train"),
    command("%prec [TOKEN]", "set the %prec of the rule in hand, or clear it", |context, token| {
        set_rule_precedence(context.model, token)
    })
    .found_by("precedence unary minus")
    .noting(name_rule_in_hand),
    command("%left '+'", "add a declaration, such as %left, %token or %start", |context, declaration| {
        editing::edit(context.model, Edit::Declare(declaration))
    })
    .recognised_by(|line| line.starts_with('%'), "%")
    .found_by("declare directive right nonassoc associativity"),
    command("group TEXT", "make the parser group as in a + \\( b * c \\)", |context, text| {
        context.show(views::answer::view(Request::Group(text.into())))
    })
    .found_by("grouping bind tighter example")
    .noting(|_| {
        Some("A sentence with \\( and \\) around each part that must be one node of its tree".into())
    }),
    command("accept TEXT", "make the parser accept a sentence of the rules", |context, text| {
        context.show(views::answer::view(Request::Accept(text.into())))
    })
    .noting(|_| Some("A sentence that the rules allow and the parser rejects".into())),
    command("break WHAT", "break on a state (7), a rule (r3) or a token (NUM)", toggle_breakpoint)
        .found_by("breakpoint stop"),
    command("7", "go to the state with that number", go_to_state)
        .recognised_by(|line| line.parse::<usize>().is_ok(), ""),
    command("draft", "put drafted error routines into the file", |context, _| {
        add_drafted_routines(context.model)
    })
    .found_by("messages"),
    command("test [PATH...]", "parse many inputs, and again after each edit", views::test_run::show)
        .found_by("coverage files suite failures")
        .noting(|_| {
            Some(
                "Files, folders or globs; --reject PATH and --lines work too. The default is %accept.".into(),
            )
        }),
    command("errors", "list every syntax error, with a shortest input", |context, _| {
        context.show(views::errors::view())
    })
    .found_by("states messages unhandled"),
    command("size", "list the rules that account for most of the states", |context, _| {
        context.show(views::sizes::view())
    })
    .found_by("large huge biggest states"),
    command(
        "generate [NAME]",
        "make sentences that use every rule, or those of NAME",
        views::generated::show,
    )
    .found_by("examples samples inputs cover"),
    command("lexer [FILE]", "cut the inputs with that lexer, or name the one in use", |context, file| {
        reloading::attach_lexer(context.model, file)
    })
    .found_by("scanner flex ocamllex attach"),
    command("w [FILE]", "save, or save under another name", |context, file| {
        files::save(context, file, AfterSaving::Stay)
    })
    .also_named(&["w!"])
    .found_by("write file as")
    .without_grammar(),
    command("export FILE", "write the focused pane as a figure, or the report", export::export)
        .found_by("html latex tex markdown csv svg dot page slides")
        .noting(|_| {
            Some("The ending says how: .tex .md .csv .svg .dot .txt, or .html for the whole report".into())
        }),
    command("q", "quit", |context, _| files::quit(context)).found_by("exit").without_grammar(),
    command("wq [FILE]", "save and quit", |context, file| files::save(context, file, AfterSaving::Quit))
        .also_named(&["x"])
        .without_grammar(),
    command("q!", "quit without saving", |context, _| context.ask_terminal(TerminalRequest::Quit))
        .losing_work()
        .without_grammar(),
    command("e", "read the file again; u goes back to your version", |context, _| {
        reloading::reload(context.model, UnsavedEdits::Replace)
    })
    .also_named(&["e!"])
    .found_by("reload revert")
    .without_grammar(),
    command("restore", "take the edits that an earlier run left unsaved", |context, _| {
        backups::restore(context.model)
    })
    .found_by("backup")
    .without_grammar(),
    command("discard", "delete the edits that an earlier run left unsaved", |context, _| {
        backups::discard(context.model)
    })
    .found_by("backup")
    .losing_work()
    .without_grammar(),
    command("help", "the legend and the daily keys", |context, _| context.show(views::help::view()))
        .also_named(&["h"]),
    command("keys", "list every key and command", |context, _| context.show(views::help::all_keys()))
        .found_by("all shortcuts"),
];

/// The commands, for the help.
pub(in crate::tui) fn describe() -> KeyList {
    let entry = |command: &TypedCommand| KeyDescription { keys: vec![command.usage], label: command.label };
    KeyList { title: "After :", scope: Scope::Typed, entries: COMMANDS.iter().map(entry).collect() }
}

/// `break :` is about a token.
fn is_rule(line: &str) -> bool {
    let (word, rest) = first_word(line);
    edit::is_rule(line) && (word != "break" || rest.contains(' '))
}

fn name_rule_in_hand(model: &Model) -> Option<String> {
    let rule = model.grammar().rule_text(navigation::target_rule(model)?);
    Some(format!("For the rule {rule}. With no token, its %prec is cleared."))
}

fn go_to_state(context: &mut Context, number: &str) {
    if let Ok(number) = number.parse() {
        navigation::visit_state_number(context.model, number);
    }
}

fn add_drafted_routines(model: &mut Model) {
    let draft = model.document.draft(Edit::DraftRoutines);
    if draft.as_ref().is_ok_and(|draft| draft.grammar.is_ok()) {
        model.document.set_recovery(Recovery::Routines);
    }
    editing::apply(model, draft);
}

fn toggle_breakpoint(context: &mut Context, name: &str) {
    let Some(breakpoint) = Breakpoint::named(context.model.table(), name) else {
        return context
            .model
            .status
            .complain(format!("`{name}` is no state number, rule (such as r3) or token."));
    };
    context.model.stepper.toggle_breakpoint(breakpoint);
    context.show(views::breakpoints::view());
}

fn set_rule_precedence(model: &mut Model, token: &str) {
    let grammar = model.grammar();
    let rule = navigation::target_rule(model)
        .filter(|&rule| !grammar.nonterminals[grammar.rules[rule].lhs].is_mid_rule);
    let Some(rule) = rule else {
        return model
            .status
            .complain("%prec goes on the rule in hand. First go to a conflict, or to a cell that reduces.");
    };
    let token = if token.is_empty() { None } else { Some(token) };
    editing::edit(model, Edit::RulePrecedence(rule, token));
}
