//! Programs written against the first release, whose items are now deprecated.

#![allow(deprecated, reason = "these guard the deprecated items")]

#[path = "main.rs"]
mod literals;
mod studies;
