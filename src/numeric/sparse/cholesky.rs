//! Multifrontal factorisation into L D Lᵀ (Duff and Reid, 1983, doi:10.1145/356044.356047), in the
//! order of a [`Dissection`].
//!
//! It does not pivot. A real matrix must be positive definite. A complex one is symmetric, not
//! Hermitian, and needs an imaginary part that keeps its pivots away from zero.

use super::block::{Block, Factors, kept};
use super::cuts::Cell;
use super::dissection::{Dissection, Front};
use super::scalar::Scalar;

/// The row of an unknown whose value is prescribed.
const PRESCRIBED: u32 = u32::MAX;

/// A factored matrix.
#[derive(Debug)]
pub struct Cholesky<'a, T: Scalar> {
    dissection: &'a Dissection,
    factors: Factors<T>,
}

/// Takes the entries of one element's matrix.
pub struct Assembler<'a, T: Scalar> {
    row_of_place: &'a [u32],
    block: &'a mut Block<T>,
    /// Scratch space for the index in the element, and the row, of each free unknown.
    free: &'a mut Vec<(usize, usize)>,
}

/// Takes the entries of one column of that matrix.
pub struct Column<'a, T: Scalar> {
    block: &'a mut Block<T>,
    /// From the column's own unknown onward.
    free: &'a [(usize, usize)],
}

impl<T: Scalar> Assembler<'_, T> {
    /// Adds the symmetric matrix between the unknowns at `places` in a field. `column` is given
    /// the index of each that is not prescribed.
    #[inline(always)]
    pub fn add(&mut self, places: &[u32], mut column: impl FnMut(usize, Column<T>)) {
        self.free.resize(places.len(), (0, 0));
        let mut count = 0;
        for (index, &place) in places.iter().enumerate() {
            let row = self.row_of_place[place as usize];
            self.free[count] = (index, row as usize);
            count += usize::from(row != PRESCRIBED);
        }
        for position in 0..count {
            let (block, free) = (&mut *self.block, &self.free[position..count]);
            column(free[0].0, Column { block, free });
        }
    }
}

