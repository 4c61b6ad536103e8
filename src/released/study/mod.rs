//! Questions that take many solves, and work on measurements.

pub mod extraction;
pub mod fit;
pub mod topography;

pub use crate::studies::{Band, Progress, budget, sweep, synthesis, synthetic, tolerance};
