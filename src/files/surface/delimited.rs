//! Any table of text: a profile, x y z points, a list of channels or a matrix of heights.

use super::blocks::Blocks;
use super::channels::{Channels, Likelihood};
use super::columns::Columns;
use super::fault::{Fault, Result};
use super::headings::{self, Column, Role};
use super::scan::Scan;
use super::settings::bare;
use super::stated::{HeightScale, Stated};
use super::table::{Table, even_step};
use crate::files::text::Lines;
use crate::warning::Warning;

/// A table of more columns is a matrix, whatever its heading.
const MOST_CHANNELS: usize = 24;

/// Reads the table in `lines`. `known` is what an instrument's own header has stated above them.
pub fn read(
    lines: Lines,
    known: Stated,
    channels: &mut Channels,
    warnings: &mut Vec<Warning>,
) -> Result<Scan> {
    let file = Blocks::read(lines)?;
    let (index, stated) = choose_block(&file, &known, channels)?;
    let (table, skipped) = file.take(index, stated.area.is_some())?;
    warnings.extend(skipped);

    let named = named_columns(&table, &stated);
    let stated = if named.is_some() {
        stated
    } else {
        stated.with_loose_units()
    };
    let table = if stated.area.is_some() || named.is_some() {
        table
    } else {
        table.upright()
    };
    let mut scan = if is_matrix(&table, named.is_some(), &stated) {
        matrix(table, &stated)?
    } else {
        let columns = named.unwrap_or_else(|| (0..table.columns).map(Column::unnamed).collect());
        Columns {
            table,
            columns,
            warnings,
        }
        .into_scan(&stated, channels)?
    };
    if let Some(marker) = stated.marker {
        scan.remove_marker(marker);
    }
    warnings.extend(stated.scale.and_then(|scale| apply_scale(&mut scan, scale)));
    warnings.extend(stated.unknown_scale.map(|line| {
        let message = format!(
            "Line {line} states a scale, but not of what, so it was not used. If it is the \
             heights', name it \"Z scale\"."
        );
        Warning::new("scale_not_used", message)
    }));
    Ok(scan)
}

/// The place of the table that holds the height, and what is stated of it.
fn choose_block(file: &Blocks, known: &Stated, channels: &mut Channels) -> Result<(usize, Stated)> {
    let (mut found, mut offers): (Vec<(usize, Stated)>, _) = (Vec::new(), Vec::new());
    let mut first_fault = None;
    for (index, block) in file.blocks.iter().enumerate() {
        let header = block.header();
        let mut stated = match known.clone().with(&header) {
            Ok(stated) => stated,
            Err(fault) => {
                first_fault.get_or_insert(fault);
                continue;
            }
        };
        // The line that sets a later table apart is its title. The first has its own in that place.
        let title_from_end = file.blocks.last().map_or(0, |last| last.header().len());
        let title = header
            .len()
            .checked_sub(title_from_end)
            .and_then(|place| header.get(place));
        let title = title.map(|(_, line)| bare(line.trim_start_matches(['#', '%'])));
        let name = match (&stated.channel, title) {
            (Some(name), _) => name.clone(),
            (None, Some(title)) if title_from_end > 1 || !title.contains(['(', '[']) => {
                title.to_owned()
            }
            _ => format!("table {}", index + 1),
        };
        // Later traces may have only a title, under the first one's heading.
        if let Some((_, first)) = found.first()
            && header.len() == 1
            && stated.height.is_none()
            && stated.clone().with_loose_units().height.is_none()
        {
            stated = Stated {
                channel: None,
                ..first.clone()
            };
        }
        let is_other = Column::named(&name, 0).role == Role::Other;
        offers.push((
            name,
            if is_other {
                Likelihood::Unlikely
            } else {
                Likelihood::Possible
            },
        ));
        found.push((index, stated));
    }
    match first_fault {
        Some(fault) if found.is_empty() => Err(fault),
        _ if file.blocks.len() == 1 && found[0].1.channel.is_none() => Ok(found.remove(0)),
        _ => Ok(found.remove(channels.choose(&offers)?)),
    }
}

