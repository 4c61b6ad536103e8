//! A rectangle of numbers, and what its columns look like.

use crate::files::cells::Separator;
use crate::numeric::extent;

/// A rectangle of numbers, with NaN for a missing one.
pub struct Table {
    pub columns: usize,
    /// Row by row.
    pub values: Vec<f64>,
    pub separator: Separator,
    /// The place of each of the first columns among the cells of a row, which may hold text too.
    pub places: Vec<usize>,
    /// The step of the x positions that stand above the columns of a matrix, if any do.
    pub x_step: Option<f64>,
}

/// The step of values that rise or fall evenly, allowing for the rounding of printed positions.
pub fn even_step(values: impl Iterator<Item = f64> + Clone) -> Option<f64> {
    let first = values.clone().next()?;
    let (steps, last) = values.clone().enumerate().last()?;
    let step = (last - first) / steps as f64;
    let in_place = |(index, value): (usize, f64)| {
        (value - first - step * index as f64).abs() < 0.1 * step.abs()
    };
    values.enumerate().all(in_place).then_some(step)
}

impl Table {
    pub fn rows(&self) -> usize {
        self.values.len() / self.columns
    }

    pub fn column(&self, index: usize) -> impl Iterator<Item = f64> + Clone {
        self.values
            .chunks_exact(self.columns)
            .map(move |row| row[index])
    }

    /// The values of `kept` columns, row by row, in the table's own memory. `change` sees each
    /// whole row first.
    pub fn into_columns(mut self, kept: &[usize], change: impl Fn(&mut [f64])) -> Vec<f64> {
        let mut picked = Vec::new();
        let rows = self.rows();
        for index in 0..rows {
            let row = &mut self.values[index * self.columns..][..self.columns];
            change(row);
            picked.clear();
            picked.extend(kept.iter().map(|&column| row[column]));
            self.values[index * kept.len()..][..kept.len()].copy_from_slice(&picked);
        }
        self.values.truncate(rows * kept.len());
        self.values
    }

    /// Keeps only the columns from `start` to before `end`.
    pub fn crop(&mut self, start: usize, end: usize) {
        let (rows, width) = (self.rows(), end - start);
        if width == self.columns {
            return;
        }
        for row in 0..rows {
            let from = row * self.columns;
            self.values
                .copy_within(from + start..from + end, row * width);
        }
        self.values.truncate(rows * width);
        self.places.truncate(end);
        self.places.drain(..start.min(self.places.len()));
        self.columns = width;
    }

    /// Turns x and z, or x, y and z, into columns if they were saved as long rows.
    pub fn upright(self) -> Self {
        let rows = self.rows();
        if !(2..=3).contains(&rows) || self.columns <= 2 * rows {
            return self;
        }
        let row = |index: usize| {
            self.values[index * self.columns..][..self.columns]
                .iter()
                .copied()
        };
        // The rows of a tilted height map all run one way, and none is even.
        let is_position = |index| {
            even_step(row(index)).is_some()
                || (runs_one_way(row(index)) && !runs_one_way(row(rows - 1)))
        };
        if !(0..rows - 1).any(is_position) {
            return self;
        }
        let mut values = Vec::with_capacity(self.values.len());
        values.extend((0..self.columns).flat_map(|index| self.column(index)));
        Self {
            columns: rows,
            values,
            places: Vec::new(),
            ..self
        }
    }

    pub fn is_constant(&self, index: usize) -> bool {
        steps(self.column(index)).all(|step| step == 0.0)
    }

    pub fn is_even(&self, index: usize) -> bool {
        even_step(self.column(index)).is_some()
    }

    pub fn runs_one_way(&self, index: usize) -> bool {
        runs_one_way(self.column(index))
    }

    /// Whether the three columns after x, y and z are a point cloud's normals: of unit length,
    /// or all zero where the writer had none.
    pub fn has_normals(&self) -> bool {
        let is_normal = |row: &[f64]| {
            let squared: f64 = row[3..6].iter().map(|part| part * part).sum();
            squared == 0.0 || (squared - 1.0).abs() < 0.01
        };
        (6..=10).contains(&self.columns)
            && self.values.chunks_exact(self.columns).all(is_normal)
            && self.fills_area(0, 1)
    }

    /// Whether two columns are positions, in any order, that cover an area about evenly. Two
    /// traces of heights would leave the corners of their range empty.
    pub fn fills_area(&self, first: usize, second: usize) -> bool {
        const SIDE: usize = 4;
        let cells = |index: usize| {
            let (low, high) = extent(self.column(index));
            let cell = move |value: f64| ((value - low) / (high - low) * SIDE as f64) as usize;
            self.column(index).map(move |it| cell(it).min(SIDE - 1))
        };
        let mut counts = [0; SIDE * SIDE];
        for (across, down) in cells(first).zip(cells(second)) {
            counts[SIDE * down + across] += 1;
        }
        // A round field leaves a corner cell with 40% of the mean.
        counts
            .iter()
            .all(|count| 4 * SIDE * SIDE * count >= self.rows())
    }

    /// Whether two columns are the positions of scan lines: one holds still while the other
    /// sweeps, and the next sweep starts where the first began or ended.
    pub fn is_raster(&self, first: usize, second: usize) -> bool {
        let sweeps = |slow: usize, fast: usize| {
            let held = self
                .column(slow)
                .take_while(|&value| value == self.values[slow])
                .count();
            let at = |row: usize| self.values[row * self.columns + fast];
            if held < 2 || held == self.rows() {
                return false;
            }
            let reach = 0.5 * (at(1) - at(0)).abs();
            runs_one_way(self.column(fast).take(held))
                && [0, held - 1]
                    .iter()
                    .any(|&end| (at(held) - at(end)).abs() < reach)
        };
        sweeps(first, second) || sweeps(second, first)
    }
}

/// The differences between successive values, missing ones aside.
fn steps(values: impl Iterator<Item = f64> + Clone) -> impl Iterator<Item = f64> {
    let values = values.filter(|value| !value.is_nan());
    values
        .clone()
        .zip(values.skip(1))
        .map(|(before, after)| after - before)
}

/// Rounded positions may repeat, and a traced profile may step back a little.
pub fn runs_one_way(values: impl Iterator<Item = f64> + Clone) -> bool {
    let (mut net, mut travelled) = (0.0, 0.0);
    for step in steps(values) {
        (net, travelled) = (net + step, travelled + step.abs());
    }
    f64::abs(net) > 0.8 * travelled
}
