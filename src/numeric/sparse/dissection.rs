//! The elimination order for a grid: nested dissection (George, 1973, doi:10.1137/0710032).
//!
//! The grid is cut in two again and again. Each box eliminates the unknowns that no other box
//! shares, which takes O(n³) work for an n × n grid where a banded solver takes O(n⁴).

use std::ops::Range;

use super::cuts::{Area, Cell, DofCounts, cells};

/// The place in a field of each unknown that a cell touches.
type Places<'a> = &'a dyn Fn(Cell) -> &'a [u32];

/// A box whose cells touch no more unknowns than this, with repeats, is not split: smaller blocks
/// cost more to move than to eliminate.
const LEAF: u32 = 48;

/// One box's dense block. Unknowns are known by their rank in the elimination order.
#[derive(Debug)]
pub struct Front {
    /// The unknowns eliminated here.
    pub pivots: Range<usize>,
    /// The number of those, and of the ones shared with other boxes.
    pub size: usize,
    /// Its part of [`Dissection::bands`].
    pub bands: Range<usize>,
    /// A leaf's elements. A box with none sums the two before it on the stack.
    area: Area,
}

/// The fronts of a mesh, children before parents.
#[derive(Debug)]
pub struct Dissection {
    pub fronts: Vec<Front>,
    /// The place in a field of each rank.
    pub order: Vec<u32>,
    /// The length of a field.
    pub unknowns: usize,
    /// The rising ranks of each front's rows, padded with the rank after the last.
    bands: Vec<[u32; 4]>,
}

/// A dissection while it is being made.
struct Splitter<'a> {
    places: Places<'a>,
    dissection: Dissection,
    counts: DofCounts,
    /// Scratch space for counting the cells that touch each place, all 0 between boxes.
    tally: Vec<u8>,
    /// A stack of the unknowns at the edges of boxes, and how many of the box's cells touch each.
    shared: Vec<(u32, u8)>,
}

impl Front {
    pub fn is_leaf(&self) -> bool {
        !self.area[0].is_empty()
    }

    pub fn cells(&self) -> impl Iterator<Item = Cell> + use<> {
        cells(self.area.clone())
    }
}

impl Dissection {
    /// Orders a field's unknowns on a grid of (columns, rows), but for those that are `prescribed`.
    pub fn new((columns, rows): Cell, places: Places, prescribed: &[bool]) -> Self {
        let unknowns = prescribed.len();
        let mut splitter = Splitter {
            places,
            dissection: Self {
                fronts: Vec::new(),
                order: Vec::with_capacity(unknowns),
                unknowns,
                bands: Vec::new(),
            },
            counts: DofCounts::new((columns, rows), places, prescribed),
            tally: vec![0; unknowns],
            shared: Vec::new(),
        };
        splitter.split([0..columns, 0..rows]);
        splitter.dissection.ranked()
    }

    /// Rows were noted by place, before their ranks were known.
    fn ranked(mut self) -> Self {
        let mut ranks = vec![self.order.len() as u32; self.unknowns + 1];
        for (&place, rank) in self.order.iter().zip(0..) {
            ranks[place as usize] = rank;
        }
        for row in self.bands.as_flattened_mut() {
            *row = ranks[*row as usize];
        }
        for front in &self.fronts {
            let rows = self.bands[front.bands.clone()].as_flattened_mut();
            rows[front.pivots.len()..].sort_unstable();
        }
        self
    }

    /// The ranks of a front's rows, in bands of four.
    #[inline]
    pub fn ranks(&self, front: &Front) -> &[[u32; 4]] {
        &self.bands[front.bands.clone()]
    }

    /// The fronts that have pivots.
    #[inline]
    pub fn eliminating(&self) -> impl DoubleEndedIterator<Item = &Front> {
        self.fronts.iter().filter(|front| !front.pivots.is_empty())
    }
}

impl Splitter<'_> {
    /// Adds a box's fronts, and leaves its border on the stack.
    fn split(&mut self, area: Area) {
        let first = self.shared.len();
        let is_large = self.counts.load(&area) > LEAF;
        if is_large && let Some(parts) = self.counts.cut(&area) {
            parts.into_iter().for_each(|part| self.split(part));
            return self.add_front(first, Area::default());
        }
        for cell in cells(area.clone()) {
            for &place in (self.places)(cell) {
                if self.counts.touches[place as usize] > 0 {
                    self.shared.push((place, 1));
                }
            }
        }
        self.add_front(first, area);
    }

    /// Makes a front of the unknowns on the stack from `first`. One is eliminated in the first box
    /// that holds all the cells that touch it.
    fn add_front(&mut self, first: usize, area: Area) {
        let Dissection {
            fronts,
            order,
            unknowns,
            bands,
        } = &mut self.dissection;
        for &(place, count) in &self.shared[first..] {
            self.tally[place as usize] += count;
        }
        let (first_pivot, first_band, mut top) = (order.len(), bands.len(), first);
        for index in first..self.shared.len() {
            let (place, _) = self.shared[index];
            let count = std::mem::take(&mut self.tally[place as usize]);
            if count == self.counts.touches[place as usize] {
                order.push(place);
            } else if count > 0 {
                self.shared[top] = (place, count);
                top += 1;
            }
        }
        self.shared.truncate(top);

        let (pivots, border) = (&order[first_pivot..], &self.shared[first..]);
        let size = pivots.len() + border.len();
        let padding = [*unknowns as u32; 4];
        bands.resize(first_band + size.div_ceil(4), padding);
        let rows = bands[first_band..].as_flattened_mut();
        rows[..pivots.len()].copy_from_slice(pivots);
        for (row, &(place, _)) in rows[pivots.len()..].iter_mut().zip(border) {
            *row = place;
        }
        fronts.push(Front {
            pivots: first_pivot..order.len(),
            size,
            bands: first_band..bands.len(),
            area,
        });
    }
}
