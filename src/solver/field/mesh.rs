//! A tensor-product grid of elements up to bicubic, and fields on it.

use std::array::from_fn;

use super::axis::Axis;
use super::element::{self, DEGREE, Form, Local, SHAPES};
use super::geometry::Region;
use crate::numeric::dot;

/// The place in a field that stands for every shape function left out. It always holds 0.
pub const UNUSED: usize = 0;

/// An element's x and y index.
pub type Cell = (usize, usize);

/// What each region contributes to ∫ `stiffness` ∇u·∇v + `mass` uv, as (stiffness, mass).
pub type Coefficients<'a> = &'a dyn Fn(Region) -> (f64, f64);

/// One rectangle of the grid.
#[derive(Clone, Copy, Debug)]
pub struct Element {
    pub cell: Cell,
    pub region: Region,
    size: (f64, f64),
    /// The place in a field of each shape function, by x then y.
    pub places: [[u32; SHAPES]; SHAPES],
}

/// A field on the mesh is one coefficient for each shape function in use.
#[derive(Clone, Debug)]
pub struct Mesh {
    pub x: Axis,
    pub y: Axis,
    /// y runs fastest.
    pub elements: Vec<Element>,
    /// The length of a field.
    pub unknowns: usize,
}

impl Element {
    pub fn form(&self, coefficients: Coefficients) -> Form {
        let ((stiffness, mass), (width, height)) = (coefficients(self.region), self.size);
        Form {
            along_x: stiffness * height / width,
            along_y: stiffness * width / height,
            mass: mass * width * height,
        }
    }

    #[inline]
    pub fn local(&self, field: &[f64]) -> Local {
        from_fn(|x| from_fn(|y| field[self.places[x][y] as usize]))
    }

    /// The place of each shape function in use, with its local x and y index.
    pub fn shapes(&self) -> impl Iterator<Item = (usize, (usize, usize))> {
        let places = self.places.as_flattened().iter().enumerate();
        let shapes =
            places.map(|(shape, &place)| (place as usize, (shape / SHAPES, shape % SHAPES)));
        shapes.filter(|&(place, _)| place != UNUSED)
    }
}

impl Mesh {
    /// `describe` is given each element's centre and size. It returns the element's region, and
    /// the polynomial degree that it needs along x and y.
    pub fn new(
        x: Axis,
        y: Axis,
        describe: impl Fn((f64, f64), (f64, f64)) -> (Region, (usize, usize)),
    ) -> Self {
        let column_length = DEGREE * y.len() + 1;
        let node = |(i, j): Cell, x, y| (DEGREE * i + x) * column_length + DEGREE * j + y;
        let mut places = vec![UNUSED as u32; (DEGREE * x.len() + 1) * column_length];
        let mut unknowns = UNUSED + 1;
        let mut elements = Vec::new();
        for cell in (0..x.len()).flat_map(|i| (0..y.len()).map(move |j| (i, j))) {
            let size = (x.size(cell.0), y.size(cell.1));
            let (region, degrees) = describe((x.centre(cell.0), y.centre(cell.1)), size);
            let up_to = |degree: usize| (0..degree).chain([DEGREE]);
            for (x, y) in up_to(degrees.0).flat_map(|x| up_to(degrees.1).map(move |y| (x, y))) {
                if places[node(cell, x, y)] as usize == UNUSED {
                    places[node(cell, x, y)] = unknowns as u32;
                    unknowns += 1;
                }
            }
            elements.push(Element {
                cell,
                region,
                size,
                places: Default::default(),
            });
        }
        // Only now, because a shape on an edge is shared with a neighbour that may have added it.
        for element in &mut elements {
            element.places = from_fn(|x| from_fn(|y| places[node(element.cell, x, y)]));
        }
        Self {
            x,
            y,
            elements,
            unknowns,
        }
    }

    pub fn element(&self, (i, j): Cell) -> &Element {
        &self.elements[i * self.y.len() + j]
    }

    /// The assembled matrix times `field`.
    pub fn apply(&self, coefficients: Coefficients, field: &[f64]) -> Vec<f64> {
        let mut image = vec![0.0; field.len()];
        for element in self
            .elements
            .iter()
            .filter(|e| coefficients(e.region) != (0.0, 0.0))
        {
            let local = element.form(coefficients).apply(&element.local(field));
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

    /// The place of each shape function that reaches into the chosen regions, and whether it is
    /// a hat.
    pub fn shapes_in(
        &self,
        chosen: impl Fn(Region) -> bool,
    ) -> impl Iterator<Item = (usize, bool)> {
        let shapes = self
            .elements
            .iter()
            .filter(move |e| chosen(e.region))
            .flat_map(Element::shapes);
        shapes.map(|(place, (x, y))| (place, x % DEGREE == 0 && y % DEGREE == 0))
    }

    /// The field that is 1 in the chosen regions and falls to 0 within one element.
    pub fn indicator(&self, chosen: impl Fn(Region) -> bool) -> Vec<f64> {
        let mut field = vec![0.0; self.unknowns];
        for (place, is_hat) in self.shapes_in(chosen) {
            field[place] = f64::from(is_hat);
        }
        field
    }

    /// A field's value and its x and y derivatives at a point.
    pub fn sample(&self, field: &[f64], x: f64, y: f64) -> [f64; 3] {
        let ((i, s), (j, t)) = (self.x.locate(x), self.y.locate(y));
        let local = self.element((i, j)).local(field);
        let along_y = element::combine(&element::values(s), &local).to_array();
        let x_slope = element::combine(&element::slopes(s), &local).to_array();
        [
            dot(&along_y, &element::values(t)),
            dot(&x_slope, &element::values(t)) / self.x.size(i),
            dot(&along_y, &element::slopes(t)) / self.y.size(j),
        ]
    }
}
