//! The initialization analysis: no undefined first value is ever used.
//!
//! Each operator's body becomes a graph of which first values come from which, with a list of
//! the places that need a defined one. A path from such a place to a `pre` is an error, and a
//! path to an input is a demand on the callers.

mod apply;
mod codes;
mod control;
mod explain;
mod flows;
mod solve;

use crate::diagnostics::Diagnostics;
use crate::program::{OperatorId, Program, Status};
use crate::util::{Arena, deep};
use explain::Demand;
use solve::Summary;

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

/// Finds each operator's signature, and reports the undefined values that are used.
pub fn check(program: &Program, diagnostics: &mut Diagnostics) -> Initialization {
    let mut summaries: Arena<OperatorId, Summary> = program.operators.values().map(Summary::declared).collect();
    let mut on_outputs = Arena::filled(program.operators.len(), None);
    for (id, operator) in program.operators.iter() {
        for &specialization in &operator.specializations {
            on_outputs[specialization] = Some(Demand::Specialization(id));
        }
    }
    for &root in &program.roots {
        on_outputs[root].get_or_insert(Demand::Root);
    }
    deep(|| {
        for &id in &program.callees_first {
            let operator = &program.operators[id];
            if operator.status == Status::Defined {
                let flows = flows::Flows::of(program, operator, &summaries);
                summaries[id] = solve::solve(&flows, on_outputs[id], diagnostics);
            }
        }
    });
    summaries.values_mut().map(|summary| std::mem::take(&mut summary.signature)).collect()
}
