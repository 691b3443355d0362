//! The clock rules of equations, blocks and automata, and of the flows that enter a scope.

use super::checker::{Checker, Found};
use super::{Carrier, ClockId};
use crate::program::{
    Automaton, Destination, Equation, ExprId, ExprKind, Guard, Pattern, ScopeId, ScopeKind, Transitions, Type, VarId,
};
use crate::source::Span;

impl Checker<'_> {
    /// The scope whose clocks hold in `scope`.
    pub fn home(&self, scope: ScopeId) -> ScopeId {
        match self.body.scopes[scope].kind {
            ScopeKind::Until(..) => self.body.scopes[scope].parent,
            _ => scope,
        }
    }

    /// The outermost scope around `inner` that has other clocks than `outer`.
    pub fn entrance(&self, outer: ScopeId, mut inner: ScopeId) -> ScopeId {
        while inner != ScopeId::TOP && self.home(self.body.scopes[inner].parent) != self.home(outer) {
            inner = self.body.scopes[inner].parent;
        }
        inner
    }

    /// The slowest clock of its parent that is known to hold whenever `scope` runs.
    fn runs_on(&mut self, scope: ScopeId) -> Found {
        match self.body.scopes[scope].kind {
            ScopeKind::Branch(block, position) => {
                let block = &self.body.blocks[block];
                let clock = self.exprs[block.condition]?;
                let condition = &self.body.exprs[block.condition];
                let case = match block.branches[position as usize].0 {
                    Pattern::Case(case) => Some(case),
                    Pattern::Any if condition.ty == Type::Bool && block.branches[0].0 == Pattern::Case(0) => Some(1),
                    _ => None,
                };
                match (&condition.kind, case) {
                    (&ExprKind::Var(var), Some(case)) if self.body.vars[var].is_clock => {
                        Some(self.on(clock, Carrier::Var(var), case))
                    }
                    _ => Some(clock),
                }
            }
            ScopeKind::Anonymous(apply) => self.applies[apply]?.1,
            _ => Some(ClockId::BASE),
        }
    }

    /// Checks everything that is not an expression.
    pub fn check_scopes(&mut self) {
        let body = self.body;
        for (id, var) in body.vars.iter() {
            if let Some(value) = var.default {
                self.check_definition(id, value, var.scope, "the `default`");
            }
            if let Some(value) = var.last {
                self.check_definition(id, value, var.scope, "the `last` value");
            }
        }
        for (id, scope) in body.scopes.iter() {
            for equation in &scope.equations {
                self.check_equation(equation, id);
            }
        }
        for crossing in std::mem::take(&mut self.crossings) {
            let entrance = self.entrance(crossing.from, crossing.into);
            if let Some(runs) = self.runs_on(entrance).filter(|&runs| !self.covers(crossing.clock, runs)) {
                self.report_absent(&crossing, entrance, runs);
            }
        }
    }

    fn check_equation(&mut self, equation: &Equation, scope: ScopeId) {
        match *equation {
            Equation::Define(var, value, _) => {
                self.check_definition(var, value, scope, "the definition");
                // A weak transition may define a local of its state, which no automaton lists.
                if let ScopeKind::Action(id) = self.body.scopes[scope].kind
                    && let (home, automaton) = (self.body.vars[var].scope, &self.body.automata[id])
                    && automaton.scope < home
                    && home < scope
                {
                    self.check_defined_at(&[var], home, Some(ClockId::BASE), (automaton.span, "automaton"));
                }
            }
            Equation::Discard(value) => drop(self.operand(value, scope)),
            Equation::Emit(var, condition, span) => self.check_emission(var, condition, scope, span),
            Equation::Contract(ref contract) => self.check_on_base(contract.holds, scope, "a contract"),
            Equation::Block(block) => {
                let block = &self.body.blocks[block];
                let clock = self.operand(block.condition, scope);
                self.check_defined_at(&block.defines, scope, clock, (block.span, "block"));
            }
            Equation::Automaton(automaton) => self.check_automaton(&self.body.automata[automaton]),
        }
    }

    /// The clock that a definition of `var` in `scope` must have.
    fn expected(&self, var: VarId, scope: ScopeId) -> Found {
        let declared = self.vars[var]?;
        Some(if self.body.vars[var].scope == scope { declared } else { ClockId::BASE })
    }

    fn check_definition(&mut self, var: VarId, value: ExprId, scope: ScopeId, what: &str) {
        if let (Some(expected), Some(found)) = (self.expected(var, scope), self.rigid(value, scope))
            && expected != found
        {
            self.report_definition(var, expected, value, found, what);
        }
    }

    /// A block or automaton gives its flows a value exactly when it runs.
    fn check_defined_at(&mut self, vars: &[VarId], scope: ScopeId, runs: Found, owner: (Span, &str)) {
        for &var in vars {
            if let (Some(expected), Some(runs)) = (self.expected(var, scope), runs)
                && expected != runs
            {
                self.report_block_rate(var, expected, runs, owner);
            }
        }
    }

    /// A flow that is declared on a clock can be emitted only while it is present.
    fn check_emission(&mut self, var: VarId, condition: Option<ExprId>, scope: ScopeId, span: Span) {
        let mut runs = condition.map_or(Some(ClockId::BASE), |condition| self.operand(condition, scope));
        let Some(declared) = self.vars[var].filter(|&clock| clock != ClockId::BASE) else { return };
        let home = self.body.vars[var].scope;
        if home != self.home(scope) {
            runs = self.runs_on(self.entrance(home, scope));
        }
        if let Some(runs) = runs.filter(|&runs| !self.covers(declared, runs)) {
            self.report_block_rate(var, declared, runs, (span, "emission"));
        }
    }

    fn check_on_base(&mut self, condition: ExprId, scope: ScopeId, what: &str) {
        if let Some(found) = self.operand(condition, scope).filter(|&found| found != ClockId::BASE) {
            self.report_condition(condition, found, what);
        }
    }

    fn check_automaton(&mut self, automaton: &Automaton) {
        for vars in [&automaton.defines, &automaton.transition_defines] {
            self.check_defined_at(vars, automaton.scope, Some(ClockId::BASE), (automaton.span, "automaton"));
        }
        let mut lists: Vec<&Transitions> =
            automaton.states.iter().flat_map(|state| [&state.unless, &state.until]).collect();
        while let Some(list) = lists.pop() {
            for arrow in &list.arrows {
                if let Guard::If(guard) = arrow.guard {
                    self.check_on_base(guard, list.scope, "a guard");
                }
                if let Destination::Fork(fork) = &arrow.destination {
                    lists.push(fork);
                }
            }
        }
    }
}
