//! Names the slips of someone who writes a yacc file as a textbook writes rules.

use crate::base::unseen::is_alphanumeric_or_accent;
use crate::base::{Diagnostic, Span, words};
use crate::syntax::arrow::{ARROWS, arrow_at};
use crate::syntax::kind::Expected;
use crate::syntax::{Kind, Node, SyntaxTree, literal};

/// What a message has room for.
const LONGEST_NAME: usize = 40;
const LONGEST_OPERATOR: usize = 3;
const OPERATOR_CHARACTERS: &str = "=<>!&+-*/:^~";

/// The error for a known slip. `found` is the token at which the parser stopped.
pub(in crate::syntax) fn named(tree: &SyntaxTree, found: Node, expected: Expected) -> Option<Diagnostic> {
    if found.kind() == Kind::Unclosed {
        return None;
    }
    let in_rules = match expected {
        Expected::Rule => semicolon_before(tree, found, expected),
        Expected::Colon => semicolon_before(tree, found, expected).or_else(|| missing_colon(tree, found)),
        Expected::Element => unquoted_operator(tree, found),
        _ => None,
    };
    sign_for_colon(tree, found).or(in_rules)
}

/// The one error for a file of rules with arrows that was taken for yacc's, since a title or the like comes first.
pub(in crate::syntax) fn text_before_arrow_rules(tree: &SyntaxTree) -> Option<Diagnostic> {
    if tree.root().child(Kind::Separator).is_some() || tree.root().child(Kind::Rule).is_some() {
        return None;
    }
    let first = tree.uncommon_nodes().find(|node| node.kind() == Kind::Error(Expected::Declaration))?;
    let has_arrow = |line: &str| line.split_whitespace().any(|word| ARROWS.contains(&word));
    let source = &tree.source;
    let line = source.line(first.span());
    let is_title =
        !has_arrow(source.line_text(line)) && source.text[first.span().start()..].lines().any(has_arrow);
    let error =
        Diagnostic::error(source.line_span(line), "this line stands before the rules, and is not one");
    is_title.then(|| error.help("put `//` before it to make it a comment"))
}

/// The error for what stands after a rule's name, if that is an arrow or the like.
fn sign_for_colon(tree: &SyntaxTree, found: Node) -> Option<Diagnostic> {
    let source = &tree.source;
    let line = source.line_text(source.line(found.span()));
    let start = line.trim_start();
    let is_in_name = |c: char| is_alphanumeric_or_accent(c) || "_.".contains(c);
    let after_name = start.trim_start_matches(is_in_name);
    let rest = after_name.trim_start();
    let sign = arrow_at(rest).or(rest.strip_prefix('=').map(|_| &rest[..1]))?;
    let span = Span::within(&source.text, sign);
    if after_name.len() == start.len() || !span.range().contains(&found.span().start()) {
        return None;
    }
    let name = words::excerpt(&start[..start.len() - after_name.len()], LONGEST_NAME);
    let has_separator = tree.root().child(Kind::Separator).is_some();
    let other = if has_separator { "take out the `%%`" } else { "make the first line a rule with an arrow" };
    let error = Diagnostic::error(span, format!("a rule in a yacc file has `:` where this one has `{sign}`"));
    Some(error.help(if sign == "=" {
        format!("write `{name} : …`")
    } else {
        format!("write `{name} : …`. Or, to write all rules with arrows as a textbook does, {other}")
    }))
}

/// The error for a line on which a `;` ends a rule, and symbols go on after it.
fn semicolon_before(tree: &SyntaxTree, found: Node, expected: Expected) -> Option<Diagnostic> {
    let source = &tree.source;
    // A name after the `;` was taken for the start of another rule, so the parser may have stopped on a later line.
    let next = if expected == Expected::Colon { tree.last_before(found, Kind::Head)? } else { found };
    let line = source.line_span(source.line(next.span()));
    let before = Span::new(line.start(), next.span().start());
    let tokens = Vec::from_iter(tree.leaves_within(before).filter(|leaf| !leaf.kind().is_trivia()));
    let [.., _, semicolon] = tokens[..] else { return None };
    if semicolon.kind() != Kind::Semicolon {
        return None;
    }
    let error = Diagnostic::error(semicolon.span(), "this `;` ends the rule, but more follows it");
    Some(error.help("a semicolon that is a token needs quotes: ';'"))
}

fn missing_colon(tree: &SyntaxTree, found: Node) -> Option<Diagnostic> {
    let name = words::excerpt(tree.last_before(found, Kind::Head)?.text(), LONGEST_NAME);
    let message =
        format!("expected `:` after `{name}`, found `{}`", words::excerpt(found.text(), LONGEST_NAME));
    let help = format!("a rule has a colon after its name, as in `{name} : symbols ;`");
    found.kind().is_name().then(|| Diagnostic::error(found.span(), message).help(help))
}

/// The error for `==` or `:=`, of which the parser may have taken the colon, and for a `<` that it took to open a type.
fn unquoted_operator(tree: &SyntaxTree, found: Node) -> Option<Diagnostic> {
    let text = &tree.source.text;
    let is_in_operator = |c| OPERATOR_CHARACTERS.contains(c);
    let rest = &text[found.span().start()..];
    let end = text.len() - rest.trim_start_matches(is_in_operator).len();
    let follows_colon = text[..found.span().start()].ends_with(':') && rest.starts_with('=');
    let span = Span::new(found.span().start() - usize::from(follows_colon), end);
    let operator = tree.source.slice(span);
    let quoted = literal::name_for(operator);
    let help = match operator.len() {
        1 if found.kind() == Kind::Tag && rest.starts_with("< ") => {
            format!("a character that stands for itself needs quotes: {quoted}")
        }
        2..=LONGEST_OPERATOR => {
            format!(
                "an operator of several characters needs a name, as in `%token NAME {quoted}`; a rule can then have {quoted}"
            )
        }
        _ => return None,
    };
    Some(Diagnostic::error(span, format!("unexpected `{operator}`")).help(help))
}
