//! Which of a few columns are the positions, the height and the validity.

use super::channels::{Channels, Likelihood};
use super::fault::{Fault, Result};
use super::headings::{Column, Role};
use super::scan::{Lateral, Scan};
use super::stated::Stated;
use super::table::Table;
use crate::error::quoted;
use crate::warning::Warning;

/// A table with a description of each column.
pub struct Columns<'a> {
    pub table: Table,
    pub columns: Vec<Column>,
    pub warnings: &'a mut Vec<Warning>,
}

impl Columns<'_> {
    /// The scan that the columns hold, with the unit of the chosen one if it has its own.
    pub fn into_scan(mut self, stated: &Stated, channels: &mut Channels) -> Result<Scan> {
        // The columns of a map whose size is stated may all be channels.
        let is_map = stated
            .size
            .is_some_and(|[columns, rows]| columns * rows == self.table.rows() as f64);
        if self.find(Role::X).is_none() {
            self.infer_positions(is_map)?;
        }
        self.settle_y();
        let z = self.choose_height(channels)?;
        let height = &self.columns[z];
        let height_unit = match height.is_in_waves {
            true => stated.wavelength,
            false => height.unit.or(stated.height),
        };
        // Each of several traces may have its own positions before it.
        let nearest = |role| {
            (0..z)
                .rev()
                .find(|&index| self.columns[index].role == role)
                .or(self.find(role))
        };
        let positions: Vec<usize> = [Role::X, Role::Y].into_iter().filter_map(nearest).collect();
        self.warn_of_flags();
        self.place(positions, z, height_unit, stated)
    }

    fn with_roles(&self, roles: &[Role]) -> Vec<usize> {
        (0..self.columns.len())
            .filter(|&index| roles.contains(&self.columns[index].role))
            .collect()
    }

    fn find(&self, role: Role) -> Option<usize> {
        self.columns.iter().position(|column| column.role == role)
    }

    /// Tells the positions by their values, where no name gives them.
    fn infer_positions(&mut self, is_map: bool) -> Result<()> {
        let table = &self.table;
        if table.has_normals() {
            let unnamed = self.columns.iter_mut().skip(3).filter(|it| !it.is_named);
            unnamed.for_each(|column| (column.role, column.unit) = (Role::Other, None));
        }
        let has_height = self.find(Role::Height).is_some();
        let mut free = self.with_roles(&[Role::Unknown, Role::Index, Role::Time, Role::Y]);
        if !has_height {
            free.pop();
        }
        // A profile may keep the other position, which does not change.
        let (still, free): (Vec<usize>, Vec<usize>) =
            free.iter().partition(|&&index| table.is_constant(index));
        let is_named = self.columns.iter().any(|column| column.is_named);
        let is_count = |index: usize| self.columns[index].role == Role::Index;
        let (x, y, guess) = match free[..] {
            [x, y, ..] if table.is_raster(x, y) => (x, Some(y), None),
            _ if is_map => return Ok(()),
            [0, 1] if table.has_normals() => (0, Some(1), None),
            [count, x, ..] if is_count(count) && table.runs_one_way(x) => (x, None, None),
            [count, x, ..] if table.is_even(count) && table.is_even(x) => {
                (x, None, Some("a row number, a position and a height"))
            }
            [x, ..] if table.is_even(x) || (table.runs_one_way(x) && !is_named) => (x, None, None),
            [x, ..] if table.runs_one_way(x) => (x, None, Some("a position and then heights")),
            [x, y] if table.columns == 3 && !has_height => (x, Some(y), Some("x, y and height")),
            [0, 1, ..] if !is_named && table.fills_area(0, 1) => {
                (0, Some(1), Some("x, y and then heights"))
            }
            [] if table.columns == 1 && table.is_even(0) => {
                return Err(self.unclear("which holds evenly spaced positions and no heights"));
            }
            [_, ..] if !is_named && table.columns == 2 => {
                return Err(self.unclear("but the first is not a position that runs one way"));
            }
            _ => return Ok(()),
        };
        for index in still
            .into_iter()
            .chain(free.into_iter().filter(|&index| index < x))
        {
            self.columns[index].role = Role::Index;
        }
        self.columns[x].role = Role::X;
        y.into_iter().for_each(|y| self.columns[y].role = Role::Y);
        if let Some(guess) = guess {
            let message = format!(
                "The file does not say what its columns are, so they were read as {guess}. If \
                 that is wrong, add a heading such as \"x (µm), z (nm)\"."
            );
            self.warnings.push(Warning::new("columns_assumed", message));
        }
        Ok(())
    }

    /// A profile's height is often called y.
    fn settle_y(&mut self) {
        let (Some(x), None) = (self.find(Role::X), self.find(Role::Height)) else {
            return;
        };
        let has_other = self.find(Role::Unknown).is_some();
        for y in self.with_roles(&[Role::Y]) {
            let is_position = self.table.is_raster(x, y)
                || (has_other && (self.table.is_constant(y) || !self.table.runs_one_way(x)));
            if !is_position {
                self.columns[y].role = Role::Unknown;
            }
        }
    }

    fn choose_height(&self, channels: &mut Channels) -> Result<usize> {
        let (mut places, mut offers) = (Vec::new(), Vec::new());
        for (place, column) in self.columns.iter().enumerate() {
            let likelihood = match column.role {
                Role::Height => Likelihood::Named,
                Role::Unknown => Likelihood::Possible,
                Role::Other if column.unit.is_some() => Likelihood::Unlikely,
                // A title such as "Line scan, position 3" is no name for the only column.
                Role::X | Role::Y | Role::Index | Role::Time
                    if self.columns.len() == 1 && !self.table.runs_one_way(0) =>
                {
                    Likelihood::Possible
                }
                _ => continue,
            };
            places.push(place);
            offers.push((column.name.clone(), likelihood));
        }
        if places.is_empty() {
            let names: Vec<String> = self
                .columns
                .iter()
                .map(|column| quoted(&column.name))
                .collect();
            return Err(Fault::whole(format!(
                "no column is a height: they are {}. Export the height channel.",
                names.join(", ")
            )));
        }
        Ok(places[channels.choose(&offers)?])
    }

    fn warn_of_flags(&mut self) {
        for index in self.with_roles(&[Role::Flag]) {
            if !self.table.is_constant(index) {
                let message = format!(
                    "The column {} was not used. If it marks the points that were measured, name \
                     it \"valid\". If it marks the others, name it \"invalid\".",
                    quoted(&self.columns[index].name)
                );
                self.warnings.push(Warning::new("flag_ignored", message));
            }
        }
    }

    /// Makes the heights of column `z` a profile, a cloud or a grid, as `positions` allow.
    fn place(
        self,
        mut positions: Vec<usize>,
        z: usize,
        height_unit: Option<f64>,
        stated: &Stated,
    ) -> Result<Scan> {
        positions.retain(|&index| index != z && !self.table.is_constant(index));
        let unit_of = |&index: &usize| self.columns[index].unit.or(stated.lateral);
        let units: Vec<Option<f64>> = positions.iter().map(unit_of).collect();
        let lateral = units
            .first()
            .copied()
            .flatten()
            .map_or(Lateral::Unstated, Lateral::Metres);
        let y_over_x = match units[..] {
            [Some(x), Some(y)] => y / x,
            _ => 1.0,
        };
        let is_path =
            positions.len() == 2 && positions.iter().all(|&index| self.table.is_even(index));
        if let [x] = positions[..]
            && !self.table.runs_one_way(x)
            && !is_shuffled(&self.table, x)
        {
            return Err(self.unclear("but the positions go over the same ground more than once"));
        }

        let (valid, invalid) = (self.find(Role::Valid), self.find(Role::Invalid));
        let origin: Vec<f64> = positions
            .iter()
            .map(|&index| self.table.values[index])
            .collect();
        let change = |row: &mut [f64]| {
            if valid.is_some_and(|flag| row[flag] == 0.0)
                || invalid.is_some_and(|flag| row[flag].abs() > 0.0)
            {
                row[z] = f64::NAN;
            }
            if let [x, y] = positions[..] {
                if is_path {
                    row[x] = (row[x] - origin[0]).hypot((row[y] - origin[1]) * y_over_x);
                }
                row[y] *= y_over_x;
            }
        };
        let table = self.table;
        Ok(match positions[..] {
            [x, y] if !is_path => {
                Scan::cloud(table.into_columns(&[x, y, z], change), height_unit, lateral)
            }
            [x, ..] => Scan::profile(table.into_columns(&[x, z], change), height_unit, lateral),
            [] => {
                let heights = table.into_columns(&[z], change);
                let columns = row_length(heights.len(), stated, self.warnings)?;
                let spacing = stated.spacing_of(columns, heights.len() / columns);
                Scan::grid(heights, columns, spacing, height_unit)
            }
        })
    }

    fn unclear(&self, reason: &str) -> Fault {
        Fault::whole(format!(
            "the file has {} column(s), {reason}. Export x and z, or x, y and z, or a matrix of \
             heights.",
            self.columns.len()
        ))
    }
}

