//! Does conductor roughness matter on a coplanar waveguide, how much, and how smooth must the
//! metal be?
//!
//! Roughline gives two answers and never mixes them:
//!
//! - [`screen`] applies the rule of Chen and Tian (2023), which flags significant roughness.
//! - [`analyze`] solves the line, and gives the impedance, loss and S-parameters that a network
//!   analyser would show.
//!
//! Every quantity is in SI units. [`study`] holds synthesis, budgets, tolerances and fitting, and
//! [`formats`] the file formats. The `web` feature adds the JavaScript exports.

pub mod chart;
mod constants;
mod error;
mod files;
mod input;
mod interop;
mod line;
pub mod model;
mod numeric;
mod raster;
mod released;
mod roughness;
mod screening;
mod section;
mod solver;
mod studies;
mod warning;
#[cfg(feature = "web")]
mod web;

pub use error::{Error, Result};
pub use interop::{Quantity, Samples};
pub use numeric::two_by_two::TwoByTwo;
pub use raster::Raster;
pub use released::design::Design;
pub use released::physics::analysis::{Analysis, Analyzer, analyze};
pub use released::physics::roughness::{SurfaceInput, surface_impedance};
pub use released::{design, formats, physics, study};
pub use screening::{ScreenInput, Screening, screen};
