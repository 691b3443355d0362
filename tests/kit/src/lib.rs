//! Runs models as a user would, for the project's own tests.
//!
//! [`Scratch`] is a crate that depends on `scade`. On top of it, [`compiled`] plays traces on the
//! Rust that the macros expand to, and [`interpreted`] plays them on the reference interpreter.

mod model;
mod scratch;
mod words;

pub use model::{Model, Outputs, Port, Step, check, compiled, interpreted};
pub use scratch::{Scratch, workspace};
pub use words::{build, scalars};
