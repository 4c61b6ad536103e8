//! The bicubic rectangle: two hats and two integrated Legendre polynomials along each axis.
//!
//! Along an axis the order is left hat, quadratic, cubic, right hat.

use std::array::from_fn;

/// Polynomial degree along each axis.
pub const DEGREE: usize = 3;
/// Shape functions along each axis.
pub const SHAPES: usize = DEGREE + 1;

/// The coefficients of one element, indexed by x then y.
pub type Local = [[f64; SHAPES]; SHAPES];
type Row = [f64; SHAPES];

const ROOT3: f64 = 1.732_050_807_568_877_2;
const ROOT5: f64 = 2.236_067_977_499_79;

/// ∫ φᵢ′ φⱼ′ over the unit interval.
const STIFFNESS: Local = [
    [1.0, 0.0, 0.0, -1.0],
    [0.0, 1.0, 0.0, 0.0],
    [0.0, 0.0, 1.0, 0.0],
    [-1.0, 0.0, 0.0, 1.0],
];

/// ∫ φᵢ φⱼ over the unit interval.
const MASS: Local = [
    [1.0 / 3.0, -ROOT3 / 12.0, ROOT5 / 60.0, 1.0 / 6.0],
    [-ROOT3 / 12.0, 1.0 / 10.0, 0.0, -ROOT3 / 12.0],
    [ROOT5 / 60.0, 0.0, 1.0 / 42.0, -ROOT5 / 60.0],
    [1.0 / 6.0, -ROOT3 / 12.0, -ROOT5 / 60.0, 1.0 / 3.0],
];

/// The shape functions at `t` in the unit interval.
pub fn values(t: f64) -> Row {
    [
        1.0 - t,
        ROOT3 * t * (t - 1.0),
        ROOT5 * t * (t - 1.0) * (2.0 * t - 1.0),
        t,
    ]
}

/// Their derivatives.
pub fn slopes(t: f64) -> Row {
    [
        -1.0,
        ROOT3 * (2.0 * t - 1.0),
        ROOT5 * (6.0 * t * (t - 1.0) + 1.0),
        1.0,
    ]
}

/// The form `along_x` ∫ uₓvₓ + `along_y` ∫ u_y v_y + `mass` ∫ uv on the unit square.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Form {
    pub along_x: f64,
    pub along_y: f64,
    pub mass: f64,
}

impl Form {
    /// The matrix entry between two shape functions, each given by its x and y index.
    pub fn entry(&self, (i, j): (usize, usize), (k, l): (usize, usize)) -> f64 {
        (self.along_x * STIFFNESS[i][k] + self.mass * MASS[i][k]) * MASS[j][l]
            + self.along_y * MASS[i][k] * STIFFNESS[j][l]
    }

    /// The matrix times `u`.
    ///
    /// Differences are taken first. In an element a billion times longer than it is wide, the
    /// assembled matrix would lose them to rounding.
    pub fn apply(&self, u: &Local) -> Local {
        let across: Row = from_fn(|j| u[0][j] - u[DEGREE][j]);
        let x_stiffness = [across, u[1], u[2], across.map(|value| -value)];
        let y_stiffness = u.map(|row| [row[0] - row[DEGREE], row[1], row[2], row[DEGREE] - row[0]]);
        let before_x_mass: Local = from_fn(|i| {
            let y_mass = combine(&u[i], &MASS);
            from_fn(|j| self.along_y * y_stiffness[i][j] + self.mass * y_mass[j])
        });
        from_fn(|i| {
            let (first, second) = (
                combine(&x_stiffness[i], &MASS),
                combine(&MASS[i], &before_x_mass),
            );
            from_fn(|j| self.along_x * first[j] + second[j])
        })
    }
}

/// Σ `weights`[k] × `rows`[k].
pub fn combine(weights: &Row, rows: &Local) -> Row {
    from_fn(|j| {
        weights[0] * rows[0][j]
            + weights[1] * rows[1][j]
            + weights[2] * rows[2][j]
            + weights[3] * rows[3][j]
    })
}
