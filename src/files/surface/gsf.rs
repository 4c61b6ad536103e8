//! Gwyddion Simple Field: a text header, zeros up to a multiple of four bytes, then `f32` heights.

use super::fault::{Result, grid_size};
use super::scan::Scan;
use super::settings::Settings;
use super::stated::height_unit;
use crate::files::text::lines;
use crate::input::units::metres_per;

pub const MAGIC: &[u8] = b"Gwyddion Simple Field 1.0";

pub fn read(bytes: &[u8]) -> Result<Scan> {
    let end = bytes.iter().position(|&byte| byte == 0).unwrap_or(0);
    let header = String::from_utf8_lossy(&bytes[..end]);
    let settings = Settings::of(lines(&header), '=');
    let (values, _) = bytes
        .get(end + 4 - end % 4..)
        .unwrap_or_default()
        .as_chunks::<4>();
    let (columns, rows) = grid_size(
        settings.number("XRes")?,
        settings.number("YRes")?,
        values.len(),
    )?;

    let unit = match settings.get("ZUnits") {
        Some(unit) => height_unit(unit.line, unit.value)?,
        None => None,
    };
    let lateral_unit = settings
        .get("XYUnits")
        .and_then(|unit| metres_per(unit.value));
    let step = |key, count: usize| Some(settings.number(key).ok()? * lateral_unit? / count as f64);
    let spacing = step("XReal", columns)
        .zip(step("YReal", rows))
        .map(<[f64; 2]>::from);
    let heights = values[..columns * rows]
        .iter()
        .map(|&value| f64::from(f32::from_le_bytes(value)));
    Ok(Scan::grid(heights.collect(), columns, spacing, unit))
}
