//! Seeded random numbers that are the same on every platform.

use rand_core::{RngCore, SeedableRng};
use rand_pcg::Pcg32;

/// A seeded stream. Shared links rely on its values, so they must never change.
#[derive(Clone, Debug)]
pub struct Random(Pcg32);

impl Random {
    /// The stream for `seed`.
    pub fn new(seed: u64) -> Self {
        Self(Pcg32::seed_from_u64(seed))
    }

    /// Uniform between 0 and 1, both excluded.
    pub fn uniform(&mut self) -> f64 {
        (f64::from(self.0.next_u32()) + 0.5) / 2f64.powi(32)
    }

    /// Standard normal, by the Box–Muller transform.
    pub fn normal(&mut self) -> f64 {
        let radius = (-2.0 * libm::log(self.uniform())).sqrt();
        radius * libm::cos(std::f64::consts::TAU * self.uniform())
    }
}
