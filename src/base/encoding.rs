//! The ways editors save text. Decoding and encoding again gives back the same bytes.

use encoding_rs::WINDOWS_1252;

const MARK: char = '\u{feff}';

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    #[default]
    Utf8,
    MarkedUtf8,
    Utf16 {
        big_endian: bool,
        marked: bool,
    },
    Windows1252,
}

impl Encoding {
    pub fn decode(bytes: Vec<u8>) -> Result<(String, Self), &'static str> {
        let (big_endian, marked) = match bytes[..] {
            [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
                return Err("the file is UTF-32; save it as UTF-8");
            }
            [0xff, 0xfe, ..] => (false, true),
            [0xfe, 0xff, ..] => (true, true),
            [1..=127, 0, _, 0, ..] => (false, false),
            [0, 1..=127, 0, _, ..] => (true, false),
            _ => return Ok(Self::decode_bytes(bytes)),
        };
        let unit = if big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
        let (pairs, rest) = bytes.as_chunks();
        let units: Vec<u16> = pairs.iter().skip(marked.into()).copied().map(unit).collect();
        let text = String::from_utf16(&units).ok().filter(|_| rest.is_empty());
        Ok((text.ok_or("the file starts as UTF-16 but is damaged")?, Self::Utf16 { big_endian, marked }))
    }

    fn decode_bytes(bytes: Vec<u8>) -> (String, Self) {
        match String::from_utf8(bytes) {
            Ok(text) if text.starts_with(MARK) => (text[MARK.len_utf8()..].to_owned(), Self::MarkedUtf8),
            Ok(text) => (text, Self::Utf8),
            Err(error) => {
                (WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into(), Self::Windows1252)
            }
        }
    }

    pub fn encode(self, text: &str) -> anyhow::Result<Vec<u8>> {
        Ok(match self {
            Self::Utf8 => text.into(),
            Self::MarkedUtf8 => format!("{MARK}{text}").into(),
            Self::Utf16 { big_endian, marked } => {
                let bytes = if big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
                marked.then_some(MARK as u16).into_iter().chain(text.encode_utf16()).flat_map(bytes).collect()
            }
            Self::Windows1252 => {
                let (bytes, _, lossy) = WINDOWS_1252.encode(text);
                anyhow::ensure!(
                    !lossy,
                    "the file is Windows-1252, which lacks a character that an edit added"
                );
                bytes.into()
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_encoding_comes_back_byte_for_byte() {
        let utf16 = |big_endian, marked| Encoding::Utf16 { big_endian, marked };
        let others = [Encoding::Utf8, Encoding::MarkedUtf8, Encoding::Windows1252];
        for encoding in [utf16(true, true), utf16(true, false), utf16(false, true), utf16(false, false)]
            .into_iter()
            .chain(others)
        {
            let bytes = encoding.encode("S : é ;\r\n").unwrap();
            assert_eq!(Encoding::decode(bytes), Ok(("S : é ;\r\n".into(), encoding)));
        }
        let every_byte: Vec<u8> = (1..=255).collect();
        let (text, encoding) = Encoding::decode(every_byte.clone()).unwrap();
        assert_eq!(encoding.encode(&text).unwrap(), every_byte);
    }

    #[test]
    fn what_would_be_lost_is_refused() {
        assert!(Encoding::decode(vec![0xff, 0xfe, b'a', 0, b'b']).is_err());
        assert!(Encoding::Windows1252.encode("→").is_err());
    }
}
