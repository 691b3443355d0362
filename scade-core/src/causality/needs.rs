//! The graph of what needs what within a cycle, for one operator: its data flow.
//!
//! The first vertices are the expressions, each at its own index. Then come the variables as
//! their declaring scope sees them, and for each scope the fact that it runs.

use super::signals::Signals;
use super::{Context, is_opaque};
use crate::clocks::{Carrier, Clock, ClockId, OperatorClocks};
use crate::program::{
    Activation, Apply, ApplyId, Body, CalleeKind, Definition, Definitions, ExprId, ExprKind, OperatorId, Role, ScopeId,
    ScopeKind, VarId,
};
use crate::util::{Arena, Edges, Map, Vertex};

/// What a vertex after the expressions stands for, to explain a cycle.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Label {
    /// It only gathers others.
    Join,
    /// A definition or an emission of a variable.
    Flow(VarId),
    /// The `default` of a variable.
    Default(VarId),
    /// The `last` declaration of a variable.
    Last(VarId),
    /// Whether a branch runs.
    Branch,
    /// Which state of an automaton is active.
    Active,
    /// Whether a transition fires.
    Fires,
    /// Whether a clock holds.
    Clock,
    /// The conditions of an `activate` or a `restart`.
    Gate,
}

/// The vertices of an application.
#[derive(Clone, Copy)]
struct Call {
    /// All its arguments.
    args: Vertex,
    /// What decides that it runs, or restarts.
    gate: Vertex,
    /// Everything that it reads, even for a later cycle.
    whole: Vertex,
}

pub(super) struct Needs<'a> {
    context: Context<'a>,
    pub body: &'a Body,
    clocks: &'a OperatorClocks,
    definitions: Definitions,
    pub edges: Edges,
    /// The label of each vertex after the expressions.
    pub labels: Vec<Label>,
    calls: Arena<ApplyId, Call>,
    /// The definitions that branches, states and actions give to variables from outside.
    nested: Map<(ScopeId, VarId), Vertex>,
    /// For each scope, the application of the nearest anonymous operator that holds it.
    owners: Arena<ScopeId, Option<ApplyId>>,
    pub signals: Signals,
}

/// The vertex of an expression.
#[inline(always)]
pub(super) fn value(id: ExprId) -> Vertex {
    id.index() as Vertex
}

/// Whether an application gives nothing until it has read everything.
pub(super) fn iterates(apply: &Apply) -> bool {
    apply.callee.layers().any(|layer| matches!(layer.kind, CalleeKind::Iterate(..)))
}

impl<'a> Needs<'a> {
    pub fn of(context: Context<'a>, id: OperatorId) -> Self {
        let body = &context.program.operators[id].body;
        let mut needs = Needs {
            context,
            body,
            clocks: &context.clocks[id],
            definitions: Definitions::new(body),
            edges: Edges::default(),
            labels: body.vars.ids().map(Label::Flow).collect(),
            calls: Arena::default(),
            nested: Map::default(),
            owners: Arena::default(),
            signals: Signals::default(),
        };
        needs.edges.vertices(body.exprs.len() + body.vars.len());
        for (id, scope) in body.scopes.iter() {
            needs.vertex(Label::Join);
            needs.owners.push(match scope.kind {
                ScopeKind::Anonymous(apply) => Some(apply),
                _ if id == ScopeId::TOP => None,
                _ => needs.owners[scope.parent],
            });
        }
        for _ in body.applies.ids() {
            let [args, gate, whole] = [Label::Join, Label::Gate, Label::Join].map(|label| needs.vertex(label));
            needs.calls.push(Call { args, gate, whole });
        }
        body.vars.ids().for_each(|var| needs.add_declaration(var));
        body.exprs.ids().for_each(|expr| needs.add_expr(expr));
        body.applies.ids().for_each(|apply| needs.add_apply(apply));
        needs.add_control();
        needs
    }

    pub fn vertex(&mut self, label: Label) -> Vertex {
        self.labels.push(label);
        self.edges.vertices(1)
    }

