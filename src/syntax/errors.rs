//! Says what is wrong with a tree.

use super::kind::Expected;
use super::yacc::slips;
use super::{Keyword, Kind, Node, RuleForm, Signs, SyntaxTree, literal};
use crate::base::{Diagnostic, Limits, Rejection, Span, words};

/// A help line has room for so much of an action.
const LONGEST_QUOTED_ACTION: usize = 30;

impl SyntaxTree {
    /// The first syntax errors, in the order of the file. A tree without any can be lowered.
    pub(crate) fn errors(&self) -> Vec<Diagnostic> {
        if let Some(excess) = self.all(Kind::Excess).next() {
            let limit = words::number(Limits::WORDS_OF_GRAMMAR);
            let message = format!("the grammar passes the limit of {limit} names and signs");
            return vec![Diagnostic::error(Span::at(excess.span().start()), message)];
        }
        if let Some(error) = slips::text_before_arrow_rules(self) {
            return vec![error];
        }
        let early_rule = self.rule_before_separator();
        let mut errors = Vec::from_iter(self.flaw.clone());
        errors.extend(early_rule.map(stands_too_early));
        for node in self.uncommon_nodes() {
            // What follows a missing `%%` or something unclosed is read as what it is not. Its errors
            // would mislead.
            if errors.len() == Rejection::MOST_ERRORS || early_rule.is_some_and(|rule| rule.id() < node.id())
            {
                break;
            }
            match node.kind() {
                Kind::Error(Expected::LessNesting) => {
                    let message = format!("these brackets nest more than {} deep", node.enclosing_brackets());
                    let error = Diagnostic::error(first_token(node).span(), message);
                    errors.push(error.help("give the inner part a rule of its own"));
                    break;
                }
                Kind::Error(expected) => errors.extend(self.unexpected(node, expected)),
                Kind::Declaration if matches!(node.keyword(), Some(Keyword::Precedence | Keyword::Empty)) => {
                    errors.push(outside_rule(first_token(node)));
                }
                // Where any sign can be a token, the parser takes a stray character for a symbol.
                Kind::Stray if self.conventions().text.signs == Signs::Bare => {
                    errors.push(stray(node.text(), node.span()))
                }
                Kind::Unclosed => {
                    errors.push(unclosed(node));
                    break;
                }
                _ => {}
            }
        }
        if errors.is_empty() && self.root().child(Kind::Rule).is_none() {
            errors.push(self.no_rules());
        }
        errors.sort_by_key(|error| error.span);
        errors
    }

    pub(super) fn first_error_offset(&self) -> Option<usize> {
        self.errors().first().map(|error| error.span.start())
    }

    /// The error for a first rule that opens with `|`, and so has no rule to go on from.
    pub(super) fn first_rule_without_head(&self) -> Option<Diagnostic> {
        let rule = self.root().child(Kind::Rule)?;
        if rule.child(Kind::Head).is_some() || self.rule_before_separator().is_some() {
            return None;
        }
        Some(Diagnostic::error(
            first_token(rule).span(),
            "expected a rule such as `name : symbols ;`, found `|`",
        ))
    }

