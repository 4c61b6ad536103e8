//! A table of a line's measured loss by frequency, with or without its eps_eff.

use super::cells::{Cell, DecimalMarks, Separator};
use super::text::{Lines, check_size, decode, lines};
use crate::constants::DB_PER_NEPER;
use crate::error::quoted;
use crate::input::lower_case;
use crate::input::units::{Dimension, metres_per};
use crate::{Error, Result};

/// As for a Touchstone file.
const MOST_ROWS: usize = 250_000;
/// The heading lies within the first so many lines, and its columns within the first so many cells.
const HEADING_WITHIN: usize = 100;
const MOST_COLUMNS: usize = 64;

const EXAMPLE: &str = "Expected a heading such as \"Frequency (GHz), Loss (dB/mm), eps_eff\".";

/// Hertz, dB/m, and eps_eff or NaN.
pub type Row = [f64; 3];

/// The place of a column, and what turns its numbers into SI.
type Column = (usize, f64);

struct Heading {
    frequency: Column,
    loss: Column,
    eps_eff: Option<usize>,
}

fn words(name: &str) -> impl Iterator<Item = &str> + Clone {
    name.split(|c: char| !c.is_alphanumeric() && c != '"')
        .filter(|word| !word.is_empty())
}

/// The hertz in the unit that a `name` in lower case gives.
pub(super) fn hertz_in(name: &str) -> Option<f64> {
    let unit = words(name).find(|word| word.ends_with("hz"))?;
    Dimension::Frequency.parse("1", unit).ok()
}

/// The dB/m in the unit of a name such as `loss (db/in)`, `loss_db_per_mm` or `np/m`.
fn db_per_metre_in(name: &str) -> Option<f64> {
    let mut rest = words(name).skip_while(|word| !["db", "np"].contains(word));
    let decibels = if rest.next()? == "db" {
        1.0
    } else {
        DB_PER_NEPER
    };
    let mut length = rest.find(|&word| word != "per")?.to_owned();
    if length.bytes().all(|byte| byte.is_ascii_digit()) {
        length.push_str(rest.next()?);
    }
    let metres = metres_per(&length).or(Dimension::Length.parse(&length, "?").ok());
    Some(decibels / metres.filter(|&metres| metres > 0.0)?)
}

/// A line's names in lower case. Where spaces split them, a unit stays with the name before it.
fn names(line: &str) -> Vec<String> {
    let line = lower_case(line.trim_start_matches(['#', '%', '!', ' ']));
    // Among names, a comma is never decimal.
    let separator = match Separator::of(&line) {
        Separator::Space if line.contains(',') => Separator::Mark(b','),
        separator => separator,
    };
    let mut names: Vec<String> = Vec::new();
    for cell in separator.split(&line).take(MOST_COLUMNS) {
        let first = words(cell).next().unwrap_or_default();
        let is_unit = cell.starts_with(['(', '[']) || first == "db" || first.ends_with("hz");
        let continues = |name: &str| match cell {
            "loss" => ["insertion", "total"].contains(&name),
            "permittivity" | "dk" => name == "effective",
            _ => is_unit && hertz_in(name).or(db_per_metre_in(name)).is_none(),
        };
        match names.last_mut() {
            Some(name) if separator == Separator::Space && continues(name) => {
                *name = format!("{name} {cell}");
            }
            _ => names.push(cell.to_owned()),
        }
    }
    names
}

impl Heading {
    /// `None` if `names` give no loss per length.
    fn of(names: &[String]) -> Option<std::result::Result<Self, String>> {
        let with_unit = |unit_in: fn(&str) -> Option<f64>| {
            let places = names.iter().enumerate();
            places.filter_map(move |(place, name)| Some((place, unit_in(name)?)))
        };
        let losses: Vec<Column> = with_unit(db_per_metre_in).collect();
        let total = losses.iter().find(|loss| names[loss.0].contains("total"));
        let loss = *total.or(losses.first())?;
        if losses.len() > 1 && total.is_none() {
            let [first, second] = [0, 1].map(|index| quoted(&names[losses[index].0]));
            return Some(Err(format!(
                "both {first} and {second} could be the loss. Keep one, or call one \"total\"."
            )));
        }
        let Some(frequency) = with_unit(hertz_in).find(|column| column.0 != loss.0) else {
            return Some(Err(format!("no column has a unit of frequency. {EXAMPLE}")));
        };
        let is_eps_eff = |name: &String| {
            let is_imaginary = words(name).any(|word| word == "im" || word.starts_with("imag"));
            name.replace("coeff", "").contains("eff") && !is_imaginary && !name.contains("df")
        };
        Some(Ok(Self {
            frequency,
            loss,
            eps_eff: names.iter().position(is_eps_eff),
        }))
    }
}