    /// A new vertex that stands for `target`, for the sake of its label.
    fn labelled(&mut self, label: Label, target: Vertex) -> Vertex {
        let vertex = self.vertex(label);
        self.edges.add(vertex, target);
        vertex
    }

    /// The vertex of a variable, in the scope that declares it.
    #[inline(always)]
    pub fn flow(&self, var: VarId) -> Vertex {
        (self.body.exprs.len() + var.index()) as Vertex
    }

    /// The vertex of the fact that `scope` runs.
    #[inline(always)]
    pub fn runs(&self, scope: ScopeId) -> Vertex {
        (self.body.exprs.len() + self.body.vars.len() + scope.index()) as Vertex
    }

    /// The vertex of the definition that `scope` gives to `var`.
    pub fn definition(&mut self, var: VarId, scope: ScopeId) -> Vertex {
        if self.body.vars[var].scope == scope {
            return self.flow(var);
        }
        if let Some(&vertex) = self.nested.get(&(scope, var)) {
            return vertex;
        }
        let vertex = self.labelled(Label::Flow(var), self.runs(scope));
        self.nested.insert((scope, var), vertex);
        if self.definitions.given(self.body, var, scope) == Definition::Missing {
            self.add_fallback(vertex, var);
        }
        vertex
    }

    /// Makes `vertex` need the value that `var` has where nothing defines it.
    pub fn add_fallback(&mut self, vertex: Vertex, var: VarId) {
        let fallback = match (self.body.vars[var].default, self.body.vars[var].last) {
            (Some(default), _) => self.labelled(Label::Default(var), value(default)),
            (None, Some(last)) => self.labelled(Label::Last(var), value(last)),
            (None, None) => return,
        };
        self.edges.add(vertex, fallback);
    }

    /// Records that `scope` reads `vertex`, if only for a later cycle.
    #[inline(always)]
    pub fn reads(&mut self, scope: ScopeId, vertex: Vertex) {
        if let Some(owner) = self.owners[scope] {
            self.edges.add(self.calls[owner].whole, vertex);
        }
    }

    /// Makes `vertex`, which is in `scope`, wait for the iterations around it that `outside` is not in.
    pub fn add_iterations(&mut self, vertex: Vertex, mut scope: ScopeId, outside: ScopeId) {
        while let Some(owner) = self.owners[scope].filter(|&owner| Some(owner) != self.owners[outside]) {
            if iterates(&self.body.applies[owner]) {
                self.edges.add(vertex, self.calls[owner].whole);
            }
            scope = self.body.applies[owner].scope;
        }
    }

    /// Makes `vertex` need whatever decides that `clock` holds in `scope`.
    #[inline(always)]
    fn add_presence(&mut self, vertex: Vertex, scope: ScopeId, clock: ClockId) {
        if scope.index() != 0 {
            self.edges.add(vertex, self.runs(scope));
        }
        // A carrier needs those of its own clock.
        if let Clock::On(_, carrier, _) = self.clocks.clocks[clock] {
            let carrier = match carrier {
                Carrier::Var(var) => self.flow(var),
                Carrier::Expr(expr) => value(expr),
            };
            let holds = self.labelled(Label::Clock, carrier);
            self.edges.add(vertex, holds);
        }
    }

    fn add_declaration(&mut self, id: VarId) {
        let var = &self.body.vars[id];
        self.add_presence(self.flow(id), var.scope, self.clocks.vars[id]);
        self.reads(var.scope, self.flow(id));
        if var.default.is_some() || self.definitions.is_defined_on_exit(self.body, id) {
            self.add_fallback(self.flow(id), id);
        }
        if let Some(last) = var.last {
            self.reads(var.scope, value(last));
        }
        if var.role == Role::Emitted {
            let emissions = self.emissions_seen(id, var.scope);
            self.edges.add(self.flow(id), emissions);
        }
    }

