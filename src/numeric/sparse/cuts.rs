//! Where to cut a box of cells in two.

use std::ops::Range;

/// An element's column and row.
pub type Cell = (usize, usize);

/// Some columns, and some rows.
pub type Area = [Range<usize>; 2];

/// Running sums over the cells before each corner of the grid.
#[derive(Clone, Copy, Debug, Default)]
struct Sums {
    /// The free unknowns that they touch, with repeats.
    load: u32,
    /// Those on the line through the corner, for a cut across x and for one across y.
    on_line: [u32; 2],
}

/// How a grid's free unknowns are spread.
#[derive(Debug)]
pub struct DofCounts {
    /// How many cells touch each place. 0 where it is prescribed.
    pub touches: Vec<u8>,
    /// y runs fastest.
    corners: Vec<Sums>,
    rows: usize,
}

/// Every cell of an area. y runs fastest.
#[inline]
pub fn cells([columns, rows]: Area) -> impl Iterator<Item = Cell> {
    columns.flat_map(move |i| rows.clone().map(move |j| (i, j)))
}

impl DofCounts {
    /// `places` gives the place in a field of each unknown that a cell touches.
    pub fn new<'a>(
        (columns, rows): Cell,
        places: &dyn Fn(Cell) -> &'a [u32],
        prescribed: &[bool],
    ) -> Self {
        let mut touches = vec![0u8; prescribed.len()];
        let mut last_column = vec![0; prescribed.len()];
        let mut corners = vec![Sums::default(); (columns + 1) * (rows + 1)];
        let corner = |i: usize, j: usize| i * (rows + 1) + j;
        for (i, j) in cells([0..columns, 0..rows]) {
            let (mut load, mut on_left, mut on_bottom) = (0, 0, 0);
            for &place in places((i, j)) {
                let (before, is_free) = (touches[place as usize], !prescribed[place as usize]);
                let is_same_column = std::mem::replace(&mut last_column[place as usize], i) == i;
                touches[place as usize] += u8::from(is_free);
                load += u32::from(is_free);
                on_left += u32::from((before > 0) & !is_same_column);
                on_bottom += u32::from((before == 1) & is_same_column);
            }
            let [here, above, beside] =
                [corner(i, j), corner(i, j + 1), corner(i + 1, j)].map(|it| corners[it]);
            corners[corner(i, j + 1)].on_line[0] = here.on_line[0] + on_left;
            corners[corner(i + 1, j)].on_line[1] = here.on_line[1] + on_bottom;
            corners[corner(i + 1, j + 1)].load = load + above.load + beside.load - here.load;
        }
        Self {
            touches,
            corners,
            rows,
        }
    }

    /// The free unknowns that the cells of `area` touch, with repeats.
    pub fn load(&self, area: &Area) -> u32 {
        self.beside(area, 0, area[0].end).0 - self.beside(area, 0, area[0].start).0
    }

    /// The two parts with the fewest unknowns between them for the product of their loads (Wei and
    /// Cheng, 1991, doi:10.1109/43.87601). That saves a quarter of the work of halving, where
    /// degrees vary and metal takes unknowns away. `None` for a single cell.
    pub fn cut(&self, area: &Area) -> Option<[Area; 2]> {
        let (mut best, mut least) = (None, f64::INFINITY);
        for (axis, &Range { start, end }) in area.iter().enumerate() {
            let (first, last) = (
                self.beside(area, axis, start).0,
                self.beside(area, axis, end).0,
            );
            for line in start + 1..end {
                let (before, on_line) = self.beside(area, axis, line);
                let balance = f64::from(before - first + 1) * f64::from(last - before + 1);
                let ratio = f64::from(on_line + 1) / balance;
                if ratio < least {
                    (best, least) = (Some((axis, line)), ratio);
                }
            }
        }
        let ((axis, line), mut parts) = (best?, [area.clone(), area.clone()]);
        (parts[0][axis].end, parts[1][axis].start) = (line, line);
        Some(parts)
    }

    /// For the stretch of a `line` across `axis` that `area` spans: the load before it, and the
    /// unknowns on it.
    #[inline]
    fn beside(&self, area: &Area, axis: usize, line: usize) -> (u32, u32) {
        let strides = [self.rows + 1, 1];
        let at = |end: usize| self.corners[line * strides[axis] + end * strides[1 - axis]];
        let (from, to) = (at(area[1 - axis].start), at(area[1 - axis].end));
        (to.load - from.load, to.on_line[axis] - from.on_line[axis])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cut_leaves_the_middle_for_a_line_with_no_unknowns() {
        let node = |i: usize, j: usize| (4 * i + j) as u32;
        let corners = |(i, j)| {
            [
                node(i, j),
                node(i + 1, j),
                node(i, j + 1),
                node(i + 1, j + 1),
            ]
        };
        let places: Vec<_> = cells([0..8, 0..3]).map(corners).collect();
        let cut = |prescribed: &[bool]| {
            DofCounts::new((8, 3), &|(i, j)| &places[3 * i + j], prescribed).cut(&[0..8, 0..3])
        };
        let mut prescribed = [false; 36];
        assert_eq!(cut(&prescribed), Some([[0..4, 0..3], [4..8, 0..3]]));
        prescribed[12..16].fill(true);
        assert_eq!(cut(&prescribed), Some([[0..3, 0..3], [3..8, 0..3]]));
    }
}
