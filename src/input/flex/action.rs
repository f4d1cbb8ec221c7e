//! What a flex action does to the stream of tokens, as far as its shape shows.

use super::{Condition, ConditionId, character_token, find_condition};
use crate::base::IndexVec;
use crate::grammar::{Grammar, Terminal};
use crate::syntax::code::{self, Language};
use crate::syntax::literal;

/// Calls that change what the scanner reads next.
const REREADING_CALLS: [&str; 6] = ["REJECT", "yyless", "yymore", "unput", "input", "yyinput"];
const CONDITION_CALLS: [&str; 3] = ["BEGIN", "yy_push_state", "yy_pop_state"];

/// What is done with the text that a rule matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Handling {
    Token(Terminal),
    /// `return yytext[0];`
    FirstCharacter,
    Skip,
    Refuse,
}

#[derive(Clone, Copy, Debug)]
pub enum ConditionChange {
    Begin(ConditionId),
    Push(ConditionId),
    Pop,
}

pub struct ActionSummary {
    pub handling: Handling,
    pub condition_changes: Vec<ConditionChange>,
    /// Why the real scanner may do something else.
    pub caveat: Option<String>,
}

impl ActionSummary {
    fn certain(handling: Handling) -> Self {
        Self { handling, condition_changes: Vec::new(), caveat: None }
    }

    fn uncertain(handling: Handling, caveat: &str) -> Self {
        Self { caveat: Some(caveat.to_owned()), ..Self::certain(handling) }
    }
}

pub fn summarize(
    action: &str,
    grammar: &Grammar,
    conditions: &IndexVec<ConditionId, Condition>,
) -> ActionSummary {
    let pieces: Vec<_> = code::pieces(action, Language::C).collect();
    // grmtools' lexers have just the token's name in quotes.
    if let [name] = pieces[..]
        && is_quoted(name)
    {
        return ActionSummary::certain(Handling::Token(quoted_token(name, grammar)));
    }
    let terminated = format!("{action};");
    let statements = code::unconditional_statements(&terminated, Language::C);
    let mut summary = summarize_handling(&pieces, &statements, grammar);
    summary.condition_changes =
        statements.iter().filter_map(|statement| condition_change(statement, conditions)).collect();
    if summary.caveat.is_none() {
        summary.caveat = scanner_state_caveat(&pieces, summary.condition_changes.len());
    }
    summary
}

/// `pieces` is the whole action, and `unconditional` those of its statements that always run.
fn summarize_handling(pieces: &[&str], unconditional: &[Vec<&str>], grammar: &Grammar) -> ActionSummary {
    let returns: Vec<_> = returned_expressions(pieces).map(|value| return_handling(value, grammar)).collect();
    // Earlier returns are mostly the special cases, so the last one is taken for the rule.
    if let Some(&last) = returns.last() {
        let Some(handling) = last else {
            return ActionSummary::uncertain(Handling::Refuse, "what it returns is no token of the grammar");
        };
        let always_returns = unconditional.last().is_some_and(|statement| statement[0] == "return");
        if always_returns && returns.iter().all(|&other| other == last) {
            return ActionSummary::certain(handling);
        }
        return ActionSummary::uncertain(handling, "what it returns depends on code that lrdbg does not run");
    }
    if unconditional.iter().any(|statement| matches!(statement[0], "yyerror" | "throw")) {
        return ActionSummary::certain(Handling::Refuse);
    }
    // Macros such as `TOKEN(IF)` hide a `return`.
    if let Some(terminal) = unconditional.iter().find_map(|statement| token_argument(statement, grammar)) {
        return ActionSummary::uncertain(
            Handling::Token(terminal),
            "it passes a token to a macro or function",
        );
    }
    ActionSummary::certain(Handling::Skip)
}