    fn add_expr(&mut self, id: ExprId) {
        let (expr, vertex) = (&self.body.exprs[id], value(id));
        match expr.kind {
            ExprKind::Var(var) if self.body.vars[var].role == Role::Emitted => {
                let emissions = self.emissions_seen(var, expr.scope);
                self.edges.add(vertex, emissions);
            }
            ExprKind::Var(var) => {
                let seen = self.definition(var, self.definitions.seen_from(self.body, var, expr.scope));
                self.edges.add(vertex, seen);
            }
            ExprKind::Last(var) => {
                if let Some(last) = self.body.vars[var].last {
                    let declared = self.labelled(Label::Last(var), value(last));
                    self.edges.add(vertex, declared);
                }
            }
            ExprKind::Pre(delayed) => self.reads(expr.scope, value(delayed)),
            ExprKind::Fby(delayed, _, initial) | ExprKind::Window(initial, delayed) => {
                self.reads(expr.scope, value(delayed));
                self.edges.add(vertex, value(initial));
            }
            ref kind => kind.operands(|operand| self.edges.add(vertex, value(operand))),
        }
        self.add_presence(vertex, expr.scope, self.clocks.exprs[id]);
        self.reads(expr.scope, vertex);
    }

    fn add_apply(&mut self, id: ApplyId) {
        let (apply, call) = (&self.body.applies[id], self.calls[id]);
        self.reads(apply.scope, call.whole);
        self.edges.add(call.whole, call.args);
        self.edges.add(call.whole, call.gate);
        for &arg in &apply.args {
            self.edges.add(call.args, value(arg));
        }
        self.add_presence(call.gate, apply.scope, self.clocks.applies[id]);
        let iterates = iterates(apply);
        for layer in apply.callee.layers() {
            if let CalleeKind::Activate(_, Activation::Clock(sample)) = layer.kind {
                self.edges.add(call.gate, self.flow(sample.var));
            }
            let operands = layer.operands();
            let Some((&condition, defaults)) = operands.split_first() else { continue };
            self.edges.add(call.gate, value(condition));
            for (position, &default) in defaults.iter().enumerate() {
                self.edges.add(call.whole, value(default));
                if let Some(&output) = apply.outputs.get(position).filter(|_| !iterates) {
                    self.edges.add(value(output), value(default));
                }
            }
        }
        for &output in &apply.outputs {
            self.edges.add(value(output), if iterates { call.whole } else { call.gate });
        }
        match &apply.callee.innermost().kind {
            CalleeKind::Anonymous(operator) => {
                self.edges.add(self.runs(operator.scope), call.gate);
                if !iterates {
                    for (&input, &arg) in operator.inputs.iter().zip(&apply.args) {
                        self.edges.add(self.flow(input), value(arg));
                    }
                    for (&output, &var) in apply.outputs.iter().zip(&operator.outputs) {
                        self.edges.add(value(output), self.flow(var));
                    }
                }
            }
            CalleeKind::Named(operator, ..) if !iterates => {
                for (&output, reads) in apply.outputs.iter().zip(&self.context.causality[*operator].reads) {
                    if reads.len() == apply.args.len() {
                        self.edges.add(value(output), call.args);
                        continue;
                    }
                    for arg in reads.iter().filter_map(|&position| apply.args.get(position as usize)) {
                        self.edges.add(value(output), value(*arg));
                    }
                }
            }
            _ => {}
        }
    }

    /// Marks the applications that would be on a cycle if each were one indivisible step.
    pub fn find_feedback(&mut self, in_feedback: &mut Arena<ApplyId, bool>) {
        let is_indivisible = |apply: &Apply| match apply.callee.kind {
            CalleeKind::Named(operator, ..) => is_opaque(&self.context.program.operators[operator]),
            _ => iterates(apply),
        };
        if self.body.applies.values().all(is_indivisible) {
            return;
        }
        for (id, apply) in self.body.applies.iter() {
            for &output in &apply.outputs {
                self.edges.add(value(output), self.calls[id].whole);
            }
        }
        let numbers = self.edges.graph().components().numbers;
        for (id, apply) in self.body.applies.iter() {
            let whole = numbers[self.calls[id].whole as usize];
            in_feedback[id] = apply.outputs.iter().any(|output| numbers[output.index()] == whole);
        }
    }
}
