//! The dense kernels of the factorisation.
//!
//! A matrix is stored in *bands* of four rows, each a quad for every column up to the diagonal.
//! Every inner loop then runs along a band: it is SIMD with no remainder, and reads memory in
//! order. That matters when most blocks have a few dozen rows.

use super::scalar::Scalar;

/// The lower triangle of a symmetric block.
#[derive(Debug, Default)]
pub struct Block<T: Scalar> {
    quads: Vec<T::Quad>,
    bands: usize,
}

/// L and D of L D Lᵀ, as far as they are known.
#[derive(Debug)]
pub struct Factors<T: Scalar> {
    /// The bands of L, block after block. Its diagonal of ones is left as zeros.
    pub lower: Vec<T::Quad>,
    /// The reciprocals of D.
    pub scales: Vec<T>,
}

/// Where a band of a block begins.
#[inline(always)]
fn start(band: usize) -> usize {
    2 * band * (band + 1)
}

/// The quads that L keeps of a band: a column for each pivot above it, and its whole tile on the
/// diagonal if it holds any pivot.
#[inline(always)]
pub fn kept(band: usize, pivots: usize) -> usize {
    if 4 * band < pivots {
        4 * band + 4
    } else {
        pivots
    }
}

impl<T: Scalar> Block<T> {
    /// Becomes a block of zeros with so many bands.
    pub fn reset(&mut self, bands: usize) {
        self.bands = bands;
        self.quads.clear();
        self.quads.resize(start(bands), T::Quad::default());
    }

    /// Adds `value` at two rows' crossing, and so to its mirror image too.
    #[inline(always)]
    pub fn add(&mut self, first: usize, second: usize, value: T) {
        let (row, column) = (first.max(second), first.min(second));
        T::add(&mut self.quads[start(row / 4) + column], row, value);
    }

    /// Adds what is left of `child` after its first `pivots` rows. `rows` gives the row here of
    /// each of its own, and rises across those that are left.
    pub fn absorb(&mut self, child: &Self, pivots: usize, rows: &[[u32; 4]]) {
        let (quads, columns) = (&mut self.quads[..], rows.as_flattened());
        for (band, &[a, b, c, d]) in rows.iter().enumerate().skip(pivots / 4) {
            let target = |row: u32| (start(row as usize / 4), row as usize);
            let targets = [target(a), target(b), target(c), target(d)];
            // A child is zero above its diagonal, so it does no harm where those entries land.
            let left = &child.quads[start(band) + pivots..start(band + 1)];
            for (quad, &column) in left.iter().zip(&columns[pivots..]) {
                for (lane, (start, row)) in targets.into_iter().enumerate() {
                    T::add(&mut quads[start + column as usize], row, T::get(quad, lane));
                }
            }
        }
    }

    /// Adds the first `pivots` columns to `factors`, and leaves the Schur complement in the rest.
    ///
    /// `None` if a pivot is unfit.
    pub fn eliminate(&mut self, pivots: usize, factors: &mut Factors<T>) -> Option<()> {
        let Factors { lower, scales } = factors;
        let (first_quad, first_scale) = (lower.len(), scales.len());
        for band in 0..self.bands {
            // It becomes a band of L D, tile by tile.
            let quads = &mut self.quads[start(band)..start(band + 1)];
            let mut earlier = &lower[first_quad..];
            for group in 0..band {
                let (of_group, rest) = earlier.split_at(kept(group, pivots));
                let (above, diagonal) = of_group.split_at(pivots.min(4 * group));
                let tile = update_tile::<T>(quads, group, above);
                if let Some(diagonal) = diagonal.first_chunk() {
                    substitute::<T>(tile, diagonal);
                }
                earlier = rest;
            }
            let own = lower.len();
            let solved = quads[..4 * band].iter().zip(&scales[first_scale..]);
            lower.extend(solved.map(|(quad, &scale)| T::scaled(quad, scale)));
            let tile = update_tile::<T>(quads, band, &lower[own..]);
            let count = pivots.saturating_sub(4 * band);
            let diagonal = factor_tile(tile, count, scales)?;
            if count > 0 {
                lower.extend(diagonal);
            }
        }
        Some(())
    }
}

/// Takes the finished columns out of the tile of `band` that has the number `group`, and returns
/// that tile. `of_group` is L's band with that number.
#[inline(always)]
fn update_tile<'a, T: Scalar>(
    band: &'a mut [T::Quad],
    group: usize,
    of_group: &[T::Quad],
) -> &'a mut [T::Quad; 4] {
    let (done, rest) = band.split_at_mut(4 * group);
    let tile = &mut rest.as_chunks_mut().0[0];
    // The sums stay in registers across all the earlier columns.
    let mut update = |first: usize| {
        let mut sums = *tile;
        for (source, factors) in done.iter().zip(of_group) {
            for (sum, lane) in sums[first..first + T::TILE].iter_mut().zip(first..) {
                *sum = T::less(*sum, T::get(factors, lane), source);
            }
        }
        tile[first..first + T::TILE].copy_from_slice(&sums[first..first + T::TILE]);
    };
    update(0);
    if T::TILE == 2 {
        update(2);
    }
    tile
}

/// Takes each column of `tile` out of the later ones, by a `diagonal` tile of L.
#[inline(always)]
fn substitute<T: Scalar>(tile: &mut [T::Quad; 4], diagonal: &[T::Quad; 3]) {
    let [a, mut b, mut c, mut d] = *tile;
    let entry = |row, column: usize| T::get(&diagonal[column], row);
    b = T::less(b, entry(1, 0), &a);
    c = T::less(T::less(c, entry(2, 0), &a), entry(2, 1), &b);
    d = T::less(T::less(d, entry(3, 0), &a), entry(3, 1), &b);
    *tile = [a, b, c, T::less(d, entry(3, 2), &c)];
}

/// Eliminates up to `pivots` columns of a tile on the diagonal, and returns L's tile. What is
/// left of it is zeroed above the diagonal.
#[inline(always)]
fn factor_tile<T: Scalar>(
    tile: &mut [T::Quad; 4],
    pivots: usize,
    scales: &mut Vec<T>,
) -> Option<[T::Quad; 4]> {
    let mut lower = [T::Quad::default(); 4];
    for column in 0..4 {
        let mut values = T::unpack(&tile[column]);
        for (row, value) in values.iter_mut().enumerate() {
            if row < column {
                *value = T::default();
            }
        }
        tile[column] = T::pack(values);
        if column < pivots {
            let scale = std::mem::take(&mut values[column]).inverse_pivot()?;
            scales.push(scale);
            lower[column] = T::scaled(&T::pack(values), scale);
            for later in column + 1..4 {
                tile[later] = T::less(tile[later], values[later], &lower[column]);
            }
        }
    }
    Some(lower)
}
