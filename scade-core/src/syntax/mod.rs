//! Texts in, one syntax tree out, for both dialects.
//!
//! The tree holds the model as written, except that Swan's diagrams have become locals and
//! equations, and its detached transitions stand in their states. Where a syntax error was
//! reported it holds an `Error` node or a `broken` flag, about which later stages stay silent.

pub mod tree;

mod codes;
mod diagram;
mod lexer;
mod load;
mod notes;
mod parser;
mod report;
mod source;
mod token;

pub use load::Loader;
pub(crate) use load::load;
pub use source::Source;
