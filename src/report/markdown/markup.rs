//! Rows and pages as Markdown.
//!
//! Backslashes are not enough to keep a text as it is. GitHub looks for `@name`, `#12`, `:smile:` and addresses after it
//! has read the Markdown, everywhere but in code. So whatever comes from a file is set as code. The tones of a row tell
//! most of that, and any other word that is more than letters and digits is set as code too, so that nothing depends on
//! a row's being toned well.

use crate::report::{Row, Tone};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    Prose,
    Bold,
    Code,
}

/// A row as a part of a line. It is cut after `most_characters`.
pub(super) fn inline(row: &Row, most_characters: usize) -> String {
    let mut line = String::new();
    for (style, text) in runs(row, most_characters) {
        let is_whole_words = text.starts_with(char::is_alphanumeric) && text.ends_with(char::is_alphanumeric);
        match style {
            Style::Code => push_code(&mut line, &text),
            Style::Bold if is_whole_words && text.split(' ').all(is_plain) => line += &format!("**{text}**"),
            _ => push_prose(&mut line, &text),
        }
    }
    line
}

/// The longest stretches of one style.
fn runs(row: &Row, most_characters: usize) -> Vec<(Style, String)> {
    let mut runs: Vec<(Style, String)> = Vec::new();
    for (count, (tone, character)) in row.characters().enumerate() {
        if count == most_characters {
            runs.push((Style::Prose, " …".into()));
            break;
        }
        let style = match tone {
            Tone::Terminal | Tone::Nonterminal | Tone::Directive | Tone::Quoted => Style::Code,
            Tone::Good | Tone::Warning | Tone::Bad => Style::Bold,
            _ => Style::Prose,
        };
        let character = if character == '\u{a0}' && style != Style::Code { ' ' } else { character };
        if style == Style::Code {
            // The symbols of a rule or an item are one piece of code, with what stands between them.
            if let [.., (Style::Code, code), (Style::Prose, between)] = &mut runs[..]
                && between.chars().all(|c| " →•…".contains(c))
            {
                code.push_str(between);
                runs.pop();
            }
        }
        match runs.last_mut() {
            Some((last, text)) if *last == style => text.push(character),
            _ => runs.push((style, character.into())),
        }
    }
    // Plain text puts backticks around what is code here.
    for at in 1..runs.len().saturating_sub(1) {
        if let [(Style::Prose, before), (Style::Code, _), (Style::Prose, after)] = &mut runs[at - 1..=at + 1]
            && before.ends_with('`')
            && after.starts_with('`')
        {
            before.pop();
            after.remove(0);
        }
    }
    runs
}

/// Whether a word can be nothing but a word: `sentence`, `1,024`, `shift/reduce`, `lexer's`, `%nonassoc`.
fn is_plain(word: &str) -> bool {
    word.chars().all(|c| c.is_alphanumeric() || "',/%→•…“”".contains(c))
}

/// Messages put backticks around names. Where all of them stand in pairs around whole words, they are taken for that.
fn push_prose(line: &mut String, text: &str) {
    let parts = Vec::from_iter(text.split('`'));
    let is_quotation = |at: usize| {
        let (before, after) = (parts[at - 1], parts[at + 1]);
        !parts[at].is_empty()
            && (before.ends_with([' ', '(']) || (at == 1 && before.is_empty()))
            && (after.starts_with([' ', ')', '.', ',', ':', ';'])
                || (at + 2 == parts.len() && after.is_empty()))
    };
    if parts.len() % 2 == 0 || !(1..parts.len()).step_by(2).all(is_quotation) {
        return push_words(line, text);
    }
    for (at, part) in parts.iter().enumerate() {
        if at % 2 == 0 {
            push_words(line, part);
        } else {
            push_code(line, part);
        }
    }
}

fn push_words(line: &mut String, text: &str) {
    for (number, whole) in text.split(' ').enumerate() {
        if number > 0 && !line.ends_with(' ') {
            line.push(' ');
        }
        let opened = whole.strip_prefix('(').unwrap_or(whole);
        let word = opened.trim_end_matches([')', '.', ',', ':', ';']);
        *line += &whole[..whole.len() - opened.len()];
        if is_plain(word) {
            *line += word;
        } else {
            push_code(line, word);
        }
        *line += &opened[word.len()..];
    }
}

fn push_code(line: &mut String, text: &str) {
    // Two runs of backticks that touched would be read as one.
    if line.ends_with('`') {
        line.push(' ');
    }
    let fence = "`".repeat(longest_backticks(text) + 1);
    // A reader takes one blank off each end, if both have one and there is more than blanks.
    let is_padded =
        (text.starts_with(['`', ' ']) || text.ends_with(['`', ' '])) && text.contains(|c| c != ' ');
    let padding = if is_padded { " " } else { "" };
    *line += &format!("{fence}{padding}{text}{padding}{fence}");
}

/// Lines as they are, in a fence that none of them can close.
pub(in crate::report) fn block(lines: &str) -> String {
    let fence = "`".repeat(longest_backticks(lines).max(2) + 1);
    format!("{fence}text\n{lines}{fence}")
}

fn longest_backticks(text: &str) -> usize {
    text.split(|c| c != '`').map(str::len).max().unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quoted_text_is_one_piece_of_code_whatever_it_holds() {
        let quoted =
            |text| inline(&Row::of(Tone::Dim, "at `").with(Tone::Quoted, text).dim("`, so"), usize::MAX);
        assert_eq!(quoted("a * b | <c> @d"), "at `a * b | <c> @d`, so");
        assert_eq!(quoted("`a``"), "at ``` `a`` ```, so");
        assert_eq!(quoted(" a\n"), "at `  a\\n `, so");
    }

    #[test]
    fn a_word_that_could_be_markup_is_code_whatever_its_tone() {
        let row = Row::of(Tone::Bad, "It fails")
            .plain(": (see `x`), @all #1 *a* <b> www.a.org :smile: 1,024 times.");
        let expected = "**It fails**: (see `x`), `@all` `#1` `*a*` `<b>` `www.a.org` `:smile`: 1,024 times.";
        assert_eq!(inline(&row, usize::MAX), expected);
    }

    #[test]
    fn backticks_in_a_message_are_kept_unless_they_quote_something() {
        let message = |text| inline(&Row::of(Tone::Plain, text), usize::MAX);
        assert_eq!(message("`a * b` lacks `;`."), "`a * b` lacks `;`.");
        assert_eq!(message("no `a`b`c` here"), "no `` `a`b`c` `` here");
        assert_eq!(message("no ``` here"), "no ```` ``` ```` here");
    }

    #[test]
    fn a_rule_is_one_piece_of_code_and_is_closed_where_it_is_cut() {
        let rule = Row::of(Tone::Nonterminal, "e")
            .dim(" → ")
            .with(Tone::Terminal, "*")
            .plain(" ")
            .with(Tone::Terminal, "_");
        assert_eq!(inline(&rule, usize::MAX), "`e → * _`");
        assert_eq!(inline(&rule, 5), "`e → *` …");
    }

    #[test]
    fn no_line_closes_a_block() {
        assert_eq!(block("a\n````\n"), "`````text\na\n````\n`````");
    }
}
