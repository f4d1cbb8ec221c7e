//! Lowers a Lark file, whose rules, terminals and imports depend on one another in ways that no other notation has.
//!
//! 1. `definitions` gathers the rules and the terminals as `expression`s, with those of other files and of the `library`.
//! 2. `terminals` puts together the `pattern` of each terminal.
//! 3. `expansion` makes plain rules, by combining the `sides` of the parts.
//! 4. Here they get their numbers, and the terminals are put in the order in which the lexer tries them.

mod definitions;
mod expansion;
mod expression;
mod library;
mod pattern;
mod sides;
mod terminals;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::declarations::Declarations;
use super::name::Name;
use super::refusals::refusal;
use super::{starts, symbols};
use crate::base::{Diagnostic, IndexVec, Span, WarningKind, words};
use crate::grammar::{Expansion, Grammar, Lexeme, Nonterminal, Origin, Rule, Symbol, Terminal, TerminalInfo};
use crate::syntax::{Kind, Node, SyntaxTree};
use definitions::Definitions;
use expansion::{Expanded, Head};
use sides::{HeadId, Piece};
use terminals::{Terminals, Token, TokenId};

const USUAL_START: &str = "start";

/// Fills in the grammar's symbols, rules and lexemes.
pub(super) fn resolve(grammar: &mut Grammar, tree: &SyntaxTree) -> Result<(), Diagnostic> {
    let definitions = Definitions::gather(tree)?;
    let mut terminals = Terminals::of(&definitions)?;
    let Expanded { heads, mut doubled } = expansion::expand(&definitions, &mut terminals)?;
    symbols::add_built_in_terminals(grammar);
    let numbers = add_rules(grammar, &heads, &terminals);
    let start = start_symbol(grammar, tree);
    starts::add_rules(grammar, &Declarations::default(), Some(start));
    symbols::finish_terminals(grammar);
    for (literal, token) in &terminals.by_literal {
        grammar.names.extend(numbers[*token].map(|terminal| (literal.into(), terminal.into())));
    }
    add_lexemes(grammar, &definitions, &terminals, &numbers);
    warn_of_declared(grammar);
    doubled.dedup();
    for span in doubled {
        let message =
            "written out, this gives a rule a second time, with another alias or another `[…]` left out";
        grammar.refusals.push(refusal(tree.dialect, span, message));
    }
    Ok(())
}

/// Returns the number of each terminal that some rule has.
fn add_rules(
    grammar: &mut Grammar,
    heads: &IndexVec<HeadId, Head>,
    terminals: &Terminals,
) -> IndexVec<TokenId, Option<Terminal>> {
    // Lark has the imported rules first. Here the file's own come first, and no choice of the parser depends on that.
    let is_supplied =
        |head: &Head| head.is_made || head.rules.iter().all(|rule| rule.origin == Origin::Supplied);
    let mut order = Vec::from_iter(heads.indices());
    order.sort_by_key(|&head| is_supplied(&heads[head]));
    starts::add_nonterminal(grammar, "$accept", Span::default());
    let mut nonterminals = IndexVec::filled(Nonterminal::ACCEPT, heads.len());
    let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
    for &id in &order {
        let Head { name, span, priority, is_made, .. } = &heads[id];
        let count = counts.entry(name).or_default();
        *count += 1;
        let name = if *count == 1 { name.clone() } else { format!("{name}#{count}") };
        nonterminals[id] = starts::add_nonterminal(grammar, &name, *span);
        let info = &mut grammar.nonterminals[nonterminals[id]];
        (info.priority, info.is_made) = (*priority, *is_made);
    }
    let mut numbers = IndexVec::filled(None, terminals.all.len());
    grammar.rules.push(Rule::default());
    for &id in &order {
        for plain in &heads[id].rules {
            let mut rule =
                Rule { lhs: nonterminals[id], origin: plain.origin, span: plain.span, ..Rule::default() };
            for &(piece, _) in &plain.side {
                rule.rhs.extend(match piece {
                    Piece::Terminal(token) => Some(
                        (*numbers[token].get_or_insert_with(|| add_terminal(grammar, &terminals.all[token])))
                            .into(),
                    ),
                    Piece::Nonterminal(head) => Some(Symbol::from(nonterminals[head])),
                    Piece::Placeholder => None,
                });
            }
            if !matches!(plain.origin, Origin::Alternative(_)) {
                let symbol_spans = plain.side.iter().map(|&(_, span)| span).collect();
                rule.expansion =
                    Some(Arc::new(Expansion { symbol_spans, inlined: Vec::new(), members: Vec::new() }));
            }
            grammar.rules.push(rule);
        }
    }
    numbers
}

