//! Small helpers for writing English.

use std::borrow::Cow;

/// `6517` as `6,517`.
pub fn number(value: usize) -> String {
    let digits = value.to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

/// The number that `text` spells, if it is less than `count`.
pub fn number_below(text: &str, count: usize) -> Option<usize> {
    text.parse().ok().filter(|&number| number < count)
}

/// `1 state`, `2 states`.
pub fn count(value: usize, noun: &str) -> String {
    format!("{} {noun}{}", number(value), plural(value))
}

pub fn plural(count: usize) -> &'static str {
    if count == 1 { "" } else { "s" }
}

/// `a, b or c`; beyond `most` entries, `a, b or 7 more`.
pub fn list<T: AsRef<str>>(entries: impl IntoIterator<Item = T>, conjunction: &str, most: usize) -> String {
    let mut entries = entries.into_iter();
    let mut shown: Vec<String> = entries.by_ref().take(most).map(|entry| entry.as_ref().into()).collect();
    if let Some(next) = entries.next() {
        let others = entries.count();
        shown.push(if others == 0 { next.as_ref().into() } else { format!("{} more", number(others + 1)) });
    }
    match shown.pop() {
        Some(last) if !shown.is_empty() => format!("{} {conjunction} {last}", shown.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// Joins entries with spaces.
pub fn spaced<T: AsRef<str>>(entries: impl IntoIterator<Item = T>) -> String {
    let mut text = String::new();
    for (index, entry) in entries.into_iter().enumerate() {
        if index > 0 {
            text.push(' ');
        }
        text.push_str(entry.as_ref());
    }
    text
}

pub fn capitalized(text: &str) -> String {
    let (first, rest) = text.split_at(text.ceil_char_boundary(1));
    first.to_uppercase() + rest
}

/// The start of a text that may be long.
pub fn excerpt(text: &str, most: usize) -> Cow<'_, str> {
    text.char_indices().nth(most).map_or(text.into(), |(end, _)| format!("{}…", &text[..end]).into())
}

/// Whether a terminal would obey the character rather than show it.
pub fn is_obeyed(c: char) -> bool {
    c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Spells out such characters.
pub fn escaped(text: &str) -> Cow<'_, str> {
    if !text.contains(is_obeyed) {
        return text.into();
    }
    text.chars().map(|c| if is_obeyed(c) { c.escape_default().to_string() } else { c.into() }).collect()
}

/// The three names, at most, that `word` is most likely a slip for.
pub fn nearest<'a>(word: &str, names: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let word = excerpt(word, 60).to_lowercase();
    let most = word.len().div_ceil(3);
    let mut near: Vec<_> = names
        .filter(|name| name.len().abs_diff(word.len()) <= most)
        .map(|name| (strsim::osa_distance(&word, &name.to_lowercase()), name))
        .filter(|&(distance, _)| distance <= most)
        .collect();
    near.sort_unstable();
    near.dedup();
    near.iter().take_while(|entry| entry.0 == near[0].0).take(3).map(|entry| entry.1).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn phrases_read_as_english() {
        assert_eq!(count(1, "state"), "1 state");
        assert_eq!(count(1_234_567, "state"), "1,234,567 states");
        assert_eq!(list(["a"], "or", 3), "a");
        assert_eq!(list(["a", "b", "c"], "or", 2), "a, b or c");
        assert_eq!(list(["a", "b", "c", "d"], "and", 2), "a, b and 2 more");
        assert_eq!(escaped("a\x1b[2J\n"), "a\\u{1b}[2J\\n");
        assert_eq!(nearest("exrp", ["term", "expr"].into_iter()), ["expr"]);
    }
}
