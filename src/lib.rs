//! The synchronous languages Scade 6 and Swan, embedded in Rust.
//!
//! A model describes one cycle of a controller with equations and state machines. The macros check its
//! names, types, clocks, causality and initialization at compile time, and turn each node into a plain
//! struct. That code is safe `no_std` Rust which neither allocates nor panics.
//!
//! ```
//! scade::scade! {
//!     /// Counts ticks, and reports every tenth.
//!     node Counter(tick: bool) returns (n: int32; tenth: bool)
//!     let
//!         n = (0 -> pre n) + (if tick then 1 else 0);
//!         tenth = tick and n mod 10 = 0;
//!     tel
//! }
//!
//! let mut counter = Counter::new();
//! counter.step(true);
//! assert_eq!(counter.step(true), CounterOutput { n: 2, tenth: false });
//! counter.reset();
//! assert_eq!(counter.step(false).n, 0);
//! ```
//!
//! | to | use |
//! |---|---|
//! | compile a model | [`scade!`], [`include_scade!`], [`swan!`], [`include_swan!`] |
//! | be generic over nodes | [`Node`] |
//! | learn of a broken `assume` or `guarantee` | [`Monitored`], [`Violation`] |
//! | keep the last cycles, to replay them | [`Recorder`] |
//! | import a numeric type | [`Numeric`], [`Integer`], [`Unsigned`] |
//!
//! The manual is in the package's `docs` folder. The package `scade-cli` has the `scade` command, which
//! checks, simulates and draws models.
//!
//! # Features
//! | feature | adds |
//! |---|---|
//! | `libm` | the elementary functions of `Std::Math` |
//! | `serde` | `Serialize` and `Deserialize` for data types, inputs, outputs and the state of nodes |
//! | `defmt` | `defmt::Format` for data types, inputs and outputs |
#![no_std]

#[doc(inline)]
pub use scade_macros::{include_scade, include_swan, scade, swan};
#[doc(hidden)]
pub use scade_rt::__private;
#[doc(inline)]
pub use scade_rt::{ContractKind, Integer, Monitored, Node, Numeric, Recorder, Unsigned, Violation};

/// Makes doctests of the Rust examples in the manual.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../README.md")]
    mod readme {}
    #[doc = include_str!("../docs/tutorial.md")]
    mod tutorial {}
    #[doc = include_str!("../docs/rust.md")]
    mod rust {}
    #[doc = include_str!("../docs/firmware.md")]
    mod firmware {}
    #[doc = include_str!("../docs/swan.md")]
    mod swan {}
}
