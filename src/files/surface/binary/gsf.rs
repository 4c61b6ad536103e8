//! Gwyddion Simple Field: a text header, zeros up to a multiple of four bytes, then `f32` heights.

use crate::files::surface::fault::{Result, grid_size};
use crate::files::surface::scan::Scan;
use crate::files::surface::settings::Settings;
use crate::files::surface::stated::height_unit;
use crate::files::text::lines;
use crate::input::units::metres_per;

pub const MAGIC: &[u8] = b"Gwyddion Simple Field 1.0";

const KEYS: [&str; 6] = ["XRes", "YRes", "XReal", "YReal", "XYUnits", "ZUnits"];

pub fn read(bytes: &[u8]) -> Result<Scan> {
    let end = bytes.iter().position(|&byte| byte == 0).unwrap_or(0);
    let header = String::from_utf8_lossy(&bytes[..end]);
    let mut settings = Settings::of(lines(&header), '=');
    // Keys are case-sensitive, and any other is the writer's own: `xres` is not `XRes`.
    settings.0.retain(|setting| KEYS.contains(&setting.key));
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
