//! Touchstone files, versions 1 and 2.

mod from_dc;
mod header;
mod matrix;
mod network;
mod read;
mod waves;
mod write;

pub use from_dc::write_line_from_dc;
pub use matrix::Matrix;
pub use network::Network;
pub use read::read;
pub use write::{write, write_line};
