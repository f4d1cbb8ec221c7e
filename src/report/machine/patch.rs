//! An edit as a unified diff.

use similar::{ChangeTag, TextDiff};

use crate::base::{Encoding, Source, Span, words};

fn lines(text: &str) -> Vec<&str> {
    text.split_inclusive('\n').collect()
}

/// The lines that are new or changed, trimmed, each with its number in the new text.
pub fn new_lines(old: &Source, new: &Source) -> Vec<(usize, String)> {
    // An edit is small and the file may be large, so only the lines from the first change to the last are compared.
    let is_same = |(a, b): &(u8, u8)| a == b;
    let first = new.line(Span::at(old.text.bytes().zip(new.text.bytes()).take_while(is_same).count()));
    let start = new.line_span(first).start().min(old.text.len());
    let (before, after) = (&old.text[start..], &new.text[start..]);
    let shared = before.bytes().rev().zip(after.bytes().rev()).take_while(is_same).count();
    let tail = after.as_bytes()[after.len() - shared..]
        .iter()
        .position(|&byte| byte == b'\n')
        .map_or(0, |end| shared - end - 1);
    let diff = TextDiff::from_lines(&before[..before.len() - tail], &after[..after.len() - tail]);
    let inserted = diff.iter_all_changes().filter(|change| change.tag() == ChangeTag::Insert);
    inserted
        .filter_map(|change| Some((change.new_index()? + first, change.value().trim().replace('\t', " "))))
        .collect()
}

/// The bytes of a diff that `patch` applies to the file as it is on disk.
pub fn unified(old: &Source, new: &Source) -> anyhow::Result<Vec<u8>> {
    anyhow::ensure!(
        !matches!(old.encoding, Encoding::Utf16 { .. }),
        "patch cannot change a UTF-16 file; open it in lrdbg and press f"
    );
    let (mark, encoding) =
        if old.encoding == Encoding::MarkedUtf8 { ("\u{feff}", Encoding::Utf8) } else { ("", old.encoding) };
    let texts = [old, new].map(|source| format!("{mark}{}", source.text));
    // To `patch`, only a line feed ends a line.
    let (before, after) = (lines(&texts[0]), lines(&texts[1]));
    let diff = TextDiff::from_slices(&before, &after);
    let mut body = String::new();
    for hunk in diff.unified_diff().iter_hunks() {
        body += &format!("{}\n", hunk.header());
        for change in hunk.iter_changes() {
            let ending = if change.value().ends_with('\n') { "" } else { "\n\\ No newline at end of file\n" };
            body += &format!("{}{}{ending}", change.tag(), change.value());
        }
    }
    let name = words::escaped(&old.name);
    // A tab marks the end of a name with spaces in it.
    let end = if name.contains(' ') { "\t" } else { "" };
    Ok([format!("--- {name}{end}\n+++ {name}{end}\n").into_bytes(), encoding.encode(&body)?].concat())
}
