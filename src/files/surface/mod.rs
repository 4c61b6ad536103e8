//! Profiles and height maps, as AFM and profilometer software exports them.

mod columns;
mod gsf;
mod sdf;
mod stated_units;
mod table;

use super::text::{check_size, decode};
use crate::numeric::{extent, sorted_by};
use crate::{Error, Result};

/// A scan in the file's own units.
#[derive(Clone, Debug, PartialEq)]
pub struct Scan {
    /// x, y and height of each measured point.
    pub points: Vec<[f64; 3]>,
    /// How many points the instrument marked as not measured.
    pub missing: usize,
    /// Whether the points lie on one line, in rising x.
    pub is_profile: bool,
    /// Metres in a unit of height, if the file says.
    pub height_unit: Option<f64>,
    /// What x and y count.
    pub lateral: Lateral,
}

/// What a scan's x and y count.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lateral {
    /// Units of this many metres.
    Metres(f64),
    /// A unit that the file does not state.
    Unstated,
    /// Samples, at a spacing that the file does not state.
    Samples,
}

/// A fault in a scan: its line, if it has one, and its cause.
type Fault = (Option<usize>, String);

const HOW_TO_EXPORT: &str = "Export the height channel as text (XYZ, matrix or CSV) or as ISO \
                             25178 .sdf, or open the file in Gwyddion and save it as .gsf.";

/// Reads a scan, telling the format from the content. `name` is for errors.
pub fn read(bytes: &[u8], name: &str) -> Result<Scan> {
    check_size(name, bytes.len())?;
    let scan = if bytes.starts_with(gsf::MAGIC) {
        gsf::read(bytes)
    } else if sdf::is_binary(bytes) {
        sdf::read_binary(bytes)
    } else {
        match decode(bytes) {
            Some(text) if sdf::is_text(&text) => sdf::read_text(&text),
            Some(text) => table::read(&text).and_then(columns::interpret),
            None => Err((
                None,
                format!("this is a binary format that Roughline cannot read. {HOW_TO_EXPORT}"),
            )),
        }
    };
    let scan = scan.map_err(|(line, problem)| Error::file(name, line, problem))?;
    if scan.points.len() < 3 {
        return Err(Error::file(
            name,
            None,
            "the scan has fewer than three measured points.",
        ));
    }
    Ok(scan)
}

impl Scan {
    /// Sets aside the missing points, and orders a profile.
    fn new(
        mut points: Vec<[f64; 3]>,
        is_profile: bool,
        height_unit: Option<f64>,
        lateral: Lateral,
    ) -> Self {
        let count = points.len();
        points.retain(|point| point.iter().all(|value| value.abs() < 1e30));
        remove_no_data_marker(&mut points);
        if is_profile {
            points = sorted_by(&points, |point| point[0]);
        }
        Self {
            missing: count - points.len(),
            points,
            is_profile,
            height_unit,
            lateral,
        }
    }

    /// Heights row by row, `columns` to a row, with the x and y spacing in metres if it is known.
    fn of_grid(
        heights: impl Iterator<Item = f64>,
        columns: usize,
        spacing: Option<[f64; 2]>,
        height_unit: Option<f64>,
    ) -> Self {
        let spacing = spacing.filter(|steps| steps.iter().all(|step| (1e-15..1e3).contains(step)));
        let [dx, dy] = spacing.unwrap_or([1.0; 2]);
        let point = |(index, height): (usize, f64)| match columns {
            1 => [index as f64 * dy, 0.0, height],
            _ => [
                (index % columns) as f64 * dx,
                (index / columns) as f64 * dy,
                height,
            ],
        };
        let points: Vec<_> = heights.enumerate().map(point).collect();
        let is_profile = columns == 1 || points.len() == columns;
        Self::new(
            points,
            is_profile,
            height_unit,
            spacing.map_or(Lateral::Samples, |_| Lateral::Metres(1.0)),
        )
    }
}

/// Some software writes a run of nines, such as −9999, for a point that it could not measure.
/// That is told from a height by lying farther from all the others than they span.
fn remove_no_data_marker(points: &mut Vec<[f64; 3]>) {
    let (lowest, highest) = extent(points.iter().map(|point| point[2]));
    for marker in [lowest, highest] {
        let digits = marker.abs().to_string();
        if !digits.starts_with("999") || digits.contains(|c| c != '9' && c != '.') {
            continue;
        }
        let others = points.iter().map(|point| point[2]).filter(|&z| z != marker);
        let (low, high) = extent(others);
        if high > low && (low - marker).max(marker - high) > high - low {
            points.retain(|point| point[2] != marker);
        }
    }
}

/// The `key = value` lines of a header.
struct Settings<'a>(Vec<(usize, &'a str, &'a str)>);

impl<'a> Settings<'a> {
    fn of(lines: impl Iterator<Item = (usize, &'a str)>) -> Self {
        let setting = |(number, line): (usize, &'a str)| {
            line.split_once('=')
                .map(|(key, value)| (number, key.trim(), value.trim()))
        };
        Self(lines.filter_map(setting).collect())
    }

    fn text(&self, key: &str) -> Option<(usize, &'a str)> {
        self.0
            .iter()
            .find(|entry| entry.1.eq_ignore_ascii_case(key))
            .map(|entry| (entry.0, entry.2))
    }

    fn number(&self, key: &str) -> std::result::Result<f64, Fault> {
        let (line, text) = self
            .text(key)
            .ok_or_else(|| (None, format!("the header has no {key}.")))?;
        let value = text
            .replace(',', ".")
            .parse()
            .ok()
            .filter(|value: &f64| value.is_finite());
        value.ok_or_else(|| {
            (
                Some(line),
                format!(
                    "{key} is {}, which is not a number.",
                    crate::error::quoted(text)
                ),
            )
        })
    }
}

/// Checks a header's grid against the values that the file holds, before anything is allocated.
fn grid_size(columns: f64, rows: f64, held: usize) -> std::result::Result<(usize, usize), Fault> {
    let is_count = |count: f64| count >= 1.0 && count.fract() == 0.0;
    if is_count(columns) && is_count(rows) && columns * rows <= held as f64 {
        return Ok((columns as usize, rows as usize));
    }
    Err((
        None,
        format!(
            "the header claims {columns} × {rows} points, but the file holds {held}. It is cut \
             short or damaged."
        ),
    ))
}
