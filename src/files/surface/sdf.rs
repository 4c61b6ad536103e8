//! The surface data file of ISO 25178-71, as text or binary. Its scales are in metres.

use super::{Fault, Scan, Settings, grid_size};
use crate::error::quoted;
use crate::files::cells::NumberReader;
use crate::files::text::lines;

const DIALECTS: [&str; 3] = ["ISO-", "BCR-", "NIST"];

fn has_signature(start: &[u8], kind: u8) -> bool {
    let is_dialect = |rest: &[u8]| {
        DIALECTS
            .iter()
            .any(|name| rest.eq_ignore_ascii_case(name.as_bytes()))
    };
    start.len() > 4 && start[0].to_ascii_lowercase() == kind && is_dialect(&start[1..5])
}

pub fn is_binary(bytes: &[u8]) -> bool {
    has_signature(bytes, b'b')
}

pub fn is_text(text: &str) -> bool {
    has_signature(text.trim_start().as_bytes(), b'a')
}

pub fn read_text(text: &str) -> Result<Scan, Fault> {
    let mut lines = lines(text);
    let within_record = |(_, line): &(usize, &str)| line.trim() != "*";
    let settings = Settings::of(lines.by_ref().take_while(within_record));
    let (mut numbers, mut values) = (NumberReader::default(), Vec::new());
    for (number, line) in lines.take_while(within_record) {
        let not_a_number =
            |cell: &str| (Some(number), format!("{} is not a number.", quoted(cell)));
        // Rows may end in a tab, which must not count as a missing point.
        numbers
            .read(&line.replace('\t', " "), &mut values)
            .map_err(not_a_number)?;
    }
    let (columns, rows) = (
        settings.number("NumPoints")?,
        settings.number("NumProfiles")?,
    );
    if columns * rows < values.len() as f64 {
        return Err((
            None,
            format!(
                "the header claims {columns} × {rows} points, but the file holds {}.",
                values.len()
            ),
        ));
    }
    let (columns, _) = grid_size(columns, rows, values.len())?;
    let scales = [
        settings.number("Xscale")?,
        settings.number("Yscale")?,
        settings.number("Zscale")?,
    ];
    scan(values.into_iter(), columns, scales)
}

pub fn read_binary(bytes: &[u8]) -> Result<Scan, Fault> {
    // The signature, the maker and two dates come first. Version 2 widens the two counts.
    const COUNTS_AT: usize = 8 + 10 + 12 + 12;
    let count_size = if bytes.get(5) == Some(&b'2') { 4 } else { 2 };
    let scales_at = COUNTS_AT + 2 * count_size;
    let flags_at = scales_at + 4 * 8;
    let (header, data) = bytes
        .split_at_checked(flags_at + 3)
        .ok_or((None, "the header is cut short.".to_owned()))?;
    if header[flags_at] != 0 {
        return Err((
            None,
            "the data is compressed. Export it without compression.".into(),
        ));
    }
    // Size, and the value for the little-endian bits. An integer type's extreme marks a bad point.
    let (size, value): (usize, fn(u64) -> f64) = match header[flags_at + 1] {
        0 => (1, |bits| bits as f64),
        1 => (2, |bits| unless(bits as u16, u16::MAX)),
        2 => (4, |bits| unless(bits as u32, u32::MAX)),
        3 => (4, |bits| f32::from_bits(bits as u32).into()),
        4 => (1, |bits| (bits as i8).into()),
        5 => (2, |bits| unless(bits as i16, i16::MIN)),
        6 => (4, |bits| unless(bits as i32, i32::MIN)),
        7 => (8, f64::from_bits),
        other => {
            return Err((
                None,
                format!("data type {other} is not one of ISO 25178-71."),
            ));
        }
    };
    let count = |index: usize| {
        little_endian(&header[COUNTS_AT + index * count_size..][..count_size]) as f64
    };
    let (columns, rows) = grid_size(count(0), count(1), data.len() / size)?;
    let scales =
        [0, 1, 2].map(|index| f64::from_bits(little_endian(&header[scales_at + 8 * index..][..8])));
    scan(
        data.chunks_exact(size)
            .take(columns * rows)
            .map(little_endian)
            .map(value),
        columns,
        scales,
    )
}

fn little_endian(bytes: &[u8]) -> u64 {
    bytes
        .iter()
        .rev()
        .fold(0, |bits, &byte| bits << 8 | u64::from(byte))
}

fn unless<T: PartialEq + Into<f64>>(value: T, bad: T) -> f64 {
    if value == bad { f64::NAN } else { value.into() }
}

fn scan(
    values: impl Iterator<Item = f64>,
    columns: usize,
    [x, y, z]: [f64; 3],
) -> Result<Scan, Fault> {
    if !(1e-30..1e3).contains(&z) {
        return Err((
            None,
            format!("Zscale is {z:e}. It must be a positive length in metres."),
        ));
    }
    // A single profile has a Yscale of 0.
    Ok(Scan::of_grid(
        values,
        columns,
        Some([x, if y == 0.0 { x } else { y }]),
        Some(z),
    ))
}
