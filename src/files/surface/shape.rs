//! The shape that a table's rows share, judged from the start of the file.

use super::fault::{Fault, HOW_TO_EXPORT, MOST_VALUES, Result, check_count};
use super::settings::MOST_HEADER_LINES;
use crate::error::quoted;
use crate::files::cells::{Cell, DecimalMarks, Separator};
use crate::files::text::Lines;
use crate::input::units::metres_per;

/// The sample ends at this many lines that hold numbers, or at this many cells.
const SAMPLE_LINES: usize = 3000;
const SAMPLE_CELLS: usize = 200_000;
/// Only so many of a row's first cells can be columns of text.
const LABELS_WITHIN: usize = 32;

/// Which cells of a row hold numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    pub separator: Separator,
    /// The cells before any closing remark, empty ones included.
    cells: usize,
    /// A bit for each of those that holds text.
    labels: u32,
    /// The cells up to the last that holds a number. Every row has at least these.
    filled: usize,
    has_remark: bool,
}

/// How one line fits a shape.
pub enum Fit<'a> {
    /// It is a row. It has this many cells, and the last number is in the first `filled`.
    Row { cells: usize, filled: usize },
    /// It holds only numbers, but this many, which is too few or too many.
    Miscounted(usize),
    /// This cell should be a number.
    Text(&'a str),
    /// It holds only separators or a rule.
    Blank,
}

/// A cell, with the words of a validity column as 1 and 0.
fn read_cell(marks: &mut DecimalMarks, text: &str) -> Cell {
    let is_among = |words: [&str; 2]| words.iter().any(|word| text.eq_ignore_ascii_case(word));
    match marks.read(text) {
        Cell::Text if is_among(["true", "yes"]) => Cell::Number(1.0),
        Cell::Text if is_among(["false", "no"]) => Cell::Number(0.0),
        cell => cell,
    }
}

/// Whether `text` is a cell such as `(3.2)` or `3.2-`, and not a word, a date or a time.
fn is_garbled_number(text: &str) -> bool {
    let runs = text.split(|c: char| !c.is_numeric() && c != '.' && c != ',');
    !text.contains(char::is_alphabetic)
        && text.matches('.').count() <= 1
        && runs.filter(|run| run.contains(char::is_numeric)).count() == 1
}

/// Whether a remark says that its row was not measured.
fn is_rejection(remark: &str) -> bool {
    ["invalid", "bad", "fail", "failed", "no data"]
        .iter()
        .any(|word| remark.eq_ignore_ascii_case(word))
}

impl Shape {
    /// The shape that holds the most numbers among the first of `lines`, and about how many rows
    /// have it. `marks` learns how they group thousands.
    ///
    /// A table past the limit is refused here, before it is read.
    pub fn of(lines: &Lines, marks: &mut DecimalMarks) -> Result<(Self, usize)> {
        // Each shape, its weight, and the line on which it first appears.
        let mut votes: Vec<(Self, usize, usize)> = Vec::new();
        let (mut rows, mut cells) = (0, 0);
        for (place, (_, line)) in lines.clone().take(MOST_HEADER_LINES).enumerate() {
            let Some((shape, numbers)) = Self::of_line(line, marks) else {
                continue;
            };
            check_count(shape.cells as f64)?;
            // A header's settings look like rows that open with a label.
            let weight = match (shape.labels & 1, numbers) {
                (0, _) => 64 * numbers,
                (_, 1) => 1,
                _ => 8 * numbers,
            };
            let is_same = |other: &Self| (other.cells, other.labels) == (shape.cells, shape.labels);
            match votes.iter_mut().find(|vote| is_same(&vote.0)) {
                Some(vote) => {
                    vote.0.filled = vote.0.filled.max(shape.filled);
                    vote.0.has_remark &= shape.has_remark;
                    vote.1 += weight;
                }
                None => votes.push((shape, weight, place)),
            }
            (rows, cells) = (rows + 1, cells + shape.cells);
            if rows >= SAMPLE_LINES || cells >= SAMPLE_CELLS {
                break;
            }
        }
        let Some(&(mut shape, _, first)) = votes.iter().max_by_key(|vote| vote.1) else {
            let problem = format!("the file holds no table of numbers. {HOW_TO_EXPORT}");
            return Err(Fault::whole(problem));
        };
        let mut sample = lines.clone().skip(first).take(SAMPLE_LINES);
        let heading = first
            .checked_sub(1)
            .and_then(|above| lines.clone().nth(above));
        if shape.cells == 2 && has_decimal_commas(sample.clone(), heading) {
            shape = Self {
                separator: Separator::Space,
                cells: 1,
                filled: 1,
                ..shape
            };
        }
        let (line, row) = sample.next().unwrap_or_default();
        shape.check_for_units(line, row)?;
        let rows = lines.left().saturating_sub(first);
        check_count(rows as f64 * shape.width() as f64)?;
        Ok((shape, rows))
    }

