//! Texts in, one syntax tree out, for both dialects.
//!
//! The tree holds the model as written, except that Swan's diagrams have become locals and
//! equations, and its detached transitions stand in their states. Where a syntax error was
//! reported it holds an `Error` node or a `broken` flag, about which later stages stay silent.

pub mod tree;
