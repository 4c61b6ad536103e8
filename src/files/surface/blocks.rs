//! The tables in a text export, and the lines around them.
//!
//! Text that splits a table is an error unless it heads another, because reading only a part would
//! give a wrong Rq. Any other line that holds numbers and is passed over is named in a warning.

use std::ops::Range;

use super::fault::{Fault, Result};
use super::settings::{MOST_HEADER_LINES, bare, number};
use super::shape::{Fit, Shape};
use super::table::{Table, even_step, runs_one_way};
use crate::error::quoted;
use crate::files::cells::{DecimalMarks, Separator};
use crate::files::text::Lines;
use crate::warning::Warning;

/// More tables than this are a damaged file, not channels.
const MOST_BLOCKS: usize = 64;

/// A line that is not a row.
#[derive(Clone, Copy)]
struct Aside<'a> {
    line: usize,
    text: &'a str,
    /// The first cell that is no number, or else how many numbers it has.
    misfit: std::result::Result<usize, &'a str>,
}

/// A run of rows, and the lines above it.
pub struct Block<'a> {
    above: Vec<Aside<'a>>,
    first_line: usize,
    values: Range<usize>,
}

/// All the tables of a file. They share one shape.
pub struct Blocks<'a> {
    pub blocks: Vec<Block<'a>>,
    shape: Shape,
    values: Vec<f64>,
    /// The columns up to the last that ever holds a number.
    filled: usize,
    /// The lines that hold numbers but are in no table.
    skipped: Vec<usize>,
}

impl<'a> Block<'a> {
    pub fn header(&self) -> Vec<(usize, &'a str)> {
        self.above
            .iter()
            .map(|aside| (aside.line, aside.text))
            .collect()
    }
}

impl<'a> Blocks<'a> {
    pub fn read(lines: Lines<'a>) -> Result<Self> {
        let mut marks = DecimalMarks::default();
        let (shape, rows) = Shape::of(&lines, &mut marks)?;
        let mut file = Self {
            blocks: Vec::new(),
            shape,
            values: Vec::with_capacity((rows + 1) * shape.width()),
            filled: 0,
            skipped: Vec::new(),
        };
        let (mut marks, mut asides, mut last_row) = (marks.keeping_groups(), Vec::new(), "");
        // The row with the fewest cells, and its line.
        let mut shortest = (usize::MAX, 0);
        for (line, text) in lines {
            let start = file.values.len();
            let misfit = match shape.read(text, &mut marks, &mut file.values) {
                Fit::Row { cells, filled } => {
                    if let Some(ambiguity) = marks.ambiguity() {
                        return Err(Fault::at(line, ambiguity));
                    }
                    shortest = shortest.min((cells, line));
                    file.filled = file.filled.max(filled);
                    file.add_row(line, start, &mut asides)?;
                    last_row = text;
                    continue;
                }
                Fit::Blank => continue,
                // A quoted remark may run over two lines.
                Fit::Text(_)
                    if asides.is_empty() && has_open_quote(last_row) && has_open_quote(text) =>
                {
                    continue;
                }
                Fit::Miscounted(count) => Ok(count),
                Fit::Text(cell) => Err(cell),
            };
            asides.push(Aside { line, text, misfit });
            if asides.len() > MOST_HEADER_LINES {
                return Err(file.interruption(&asides[0]));
            }
        }
        if shortest.0 < file.filled {
            return Err(miscounted(shortest.1, shortest.0, file.filled));
        }
        if file.filled == 0 {
            return Err(Fault::whole("the table holds no numbers."));
        }
        file.check_footer(&asides)?;
        Ok(file)
    }

