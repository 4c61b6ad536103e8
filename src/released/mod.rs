//! The first release's interface, at its old paths.
//!
//! Its types have public fields and exhaustive enums, so they cannot grow. Those that the crate
//! has outgrown are kept here, and convert to the general ones at the edge.

pub mod design;
pub mod formats;
pub mod physics;
pub mod study;