/// Finds the heading, and leaves `lines` after it. Units may have a line of their own.
fn heading(lines: &mut Lines) -> Option<(usize, std::result::Result<Heading, String>)> {
    let (mut above, mut last_fault) = (Vec::<String>::new(), None);
    for (number, line) in lines.take(HEADING_WITHIN) {
        let mut own = if line.len() < 4000 {
            names(line)
        } else {
            Vec::new()
        };
        let is_units = own
            .iter()
            .all(|name| words(name).count() <= 2 && !name.contains("eff"))
            && !line.contains(|c: char| c.is_ascii_digit());
        if is_units && above.len() >= own.len() {
            own.resize(above.len(), String::new());
            own = above
                .iter()
                .zip(own)
                .map(|(name, unit)| format!("{name} {unit}"))
                .collect();
        }
        match Heading::of(&own) {
            Some(Ok(heading)) => return Some((number, Ok(heading))),
            // A title may name the unit too, so a later line is tried first.
            Some(fault) => last_fault = Some((number, fault)),
            None => {}
        }
        above = own;
    }
    last_fault
}

/// The rows of a table, in rising frequency. `name` is for errors.
pub fn read(bytes: &[u8], name: &str) -> Result<Vec<Row>> {
    check_size(name, bytes.len())?;
    let whole = |problem: String| Error::file(name, None, problem);
    let text = decode(bytes).ok_or_else(|| whole("this is binary data. Save it as CSV.".into()))?;
    let mut lines = lines(&text);
    let (line, heading) = heading(&mut lines).ok_or_else(|| {
        whole(format!(
            "no column is a loss in dB/m, dB/mm, dB/cm or dB/in. {EXAMPLE}"
        ))
    })?;
    let heading = heading.map_err(|problem| Error::file(name, Some(line), problem))?;
    if lines.left() > MOST_ROWS {
        return Err(whole(format!(
            "the table has too many rows. The limit is {MOST_ROWS}."
        )));
    }
    let (mut rows, mut marks) = (Vec::new(), DecimalMarks::default());
    for (line, text) in lines.filter(|(_, text)| !text.starts_with(['#', '%', '!'])) {
        let row = read_row(text, &heading, &mut marks);
        rows.extend(row.map_err(|problem| Error::file(name, Some(line), problem))?);
    }
    if rows.is_empty() {
        return Err(whole("the table has no rows above 0 Hz.".into()));
    }
    let mut rows = crate::numeric::sorted_by(&rows, |row: &Row| row[0]);
    if let Some(pair) = rows.windows(2).find(|pair| pair[0][0] == pair[1][0]) {
        let frequency = crate::warning::hertz(pair[0][0]);
        return Err(whole(format!("{frequency} has two rows. Keep one line's.")));
    }
    // A loss is often given as S21, which is negative.
    if 2 * rows.iter().filter(|row| row[1] < 0.0).count() > rows.len() {
        rows.iter_mut().for_each(|row| row[1] = -row[1]);
    }
    Ok(rows)
}

/// `None` for a row with no loss, and for DC.
fn read_row(
    text: &str,
    heading: &Heading,
    marks: &mut DecimalMarks,
) -> std::result::Result<Option<Row>, String> {
    let cells = Separator::of(text).split(text);
    let mut value = |place: usize| {
        let cell = cells
            .clone()
            .nth(place)
            .ok_or("the row has too few cells.")?;
        match marks.read(cell) {
            Cell::Number(value) if value.abs() < 1e18 => Ok(value),
            Cell::Empty | Cell::Missing => Ok(f64::NAN),
            _ => Err(format!("{} is not a number.", quoted(cell))),
        }
    };
    let frequency = value(heading.frequency.0)? * heading.frequency.1;
    let loss = value(heading.loss.0)? * heading.loss.1;
    let eps_eff = heading.eps_eff.map_or(Ok(f64::NAN), value)?;
    if let Some(ambiguity) = marks.ambiguity() {
        return Err(ambiguity.into());
    }
    if frequency < 0.0 || eps_eff <= 0.0 {
        return Err("a frequency or an eps_eff cannot be negative.".into());
    }
    Ok((frequency > 0.0 && !loss.is_nan()).then_some([frequency, loss, eps_eff]))
}
