//! From the bytes of a file to its text.

use derive_more::Display;
use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

pub struct Decoded {
    pub text: String,
    pub guess: Option<Guess>,
}

/// That a file was read in a code page, which nothing in it confirms.
#[derive(Display)]
#[display("read as Windows-1252, because `{first}` at {place} is not in UTF-8")]
pub struct Guess {
    first: char,
    place: Place,
}

#[derive(Debug, Display)]
pub enum DecodeError {
    #[display("it is a binary file, not text: it has the byte 0x{_0:02X} at offset {_1}")]
    Binary(u8, usize),
    #[display("it is in UTF-32; save it as UTF-8")]
    Utf32,
    #[display("the byte 0x{byte:02X} at {place} is not valid {}", encoding.name())]
    Damaged { encoding: &'static Encoding, byte: u8, place: Place },
}

#[derive(Debug, Display)]
#[display("line {line}, column {column}")]
pub struct Place {
    line: usize,
    column: usize,
}

impl Place {
    /// The place of the character that follows `text`, counted as in errors about source.
    fn after(text: &str) -> Self {
        let breaks = text.matches(['\n', '\r']).count() - text.matches("\r\n").count();
        let last = text.rsplit(['\n', '\r']).next().unwrap_or_default();
        Self { line: breaks + 1, column: last.chars().count() + 1 }
    }
}

pub fn decode(bytes: &[u8]) -> Result<Decoded, DecodeError> {
    let sure = |text| Decoded { text, guess: None };
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(DecodeError::Utf32);
    }
    if let Some((encoding, mark)) = Encoding::for_bom(bytes).or_else(|| Some((unmarked_utf16(bytes)?, 0))) {
        return strictly(encoding, &bytes[mark..]).map(sure);
    }
    let utf8 = strictly(UTF_8, bytes);
    let binary = |byte: &u8| *byte == 0 || utf8.is_err() && *byte < b' ' && !byte.is_ascii_whitespace();
    if let Some(offset) = bytes.iter().position(binary) {
        return Err(DecodeError::Binary(bytes[offset], offset));
    }
    match utf8 {
        Err(DecodeError::Damaged { byte, place, .. }) if may_be_windows_1252(bytes) => {
            let read = |bytes: &[u8]| WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned();
            let guess = read(&[byte]).chars().next().map(|first| Guess { first, place });
            Ok(Decoded { text: read(bytes), guess })
        }
        _ => utf8.map(sure),
    }
}

fn strictly(encoding: &'static Encoding, bytes: &[u8]) -> Result<String, DecodeError> {
    // No byte gives more than three in UTF-8, so the decoder never runs out of room.
    let mut text = String::with_capacity(3 * bytes.len() + 4);
    let mut decoder = encoding.new_decoder_without_bom_handling();
    match decoder.decode_to_string_without_replacement(bytes, &mut text, true) {
        (DecoderResult::Malformed(length, after), read) => {
            let byte = bytes[read - usize::from(length + after)];
            Err(DecodeError::Damaged { encoding, byte, place: Place::after(&text) })
        }
        _ => Ok(text),
    }
}

/// Much of any source is ASCII, and in UTF-16 each such character has a NUL on the same side.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let (units, _) = bytes.as_chunks::<2>();
    let fits = |value: &dyn Fn([u8; 2]) -> u16| {
        let control = |unit: u16| unit < 0x20 && !(unit as u8).is_ascii_whitespace();
        let ascii = units.iter().filter(|unit| value(**unit) < 0x80).count();
        ascii > units.len() / 4 && !units.iter().any(|unit| control(value(*unit)))
    };
    fits(&u16::from_le_bytes).then_some(UTF_16LE).or_else(|| fits(&u16::from_be_bytes).then_some(UTF_16BE))
}

/// Text in a code page seldom spells a UTF-8 character by chance, and it leaves five bytes unused.
fn may_be_windows_1252(bytes: &[u8]) -> bool {
    bytes.utf8_chunks().all(|chunk| chunk.valid().is_ascii())
        && !bytes.iter().any(|byte| matches!(byte, 0x81 | 0x8d | 0x8f | 0x90 | 0x9d))
}
