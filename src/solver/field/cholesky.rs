//! Multifrontal Cholesky factorisation (Duff and Reid, 1983) in the order of a [`Dissection`].

use super::block::{Block, Quad, subtract_scaled};
use super::dissection::{Dissection, Front};
use super::mesh::{Coefficients, Mesh};
use crate::numeric::dot_quads;

/// L of L Lᵀ.
#[derive(Debug)]
pub struct Cholesky<'a> {
    dissection: &'a Dissection,
    /// Each front's pivot columns, without their diagonal.
    columns: Vec<Quad>,
    /// The reciprocal of the diagonal, by rank.
    scales: Vec<f64>,
}

impl Front {
    fn size(&self) -> usize {
        self.pivots.len() + self.border.len()
    }

    /// The quads in all its pivot columns.
    fn stored(&self) -> usize {
        self.pivots.len() * self.size().div_ceil(4)
    }

    /// Copies its unknowns from `values`, which is by rank.
    fn gather<'a>(&self, values: &[f64], local: &'a mut [Quad]) -> &'a mut [Quad] {
        let local = &mut local[..self.size().div_ceil(4)];
        local[local.len() - 1] = [0.0; 4];
        let (own, shared) = local.as_flattened_mut().split_at_mut(self.pivots.len());
        own.iter_mut()
            .zip(self.pivots.clone())
            .for_each(|(slot, rank)| *slot = values[rank]);
        shared
            .iter_mut()
            .zip(&self.border)
            .for_each(|(slot, &rank)| *slot = values[rank as usize]);
        local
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
        let mut columns = Vec::with_capacity(fronts.iter().map(Front::stored).sum());
        let mut scales = Vec::with_capacity(dissection.order.len());
        // Fronts that wait for their parent, and the packed lower triangles that they leave.
        let (mut waiting, mut updates): (Vec<&Front>, Vec<f64>) = (Vec::new(), Vec::new());
        let mut row_of = vec![0usize; dissection.order.len()];
        let (mut block, mut rows, mut shapes) = (Block::default(), Vec::new(), Vec::new());
        for front in fronts {
            let (size, pivots) = (front.size(), front.pivots.len());
            let ranks = front
                .pivots
                .clone()
                .chain(front.border.iter().map(|&rank| rank as usize));
            ranks.enumerate().for_each(|(row, rank)| row_of[rank] = row);
            block.reset(size);
            for element in front.cells.iter().map(|&cell| mesh.element(cell)) {
                let form = element.form(coefficients);
                shapes.clear();
                shapes.extend(
                    dissection
                        .shapes(element)
                        .map(|(rank, shape)| (row_of[rank], shape)),
                );
                for &(column, shape) in &shapes {
                    let (target, entries) = (block.column(column), form.column(shape));
                    shapes
                        .iter()
                        .for_each(|&(row, (x, y))| target[row] += entries[x][y]);
                }
            }
            let children = if front.cells.is_empty() { 2 } else { 0 };
            for child in waiting.drain(waiting.len() - children..).rev() {
                rows.clear();
                rows.extend(child.border.iter().map(|&rank| row_of[rank as usize]));
                let start = updates.len() - rows.len() * (rows.len() + 1) / 2;
                scatter(&updates[start..], &rows, &mut block);
                updates.truncate(start);
            }
            block.eliminate(pivots, &mut scales)?;
            columns.extend_from_slice(block.leading(pivots));
            for column in pivots..size {
                updates.extend(block.column(column)[column..size].iter().copied());
            }
            waiting.push(front);
        }
        Some(Self {
            dissection,
            columns,
            scales,
        })
    }

    /// The field that `load` causes. Prescribed unknowns come back as 0.
    pub fn solve(&self, load: &[f64]) -> Vec<f64> {
        let Dissection { fronts, order, .. } = self.dissection;
        let mut values: Vec<f64> = order.iter().map(|&place| load[place as usize]).collect();
        let mut scratch = vec![
            [0.0; 4];
            fronts
                .iter()
                .map(Front::size)
                .max()
                .unwrap_or(0)
                .div_ceil(4)
        ];
        let fronts = fronts.iter().filter(|front| !front.pivots.is_empty());
        let mut offset = 0;
        for front in fronts.clone() {
            let local = front.gather(&values, &mut scratch);
            let columns = self.columns[offset..][..front.stored()].chunks_exact(local.len());
            for (pivot, (column, rank)) in columns.zip(front.pivots.clone()).enumerate() {
                values[rank] = local[pivot / 4][pivot % 4] * self.scales[rank];
                subtract_scaled(&mut local[pivot / 4..], values[rank], &column[pivot / 4..]);
            }
            for (&rank, &value) in front
                .border
                .iter()
                .zip(&local.as_flattened()[front.pivots.len()..])
            {
                values[rank as usize] = value;
            }
            offset += front.stored();
        }
        for front in fronts.rev() {
            offset -= front.stored();
            let local = front.gather(&values, &mut scratch);
            let columns = self.columns[offset..][..front.stored()].chunks_exact(local.len());
            for (pivot, (column, rank)) in columns.zip(front.pivots.clone()).enumerate().rev() {
                let known = dot_quads(&column[pivot / 4..], &local[pivot / 4..]);
                values[rank] = (values[rank] - known) * self.scales[rank];
                local[pivot / 4][pivot % 4] = values[rank];
            }
        }
        let mut field = vec![0.0; load.len()];
        order
            .iter()
            .zip(values)
            .for_each(|(&place, value)| field[place as usize] = value);
        field
    }
}

/// Adds a child's packed lower triangle to its parent's block, at the rising `rows`.
fn scatter(mut update: &[f64], rows: &[usize], block: &mut Block) {
    for (position, &column) in rows.iter().enumerate() {
        let target = block.column(column);
        let (values, rest) = update.split_at(rows.len() - position);
        for (&row, value) in rows[position..].iter().zip(values) {
            target[row] += value;
        }
        update = rest;
    }
}
