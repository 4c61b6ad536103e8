//! A line whose loss was extracted elsewhere, and saved as a table.

use super::ExtractedLine;
use crate::Result;
use crate::files::loss_table;
use crate::warning::Warning;

/// Reads a table of measured loss, to show or to fit. `name` is for errors.
///
/// Its heading gives the units: Hz to THz, and dB/m, dB/mm, dB/cm or dB/in. Without a column of
/// eps_eff, the result's `eps_eff` is empty.
///
/// ```
/// let table = "Frequency (GHz), Loss (dB/cm)\n10, 0.2\n40, 0.5\n";
/// let line = roughline::model::read_loss_table(table.as_bytes(), "loss.csv")?;
/// assert_eq!((line.frequency[1], line.loss_db_per_m[1]), (40e9, 50.0));
/// # Ok::<(), roughline::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::File`](crate::Error::File) if it cannot be read, or its heading lacks a unit.
pub fn read_loss_table(bytes: &[u8], name: &str) -> Result<ExtractedLine> {
    let rows = loss_table::read(bytes, name)?;
    let column = |place: usize| rows.iter().map(|row| row[place]).collect::<Vec<_>>();
    let mut line = ExtractedLine {
        frequency: column(0),
        loss_db_per_m: column(1),
        eps_eff: column(2),
        ..ExtractedLine::default()
    };
    let gaps = line.eps_eff.iter().filter(|value| value.is_nan()).count();
    if gaps > 0 {
        line.eps_eff.clear();
    }
    if (1..rows.len()).contains(&gaps) {
        let message = format!("{gaps} rows have no eps_eff, so only the loss was read.");
        line.warnings
            .push(Warning::new("eps_eff_incomplete", message));
    }
    Ok(line)
}
