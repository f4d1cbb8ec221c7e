//! The ways editors save text. Decoding and encoding again gives back the same bytes, but for a file that mixes
//! UTF-8 with Windows-1252 after a byte order mark. That is saved as the UTF-8 which its mark announces.

use encoding_rs::WINDOWS_1252;

const BYTE_ORDER_MARK: char = '\u{feff}';

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ByteOrder {
    LittleEndian,
    BigEndian,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Encoding {
    #[default]
    Utf8,
    /// UTF-8 after a byte order mark.
    Utf8WithByteOrderMark,
    Utf16 {
        byte_order: ByteOrder,
        has_mark: bool,
    },
    Windows1252,
    /// What an editor that knows no UTF-8 saves of a file that had a byte order mark.
    Windows1252AfterByteOrderMark,
}

impl Encoding {
    pub(super) fn decode(bytes: Vec<u8>) -> Result<(String, Self), &'static str> {
        use ByteOrder::{BigEndian, LittleEndian};
        let (byte_order, has_mark) = match bytes[..] {
            [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
                return Err("the file is UTF-32; save it as UTF-8");
            }
            [0xff, 0xfe, ..] => (LittleEndian, true),
            [0xfe, 0xff, ..] => (BigEndian, true),
            // Without a mark, UTF-16 shows in the zero byte that it gives each ASCII character.
            [1..=127, 0, _, 0, ..] => (LittleEndian, false),
            [0, 1..=127, 0, _, ..] => (BigEndian, false),
            _ => return Ok(Self::decode_utf8_or_windows_1252(bytes)),
        };
        let content = if has_mark { &bytes[size_of::<u16>()..] } else { &bytes };
        let text = decode_utf16(content, byte_order).ok_or("the file starts as UTF-16 but is damaged")?;
        Ok((text, Self::Utf16 { byte_order, has_mark }))
    }

    /// Any bytes are valid Windows-1252, so this cannot fail.
    fn decode_utf8_or_windows_1252(bytes: Vec<u8>) -> (String, Self) {
        match String::from_utf8(bytes) {
            Ok(text) if text.starts_with(BYTE_ORDER_MARK) => {
                (text[BYTE_ORDER_MARK.len_utf8()..].to_owned(), Self::Utf8WithByteOrderMark)
            }
            Ok(text) => (text, Self::Utf8),
            Err(error) => match error.as_bytes().strip_prefix(BYTE_ORDER_MARK.to_string().as_bytes()) {
                Some(content) => Self::decode_mixture(content),
                None => (decode_windows_1252(error.as_bytes()), Self::Windows1252),
            },
        }
    }

    /// For a file whose mark says UTF-8, and that has other bytes too. Each of those is read as Windows-1252.
    fn decode_mixture(content: &[u8]) -> (String, Self) {
        let (mut text, mut encoding) = (String::new(), Self::Windows1252AfterByteOrderMark);
        for chunk in content.utf8_chunks() {
            if !chunk.valid().is_ascii() {
                encoding = Self::Utf8WithByteOrderMark;
            }
            text += chunk.valid();
            text += &decode_windows_1252(chunk.invalid());
        }
        (text, encoding)
    }

    pub(crate) fn encode(self, text: &str) -> anyhow::Result<Vec<u8>> {
        Ok(match self {
            Self::Utf8 => text.into(),
            Self::Utf8WithByteOrderMark => format!("{BYTE_ORDER_MARK}{text}").into(),
            Self::Utf16 { byte_order, has_mark } => {
                let to_bytes = match byte_order {
                    ByteOrder::LittleEndian => u16::to_le_bytes,
                    ByteOrder::BigEndian => u16::to_be_bytes,
                };
                let mut bytes = Vec::new();
                if has_mark {
                    bytes.extend(to_bytes(BYTE_ORDER_MARK as u16));
                }
                bytes.extend(text.encode_utf16().flat_map(to_bytes));
                bytes
            }
            Self::Windows1252 => {
                let (bytes, _, lossy) = WINDOWS_1252.encode(text);
                anyhow::ensure!(
                    !lossy,
                    "the file is Windows-1252, which lacks a character that an edit added"
                );
                bytes.into()
            }
            Self::Windows1252AfterByteOrderMark => {
                [BYTE_ORDER_MARK.to_string().into_bytes(), Self::Windows1252.encode(text)?].concat()
            }
        })
    }
}

fn decode_windows_1252(bytes: &[u8]) -> String {
    WINDOWS_1252.decode_without_bom_handling(bytes).0.into()
}

fn decode_utf16(bytes: &[u8], byte_order: ByteOrder) -> Option<String> {
    let (pairs, odd_byte) = bytes.as_chunks();
    if !odd_byte.is_empty() {
        return None;
    }
    let from_bytes = match byte_order {
        ByteOrder::LittleEndian => u16::from_le_bytes,
        ByteOrder::BigEndian => u16::from_be_bytes,
    };
    let units: Vec<u16> = pairs.iter().copied().map(from_bytes).collect();
    String::from_utf16(&units).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_encoding_comes_back_byte_for_byte() {
        let mut encodings = vec![Encoding::Utf8, Encoding::Utf8WithByteOrderMark, Encoding::Windows1252];
        encodings.push(Encoding::Windows1252AfterByteOrderMark);
        for byte_order in [ByteOrder::LittleEndian, ByteOrder::BigEndian] {
            encodings.push(Encoding::Utf16 { byte_order, has_mark: true });
            encodings.push(Encoding::Utf16 { byte_order, has_mark: false });
        }
        for encoding in encodings {
            let bytes = encoding.encode("S : é ;\r\n").unwrap();
            assert_eq!(Encoding::decode(bytes), Ok(("S : é ;\r\n".into(), encoding)));
        }
        let every_byte: Vec<u8> = (1..=255).collect();
        let (text, encoding) = Encoding::decode(every_byte.clone()).unwrap();
        assert_eq!(encoding.encode(&text).unwrap(), every_byte);
    }

    #[test]
    fn a_stray_byte_after_a_mark_leaves_the_other_characters_whole() {
        let bytes = ["\u{feff}S → caf".as_bytes(), b"\xe9"].concat();
        assert_eq!(Encoding::decode(bytes), Ok(("S → café".into(), Encoding::Utf8WithByteOrderMark)));
    }

    #[test]
    fn what_would_be_lost_is_refused() {
        assert!(Encoding::decode(vec![0xff, 0xfe, b'a', 0, b'b']).is_err());
        assert!(Encoding::Windows1252.encode("→").is_err());
    }
}
