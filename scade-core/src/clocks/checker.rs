//! The clocks of one operator's variables and expressions.

use super::apply::Signatures;
use super::{Carrier, Clock, ClockId, OperatorClocks, codes};
use crate::diagnostics::{Diagnostic, Diagnostics};
use crate::program::{
    ApplyId, Body, Callee, Equation, ExprId, ExprKind, Operator, Program, Role, Sample, ScopeId, Status, Step, VarId,
};
use crate::source::{Dialect, Span};
use crate::util::{Arena, Map, Set, deep};

/// A clock, or `None` after an error: that fits every clock.
pub(super) type Found = Option<ClockId>;

/// A flow of an outer scope that an inner one reads, checked once every scope has its clock.
pub(super) struct Crossing {
    pub clock: ClockId,
    pub from: ScopeId,
    pub into: ScopeId,
    pub var: Option<VarId>,
    pub span: Span,
}

pub(super) struct Checker<'a> {
    pub program: &'a Program,
    pub operator: &'a Operator,
    pub body: &'a Body,
    pub clocks: Arena<ClockId, Clock>,
    interned: Map<Clock, ClockId>,
    pub vars: Arena<VarId, Found>,
    pub exprs: Arena<ExprId, Found>,
    /// The clock of each application's outermost form, and that of its innermost operator.
    pub applies: Arena<ApplyId, Option<(Found, Found)>>,
    /// Whether each expression is made of literals and constants alone.
    pub is_static: Arena<ExprId, bool>,
    /// The carrier that each clock returned by an application stands for.
    pub returned: Map<ExprId, Carrier>,
    /// The value of each synthetic variable that has no clock yet.
    named: Map<VarId, ExprId>,
    visited: Arena<ExprId, bool>,
    /// The synthetic variables that name a static expression.
    static_vars: Set<VarId>,
    /// Whether expressions are visited only to infer a clock, and will be visited again.
    pub is_trial: bool,
    pub crossings: Vec<Crossing>,
    /// The variables that were reported for not being clocks in a scope.
    pub refused_clocks: Set<(VarId, ScopeId)>,
    pub errors: Vec<Diagnostic>,
}

impl<'a> Checker<'a> {
    /// Gives each variable its declared clock.
    pub fn declare(program: &'a Program, operator: &'a Operator) -> Self {
        let body = &operator.body;
        let mut checker = Checker {
            program,
            operator,
            body,
            clocks: [Clock::Base].into_iter().collect(),
            interned: Map::default(),
            vars: Arena::filled(body.vars.len(), Some(ClockId::BASE)),
            exprs: Arena::filled(body.exprs.len(), None),
            applies: Arena::filled(body.applies.len(), None),
            is_static: Arena::filled(body.exprs.len(), false),
            returned: Map::default(),
            named: Map::default(),
            visited: Arena::filled(body.exprs.len(), false),
            static_vars: Set::default(),
            is_trial: false,
            crossings: Vec::new(),
            refused_clocks: Set::default(),
            errors: Vec::new(),
        };
        let mut seen = Arena::filled(body.vars.len(), false);
        let mut chain = Vec::new();
        for mut var in body.vars.ids() {
            while let (Some(sample), false) = (body.vars[var].when, seen[var]) {
                seen[var] = true;
                checker.vars[var] = None;
                chain.push((var, sample));
                var = sample.var;
            }
            if let Some(&(_, sample)) = chain.iter().find(|link| link.0 == var) {
                checker.report_circular(var, sample);
            }
            while let Some((var, sample)) = chain.pop() {
                checker.vars[var] = checker.declared_clock(var, sample);
            }
        }
        checker
    }

    fn declared_clock(&mut self, var: VarId, sample: Sample) -> Found {
        let (declared, carrier) = (&self.body.vars[var], &self.body.vars[sample.var]);
        let clock = self.sampled(sample, declared.scope)?;
        let is_output = |var| self.operator.outputs.contains(&var);
        let hidden = carrier.role != Role::Input
            && (declared.role == Role::Input
                || declared.scope == ScopeId::TOP && is_output(var) && !is_output(sample.var));
        if hidden {
            self.report_hidden_clock(var, sample);
            return None;
        }
        Some(clock)
    }

    /// Checks the body, and gives its tables.
    pub fn check(mut self, signatures: &Signatures, diagnostics: &mut Diagnostics) -> OperatorClocks {
        if self.operator.status == Status::Defined {
            self.collect_names();
            self.body.exprs.ids().for_each(|id| self.visit(id, signatures));
            for apply in self.body.applies.ids() {
                self.apply(apply, signatures);
            }
            self.check_scopes();
        }
        if self.operator.status != Status::Broken {
            self.errors.into_iter().for_each(|error| diagnostics.report(error));
        }
        let known = |clock: &Found| clock.unwrap_or(ClockId::BASE);
        OperatorClocks {
            clocks: self.clocks,
            vars: self.vars.values().map(known).collect(),
            exprs: self.exprs.values().map(known).collect(),
            applies: self.applies.values().map(|found| known(&found.and_then(|clocks| clocks.0))).collect(),
        }
    }

