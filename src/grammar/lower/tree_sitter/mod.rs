//! Lowers a tree-sitter grammar to just the rules that tree-sitter builds its table from.
//!
//! 1. `file` gathers the rules and the lists, as `expression`s.
//! 2. `tokens` takes the tokens out of the rules.
//! 3. `heads` looks up the names, and makes a nonterminal of each `repeat`.
//! 4. `sides` writes out the choices and the inline rules.
//! 5. Here they get their numbers. The symbols keep tree-sitter's order, which some of its decisions go by.
//!
//! A nonterminal in `extras` is parsed apart from the rest, so it becomes one more start symbol.

mod expression;
mod file;
mod heads;
mod sides;
#[cfg(test)]
mod tests;
mod tokens;

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::declarations::{Declarations, DeclaredStart};
use super::name::Name;
use super::{starts, symbols};
use crate::base::{Diagnostic, IndexVec, Originals, Span, WarningKind};
use crate::grammar::{
    DeclaredConflict, Directives, Expansion, Grammar, Nonterminal, OrderMember, Origin, Rule, RuleMarks,
    Symbol, TerminalInfo, TokenRule, TokenRuleId, Written,
};
use crate::syntax::{Kind, Node, SyntaxTree};
use expression::{Expression, Form, HeadId, Piece};
use file::File;
use heads::Heads;
use sides::{Side, Writer};
use tokens::{Tokens, token_rule};

/// The reader stops at the first thing that it does not know, so one error says it all.
pub(super) fn explain_errors(tree: &SyntaxTree, errors: &mut Vec<Diagnostic>) {
    errors.truncate(1);
    if let Some(error) = errors.first_mut()
        && tree.source.originals.is_none()
    {
        let help = "lrdbg runs no JavaScript. `tree-sitter generate --no-parser` makes src/grammar.json, which it reads";
        error.help = Some(help.into());
    }
}

/// Fills in the grammar's symbols, rules and directives.
pub(super) fn resolve(grammar: &mut Grammar, tree: &SyntaxTree) -> Result<(), Diagnostic> {
    let mut file = File::of(tree)?;
    let tokens = Tokens::take_from(&mut file, tree)?;
    let heads = Heads::take_from(&mut file, &tokens, tree)?;
    let mut directives = Directives { tokens: tokens.rules.clone(), ..Directives::default() };

    let mut writer = Writer::new(&heads.all, file.reserved.iter().map(|(name, _)| name.as_str()).collect());
    let mut sides = Vec::new();
    for (id, _) in heads.all.enumerated().filter(|(_, head)| !head.is_inline) {
        sides.push((id, writer.sides_of(id)?));
    }
    refuse_empty_rules(&heads, &sides)?;
    add_terminals(grammar, &mut directives.tokens, &sides);
    let nonterminals = add_nonterminals(grammar, &mut directives, &heads);
    grammar.rules.push(Rule::default());
    for (id, own_sides) in sides {
        for side in own_sides {
            let symbol = |piece| match piece {
                Piece::Token(token) => directives.tokens[token].terminal.map(Symbol::from),
                Piece::Head(head) => nonterminals[head].map(Symbol::from),
            };
            let rhs = side.steps.iter().filter_map(|step| symbol(step.piece)).collect();
            grammar.rules.push(Rule {
                lhs: nonterminals[id].unwrap_or_default(),
                rhs,
                ..placed_rule(tree, side)
            });
        }
    }
    let nonterminal = |member: &Expression| nonterminals[heads.find(member)?];
    let starts = add_extras(&mut directives, &file, &tokens, &nonterminal)?;
    add_starts(grammar, &starts);
    symbols::finish_terminals(grammar);

    add_words(&mut directives, &file, &tokens)?;
    add_entries(&mut directives, &file, &nonterminal);
    add_calls(&mut directives, &heads, FxHashSet::from_iter(writer.repeated_calls));
    grammar.remarks.extend(file.warnings.into_iter().chain(warning_of_age(tree)));
    grammar.settings.is_glr = true;
    grammar.directives = Some(Arc::new(directives));
    Ok(())
}

