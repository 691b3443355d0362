//! The Scade synchronous language, embedded in Rust.
//!
//! # Features
//! | feature | adds |
//! |---|---|
//! | `libm` | the elementary functions of `Std::Math` |
//! | `serde` | `Serialize` and `Deserialize` for data types, inputs, outputs and the state of nodes |
//! | `defmt` | `defmt::Format` for data types, inputs and outputs |
#![no_std]

pub use scade_macros::{include_scade, include_swan, scade, swan};
#[doc(hidden)]
pub use scade_rt::__private;
#[doc(inline)]
pub use scade_rt::{ContractKind, Integer, Monitored, Node, Numeric, Recorder, Unsigned, Violation};
