//! A grid of trapezoids that follows a cross-section: flat rows, and columns that lean with the
//! metal's walls. Both the quasi-TEM and the full-wave solver work on one.

mod axis;
mod frame;
pub mod shapes;

pub use axis::{Axis, RefinementPoint};
pub use frame::Frame;

use crate::numeric::sparse::Cell;

/// One cell, in metres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Trapezoid {
    pub height: f64,
    /// At the bottom.
    pub width: f64,
    /// How far its left side moves along x from the bottom to the top.
    pub left_run: f64,
    /// The same for its right side.
    pub right_run: f64,
}

/// A point within a cell.
#[derive(Clone, Copy, Debug)]
pub struct Location {
    pub cell: Cell,
    /// From 0 at the left side to 1 at the right.
    pub across: f64,
    /// From 0 at the bottom to 1 at the top.
    pub up: f64,
}

/// The cells' corners.
#[derive(Clone, Debug)]
pub struct Grid {
    pub frame: Frame,
    /// In the frame's logical x.
    pub x: Axis,
    pub y: Axis,
    /// The real x of each corner. y runs fastest.
    corners: Vec<f64>,
}

impl Trapezoid {
    pub fn is_rectangle(&self) -> bool {
        self.left_run == 0.0 && self.right_run == 0.0
    }

    pub fn width_at(&self, up: f64) -> f64 {
        self.width + (self.right_run - self.left_run) * up
    }

    pub fn run_at(&self, across: f64) -> f64 {
        self.left_run + (self.right_run - self.left_run) * across
    }

    /// A vector's x and y parts, from its circulation along the cell's two axes. For a gradient,
    /// those are the derivatives with respect to `across` and `up`.
    pub fn vector(&self, at: Location, along_across: f64, along_up: f64) -> [f64; 2] {
        let x = along_across / self.width_at(at.up);
        [x, (along_up - self.run_at(at.across) * x) / self.height]
    }
}

impl Grid {
    /// `x` must have an edge on each of the frame's lines, and `y` at each of its bends.
    pub fn new(frame: Frame, x: Axis, y: Axis) -> Self {
        let mut corners = Vec::with_capacity(x.edges.len() * y.edges.len());
        for &logical in &x.edges {
            corners.extend(y.edges.iter().map(|&level| frame.real(logical, level)));
        }
        Self {
            frame,
            x,
            y,
            corners,
        }
    }

    /// The numbers of columns and of rows.
    pub fn shape(&self) -> Cell {
        (self.x.len(), self.y.len())
    }

    /// Every cell. y runs fastest.
    pub fn cells(&self) -> impl Iterator<Item = Cell> + use<> {
        let (columns, rows) = self.shape();
        (0..columns).flat_map(move |i| (0..rows).map(move |j| (i, j)))
    }

    /// A cell's position in [`Self::cells`].
    pub fn index(&self, (i, j): Cell) -> usize {
        i * self.y.len() + j
    }

    /// The real x of the lower left corner of a cell.
    pub fn corner(&self, (i, j): Cell) -> f64 {
        self.corners[i * self.y.edges.len() + j]
    }

    pub fn trapezoid(&self, (i, j): Cell) -> Trapezoid {
        let (left, right) = (self.corner((i, j)), self.corner((i + 1, j)));
        Trapezoid {
            height: self.y.size(j),
            width: right - left,
            left_run: self.corner((i, j + 1)) - left,
            right_run: self.corner((i + 1, j + 1)) - right,
        }
    }

    /// A cell's real x and y.
    pub fn centre(&self, (i, j): Cell) -> (f64, f64) {
        let corners = [(i, j), (i + 1, j), (i, j + 1), (i + 1, j + 1)];
        let sum: f64 = corners.map(|corner| self.corner(corner)).iter().sum();
        (0.25 * sum, self.y.centre(j))
    }

    pub fn locate(&self, x: f64, y: f64) -> Location {
        let (i, across) = self.x.locate(self.frame.logical(x, y));
        let (j, up) = self.y.locate(y);
        Location {
            cell: (i, j),
            across,
            up,
        }
    }

    /// The cells that are joined to one of `seeds` by edges, through cells that are `open`.
    pub fn flood(&self, mut seeds: Vec<Cell>, open: impl Fn(Cell) -> bool) -> Vec<bool> {
        let (columns, rows) = self.shape();
        let mut reached = vec![false; columns * rows];
        while let Some((i, j)) = seeds.pop() {
            if std::mem::replace(&mut reached[self.index((i, j))], true) {
                continue;
            }
            let beside = [
                (i.wrapping_sub(1), j),
                (i + 1, j),
                (i, j.wrapping_sub(1)),
                (i, j + 1),
            ];
            seeds.extend(
                beside
                    .into_iter()
                    .filter(|&(i, j)| i < columns && j < rows && open((i, j))),
            );
        }
        reached
    }
}
