//! From a solver's smooth mode to the line: roughness, S-parameters and warnings.

mod analysis;
mod analyzer;
mod leakage;
mod mode;
mod validity;

pub use analysis::{Analysis, LossBudget, Row, Verdict};
pub use analyzer::{Analyzer, SolvedLine, analyze};
pub use leakage::{SharedBand, SlabMode};
pub use mode::{Mode, Scattering, excesses, roughen, scattering};
#[cfg(feature = "web")]
pub use validity::check_full_wave_size;
