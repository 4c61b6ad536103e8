//! Wyko's and Bruker Vision's `.opd`: a directory of named blocks, and then the blocks in its order.

use super::bytes::{Bytes, Type};
use super::{map, remove_markers};
use crate::files::surface::channels::{Channels, MOST_CHANNELS};
use crate::files::surface::fault::{Fault, Result};
use crate::files::surface::scan::Scan;
use crate::files::surface::wyko::HEIGHT_BLOCKS;

/// An entry is a name of 16 bytes, a type, a length and attributes. The first is the directory's own.
const ENTRY_SIZE: usize = 24;
const ARRAY: usize = 3;
const FLOAT: usize = 7;
const DOUBLE: usize = 8;
/// A 16-bit height from here up marks a point that was not measured.
const BAD_FROM: f64 = 32766.0;
/// Vision makes room for a thousand.
const MOST_BLOCKS: usize = 20_000;

struct Block<'a> {
    name: String,
    kind: usize,
    content: Bytes<'a>,
}

fn blocks(file: Bytes<'_>) -> Result<Vec<Block<'_>>> {
    let mut rest = file.after(2)?;
    let directory = rest.take(rest.count(18, Type::I32)?)?;
    let mut blocks = Vec::new();
    for entry in directory
        .data
        .chunks_exact(ENTRY_SIZE)
        .skip(1)
        .take(MOST_BLOCKS)
    {
        let entry = Bytes::little_endian(entry);
        blocks.push(Block {
            name: entry.part(0, 16)?.text(),
            kind: entry.count(16, Type::U16)?,
            content: rest.take(entry.count(18, Type::I32)?)?,
        });
    }
    Ok(blocks)
}

/// The value of a block of one number. Its length is a surer guide than its stated type.
fn value(blocks: &[Block], name: &str) -> Option<f64> {
    let block = blocks.iter().find(|block| block.name == name)?;
    let stored = match (block.kind, block.content.data.len()) {
        (_, 2) => Type::I16,
        (DOUBLE, _) => Type::F64,
        (FLOAT, _) => Type::F32,
        _ => Type::I32,
    };
    block.content.number(0, stored).ok()
}

pub fn read(file: Bytes, channels: &mut Channels) -> Result<Scan> {
    let blocks = blocks(file)?;
    let arrays = blocks.iter().filter(|block| block.kind == ARRAY);
    let arrays: Vec<&Block> = arrays.take(MOST_CHANNELS).collect();
    let offer = |block: &&Block| (block.name.clone(), HEIGHT_BLOCKS.contains(&&*block.name));
    let offers: Vec<_> = arrays.iter().map(offer).collect();
    let array = arrays[channels.choose_recorded(&offers)?].content;

    let [columns, rows] = [array.count(0, Type::U16)?, array.count(2, Type::U16)?];
    let stored = match array.count(4, Type::U16)? {
        2 => Type::I16,
        4 => Type::F32,
        _ => return Err(Fault::whole("the header of the heights is damaged.")),
    };
    // The file goes column by column.
    let data = array.after(6)?;
    let mut heights = data.grid(stored, [columns, rows])?;
    for (index, height) in heights.iter_mut().enumerate() {
        let place = index % columns * rows + index / columns;
        *height = data.number(place * stored.size(), stored)?;
    }
    if stored == Type::I16 {
        remove_markers(&mut heights, |height| height >= BAD_FROM);
    }

    // Heights are in waves times Mult, the wavelength is in nanometres, and a pixel in millimetres.
    let value = |name, default| value(&blocks, name).unwrap_or(default);
    let scale = 1e-9 * value("Wavelength", 0.0) / value("Mult", 1.0);
    let pixel = 1e-3 * value("Pixel_size", 0.0);
    map(
        heights,
        columns,
        [pixel, pixel * value("Aspect", 1.0)],
        scale,
    )
}