/// A caveat if the action changes the scanner in other ways than the changes of condition that were
/// understood.
fn scanner_state_caveat(pieces: &[&str], understood_changes: usize) -> Option<String> {
    let all_changes = pieces.iter().filter(|piece| CONDITION_CALLS.contains(piece)).count();
    if all_changes > understood_changes {
        return Some("its change of start condition depends on code that lrdbg does not run".to_owned());
    }
    for pair in pieces.windows(2) {
        if let [name, "(" | ";"] = pair
            && REREADING_CALLS.contains(name)
        {
            return Some(format!("it uses {name}"));
        }
    }
    None
}

fn condition_change(
    statement: &[&str],
    conditions: &IndexVec<ConditionId, Condition>,
) -> Option<ConditionChange> {
    let (&call, arguments) = statement.split_first()?;
    match call {
        "BEGIN" => named_condition(arguments, conditions).map(ConditionChange::Begin),
        "yy_push_state" => named_condition(arguments, conditions).map(ConditionChange::Push),
        "yy_pop_state" => Some(ConditionChange::Pop),
        _ => None,
    }
}

fn named_condition(arguments: &[&str], conditions: &IndexVec<ConditionId, Condition>) -> Option<ConditionId> {
    let name = *arguments.iter().find(|&&piece| piece != "(")?;
    if name == "0" {
        return Some(ConditionId::INITIAL);
    }
    find_condition(conditions, name)
}

/// What stands between each `return` and its `;`.
fn returned_expressions<'a>(pieces: &'a [&'a str]) -> impl Iterator<Item = &'a [&'a str]> {
    pieces.split(|&piece| piece == ";").filter_map(|statement| {
        let keyword = statement.iter().position(|&piece| piece == "return")?;
        Some(&statement[keyword + 1..])
    })
}

/// What `return expression` hands to the parser, if the expression says so plainly.
fn return_handling(expression: &[&str], grammar: &Grammar) -> Option<Handling> {
    let is_of_cast = |piece: &str| matches!(piece, "(" | ")" | "int" | "unsigned" | "char");
    let bare: Vec<_> = expression.iter().copied().filter(|piece| !is_of_cast(piece)).collect();
    if bare.contains(&"?") {
        return None;
    }
    match bare[..] {
        ["yytext", "[", "0", "]"] | ["*", "yytext"] => Some(Handling::FirstCharacter),
        ["0"] => Some(Handling::Token(Terminal::END)),
        [quoted] if quoted.starts_with('\'') => {
            let character = literal::contents(quoted).chars().next()?;
            Some(Handling::Token(character_token(grammar, character)))
        }
        _ => named_token(expression, grammar).map(Handling::Token),
    }
}

/// If the statement is a call, the first token among its arguments.
fn token_argument(statement: &[&str], grammar: &Grammar) -> Option<Terminal> {
    let [function, "(", ..] = statement else { return None };
    if CONDITION_CALLS.contains(function) {
        return None;
    }
    named_token(&statement[1..], grammar)
}

/// The first token that the pieces name: as `NUM`, with the token prefix, or as C++'s `make_NUM`.
fn named_token(pieces: &[&str], grammar: &Grammar) -> Option<Terminal> {
    let declared_prefix = grammar.settings.define("api.token.prefix").unwrap_or_default();
    for &piece in pieces {
        if is_quoted(piece) || piece == "error" {
            continue;
        }
        for prefix in [declared_prefix, "make_"] {
            if let Some(name) = piece.strip_prefix(prefix)
                && let Some(terminal) = grammar.find_terminal(name)
            {
                return Some(terminal);
            }
        }
    }
    None
}

/// The token that has this literal as its name, with the quotes, without them, or with the other kind.
fn quoted_token(quoted: &str, grammar: &Grammar) -> Terminal {
    let text = literal::contents(quoted);
    let names = [quoted, &text, &literal::name_for(&text)];
    names.into_iter().find_map(|name| grammar.find_terminal(name)).unwrap_or(grammar.undefined)
}

fn is_quoted(piece: &str) -> bool {
    piece.starts_with(['"', '\''])
}