    /// Notes the variables that are only names: of a clock, as in `h, x = F()`, or of an expression.
    fn collect_names(&mut self) {
        for (id, scope) in self.body.scopes.iter() {
            for equation in &scope.equations {
                let Equation::Define(var, value, _) = *equation else { continue };
                let declared = &self.body.vars[var];
                if declared.scope != id {
                    continue;
                }
                if declared.is_synthetic {
                    self.named.insert(var, value);
                } else if declared.is_clock && matches!(self.body.exprs[value].kind, ExprKind::Output(..)) {
                    self.returned.insert(value, Carrier::Var(var));
                }
            }
        }
    }

    /// Gives an expression its clock, unless that is done. Its operands have theirs.
    fn visit(&mut self, id: ExprId, signatures: &Signatures) {
        if std::mem::replace(&mut self.visited[id], true) {
            return;
        }
        match self.body.exprs[id].kind {
            ExprKind::Output(apply, _) => return self.apply(apply, signatures),
            ExprKind::Var(var) if self.body.vars[var].is_synthetic => {
                self.infer(var, signatures);
                self.is_static[id] = self.static_vars.contains(&var);
            }
            _ => {}
        }
        self.exprs[id] = self.expr(id);
    }

    /// Gives a synthetic variable the clock of its value.
    ///
    /// The value may come later and read the variable, so it gets a trial visit in which that read fits any clock.
    fn infer(&mut self, var: VarId, signatures: &Signatures) {
        let Some(value) = self.named.remove(&var) else { return };
        let (mut early, mut seen, mut pending) = (Vec::new(), Set::default(), vec![value]);
        while let Some(id) = pending.pop() {
            if self.visited[id] || !seen.insert(id) {
                continue;
            }
            early.push(id);
            self.body.exprs[id].kind.operands(|operand| pending.push(operand));
            if let ExprKind::Output(apply, _) = self.body.exprs[id].kind {
                let apply = &self.body.applies[apply];
                pending.extend(apply.args.iter().copied().chain(apply.callee.layers().flat_map(Callee::operands)));
            }
        }
        early.sort_unstable();
        let (errors, crossings, was_trial) = (self.errors.len(), self.crossings.len(), self.is_trial);
        (self.vars[var], self.is_trial) = (None, true);
        deep(|| early.iter().for_each(|&id| self.visit(id, signatures)));
        let free = (!early.is_empty()).then_some(ClockId::BASE);
        self.vars[var] = self.operand(value, self.body.vars[var].scope).or(free);
        if self.is_static[value] {
            self.static_vars.insert(var);
        }
        self.errors.truncate(errors);
        self.crossings.truncate(crossings);
        self.is_trial = was_trial;
        for id in early {
            self.visited[id] = false;
            if let ExprKind::Output(apply, _) = self.body.exprs[id].kind {
                self.applies[apply] = None;
            }
        }
    }

    pub fn on(&mut self, parent: ClockId, carrier: Carrier, case: u32) -> ClockId {
        let clock = Clock::On(parent, carrier, case);
        *self.interned.entry(clock).or_insert_with(|| self.clocks.push(clock))
    }

    /// Whether `fast` holds whenever `slow` does.
    pub fn covers(&self, fast: ClockId, mut slow: ClockId) -> bool {
        while slow != fast {
            let Clock::On(parent, ..) = self.clocks[slow] else { return false };
            slow = parent;
        }
        true
    }

    /// Whether `var` is a clock in `scope`; if not, reports it.
    pub fn is_clock(&mut self, var: VarId, scope: ScopeId, span: Span) -> bool {
        let declared = &self.body.vars[var];
        let usable = declared.is_clock && self.home(declared.scope) == self.home(scope);
        if !usable {
            self.report_unusable_clock(var, scope, span);
        }
        usable
    }

    /// The clock that a clock expression of `scope` stands for.
    pub fn sampled(&mut self, sample: Sample, scope: ScopeId) -> Found {
        if !self.is_clock(sample.var, scope, sample.span) {
            return None;
        }
        Some(self.on(self.vars[sample.var]?, Carrier::Var(sample.var), sample.case))
    }

    /// The clock in `into` of a flow that has `clock` in `from`.
    fn carry(&mut self, clock: Found, from: ScopeId, into: ScopeId, var: Option<VarId>, span: Span) -> Found {
        let clock = clock?;
        if clock == ClockId::BASE || self.home(from) == self.home(into) {
            return Some(clock);
        }
        self.crossings.push(Crossing { clock, from, into, var, span });
        Some(ClockId::BASE)
    }

