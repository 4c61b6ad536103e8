//! The elimination order for a grid: nested dissection (George, 1973).
//!
//! The grid is halved again and again. Each box eliminates the unknowns that no other box
//! shares, which takes O(n³) work for an n × n grid where a banded solver takes O(n⁴).

use std::ops::Range;

/// An element's column and row.
pub type Cell = (usize, usize);

/// The place in a field of each unknown that a cell touches.
type Places<'a> = &'a dyn Fn(Cell) -> &'a [u32];

/// A box of at most this many elements is not split: smaller blocks cost more to move than to
/// eliminate.
const LEAF: usize = 6;

/// One box's dense block. Unknowns are known by their rank in the elimination order.
#[derive(Debug)]
pub struct Front {
    /// The unknowns eliminated here. They come first in the block.
    pub pivots: Range<usize>,
    /// The unknowns shared with other boxes, rising.
    pub border: Vec<u32>,
    /// A leaf's elements. A box with none sums the two before it on the stack.
    pub cells: Vec<Cell>,
}

/// The fronts of a mesh, children before parents.
#[derive(Debug)]
pub struct Dissection {
    pub fronts: Vec<Front>,
    /// The place in a field of each rank.
    pub order: Vec<u32>,
    /// The rank of each place in a field. `None` where the value is prescribed.
    ranks: Vec<Option<u32>>,
}

/// A free unknown at the edge of a box, and how many of the box's elements touch it.
type Shared = (u32, u8);

impl Dissection {
    /// Orders a field's `unknowns` on a grid of (columns, rows), but for the `prescribed` ones.
    pub fn new(
        (columns, rows): Cell,
        unknowns: usize,
        places: Places,
        prescribed: impl Iterator<Item = usize>,
    ) -> Self {
        let mut touches = vec![0u8; unknowns];
        for cell in (0..columns).flat_map(|i| (0..rows).map(move |j| (i, j))) {
            for &place in places(cell) {
                touches[place as usize] = touches[place as usize].wrapping_add(1);
            }
        }
        prescribed.for_each(|place| touches[place] = 0);
        let mut this = Self {
            fronts: Vec::new(),
            order: Vec::new(),
            ranks: vec![None; unknowns],
        };
        this.split(
            places,
            (0..columns, 0..rows),
            &touches,
            &mut vec![0; unknowns],
        );
        // Borders were noted by place, before their ranks were known.
        for front in &mut this.fronts {
            front
                .border
                .iter_mut()
                .for_each(|entry| *entry = this.ranks[*entry as usize].unwrap_or(0));
            front.border.sort_unstable();
        }
        this
    }

    /// The rank of the unknown at `place` in a field. `None` if it is prescribed.
    #[inline]
    pub fn rank(&self, place: usize) -> Option<usize> {
        self.ranks[place].map(|rank| rank as usize)
    }

    /// Adds a box's fronts, and returns its border. An unknown is eliminated in the first box
    /// that holds all the elements that touch it. `tally` is scratch space, all 0 between calls.
    fn split(
        &mut self,
        places: Places,
        (xs, ys): (Range<usize>, Range<usize>),
        touches: &[u8],
        tally: &mut [u8],
    ) -> Vec<Shared> {
        let mut cells = Vec::new();
        let mut unknowns: Vec<Shared> = Vec::new();
        if xs.len() * ys.len() <= LEAF {
            cells.extend(xs.flat_map(|i| ys.clone().map(move |j| (i, j))));
            let touched = cells.iter().flat_map(|&cell| places(cell));
            let free = touched.filter(|&&place| touches[place as usize] > 0);
            unknowns.extend(free.map(|&place| (place, 1)));
        } else {
            let halves = if xs.len() >= ys.len() {
                let cut = xs.start.midpoint(xs.end);
                [(xs.start..cut, ys.clone()), (cut..xs.end, ys)]
            } else {
                let cut = ys.start.midpoint(ys.end);
                [(xs.clone(), ys.start..cut), (xs, cut..ys.end)]
            };
            for half in halves {
                unknowns.extend(self.split(places, half, touches, tally));
            }
        }
        unknowns
            .iter()
            .for_each(|&(place, count)| tally[place as usize] += count);
        let first = self.order.len();
        unknowns.retain_mut(|(place, count)| {
            *count = std::mem::take(&mut tally[*place as usize]);
            let complete = *count == touches[*place as usize];
            if complete {
                self.ranks[*place as usize] = Some(self.order.len() as u32);
                self.order.push(*place);
            }
            *count > 0 && !complete
        });
        let border = unknowns.iter().map(|&(place, _)| place).collect();
        self.fronts.push(Front {
            pivots: first..self.order.len(),
            border,
            cells,
        });
        unknowns
    }
}