/// The columns as their headings describe them, if there is a heading for each.
fn named_columns(table: &Table, stated: &Stated) -> Option<Vec<Column>> {
    if table.columns > MOST_CHANNELS {
        return None;
    }
    let names = headings::names(&stated.headings, table.separator, table.places.last()? + 1)?;
    let column = |(index, &place): (usize, &usize)| Column::named(&names[place], index);
    let columns: Vec<Column> = table.places.iter().enumerate().map(column).collect();
    // A spreadsheet may number the columns of a matrix, or label the one that holds its y.
    let is_known = |column: &Column| column.role != Role::Unknown || column.unit.is_some();
    let is_long = table.rows() > 10 * table.columns;
    (table.columns <= 3 || is_long || columns[1..].iter().any(is_known)).then_some(columns)
}

fn is_matrix(table: &Table, is_named: bool, stated: &Stated) -> bool {
    let is_long = table.rows() > 10 * table.columns;
    let holds = |count: usize| {
        stated
            .size
            .is_some_and(|[columns, rows]| columns * rows == count as f64)
    };
    match table.columns {
        _ if is_named => false,
        1 => false,
        2..=3 => stated.area.is_some() && !(table.columns == 3 && is_long),
        _ if holds(table.rows()) || table.has_normals() => false,
        _ if holds(table.values.len()) || stated.area.is_some() => true,
        columns => columns > 8 || !is_long,
    }
}

fn matrix(mut table: Table, stated: &Stated) -> Result<Scan> {
    if let Some([columns, rows]) = stated.size
        && columns >= 1.0
        && columns * rows == table.values.len() as f64
    {
        // The rows may be wrapped, or the header may count the other way round.
        let columns = if rows == table.columns as f64 {
            table.columns
        } else {
            columns as usize
        };
        let spacing = stated.spacing_of(columns, table.values.len() / columns);
        return Ok(Scan::grid(table.values, columns, spacing, stated.height));
    }
    // Spreadsheets put the positions down the first column and along the first row.
    let (mut x_step, mut y_step) = (table.x_step, None);
    if stated.area.is_none() && table.columns > 4 && table.rows() > 1 {
        if x_step.is_none() {
            // With no corner cell, the first row ends a cell early.
            let first = &table.values[..table.columns];
            let has_corner = first[0].is_nan() || !first[table.columns - 1].is_nan();
            let positions = &first[usize::from(has_corner)..][..table.columns - 1];
            x_step = even_step(positions.iter().copied());
            if x_step.is_some() {
                table.values.drain(..table.columns);
            }
        }
        if table.rows() > 3 {
            y_step = even_step(table.column(0));
        }
        if y_step.is_some() || table.x_step.is_some() {
            table.crop(1, table.columns);
        }
    }
    if let Some([columns, rows]) = stated.size
        && columns * rows > table.values.len() as f64
    {
        return Err(Fault::wrong_count(columns, rows, table.values.len()));
    }
    let of_axes = || {
        Some([
            x_step?.abs() * stated.lateral?,
            y_step?.abs() * stated.lateral?,
        ])
    };
    let spacing = stated
        .spacing_of(table.columns, table.rows())
        .or_else(of_axes);
    Ok(Scan::grid(
        table.values,
        table.columns,
        spacing,
        stated.height,
    ))
}

/// A bare factor multiplies the heights, and a length is their unit unless they have one. Some
/// programs give the same name to a display range, so the user is told either way.
fn apply_scale(scan: &mut Scan, scale: HeightScale) -> Option<Warning> {
    let HeightScale {
        line,
        factor,
        is_length,
    } = scale;
    let outcome = if !(1e-30..1e30).contains(&factor.abs()) {
        "was not used, because it is out of range"
    } else if is_length && scan.height_unit.is_some() {
        "was not used, because the heights have a unit of their own"
    } else if is_length {
        scan.remove_unstated_markers();
        scan.scale(1.0, factor.signum());
        scan.height_unit = Some(factor.abs());
        "was taken as the height of one count"
    } else if factor == 1.0 {
        return None;
    } else {
        scan.remove_unstated_markers();
        scan.scale(1.0, factor);
        "was applied to the heights"
    };
    Some(Warning::new(
        "height_scale",
        format!("The scale on line {line} {outcome}."),
    ))
}
