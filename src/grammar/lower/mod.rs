//! Lowers a syntax tree to a [`Grammar`], in passes.
//!
//! 1. `declarations` gathers what the directives say, still by name.
//! 2. `rules` makes plain rules of the right sides. What is short for other rules is written out here:
//!    an action in the middle of a rule becomes a nonterminal with an empty rule, and `sugar` sees to `x?`,
//!    `list(x)` and inline rules. Each plain rule keeps the node that it came from as its `Origin`.
//! 3. `symbols` turns names into numbers, and reports those that are misused. `starts` then adds rule 0,
//!    which `augmented` may have found in the file.
//! 4. `useless` finds the nullable nonterminals, and the rules that no sentence uses.
//! 5. `annotations` reads the `lrdbg:` comments, now that their names can be looked up.
//!
//! For a Lark file `lark`, and for tree-sitter `tree_sitter`, takes the place of the first three.
//!
//! `cautions`, `dialect_checks` and `refusals` warn of what lrdbg can read but the generator cannot, and of what
//! may not be meant as it is read. The dialect's row says which of their checks apply.

mod annotations;
mod augmented;
mod cautions;
#[cfg(test)]
mod cup_tests;
mod declarations;
mod declared;
mod dialect_checks;
#[cfg(test)]
mod dialect_tests;
mod labels;
#[cfg(test)]
mod lalrpop_tests;
mod lark;
mod name;
#[cfg(test)]
mod ply_tests;
mod refusals;
mod rules;
mod spellings;
mod starts;
mod sugar;
mod symbols;
#[cfg(test)]
mod tests;
mod tree_sitter;
mod unquoted;
pub(super) mod useless;

use std::sync::Arc;

use super::{Grammar, Items, Nonterminal, Numbering, Settings};
use crate::base::{Diagnostic, Limits, Rejection, Span, words};
use crate::syntax::code::ActionReader;
use crate::syntax::{SugarSupport, SyntaxTree};
use declarations::Declarations;
pub(super) use declarations::definition;
pub(super) use name::Name;
use rules::PlainRules;
pub(crate) use spellings::Spellings;

pub(super) fn lower(tree: Arc<SyntaxTree>, numbering: Numbering) -> Result<Grammar, Rejection> {
    let rejection = match lower_in_passes(&tree, numbering) {
        Ok(grammar) => return Ok(grammar),
        Err(rejection) => tree.guesses.explained(rejection),
    };
    Err(tree.other_format().map_or(rejection, |error| Rejection::new(&tree.source, [error])))
}

fn lower_in_passes(tree: &Arc<SyntaxTree>, numbering: Numbering) -> Result<Grammar, Rejection> {
    let mut remarks = tree.errors();
    let support = tree.conventions().sugar.support;
    if support == SugarSupport::AsCalls {
        tree_sitter::explain_errors(tree, &mut remarks);
    }
    reject_errors(tree, &remarks)?;
    if matches!(support, SugarSupport::InRulesAndTerminals | SugarSupport::AsCalls) {
        let resolve = if support == SugarSupport::AsCalls { tree_sitter::resolve } else { lark::resolve };
        let settings = Settings { conventions: tree.conventions().conflicts, ..Settings::default() };
        let source = tree.source.clone();
        let mut grammar = Grammar { source, syntax: tree.clone(), numbering, settings, ..Grammar::default() };
        resolve(&mut grammar, tree).map_err(|error| Rejection::new(&tree.source, [error]))?;
        reject_errors(tree, &grammar.remarks)?;
        check_size(tree, grammar.rules.iter().map(|rule| (rule.rhs.len(), rule.span)))?;
        complete(&mut grammar, tree)?;
        return Ok(grammar);
    }
    let mut declarations = Declarations::gather(tree, &mut remarks);
    let actions = ActionReader::new(&rules::prologues(tree), tree.language);
    // Where right sides share an action, even a plain one may take its `%prec` from a later one. `sugar` sees to that.
    let needs_writing_out = dialect_checks::has_sugar(tree, &declarations, &mut remarks)
        || tree.conventions().sugar.has_tiers
        || tree.conventions().sugar.shares_actions;
    let mut rules = if needs_writing_out {
        sugar::write_out(tree, &declarations, &actions, &mut remarks)
    } else {
        PlainRules::gather(tree, &actions, &mut remarks)
    };
    reject_errors(tree, &remarks)?;
    check_size(tree, rules.rules.iter().map(|rule| (rule.rhs.len(), rule.span)))?;
    let start_rule = augmented::take_start_rule(tree, &mut declarations, &mut rules);

    let settings = declarations.settings.clone();
    let source = tree.source.clone();
    let mut grammar =
        Grammar { source, syntax: tree.clone(), numbering, settings, remarks, ..Grammar::default() };
    symbols::resolve(&mut grammar, tree, &declarations, &rules);
    reject_errors(tree, &grammar.remarks)?;
    augmented::label_start_rule(&mut grammar, start_rule);

    complete(&mut grammar, tree)?;

    let cautions = cautions::find(&grammar, &declarations);
    grammar.remarks.extend(cautions);
    grammar.remarks.extend(dialect_checks::warnings(tree));
    grammar.remarks.extend(tree.cautions.iter().cloned());
    grammar.remarks.extend(dialect_checks::guessed_tokens(&grammar));
    let refusals = refusals::find(&grammar);
    grammar.refusals.extend(rules.refusals.into_iter().chain(refusals));
    Ok(grammar)
}

/// The passes that need only the numbered symbols and rules.
fn complete(grammar: &mut Grammar, tree: &SyntaxTree) -> Result<(), Rejection> {
    useless::find(grammar);
    if !grammar.nonterminals[Nonterminal::ACCEPT].is_productive {
        let error = useless::no_sentence(grammar);
        grammar.remarks.push(error);
    }
    annotations::lower(grammar, tree);
    reject_errors(tree, &grammar.remarks)?;
    grammar.items = Items::new(grammar);
    Ok(())
}

/// Refuses the first rule that passes a limit. `rules` has the length and the place of each right side.
fn check_size(tree: &SyntaxTree, rules: impl Iterator<Item = (usize, Span)>) -> Result<(), Rejection> {
    let mut symbol_count = 0;
    for (index, (length, span)) in rules.enumerate() {
        symbol_count += length;
        let limit = if index == Limits::RULES {
            words::count(Limits::RULES, "rule")
        } else if symbol_count > Limits::SYMBOLS_IN_RULES {
            words::count(Limits::SYMBOLS_IN_RULES, "symbol") + " in its rules"
        } else {
            continue;
        };
        let error =
            Diagnostic::error(Span::at(span.start()), format!("the grammar passes the limit of {limit}"));
        let help = "each alternative counts as a rule, and so does each action in the middle of one";
        return Err(Rejection::new(&tree.source, [error.help(help)]));
    }
    Ok(())
}

fn reject_errors(tree: &SyntaxTree, remarks: &[Diagnostic]) -> Result<(), Rejection> {
    if remarks.iter().any(Diagnostic::is_error) {
        return Err(Rejection::new(&tree.source, remarks.iter().cloned()));
    }
    Ok(())
}
