//! The units that a text export states above its numbers.

use super::Fault;
use crate::error::quoted;
use crate::input::units::{Dimension, metres_per};

/// A real heading is short. The bound keeps a huge line of words from taking long.
const MOST_WORDS: usize = 100;

/// Lengths in metres. Whatever the header does not state is `None`.
#[derive(Clone, Copy, Debug, Default)]
pub struct StatedUnits {
    pub height: Option<f64>,
    pub lateral: Option<f64>,
    /// The width and height of the scanned area, which mark Gwyddion's matrix export.
    pub area: Option<[f64; 2]>,
}

/// A height channel's unit, or `None` if it is blank.
pub fn height_unit(line: usize, unit: &str) -> Result<Option<f64>, Fault> {
    // "A" may be amperes, from a current channel.
    match metres_per(unit).filter(|_| unit != "A") {
        None if !unit.is_empty() => Err((
            Some(line),
            format!(
                "the values are in {}, which is not a length. Export the height channel.",
                quoted(unit)
            ),
        )),
        metres => Ok(metres),
    }
}

impl StatedUnits {
    pub fn of(header: &[(usize, &str)]) -> Result<Self, Fault> {
        let mut units = Self::default();
        let mut sizes = Vec::new();
        let mut headings = Vec::new();
        for &(number, line) in header {
            let line = line.trim_matches(|c: char| c.is_whitespace() || ",;\"".contains(c));
            let (key, value) = line
                .split_once([':', '='])
                .or(line.split_once([',', ';', '\t']))
                .unwrap_or((line, ""));
            let (key, value) = (
                key.to_lowercase(),
                value.trim_matches(|c: char| c.is_whitespace() || ",;\"[]()".contains(c)),
            );
            let is_lateral = words(&key).any(|word| {
                [
                    "x", "y", "xy", "xunit", "xunits", "yunit", "yunits", "xyunits", "lateral",
                ]
                .contains(&word)
            });
            let is_size = value.ends_with(char::is_alphabetic) && key.starts_with('#');
            // Gwyddion translates its keys, so its lines are known by their order and their values.
            if let Some(size) = Dimension::Length.parse(value, "").ok().filter(|_| is_size) {
                sizes.push(size);
            } else if key.contains("value unit") {
                units.height = height_unit(number, value)?;
            } else if let Some(unit) =
                metres_per(value).filter(|_| key.contains("unit") || sizes.len() == 2)
            {
                *(if is_lateral {
                    &mut units.lateral
                } else {
                    &mut units.height
                }) = Some(unit);
            } else {
                headings.push(line);
            }
        }
        units.area = sizes.try_into().ok().filter(|_| units.height.is_some());
        // The column names and a row of units are the last two lines, in either order.
        for line in headings.iter().rev().take(2) {
            let (lateral, height) = column_units(line);
            (units.lateral, units.height) = (units.lateral.or(lateral), units.height.or(height));
        }
        Ok(units)
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
}

/// The place of x, y and z among the columns that a heading such as `z (nm), x (µm)` names.
pub fn named_columns(heading: &str) -> [Option<usize>; 3] {
    let named: Vec<usize> = words(heading)
        .filter_map(axis_of)
        .take(MOST_WORDS)
        .collect();
    let is_plain = named.len() <= 3
        && (0..3).all(|axis| named.iter().filter(|&&other| other == axis).count() <= 1);
    [0, 1, 2].map(|axis| {
        named
            .iter()
            .position(|&other| other == axis)
            .filter(|_| is_plain)
    })
}

/// 0, 1 or 2 for a word that names x, y or z.
fn axis_of(word: &str) -> Option<usize> {
    let names: [&[&str]; 3] = [
        &["x", "position", "distance", "lateral"],
        &["y"],
        &["z", "height"],
    ];
    names
        .iter()
        .position(|names| names.iter().any(|name| word.eq_ignore_ascii_case(name)))
}

/// The lateral and height units in a line such as `x (µm), z (nm)` or `Lateral um,Raw Angstrom`.
/// A unit belongs to the axis named just before it, and otherwise the last one is the height's.
fn column_units(line: &str) -> (Option<f64>, Option<f64>) {
    let words: Vec<&str> = words(line).take(MOST_WORDS).collect();
    let unit_at = |index: usize| {
        let word = *words.get(index)?;
        // "5 µm" is a size in a title, and a bare "in" or "a" is a word.
        let is_size = index > 0 && words[index - 1].bytes().all(|byte| byte.is_ascii_digit());
        let is_also_a_word = ["in", "a", "n", "u"]
            .iter()
            .any(|other| word.eq_ignore_ascii_case(other));
        let is_bracketed = || {
            [format!("({word})"), format!("[{word}]")]
                .iter()
                .any(|form| line.contains(form))
        };
        metres_per(word).filter(|_| !is_size && (!is_also_a_word || is_bracketed()))
    };
    let after = |axis| {
        (0..words.len())
            .filter(|&index| axis_of(words[index]) == Some(axis))
            .find_map(|index| unit_at(index + 1))
    };
    let last = words.len().saturating_sub(1);
    let ends_with_x = last > 0 && axis_of(words[last - 1]) == Some(0);
    let height = after(2).or(unit_at(last).filter(|_| !ends_with_x));
    (
        after(0).or_else(|| {
            (0..last)
                .find_map(unit_at)
                .filter(|_| after(2).is_none() || unit_at(last).is_some())
        }),
        height,
    )
}
