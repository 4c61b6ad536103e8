//! Questions that take many solves, and work on measurements.

pub mod extraction;
pub mod topography;

pub use crate::studies::{Band, Progress, budget, fit, sweep, synthesis, synthetic, tolerance};
