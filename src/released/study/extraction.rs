//! The propagation constant of a line, from measurements of several lengths of it.

pub use crate::studies::extraction::{ExtractedLine, MOST_LINES, MeasuredLine, extract_line};
