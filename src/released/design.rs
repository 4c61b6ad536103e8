//! The description of a coplanar line.

pub use crate::input::*;
