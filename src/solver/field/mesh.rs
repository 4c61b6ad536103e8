//! Elements up to bicubic on a grid, and fields on them.

use std::array::from_fn;

use super::element::{self, Form, Local};
use crate::numeric::dot;
use crate::numeric::sparse::{Cell, Cholesky, Dissection};
use crate::section::{Net, Parity};
use crate::solver::grid::shapes::{self, DEGREE, SHAPES};
use crate::solver::grid::{Grid, Trapezoid};

/// The place in a field that stands for every shape function left out. It always holds 0.
const UNUSED: usize = 0;

/// What fills an element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fill {
    /// An index among the section's dielectrics.
    Dielectric(usize),
    /// `alloy` counts the bulk, each plating, and then the adhesion layer.
    Metal { net: Net, alloy: usize },
}

/// The form that each fill contributes.
pub type Coefficients<'a> = &'a dyn Fn(Fill) -> Form;

/// One cell of the grid.
#[derive(Clone, Copy, Debug)]
pub struct Element {
    pub cell: Cell,
    pub fill: Fill,
    pub shape: Trapezoid,
    /// The place in a field of each shape function, by x then y.
    places: [[u32; SHAPES]; SHAPES],
}

/// A field on the mesh is one coefficient for each shape function in use.
#[derive(Clone, Debug)]
pub struct Mesh {
    pub grid: Grid,
    /// In the order of the grid's cells.
    pub elements: Vec<Element>,
    /// The length of a field.
    unknowns: usize,
}

impl Fill {
    pub fn net(self) -> Option<Net> {
        match self {
            Self::Dielectric(_) => None,
            Self::Metal { net, .. } => Some(net),
        }
    }
}

impl Element {
    #[inline]
    pub fn local(&self, field: &[f64]) -> Local {
        from_fn(|x| from_fn(|y| field[self.places[x][y] as usize]))
    }

    /// The place of each shape function in use, with its local x and y index.
    fn shapes(&self) -> impl Iterator<Item = (usize, (usize, usize))> {
        let places = self.places.as_flattened().iter().enumerate();
        let shapes =
            places.map(|(shape, &place)| (place as usize, (shape / SHAPES, shape % SHAPES)));
        shapes.filter(|&(place, _)| place != UNUSED)
    }
}

impl Mesh {
    /// `describe` is given each cell's centre and shape. It returns the cell's fill, and the
    /// polynomial degree that it needs along x and y.
    pub fn new(
        grid: Grid,
        describe: impl Fn((f64, f64), &Trapezoid) -> (Fill, [usize; 2]),
    ) -> Self {
        let column_length = DEGREE * grid.y.len() + 1;
        let node = |(i, j): Cell, x, y| (DEGREE * i + x) * column_length + DEGREE * j + y;
        let mut places = vec![UNUSED as u32; (DEGREE * grid.x.len() + 1) * column_length];
        let mut unknowns = UNUSED + 1;
        let mut elements = Vec::with_capacity(grid.x.len() * grid.y.len());
        for cell in grid.cells() {
            let shape = grid.trapezoid(cell);
            let (fill, [x_degree, y_degree]) = describe(grid.centre(cell), &shape);
            for x in shapes::up_to(x_degree) {
                for y in shapes::up_to(y_degree) {
                    if places[node(cell, x, y)] as usize == UNUSED {
                        places[node(cell, x, y)] = unknowns as u32;
                        unknowns += 1;
                    }
                }
            }
            elements.push(Element {
                cell,
                fill,
                shape,
                places: Default::default(),
            });
        }
        // Only now, because a shape on an edge is shared with a neighbour that may have added it.
        for element in &mut elements {
            element.places = from_fn(|x| from_fn(|y| places[node(element.cell, x, y)]));
        }
        Self {
            grid,
            elements,
            unknowns,
        }
    }

    pub fn element(&self, cell: Cell) -> &Element {
        &self.elements[self.grid.index(cell)]
    }

    /// The elimination order, with the field prescribed in the `held` fills. An odd field is also
    /// held at 0 on the plane of symmetry.
    pub fn dissect(&self, parity: Parity, held: impl Fn(Fill) -> bool) -> Dissection {
        let mut prescribed = vec![UNUSED];
        prescribed.extend(self.shapes_in(held).map(|(place, _)| place));
        if parity == Parity::Odd {
            let first_column = &self.elements[..self.grid.y.len()];
            let on_plane = first_column.iter().flat_map(|element| element.places[0]);
            prescribed.extend(on_plane.map(|place| place as usize));
        }
        let places = |cell| self.element(cell).places.as_flattened();
        Dissection::new(
            self.grid.shape(),
            self.unknowns,
            &places,
            prescribed.into_iter(),
        )
    }

    /// `None` if rounding has made the matrix indefinite.
    pub fn factor<'a>(
        &self,
        dissection: &'a Dissection,
        coefficients: Coefficients,
    ) -> Option<Cholesky<'a, f64>> {
        let mut rows = Vec::new();
        Cholesky::new(dissection, &mut |cell, matrix| {
            let element = self.element(cell);
            let form = coefficients(element.fill);
            rows.clear();
            rows.extend(
                element
                    .shapes()
                    .filter_map(|(place, shape)| Some((matrix.row(place)?, shape))),
            );
            for (index, &(column, shape)) in rows.iter().enumerate() {
                let entries = form.column(&element.shape, shape);
                for &(row, (x, y)) in &rows[index..] {
                    matrix.add(row, column, entries[x][y]);
                }
            }
        })
    }

    /// The assembled matrix times `field`.
    pub fn apply(&self, coefficients: Coefficients, field: &[f64]) -> Vec<f64> {
        let mut image = vec![0.0; field.len()];
        for element in &self.elements {
            let form = coefficients(element.fill);
            if form == Form::default() {
                continue;
            }
            let local = form.apply(&element.shape, &element.local(field));
            for (&place, value) in element
                .places
                .as_flattened()
                .iter()
                .zip(local.as_flattened())
            {
                image[place as usize] += value;
            }
        }
        image[UNUSED] = 0.0;
        image
    }

    /// The place of each shape function that reaches into the chosen fills, and whether it is
    /// a hat.
    fn shapes_in(&self, chosen: impl Fn(Fill) -> bool) -> impl Iterator<Item = (usize, bool)> {
        let elements = self
            .elements
            .iter()
            .filter(move |element| chosen(element.fill));
        let shapes = elements.flat_map(Element::shapes);
        shapes.map(|(place, (x, y))| (place, x % DEGREE == 0 && y % DEGREE == 0))
    }

    /// The field that is 1 in the chosen fills and falls to 0 within one element.
    pub fn indicator(&self, chosen: impl Fn(Fill) -> bool) -> Vec<f64> {
        let mut field = vec![0.0; self.unknowns];
        for (place, is_hat) in self.shapes_in(chosen) {
            field[place] = f64::from(is_hat);
        }
        field
    }

    /// A field's value and its x and y derivatives at a point.
    pub fn sample(&self, field: &[f64], x: f64, y: f64) -> [f64; 3] {
        let at = self.grid.locate(x, y);
        let element = self.element(at.cell);
        let local = element.local(field);
        let along_y = element::combine(&shapes::values(at.across), &local).to_array();
        let x_slope = element::combine(&shapes::slopes(at.across), &local).to_array();
        let across = dot(&x_slope, &shapes::values(at.up));
        let [x, y] = element
            .shape
            .vector(at, across, dot(&along_y, &shapes::slopes(at.up)));
        [dot(&along_y, &shapes::values(at.up)), x, y]
    }
}
