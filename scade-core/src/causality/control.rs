//! The part of the graph that comes from equations, blocks and automata.

use super::needs::{Label, Needs, value};
use crate::program::{AutomatonId, Destination, Equation, Guard, ScopeId, ScopeKind, Transitions, VarId};
use crate::util::{Arena, Map, Vertex, deep};

/// How many branches or states define a variable, by the scope that holds them.
type Coverage = Map<(ScopeId, VarId), usize>;

impl Needs<'_> {
    pub fn add_control(&mut self) {
        let body = self.body;
        let active: Arena<AutomatonId, Vertex> = body.automata.ids().map(|_| self.vertex(Label::Active)).collect();
        let mut coverage = Coverage::default();
        for (id, scope) in body.scopes.iter() {
            if id != ScopeId::TOP {
                self.edges.add(self.runs(id), self.runs(scope.parent));
                self.reads(id, self.runs(id));
            }
            for equation in &scope.equations {
                self.add_equation(equation, id, &mut coverage);
            }
        }
        for block in body.blocks.values() {
            let chosen = self.vertex(Label::Branch);
            self.edges.add(chosen, value(block.condition));
            for &(_, branch) in &block.branches {
                self.edges.add(self.runs(branch), chosen);
            }
            self.add_choice(&block.defines, block.scope, chosen, block.branches.len(), &coverage);
        }
        for (id, automaton) in body.automata.iter() {
            self.edges.add(active[id], self.runs(automaton.scope));
            for state in &automaton.states {
                self.edges.add(self.runs(state.body), active[id]);
                let strong = self.add_guards(&state.unless, None, &active);
                self.edges.add(active[id], strong);
                self.add_guards(&state.until, None, &active);
            }
            self.add_choice(&automaton.defines, automaton.scope, active[id], automaton.states.len(), &coverage);
            // In some cycles no transition fires.
            let runs = self.runs(automaton.scope);
            self.add_choice(&automaton.transition_defines, automaton.scope, runs, usize::MAX, &coverage);
        }
    }

    fn add_equation(&mut self, equation: &Equation, scope: ScopeId, coverage: &mut Coverage) {
        let body = self.body;
        match *equation {
            Equation::Define(var, expr, _) => {
                let definition = self.export(var, scope, coverage);
                self.edges.add(definition, value(expr));
            }
            Equation::Discard(expr) => self.reads(scope, value(expr)),
            Equation::Contract(ref contract) => self.reads(scope, value(contract.holds)),
            Equation::Emit(var, condition, _) => {
                let emission = self.vertex(Label::Flow(var));
                self.edges.add(emission, self.runs(scope));
                if let Some(condition) = condition {
                    self.edges.add(emission, value(condition));
                    self.reads(scope, value(condition));
                }
                self.add_iterations(emission, scope, body.vars[var].scope);
                self.add_emission(var, scope, emission);
            }
            Equation::Block(block) => {
                for &var in &body.blocks[block].defines {
                    self.export(var, scope, coverage);
                }
            }
            Equation::Automaton(automaton) => {
                let automaton = &body.automata[automaton];
                for &var in automaton.defines.iter().chain(&automaton.transition_defines) {
                    self.export(var, scope, coverage);
                }
            }
        }
    }

    /// The definition that `scope` gives to `var`, which that of its block or automaton needs.
    fn export(&mut self, var: VarId, scope: ScopeId, coverage: &mut Coverage) -> Vertex {
        let definition = self.definition(var, scope);
        if self.body.vars[var].scope != scope {
            let holder = match self.body.scopes[scope].kind {
                // The variable may be a local of the state that the transition leaves.
                ScopeKind::Action(automaton) => self.body.automata[automaton].scope.max(self.body.vars[var].scope),
                _ => self.body.scopes[scope].parent,
            };
            let merged = self.definition(var, holder);
            self.edges.add(merged, definition);
            *coverage.entry((holder, var)).or_default() += 1;
        }
        definition
    }

    /// Makes the flows of a block or automaton need its choice among `cases`.
    fn add_choice(&mut self, vars: &[VarId], scope: ScopeId, choice: Vertex, cases: usize, coverage: &Coverage) {
        for &var in vars {
            let merged = self.definition(var, scope);
            self.edges.add(merged, choice);
            if coverage.get(&(scope, var)).is_none_or(|&defined| defined < cases) {
                self.add_fallback(merged, var);
            }
        }
    }

    /// Returns a vertex that needs every guard of `list`. For a fork, `fires` is that of its transition.
    fn add_guards(&mut self, list: &Transitions, fires: Option<Vertex>, active: &Arena<AutomatonId, Vertex>) -> Vertex {
        let mut earlier = self.runs(list.scope);
        for arrow in &list.arrows {
            let holds = match arrow.guard {
                Guard::If(guard) => value(guard),
                Guard::Otherwise => earlier,
                Guard::Synchro => self.add_synchro(self.body.scopes[list.scope].parent, active),
            };
            let decided = self.vertex(Label::Fires);
            self.edges.add(decided, holds);
            self.edges.add(decided, earlier);
            self.reads(list.scope, decided);
            let fires = fires.unwrap_or(decided);
            if let Some(action) = arrow.action {
                self.edges.add(self.runs(action), fires);
            }
            if let Destination::Fork(fork) = &arrow.destination {
                self.edges.add(self.runs(fork.scope), holds);
                let guards = deep(|| self.add_guards(fork, Some(fires), active));
                self.edges.add(decided, guards);
            }
            earlier = decided;
        }
        earlier
    }

    fn add_synchro(&mut self, state: ScopeId, active: &Arena<AutomatonId, Vertex>) -> Vertex {
        let finished = self.vertex(Label::Join);
        for equation in &self.body.scopes[state].equations {
            if let Equation::Automaton(inner) = *equation {
                self.edges.add(finished, active[inner]);
            }
        }
        finished
    }
}
