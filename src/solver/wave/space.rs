//! The unknowns: edge elements for the transverse field, and nodal ones for the axial field
//! (Lee, Sun and Cendes, 1991).
//!
//! Along its own direction, an edge function is a Legendre polynomial. Those are the slopes of the
//! nodal functions, so every gradient is in the space exactly, and no spurious modes arise.

use num_complex::Complex64;

use super::layout::Layout;
use crate::numeric::sparse::{Cell, Dissection};
use crate::section::Parity;
use crate::solver::grid::Location;
use crate::solver::grid::shapes::{self, DEGREE, Row, SHAPES};

/// The place in a field that stands for every function left out. It always holds 0.
pub const UNUSED: u32 = 0;

/// A component of the field, as its circulation along the cell's own axes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Component {
    Across,
    Up,
    Axial,
}

/// The place of each of a cell's functions, by component, then x, then y.
pub type Places = [[[u32; SHAPES]; SHAPES]; 3];

/// The numbering of the unknowns. The transverse ones come first.
#[derive(Clone, Debug)]
pub struct Space {
    pub layout: Layout,
    /// In the order of the grid's cells.
    places: Vec<Places>,
    /// The place of the first axial unknown.
    first_axial: usize,
    /// The length of a field: a multiple of four.
    pub unknowns: usize,
}

/// The edge functions along their own direction. They are orthonormal, and the last is unused.
pub const fn legendre(t: f64) -> Row {
    let [_, linear, quadratic, _] = shapes::slopes(t);
    [1.0, linear, quadratic, 0.0]
}

impl Space {
    /// An odd field has no tangential part on the plane of symmetry.
    pub fn new(layout: Layout, parity: Parity) -> Self {
        let grid = &layout.grid;
        let column_length = DEGREE * grid.y.len() + 1;
        let mut places = vec![Places::default(); grid.x.len() * grid.y.len()];
        let (mut unknowns, mut first_axial) = (UNUSED + 1, 0);
        for component in [Component::Across, Component::Up, Component::Axial] {
            first_axial = unknowns as usize;
            let mut shared = vec![UNUSED; (DEGREE * grid.x.len() + 1) * column_length];
            let functions = |degree: usize, own: Component| {
                shapes::up_to(degree).filter(move |&function| component != own || function < DEGREE)
            };
            for (i, j) in grid.cells().filter(|&cell| layout.material(cell).is_some()) {
                for x in functions(layout.columns[i].degree, Component::Across) {
                    if parity == Parity::Odd && (i, x) == (0, 0) && component != Component::Across {
                        continue;
                    }
                    for y in functions(layout.rows[j].degree, Component::Up) {
                        let place = &mut shared[(DEGREE * i + x) * column_length + DEGREE * j + y];
                        if *place == UNUSED {
                            *place = unknowns;
                            unknowns += 1;
                        }
                        places[grid.index((i, j))][component as usize][x][y] = *place;
                    }
                }
            }
        }
        Self {
            layout,
            places,
            first_axial,
            unknowns: (unknowns as usize).next_multiple_of(4),
        }
    }

    pub fn places(&self, cell: Cell) -> &Places {
        &self.places[self.layout.grid.index(cell)]
    }

    /// The places of the axial field's values at the corners of cells, with repeats.
    pub fn vertices(&self) -> impl Iterator<Item = usize> {
        let corners = |places: &Places| {
            let axial = places[Component::Axial as usize];
            [
                axial[0][0],
                axial[0][DEGREE],
                axial[DEGREE][0],
                axial[DEGREE][DEGREE],
            ]
        };
        self.places
            .iter()
            .flat_map(corners)
            .map(|place| place as usize)
    }

    /// The elimination order of the whole field.
    pub fn dissect(&self) -> Dissection {
        let places = |cell| self.places(cell).as_flattened().as_flattened();
        Dissection::new(self.layout.grid.shape(), self.unknowns, &places, 0..1)
    }

    /// That of the axial field alone, which serves as a scalar potential.
    pub fn dissect_axial(&self) -> Dissection {
        let places = |cell| self.places(cell)[Component::Axial as usize].as_flattened();
        Dissection::new(
            self.layout.grid.shape(),
            self.unknowns,
            &places,
            0..self.first_axial,
        )
    }

    /// One component of `field` at a point.
    pub fn sample(&self, field: &[Complex64], component: Component, at: Location) -> Complex64 {
        let functions = |own, t| {
            if component == own {
                legendre(t)
            } else {
                shapes::values(t)
            }
        };
        let (along_x, along_y) = (
            functions(Component::Across, at.across),
            functions(Component::Up, at.up),
        );
        let mut sum = Complex64::ZERO;
        for (places, x) in self.places(at.cell)[component as usize].iter().zip(along_x) {
            for (&place, y) in places.iter().zip(along_y) {
                sum += field[place as usize] * (x * y);
            }
        }
        sum
    }
}