/// Whether a column's values are out of order, and not a few sweeps to and fro.
fn is_shuffled(table: &Table, index: usize) -> bool {
    let values = table.column(index);
    let falls = values
        .clone()
        .zip(values.skip(1))
        .filter(|(before, after)| after < before)
        .count();
    let first = table.values[index];
    (table.rows() / 4..3 * table.rows() / 4).contains(&falls)
        && table.column(index).filter(|&value| value == first).count() == 1
}

/// How many of `count` heights with no positions make a row. 1 stands for a profile.
fn row_length(count: usize, stated: &Stated, warnings: &mut Vec<Warning>) -> Result<usize> {
    match stated.size {
        Some([columns, rows]) if columns >= 1.0 && columns * rows == count as f64 => {
            return Ok(columns as usize);
        }
        // A few columns and as many rows as there are describe the table, not a map.
        Some([_, rows]) if rows == count as f64 => return Ok(1),
        Some([columns, rows]) => return Err(Fault::wrong_count(columns, rows, count)),
        None => {}
    }
    let side = count.isqrt();
    if side >= 32 && side * side == count {
        let message = format!(
            "The {count} heights have no positions, and were read as one profile. If they are a \
             map of {side} × {side}, its tilt is still in Rq: export it with its header, or as a \
             matrix."
        );
        warnings.push(Warning::new("shape_assumed", message));
    }
    Ok(1)
}
