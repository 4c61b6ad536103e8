//! From a cross-section to its mode with smooth metal.
//!
//! [`field`] or [`closed_form`] solves the quasi-static line of [`statics`]. [`estimates`] then adds
//! dispersion and radiation.

pub mod closed_form;
pub mod estimates;
pub mod field;
mod grid;
mod recent;
mod smooth_mode;
pub mod statics;

pub use smooth_mode::{SmoothMode, propagate};
