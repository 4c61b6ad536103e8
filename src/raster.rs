//! Values on a rectangular grid.

use serde::{Deserialize, Serialize};

use crate::Samples;
use crate::interop::samples;

/// A value at each crossing of `x` and `y`. NaN marks a point with no value.
#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct Raster {
    /// Rising.
    #[serde(serialize_with = "samples")]
    pub x: Samples,
    /// Rising.
    #[serde(serialize_with = "samples")]
    pub y: Samples,
    /// Row by row: x runs fastest.
    #[serde(serialize_with = "samples")]
    pub values: Samples,
}

impl Raster {
    /// Evaluates `value`(x, y) at every point.
    ///
    /// ```
    /// let sums = roughline::Raster::of(&[1.0, 2.0], &[10.0, 20.0], |x, y| x + y);
    /// assert_eq!(sums.values, [11.0, 12.0, 21.0, 22.0]);
    /// ```
    pub fn of(x: &[f64], y: &[f64], value: impl Fn(f64, f64) -> f64) -> Self {
        let values = y
            .iter()
            .flat_map(|&y| x.iter().map(move |&x| (x, y)))
            .map(|(x, y)| value(x, y));
        Self {
            x: x.to_vec(),
            y: y.to_vec(),
            values: values.collect(),
        }
    }

    /// The value in a column and row, or NaN outside the grid.
    ///
    /// ```
    /// let sums = roughline::Raster::of(&[1.0, 2.0], &[10.0, 20.0], |x, y| x + y);
    /// assert_eq!(sums.at(0, 1), 21.0);
    /// ```
    pub fn at(&self, column: usize, row: usize) -> f64 {
        self.values
            .get(row * self.x.len() + column)
            .copied()
            .unwrap_or(f64::NAN)
    }
}
