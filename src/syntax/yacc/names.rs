//! The parsers of a name and of what can be attached to it. Plain rules and Lrama's notation both need them.

use nom::branch::alt;
use nom::combinator::{not, opt};
use nom::multi::count;

use crate::base::unseen::is_alphanumeric_or_accent;
use crate::syntax::Kind;
use crate::syntax::combinators::{NO_MATCH, Parsed, Tokens, any_token, node, run, token, token_if};

/// Arguments are a few words. The bound keeps a file full of `(` from being scanned again and again.
const LONGEST_ARGUMENTS: usize = 100;

#[inline]
pub(super) fn name(input: Tokens) -> Parsed {
    run((not(rule_start), token_if(Kind::is_name)), input)
}

/// Takes nothing, and matches before a head with its colon. A rule needs no `;`, so this is how one ends.
#[inline]
pub(super) fn rule_start(input: Tokens) -> Parsed {
    // This is asked at every name, and the token after the name nearly always answers it.
    let [first, second, ..] = input.rest() else { return NO_MATCH };
    match (first.kind, second.kind) {
        (Kind::Identifier, Kind::Colon) => Ok((input, ())),
        (Kind::Identifier, Kind::OpenBracket | Kind::ReturnType | Kind::OpenParenthesis) => {
            run((head, token(Kind::Colon)), input)?;
            Ok((input, ()))
        }
        _ => NO_MATCH,
    }
}

pub(super) fn head(input: Tokens) -> Parsed {
    let attached = alt((label, token(Kind::ReturnType), arguments));
    node(Kind::Head, (token(Kind::Identifier), opt(attached)), input)
}

/// `[name]`
#[inline]
pub(super) fn label(input: Tokens) -> Parsed {
    if input.next().kind != Kind::OpenBracket {
        return NO_MATCH;
    }
    node(Kind::Label, (any_token, token(Kind::Identifier), token(Kind::CloseBracket)), input)
}

/// Balanced parentheses that touch the name before them, or hold one of btyacc's `$names` or `<types>`.
/// Any others have more likely just lost their quotes.
#[inline]
pub(super) fn arguments(input: Tokens) -> Parsed {
    if input.next().kind != Kind::OpenParenthesis {
        return NO_MATCH;
    }
    let mut are_arguments = input.text_before().ends_with(|c: char| is_alphanumeric_or_accent(c) || c == '_');
    let mut depth = 0;
    for (position, &inner) in input.rest().iter().enumerate().take(LONGEST_ARGUMENTS) {
        match inner.kind {
            Kind::OpenParenthesis => depth += 1,
            Kind::CloseParenthesis => depth -= 1,
            Kind::Separator => break,
            kind => are_arguments |= kind == Kind::Tag || input.text_of(inner).starts_with('$'),
        }
        if depth == 0 {
            return if are_arguments {
                node(Kind::Arguments, count(any_token, position + 1), input)
            } else {
                NO_MATCH
            };
        }
    }
    NO_MATCH
}
