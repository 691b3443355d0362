//! Containers and algorithms that know nothing of the language.

mod arena;
mod buckets;
mod dependencies;
mod graph;
mod hash;
mod index;
mod stack;

pub(crate) use arena::id;
pub use arena::{Arena, Id};
pub use buckets::Buckets;
pub use dependencies::{Components, Edges, Graph, Vertex};
pub use graph::components;
pub use hash::{Map, Multiply, Set, mix};
pub use index::HashIndex;
pub use stack::deep;
