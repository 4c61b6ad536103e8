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

/// The [`characters`] of a text file. `None` for binary data.
pub(super) fn decode(bytes: &[u8]) -> Option<Cow<'_, str>> {
    // Most binary files show it at once, and need not be decoded whole.
    const GLANCE: usize = 1 << 16;
    if bytes.len() > GLANCE && is_binary(&characters(&bytes[..GLANCE]), false) {
        return None;
    }
    let text = characters(bytes);
    let is_utf8 = matches!(text, Cow::Borrowed(_));
    (!is_binary(&text, !is_utf8)).then_some(text)
}

/// Numbers in binary need not hold a zero byte, least of all when read as UTF-16. They then show
/// as control codes, as halves of surrogate pairs or, in an encoding that `takes_any_bytes`, as
/// more foreign letters on one line than a remark would have.
fn is_binary(text: &str, takes_any_bytes: bool) -> bool {
    const MOST_STRAYS: usize = 8;
    const MOST_FOREIGN: usize = 500;
    let text = without_padding(text);
    let is_stray = |byte: &u8| matches!(byte, 0x0E..=0x19 | 0x1C..=0x1F | 0x7F);
    let is_foreign = |line: &str| line.chars().filter(|c| !c.is_ascii()).count() > MOST_FOREIGN;
    let is_no_letter = |c: &char| matches!(c, '\u{E000}'..='\u{F8FF}' | '\u{FFFD}');
    text.bytes().any(|byte| byte < b'\t')
        || text.bytes().filter(is_stray).count() > MOST_STRAYS
        || (takes_any_bytes
            && (text.split(['\n', '\r']).any(is_foreign)
                || text.chars().filter(is_no_letter).count() > MOST_STRAYS))
}

/// Decodes UTF-8, UTF-16 or Latin-1, with or without a byte-order mark.
///
/// Other code pages read as Latin-1. That can garble a comment, but not a number, µ or Å.
pub(super) fn characters(bytes: &[u8]) -> Cow<'_, str> {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| -> Cow<str> {
        let units = bytes.as_chunks().0.iter().map(|&pair| unit(pair));
        char::decode_utf16(units)
            .map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER))
            .collect()
    };
    match bytes {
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
    }
}

/// DOS ends a file with Ctrl-Z, and some instruments pad with zeros.
fn without_padding(text: &str) -> &str {
    text.trim_end_matches(['\0', '\x1A'])
}

/// Each line that is not blank, with its number from 1. LF, CR, CRLF and CRCRLF all end a line.
pub(super) fn lines(text: &str) -> Lines<'_> {
    Lines {
        rest: without_padding(text),
        number: 1,
    }
}

/// The lines of a text that are still to be read.
#[derive(Clone, Debug)]
pub(super) struct Lines<'a> {
    rest: &'a str,
    number: usize,
}

impl Lines<'_> {
    /// How many are left, counted far faster than by reading them.
    pub fn left(&self) -> usize {
        let (mut count, mut is_counted) = (0, false);
        for byte in self.rest.bytes() {
            let is_content = byte > b' ';
            count += usize::from(is_content & !is_counted);
            is_counted = is_content | (is_counted & !is_line_end(byte));
        }
        count
    }

    /// The bytes that are left.
    pub fn bytes_left(&self) -> usize {
        self.rest.len()
    }
}

fn is_line_end(byte: u8) -> bool {
    (byte == b'\n') | (byte == b'\r')
}

impl<'a> Iterator for Lines<'a> {
    type Item = (usize, &'a str);

    fn next(&mut self) -> Option<Self::Item> {
        while !self.rest.is_empty() {
            let end = self.rest.bytes().position(is_line_end);
            let (line, ending) = self.rest.split_at(end.unwrap_or(self.rest.len()));
            let returns = ending.bytes().take_while(|&byte| byte == b'\r').count();
            let number = self.number;
            if ending.as_bytes().get(returns) == Some(&b'\n') {
                (self.rest, self.number) = (&ending[returns + 1..], number + 1);
            } else {
                (self.rest, self.number) = (&ending[returns..], number + returns);
            }
            if !line.trim_start().is_empty() {
                return Some((number, line));
            }
        }
        None
    }
}

/// A user's text with nothing in it that could end a line.
pub(super) fn single_line(text: &str) -> String {
    text.replace(
        |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}'),
        " ",
    )
}

/// [`single_line`] in ASCII. The signs of the trade are spelt out, and the rest is escaped.
pub(super) fn ascii_line(text: &str) -> String {
    let mut ascii = String::new();
    for c in single_line(text).chars() {
        match c {
            'µ' | 'μ' => ascii.push('u'),
            'Ω' | '\u{2126}' => ascii.push_str("ohm"),
            'ε' => ascii.push_str("eps_"),
            'δ' => ascii.push_str("delta"),
            'σ' => ascii.push_str("sigma"),
            'λ' => ascii.push_str("lambda"),
            '°' => ascii.push_str(" deg"),
            '±' => ascii.push_str("+/-"),
            '²' => ascii.push_str("^2"),
            '×' => ascii.push('x'),
            '−' | '–' | '—' => ascii.push('-'),
            '‘' | '’' => ascii.push('\''),
            '“' | '”' => ascii.push('"'),
            _ if c.is_whitespace() => ascii.push(' '),
            _ if c.is_ascii() => ascii.push(c),
            _ => ascii.extend(c.escape_unicode()),
        }
    }
    ascii
}
