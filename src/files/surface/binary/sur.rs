//! Digital Surf's `.sur` and `.pro`: a header of 512 bytes, a comment, a private part, and then
//! integers, plain or in zlib streams. Of a series, or of a map with its picture, the first is read.

use super::archive::{check_expansion, inflate_zlib};
use super::bytes::{Bytes, Type};
use super::{map, remove_markers};
use crate::files::surface::channels::Channels;
use crate::files::surface::fault::{Fault, Result};
use crate::files::surface::scan::Scan;
use crate::files::surface::stated::height_unit;
use crate::input::units::metres_per;

const PLAIN: &[u8] = b"DIGITAL SURF";
const COMPRESSED: &[u8] = b"DSCOMPRESSED";

const HAS_GAPS_AT: usize = 86;
const BITS_AT: usize = 98;
const LOWEST_AT: usize = 100;
const SIZE_AT: usize = 108;
/// The steps of x, y and height, and their units.
const STEPS_AT: usize = 120;
const UNITS_AT: usize = 180;
/// From 1 to 3 the heights are upside down. 2 and 3 mirror the map as well, which changes no result.
const INVERSION_AT: usize = 290;
const COMMENT_SIZE_AT: usize = 334;
const PRIVATE_SIZE_AT: usize = 336;
const HEADER_SIZE: usize = 512;

/// A text export may open with the maker's name too.
pub fn is_one(bytes: &[u8]) -> bool {
    (bytes.starts_with(PLAIN) || bytes.starts_with(COMPRESSED))
        && bytes.iter().take(SIZE_AT).any(|&byte| byte == 0)
}

/// A count of streams, each one's size when expanded and when packed, and then the streams.
fn expand(mut rest: Bytes) -> Result<Vec<u8>> {
    let count = rest.take_count(Type::U32)?;
    let directory = rest.take(count.saturating_mul(8))?;
    let size = |stream: usize, which: usize| directory.count(8 * stream + 4 * which, Type::U32);
    let total = (0..count).try_fold(0, |sum, stream| Ok(sum + size(stream, 0)? as u64))?;
    check_expansion(rest.data.len(), total)?;
    let (mut content, mut at) = (vec![0; total as usize], 0);
    for stream in 0..count {
        let output = &mut content[at..][..size(stream, 0)?];
        inflate_zlib(rest.take(size(stream, 1)?)?.data, output)?;
        at += output.len();
    }
    Ok(content)
}

pub fn read(file: Bytes, channels: &mut Channels) -> Result<Scan> {
    let short = |at| file.count(at, Type::U16);
    // Old files have µ as DOS wrote it.
    let unit = |axis: usize| {
        Ok(file
            .part(UNITS_AT + 16 * axis, 16)?
            .text()
            .replace('æ', "µ"))
    };
    let step = |axis: usize| file.number(STEPS_AT + 4 * axis, Type::F32);
    let lateral = |axis| Ok(step(axis)? * metres_per(&unit(axis)?).unwrap_or(0.0));
    let height_unit = height_unit(0, &unit(2)?).map_err(Fault::without_line)?;
    channels.choose_recorded(&[("Height".into(), height_unit.is_some())])?;

    let stored = match short(BITS_AT)? {
        16 => Type::I16,
        32 => Type::I32,
        _ => return Err(Fault::whole("the header of the heights is damaged.")),
    };
    let count = |axis: usize| file.count(SIZE_AT + 4 * axis, Type::I32);
    let size = [count(0)?, count(1)?];
    let data = file.after(HEADER_SIZE + short(COMMENT_SIZE_AT)? + short(PRIVATE_SIZE_AT)?)?;
    let mut heights = match file.data.starts_with(COMPRESSED) {
        true => Bytes::little_endian(&expand(data)?).grid(stored, size)?,
        false => data.grid(stored, size)?,
    };
    if short(HAS_GAPS_AT)? == 1 {
        let marker = file.number(LOWEST_AT, Type::I32)? - 2.0;
        remove_markers(&mut heights, |height| height == marker);
    }
    let is_inverted = (1..=3).contains(&short(INVERSION_AT)?);
    let scale = if is_inverted { -1.0 } else { 1.0 } * step(2)? * height_unit.unwrap_or(0.0);
    map(heights, size[0], [lateral(0)?, lateral(1)?], scale)
}
