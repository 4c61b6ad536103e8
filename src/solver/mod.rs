//! The two answers: the screening rule, and the line model.
//!
//! The line model runs in stages. [`dielectric`] gives the permittivities; [`field`] or
//! [`closed_form`] solves the smooth [`section`]; [`line`](mod@line) adds [`dispersion`],
//! [`roughness`] and [`radiation`]; and [`validity`] says what to doubt.

pub mod analysis;
pub mod closed_form;
pub mod dielectric;
pub mod dispersion;
pub mod field;
pub mod line;
pub mod radiation;
pub mod roughness;
pub mod section;
pub mod validity;
