//! Direct solution of the symmetric systems that arise on a grid of elements.

mod block;
mod cholesky;
mod dissection;
mod scalar;

pub use cholesky::Cholesky;
pub use dissection::{Cell, Dissection};
pub use scalar::{ComplexQuad, Scalar};
