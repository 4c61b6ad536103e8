//! Keyence's laser microscopes. VK3 and VK4 are a table of offsets, the settings and the images.
//! VK6 and VK7 are a thumbnail and then a zip archive, which holds a VK4.

use super::archive::Archive;
use super::bytes::{Bytes, Type};
use super::map;
use crate::files::surface::channels::Channels;
use crate::files::surface::fault::{Fault, Result};
use crate::files::surface::scan::Scan;

/// The offsets of three images of height, for the layers of a film. 0 stands for none.
const HEIGHT_OFFSETS_AT: usize = 36;
/// Within the settings: the picometres in a step of x, of y and of height.
const SCALES_AT: usize = 168;
/// An image has seven numbers and a palette before its data.
const IMAGE_HEADER: usize = 7 * 4 + 768;

pub fn read_archive(bytes: &[u8], channels: &mut Channels) -> Result<Scan> {
    let inner = Archive::open(bytes)?.required("Vk4File")?;
    read(Bytes::little_endian(&inner), channels)
}

pub fn read(file: Bytes, channels: &mut Channels) -> Result<Scan> {
    let settings = file.after(if file.data.starts_with(b"VK3") {
        80
    } else {
        84
    })?;
    let metres = |axis: usize| Ok(1e-12 * settings.number(SCALES_AT + 4 * axis, Type::U32)?);

    let (mut offers, mut images) = (Vec::new(), Vec::new());
    for (layer, name) in ["Height", "Height 2", "Height 3"].into_iter().enumerate() {
        let offset = file.count(HEIGHT_OFFSETS_AT + 4 * layer, Type::U32)?;
        if offset > 0 {
            offers.push((name.to_owned(), true));
            images.push(file.after(offset)?);
        }
    }
    let image = images[channels.choose_recorded(&offers)?];
    let size = [image.count(0, Type::U32)?, image.count(4, Type::U32)?];
    let stored = match image.count(8, Type::U32)? {
        8 => Type::U8,
        16 => Type::U16,
        32 => Type::U32,
        _ => return Err(Fault::whole("the header of the heights is damaged.")),
    };
    let heights = image.after(IMAGE_HEADER)?.grid(stored, size)?;
    let mut scan = map(heights, size[0], [metres(0)?, metres(1)?], metres(2)?)?;
    // The bottom of the range is also what a point gets that returned no light.
    scan.remove_marker_if_far(0.0);
    Ok(scan)
}
