//! Multifrontal Cholesky factorisation (Duff and Reid, 1983) in the order of a [`Dissection`].
//!
//! It does not pivot. A real matrix must be positive definite. A complex one is symmetric, not
//! Hermitian, and needs an imaginary part that keeps its pivots away from zero.

use super::block::{Block, subtract_scaled};
use super::dissection::{Cell, Dissection, Front};
use super::scalar::Scalar;

/// L of L Lᵀ.
#[derive(Debug)]
pub struct Cholesky<'a, T: Scalar> {
    dissection: &'a Dissection,
    /// Each front's pivot columns, without their diagonal.
    columns: Vec<T::Quad>,
    /// The reciprocal of the diagonal, by rank.
    scales: Vec<T>,
}

/// Takes the entries of one element's matrix.
pub struct Assembler<'a, T: Scalar> {
    dissection: &'a Dissection,
    row_of_rank: &'a [usize],
    block: &'a mut Block<T>,
}

impl<T: Scalar> Assembler<'_, T> {
    /// The row of the unknown at `place` in a field. `None` if it is prescribed.
    #[inline]
    pub fn row(&self, place: usize) -> Option<usize> {
        Some(self.row_of_rank[self.dissection.rank(place)?])
    }

    /// Adds `value` at two rows' crossing, and so to its mirror image too.
    #[inline]
    pub fn add(&mut self, first: usize, second: usize, value: T) {
        T::add(
            self.block.column(first.min(second)),
            first.max(second),
            value,
        );
    }
}

impl Front {
    fn size(&self) -> usize {
        self.pivots.len() + self.border.len()
    }

    /// The quads in all its pivot columns.
    fn stored(&self) -> usize {
        self.pivots.len() * self.size().div_ceil(4)
    }

    /// The rank of each row.
    fn ranks(&self) -> impl Iterator<Item = usize> {
        self.pivots
            .clone()
            .chain(self.border.iter().map(|&rank| rank as usize))
    }

    /// Copies its unknowns from `values`, which is by rank.
    fn gather<'a, T: Scalar>(&self, values: &[T], local: &'a mut [T::Quad]) -> &'a mut [T::Quad] {
        let local = &mut local[..self.size().div_ceil(4)];
        local[local.len() - 1] = T::Quad::default();
        self.ranks()
            .enumerate()
            .for_each(|(row, rank)| T::set(local, row, values[rank]));
        local
    }
}

