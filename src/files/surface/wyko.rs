//! The ASCII export of Wyko and Bruker Vision: named blocks, of which the arrays are the channels.
//!
//! The first line's flags give the layout (0 for a matrix, 1 for x, y and z in pixels, 2 for the
//! same in millimetres) and the heights' unit (0 for waves, 1 for nanometres). A matrix has
//! `X Size` lines of `Y Size` values.

use super::channels::{Channels, Likelihood};
use super::fault::{Fault, Result, grid_size};
use super::scan::{Lateral, Scan};
use super::settings::{MOST_HEADER_LINES, Setting, Settings, bare};
use crate::files::cells::{Cell, DecimalMarks, Separator};
use crate::files::text::Lines;

pub const MAGIC: &str = "Wyko ASCII Data File Format";

pub const HEIGHT_BLOCKS: [&str; 5] = ["RAW_DATA", "RAW DATA", "Raw", "OPD", "SAMPLE_DATA"];

pub fn read(mut lines: Lines, channels: &mut Channels) -> Result<Scan> {
    let (first, signature) = lines.next().unwrap_or_default();
    let flags: Vec<char> = signature
        .chars()
        .filter(char::is_ascii_digit)
        .take(2)
        .collect();
    let [layout @ '0'..='2', unit @ '0'..='1'] = flags[..] else {
        return Err(Fault::at(
            first,
            "this Wyko layout is not known. Export a matrix.",
        ));
    };
    let separator = [b'\t', b';', b',']
        .into_iter()
        .find(|mark| signature.as_bytes().contains(mark))
        .map_or(Separator::Space, Separator::Mark);

    let (settings, arrays) = blocks(lines, separator);
    let offer = |(name, _): &(&str, Lines)| (name.to_string(), Likelihood::Named);
    let offers: Vec<_> = arrays.iter().map(offer).collect();
    if offers.is_empty() {
        return Err(Fault::whole(
            "the file has no block of heights, such as RAW_DATA.",
        ));
    }
    let data = arrays[channels.choose(&offers)?].1.clone();
    let (x_size, y_size) = (settings.number("X Size")?, settings.number("Y Size")?);
    let (columns, rows) = grid_size(y_size, x_size, data.bytes_left())?;

    let nanometres = match unit {
        '0' => settings.number("Wavelength")? / settings.optional_number("Mult")?.unwrap_or(1.0),
        _ => 1.0,
    };
    if !(1e-9..1e9).contains(&nanometres) {
        return Err(Fault::whole("Wavelength and Mult must be above 0."));
    }
    let height_unit = Some(1e-9 * nanometres);
    let pixel = settings.optional_number("Pixel_size")?.map(|mm| 1e-3 * mm);
    let aspect = settings.optional_number("Aspect")?.unwrap_or(1.0);
    if layout == '0' {
        let heights = array(data, separator, columns, rows)?;
        let spacing = pixel.map(|pixel| [pixel * aspect, pixel]);
        return Ok(Scan::grid(heights, columns, spacing, height_unit));
    }
    grid_size(3.0, x_size * y_size, data.bytes_left())?;
    let mut triples = array(data, separator, 3, columns * rows)?;
    let mut lateral = Lateral::Metres(1e-3);
    if layout == '1' {
        triples
            .iter_mut()
            .skip(1)
            .step_by(3)
            .for_each(|y| *y *= aspect);
        lateral = pixel
            .filter(|&pixel| pixel > 0.0)
            .map_or(Lateral::Samples, Lateral::Metres);
    }
    Ok(Scan::cloud(triples, height_unit, lateral))
}

/// A block opens with its name, and an array's rows with a number or `Bad`.
fn is_block(line: &str) -> bool {
    let line = line.trim_start_matches([' ', '"']);
    let is_missing = |word: &str| {
        line.get(..3)
            .is_some_and(|start| start.eq_ignore_ascii_case(word))
    };
    line.starts_with(char::is_alphabetic) && !is_missing("bad") && !is_missing("nan")
}

/// The single values, and each array of heights with the lines from its first row on.
fn blocks<'a>(
    mut lines: Lines<'a>,
    separator: Separator,
) -> (Settings<'a>, Vec<(&'a str, Lines<'a>)>) {
    let (mut settings, mut arrays) = (Settings::default(), Vec::new());
    while let Some((line, text)) = lines.find(|(_, text)| is_block(text)) {
        let text = bare(text);
        let starts_with = |name: &&str| {
            let rest = text.get(name.len()..).unwrap_or("_");
            !rest.starts_with(|c: char| c == '_' || c.is_alphanumeric())
                && text[..name.len()].eq_ignore_ascii_case(name)
        };
        if let Some(name) = HEIGHT_BLOCKS.into_iter().find(starts_with) {
            arrays.push((name, lines.clone()));
        } else {
            let size = ["X Size", "Y Size"].into_iter().find(starts_with);
            let key = size.or(separator.split(text).next()).unwrap_or_default();
            let value = separator.split(text).last().unwrap_or_default();
            settings.0.push(Setting { line, key, value });
        }
        if settings.0.len() > MOST_HEADER_LINES || arrays.len() > HEIGHT_BLOCKS.len() {
            break;
        }
    }
    (settings, arrays)
}

/// `rows` lines of `columns` values. A missing one is `Bad` or an empty cell.
fn array(lines: Lines, separator: Separator, columns: usize, rows: usize) -> Result<Vec<f64>> {
    let mut values = Vec::with_capacity(columns * rows);
    let mut marks = DecimalMarks::default();
    for (row, (line, text)) in lines.take_while(|(_, text)| !is_block(text)).enumerate() {
        let mut count = 0;
        for cell in separator.split(text) {
            let is_within = row < rows && count < columns;
            match marks.read(cell) {
                Cell::Text => return Err(Fault::not_a_number(line, cell)),
                Cell::Number(value) if is_within => values.push(value),
                _ if is_within => values.push(f64::NAN),
                Cell::Empty => continue,
                _ => {
                    return Err(Fault::at(
                        line,
                        "there are more values than the header claims.",
                    ));
                }
            }
            count += 1;
        }
        if row < rows && count < columns {
            let problem = format!("this row has {count} values where the header claims {columns}.");
            return Err(Fault::at(line, problem));
        }
    }
    if values.len() < columns * rows {
        return Err(Fault::wrong_count(
            columns as f64,
            rows as f64,
            values.len(),
        ));
    }
    Ok(values)
}
