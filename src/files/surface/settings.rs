//! The named values of a header, and the run of numbers that follows one.

use super::fault::{Fault, Result};
use crate::error::quoted;
use crate::files::cells::{Cell, DecimalMarks, Separator};

/// No instrument writes a longer header. The bound keeps a file of nothing but text cheap.
pub const MOST_HEADER_LINES: usize = 20_000;

/// One named value.
#[derive(Clone, Copy, Debug)]
pub struct Setting<'a> {
    pub line: usize,
    pub key: &'a str,
    pub value: &'a str,
}

#[derive(Debug, Default)]
pub struct Settings<'a>(pub Vec<Setting<'a>>);

impl<'a> Settings<'a> {
    /// The lines that hold a key, then `mark`, then a value.
    pub fn of(lines: impl Iterator<Item = (usize, &'a str)>, mark: char) -> Self {
        let setting = |(line, text): (usize, &'a str)| {
            let (key, value) = text.split_once(mark)?;
            Some(Setting {
                line,
                key: bare(key),
                value: bare(value),
            })
        };
        Self(lines.take(MOST_HEADER_LINES).filter_map(setting).collect())
    }

    /// The first setting of that name, in any case.
    pub fn get(&self, key: &str) -> Option<Setting<'a>> {
        let is_named = |setting: &&Setting| setting.key.eq_ignore_ascii_case(key);
        self.0.iter().find(is_named).copied()
    }

    pub fn optional_number(&self, key: &str) -> Result<Option<f64>> {
        let Some(Setting { line, value, .. }) = self.get(key) else {
            return Ok(None);
        };
        let problem = || format!("{key} is {}, which is not a number.", quoted(value));
        number(value)
            .map(Some)
            .ok_or_else(|| Fault::at(line, problem()))
    }

    pub fn number(&self, key: &str) -> Result<f64> {
        self.optional_number(key)?
            .ok_or_else(|| Fault::whole(format!("the header has no {key}.")))
    }
}

/// `text` without the quotes and empty cells that a spreadsheet leaves around it.
pub fn bare(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || ",;\"\\".contains(c))
}

/// A finite number, with either decimal mark.
pub fn number(text: &str) -> Option<f64> {
    match DecimalMarks::default().read(text) {
        Cell::Number(value) if value.is_finite() => Some(value),
        _ => None,
    }
}

/// Reads the `columns` × `rows` numbers that `lines` hold, however they are wrapped.
pub fn heights<'a>(
    lines: impl Iterator<Item = (usize, &'a str)>,
    (columns, rows): (usize, usize),
) -> Result<Vec<f64>> {
    let mut heights = Vec::with_capacity(columns * rows);
    let (mut marks, mut held) = (DecimalMarks::default(), 0);
    for (line, text) in lines {
        // Each cell is one height, so "1,5" alone on its line can only be a decimal.
        let separator = match Separator::of(text) {
            Separator::Mark(b',') if text.matches(',').count() == 1 && !text.contains('.') => {
                Separator::Space
            }
            separator => separator,
        };
        for cell in separator.split(text) {
            let height = match marks.read(cell) {
                Cell::Number(height) => height,
                Cell::Missing => f64::NAN,
                Cell::Empty => continue,
                Cell::Text => return Err(Fault::not_a_number(line, cell)),
            };
            held += 1;
            if held > columns * rows {
                let problem = format!(
                    "the header claims {columns} × {rows} points, but the file holds more."
                );
                return Err(Fault::at(line, problem));
            }
            heights.push(height);
        }
        if let Some(ambiguity) = marks.ambiguity() {
            return Err(Fault::at(line, ambiguity));
        }
    }
    if held < columns * rows {
        return Err(Fault::wrong_count(columns as f64, rows as f64, held));
    }
    Ok(heights)
}
