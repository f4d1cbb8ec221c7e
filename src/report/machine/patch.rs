//! An edit as a unified diff.

use similar::{ChangeTag, TextDiff};

use crate::base::{Encoding, Source, Span, common_prefix_length, common_suffix_length, words};

const BYTE_ORDER_MARK: &str = "\u{feff}";

/// The lines that are new or changed, trimmed, each with its number in the new text.
pub fn new_lines(old: &Source, new: &Source) -> Vec<(usize, String)> {
    // An edit is small and the file may be large, so only the lines from the first change to the last
    // are compared.
    let first_change = common_prefix_length(&old.text, &new.text);
    let first_line = new.line(Span::at(first_change));
    let start = new.line_span(first_line).start().min(old.text.len());
    let (before, after) = without_common_last_lines(&old.text[start..], &new.text[start..]);

    let diff = TextDiff::from_lines(before, after);
    let mut lines = Vec::new();
    for change in diff.iter_all_changes() {
        if change.tag() == ChangeTag::Insert
            && let Some(index) = change.new_index()
        {
            lines.push((first_line + index, change.value().trim().replace('\t', " ")));
        }
    }
    lines
}

fn without_common_last_lines<'a>(before: &'a str, after: &'a str) -> (&'a str, &'a str) {
    let common = common_suffix_length(before, after);
    let common_end = &after.as_bytes()[after.len() - common..];
    // Up to its first line feed, the common end is part of a line that changed.
    let Some(line_feed) = common_end.iter().position(|&byte| byte == b'\n') else { return (before, after) };
    let dropped = common - (line_feed + 1);
    (&before[..before.len() - dropped], &after[..after.len() - dropped])
}

/// The bytes of a diff that `patch` applies to the file as it is on disk.
pub fn unified(old: &Source, new: &Source) -> anyhow::Result<Vec<u8>> {
    anyhow::ensure!(
        !matches!(old.encoding, Encoding::Utf16 { .. }),
        "patch cannot change a UTF-16 file; open it in lrdbg and press f"
    );
    // To `patch`, a byte order mark is part of the first line. It must not come at the start of the hunks.
    let (prefix, encoding) = if old.encoding == Encoding::Utf8WithByteOrderMark {
        (BYTE_ORDER_MARK, Encoding::Utf8)
    } else {
        ("", old.encoding)
    };
    let hunks = hunks(&format!("{prefix}{}", old.text), &format!("{prefix}{}", new.text));
    Ok([header(&old.name).into_bytes(), encoding.encode(&hunks)?].concat())
}

fn header(file_name: &str) -> String {
    let name = words::escaped(file_name);
    // A tab marks the end of a name with spaces in it.
    let end = if name.contains(' ') { "\t" } else { "" };
    format!("--- {name}{end}\n+++ {name}{end}\n")
}

fn hunks(before: &str, after: &str) -> String {
    // To `patch`, only a line feed ends a line.
    let lines_before: Vec<_> = before.split_inclusive('\n').collect();
    let lines_after: Vec<_> = after.split_inclusive('\n').collect();
    let diff = TextDiff::from_slices(&lines_before, &lines_after);
    let mut text = String::new();
    for hunk in diff.unified_diff().iter_hunks() {
        text += &format!("{}\n", hunk.header());
        for change in hunk.iter_changes() {
            text += &format!("{}{}", change.tag(), change.value());
            if !change.value().ends_with('\n') {
                text += "\n\\ No newline at end of file\n";
            }
        }
    }
    text
}
