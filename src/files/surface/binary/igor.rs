//! Igor binary waves of version 5 (WaveMetrics' Technical Note 003), as Asylum Research's AFMs save
//! them: columns, rows, and a labelled layer for each channel.

use super::bytes::{Bytes, Type};
use super::unscaled_map;
use crate::files::surface::channels::{Channels, MOST_CHANNELS, is_height_name};
use crate::files::surface::fault::{Fault, Result};
use crate::files::surface::scan::Scan;
use crate::files::surface::stated::height_unit;
use crate::input::units::metres_per;

/// The wave's size counts from here.
const WAVE_AT: usize = 64;
const POINTS_AT: usize = 76;
const TYPE_AT: usize = 80;
const DIMENSIONS_AT: usize = 132;
const STEPS_AT: usize = 148;
/// Four bytes for the data's unit, and for each dimension's.
const UNITS_AT: usize = 212;
const DATA_AT: usize = 384;
const LABEL_SIZE: usize = 32;

fn in_own_order(file: Bytes) -> Bytes {
    file.big_endian_if(file.data.first() == Some(&0))
}

/// The columns, rows, layers and chunks. A dimension that is not used counts 1.
fn dimensions(file: Bytes) -> Result<[usize; 4]> {
    let mut counts = [1; 4];
    for (axis, count) in counts.iter_mut().enumerate() {
        *count = file.count(DIMENSIONS_AT + 4 * axis, Type::I32)?.max(1);
    }
    Ok(counts)
}

/// The format has no signature, so its version and its count of points must do.
pub fn is_one(file: Bytes) -> bool {
    let file = in_own_order(file);
    let points = dimensions(file).map(|counts| counts.iter().map(|&it| it as f64).product());
    file.count(0, Type::U16).ok() == Some(5)
        && points.is_ok_and(|points| file.number(POINTS_AT, Type::I32).ok() == Some(points))
}

fn stored_type(code: usize) -> Result<Type> {
    Ok(match code {
        0x02 => Type::F32,
        0x04 => Type::F64,
        0x08 => Type::I8,
        0x10 => Type::I16,
        0x20 => Type::I32,
        0x48 => Type::U8,
        0x50 => Type::U16,
        0x60 => Type::U32,
        _ => return Err(Fault::whole("the Igor wave does not hold real numbers.")),
    })
}

pub fn read(file: Bytes, channels: &mut Channels) -> Result<Scan> {
    let file = in_own_order(file);
    let stored = stored_type(file.count(TYPE_AT, Type::U16)?)?;
    let [columns, rows, layers, _] = dimensions(file)?;

    // The header gives the size of each part in turn: the wave, its formula and its note, five long
    // units, and each dimension's labels.
    let (mut rest, mut parts) = (file.after(WAVE_AT)?, Vec::new());
    for index in 0..12 {
        parts.push(rest.take(file.count(4 + 4 * index, Type::I32)?)?);
    }
    let unit = |index: usize| match parts[3 + index] {
        long if !long.data.is_empty() => Ok(long.text()),
        _ => file.part(UNITS_AT + 4 * index, 4).map(Bytes::text),
    };
    let step = |axis: usize| -> Result<f64> {
        let unit = unit(1 + axis)?;
        if !unit.is_empty() && metres_per(&unit).is_none() {
            let problem = "the Igor wave is a curve over time or the like, and no scan.";
            return Err(Fault::whole(problem));
        }
        Ok(metres_per(&unit).unwrap_or(0.0) * file.number(STEPS_AT + 8 * axis, Type::F64)?)
    };
    let step = [step(0)?, step(1)?];

    // Asylum gives every layer the unit of the first, so only its label tells a height.
    let offer = |layer: usize| {
        let label = parts[10].part(LABEL_SIZE * (1 + layer), LABEL_SIZE);
        match label.map(Bytes::text) {
            Ok(label) if !label.is_empty() => (label.clone(), is_height_name(&label)),
            _ => (format!("layer {}", layer + 1), true),
        }
    };
    let offers: Vec<_> = (0..layers.min(MOST_CHANNELS)).map(offer).collect();
    let layer = channels.choose_recorded(&offers)?;
    let unit = match height_unit(0, &unit(0)?) {
        Err(_) if is_height_name(&offers[layer].0) => Some(1.0),
        unit => unit.map_err(Fault::without_line)?,
    };
    let start = (layer * columns * rows).saturating_mul(stored.size());
    let data = parts[0].after(DATA_AT - WAVE_AT)?.after(start)?;
    let heights = data.grid(stored, [columns, rows])?;
    Ok(unscaled_map(heights, columns, step, unit))
}
