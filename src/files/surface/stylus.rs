//! The profiles of stylus instruments: ISO 5436-2's `.smd`, and Taylor Hobson's `.prf`
//! (<http://resource.npl.co.uk/softgauges/Help.htm>).
//!
//! Both are records: the axes, then remarks, then the values. An axis is a line such as
//! `CZ A 200 um 1.0e-3 L`: its name, its kind, its count of points, its unit, the scale of its
//! values, their type and, in `.smd`, the step of an evenly stepped axis.

use super::fault::{Fault, Result, grid_size};
use super::scan::{Lateral, Scan};
use super::settings::{MOST_HEADER_LINES, bare, heights, number};
use super::stated::height_unit;
use crate::files::cells::Separator;
use crate::files::text::{Lines, characters};

/// In `.smd`, zeros end the words, Ctrl-C the records, and Ctrl-Z the file.
const CONTROLS: [char; 3] = ['\0', '\x03', '\x1A'];

struct Axis {
    points: f64,
    /// Metres in one of its values.
    scale: f64,
    /// In the same values. Without it, the positions are listed.
    step: Option<f64>,
}

/// Whether `bytes` open as `.smd` does. Its control characters would have it taken for binary.
pub fn is_smd(bytes: &[u8]) -> bool {
    let start = characters(&bytes[..bytes.len().min(64)]);
    let letters = start.replace(|c: char| !c.is_ascii_alphanumeric(), "");
    letters.starts_with("ISO5436") && !start.trim_start().starts_with(['#', '%'])
}

/// Whether `lines` open with the axes of either format.
pub fn has_axes(lines: Lines) -> bool {
    let is_height_axis = |(_, line)| {
        matches!(words(line)[..], ["CZ", kind, points, _, scale, ..]
            if kind.len() == 1 && number(points).and(number(scale)).is_some())
    };
    lines.take(12).any(is_height_axis)
}

fn words(line: &str) -> Vec<&str> {
    let cells = Separator::of(line).split(line).take(20);
    let words = cells.flat_map(|cell| cell.split(|c: char| c <= ' '));
    words.filter(|word| !word.is_empty()).take(20).collect()
}

fn ends_record(line: &str) -> bool {
    line.contains('\x03') || matches!(bare(line), "EOR" | "EOF")
}

fn axis(line: usize, words: &[&str]) -> Result<Axis> {
    let damaged = || Fault::at(line, "an axis needs a kind, a count, a unit and a scale.");
    let [_, kind, points, unit, scale, ..] = *words else {
        return Err(damaged());
    };
    if kind == "R" {
        let problem = "a relative axis is not read. Export absolute values.";
        return Err(Fault::at(line, problem));
    }
    let unit = height_unit(line, unit)?.ok_or_else(damaged)?;
    let scale = unit * number(scale).ok_or_else(damaged)?;
    if !(1e-30..1e3).contains(&scale.abs()) {
        return Err(damaged());
    }
    Ok(Axis {
        points: number(points).ok_or_else(damaged)?,
        scale,
        step: words.get(6).and_then(|step| number(step)),
    })
}

/// The x, y and z axes. `lines` is left at the first value.
fn read_header(lines: &mut Lines) -> Result<[Option<Axis>; 3]> {
    let mut axes = [None, None, None];
    let place = |name: &str| ["CX", "CY", "CZ"].iter().position(|&own| own == name);
    let (mut records, mut opens_record) = (0, false);
    for _ in 0..MOST_HEADER_LINES {
        let Some((line, text)) = lines.clone().next() else {
            break;
        };
        let words = words(text);
        let first = words.first().copied().unwrap_or_default();
        if opens_record && (records > 1 || number(first).is_some()) && !words.is_empty() {
            return Ok(axes);
        }
        lines.next();
        if let Some(place) = place(first).filter(|_| records == 0) {
            axes[place] = Some(axis(line, &words)?);
        } else if let ["SPACING", name, step, ..] = words[..]
            && let Some(axis) = place(name).and_then(|place| axes[place].as_mut())
        {
            axis.step = Some(number(step).ok_or_else(|| Fault::not_a_number(line, step))?);
        }
        records += usize::from(ends_record(text));
        opens_record = ends_record(text) || (opens_record && words.is_empty());
    }
    Err(Fault::whole(
        "the file has no record of heights. It is cut short or damaged.",
    ))
}

/// Pairs of position and height, from values that list one axis after the other or both in turn.
/// Writers differ in that, so the positions are known by rising or falling throughout.
fn pairs(values: &[f64]) -> Option<Vec<f64>> {
    let count = values.len() / 2;
    // Where the positions start, where the heights start, and the stride of both.
    let layouts = [(0, count, 1), (0, 1, 2), (count, 0, 1), (1, 0, 2)];
    let column = |start: usize, stride| values[start..].iter().step_by(stride).take(count);
    let (x, z, stride) = layouts.into_iter().find(|&(x, _, stride)| {
        column(x, stride).is_sorted_by(|a, b| a < b) || column(x, stride).is_sorted_by(|a, b| a > b)
    })?;
    let points = column(x, stride).zip(column(z, stride));
    Some(points.flat_map(|(&x, &z)| [x, z]).collect())
}

pub fn read(mut lines: Lines) -> Result<Scan> {
    let [Some(x), y, Some(z)] = read_header(&mut lines)? else {
        return Err(Fault::whole("the header lacks the axis CX or CZ."));
    };
    let room = lines.bytes_left();
    let record = lines
        .take_while(|(_, text)| !ends_record(text))
        .map(|(line, text)| (line, text.trim_matches(CONTROLS)));
    let mut scan = match x.step {
        Some(step) => {
            let rows = y.as_ref().map_or(1.0, |y| y.points);
            let size = grid_size(x.points, rows, room)?;
            let across = step * x.scale;
            let down = y.and_then(|y| Some(y.step? * y.scale)).unwrap_or(across);
            let spacing = Some([across, down].map(f64::abs));
            Scan::grid(heights(record, size)?, size.0, spacing, Some(z.scale.abs()))
        }
        None => {
            let values = heights(record, grid_size(2.0, z.points, room)?)?;
            let pairs = pairs(&values)
                .ok_or_else(|| Fault::whole("the positions of CX do not run one way."))?;
            Scan::profile(pairs, Some(z.scale.abs()), Lateral::Metres(x.scale.abs()))
        }
    };
    scan.scale(1.0, z.scale.signum());
    Ok(scan)
}
