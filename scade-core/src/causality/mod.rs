//! The causality analysis: no flow needs itself within a cycle.

use crate::program::{ApplyId, OperatorId};
use crate::util::Arena;

/// The causality of one operator.
#[derive(Debug, Default)]
pub struct OperatorCausality {
    /// Its signature: for each output, the positions of the inputs that it reads within a cycle.
    pub reads: Vec<Vec<u32>>,
    /// Whether each application would lie on a cycle, if every application needed all its
    /// operands before it gave any output.
    pub in_feedback: Arena<ApplyId, bool>,
}

/// The causality of every operator.
pub type Causality = Arena<OperatorId, OperatorCausality>;
