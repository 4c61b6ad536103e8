//! Complex 2 × 2 matrices, for two-port networks.

use std::array::from_fn;
use std::ops::{Add, Mul, Sub};

use num_complex::Complex64;

/// A complex matrix, by rows.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct TwoByTwo(pub [[Complex64; 2]; 2]);

impl TwoByTwo {
    /// The unit matrix.
    pub const IDENTITY: Self = Self::diagonal([Complex64::ONE; 2]);

    /// A matrix with only a diagonal.
    ///
    /// ```
    /// use roughline::TwoByTwo;
    ///
    /// let matrix = TwoByTwo::diagonal([2.0.into(), 4.0.into()]);
    /// assert_eq!(matrix.0[1][1].re, 4.0);
    /// ```
    pub const fn diagonal([first, second]: [Complex64; 2]) -> Self {
        Self([[first, Complex64::ZERO], [Complex64::ZERO, second]])
    }

    /// A symmetric matrix with equal diagonal entries.
    ///
    /// ```
    /// // The S-parameters of a perfect through.
    /// let through = roughline::TwoByTwo::symmetric(0.0.into(), 1.0.into());
    /// assert_eq!(through.0[1][0].re, 1.0);
    /// ```
    pub const fn symmetric(diagonal: Complex64, across: Complex64) -> Self {
        Self([[diagonal, across], [across, diagonal]])
    }

    /// The inverse, which is not finite for a singular matrix.
    ///
    /// ```
    /// # use roughline::TwoByTwo;
    /// let matrix = TwoByTwo::diagonal([2.0.into(), 4.0.into()]);
    /// assert_eq!(matrix.inverse().0[1][1].re, 0.25);
    /// ```
    pub fn inverse(self) -> Self {
        let [[a, b], [c, d]] = self.0;
        Self([[d, -b], [-c, a]]) * (a * d - b * c).inv()
    }

    /// The four entries, by rows.
    ///
    /// ```
    /// # use roughline::TwoByTwo;
    /// let matrix = TwoByTwo::diagonal([2.0.into(), 4.0.into()]);
    /// assert_eq!(matrix.entries()[3].re, 4.0);
    /// ```
    pub fn entries(&self) -> &[Complex64] {
        self.0.as_flattened()
    }

    /// Whether no entry is NaN or infinite.
    ///
    /// ```
    /// let singular = roughline::TwoByTwo::symmetric(1.0.into(), 1.0.into());
    /// assert!(!singular.inverse().is_finite());
    /// ```
    pub fn is_finite(&self) -> bool {
        self.entries().iter().all(|entry| entry.is_finite())
    }
}

impl Add for TwoByTwo {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(from_fn(|i| from_fn(|j| self.0[i][j] + other.0[i][j])))
    }
}

impl Sub for TwoByTwo {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(from_fn(|i| from_fn(|j| self.0[i][j] - other.0[i][j])))
    }
}

impl Mul for TwoByTwo {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self(from_fn(|i| {
            from_fn(|j| self.0[i][0] * other.0[0][j] + self.0[i][1] * other.0[1][j])
        }))
    }
}

impl Mul<Complex64> for TwoByTwo {
    type Output = Self;

    fn mul(self, factor: Complex64) -> Self {
        Self(self.0.map(|row| row.map(|entry| entry * factor)))
    }
}