fn add_terminal(grammar: &mut Grammar, token: &Token) -> Terminal {
    let string = token.pattern.as_ref().filter(|pattern| pattern.is_string);
    let terminal = grammar.terminals.push(TerminalInfo {
        name: token.shown.as_str().into(),
        written: token.shown.as_str().into(),
        text: string.map(|pattern| pattern.value.clone()),
        span: token.span,
        is_declared: token.shown == token.name,
        ..Default::default()
    });
    grammar.names.insert(token.shown.as_str().into(), terminal.into());
    terminal
}

/// The program chooses it, so `--start` may name any rule.
fn start_symbol<'a>(grammar: &mut Grammar, tree: &'a SyntaxTree) -> Name<'a> {
    let wanted = tree.source.options.start.as_deref();
    let heads = tree.root().parts().filter_map(|rule| rule.child(Kind::Head));
    let first = heads.filter(|head| head.child(Kind::Parameters).is_none()).find_map(Node::name);
    let name = match first {
        Some(first) if wanted.is_none() && grammar.find(USUAL_START).is_none() => {
            let message = format!(
                "there is no rule `{USUAL_START}`, so lrdbg guesses that `{}` is the start",
                first.text()
            );
            let help = "give --start the rule that your program gives Lark as `start`";
            grammar.remarks.push(Diagnostic::warning(WarningKind::Guess, first.span(), message).help(help));
            first.text()
        }
        _ => wanted.unwrap_or(USUAL_START),
    };
    let nonterminal = grammar.find(name).and_then(Symbol::nonterminal);
    Name {
        text: name.into(),
        span: nonterminal.map_or(Span::default(), |start| grammar.nonterminals[start].span),
    }
}

fn add_lexemes(
    grammar: &mut Grammar,
    definitions: &Definitions,
    terminals: &Terminals,
    numbers: &IndexVec<TokenId, Option<Terminal>>,
) {
    let mut is_ignored = IndexVec::filled(false, terminals.all.len());
    for token in definitions.ignored.iter().filter_map(|(name, _)| terminals.by_name.get(name)) {
        is_ignored[*token] = true;
    }
    let mut lexemes = Vec::new();
    for (id, token) in terminals.all.enumerated().filter(|&(id, _)| numbers[id].is_some() || is_ignored[id]) {
        let Some(written) = &token.pattern else {
            continue;
        };
        let lexeme = Lexeme {
            terminal: numbers[id],
            span: token.span,
            priority: token.priority,
            is_ignored: is_ignored[id],
            string: written.is_string.then(|| written.value.clone()),
            ignores_case: written.flags.contains(&'i'),
            pattern: written.read(),
        };
        warn_of_lexeme(grammar, &lexeme);
        let most = lexeme.pattern.as_ref().map(|pattern| pattern.width.most);
        lexemes.push(((Reverse((token.priority, most, written.length())), &token.name), lexeme));
    }
    lexemes.sort_by_key(|&(key, _)| key);
    grammar.lexemes = lexemes.into_iter().map(|(_, lexeme)| lexeme).collect();
}

/// Of the terminals that `%declare` names, which come from the user's program.
fn warn_of_declared(grammar: &mut Grammar) {
    let mut declared = grammar.terminals_without_lexeme();
    if let Some(tokens) = grammar.guessed_indentation() {
        declared.retain(|&terminal| terminal != tokens.indent && terminal != tokens.dedent);
        let message = "from their names, lrdbg guesses that Lark's `Indenter` gives `_INDENT` and `_DEDENT`";
        let warning = Diagnostic::warning(WarningKind::Guess, grammar.terminals[tokens.indent].span, message);
        grammar
            .remarks
            .push(warning.help("as for Python, a tab counts 8, and a line end within brackets is dropped"));
    }
    if let Some(&first) = declared.first() {
        let names =
            words::list(declared.iter().map(|&terminal| format!("`{}`", grammar.name(terminal))), "and", 4);
        let span = grammar.terminals[first].span;
        let warning = Diagnostic::warning(WarningKind::NotFollowed, span, format!("no text gives {names}"));
        let help =
            "a declared terminal comes from your program, which lrdbg does not run; --tokens can name it";
        grammar.remarks.push(warning.help(help));
    }
}

fn warn_of_lexeme(grammar: &mut Grammar, lexeme: &Lexeme) {
    let span = lexeme.span;
    match &lexeme.pattern {
        None => {
            let message =
                "this terminal's regular expression is wrong, or has something that lrdbg does not follow";
            let help = "the table does not depend on it, but texts are cut by the names of the tokens";
            grammar.remarks.push(Diagnostic::warning(WarningKind::NotFollowed, span, message).help(help));
        }
        Some(pattern) if pattern.width.least == 0 => {
            grammar.refusals.push(refusal(grammar.dialect(), span, "this terminal can match the empty text"));
        }
        Some(_) => {}
    }
    if let Some(terminal) = lexeme.terminal.filter(|_| lexeme.is_ignored) {
        let message = format!("the lexer ignores {}, so no rule ever gets it", grammar.name(terminal));
        grammar.remarks.push(Diagnostic::warning(WarningKind::UselessRule, span, message));
    }
}
