//! Image Metrology's BCR-STM and BCRF: `key = value` lines in 8 or 16 bits, padded to a stated
//! length, and then 16-bit integers or floats.

use super::bytes::{Bytes, Type};
use super::{map, remove_markers};
use crate::files::surface::channels::Channels;
use crate::files::surface::fault::Result;
use crate::files::surface::scan::Scan;
use crate::files::surface::settings::Settings;
use crate::files::surface::stated::height_unit;
use crate::files::text::{characters, lines};
use crate::input::units::metres_per;
use crate::warning::Warning;

/// In characters. Older files do not state it.
const USUAL_HEADER: usize = 2048;
/// The integer for a point that was not measured. The float is the greatest, which no scan keeps.
const VOID: f64 = 32767.0;

pub fn is_one(bytes: &[u8]) -> bool {
    let start = characters(&bytes[..bytes.len().min(48)]).replace(' ', "");
    start.starts_with("fileformat=bcr")
}

pub fn read(file: Bytes, channels: &mut Channels, warnings: &mut Vec<Warning>) -> Result<Scan> {
    let width = if file.data[..4].contains(&0) { 2 } else { 1 };
    let start = characters(&file.data[..file.data.len().min(width * USUAL_HEADER)]);
    let stated = Settings::of(lines(&start), '=').optional_number("headersize")?;
    let stated = stated.map_or(USUAL_HEADER, |length| length as usize);
    let header = characters(file.part(0, stated.saturating_mul(width))?.data);
    let settings = Settings::of(lines(header.split('\0').next().unwrap_or_default()), '=');

    let format = settings.get("fileformat").map_or("", |it| it.value);
    let is_float = format.starts_with("bcrf");
    let stored = if is_float { Type::F32 } else { Type::I16 };
    let size = [settings.number("xpixels")?, settings.number("ypixels")?];
    let data = file
        .after(stated * width)?
        .big_endian_if(settings.optional_number("intelmode")? == Some(0.0));
    let mut heights = data.grid(stored, size.map(|count| count as usize))?;

    let unit = match settings.get("zunit") {
        Some(unit) => height_unit(unit.line, unit.value)?,
        None => None,
    };
    let mut per_count = settings.optional_number("bit2nm")?.unwrap_or(1.0);
    if !is_float {
        remove_markers(&mut heights, |height| height == VOID);
    } else if std::mem::replace(&mut per_count, 1.0) != 1.0 {
        let message = "The header's bit2nm was not used, because it scales integers, and these \
                       heights are floats in their own unit.";
        warnings.push(Warning::new("height_scale", message));
    }
    let step = |length, unit, count: f64| -> Result<f64> {
        let unit = settings.get(unit).map_or("nm", |unit| unit.value);
        let length = settings.optional_number(length)?.unwrap_or(0.0);
        Ok(length * metres_per(unit).unwrap_or(0.0) / count)
    };
    let step = [
        step("xlength", "xunit", size[0])?,
        step("ylength", "yunit", size[1])?,
    ];
    channels.only_height()?;
    let scale = per_count * unit.unwrap_or(1e-9);
    map(heights, size[0] as usize, step, scale)
}
