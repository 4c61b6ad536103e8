//! Direct solution of the symmetric systems that arise on a grid of elements.

mod block;
mod cholesky;
mod cuts;
mod dissection;
mod scalar;

pub use cholesky::{Assembler, Cholesky};
pub use cuts::Cell;
pub use dissection::Dissection;