/// Only the start may be empty, and only if no rule uses it.
fn refuse_empty_rules(heads: &Heads, sides: &[(HeadId, Vec<Side>)]) -> Result<(), Diagnostic> {
    let mut steps = sides.iter().flat_map(|(_, own)| own).flat_map(|side| &side.steps);
    let is_start_used = steps.any(|step| step.piece == Piece::Head(HeadId::default()));
    let is_refused = |(id, head): &(HeadId, &heads::Head)| {
        (*id != HeadId::default() || is_start_used) && head.expression.has_empty_side()
    };
    let Some((_, head)) = heads.all.enumerated().find(is_refused) else { return Ok(()) };
    let error = Diagnostic::error(
        head.span,
        format!("`{}` can be empty, which tree-sitter does not allow", head.name),
    );
    Err(error.help("let it take at least one token, and put `optional` around its uses"))
}

fn add_terminals(
    grammar: &mut Grammar,
    tokens: &mut IndexVec<TokenRuleId, TokenRule>,
    sides: &[(HeadId, Vec<Side>)],
) {
    symbols::add_built_in_terminals(grammar);
    let steps = sides.iter().flat_map(|(_, own)| own).flat_map(|side| &side.steps);
    let used = FxHashSet::from_iter(steps.map(|step| step.piece));
    for id in tokens.indices().filter(|&id| used.contains(&Piece::Token(id))) {
        let token = &mut tokens[id];
        while grammar.find(&token.name).is_some() {
            token.name.push('\'');
        }
        let terminal = grammar.terminals.push(TerminalInfo {
            name: token.name.as_str().into(),
            written: token.name.as_str().into(),
            text: token.string.clone(),
            span: token.span,
            is_declared: token.is_named,
            ..Default::default()
        });
        grammar.names.insert(token.name.as_str().into(), terminal.into());
        token.terminal = Some(terminal);
    }
}

/// An inline rule gets none.
fn add_nonterminals(
    grammar: &mut Grammar,
    directives: &mut Directives,
    heads: &Heads,
) -> IndexVec<HeadId, Option<Nonterminal>> {
    starts::add_nonterminal(grammar, "$accept", Span::default());
    let mut nonterminals = IndexVec::default();
    for head in heads.all.iter() {
        nonterminals.push((!head.is_inline).then(|| starts::add_nonterminal(grammar, &head.name, head.span)));
    }
    // There is room for the nonterminal that joins several start symbols.
    let count = grammar.nonterminals.len() + 1;
    directives.list_owners = IndexVec::filled(None, count);
    directives.is_hidden = IndexVec::filled(true, count);
    directives.is_listed = IndexVec::filled(false, count);
    for (id, head) in heads.all.enumerated() {
        let Some(nonterminal) = nonterminals[id] else { continue };
        grammar.nonterminals[nonterminal].is_made = head.list_owner.is_some_and(|owner| owner != id);
        directives.list_owners[nonterminal] =
            head.list_owner.map(|owner| nonterminals[owner].unwrap_or(nonterminal));
        directives.is_hidden[nonterminal] = head.is_hidden;
        directives.is_listed[nonterminal] = head.is_supertype;
    }
    nonterminals
}

/// A rule with its marks and its place in the text, and no sides yet.
fn placed_rule(tree: &SyntaxTree, side: Side) -> Rule {
    let node = |written: Written| written.0.map(|node| tree.node(node));
    let symbol_spans = side.steps.iter().filter_map(|step| node(step.written)).map(Node::span).collect();
    let positions = side.steps.into_iter().map(|step| step.position).collect();
    Rule {
        origin: side.branch.0.map_or(Origin::Supplied, Origin::Expanded),
        span: node(side.branch).map(Node::span).unwrap_or_default(),
        expansion: Some(Arc::new(Expansion { symbol_spans, inlined: Vec::new(), members: Vec::new() })),
        marks: Some(Arc::new(RuleMarks { positions, weight: side.weight })),
        ..Rule::default()
    }
}

