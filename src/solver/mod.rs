//! From a cross-section to its mode with smooth metal.
//!
//! [`field`] or [`closed_form`] solves the quasi-static line of [`statics`]. [`wave`] then corrects it
//! for dispersion and radiation, or [`estimates`] adds formulas for them.
//!
//! [`surface`] stands apart: it solves the eddy currents under a small piece of one rough face.

pub mod closed_form;
pub mod estimates;
pub mod field;
mod grid;
mod lru;
mod resolution;
mod smooth_mode;
pub mod statics;
pub mod surface;
pub mod wave;

pub use lru::LruCache;
pub use resolution::Resolution;
pub use smooth_mode::{SmoothMode, propagate};