    /// One line's own shape and how many numbers it holds, if it holds any.
    fn of_line(line: &str, marks: &mut DecimalMarks) -> Option<(Self, usize)> {
        let mut shape = Self {
            separator: Separator::of(line),
            cells: 0,
            labels: 0,
            filled: 0,
            has_remark: false,
        };
        let first = shape.separator.split(line).next()?;
        if first.starts_with(['#', '%', '!']) && marks.read(first) != Cell::Missing {
            return None;
        }
        // A header of `key = value` lines must not pass for the table of a file that has none.
        if first.starts_with(char::is_alphabetic) && line.contains('=') {
            return None;
        }
        let (mut numbers, mut labels) = (0, 0);
        for (place, text) in shape
            .separator
            .split(line)
            .take(MOST_VALUES + 1)
            .enumerate()
        {
            // Far along a row, a look is enough.
            let cell = match text.bytes().last() {
                Some(b'0'..=b'9') if place >= LABELS_WITHIN => Cell::Number(0.0),
                _ => read_cell(marks, text),
            };
            match cell {
                Cell::Text if place >= LABELS_WITHIN => break,
                // A word without letters is a number in some form that is not read, and no label.
                Cell::Text if is_garbled_number(text) => {
                    (shape.cells, shape.filled, shape.labels) = (place + 1, place + 1, labels);
                }
                Cell::Text => labels |= 1 << place,
                Cell::Empty if labels == shape.labels => shape.cells = place + 1,
                Cell::Empty => {}
                Cell::Number(_) | Cell::Missing => {
                    numbers += 1;
                    (shape.cells, shape.filled, shape.labels) = (place + 1, place + 1, labels);
                }
            }
        }
        shape.has_remark = labels != shape.labels;
        let has_digit = line.bytes().any(|byte| byte.is_ascii_digit());
        (numbers > 0 && has_digit).then_some((shape, numbers))
    }

    /// A unit beside each number may change from row to row, and must not pass for a remark.
    fn check_for_units(&self, line: usize, row: &str) -> Result<()> {
        let mut cells = self.separator.split(row).skip(1).take(LABELS_WITHIN);
        match cells.find(|cell| {
            cell.chars().count() > 1
                && metres_per(cell).is_some()
                && !cell.contains(char::is_numeric)
        }) {
            Some(unit) => Err(Fault::at(
                line,
                format!(
                    "{} is not a number. Put the units in the heading.",
                    quoted(unit)
                ),
            )),
            None => Ok(()),
        }
    }

    /// How many values a row gives.
    pub fn width(&self) -> usize {
        self.cells - self.labels.count_ones() as usize
    }

    fn is_label(&self, place: usize) -> bool {
        place < LABELS_WITHIN && self.labels >> place & 1 == 1
    }

    /// The place among a row's cells of each of its values.
    pub fn places(&self) -> impl Iterator<Item = usize> {
        (0..self.cells).filter(|&place| !self.is_label(place))
    }

