//! The Scade synchronous language, embedded in Rust.
#![no_std]