/// Returns the nonterminals among them.
fn add_extras(
    directives: &mut Directives,
    file: &File,
    tokens: &Tokens,
    nonterminal: &dyn Fn(&Expression) -> Option<Nonterminal>,
) -> Result<Vec<Nonterminal>, Diagnostic> {
    let mut nonterminals = Vec::new();
    for extra in &file.extras {
        if let Some(token) = tokens.find(extra) {
            directives.tokens[token].is_extra = true;
        } else if let Some(own) = nonterminal(extra) {
            directives.is_listed[own] = true;
            nonterminals.push(own);
        } else {
            directives.separators.extend(token_rule(extra, file.span(extra))?.regex);
        }
    }
    Ok(nonterminals)
}

fn add_starts(grammar: &mut Grammar, extras: &[Nonterminal]) {
    let mut declarations = Declarations::default();
    for start in grammar.own_nonterminals().take(1).chain(extras.iter().copied()) {
        let name =
            Name { text: grammar.name(start).to_owned().into(), span: grammar.nonterminals[start].span };
        declarations.starts.push(DeclaredStart { name: Some(name), is_partial: false });
    }
    starts::add_rules(grammar, &declarations, None);
}

fn add_words(directives: &mut Directives, file: &File, tokens: &Tokens) -> Result<(), Diagnostic> {
    let token = |word: &Expression, part: &str| {
        tokens.find(word).ok_or_else(|| {
            Diagnostic::error(file.span(word), format!("`{part}` needs a token of the grammar, and this is none"))
                .help("a rule is a token if it is one string, regular expression or `token(…)` that no other rule has")
        })
    };
    directives.word = file.word.as_ref().map(|word| token(word, "word")).transpose()?;
    for (_, words) in &file.reserved {
        directives.reserved.push(words.iter().map(|word| token(word, "reserved")).collect::<Result<_, _>>()?);
    }
    Ok(())
}

fn add_entries(
    directives: &mut Directives,
    file: &File,
    nonterminal: &dyn Fn(&Expression) -> Option<Nonterminal>,
) {
    for order in &file.precedences {
        let member = |member: &Expression| match &member.form {
            Form::String(name) => Some(OrderMember::Name(name.as_str().into())),
            _ => nonterminal(member).map(OrderMember::Rule),
        };
        directives.orders.push(order.members.iter().filter_map(member).collect());
    }
    for entry in &file.conflicts {
        let mut rules = Vec::from_iter(entry.members.iter().filter_map(nonterminal));
        rules.sort_unstable();
        rules.dedup();
        let stray = entry.members.iter().find(|member| nonterminal(member).is_none());
        let stray_name = stray.map(|member| member.name().unwrap_or_default().to_owned());
        directives.conflicts.push(DeclaredConflict { rules, stray_name, span: entry.span });
    }
}

/// Those in a right side that stands twice are left out, since without them the two would differ.
fn add_calls(directives: &mut Directives, heads: &Heads, repeated: FxHashSet<crate::syntax::NodeId>) {
    for marks in heads.all.iter().flat_map(|head| head.expression.all()).filter_map(Expression::marks) {
        let calls = marks.rank_call.0.into_iter().chain(marks.associativity_call.0);
        directives.precedence_calls.extend(calls.filter(|call| !repeated.contains(call)));
        directives.dynamic_calls.extend(marks.weight_call.0);
    }
    directives.precedence_calls.sort_unstable();
    directives.precedence_calls.dedup();
}

fn warning_of_age(tree: &SyntaxTree) -> Option<Diagnostic> {
    let Originals { names, is_stale: true } = tree.source.originals.as_ref()? else { return None };
    let message = format!("{} is older than {}, so these may not be today's rules", names.last()?, names[0]);
    let span = tree.root().child(Kind::Pattern)?.span();
    let warning = Diagnostic::warning(WarningKind::Outdated, span, message);
    Some(warning.help("lrdbg runs no JavaScript; `tree-sitter generate --no-parser` makes the JSON again"))
}