    /// Appends the values of `line` if it is a row, with NaN for a missing one.
    pub fn read<'a>(
        &self,
        line: &'a str,
        marks: &mut DecimalMarks,
        values: &mut Vec<f64>,
    ) -> Fit<'a> {
        let (start, mut separator) = (values.len(), self.separator);
        loop {
            let mut seen = *marks;
            let fit = self.read_split(line, separator, &mut seen, values);
            if matches!(fit, Fit::Row { .. }) {
                *marks = seen;
                values.resize(start + self.width(), f64::NAN);
                return fit;
            }
            values.truncate(start);
            // A row that was added by hand may have a separator of its own.
            if separator == Separator::of(line) {
                return fit;
            }
            separator = Separator::of(line);
        }
    }

    fn read_split<'a>(
        &self,
        line: &'a str,
        separator: Separator,
        marks: &mut DecimalMarks,
        values: &mut Vec<f64>,
    ) -> Fit<'a> {
        let start = values.len();
        let (mut count, mut filled, mut is_rejected) = (0, 0, false);
        for (place, text) in separator.split(line).enumerate() {
            if self.is_label(place) {
                if place == 0 && text.starts_with('#') {
                    return Fit::Text(text);
                }
                is_rejected |= is_rejection(text);
                continue;
            }
            let value = match read_cell(marks, text) {
                Cell::Number(_) if place >= self.cells && text.contains(char::is_numeric) => {
                    let cells = separator.split(line).filter(|cell| !cell.is_empty());
                    return Fit::Miscounted(cells.count());
                }
                Cell::Empty if place >= self.cells => continue,
                Cell::Number(value) if place < self.cells => {
                    filled = count + 1;
                    if value.is_finite() { value } else { f64::NAN }
                }
                Cell::Empty | Cell::Missing if place < self.cells => f64::NAN,
                // One number and a word is a title as often as a row, unless every row is so.
                _ if place < self.filled || (self.filled == 1 && !self.has_remark) => {
                    return Fit::Text(text);
                }
                _ => {
                    is_rejected |= is_rejection(text);
                    break;
                }
            };
            values.push(value);
            count += 1;
        }
        // An empty row of a matrix still takes its place.
        let is_ruled = filled == 0 && self.cells > 1 && !line.contains(char::is_alphanumeric);
        if is_ruled && (self.cells <= 8 || line.contains("--")) {
            return Fit::Blank;
        }
        if count + (self.labels.count_ones() as usize) < self.filled {
            return if filled == 0 && self.labels == 0 {
                Fit::Blank
            } else {
                Fit::Miscounted(count)
            };
        }
        if is_rejected {
            values[start..].fill(f64::NAN);
        }
        Fit::Row {
            cells: count,
            filled,
        }
    }
}

/// Whether rows such as `12,5` are one number each, and not a position and a height.
fn has_decimal_commas<'a>(
    rows: impl Iterator<Item = (usize, &'a str)>,
    heading: Option<(usize, &str)>,
) -> bool {
    if heading.is_some_and(|(_, text)| text.contains(',')) {
        return false;
    }
    let mut wholes = Vec::new();
    for (_, row) in rows {
        let Some((whole, fraction)) = row.trim().split_once(',') else {
            continue;
        };
        let is_digits = fraction.starts_with(|c: char| c.is_ascii_digit())
            && !fraction.contains([',', '.', ';', ' ', '\t']);
        match whole.parse::<i64>() {
            Ok(whole) if is_digits => wholes.push(whole as f64),
            _ => return false,
        }
    }
    // Positions in whole numbers rise by the same step, or by one more or less where rounded.
    let step = |pair: &[f64]| pair[1] - pair[0];
    let (least, most) = crate::numeric::extent(wholes.windows(2).map(step));
    wholes.len() > 2 && (most - least > 1.0 || least * most <= 0.0)
}
