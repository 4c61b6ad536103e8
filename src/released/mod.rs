//! The first release's interface, at its old paths.
//!
//! Its types have public fields and exhaustive enums, so they cannot grow. Those that the crate
//! has outgrown are kept here, deprecated, and convert to the general ones at the edge.

#![allow(deprecated, reason = "this is where those items are made to work")]

pub mod design;
pub mod formats;
pub mod physics;
pub mod study;
