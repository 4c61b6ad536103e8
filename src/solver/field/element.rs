//! The bicubic rectangle: two hats and two integrated Legendre polynomials along each axis.
//!
//! Along an axis the order is left hat, quadratic, cubic, right hat.

use std::array::from_fn;

use wide::f64x4;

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
    /// The matrix's column for the shape function with this x and y index.
    #[inline]
    pub fn column(&self, (x, y): (usize, usize)) -> Local {
        let (y_mass, y_stiffness) = (f64x4::new(MASS[y]), f64x4::new(STIFFNESS[y]));
        from_fn(|i| {
            let with_y_mass = self.along_x * STIFFNESS[x][i] + self.mass * MASS[x][i];
            (with_y_mass * y_mass + self.along_y * MASS[x][i] * y_stiffness).to_array()
        })
    }

    /// The matrix times `u`.
    ///
    /// Differences are taken first. In an element a billion times longer than it is wide, the
    /// assembled matrix would lose them to rounding.
    #[inline]
    pub fn apply(&self, u: &Local) -> Local {
        let across = (f64x4::new(u[0]) - f64x4::new(u[DEGREE])).to_array();
        let [across, second, third] = [across, u[1], u[2]].map(|row| combine(&row, &MASS));
        let x_stiffness = [across, second, third, -across];
        let before_x_mass: Local = from_fn(|i| {
            let [first, second, third, last] = u[i];
            let y_stiffness = f64x4::new([first - last, second, third, last - first]);
            (self.along_y * y_stiffness + self.mass * combine(&u[i], &MASS)).to_array()
        });
        from_fn(|i| (self.along_x * x_stiffness[i] + combine(&MASS[i], &before_x_mass)).to_array())
    }
}

/// Σ `weights`[k] × `rows`[k].
#[inline]
pub fn combine(weights: &Row, rows: &Local) -> f64x4 {
    let term = |k: usize| weights[k] * f64x4::new(rows[k]);
    (term(0) + term(1)) + (term(2) + term(3))
}
