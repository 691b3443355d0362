//! Containers and algorithms that know nothing of the language.

mod arena;
mod dependencies;
mod graph;
mod hash;
mod stack;

pub(crate) use arena::id;
pub use arena::{Arena, Id};
pub use dependencies::{Components, Edges, Graph, Vertex};
pub use graph::components;
pub use hash::{Map, Set};
pub use stack::deep;
