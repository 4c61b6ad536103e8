//! The screening rule, and the stages of the quasi-TEM model of a plain coplanar line.
//!
//! [`dielectric`] gives the permittivities; [`field`] or [`closed_form`] solves the smooth
//! [`section`]; and [`line`](mod@line) adds [`dispersion`], [`roughness`] and [`radiation`].

pub mod analysis;
pub mod closed_form;
pub mod dielectric;
pub mod dispersion;
pub mod field;
pub mod line;
pub mod radiation;
pub mod roughness;
pub mod section;

/// Physical constants in SI units, and the skin depth.
pub mod constants {
    pub use crate::constants::{C0, DB_PER_NEPER, EPS0, MU0, frequency_of_skin_depth, skin_depth};
}

/// The screening rule of Chen and Tian (2023).
pub mod screening {
    pub use crate::screening::{IdealLine, Regime, ScreenInput, Screening, reflection, screen};
}

/// What to doubt in a result.
pub mod validity {
    pub use crate::warning::Warning;
}
