//! Surface scans.

pub use crate::files::surface::{Lateral, Scan, read};
