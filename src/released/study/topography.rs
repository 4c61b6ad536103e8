//! The roughness of a scanned surface.

pub use crate::studies::topography::{Histogram, SurfaceOptions, Topography, read_surface};
