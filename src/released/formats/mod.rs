//! Files and links, read and written.

pub mod surface;
pub mod touchstone;

pub use crate::files::{LARGEST_FILE, check_size, csv, worksheet};
