//! Files and links, read and written.

pub mod surface;
pub mod touchstone;
pub mod worksheet;

pub use crate::files::{LARGEST_FILE, check_size};

/// An analysis as comma-separated values.
pub mod csv {
    /// One row for each frequency, under a header that gives the units. A `name` adds a last column.
    #[deprecated(note = "use `model::to_csv`")]
    pub fn write(line: &crate::Analysis, name: &str) -> String {
        crate::files::csv::write(&line.general(), name)
    }
}
