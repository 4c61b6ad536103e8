//! The XYZ and ASCII exports of Zygo MetroPro and Mx.
//!
//! Both have a header whose fields are known by their line and place, and records that end in `#`.
//! XYZ heights are in micrometres. ASCII heights are phase counts, after a record of intensities.

use super::fault::{Fault, Result, check_count, grid_size};
use super::scan::{Lateral, Scan};
use super::settings::{bare, heights, number};
use crate::files::cells::{Cell, DecimalMarks, Separator};
use crate::files::text::Lines;

pub const XYZ_MAGIC: &str = "Zygo XYZ Data File";
pub const ASCII_MAGIC: &str = "Zygo ASCII Data File";

/// A phase count from this value up marks a point that was not measured.
pub const NO_PHASE_FROM: f64 = 2_147_483_640.0;

/// What the header says of the heights.
struct Header {
    columns: f64,
    rows: f64,
    /// Metres between pixels, if the camera was calibrated.
    pixel: Option<f64>,
    metres_per_count: f64,
}

/// The counts of phase in a wave, at the header's `resolution`. NaN if that is none of Zygo's.
pub fn counts_per_wave(resolution: f64) -> f64 {
    match resolution {
        0.0 => 4096.0,
        1.0 => 32768.0,
        2.0 => 131072.0,
        _ => f64::NAN,
    }
}

fn within_record((_, line): &(usize, &str)) -> bool {
    bare(line) != "#"
}

impl Header {
    fn read(lines: &mut Lines) -> Result<Self> {
        let numbers = |(_, line): (usize, &str)| -> Vec<f64> {
            let cells = Separator::of(line)
                .split(line)
                .filter(|cell| !cell.is_empty());
            cells.map_while(number).take(10).collect()
        };
        let header: Vec<Vec<f64>> = lines
            .take_while(within_record)
            .take(20)
            .map(numbers)
            .collect();
        // Three lines of free text lie between the sizes and the optics. Some may be blank.
        let optics = (4..header.len()).find(|&line| header[line].len() == 8);
        let cut_short = || Fault::whole("the Zygo header is cut short or damaged.");
        let optics = optics.ok_or_else(cut_short)?;
        let (&[_, _, columns, rows], &[_, scale, wavelength, _, obliquity, _, pixel, _]) =
            (&header[3][..], &header[optics][..])
        else {
            return Err(cut_short());
        };
        let resolution = header.get(optics + 3).and_then(|line| line.first());
        let counts_per_wave = resolution.map_or(f64::NAN, |&code| counts_per_wave(code));
        Ok(Self {
            columns,
            rows,
            pixel: (pixel > 0.0).then_some(pixel),
            metres_per_count: scale * obliquity * wavelength / counts_per_wave,
        })
    }
}

pub fn read_xyz(mut lines: Lines) -> Result<Scan> {
    let header = Header::read(&mut lines)?;
    let room = lines.left();
    check_count(3.0 * room.saturating_sub(1) as f64)?;
    let mut triples = Vec::with_capacity(3 * room);
    let mut marks = DecimalMarks::default();
    let mut is_closed = false;
    for (line, text) in lines {
        is_closed = !within_record(&(line, text));
        if is_closed {
            break;
        }
        let mut cells = Separator::of(text).split(text);
        for axis in 0..3 {
            let cell = cells.next().unwrap_or_default();
            triples.push(match marks.read(cell) {
                Cell::Number(value) => value,
                // Spaces split "No Data" in two.
                Cell::Text if axis == 2 && cell.eq_ignore_ascii_case("no") => f64::NAN,
                Cell::Missing => f64::NAN,
                _ => return Err(Fault::not_a_number(line, cell)),
            });
        }
        if cells.any(|cell| number(cell).is_some()) {
            return Err(Fault::at(line, "this row has more than x, y and a height."));
        }
    }
    let held = triples.len() / 3;
    if !is_closed && (held as f64) < header.columns * header.rows {
        return Err(Fault::wrong_count(header.columns, header.rows, held));
    }
    let lateral = header.pixel.map_or(Lateral::Samples, Lateral::Metres);
    Ok(Scan::cloud(triples, Some(1e-6), lateral))
}

pub fn read_ascii(mut lines: Lines) -> Result<Scan> {
    let header = Header::read(&mut lines)?;
    if !(1e-20..1.0).contains(&header.metres_per_count) {
        return Err(Fault::whole(
            "the header's wavelength, scale factor or phase resolution is not valid.",
        ));
    }
    let size = grid_size(header.columns, header.rows, lines.bytes_left())?;
    let _intensities = lines.by_ref().take_while(within_record).count();
    let mut counts = heights(lines.take_while(within_record), size)?;
    for count in counts.iter_mut().filter(|count| **count >= NO_PHASE_FROM) {
        *count = f64::NAN;
    }
    let spacing = header.pixel.map(|pixel| [pixel; 2]);
    Ok(Scan::grid(
        counts,
        size.0,
        spacing,
        Some(header.metres_per_count),
    ))
}
