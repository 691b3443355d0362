//! The initialization rules of declarations, equations, blocks and automata.

use super::explain::{Demand, Origin};
use super::flows::{Flows, flow};
use crate::program::{
    Arrow, Automaton, AutomatonId, Body, Definition, Destination, Equation, Guard, ScopeId, ScopeKind, Transitions,
    VarId,
};
use crate::source::{Dialect, Span};
use crate::util::{Set, Vertex};

/// The arrows of `list` and of its forks.
fn arrows(list: &Transitions) -> Vec<&Arrow> {
    let mut all: Vec<_> = list.arrows.iter().collect();
    let mut next = 0;
    while let Some(arrow) = all.get(next) {
        if let Destination::Fork(fork) = &arrow.destination {
            all.extend(&fork.arrows);
        }
        next += 1;
    }
    all
}

/// The bodies of the initial states, and of the targets of their strong transitions.
pub(super) fn early_states(body: &Body) -> Set<ScopeId> {
    let mut early = Set::default();
    for automaton in body.automata.values() {
        let Some(initial) = automaton.states.get(automaton.initial as usize) else { continue };
        early.insert(initial.body);
        for arrow in arrows(&initial.unless) {
            if let Destination::Restart(target) | Destination::Resume(target) = arrow.destination {
                early.insert(automaton.states[target as usize].body);
            }
        }
    }
    early
}

impl Flows<'_> {
    pub fn add_control(&mut self) {
        let body = self.body;
        for (id, var) in body.vars.iter() {
            if self.definitions.is_defined_on_exit(body, id) {
                self.add_kept(id, var.scope, body.scopes[var.scope].span, "this state");
            }
            if let Some(sample) = var.when {
                self.need(flow(sample.var), sample.span, Demand::Condition("a clock"));
            }
            if let Some(default) = var.default {
                self.need_value(default, Demand::Case("a `default`"));
            }
        }
        for (id, scope) in body.scopes.iter() {
            for equation in &scope.equations {
                self.add_equation(equation, id);
            }
        }
    }

    fn add_equation(&mut self, equation: &Equation, scope: ScopeId) {
        match *equation {
            Equation::Define(var, value, _) if self.body.vars[var].scope == scope => {
                let value = self.read(value, scope);
                self.edges.add(flow(var), value);
            }
            Equation::Define(var, value, span) => self.need(self.values[value], span, Demand::Shared(var)),
            Equation::Discard(_) | Equation::Emit(_, None, _) => {}
            Equation::Emit(_, Some(condition), _) => {
                self.need_value(condition, Demand::Condition("the condition of an emission"));
            }
            Equation::Contract(ref contract) => self.need_value(contract.holds, Demand::Condition("a contract")),
            Equation::Block(block) => {
                let block = &self.body.blocks[block];
                self.need_value(block.condition, Demand::Condition("the condition of a block"));
                let branches: Vec<_> = block.branches.iter().map(|branch| branch.1).collect();
                self.add_omissions(&block.defines, &branches);
            }
            Equation::Automaton(automaton) => self.add_automaton(&self.body.automata[automaton]),
        }
    }

    fn add_automaton(&mut self, automaton: &Automaton) {
        for state in &automaton.states {
            for arrow in arrows(&state.unless).into_iter().chain(arrows(&state.until)) {
                if let Guard::If(guard) = arrow.guard {
                    self.need_value(guard, Demand::Condition("a guard"));
                }
            }
        }
        let early: Vec<_> =
            automaton.states.iter().map(|state| state.body).filter(|body| self.early.contains(body)).collect();
        self.add_omissions(&automaton.defines, &early);
        for &var in &automaton.transition_defines {
            self.add_kept(var, automaton.scope, automaton.span, "a cycle with no transition");
        }
    }

    /// Checks each of `vars` in the first of `cases` that leaves it out.
    fn add_omissions(&mut self, vars: &[VarId], cases: &[ScopeId]) {
        for &var in vars {
            let omits = |&&case: &&ScopeId| self.definitions.given(self.body, var, case) == Definition::Missing;
            if let Some(&case) = cases.iter().find(omits) {
                let scope = &self.body.scopes[case];
                let what = if matches!(scope.kind, ScopeKind::State(..)) { "this state" } else { "this branch" };
                self.add_kept(var, case, scope.span, what);
            }
        }
    }

    /// Where nothing defines `var` and it has no default, it is `last 'var`.
    fn add_kept(&mut self, var: VarId, scope: ScopeId, span: Span, place: &'static str) {
        if self.body.vars[var].default.is_none() {
            let kept = self.edges.vertices(1);
            self.add_last(kept, var, scope, span, Origin::Omitted(var, place));
            self.need(kept, span, Demand::Kept(var));
        }
    }

    /// Makes `vertex` the value of `last 'var` in `scope`.
    pub fn add_last(&mut self, vertex: Vertex, var: VarId, scope: ScopeId, span: Span, origin: Origin) {
        if self.has_past(var, scope) {
            return;
        }
        let first = match self.body.vars[var].last {
            Some(last) => self.read(last, self.body.vars[var].scope),
            None => self.origin(span, origin),
        };
        self.edges.add(vertex, first);
    }

    /// Whether `scope` is known to run only after `var` has had a value.
    fn has_past(&self, var: VarId, mut scope: ScopeId) -> bool {
        let (home, mut known) = (self.body.vars[var].scope, false);
        while scope != home && scope != ScopeId::TOP {
            match self.body.scopes[scope].kind {
                ScopeKind::State(id, state) => known |= self.is_later(var, id, state, false),
                ScopeKind::Unless(id, state) => known |= self.is_later(var, id, state, true),
                // The later steps of a `forward` are still in the same cycle.
                ScopeKind::Anonymous(apply) => known &= !super::apply::is_forward(&self.body.applies[apply]),
                _ => {}
            }
            scope = self.body.scopes[scope].parent;
        }
        known
    }

    /// Whether a state's body, or its strong guards, may rely on the past of `var`.
    ///
    /// Scade grants this for the automaton's own flows only. Swan grants it wherever it is sound.
    fn is_later(&self, var: VarId, id: AutomatonId, state: u32, in_guards: bool) -> bool {
        let automaton = &self.body.automata[id];
        let is_late = !self.early.contains(&automaton.states[state as usize].body);
        if self.operator.dialect == Dialect::Swan {
            return is_late || in_guards && state != automaton.initial;
        }
        let definition = self.definitions.given(self.body, var, automaton.scope);
        is_late && (definition == Definition::States(id) || definition == Definition::Transitions(id))
    }
}
