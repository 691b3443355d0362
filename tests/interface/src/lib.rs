//! Every kind of generated item, under the strictest lints that users set. Two packages build this, one for each edition.
#![no_std]
#![deny(warnings, missing_docs, clippy::pedantic)]
#![forbid(unsafe_code)]

pub mod data;
pub mod hygiene;
pub mod imports;
pub mod operators;
