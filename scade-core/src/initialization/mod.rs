//! The initialization analysis: no undefined first value is ever used.

use crate::program::OperatorId;
use crate::util::Arena;

/// How defined an output is at the first cycle.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Delay {
    /// It may be undefined, whatever the arguments.
    Undefined,
    /// It is defined if the inputs at these positions are.
    Follows(Vec<u32>),
}

/// The initialization signature of one operator.
#[derive(Debug, Default)]
pub struct OperatorInitialization {
    /// Whether each input must be defined at the first cycle.
    pub needs_defined: Vec<bool>,
    /// The delay of each output.
    pub outputs: Vec<Delay>,
}

/// The initialization signature of every operator.
pub type Initialization = Arena<OperatorId, OperatorInitialization>;
