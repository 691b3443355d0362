//! The reference interpreter: a checked program in, its flows out, one cycle at a time.
//!
//! It runs the program as written and shares no lowering with the back end, so each tests the
//! other. There is no schedule: a flow is computed when something needs it, at most once a cycle.
//! The cycle ends with a walk over the scopes that ran, which advances their memories.

mod arithmetic;
mod calls;
mod control;
mod datum;
mod flows;
mod machine;
mod memories;
mod observe;
mod plan;
#[cfg(test)]
mod tests;

pub use datum::{Datum, Flow, int_range};
pub use observe::{Coverage, Observed, Watch};

use machine::{Machine, State};
use plan::Plans;

use crate::Checked;
use crate::program::{ConstId, Contract, Instance, OperatorId, TypeId};
use crate::source::Span;
use crate::util::deep;

/// The most scalars that one value may have in a simulation.
pub const LARGEST_VALUE: u64 = 1 << 24;

/// Runs an imported operator on its inputs, or gives `None` if it cannot.
///
/// The vector is the instance's memory: it is empty at the first cycle and after a reset.
pub type Imports<'p> = dyn FnMut(&Instance, &mut Vec<Datum>, &[Datum]) -> Option<Vec<Datum>> + Send + 'p;

/// Why the simulation cannot go on, and where.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fault {
    /// What stands in the way.
    pub cause: Cause,
    /// The expression that met it.
    pub span: Span,
}

/// What stops a simulation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// An imported operator that the caller cannot run.
    Operator(OperatorId),
    /// An imported constant.
    Constant(ConstId),
    /// A number of an imported type.
    Type(TypeId),
    /// A value of more than [`LARGEST_VALUE`] scalars.
    LargeValue,
    /// A flow that needs itself, which the causality analysis should have refused.
    Loop,
}

/// What one cycle gave.
#[derive(Debug, Default)]
pub struct Cycle<'p> {
    /// The root's outputs; `None` for one that is absent.
    pub outputs: Vec<Option<Flow>>,
    /// The contracts that did not hold, each once, with their operators.
    pub broken: Vec<(OperatorId, &'p Contract)>,
    /// The first clock, guard or condition that decided what runs while it was undefined.
    pub undefined_control: Option<Span>,
}

/// One instance of a root operator.
///
/// Each step needs a large stack. To step many times, wrap the loop in [`deep`], which gets it once.
pub struct Interpreter<'p> {
    plans: Plans<'p>,
    state: State<'p>,
}

impl<'p> Interpreter<'p> {
    /// Prepares `root`, which is not generic. `checked` must be free of errors.
    pub fn new(checked: &'p Checked, root: OperatorId) -> Result<Self, Fault> {
        let plans = deep(|| plan::reachable_from(checked, root))?;
        Ok(Interpreter { state: State::new(&checked.program, &plans), plans })
    }

    /// Says how to run imported operators. Without this, none can run.
    pub fn with_imports(mut self, imports: Box<Imports<'p>>) -> Self {
        self.state.imports = imports;
        self
    }

    /// Runs one cycle on the root's inputs, followed by its [sensors](crate::program::Operator::sensors).
    pub fn step(&mut self, inputs: &[Datum]) -> Result<Cycle<'p>, Fault> {
        self.run(|machine| machine.cycle(inputs))
    }

    /// Goes back to the first cycle. The coverage stays.
    pub fn reset(&mut self) {
        deep(|| Machine::new(&self.plans, &mut self.state).reset_root());
    }

    /// A variable or an active state in the last cycle; `None` if it was absent.
    pub fn watch(&mut self, watch: &Watch) -> Result<Option<Flow>, Fault> {
        self.run(|machine| machine.watch(watch))
    }

    /// The states and transitions reached so far.
    pub fn coverage(&self) -> &Coverage {
        &self.state.coverage
    }

    /// The operators that the root can reach, itself included, in order of declaration.
    pub fn operators(&self) -> Vec<OperatorId> {
        let mut operators: Vec<_> = self.plans.values().map(|plan| plan.instance.operator).collect();
        operators.sort_unstable();
        operators.dedup();
        operators
    }

    fn run<R: Send>(&mut self, work: impl FnOnce(&mut Machine<'_, 'p>) -> R + Send) -> Result<R, Fault> {
        let result = deep(|| work(&mut Machine::new(&self.plans, &mut self.state)));
        self.state.fault.map_or(Ok(result), Err)
    }
}
