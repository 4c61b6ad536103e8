//! Files and links, read and written.

mod cells;
pub mod csv;
pub mod surface;
mod text;
pub mod touchstone;
pub mod worksheet;

pub use text::{LARGEST_FILE, check_size};
