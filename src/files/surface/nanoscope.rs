//! The header of a Bruker NanoScope ASCII export. A table follows, with a column for each channel
//! and a row for each pixel.

use super::fault::Result;
use super::settings::{MOST_HEADER_LINES, Settings, bare, number};
use super::stated::{Stated, height_unit};
use crate::files::text::Lines;
use crate::input::units::metres_per;

pub fn is_header_line(line: &str) -> bool {
    line.trim_start_matches([' ', '\t', '"']).starts_with('\\')
}

/// Reads the header, and leaves `lines` at the table's heading.
pub fn read_header(lines: &mut Lines) -> Result<Stated> {
    let header = lines.clone().take_while(|(_, line)| is_header_line(line));
    let header: Vec<_> = header.take(MOST_HEADER_LINES).collect();
    lines.by_ref().take(header.len()).for_each(drop);

    // The image's own list holds what was captured, and the scan list only what was planned.
    let is_image =
        |(_, line): &(usize, &str)| bare(line).to_ascii_lowercase().ends_with("image list");
    let (planned, image) = header.split_at(header.iter().position(is_image).unwrap_or(0));
    let settings = Settings::of(image.iter().chain(planned).copied(), ':');
    let count = |keys: [&str; 3]| {
        let value = keys.iter().find_map(|key| settings.get(key))?.value;
        number(value.split_whitespace().next()?)
    };
    let columns = count(["Samps/line", "Valid data len X", "Samples/line"]);
    let rows = count(["Number of lines", "Valid data len Y", "Lines"]);
    let height = match settings.get("Exported image units") {
        Some(unit) => height_unit(unit.line, unit.value)?,
        None => None,
    };
    let size = columns.zip(rows).map(<[f64; 2]>::from);
    Ok(Stated {
        height,
        size,
        spacing: size.and_then(|size| spacing(&settings, size)),
        ..Stated::default()
    })
}

/// From `Scan Size: 5 2.5 ~m`, or from `Scan Size: 5000 nm` and `Aspect Ratio: 2:1`.
pub fn spacing(settings: &Settings, [columns, rows]: [f64; 2]) -> Option<[f64; 2]> {
    let words: Vec<&str> = settings
        .get("Scan Size")?
        .value
        .split_whitespace()
        .take(4)
        .collect();
    let (unit, sizes) = words.split_last()?;
    let unit = metres_per(&unit.replace('~', "u"))?;
    let (width, height) = (number(sizes.first()?)?, number(sizes.last()?)?);
    let aspect = || {
        let (across, down) = settings.get("Aspect Ratio")?.value.split_once(':')?;
        Some(number(across)? / number(down)?)
    };
    // Where both sizes are the same, the height is still to be divided by the aspect ratio.
    let aspect = if width == height {
        aspect().unwrap_or(1.0)
    } else {
        1.0
    };
    Some([unit * width / columns, unit * height / aspect / rows])
}