impl<T: Scalar> Column<'_, T> {
    /// `entry` gives its entry for an index in the element.
    #[inline(always)]
    pub fn add(self, entry: impl Fn(usize) -> T) {
        let (_, own) = self.free[0];
        for &(index, row) in self.free {
            self.block.add(own, row, entry(index));
        }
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
        let Dissection { fronts, order, .. } = dissection;
        let stored = |front: &Front| -> usize {
            let bands = 0..front.bands.len();
            bands.map(|band| kept(band, front.pivots.len())).sum()
        };
        let mut factors = Factors {
            lower: Vec::with_capacity(fronts.iter().map(stored).sum()),
            scales: Vec::with_capacity(order.len()),
        };
        let mut row_of_place = vec![PRESCRIBED; dissection.unknowns];
        // The rank after the last pads each front, and has the first row.
        let mut row_of_rank = vec![0; order.len() + 1];
        let mut waiting: Vec<(&Front, Block<T>)> = Vec::new();
        let (mut spare, mut rows): (Vec<Block<T>>, Vec<[u32; 4]>) = (Vec::new(), Vec::new());
        let mut free = Vec::new();
        for front in fronts {
            let ranks = &dissection.ranks(front).as_flattened()[..front.size];
            let mut block = spare.pop().unwrap_or_default();
            block.reset(front.bands.len());
            if front.is_leaf() {
                for (&rank, row) in ranks.iter().zip(0..) {
                    row_of_place[order[rank as usize] as usize] = row;
                }
                let mut assembler = Assembler {
                    row_of_place: &row_of_place,
                    block: &mut block,
                    free: &mut free,
                };
                front
                    .cells()
                    .for_each(|cell| assemble(cell, &mut assembler));
            } else {
                for (&rank, row) in ranks.iter().zip(0..) {
                    row_of_rank[rank as usize] = row;
                }
                for (child, left) in waiting.drain(waiting.len() - 2..) {
                    rows.clear();
                    rows.extend_from_slice(dissection.ranks(child));
                    let (gone, border) = rows.as_flattened_mut().split_at_mut(child.pivots.len());
                    gone.fill(0);
                    for rank in border {
                        *rank = row_of_rank[*rank as usize];
                    }
                    block.absorb(&left, child.pivots.len(), &rows);
                    spare.push(left);
                }
            }
            block.eliminate(front.pivots.len(), &mut factors)?;
            waiting.push((front, block));
        }
        Some(Self {
            dissection,
            factors,
        })
    }

    /// The field that `load` causes. Prescribed unknowns come back as 0.
    pub fn solve(&self, load: &[T]) -> Vec<T> {
        let order = &self.dissection.order;
        let mut values = Vec::with_capacity(order.len() + 1);
        values.extend(order.iter().map(|&place| load[place as usize]));
        values.push(T::default());
        self.forward(&mut values);
        for (value, &scale) in values.iter_mut().zip(&self.factors.scales) {
            *value = *value * scale;
        }
        self.backward(&mut values);
        let mut field = vec![T::default(); load.len()];
        for (&place, value) in order.iter().zip(values) {
            field[place as usize] = value;
        }
        field
    }

    /// Divides `values`, which is by rank, by L.
    fn forward(&self, values: &mut [T]) {
        let mut lower = &self.factors.lower[..];
        for front in self.dissection.eliminating() {
            for (band, ranks) in self.dissection.ranks(front).iter().enumerate() {
                let (quads, rest) = lower.split_at(kept(band, front.pivots.len()));
                let (above, diagonal) = quads.split_at(front.pivots.len().min(4 * band));
                let mut sums = T::pack(gather(values, ranks));
                for (quad, &known) in above.iter().zip(&values[front.pivots.start..]) {
                    sums = T::less(sums, known, quad);
                }
                if let [first, second, third, _] = diagonal {
                    sums = T::less(sums, T::get(&sums, 0), first);
                    sums = T::less(sums, T::get(&sums, 1), second);
                    sums = T::less(sums, T::get(&sums, 2), third);
                }
                scatter(values, ranks, T::unpack(&sums));
                lower = rest;
            }
        }
    }

    /// Divides `values` by Lᵀ. It reads L strictly backwards, which the processor can foresee.
    fn backward(&self, values: &mut [T]) {
        let mut lower = &self.factors.lower[..];
        for front in self.dissection.eliminating().rev() {
            for (band, ranks) in self.dissection.ranks(front).iter().enumerate().rev() {
                let (rest, quads) = lower.split_at(lower.len() - kept(band, front.pivots.len()));
                let (above, diagonal) = quads.split_at(front.pivots.len().min(4 * band));
                let [mut a, mut b, mut c, d] = gather(values, ranks);
                if let [first, second, third, _] = diagonal {
                    c -= T::get(third, 3) * d;
                    b -= T::get(second, 3) * d;
                    b -= T::get(second, 2) * c;
                    a -= T::dot(first, &T::pack([a, b, c, d]));
                    scatter(values, ranks, [a, b, c, d]);
                }
                let known = T::pack([a, b, c, d]);
                let unknown = &mut values[front.pivots.start..][..above.len()];
                for (value, quad) in unknown.iter_mut().zip(above).rev() {
                    *value -= T::dot(quad, &known);
                }
                lower = rest;
            }
        }
    }
}

#[inline(always)]
fn gather<T: Copy>(values: &[T], &[a, b, c, d]: &[u32; 4]) -> [T; 4] {
    let at = |rank: u32| values[rank as usize];
    [at(a), at(b), at(c), at(d)]
}

#[inline(always)]
fn scatter<T: Copy>(values: &mut [T], ranks: &[u32; 4], new: [T; 4]) {
    for lane in 0..4 {
        values[ranks[lane] as usize] = new[lane];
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
        let prescribed: Vec<_> = (0..unknowns).map(|place| place <= rows).collect();
        let dissection = Dissection::new((columns, rows), &places_in, &prescribed);
        let factor = Cholesky::new(&dissection, &mut |cell, matrix| {
            matrix.add(&corners(cell), |corner, column| {
                column.add(|other| [1.0, -0.5, 0.0, -0.5][(4 + other - corner) % 4]);
            });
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

    #[test]
    fn a_real_matrix_that_is_not_definite_is_refused() {
        let dissection = Dissection::new((1, 1), &|_| &[0, 1], &[false; 2]);
        let factor = Cholesky::new(&dissection, &mut |_, matrix| {
            matrix.add(&[0, 1], |own, column| {
                column.add(|other| if own == other { 1.0 } else { 2.0 })
            });
        });
        assert!(factor.is_none());
    }
}
