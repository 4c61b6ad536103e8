//! The public API of the npm package.

mod measurements;
mod models;
mod storage;
