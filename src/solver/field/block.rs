//! The dense kernels of the factorisation.
//!
//! Columns are padded to whole quads of four rows. Every inner loop then has a fixed width that
//! is SIMD with no remainder, which matters when most columns are a few dozen long.

use std::array::from_fn;

use wide::f64x4;

pub type Quad = [f64; 4];

/// A symmetric block, by columns. Only its lower triangle has meaning.
#[derive(Debug, Default)]
pub struct Block {
    quads: Vec<Quad>,
    /// Quads in a column.
    height: usize,
}

/// `target −= factor × source`.
#[inline]
pub fn subtract_scaled(target: &mut [Quad], factor: f64, source: &[Quad]) {
    for (target, source) in target.iter_mut().zip(source) {
        *target = (f64x4::new(*target) - factor * f64x4::new(*source)).to_array();
    }
}

impl Block {
    /// Becomes a block of zeros with `size` rows.
    pub fn reset(&mut self, size: usize) {
        self.height = size.div_ceil(4);
        self.quads.clear();
        self.quads.resize(4 * self.height * self.height, [0.0; 4]);
    }

    #[inline]
    pub fn column(&mut self, index: usize) -> &mut [f64] {
        self.quads[index * self.height..][..self.height].as_flattened_mut()
    }

    /// The first `count` columns.
    pub fn leading(&self, count: usize) -> &[Quad] {
        &self.quads[..count * self.height]
    }

    /// Turns the first `pivots` columns into those of L, and leaves the Schur complement in the
    /// rest. L's diagonal is zeroed, and its reciprocals are appended to `scales`.
    ///
    /// `None` if rounding has made the block indefinite.
    pub fn eliminate(&mut self, pivots: usize, scales: &mut Vec<f64>) -> Option<()> {
        let height = self.height;
        for group in 0..height {
            let (done, rest) = self.quads.split_at_mut(4 * group * height);
            let done = &done[..pivots.min(4 * group) * height];
            for row in (group..height).filter(|_| !done.is_empty()) {
                // A 4 × 4 tile stays in registers across all the earlier columns.
                let mut tile: [f64x4; 4] = from_fn(|lane| rest[lane * height + row].into());
                for column in done.chunks_exact(height) {
                    let (factors, source) = (column[group], f64x4::new(column[row]));
                    for (sums, factor) in tile.iter_mut().zip(factors) {
                        *sums -= factor * source;
                    }
                }
                for (lane, sums) in tile.into_iter().enumerate() {
                    rest[lane * height + row] = sums.to_array();
                }
            }
            for lane in 0..pivots.saturating_sub(4 * group).min(4) {
                let (column, later) = rest[lane * height..4 * height].split_at_mut(height);
                let column = &mut column[group..];
                let scale =
                    Some(column[0][lane].sqrt().recip()).filter(|scale| scale.is_finite())?;
                column
                    .iter_mut()
                    .for_each(|quad| *quad = (f64x4::new(*quad) * scale).to_array());
                column[0][..=lane].fill(0.0);
                scales.push(scale);
                for (target, factor) in later.chunks_exact_mut(height).zip(&column[0][lane + 1..]) {
                    subtract_scaled(&mut target[group..], *factor, column);
                }
            }
        }
        Some(())
    }
}
