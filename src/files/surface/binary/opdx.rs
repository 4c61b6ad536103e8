//! Bruker Dektak's OPDx: nested lists of named and typed items. `1D_Data` holds the profiles, and
//! `2D_Data` the maps.

use super::bytes::{Bytes, Type};
use super::map;
use crate::files::surface::channels::{Channels, MOST_CHANNELS};
use crate::files::surface::fault::{Fault, Result};
use crate::files::surface::scan::Scan;
use crate::input::units::metres_per;

pub const MAGIC: &[u8] = b"VCA DATA\x01\0\0\x55";

const END_OF_LIST: u8 = 0x7F;
/// A channel's list has about twenty. The bound keeps a file of nothing but names cheap.
const MOST_ITEMS: usize = 20_000;
/// An array of doubles opens with their type and their size.
const ARRAY_HEADER: usize = 5;

/// Each item's name, with the bytes of its value.
struct List<'a>(Vec<(&'a [u8], Bytes<'a>)>);

fn damaged() -> Fault {
    Fault::whole("the file's list of items is damaged, or is of a kind that is not read.")
}

/// Splits off a value whose length comes first, after the length of that length.
fn take_sized<'a>(rest: &mut Bytes<'a>) -> Result<Bytes<'a>> {
    match rest.take_count(Type::U8)? {
        1 => rest.take_counted(Type::U8),
        2 => rest.take_counted(Type::U16),
        4 => rest.take_counted(Type::U32),
        _ => Err(damaged()),
    }
}

fn take_value<'a>(rest: &mut Bytes<'a>, kind: u8) -> Result<Bytes<'a>> {
    match kind {
        // Booleans, integers, floats and times.
        0x01..=0x03 => rest.take(1),
        0x04 | 0x05 => rest.take(2),
        0x06 | 0x07 | 0x0C => rest.take(4),
        0x0A | 0x0B | 0x0D => rest.take(8),
        0x15 => rest.take(9),
        // Text, quantities, units and lists.
        0x12 | 0x13 | 0x18 | 0x46 | 0x47 | 0x7D => take_sized(rest),
        // Arrays and the like, which open with the name of their type.
        0x0E | 0x40 | 0x42 | 0x45 | 0x7C => {
            rest.take_counted(Type::U32)?;
            take_sized(rest)
        }
        // A matrix, which has two such names.
        0x00 => {
            rest.take_counted(Type::U32)?;
            rest.take(4)?;
            rest.take_counted(Type::U32)?;
            take_sized(rest)
        }
        _ => Err(damaged()),
    }
}

impl<'a> List<'a> {
    fn read(mut rest: Bytes<'a>) -> Result<Self> {
        let mut items = Vec::new();
        while items.len() < MOST_ITEMS {
            let (name, kind) = (rest.take_counted(Type::U32)?, rest.take(1)?.data[0]);
            if kind == END_OF_LIST {
                return Ok(Self(items));
            }
            items.push((name.data, take_value(&mut rest, kind)?));
        }
        Err(damaged())
    }

    fn get(&self, name: &str) -> Result<Bytes<'a>> {
        let found = self.0.iter().find(|(own, _)| *own == name.as_bytes());
        found.map(|&(_, value)| value).ok_or_else(damaged)
    }

    /// A quantity in metres, if it is a length. It is a number, its unit's name, and the symbol.
    fn length(&self, name: &str) -> Option<f64> {
        let mut rest = self.get(name).ok()?;
        let value = rest.take(8).ok()?.number(0, Type::F64).ok()?;
        rest.take_counted(Type::U32).ok()?;
        Some(value * metres_per(&rest.take_counted(Type::U32).ok()?.text())?)
    }

    /// The extent `name` runs from the first of `count` points to the last.
    fn step(&self, name: &str, count: usize) -> f64 {
        self.length(name).unwrap_or(0.0) / (count as f64 - 1.0)
    }
}

pub fn read(file: Bytes, channels: &mut Channels) -> Result<Scan> {
    let top = List::read(file.after(MAGIC.len())?)?;
    let primary = top.get("MetaData").and_then(List::read);
    let primary = primary.and_then(|list| list.get("PrimaryData2D")).ok();
    let mut recorded = Vec::new();
    for group in ["2D_Data", "1D_Data"] {
        let Ok(group) = top.get(group) else { continue };
        for (key, content) in List::read(group)?.0.into_iter().take(MOST_CHANNELS) {
            let is_primary = primary.is_some_and(|primary| primary.data == key);
            recorded.insert(if is_primary { 0 } else { recorded.len() }, content);
        }
    }
    let offer = |&content: &Bytes| {
        let list = List::read(content)?;
        let kind = list.get("DataKind").map_or("Height".into(), Bytes::text);
        Ok((kind, list.length("DataScale").is_some()))
    };
    let offers: Vec<_> = recorded.iter().map(offer).collect::<Result<_>>()?;
    let channel = List::read(recorded[channels.choose_recorded(&offers)?])?;
    let scale = channel.length("DataScale").unwrap_or(0.0);

    if let Ok(matrix) = channel.get("Matrix") {
        let [rows, columns] = [matrix.count(0, Type::U32)?, matrix.count(4, Type::U32)?];
        let heights = matrix.after(8)?.grid(Type::F32, [columns, rows])?;
        let step = [
            channel.step("Dimension2Extent", columns),
            channel.step("Dimension1Extent", rows),
        ];
        return map(heights, columns, step, scale);
    }
    let points = channel.get("NumPoints")?.count(0, Type::U32)?;
    let array = channel.get("Array")?.after(ARRAY_HEADER)?;
    let step = channel.step("Extent", points);
    map(
        array.grid(Type::F64, [points, 1])?,
        points,
        [step; 2],
        scale,
    )
}
