//! What a table's columns mean: a profile, x y z points, or a matrix of heights.

use super::stated_units::{StatedUnits, named_columns};
use super::table::Table;
use super::{Fault, Lateral, Scan};

pub fn interpret(table: Table) -> Result<Scan, Fault> {
    let units = StatedUnits::of(&table.header)?;
    let table = if units.area.is_some() {
        table
    } else {
        table.upright()
    };
    let lateral = units.lateral.map_or(Lateral::Unstated, Lateral::Metres);
    let points = |point: &dyn Fn(&[f64]) -> [f64; 3]| {
        table.values.chunks(table.columns).map(point).collect()
    };
    let profile = |x: usize, z: usize| {
        Ok(Scan::new(
            points(&|row| [row[x], 0.0, row[z]]),
            true,
            units.height,
            lateral,
        ))
    };
    let ambiguous = |reason: &str| {
        let fix = "Export x and z, or x, y and z, or a matrix of heights.";
        Err((
            None,
            format!("the file has {} column(s), {reason}. {fix}", table.columns),
        ))
    };
    let cloud = |x: usize, y: usize, z: usize| {
        Ok(Scan::new(
            points(&|row| [row[x], row[y], row[z]]),
            false,
            units.height,
            lateral,
        ))
    };
    let is_long = table.rows() > 10 * table.columns;
    let mut named = table
        .header
        .iter()
        .rev()
        .take(2)
        .map(|(_, heading)| named_columns(heading));
    match (
        table.columns,
        named.find(|places| places[2].is_some()).unwrap_or_default(),
    ) {
        (2, [Some(1), None, Some(0)]) if table.runs_one_way(1) => return profile(1, 0),
        (3, [Some(x), Some(y), Some(z)]) if z != 2 => return cloud(x, y, z),
        // Further channels, such as intensity, after the height.
        (4..=8, [Some(0), Some(1), Some(2)]) if is_long => return cloud(0, 1, 2),
        _ => {}
    }
    match table.columns {
        _ if units.area.is_some() && !(table.columns == 3 && is_long) => Ok(matrix(&table, units)),
        1 if table.is_even(0) => ambiguous("which holds evenly spaced positions and no heights"),
        1 => Ok(matrix(&table, units)),
        2 if table.runs_one_way(0) => profile(0, 1),
        2 => ambiguous("but the first is not a position that runs one way"),
        3 if table.is_constant(0) => profile(1, 2),
        3 if table.is_constant(1) => profile(0, 2),
        // A row number and a position, or a straight path across the sample.
        3 if table.is_even(0) && table.runs_one_way(1) => profile(1, 2),
        3 if table.never_repeats(0) => {
            ambiguous("and the second and third could each be the height")
        }
        3 => cloud(0, 1, 2),
        4..=8 if is_long => ambiguous("and it is not clear which is the height"),
        _ => Ok(matrix(&table, units)),
    }
}

fn matrix(table: &Table, units: StatedUnits) -> Scan {
    // Spreadsheets put the positions down the first column and along the first row.
    let may_have_axes = units.area.is_none() && table.columns > 4 && table.rows() > 1;
    let y_step = (may_have_axes && table.rows() > 4)
        .then(|| even_step(table.column(0).skip(1)))
        .flatten();
    let x_step = may_have_axes
        .then(|| even_step(table.values[1..table.columns].iter().copied()))
        .flatten();
    let (first_column, first_row) = (usize::from(y_step.is_some()), usize::from(x_step.is_some()));
    let columns = table.columns - first_column;
    let from_area = units
        .area
        .map(|[width, height]| [width / columns as f64, height / table.rows() as f64]);
    let from_axes = || {
        Some([
            x_step?.abs() * units.lateral?,
            y_step?.abs() * units.lateral?,
        ])
    };
    let heights = table
        .values
        .chunks(table.columns)
        .skip(first_row)
        .flat_map(|row| &row[first_column..]);
    Scan::of_grid(
        heights.copied(),
        columns,
        from_area.or_else(from_axes),
        units.height,
    )
}

/// The step of values that rise or fall evenly, allowing for the rounding of printed positions.
pub fn even_step(values: impl Iterator<Item = f64>) -> Option<f64> {
    let values: Vec<f64> = values.collect();
    let step = (values.last()? - values[0]) / (values.len() - 1) as f64;
    let in_place = |(index, value): (usize, &f64)| {
        (value - values[0] - step * index as f64).abs() < 0.1 * step.abs()
    };
    values.iter().enumerate().all(in_place).then_some(step)
}

impl Table<'_> {
    fn rows(&self) -> usize {
        self.values.len() / self.columns
    }

    /// Turns x and z, or x, y and z, into columns if they were saved as long rows.
    fn upright(self) -> Self {
        let rows = self.rows();
        if !(2..=3).contains(&rows) || self.columns <= 2 * rows {
            return self;
        }
        let turned = Self {
            header: self.header.clone(),
            columns: rows,
            values: (0..self.columns)
                .flat_map(|index| self.column(index))
                .collect(),
        };
        // The rows of a tilted height map all run one way, and none is even.
        let is_position = |index| {
            turned.is_even(index) || (turned.runs_one_way(index) && !turned.runs_one_way(rows - 1))
        };
        if (0..rows - 1).any(is_position) {
            turned
        } else {
            self
        }
    }

    fn column(&self, index: usize) -> impl Iterator<Item = f64> + Clone {
        self.values
            .iter()
            .skip(index)
            .step_by(self.columns)
            .copied()
    }

    /// The differences between successive values of a column, missing ones aside.
    fn steps(&self, index: usize) -> impl Iterator<Item = f64> {
        let values = self.column(index).filter(|value| !value.is_nan());
        values
            .clone()
            .zip(values.skip(1))
            .map(|(before, after)| after - before)
    }

    fn is_constant(&self, index: usize) -> bool {
        self.steps(index).all(|step| step == 0.0)
    }

    fn is_even(&self, index: usize) -> bool {
        even_step(self.column(index)).is_some()
    }

    fn never_repeats(&self, index: usize) -> bool {
        self.steps(index).all(|step| step > 0.0) || self.steps(index).all(|step| step < 0.0)
    }

    /// Rounded positions may repeat, and a traced profile may step back a little.
    fn runs_one_way(&self, index: usize) -> bool {
        let travelled: f64 = self.steps(index).map(f64::abs).sum();
        self.steps(index).sum::<f64>().abs() > 0.8 * travelled
    }
}
