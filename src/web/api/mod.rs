//! The public API of the npm package.

mod chart_input;
mod measurements;
mod models;
mod storage;
mod surfaces;