    /// Counts the values from `start` on as a row, after the lines of `asides`.
    fn add_row(&mut self, line: usize, start: usize, asides: &mut Vec<Aside<'a>>) -> Result<()> {
        let end = self.values.len();
        if !self.blocks.is_empty() && (asides.is_empty() || self.continues(asides, start)?) {
            self.skipped
                .extend(asides.drain(..).map(|aside| aside.line).take(1));
            self.blocks
                .last_mut()
                .into_iter()
                .for_each(|block| block.values.end = end);
            return Ok(());
        }
        let mut above = std::mem::take(asides);
        // A row or two, and then a heading, were only a part of the header.
        if let Some(stray) = self
            .blocks
            .pop_if(|block| block.values.len() < 3 * (end - start))
        {
            self.skipped.push(stray.first_line);
            above.splice(..0, stray.above);
        }
        if self.blocks.len() == MOST_BLOCKS || above.len() > MOST_HEADER_LINES {
            return Err(self.interruption(&above[0]));
        }
        self.blocks.push(Block {
            above,
            first_line: line,
            values: start..end,
        });
        Ok(())
    }

    /// Whether the row at `start` goes on with the last table, and does not begin another.
    fn continues(&self, asides: &[Aside], start: usize) -> Result<bool> {
        let (last, width) = (&self.blocks[self.blocks.len() - 1], self.shape.width());
        let letters = |aside: &Aside| {
            aside
                .text
                .chars()
                .filter(|c| c.is_alphabetic())
                .take(200)
                .collect::<String>()
        };
        let is_stray = last.values.len() < 3 * width;
        let header: Vec<String> = self.blocks[0].above.iter().take(100).map(letters).collect();
        for aside in asides {
            let is_heading = aside.misfit.is_err()
                && (is_comment(aside.text)
                    || header.contains(&letters(aside))
                    || (is_stray && !self.is_damaged_row(aside))
                    || (!header.is_empty() && !aside.text.contains(char::is_numeric)));
            if !is_heading {
                return Err(self.interruption(aside));
            }
        }
        let before = self.values[last.values.clone()].rchunks(width).take(20);
        let positions = before.map(|row| row[0]);
        let last_position = self.values[last.values.end - width];
        let direction = last_position - positions.clone().next_back().unwrap_or(last_position);
        let goes_on = direction * (self.values[start] - last_position) > 0.0;
        Ok((2..=8).contains(&width) && !is_stray && goes_on && runs_one_way(positions))
    }

    fn interruption(&self, aside: &Aside) -> Fault {
        match aside.misfit {
            Ok(count) => miscounted(aside.line, count, self.filled.max(1)),
            Err(cell) => Fault::at(
                aside.line,
                format!(
                    "{} is not a number, and the table must be unbroken.",
                    quoted(cell)
                ),
            ),
        }
    }

    /// Whether a line of text next to the table is one of its rows, and not a heading or a footer.
    fn is_damaged_row(&self, aside: &Aside) -> bool {
        let Err(bad_cell) = aside.misfit else {
            return false;
        };
        let (cells, numbers) = count_cells(aside.text);
        let is_garbled =
            starts_with_number(aside.text) || (cells > 1 && bad_cell.contains(char::is_numeric));
        !is_comment(aside.text) && cells == self.filled && numbers + 1 == cells && is_garbled
    }

    fn check_footer(&mut self, footer: &[Aside]) -> Result<()> {
        let Some(first) = footer.first() else {
            return Ok(());
        };
        let with_numbers = footer
            .iter()
            .filter(|aside| !is_comment(aside.text) && count_cells(aside.text).1 > 0);
        let lines: Vec<usize> = with_numbers.map(|aside| aside.line).collect();
        let rows = self.values.len() / self.shape.width();
        if starts_with_number(first.text) || self.is_damaged_row(first) || lines.len() > rows {
            return Err(self.interruption(first));
        }
        self.skipped.extend(lines);
        Ok(())
    }

