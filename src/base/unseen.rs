//! Characters that cannot be seen by themselves, or that look like a blank, and their names.

use unicode_width::UnicodeWidthChar;

/// Those that editors, word processors and web pages most often leave in a text.
const NAMES: [(char, &str); 16] = [
    ('\0', "a null character"),
    ('\t', "a tab"),
    ('\n', "a line end"),
    ('\u{b}', "a vertical tab"),
    ('\u{c}', "a form feed"),
    ('\r', "a carriage return"),
    ('\u{1a}', "a Ctrl-Z"),
    ('\u{1b}', "an escape character"),
    (' ', "a blank"),
    ('\u{a0}', "a no-break space"),
    ('\u{ad}', "a soft hyphen"),
    ('\u{200b}', "a zero-width space"),
    ('\u{200d}', "a zero-width joiner"),
    ('\u{202f}', "a narrow no-break space"),
    ('\u{3000}', "an ideographic space"),
    ('\u{feff}', "a byte order mark"),
];

pub(crate) fn is_unseen(character: char) -> bool {
    let is_formatting = matches!(character, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}');
    character.is_whitespace() || character.is_control() || is_formatting
}

/// Whether it takes no room, and belongs to the character before it. macOS stores `é` as `e` and such an accent.
pub(crate) fn is_accent(character: char) -> bool {
    !character.is_ascii() && character.width() == Some(0) && !is_unseen(character)
}

/// What any notation allows after the first character of a name, besides its own signs.
pub(crate) fn is_alphanumeric_or_accent(character: char) -> bool {
    character.is_alphanumeric() || is_accent(character)
}

/// Whether it cannot be seen, and is none of the three that people type on purpose.
pub(crate) fn is_unexpected(character: char) -> bool {
    is_unseen(character) && !matches!(character, ' ' | '\t' | '\n')
}

/// `a carriage return (U+000D)`
pub(crate) fn name(character: char) -> String {
    let known = NAMES.iter().find(|&&(own, _)| own == character);
    format!("{} (U+{:04X})", known.map_or("an invisible character", |&(_, name)| name), u32::from(character))
}