impl<'a, T: Scalar> Cholesky<'a, T> {
    /// Factors the sum of the matrices that `assemble` gives for each cell.
    ///
    /// `None` if a pivot vanishes, or rounding has made a real matrix indefinite.
    pub fn new(
        dissection: &'a Dissection,
        assemble: &mut dyn FnMut(Cell, &mut Assembler<T>),
    ) -> Option<Self> {
        let fronts = &dissection.fronts;
        let mut columns = Vec::with_capacity(fronts.iter().map(Front::stored).sum());
        let mut scales = Vec::with_capacity(dissection.order.len());
        // Fronts that wait for their parent, and the packed lower triangles that they leave.
        let (mut waiting, mut updates): (Vec<&Front>, Vec<T>) = (Vec::new(), Vec::new());
        let mut row_of_rank = vec![0usize; dissection.order.len()];
        let (mut block, mut rows) = (Block::default(), Vec::new());
        for front in fronts {
            let (size, pivots) = (front.size(), front.pivots.len());
            front
                .ranks()
                .enumerate()
                .for_each(|(row, rank)| row_of_rank[rank] = row);
            block.reset(size);
            let mut assembler = Assembler {
                dissection,
                row_of_rank: &row_of_rank,
                block: &mut block,
            };
            for &cell in &front.cells {
                assemble(cell, &mut assembler);
            }
            let children = if front.cells.is_empty() { 2 } else { 0 };
            for child in waiting.drain(waiting.len() - children..).rev() {
                rows.clear();
                rows.extend(child.border.iter().map(|&rank| row_of_rank[rank as usize]));
                let start = updates.len() - rows.len() * (rows.len() + 1) / 2;
                scatter(&updates[start..], &rows, &mut block);
                updates.truncate(start);
            }
            block.eliminate(pivots, &mut scales)?;
            columns.extend_from_slice(block.leading(pivots));
            for index in pivots..size {
                let column = block.column(index);
                updates.extend((index..size).map(|row| T::get(column, row)));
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
    pub fn solve(&self, load: &[T]) -> Vec<T> {
        let Dissection { fronts, order, .. } = self.dissection;
        let mut values: Vec<T> = order.iter().map(|&place| load[place as usize]).collect();
        let largest = fronts.iter().map(Front::size).max().unwrap_or(0);
        let mut scratch = vec![T::Quad::default(); largest.div_ceil(4)];
        let fronts = fronts.iter().filter(|front| !front.pivots.is_empty());
        let mut offset = 0;
        for front in fronts.clone() {
            let local = front.gather(&values, &mut scratch);
            let columns = self.columns[offset..][..front.stored()].chunks_exact(local.len());
            for (pivot, (column, rank)) in columns.zip(front.pivots.clone()).enumerate() {
                values[rank] = T::get(local, pivot) * self.scales[rank];
                subtract_scaled(&mut local[pivot / 4..], values[rank], &column[pivot / 4..]);
            }
            for (&rank, row) in front.border.iter().zip(front.pivots.len()..) {
                values[rank as usize] = T::get(local, row);
            }
            offset += front.stored();
        }
        for front in fronts.rev() {
            offset -= front.stored();
            let local = front.gather(&values, &mut scratch);
            let columns = self.columns[offset..][..front.stored()].chunks_exact(local.len());
            for (pivot, (column, rank)) in columns.zip(front.pivots.clone()).enumerate().rev() {
                let known = T::dot(&column[pivot / 4..], &local[pivot / 4..]);
                values[rank] = (values[rank] - known) * self.scales[rank];
                T::set(local, pivot, values[rank]);
            }
        }
        let mut field = vec![T::default(); load.len()];
        for (&place, value) in order.iter().zip(values) {
            field[place as usize] = value;
        }
        field
    }
}

/// Adds a child's packed lower triangle to its parent's block, at the rising `rows`.
fn scatter<T: Scalar>(mut update: &[T], rows: &[usize], block: &mut Block<T>) {
    for (position, &column) in rows.iter().enumerate() {
        let target = block.column(column);
        let (values, rest) = update.split_at(rows.len() - position);
        for (&row, &value) in rows[position..].iter().zip(values) {
            T::add(target, row, value);
        }
        update = rest;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A resistor along each edge of every cell, with the left side held at 0 V. A current fed
    /// evenly into the right side must give a voltage that rises evenly.
    #[test]
    fn a_grid_of_resistors_obeys_ohms_law() {
        let (columns, rows) = (9, 5);
        let node = |i: usize, j: usize| (i * (rows + 1) + j) as u32;
        let corners = |(i, j): Cell| {
            [
                node(i, j),
                node(i + 1, j),
                node(i + 1, j + 1),
                node(i, j + 1),
            ]
        };
        let cells = (0..columns).flat_map(|i| (0..rows).map(move |j| (i, j)));
        let places: Vec<_> = cells.map(corners).collect();
        let unknowns = (columns + 1) * (rows + 1);
        let places_in = |(i, j): Cell| &places[i * rows + j][..];
        let dissection = Dissection::new((columns, rows), unknowns, &places_in, 0..=rows);
        let factor = Cholesky::new(&dissection, &mut |cell, matrix| {
            let ends = corners(cell).map(|place| matrix.row(place as usize));
            for side in 0..4 {
                let (from, to) = (ends[side], ends[(side + 1) % 4]);
                from.into_iter()
                    .chain(to)
                    .for_each(|row| matrix.add(row, row, 0.5));
                from.zip(to)
                    .inspect(|&(from, to)| matrix.add(from, to, -0.5));
            }
        });
        let mut load = vec![0.0; unknowns];
        for j in 0..rows {
            load[node(columns, j) as usize] += 0.5;
            load[node(columns, j + 1) as usize] += 0.5;
        }
        for (place, voltage) in factor.unwrap().solve(&load).into_iter().enumerate() {
            assert!((voltage - (place / (rows + 1)) as f64).abs() < 1e-12);
        }
    }
}