    /// The table of one block, and a warning if any line of numbers was passed over.
    ///
    /// `has_own_header` is for an export whose header is all comments, and whose rows follow at once.
    pub fn take(mut self, index: usize, has_own_header: bool) -> Result<(Table, Option<Warning>)> {
        let block = self.blocks.swap_remove(index);
        let mut above = &block.above[..];
        let mut x_step = None;
        // Either the first row is damaged, or it has run into the header's last line.
        let is_lost_row = |aside: &&Aside| {
            let has_row = 2 * count_cells(aside.text).1 >= self.filled;
            self.filled > 3 && (has_row || !is_comment(aside.text))
        };
        let last = above.last().filter(is_lost_row);
        if let Some(row) = last.filter(|it| has_own_header && it.text.contains(char::is_numeric)) {
            return Err(self.interruption(row));
        }
        if let Some((last, rest)) = above.split_last() {
            x_step = self.axis_step(last.text);
            if x_step.is_some() {
                above = rest;
            } else if self.is_damaged_row(last) {
                return Err(self.interruption(last));
            } else if last.misfit.is_err() && self.could_be_a_row(last.text) {
                self.skipped.push(last.line);
            }
        }
        self.skipped.extend(
            above
                .iter()
                .filter(|aside| aside.misfit.is_ok() && starts_with_number(aside.text))
                .map(|aside| aside.line),
        );

        let is_row_like = |aside: &&Aside| {
            let (cells, numbers) = count_cells(aside.text);
            cells >= self.filled.max(3) && 2 * numbers >= cells && starts_with_number(aside.text)
        };
        let mut row_like = above
            .iter()
            .filter(|aside| aside.misfit.is_err())
            .filter(is_row_like);
        if let (Some(first), Some(_)) = (row_like.next(), row_like.next()) {
            return Err(self.interruption(first));
        }

        self.values.truncate(block.values.end);
        self.values.drain(..block.values.start);
        let mut table = Table {
            columns: self.shape.width(),
            values: self.values,
            separator: self.shape.separator,
            places: self.shape.places().take(64).collect(),
            x_step,
        };
        // A spreadsheet may indent the table with empty columns.
        let is_empty = |&column: &usize| table.column(column).all(f64::is_nan);
        let indent = (0..self.filled - 1).take_while(is_empty).count();
        table.crop(indent, self.filled);
        Ok((table, skipped_warning(&self.skipped)))
    }

    /// The step of a matrix's x positions, in a line that has no corner cell or a label for one.
    fn axis_step(&self, text: &str) -> Option<f64> {
        let cells = self
            .shape
            .separator
            .split(text)
            .skip_while(|cell| number(cell).is_none());
        let positions = cells.map_while(number);
        let is_whole = self.filled > 4 && positions.clone().count() + 1 == self.filled;
        even_step(positions).filter(|_| is_whole)
    }

    fn could_be_a_row(&self, text: &str) -> bool {
        let (cells, numbers) = count_cells(text);
        let opens_like_a_number = bare(text)
            .trim_start_matches(['-', '+', '.'])
            .starts_with(char::is_numeric);
        let is_mostly_numbers = self.filled > 4 && 2 * numbers >= self.filled;
        let is_near_miss = opens_like_a_number || (numbers > 0 && numbers + 1 == cells);
        !is_comment(text) && (is_mostly_numbers || (cells == self.filled && is_near_miss))
    }
}

fn miscounted(line: usize, count: usize, usual: usize) -> Fault {
    Fault::at(
        line,
        format!("this row has {count} values where others have {usual}."),
    )
}

fn has_open_quote(text: &str) -> bool {
    text.matches('"').count() % 2 == 1
}

fn is_comment(text: &str) -> bool {
    bare(text).starts_with(['#', '%', '!', '/'])
}

fn cells_of(text: &str) -> impl Iterator<Item = &str> {
    Separator::of(text)
        .split(text)
        .filter(|cell| !cell.is_empty())
}

/// How many cells a line fills, and how many of them are numbers.
fn count_cells(text: &str) -> (usize, usize) {
    (
        cells_of(text).count(),
        cells_of(text).filter_map(number).count(),
    )
}

fn starts_with_number(text: &str) -> bool {
    cells_of(text).next().and_then(number).is_some()
}

fn skipped_warning(lines: &[usize]) -> Option<Warning> {
    let first = lines.iter().min()?;
    let which = match lines.len() {
        1 => format!("Line {first} is"),
        count => format!("{count} lines, from line {first} on, are"),
    };
    let message = format!(
        "{which} not like the table's rows, and so left out. Check that no height is lost."
    );
    Some(Warning::new("lines_skipped", message))
}
