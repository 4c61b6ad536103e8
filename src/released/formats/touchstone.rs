//! Two-port Touchstone files, versions 1 and 2.

pub use crate::files::touchstone::{NetworkPoint, NetworkTable, read, write, write_line};
