//! What can be seen of a simulation besides its outputs: locals, active states and coverage.

use super::machine::Machine;
use super::{Datum, Flow};
use crate::program::{ApplyId, AutomatonId, OperatorId, ScopeId, State, Transitions, VarId};
use crate::util::Set;

/// Something to look at, in the root or in an instance under it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Watch {
    /// The applications that lead from the root to the instance. Nothing is seen under an iterator.
    pub path: Vec<ApplyId>,
    /// What to look at there. Nothing is seen inside an anonymous operator.
    pub observed: Observed,
}

/// A thing in an operator that has a value at each cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Observed {
    /// A variable or a signal.
    Var(VarId),
    /// An automaton, whose value is the position of its active state, as a [`Datum::Case`].
    Automaton(AutomatonId),
}

/// The states and transitions that some instance of each operator has reached.
#[derive(Debug, Default)]
pub struct Coverage {
    pub(super) states: Set<(OperatorId, ScopeId)>,
    pub(super) arrows: Set<(OperatorId, ScopeId, usize)>,
}

impl Coverage {
    /// Whether a state has been active.
    pub fn was_active(&self, operator: OperatorId, state: &State) -> bool {
        self.states.contains(&(operator, state.body))
    }

    /// Whether the arrow at this position of a list has been part of a transition that fired.
    pub fn has_fired(&self, operator: OperatorId, list: &Transitions, arrow: usize) -> bool {
        self.arrows.contains(&(operator, list.scope, arrow))
    }
}

impl Machine<'_, '_> {
    pub(super) fn watch(&mut self, watch: &Watch) -> Option<Flow> {
        let mut at = Some(self.root()).filter(|root| self.state.frames[root.frame].tick > 0)?;
        for &apply in &watch.path {
            let is_seen = at.plan.slots.applies[apply].region == ScopeId::TOP;
            let frame = is_seen.then(|| self.callee_frame(at, apply))??;
            at = self.at(frame);
        }
        let scope = match watch.observed {
            Observed::Var(var) => at.plan.body.vars[var].scope,
            Observed::Automaton(automaton) => at.plan.body.automata[automaton].scope,
        };
        if at.plan.slots.scopes[scope].region != ScopeId::TOP || !self.runs(at, scope) {
            return None;
        }
        match watch.observed {
            Observed::Var(var) => self.holds(at, at.plan.clocks.vars[var]).then(|| self.var(at, var)),
            Observed::Automaton(automaton) => Some(Flow::of(Datum::Case(self.active(at, automaton), None))),
        }
    }
}
