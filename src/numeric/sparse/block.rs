//! The dense kernels of the factorisation.
//!
//! Columns are padded to whole quads of four rows. Every inner loop then has a fixed width that
//! is SIMD with no remainder, which matters when most columns are a few dozen long.

use std::array::from_fn;

use super::scalar::Scalar;

/// A symmetric block, by columns. Only its lower triangle has meaning.
#[derive(Debug, Default)]
pub struct Block<T: Scalar> {
    quads: Vec<T::Quad>,
    /// Quads in a column.
    height: usize,
}

/// `target −= factor × source`.
#[inline]
pub fn subtract_scaled<T: Scalar>(target: &mut [T::Quad], factor: T, source: &[T::Quad]) {
    for (target, source) in target.iter_mut().zip(source) {
        *target = T::less(*target, factor, *source);
    }
}

impl<T: Scalar> Block<T> {
    /// Becomes a block of zeros with `size` rows.
    pub fn reset(&mut self, size: usize) {
        self.height = size.div_ceil(4);
        self.quads.clear();
        self.quads
            .resize(4 * self.height * self.height, T::Quad::default());
    }

    #[inline]
    pub fn column(&mut self, index: usize) -> &mut [T::Quad] {
        &mut self.quads[index * self.height..][..self.height]
    }

    /// The first `count` columns.
    pub fn leading(&self, count: usize) -> &[T::Quad] {
        &self.quads[..count * self.height]
    }

    /// Turns the first `pivots` columns into those of L, and leaves the Schur complement in the
    /// rest. L's diagonal is zeroed, and its reciprocals are appended to `scales`.
    ///
    /// `None` if a pivot has no root: it is zero, or it is real and rounding has made it negative.
    pub fn eliminate(&mut self, pivots: usize, scales: &mut Vec<T>) -> Option<()> {
        let height = self.height;
        for group in 0..height {
            let (done, rest) = self.quads.split_at_mut(4 * group * height);
            let done = &done[..pivots.min(4 * group) * height];
            if !done.is_empty() {
                update_group::<T>(&mut rest[..4 * height], done, group);
            }
            for lane in 0..pivots.saturating_sub(4 * group).min(4) {
                let (column, later) = rest[lane * height..4 * height].split_at_mut(height);
                let column = &mut column[group..];
                let scale = T::get(column, lane).inverse_root()?;
                for quad in column.iter_mut() {
                    *quad = T::scaled(*quad, scale);
                }
                for row in 0..=lane {
                    T::set(column, row, T::default());
                }
                scales.push(scale);
                for (target, row) in later.chunks_exact_mut(height).zip(lane + 1..) {
                    subtract_scaled(&mut target[group..], T::get(column, row), column);
                }
            }
        }
        Some(())
    }
}

/// Takes the finished columns `done` out of the four `columns` that have the number `group`.
#[inline]
fn update_group<T: Scalar>(columns: &mut [T::Quad], done: &[T::Quad], group: usize) {
    let height = columns.len() / 4;
    for row in group..height {
        // A tile stays in registers across all the earlier columns.
        let mut tile: [T::Quad; 4] = from_fn(|lane| columns[lane * height + row]);
        let mut update = |first: usize| {
            for column in done.chunks_exact(height) {
                let (factors, source) = ([column[group]], column[row]);
                for (lane, sums) in tile.iter_mut().enumerate().skip(first).take(T::TILE) {
                    *sums = T::less(*sums, T::get(&factors, lane), source);
                }
            }
        };
        update(0);
        if T::TILE == 2 {
            update(2);
        }
        for (lane, sums) in tile.into_iter().enumerate() {
            columns[lane * height + row] = sums;
        }
    }
}
