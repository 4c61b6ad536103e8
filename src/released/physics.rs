//! The screening rule and the stages of the line model.

pub use crate::solver::*;
/// Physical constants.
pub mod constants {
    pub use crate::constants::*;
}
/// The screening rule.
pub mod screening {
    pub use crate::screening::*;
}
