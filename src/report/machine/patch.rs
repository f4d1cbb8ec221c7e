//! An edit as a unified diff.

use std::collections::BTreeMap;
use std::path::{Component, Path};

use similar::{DiffTag, TextDiff};

use crate::base::{Encoding, FilePlace, Source, Span, common_prefix_length, common_suffix_length, words};

const BYTE_ORDER_MARK: &str = "\u{feff}";
/// The same three bytes.
const BYTE_ORDER_MARK_IN_WINDOWS_1252: &str = "ï»¿";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::report) enum Sign {
    Removed,
    Added,
}

pub(in crate::report) struct ChangedLine {
    pub(in crate::report) sign: Sign,
    /// In the text that has it.
    pub(in crate::report) number: usize,
    pub(in crate::report) text: String,
}

/// The lines that are new or changed, trimmed.
pub(crate) fn new_lines(old: &Source, new: &Source) -> Vec<String> {
    let added = changed_lines(old, new).into_iter().filter(|line| line.sign == Sign::Added);
    added.map(|line| line.text.trim().replace('\t', " ")).collect()
}

pub(in crate::report) fn changed_lines(old: &Source, new: &Source) -> Vec<ChangedLine> {
    // An edit is small and the file may be large, so only the lines from the first change to the last
    // are compared.
    let first_change = common_prefix_length(&old.text, &new.text);
    let first_line = new.line(Span::at(first_change));
    let start = new.line_span(first_line).start().min(old.text.len());
    let (before, after) = without_common_last_lines(&old.text[start..], &new.text[start..]);

    let diff = TextDiff::from_lines(before, after);
    let mut lines = Vec::new();
    for change in diff.iter_all_changes() {
        let (sign, index) = match (change.old_index(), change.new_index()) {
            (Some(index), None) => (Sign::Removed, index),
            (None, Some(index)) => (Sign::Added, index),
            _ => continue,
        };
        lines.push(ChangedLine { sign, number: first_line + index, text: change.value().to_owned() });
    }
    lines
}

/// The runs of whole lines that differ, each as its place in `old` and its text in `new`.
pub(crate) fn replacements(old: &Source, new: &Source) -> Vec<(Span, String)> {
    fn lines(source: &Source) -> Vec<&str> {
        (1..=source.line_count()).map(|line| source.slice(source.line_span(line))).collect()
    }
    let (before, after) = (lines(old), lines(new));
    let offset =
        |index: usize| if index < before.len() { old.line_span(index + 1).start() } else { old.text.len() };
    let mut replacements = Vec::new();
    for operation in TextDiff::from_slices(&before, &after).ops() {
        let (tag, gone, come) = operation.as_tag_tuple();
        if tag != DiffTag::Equal {
            replacements.push((Span::new(offset(gone.start), offset(gone.end)), after[come].concat()));
        }
    }
    replacements
}

fn without_common_last_lines<'a>(before: &'a str, after: &'a str) -> (&'a str, &'a str) {
    let common = common_suffix_length(before, after);
    let common_end = &after.as_bytes()[after.len() - common..];
    // Up to its first line feed, the common end is part of a line that changed.
    let Some(line_feed) = common_end.iter().position(|&byte| byte == b'\n') else { return (before, after) };
    let dropped = common - (line_feed + 1);
    (&before[..before.len() - dropped], &after[..after.len() - dropped])
}

/// For a text that was written from the user's files: the lines to take out and to put in, under the place that each is
/// for. The files may say the same in other words, so no program can apply that.
pub(crate) fn by_places(old: &Source, new: &Source) -> String {
    let mut by_place: BTreeMap<FilePlace, String> = BTreeMap::new();
    for line in changed_lines(old, new) {
        let (sign, source) = if line.sign == Sign::Added { ('+', new) } else { ('-', old) };
        let text = source.bare_line(line.text.trim_end());
        *by_place.entry(source.place_of_line(line.number)).or_default() += &format!("{sign}{text}\n");
    }
    let with_heading = |(place, lines): (FilePlace, String)| {
        format!("@@ {}:{} @@\n{lines}", words::escaped(place.file), place.line)
    };
    by_place.into_iter().map(with_heading).collect()
}

/// The bytes of a diff that `patch` applies to the file as it is on disk.
pub(crate) fn unified(old: &Source, new: &Source) -> anyhow::Result<Vec<u8>> {
    anyhow::ensure!(
        !matches!(old.encoding, Encoding::Utf16 { .. }),
        "patch cannot change a UTF-16 file; open it in lrdbg and press f"
    );
    // To `patch`, a byte order mark is part of the first line. It must not come at the start of the hunks.
    let (prefix, encoding) = match old.encoding {
        Encoding::Utf8WithByteOrderMark => (BYTE_ORDER_MARK, Encoding::Utf8),
        Encoding::Windows1252AfterByteOrderMark => (BYTE_ORDER_MARK_IN_WINDOWS_1252, Encoding::Windows1252),
        other => ("", other),
    };
    let hunks = hunks(&format!("{prefix}{}", old.text), &format!("{prefix}{}", new.text));
    Ok([header(&old.name).into_bytes(), encoding.encode(&hunks)?].concat())
}

/// `git apply` and `patch -p1` drop the first part of a path, and `patch -p0` keeps it. With `./` in front, all
/// three find a file in the current folder or below it.
fn header(file_name: &str) -> String {
    let folder = std::env::current_dir().unwrap_or_default();
    let path = Path::new(file_name).strip_prefix(folder).unwrap_or(Path::new(file_name));
    let starts_with_name = matches!(path.components().next(), Some(Component::Normal(_)));
    let name = format!("{}{}", if starts_with_name { "./" } else { "" }, path.display());
    let name = words::escaped(&name);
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
