//! The clock analysis: when each flow is present.
//!
//! Variables have their declared clocks, and expressions get theirs from their operands. Each
//! clock is relative to a scope: a flow from outside must be present whenever the scope runs, and
//! is then on its base clock. Only weak guards see the clocks of the scope around them.

mod apply;
mod checker;
pub(crate) mod codes;
mod explain;
mod scopes;

use crate::diagnostics::Diagnostics;
use crate::program::{ApplyId, ExprId, OperatorId, Program, VarId};
use crate::util::{Arena, id};

id! {
    /// A clock of one operator.
    pub ClockId
}

impl ClockId {
    /// Every cycle in which the scope at hand runs.
    pub const BASE: ClockId = ClockId::new(0);
}

/// A set of cycles, among those in which a scope runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Clock {
    /// All of them.
    Base,
    /// Those of another clock where a flow has the case at this position (0 for `true`).
    On(ClockId, Carrier, u32),
}

/// The flow that a clock samples on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Carrier {
    /// A variable.
    Var(VarId),
    /// A clock that an application returns and no variable names.
    Expr(ExprId),
}

/// The clocks of one operator. Those of its inputs and outputs are its signature.
#[derive(Debug, Default)]
pub struct OperatorClocks {
    /// The clocks. The first is [`ClockId::BASE`].
    pub clocks: Arena<ClockId, Clock>,
    /// The clock of each variable, within the scope that declares it.
    pub vars: Arena<VarId, ClockId>,
    /// The clock of each expression, within its own scope. A block runs on that of its condition.
    pub exprs: Arena<ExprId, ClockId>,
    /// The clock on which each application runs its outermost form, within its own scope.
    pub applies: Arena<ApplyId, ClockId>,
}

/// The clocks of every operator.
pub type Clocks = Arena<OperatorId, OperatorClocks>;

/// Finds the clock of every flow, and reports those that meet at different rates.
pub fn check(program: &Program, diagnostics: &mut Diagnostics) -> Clocks {
    // Signatures are declared, so the order of the operators does not matter.
    let checkers: Vec<_> =
        program.operators.values().map(|operator| checker::Checker::declare(program, operator)).collect();
    let signatures = checkers.iter().map(checker::Checker::signature).collect();
    apply::check_specializations(program, &signatures, diagnostics);
    checkers.into_iter().map(|checker| checker.check(&signatures, diagnostics)).collect()
}
