//! Zygo's `.dat`, as the MetroPro Reference Guide (OMP-0347) describes it: a big-endian header,
//! the intensities, and then the phase in counts.

use super::bytes::{Bytes, Type};
use super::{map, remove_markers};
use crate::files::surface::channels::Channels;
use crate::files::surface::fault::{Fault, Result};
use crate::files::surface::scan::Scan;
use crate::files::surface::zygo::{NO_PHASE_FROM, counts_per_wave};

const HEADER_SIZE_AT: usize = 6;
const INTENSITY_SIZE_AT: usize = 60;
const COLUMNS_AT: usize = 68;
const ROWS_AT: usize = 70;
/// Waves of height in a wave of phase: a half, in reflection.
const SCALE_FACTOR_AT: usize = 164;
const WAVELENGTH_AT: usize = 168;
const OBLIQUITY_AT: usize = 176;
const PIXEL_SIZE_AT: usize = 184;
const RESOLUTION_AT: usize = 218;
const IS_INVERTED_AT: usize = 232;

pub fn read(file: Bytes, channels: &mut Channels) -> Result<Scan> {
    let file = file.big_endian_if(true);
    let (short, float) = (
        |at| file.count(at, Type::U16),
        |at| file.number(at, Type::F32),
    );
    let size = [short(COLUMNS_AT)?, short(ROWS_AT)?];
    if size == [0, 0] {
        let problem = "the file holds intensities but no heights. Save it with its phase data.";
        return Err(Fault::whole(problem));
    }
    let phase = file
        .after(file.count(HEADER_SIZE_AT, Type::U32)?)?
        .after(file.count(INTENSITY_SIZE_AT, Type::U32)?)?;
    let mut counts = phase.grid(Type::I32, size)?;
    remove_markers(&mut counts, |count| count >= NO_PHASE_FROM);

    let sign = if short(IS_INVERTED_AT)? == 0 {
        1.0
    } else {
        -1.0
    };
    let per_wave = float(SCALE_FACTOR_AT)? * float(OBLIQUITY_AT)? * float(WAVELENGTH_AT)?;
    let scale = sign * per_wave / counts_per_wave(short(RESOLUTION_AT)? as f64);
    channels.only_height()?;
    map(counts, size[0], [float(PIXEL_SIZE_AT)?; 2], scale)
}
