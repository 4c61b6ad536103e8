//! The cells on one line of a table, however they are separated.

/// Words that instruments and spreadsheets write for a value that they lack.
const MISSING: [&str; 20] = [
    "#div/0!",
    "#value!",
    "#num!",
    "#ref!",
    "bad",
    "na",
    "n/a",
    "#n/a",
    "no data",
    "nodata",
    "null",
    "none",
    "-",
    "--",
    "---",
    "***",
    "1.#qnan",
    "-1.#ind",
    "1.#qnan0",
    "-1.#ind00",
];

/// What one cell holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Cell {
    /// Never NaN, but perhaps infinite.
    Number(f64),
    Empty,
    /// A word for a value that was not measured.
    Missing,
    Text,
}

/// The decimal marks that a file's numbers have used so far.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct DecimalMarks {
    point: bool,
    comma: bool,
    /// The mark between thousands, once a number such as 1,234.5 has shown which it is.
    group: Option<char>,
}

impl DecimalMarks {
    /// Reads one trimmed cell, and remembers its decimal mark.
    pub fn read(&mut self, cell: &str) -> Cell {
        if self.group == Some('.') && cell.contains('.') {
            return self.unusual_number(cell).map_or(Cell::Text, Cell::Number);
        }
        match cell.parse::<f64>() {
            Ok(value) if value.is_nan() => Cell::Missing,
            Ok(value) => {
                self.point = self.point || cell.contains('.');
                Cell::Number(value)
            }
            Err(_) if cell.is_empty() => Cell::Empty,
            Err(_) if MISSING.iter().any(|word| cell.eq_ignore_ascii_case(word)) => Cell::Missing,
            Err(_) => self.unusual_number(cell).map_or(Cell::Text, Cell::Number),
        }
    }

    /// A number with a decimal comma, grouped thousands or a Fortran exponent.
    fn unusual_number(&mut self, cell: &str) -> Option<f64> {
        const LONGEST: usize = 64;
        if cell.len() > LONGEST || cell.starts_with(char::is_alphabetic) {
            return None;
        }
        let point_is_last = match self.group {
            Some(mark) => mark == ',',
            None => cell.rfind('.') > cell.rfind(','),
        };
        let group_mark = if point_is_last { ',' } else { '.' };
        let mut plain = String::with_capacity(cell.len());
        for (at, c) in cell.char_indices() {
            if c == group_mark || matches!(c, '\'' | '’' | '\u{a0}' | '\u{202f}') {
                let group = cell[at + c.len_utf8()..].bytes();
                if group.take_while(u8::is_ascii_digit).count() != 3 {
                    return None;
                }
                continue;
            }
            plain.push(match c {
                ',' => '.',
                '−' | '–' => '-',
                'd' | 'D' => 'e',
                other => other,
            });
        }
        let value = plain.parse().ok().filter(|value: &f64| !value.is_nan())?;
        if cell.contains('.') && cell.contains(',') {
            self.group = Some(group_mark);
        }
        self.point |= point_is_last && cell.contains('.');
        self.comma |= !point_is_last && cell.contains(',');
        Some(value)
    }

    /// A fresh start that knows the mark between thousands, if this does.
    pub fn keeping_groups(self) -> Self {
        Self {
            group: self.group,
            ..Self::default()
        }
    }

    /// Why the file is ambiguous, once it has used both marks.
    pub fn ambiguity(self) -> Option<&'static str> {
        (self.point && self.comma).then_some(
            "the file has both points and commas in its numbers, so a comma could mark decimals or \
             thousands. Save it with one decimal mark and no thousands separator.",
        )
    }
}

/// What stands between the cells of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Separator {
    /// Any run of spaces and tabs.
    Space,
    /// One ASCII character, outside quotes.
    Mark(u8),
}

impl Separator {
    /// The separator that `line` appears to use.
    pub fn of(line: &str) -> Self {
        // The start of a line says enough, and a line may be the whole of a huge file.
        let mut end = line.len().min(2000);
        while !line.is_char_boundary(end) {
            end -= 1;
        }
        let line = &line[..end];
        if let Some(&mark) = [b';', b'|']
            .iter()
            .find(|mark| line.as_bytes().contains(mark))
        {
            return Self::Mark(mark);
        }
        let has_comma = line.contains(',');
        if line.contains('\t') {
            // Tabs may only pad columns that spaces or commas separate.
            let is_padding = |cell: &str| {
                let cell = cell.trim();
                let starts_number = |word: &str| !word.starts_with(char::is_alphabetic);
                cell.ends_with(',')
                    || (cell.contains(' ') && cell.split_whitespace().all(starts_number))
            };
            if !line.split('\t').any(is_padding) {
                return Self::Mark(b'\t');
            }
        }
        let has_decimal_commas = || {
            let is_one_cell =
                |word: &str| word.matches(',').count() <= 1 && word.trim_matches(',') == word;
            !line.contains('.')
                && !line.contains("\",")
                && line.split_whitespace().count() > 1
                && line.split_whitespace().all(is_one_cell)
        };
        if has_comma && !has_decimal_commas() {
            Self::Mark(b',')
        } else {
            Self::Space
        }
    }

    /// The cells of `line`, without their padding and quotes.
    pub fn split(self, line: &str) -> impl Iterator<Item = &str> + Clone {
        let mut rest = Some(line);
        std::iter::from_fn(move || {
            let mut text = rest?;
            let end = match self {
                Self::Space => {
                    text = text.trim_ascii_start();
                    if text.is_empty() {
                        return None;
                    }
                    text.bytes().position(|byte| byte.is_ascii_whitespace())
                }
                Self::Mark(mark) => {
                    let mut is_quoted = false;
                    text.bytes().position(|byte| {
                        is_quoted ^= byte == b'"';
                        byte == mark && !is_quoted
                    })
                }
            };
            rest = end.map(|end| &text[end + 1..]);
            Some(unquoted(&text[..end.unwrap_or(text.len())]))
        })
    }
}

fn unquoted(cell: &str) -> &str {
    let is_bare = |byte: Option<&u8>| byte.is_some_and(|byte| (b'#'..=b'z').contains(byte));
    if is_bare(cell.as_bytes().first()) && is_bare(cell.as_bytes().last()) {
        return cell;
    }
    cell.trim_matches(|c: char| c.is_whitespace() || c == '"')
}
