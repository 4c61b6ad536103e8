//! One axis of the grid, graded toward the metal's corners.

use crate::numeric::sort;

/// The edges of the elements along x or y, rising, in metres.
#[derive(Clone, Debug)]
pub struct Axis {
    pub edges: Vec<f64>,
}

/// A graded edge this close to a fixed one, relative to its distance from the corner, is dropped.
const SLIVER: f64 = 0.03;

impl Axis {
    /// Edges at each of `corners` (rising) and `planes` (the two ends included), and at distances
    /// `first`, `first × growth`, … from each corner.
    ///
    /// A new element always starts at zero size, far from the corners. Results therefore change
    /// almost without steps as the dimensions do, which synthesis and fitting rely on.
    pub fn graded(corners: &[f64], planes: &[f64], first: f64, growth: f64) -> Self {
        let (start, end) = crate::numeric::extent(planes.iter().copied());
        let middles = corners.windows(2).map(|pair| 0.5 * (pair[0] + pair[1]));
        let borders: Vec<f64> = [start].into_iter().chain(middles).chain([end]).collect();
        let mut edges = [corners, planes].concat();
        let mut add = |edge: f64, distance: f64| {
            if edges
                .iter()
                .all(|other| (edge - other).abs() > SLIVER * distance)
            {
                edges.push(edge);
            }
        };
        for (pair, middle) in corners.windows(2).zip(&borders[1..]) {
            add(*middle, middle - pair[0]);
        }
        for (corner, sides) in corners.iter().zip(borders.windows(2)) {
            for reach in [sides[0] - corner, sides[1] - corner] {
                let distances = std::iter::successors(Some(first), |d| Some(d * growth));
                for distance in distances.take_while(|&distance| distance < reach.abs()) {
                    add(corner + distance.copysign(reach), distance);
                }
            }
        }
        sort(&mut edges);
        // Two planes can coincide to rounding, as when a cover just fills the gap.
        edges.dedup_by(|next, previous| *next - *previous < 1e-4 * first);
        Self { edges }
    }

    /// The number of elements.
    pub fn len(&self) -> usize {
        self.edges.len() - 1
    }

    pub fn size(&self, element: usize) -> f64 {
        self.edges[element + 1] - self.edges[element]
    }

    pub fn centre(&self, element: usize) -> f64 {
        0.5 * (self.edges[element] + self.edges[element + 1])
    }

    /// The element that holds `position`, and the position within it from 0 to 1.
    pub fn locate(&self, position: f64) -> (usize, f64) {
        let element = self
            .edges
            .partition_point(|&edge| edge <= position)
            .clamp(1, self.len())
            - 1;
        (
            element,
            (position - self.edges[element]) / self.size(element),
        )
    }
}
