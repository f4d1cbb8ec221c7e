//! Adds a declaration typed as the file would have it.

use super::{PlannedLevel, Precedences, Ranked, Splices};
use crate::base::Span;
use crate::grammar::Grammar;
use crate::grammar::read::{self, COMMENT_DIRECTIVES};

/// A precedence level goes after all the others, and takes its tokens from any that had them. A
/// declaration that a file may have only once replaces the old one.
pub fn declare(grammar: &Grammar, declaration: &str) -> String {
    let words: Vec<_> = declaration.split_whitespace().collect();
    let directive = words.first().copied().unwrap_or_default();
    if COMMENT_DIRECTIVES.contains(&directive) {
        return declare_in_comment(grammar, &[declaration.into()]);
    }
    if let Some(associativity) = read::associativity(directive) {
        let members: Vec<_> = words[1..].iter().map(|word| Ranked::named(grammar, word)).collect();
        let mut precedences = Precedences::of(grammar);
        members.iter().for_each(|member| precedences.remove(member));
        precedences.levels.push(PlannedLevel::new(associativity, members));
        return precedences.text(grammar);
    }
    let key_length = match directive {
        "%start" | "%expect" | "%expect-rr" => 1,
        "%define" => 2,
        _ => usize::MAX,
    };
    let source = &grammar.source;
    let mut lines =
        (1..source.line(Span::at(grammar.settings.declarations_end))).map(|line| source.line_text(line));
    let is_same = |line: &&str| {
        words
            .get(..key_length)
            .is_some_and(|key| line.split_whitespace().take(key_length).eq(key.iter().copied()))
    };
    let mut splices = Splices::new(grammar);
    match lines.find(is_same) {
        Some(old) => {
            let comment = ["/*", "//"].iter().filter_map(|opener| old.find(opener)).min();
            splices
                .replace(Span::within(&source.text, old[..comment.unwrap_or(old.len())].trim()), declaration);
        }
        None => splices.append_declaration(declaration),
    }
    splices.finish()
}

/// Adds lines to the file's `lrdbg:` comment. A routine replaces one of the same name.
pub fn declare_in_comment(grammar: &Grammar, declarations: &[String]) -> String {
    let (mut splices, newline) = (Splices::new(grammar), grammar.source.newline());
    let mut new = Vec::new();
    for declaration in declarations {
        let name = declaration
            .strip_prefix("%routine")
            .and_then(|rest| rest.split([' ', ':']).find(|word| !word.is_empty()));
        let old = grammar.annotations.routines.iter().find(|routine| Some(routine.name.as_str()) == name);
        match old.and_then(|routine| routine.span) {
            Some(span) => splices.replace(span, declaration),
            None => new.push(declaration.as_str()),
        }
    }
    let lines = |prefix: &str| new.iter().map(|line| format!("{newline}{prefix}{line}")).collect::<String>();
    let last = grammar.annotations.last_comment;
    match last.map(|span| (span, grammar.source.slice(span).strip_suffix("*/"))) {
        _ if new.is_empty() => {}
        Some((span, None)) => splices.replace(Span::at(span.end()), lines("// ")),
        // This would end a block comment.
        _ if new.iter().any(|line| line.contains("*/")) => {
            splices.append_declaration(&format!("// lrdbg:{}", lines("// ")))
        }
        Some((span, Some(body))) => {
            splices.replace(Span::at(span.start() + body.trim_end().len()), lines("   "))
        }
        None => splices.append_declaration(&format!("/* lrdbg:{}{newline}*/", lines("   "))),
    }
    splices.finish()
}
