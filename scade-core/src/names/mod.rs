//! The namespace analysis: syntax trees in, one resolved [`Model`] out.

mod tree;

pub use tree::*;
