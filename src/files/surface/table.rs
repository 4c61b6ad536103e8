//! The block of numbers in a text export, and the lines above it.

use super::columns::even_step;
use super::{Fault, HOW_TO_EXPORT};
use crate::error::quoted;
use crate::files::cells::NumberReader;
use crate::files::text::lines;

/// A rectangle of numbers, with NaN for a missing one.
pub struct Table<'a> {
    /// The lines of text above the numbers, with their line numbers.
    pub header: Vec<(usize, &'a str)>,
    pub columns: usize,
    /// Row by row.
    pub values: Vec<f64>,
}

struct Row {
    line: usize,
    start: usize,
    /// Cells up to the last one that is not empty.
    filled: usize,
    cells: usize,
    /// How many lines of text come before it.
    texts_before: usize,
}

/// A line that is not all numbers: its number, its text and the first cell that is no number.
type Text<'a> = (usize, &'a str, &'a str);

pub fn read(text: &str) -> Result<Table<'_>, Fault> {
    let (mut numbers, mut cells) = (NumberReader::default(), Vec::new());
    let (mut rows, mut texts): (Vec<Row>, Vec<Text>) = (Vec::new(), Vec::new());
    for (line, content) in lines(text) {
        let start = cells.len();
        if let Err(cell) = numbers.read(content, &mut cells) {
            texts.push((line, content, cell));
        } else if let Some(ambiguity) = numbers.ambiguity() {
            return Err((Some(line), ambiguity.into()));
        } else if content.contains(char::is_alphanumeric) {
            let filled = cells[start..]
                .iter()
                .rposition(|value| !value.is_nan())
                .map_or(0, |last| last + 1);
            rows.push(Row {
                line,
                start,
                filled,
                cells: cells.len() - start,
                texts_before: texts.len(),
            });
        }
    }
    let data = find_data(&rows, &texts)?;
    let columns = width(data);
    // A short first row may hold a matrix's x values without a corner cell, or the grid's size.
    let first = &cells[data[0].start..][..data[0].filled];
    let x_axis =
        (first.len() + 1 == columns && columns > 4 && even_step(first.iter().copied()).is_some())
            .then_some(first);
    let data = if data.len() > 2 && (x_axis.is_some() || data[0].cells < columns) {
        &data[1..]
    } else {
        data
    };
    if let Some(row) = data.iter().find(|row| row.cells < columns) {
        return Err((
            Some(row.line),
            format!(
                "this row has {} values where others have {columns}.",
                row.cells
            ),
        ));
    }
    // A spreadsheet may indent the table with empty columns.
    let is_empty = |column: &usize| data.iter().all(|row| cells[row.start + column].is_nan());
    let indent = (0..columns - 1).take_while(is_empty).count();
    let body = data
        .iter()
        .flat_map(|row| &cells[row.start + indent..row.start + columns]);
    Ok(Table {
        header: texts[..data[0].texts_before]
            .iter()
            .map(|text| (text.0, text.1))
            .collect(),
        columns: columns - indent,
        values: x_axis
            .into_iter()
            .flat_map(|axis| [f64::NAN].iter().chain(&axis[indent..]))
            .chain(body)
            .copied()
            .collect(),
    })
}

fn width(rows: &[Row]) -> usize {
    rows.iter().map(|row| row.filled).max().unwrap_or(0)
}

/// The largest run of numeric rows. A stray number in the header is passed over, but text that
/// splits or ends the data is an error: reading only a part would give a wrong Rq.
fn find_data<'a>(rows: &'a [Row], texts: &[Text]) -> Result<&'a [Row], Fault> {
    let blocks = || rows.chunk_by(|a, b| a.texts_before == b.texts_before);
    let data = blocks()
        .max_by_key(|block| block.len() * width(block))
        .filter(|block| width(block) > 0);
    let data = data.ok_or_else(|| no_table(texts))?;
    let (position, columns) = (data[0].texts_before, width(data));
    let twin = blocks().find(|block| block[0].texts_before != position && width(block) == columns);
    let interruption = match twin {
        Some(twin) => texts.get(position.min(twin[0].texts_before)),
        None => {
            let neighbours = &texts[position.saturating_sub(1)..texts.len().min(position + 1)];
            neighbours
                .iter()
                .find(|text| is_damaged_row(text, columns, text.0 > data[0].line))
        }
    };
    match interruption {
        Some(&(line, _, cell)) => Err((
            Some(line),
            format!(
                "{} is not a number. The file must hold one unbroken table, of one channel.",
                quoted(cell)
            ),
        )),
        None => Ok(data),
    }
}

/// Why no line is all numbers: every row has a label or a remark, or there are no rows.
fn no_table(texts: &[Text]) -> Fault {
    let has_numbers = |text: &&Text| cells_of(text.1).filter(is_number).nth(1).is_some();
    match texts.last().filter(has_numbers) {
        Some(&(line, _, cell)) => (
            Some(line),
            format!(
                "{} is not a number. Remove any column of text.",
                quoted(cell)
            ),
        ),
        None => (
            None,
            format!("the file holds no table of numbers. {HOW_TO_EXPORT}"),
        ),
    }
}

fn cells_of(line: &str) -> impl Iterator<Item = &str> {
    line.split([',', ';', '\t', ' '])
        .filter(|cell| !cell.is_empty())
}

fn is_number(cell: &&str) -> bool {
    cell.parse::<f64>().is_ok()
}

/// Whether a line of text next to the data is one of its rows, and not a heading or a footer.
fn is_damaged_row(&(_, line, bad_cell): &Text, columns: usize, is_after: bool) -> bool {
    let cells: Vec<&str> = cells_of(line).collect();
    let starts_with_number = cells.first().is_some_and(is_number);
    let has_rows_shape = cells.len() == columns
        && cells.iter().filter(|cell| is_number(cell)).count() + 1 == columns;
    let is_garbled = starts_with_number || (columns > 1 && bad_cell.contains(char::is_numeric));
    (is_after && starts_with_number) || (has_rows_shape && is_garbled)
}