    fn rule_before_separator(&self) -> Option<Node<'_>> {
        let first = self.end_of_declarations()?;
        let is_early = first.kind() == Kind::Rule && self.root().child(Kind::Separator).is_some();
        is_early.then_some(first)
    }

    /// `None` where the token is one that is never closed, which has a message of its own.
    fn unexpected(&self, error: Node, expected: Expected) -> Option<Diagnostic> {
        let text = &self.conventions().text;
        let wanted = match expected {
            Expected::Declaration => "a declaration such as `%token`, or `%%`".into(),
            Expected::Rule => format!("a rule such as `{}`", text.shape_of_rule),
            Expected::Colon => {
                format!("`:` after `{}`", words::excerpt(self.last_before(error, Kind::Head)?.text(), 40))
            }
            Expected::Action => "an action such as `{ $1 }`, which ends every right side".into(),
            Expected::Argument => "a symbol".into(),
            Expected::ClosingBracket | Expected::LessNesting => "a closing bracket".into(),
            Expected::FullStop => "a name, or the `.` that ends the list".into(),
            Expected::EndAfterAction => return Some(self.mid_rule_action(error)),
            Expected::Semicolon => "`;`".into(),
            Expected::Name => "a name".into(),
            Expected::Element => text.after_symbol.into(),
            Expected::Number => "a number below 4,294,967,296".into(),
            Expected::PrecedenceToken => "a token after `%prec`".into(),
            Expected::StartSymbol => "a nonterminal after `%start`".into(),
        };
        // An empty error node stands just before the token that was found instead.
        let found = error.children().next().or_else(|| error.following().next()).map(first_token);
        let Some(found) = found else {
            return Some(Diagnostic::error(
                error.span(),
                format!("expected {wanted}, but the grammar ends here"),
            ));
        };
        if text.rule_form == Some(RuleForm::Colon)
            && let Some(slip) = slips::named(self, found, expected)
        {
            return Some(slip);
        }
        let is_in_brackets = matches!(expected, Expected::Argument | Expected::ClosingBracket);
        match found.kind() {
            Kind::Unclosed => None,
            Kind::Stray if text.may_need_preprocessor && found.text() == "#" => {
                let error = Diagnostic::error(found.span(), "this line is for the C preprocessor");
                Some(
                    error.help(
                        "run `cpp -P -traditional` on the file, as its build does, and open the result",
                    ),
                )
            }
            Kind::Stray
            | Kind::Comma
            | Kind::Equals
            | Kind::OpenParenthesis
            | Kind::CloseParenthesis
            | Kind::CloseBracket
                if text.signs == Signs::Quoted && !is_in_brackets =>
            {
                Some(stray(found.text(), found.span()))
            }
            _ => {
                let message = format!("expected {wanted}, found `{}`", words::excerpt(found.text(), 20));
                Some(Diagnostic::error(found.span(), message))
            }
        }
    }

    /// `rest` is what follows the action.
    fn mid_rule_action(&self, rest: Node) -> Diagnostic {
        let action = self.last_before(rest, Kind::Action).unwrap_or(rest);
        let message = format!(
            "{} has no mid-rule actions, and the rule goes on after this one",
            self.conventions().title
        );
        Diagnostic::error(action.span(), message).help(format!(
            "give the action an empty rule of its own, as in `marker : {} ;`, and write `marker` in its place",
            if action.text().contains('\n') || action.text().len() > LONGEST_QUOTED_ACTION { "{ … }" } else { action.text() }
        ))
    }

    fn no_rules(&self) -> Diagnostic {
        let second_separator = self.root().children_of_kind(Kind::Separator).nth(1);
        let end = second_separator.map_or(self.source.text.len(), |separator| separator.span().start());
        let text = &self.conventions().text;
        let help = if text.separator_is_optional {
            "rules come after a line with `%%`, and look like `sum : sum '+' NUM | NUM ;`".into()
        } else {
            format!("a rule looks like `{}`", text.shape_of_rule)
        };
        Diagnostic::error(Span::at(end), "the grammar has no rules").help(help)
    }
}

fn first_token(node: Node) -> Node {
    let is_token = |inner: &Node| inner.is_leaf() || matches!(inner.kind(), Kind::Code | Kind::TrialCode);
    std::iter::once(node).chain(node.descendants()).find(is_token).unwrap_or(node)
}

fn outside_rule(directive: Node) -> Diagnostic {
    Diagnostic::error(directive.span(), format!("`{}` belongs inside a rule", directive.text()))
}

fn stands_too_early(rule: Node) -> Diagnostic {
    Diagnostic::error(first_token(rule).span(), "this rule stands before the first `%%`")
        .help("declarations come first, then a line with `%%`, then the rules")
}

fn unclosed(token: Node) -> Diagnostic {
    let openers = [
        ("/*", "comment"),
        ("(*", "comment"),
        ("{-", "comment"),
        ("%{", "`%{` block"),
        ("%lex", "`%lex` block"),
        ("{:", "code"),
        ("{", "action"),
        ("\"", "string"),
    ];
    let found = openers.into_iter().find(|(opener, _)| token.text().starts_with(opener));
    let (opener, what) = found.unwrap_or(("[", "`[`"));
    let start = token.span().start();
    Diagnostic::error(Span::new(start, start + opener.len()), format!("this {what} is never closed"))
        .help("it opens here, and the file ends inside it")
}

/// The error for a character that has no place where it stands.
pub(super) fn stray(text: &str, span: Span) -> Diagnostic {
    let c = text.chars().next().unwrap_or_default();
    let span = Span::new(span.start(), span.start() + c.len_utf8());
    match c {
        '‘' | '’' | '“' | '”' | '„' | '‚' => {
            let straight = if matches!(c, '‘' | '’' | '‚') { '\'' } else { '"' };
            let help = format!(
                "slides and word processors put these in; type the straight quote {straight} instead"
            );
            Diagnostic::error(span, format!("{c} is a curly quote")).help(help)
        }
        '\'' | '"' => Diagnostic::error(span, "this quote is not closed on its line"),
        '}' => Diagnostic::error(span, "this `}` closes nothing"),
        _ if c.is_ascii_punctuation() => {
            let help = format!(
                "a character that stands for itself needs quotes: {}",
                literal::name_for(&c.to_string())
            );
            Diagnostic::error(span, format!("unexpected `{c}`")).help(help)
        }
        _ => Diagnostic::error(span, format!("unexpected character `{}`", c.escape_debug())),
    }
}
