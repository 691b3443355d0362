//! The stages of the compiler, in order.

use crate::causality::Causality;
use crate::clocks::Clocks;
use crate::initialization::Initialization;
use crate::program::Program;

/// A typed program with what the last three analyses found out about it.
///
/// It exists even when errors were reported, so that the interface can still be emitted.
/// Only one with no error may be run or compiled.
#[derive(Debug)]
pub struct Checked {
    /// The typed program.
    pub program: Program,
    /// When each flow is present.
    pub clocks: Clocks,
    /// What each output reads within a cycle.
    pub causality: Causality,
    /// Which outputs may be undefined at the first cycle.
    pub initialization: Initialization,
}
