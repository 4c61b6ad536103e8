//! Layers' tables of Dk and Df in a worksheet: a field for each layer.

use std::collections::BTreeMap;

use super::Entry;
use crate::error::quoted;
use crate::input::units::Dimension;
use crate::input::{Design, DielectricRow, DielectricTable, Input};
use crate::{Error, Result};

/// The input of each layer's εr, and the start of that layer's keys.
pub fn layers() -> impl Iterator<Item = (&'static Input, &'static str)> {
    let inputs = Input::all().iter();
    let layers =
        inputs.filter(|input| input.place.name == "eps_r" && input.place.part != "support");
    layers.map(|input| (input, input.key.trim_end_matches("er")))
}

/// Gives `design` the tables among `values`, whose single values then follow them.
pub fn resolve(design: &mut Design, values: &mut BTreeMap<&'static str, Entry>) -> Result<()> {
    for (input, start) in layers() {
        let key = format!("{start}table");
        let Some(Entry::Text(text)) = values.get(key.as_str()) else {
            continue;
        };
        let table = read(&key, text)?;
        design.set_table(input.place.part, input.index, table);
        let row = table.nearest(design.substrate.reference_frequency);
        for (end, value) in [("er", row.eps_r), ("tand", row.loss_tangent)] {
            if let Some(entry) = values.get_mut(format!("{start}{end}").as_str()) {
                *entry = Entry::Number(value);
            }
        }
    }
    Ok(())
}

/// Reads rows between semicolons, each `frequency:Dk:Df`.
pub fn read(key: &str, text: &str) -> Result<DielectricTable> {
    let row = |row: &str| {
        let cells: [&str; 3] = row.split(':').collect::<Vec<_>>().try_into().map_err(|_| {
            let allowed = "frequency:Dk:Df, as in 1GHz:3.69:0.009; 10GHz:3.64:0.01";
            Error::input(
                key,
                format!("{} is not a row. Allowed: {allowed}.", quoted(row.trim())),
            )
        })?;
        let value =
            |place: usize, unit| DielectricTable::LIMITS[place].parse(key, cells[place], unit);
        Ok([value(0, "GHz")?, value(1, "")?, value(2, "")?])
    };
    let rows = text.split(';').filter(|row| !row.trim().is_empty());
    DielectricTable::of_field(key, &rows.map(row).collect::<Result<Vec<_>>>()?)
}

/// The text that [`read`] reads back exactly.
pub fn write(table: &DielectricTable) -> String {
    let row = |row: &DielectricRow| {
        let [eps_r, loss] =
            [row.eps_r, row.loss_tangent].map(|it| Dimension::Ratio.format_exact(it));
        format!(
            "{}:{eps_r}:{loss}",
            Dimension::Frequency.format_exact(row.frequency)
        )
    };
    table.rows().iter().map(row).collect::<Vec<_>>().join("; ")
}
