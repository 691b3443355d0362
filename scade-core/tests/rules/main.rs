//! What the compiler refuses and accepts as a whole: namespace and type rules, warnings, limits, encodings and damaged input.

mod encodings;
mod entries;
mod independence;
mod limits;
mod modules;
mod mutation;
mod namespace;
mod support;
mod swan_syntax;
mod swan_types;
mod syntax;
mod types;
mod warnings;
