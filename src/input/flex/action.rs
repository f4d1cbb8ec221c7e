//! What a flex action does to the stream of tokens, as far as its shape shows.

use super::{Condition, ConditionId, character_token};
use crate::base::IndexVec;
use crate::grammar::{Grammar, Terminal};
use crate::syntax::code::{self, Language};
use crate::syntax::literal;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Token(Terminal),
    /// `return yytext[0];`
    FirstCharacter,
    Skip,
    Refuse,
}

#[derive(Clone, Copy, Debug)]
pub enum Switch {
    Begin(ConditionId),
    Push(ConditionId),
    Pop,
}

pub struct Effect {
    pub outcome: Outcome,
    pub switches: Vec<Switch>,
    /// Why the real scanner may do something else.
    pub doubt: Option<String>,
}

/// Calls that change what the scanner reads next.
const REREADING: [&str; 6] = ["REJECT", "yyless", "yymore", "unput", "input", "yyinput"];
const SWITCHING: [&str; 3] = ["BEGIN", "yy_push_state", "yy_pop_state"];

pub fn effect(action: &str, grammar: &Grammar, conditions: &IndexVec<ConditionId, Condition>) -> Effect {
    let pieces: Vec<_> = code::pieces(action, Language::C).collect();
    // grmtools' lexers have just the token's name in quotes.
    if let [name] = pieces[..]
        && name.starts_with(['"', '\''])
    {
        let text = literal::contents(name);
        let terminal =
            [name, &text, &literal::name_for(&text)].into_iter().find_map(|name| grammar.find_terminal(name));
        return Effect {
            outcome: Outcome::Token(terminal.unwrap_or(grammar.undefined)),
            switches: Vec::new(),
            doubt: None,
        };
    }
    let with_end = format!("{action};");
    let statements = code::unconditional_statements(&with_end, Language::C);
    let switches: Vec<_> = statements.iter().filter_map(|statement| switch(statement, conditions)).collect();
    let returns = pieces.split(|&piece| piece == ";").filter_map(|statement| {
        Some(returned(&statement[statement.iter().position(|&piece| piece == "return")? + 1..], grammar))
    });
    let returns: Vec<_> = returns.collect();
    let always_returns = statements.last().is_some_and(|last| last[0] == "return");
    let complains = statements.iter().any(|statement| matches!(statement[0], "yyerror" | "throw"));
    // Macros such as `TOKEN(IF)` hide a `return`.
    let hidden =
        statements.iter().filter(|statement| statement.len() > 1 && !SWITCHING.contains(&statement[0]));
    let hidden = hidden
        .filter(|statement| statement[1] == "(")
        .find_map(|statement| named_token(&statement[1..], grammar));

    let (outcome, mut doubt) = match returns.last() {
        Some(None) => (Outcome::Refuse, Some("what it returns is no token of the grammar")),
        Some(&Some(last)) => {
            let is_sure = always_returns && returns.iter().all(|&other| other == Some(last));
            (last, (!is_sure).then_some("what it returns depends on code that lrdbg does not run"))
        }
        None if complains => (Outcome::Refuse, None),
        None => match hidden {
            Some(terminal) => (Outcome::Token(terminal), Some("it passes a token to a macro or function")),
            None => (Outcome::Skip, None),
        },
    };
    if pieces.iter().filter(|piece| SWITCHING.contains(piece)).count() > switches.len() {
        doubt = doubt.or(Some("its change of start condition depends on code that lrdbg does not run"));
    }
    let rereads = pieces
        .iter()
        .zip(pieces.iter().skip(1))
        .find(|(word, next)| REREADING.contains(word) && matches!(**next, "(" | ";"));
    Effect {
        outcome,
        switches,
        doubt: doubt.map(Into::into).or(rereads.map(|(word, _)| format!("it uses {word}"))),
    }
}

fn switch(statement: &[&str], conditions: &IndexVec<ConditionId, Condition>) -> Option<Switch> {
    let target = || match *statement[1..].iter().find(|&&piece| piece != "(")? {
        "0" => Some(ConditionId::default()),
        name => conditions.indices().find(|&id| conditions[id].name == name),
    };
    match statement[0] {
        "BEGIN" => target().map(Switch::Begin),
        "yy_push_state" => target().map(Switch::Push),
        "yy_pop_state" => Some(Switch::Pop),
        _ => None,
    }
}

/// What `return expression` hands to the parser, if the expression says so plainly.
fn returned(expression: &[&str], grammar: &Grammar) -> Option<Outcome> {
    let bare: Vec<_> = expression
        .iter()
        .copied()
        .filter(|piece| !matches!(*piece, "(" | ")" | "int" | "unsigned" | "char"))
        .collect();
    match bare[..] {
        ["yytext", "[", "0", "]"] | ["*", "yytext"] => Some(Outcome::FirstCharacter),
        ["0"] => Some(Outcome::Token(Terminal::END)),
        [character] if character.starts_with('\'') => {
            Some(Outcome::Token(character_token(grammar, literal::contents(character).chars().next()?)))
        }
        _ if bare.contains(&"?") => None,
        _ => named_token(expression, grammar).map(Outcome::Token),
    }
}

/// The first token that the pieces name: as `NUM`, with the token prefix, or as C++'s `make_NUM`.
fn named_token(pieces: &[&str], grammar: &Grammar) -> Option<Terminal> {
    let prefix = grammar.settings.define("api.token.prefix").unwrap_or_default();
    let mut words = pieces.iter().filter(|piece| !piece.starts_with(['"', '\'']) && **piece != "error");
    words.find_map(|word| {
        let spellings = [word.strip_prefix(prefix), word.strip_prefix("make_")];
        spellings.into_iter().flatten().find_map(|name| grammar.find_terminal(name))
    })
}
