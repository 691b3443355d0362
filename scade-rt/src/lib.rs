//! The runtime of the `scade` crate, which re-exports what users need from it.
//!
//! Nothing here allocates, and nothing that runs during a cycle can panic.
#![no_std]

mod arithmetic;
mod arrays;
#[cfg(feature = "serde")]
mod layout;
mod math;
mod monitor;
mod node;
mod numeric;
mod recorder;
#[cfg(feature = "serde")]
mod shape;
mod trace;

pub use monitor::{ContractKind, Monitored, Violation};
pub use node::Node;
pub use numeric::{Integer, Numeric, Unsigned};
pub use recorder::Recorder;

/// What generated code calls. It changes with the compiler, in any release.
#[doc(hidden)]
pub mod __private {
    #[cfg(feature = "defmt")]
    pub use defmt;
    #[cfg(feature = "serde")]
    pub use serde;

    pub use crate::arithmetic::{bounded, div, position, rem, shl, shr};
    pub use crate::arrays::{HAS_VECTORS, copy_part, fill_part, refill, settle, shift};
    #[cfg(feature = "serde")]
    pub use crate::layout::Layout;
    pub use crate::monitor::{Contract, ContractKind, Monitor};
    #[cfg(feature = "serde")]
    pub use crate::shape::{Array, Leaf, Maybe};
    pub use crate::trace::{Cell, Opaque, Out, Row, write_between, write_row, write_structure};

    /// The functions behind `Std::Math`.
    pub mod math {
        pub use crate::math::*;
    }
}