    /// The clock of `id` for a reader in `scope`.
    pub fn operand(&mut self, id: ExprId, scope: ScopeId) -> Found {
        let expr = &self.body.exprs[id];
        if expr.scope == scope {
            return self.exprs[id];
        }
        self.carry(self.exprs[id], expr.scope, scope, None, expr.span)
    }

    /// Whether `id` suits every clock, as literals and constants do in Swan.
    fn is_flexible(&self, id: ExprId) -> bool {
        self.operator.dialect == Dialect::Swan && self.is_static[id]
    }

    /// The clock of `id` for a reader in `scope`, unless it suits every clock.
    pub fn rigid(&mut self, id: ExprId, scope: ScopeId) -> Found {
        if self.is_flexible(id) { None } else { self.operand(id, scope) }
    }

    /// The one clock of `operands`, which a reader in `scope` combines.
    pub fn common(&mut self, operands: &[ExprId], scope: ScopeId) -> Found {
        let (mut first, mut is_known) = (None, true);
        for &operand in operands {
            let Some(clock) = self.rigid(operand, scope) else {
                // After an error, the other operands may be the wrong ones.
                is_known &= self.is_static[operand] || matches!(self.body.exprs[operand].kind, ExprKind::Placeholder);
                continue;
            };
            match first {
                None => first = Some((operand, clock)),
                Some((_, expected)) if expected == clock => {}
                Some(first) => {
                    self.report_operands(first, (operand, clock));
                    return None;
                }
            }
        }
        let flexible = || !operands.is_empty() && operands.iter().all(|&operand| self.is_flexible(operand));
        first.filter(|_| is_known || self.is_trial).map(|first| first.1).or_else(|| flexible().then_some(ClockId::BASE))
    }

    fn expr(&mut self, id: ExprId) -> Found {
        let expr = &self.body.exprs[id];
        let scope = expr.scope;
        match expr.kind {
            ExprKind::Error | ExprKind::Placeholder => None,
            ExprKind::Literal(_) | ExprKind::Size(_) | ExprKind::Constant(_) => {
                self.is_static[id] = true;
                Some(ClockId::BASE)
            }
            ExprKind::Sensor(_) => Some(ClockId::BASE),
            ExprKind::Var(var) | ExprKind::Last(var) => {
                self.carry(self.vars[var], self.body.vars[var].scope, scope, Some(var), expr.span)
            }
            ExprKind::Binary(_, a, b) => {
                self.is_static[id] = self.is_static[a] && self.is_static[b];
                self.common(&[a, b], scope)
            }
            ExprKind::When(value, sample) => {
                let sampled = self.sampled(sample, scope)?;
                if let (Some(found), Some(expected)) = (self.rigid(value, scope), self.vars[sample.var])
                    && found != expected
                {
                    self.report_sampling(value, found, sample, expected);
                    return None;
                }
                Some(sampled)
            }
            ExprKind::Merge(clock, ref branches) => self.merge(clock, branches, scope),
            ExprKind::Update(value, ref path, part) => {
                let mut operands = vec![value, part];
                operands.extend(path.iter().filter_map(|step| match *step {
                    Step::Index(index) if !self.is_static[index] => Some(index),
                    _ => None,
                }));
                self.common(&operands, scope)
            }
            ref kind => {
                let mut operands = Vec::new();
                kind.operands(|operand| operands.push(operand));
                let is_sequential = matches!(
                    kind,
                    ExprKind::Pre(_)
                        | ExprKind::Arrow(..)
                        | ExprKind::Fby(..)
                        | ExprKind::Window(..)
                        | ExprKind::Times(..)
                );
                self.is_static[id] = !is_sequential && operands.iter().all(|&operand| self.is_static[operand]);
                self.common(&operands, scope)
            }
        }
    }

    fn merge(&mut self, clock: ExprId, branches: &[ExprId], scope: ScopeId) -> Found {
        let carrier = self.carrier(clock, scope, "the first operand of `merge`")?;
        let parent = self.exprs[clock]?;
        for (case, &branch) in (0..).zip(branches) {
            let expected = self.on(parent, carrier, case);
            if let Some(found) = self.rigid(branch, scope).filter(|&found| found != expected) {
                self.report_merge(branch, found, expected);
                break;
            }
        }
        Some(parent)
    }

    /// The clock that `id` names, where `place` wants one.
    pub fn carrier(&mut self, id: ExprId, scope: ScopeId, place: &str) -> Option<Carrier> {
        let expr = &self.body.exprs[id];
        match expr.kind {
            ExprKind::Var(var) => self.is_clock(var, scope, expr.span).then_some(Carrier::Var(var)),
            ExprKind::Error => None,
            _ if expr.scope == scope && self.returned.contains_key(&id) => Some(self.returned[&id]),
            _ => {
                let error = Diagnostic::new(codes::NOT_A_CLOCK, expr.span, format!("{place} must be a clock's name"));
                self.errors
                    .push(error.help("declare a variable with `clock`, define it as this value, and use it here"));
                None
            }
        }
    }
}
