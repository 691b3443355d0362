//! How the four macros read their input: Rust's tokens, options, files and folders.
#![deny(warnings)]

mod swan;
mod tokens;
