//! The Scade and Swan compiler, as a library that does no I/O.
//!
//! This crate is internal to `scade`: nothing in it is a stable interface.

pub mod causality;
pub mod clocks;
pub mod diagnostics;
pub mod emit;
pub mod initialization;
#[cfg(feature = "interpreter")]
pub mod interpreter;
pub mod limits;
pub mod names;
pub mod program;
pub mod source;
pub mod standard;
pub mod syntax;
pub mod types;
pub mod util;

mod kernel;
mod lower;
mod optimise;
mod pipeline;
mod schedule;
mod step;

pub use pipeline::{Checked, Compilation, check_text, compile};
pub use syntax::{Loader, Source};
