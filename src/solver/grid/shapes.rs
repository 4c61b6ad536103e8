//! The shape functions along one axis of a cell: two hats and two integrated Legendre polynomials.
//!
//! Their order is left hat, quadratic, cubic, right hat.

/// The highest polynomial degree.
pub const DEGREE: usize = 3;
/// Shape functions along each axis.
pub const SHAPES: usize = DEGREE + 1;

/// A number for each shape function.
pub type Row = [f64; SHAPES];

pub const ROOT3: f64 = 1.732_050_807_568_877_2;
pub const ROOT5: f64 = 2.236_067_977_499_79;

/// The Gauss–Legendre points of the unit interval. They are exact to degree 7.
pub const GAUSS_POINTS: Row = [
    0.069_431_844_202_973_71,
    0.330_009_478_207_571_87,
    0.669_990_521_792_428_1,
    0.930_568_155_797_026_3,
];
/// Their weights.
pub const GAUSS_WEIGHTS: Row = [
    0.173_927_422_568_726_93,
    0.326_072_577_431_273_07,
    0.326_072_577_431_273_07,
    0.173_927_422_568_726_93,
];

/// The shape functions up to `degree`.
pub fn up_to(degree: usize) -> impl Iterator<Item = usize> + Clone {
    (0..degree).chain([DEGREE])
}

/// The shape functions at `t` in the unit interval.
pub const fn values(t: f64) -> Row {
    [
        1.0 - t,
        ROOT3 * t * (t - 1.0),
        ROOT5 * t * (t - 1.0) * (2.0 * t - 1.0),
        t,
    ]
}

/// Their derivatives.
pub const fn slopes(t: f64) -> Row {
    [
        -1.0,
        ROOT3 * (2.0 * t - 1.0),
        ROOT5 * (6.0 * t * (t - 1.0) + 1.0),
        1.0,
    ]
}
