//! The integrals of the wave equation over one cell.
//!
//! Even in a trapezoid, each quantity is a sum of pieces that are a function of `across` times one
//! of `up`. The integral of a product of two pieces is therefore a product of two small tables.

use std::array::from_fn;

use num_complex::Complex64;

use super::matrix::Matrix;
use super::space::{Component, Places, UNUSED, legendre};
use crate::solver::grid::Trapezoid;
use crate::solver::grid::shapes::{GAUSS_POINTS, GAUSS_WEIGHTS, Row, SHAPES, slopes, values};

/// Some functions along one axis, at each Gauss point.
type Samples = [Row; SHAPES];
/// The integrals of the products of two sets of functions.
type Table = [Row; SHAPES];

/// One component's part in a quantity.
#[derive(Clone, Copy)]
pub struct Piece {
    component: Component,
    along_x: Samples,
    along_y: Samples,
    scale: Complex64,
}

/// Which field a transverse vector is.
#[derive(Clone, Copy, PartialEq)]
pub enum Vector {
    /// The transverse field.
    Transverse,
    /// The gradient of the axial field.
    Gradient,
    /// Their sum, which is the transverse magnetic field turned by a right angle.
    Sum,
}

/// One cell, with its lengths in the units of the problem.
pub struct Element<'a> {
    pub places: &'a Places,
    pub shape: Trapezoid,
    /// The complex factors on its width and on its height.
    pub stretch: [Complex64; 2],
}

impl Element<'_> {
    /// The piece of `component` with these functions along each axis.
    fn piece(component: Component, x: fn(f64) -> Row, y: fn(f64) -> Row) -> Piece {
        Piece {
            component,
            along_x: GAUSS_POINTS.map(x),
            along_y: GAUSS_POINTS.map(y),
            scale: Complex64::ONE,
        }
    }

    /// The circulations of a vector along `across`, and along `up`.
    fn circulations(vector: Vector) -> [Vec<Piece>; 2] {
        let [mut across, mut up] = [Vec::new(), Vec::new()];
        if vector != Vector::Gradient {
            across.push(Self::piece(Component::Across, legendre, values));
            up.push(Self::piece(Component::Up, values, legendre));
        }
        if vector != Vector::Transverse {
            across.push(Self::piece(Component::Axial, slopes, values));
            up.push(Self::piece(Component::Axial, values, slopes));
        }
        [across, up]
    }

    fn over_width(&self, mut piece: Piece) -> Piece {
        for (row, up) in piece.along_y.iter_mut().zip(GAUSS_POINTS) {
            *row = row.map(|value| value / self.shape.width_at(up));
        }
        Piece {
            scale: piece.scale / self.stretch[0],
            ..piece
        }
    }

    fn over_height(&self, piece: Piece) -> Piece {
        Piece {
            scale: piece.scale / (self.stretch[1] * self.shape.height),
            ..piece
        }
    }

    /// A vector's x part and its y part, as in [`Trapezoid::vector`].
    pub fn vector(&self, vector: Vector) -> [Vec<Piece>; 2] {
        let [across, mut y] = Self::circulations(vector);
        let x: Vec<_> = across
            .into_iter()
            .map(|piece| self.over_width(piece))
            .collect();
        if !self.shape.is_rectangle() {
            for mut piece in x.iter().copied() {
                for (row, across) in piece.along_x.iter_mut().zip(GAUSS_POINTS) {
                    *row = row.map(|value| -value * self.shape.run_at(across));
                }
                y.push(piece);
            }
        }
        [
            x,
            y.into_iter().map(|piece| self.over_height(piece)).collect(),
        ]
    }

    /// The transverse field's curl.
    pub fn curl(&self) -> Vec<Piece> {
        let rising = Self::piece(Component::Up, slopes, legendre);
        let falling = Piece {
            scale: -Complex64::ONE,
            ..Self::piece(Component::Across, legendre, slopes)
        };
        [rising, falling]
            .map(|piece| self.over_height(self.over_width(piece)))
            .to_vec()
    }

    /// The axial field.
    pub fn axial(&self) -> Vec<Piece> {
        vec![Self::piece(Component::Axial, values, values)]
    }

    /// Adds Σ `weight` ∫ `quantity`² dA to `matrix`.
    pub fn add_squares(&self, matrix: &mut Matrix, squares: &[(&[Piece], Complex64)]) {
        const FUNCTIONS: usize = SHAPES * SHAPES;
        let area = self.stretch[0] * self.stretch[1] * self.shape.height;
        let widths =
            from_fn(|point| GAUSS_WEIGHTS[point] * self.shape.width_at(GAUSS_POINTS[point]));
        let components = [Component::Across, Component::Up, Component::Axial];
        for (index, &left) in components.iter().enumerate() {
            for &right in &components[index..] {
                let mut products = Vec::new();
                for (quantity, weight) in squares
                    .iter()
                    .filter(|(_, weight)| *weight != Complex64::ZERO)
                {
                    for a in quantity.iter().filter(|piece| piece.component == left) {
                        for b in quantity.iter().filter(|piece| piece.component == right) {
                            let x = table(&a.along_x, &b.along_x, &GAUSS_WEIGHTS);
                            let y = table(&a.along_y, &b.along_y, &widths);
                            products.push((x, y, weight * area * a.scale * b.scale));
                        }
                    }
                }
                if products.is_empty() {
                    continue;
                }
                let [rows, columns] =
                    [left, right].map(|it| self.places[it as usize].as_flattened());
                for row in (0..FUNCTIONS).filter(|&row| rows[row] != UNUSED) {
                    let first = if left == right { row } else { 0 };
                    for column in (first..FUNCTIONS).filter(|&column| columns[column] != UNUSED) {
                        let mut value = Complex64::ZERO;
                        for (x, y, scale) in &products {
                            value += scale
                                * (x[row / SHAPES][column / SHAPES]
                                    * y[row % SHAPES][column % SHAPES]);
                        }
                        if value != Complex64::ZERO {
                            matrix.push(rows[row], columns[column], value);
                        }
                    }
                }
            }
        }
    }
}

/// Adds `weight` ∫ u² dt along one side of a cell, for the `functions` at `places`.
pub fn add_side(
    matrix: &mut Matrix,
    places: [u32; SHAPES],
    functions: fn(f64) -> Row,
    weight: f64,
) {
    let samples = GAUSS_POINTS.map(functions);
    let integrals = table(&samples, &samples, &GAUSS_WEIGHTS);
    for (row, &first) in places.iter().enumerate() {
        for (column, &second) in places.iter().enumerate().skip(row) {
            if first != UNUSED && second != UNUSED && integrals[row][column] != 0.0 {
                matrix.push(first, second, (weight * integrals[row][column]).into());
            }
        }
    }
}

/// What is only rounding becomes 0, for most pairs of functions are orthogonal.
fn table(left: &Samples, right: &Samples, weights: &Row) -> Table {
    from_fn(|row| {
        from_fn(|column| {
            let terms: Row =
                from_fn(|point| weights[point] * left[point][row] * right[point][column]);
            let (sum, size) = terms.iter().fold((0.0, 0.0), |(sum, size), term| {
                (sum + term, size + term.abs())
            });
            if sum.abs() > 1e-13 * size { sum } else { 0.0 }
        })
    })
}
