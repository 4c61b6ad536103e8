//! Multifrontal Cholesky factorisation (Duff and Reid, 1983) in the order of a [`Dissection`].

use super::dissection::{Dissection, Front};
use super::mesh::{Coefficients, Mesh};
use crate::numeric::{add_scaled, dot};

/// L of L Lᵀ. Each front holds its pivots' columns, with 1/Lⱼⱼ on the diagonal.
#[derive(Debug)]
pub struct Cholesky<'a> {
    dissection: &'a Dissection,
    columns: Vec<f64>,
}

impl Front {
    fn size(&self) -> usize {
        self.pivots.len() + self.border.len()
    }
}

impl<'a> Cholesky<'a> {
    /// `None` if rounding has made the matrix indefinite.
    pub fn new(
        mesh: &Mesh,
        dissection: &'a Dissection,
        coefficients: Coefficients,
    ) -> Option<Self> {
        let fronts = &dissection.fronts;
        let mut columns =
            Vec::with_capacity(fronts.iter().map(|f| f.pivots.len() * f.size()).sum());
        // Fronts that wait for their parent, and the packed lower triangles that they leave.
        let (mut waiting, mut updates): (Vec<&Front>, Vec<f64>) = (Vec::new(), Vec::new());
        let mut row_of = vec![0usize; dissection.order.len()];
        let (mut block, mut rows, mut shapes) = (Vec::new(), Vec::new(), Vec::new());
        for front in fronts {
            let (size, pivots) = (front.size(), front.pivots.len());
            let ranks = front
                .pivots
                .clone()
                .chain(front.border.iter().map(|&rank| rank as usize));
            ranks.enumerate().for_each(|(row, rank)| row_of[rank] = row);
            block.clear();
            block.resize(size * size, 0.0);
            for element in front.cells.iter().map(|&cell| mesh.element(cell)) {
                let form = element.form(coefficients);
                shapes.clear();
                shapes.extend(
                    dissection
                        .shapes(element)
                        .map(|(rank, shape)| (row_of[rank], shape)),
                );
                for (count, &(row, shape)) in shapes.iter().enumerate() {
                    for &(column, other) in &shapes[..=count] {
                        block[row.min(column) * size + row.max(column)] += form.entry(shape, other);
                    }
                }
            }
            if front.cells.is_empty() {
                for child in waiting.drain(waiting.len() - 2..).rev() {
                    rows.clear();
                    rows.extend(child.border.iter().map(|&rank| row_of[rank as usize]));
                    let start = updates.len() - rows.len() * (rows.len() + 1) / 2;
                    scatter(&updates[start..], &rows, &mut block, size);
                    updates.truncate(start);
                }
            }
            eliminate(&mut block, size, pivots)?;
            columns.extend_from_slice(&block[..pivots * size]);
            for column in pivots..size {
                updates.extend_from_slice(&block[column * size..][column..size]);
            }
            waiting.push(front);
        }
        Some(Self {
            dissection,
            columns,
        })
    }

    /// The field that `load` causes. Prescribed unknowns come back as 0.
    pub fn solve(&self, load: &[f64]) -> Vec<f64> {
        let Dissection { fronts, order, .. } = self.dissection;
        let mut values: Vec<f64> = order.iter().map(|&index| load[index as usize]).collect();
        let mut local = Vec::new();
        let mut offset = 0;
        for front in fronts.iter().filter(|front| !front.pivots.is_empty()) {
            let (size, pivots) = (front.size(), front.pivots.len());
            gather(front, &values, &mut local);
            for (pivot, column) in self.columns[offset..][..pivots * size]
                .chunks(size)
                .enumerate()
            {
                local[pivot] *= column[pivot];
                let factor = -local[pivot];
                add_scaled(&mut local[pivot + 1..], factor, &column[pivot + 1..]);
            }
            values[front.pivots.clone()].copy_from_slice(&local[..pivots]);
            for (&rank, &value) in front.border.iter().zip(&local[pivots..]) {
                values[rank as usize] = value;
            }
            offset += pivots * size;
        }
        for front in fronts.iter().rev().filter(|front| !front.pivots.is_empty()) {
            let (size, pivots) = (front.size(), front.pivots.len());
            offset -= pivots * size;
            gather(front, &values, &mut local);
            for pivot in (0..pivots).rev() {
                let column = &self.columns[offset + pivot * size..][..size];
                let known = dot(&column[pivot + 1..], &local[pivot + 1..]);
                local[pivot] = (local[pivot] - known) * column[pivot];
            }
            values[front.pivots.clone()].copy_from_slice(&local[..pivots]);
        }
        let mut field = vec![0.0; load.len()];
        order
            .iter()
            .zip(values)
            .for_each(|(&index, value)| field[index as usize] = value);
        field
    }
}

fn gather(front: &Front, values: &[f64], local: &mut Vec<f64>) {
    local.clear();
    local.extend_from_slice(&values[front.pivots.clone()]);
    local.extend(front.border.iter().map(|&rank| values[rank as usize]));
}

/// Adds a child's packed lower triangle to its parent's block, at the rising `rows`.
fn scatter(mut update: &[f64], rows: &[usize], block: &mut [f64], size: usize) {
    for (position, &column) in rows.iter().enumerate() {
        let target = &mut block[column * size..][..size];
        let (values, rest) = update.split_at(rows.len() - position);
        for (&row, value) in rows[position..].iter().zip(values) {
            target[row] += value;
        }
        update = rest;
    }
}

/// Factors the first `pivots` columns of a block, and leaves the Schur complement in the rest.
fn eliminate(block: &mut [f64], size: usize, pivots: usize) -> Option<()> {
    for column in 0..size {
        let (done, rest) = block.split_at_mut(column * size);
        let target = &mut rest[column..size];
        let earlier = |index: usize| &done[index * size..][column..size];
        let count = column.min(pivots);
        // Four columns a pass: the loop is bound by its stores.
        for first in (0..count - count % 4).step_by(4) {
            let [a, b, c, d] = [first, first + 1, first + 2, first + 3].map(earlier);
            let factors = [a[0], b[0], c[0], d[0]];
            for ((((value, a), b), c), d) in target.iter_mut().zip(a).zip(b).zip(c).zip(d) {
                *value -= (factors[0] * a + factors[1] * b) + (factors[2] * c + factors[3] * d);
            }
        }
        for source in (count - count % 4..count).map(earlier) {
            add_scaled(target, -source[0], source);
        }
        if column < pivots {
            let scale = Some(target[0].sqrt().recip()).filter(|scale| scale.is_finite())?;
            target.iter_mut().for_each(|value| *value *= scale);
            target[0] = scale;
        }
    }
    Some(())
}
