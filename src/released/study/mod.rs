//! Questions that take many solves, and work on measurements.

pub mod budget;
pub mod extraction;
pub mod fit;
pub mod sweep;
pub mod synthesis;
pub mod synthetic;
pub mod tolerance;
pub mod topography;

pub use crate::studies::{Band, Progress};
