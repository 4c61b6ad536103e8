//! Text as people save it: any usual encoding and line ending.

use std::borrow::Cow;

use crate::{Error, Result};

/// The largest file that any reader accepts, in bytes.
pub const LARGEST_FILE: usize = 100_000_000;

/// Refuses a file over [`LARGEST_FILE`], so that a caller need not read it first.
pub fn check_size(name: &str, bytes: usize) -> Result<()> {
    if bytes > LARGEST_FILE {
        let size = bytes.div_ceil(1_000_000);
        return Err(Error::file(
            name,
            None,
            format!("the file is too large: {size} MB. The limit is 100 MB."),
        ));
    }
    Ok(())
}

/// Decodes UTF-8, UTF-16 or Latin-1, with or without a byte-order mark. `None` for binary data.
///
/// Other code pages read as Latin-1. That can garble a comment, but not a number, µ or Å.
pub(super) fn decode(bytes: &[u8]) -> Option<Cow<'_, str>> {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| -> Cow<str> {
        let units = bytes.as_chunks().0.iter().map(|&pair| unit(pair));
        char::decode_utf16(units)
            .map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER))
            .collect()
    };
    let text = match bytes {
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [1..=255, 0, 1..=255, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0, 1..=255, 0, 1..=255, ..] => utf16(bytes, u16::from_be_bytes),
        _ => {
            let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
            // Stray bytes are read one by one, so that they do not garble the UTF-8 around them.
            let mixed = |_| {
                let latin1 = |&byte: &u8| char::from(byte);
                bytes
                    .utf8_chunks()
                    .flat_map(|chunk| {
                        chunk
                            .valid()
                            .chars()
                            .chain(chunk.invalid().iter().map(latin1))
                    })
                    .collect()
            };
            str::from_utf8(bytes).map_or_else(mixed, Cow::Borrowed)
        }
    };
    let is_binary = without_padding(&text).bytes().any(|byte| byte < b'\t');
    (!is_binary).then_some(text)
}

/// DOS ends a file with Ctrl-Z, and some instruments pad with zeros.
fn without_padding(text: &str) -> &str {
    text.trim_end_matches(['\0', '\x1A'])
}

/// Each line that is not blank, with its number from 1. LF, CR, CRLF and CRCRLF all end a line.
pub(super) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = without_padding(text)
        .split('\n')
        .flat_map(|line| line.trim_end_matches('\r').split('\r'));
    (1..).zip(lines).filter(|(_, line)| !line.trim().is_empty())
}

/// A user's text with nothing in it that could end a line.
pub(super) fn single_line(text: &str) -> String {
    text.replace(
        |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}'),
        " ",
    )
}
