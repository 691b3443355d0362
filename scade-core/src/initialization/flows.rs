//! The graph of one operator's first values: a vertex is undefined if one that it needs is.

use super::explain::{Demand, Origin};
use super::solve::Summary;
use crate::program::{
    ApplyId, BinaryOp, Body, Definitions, ExprId, ExprKind, Operator, OperatorId, Program, ScopeId, VarId,
};
use crate::source::{Dialect, Span};
use crate::util::{Arena, Edges, Map, Set, Vertex};

/// The vertex of everything that is always defined.
pub(super) const DEFINED: Vertex = 0;

/// The vertex of a variable.
#[inline(always)]
pub(super) fn flow(var: VarId) -> Vertex {
    var.index() as Vertex + 1
}

/// A place that needs a defined first value.
pub(super) struct Use {
    pub vertex: Vertex,
    pub span: Span,
    pub demand: Demand,
}

pub(super) struct Flows<'a> {
    pub program: &'a Program,
    pub operator: &'a Operator,
    pub body: &'a Body,
    pub summaries: &'a Arena<OperatorId, Summary>,
    pub definitions: Definitions,
    pub edges: Edges,
    /// The vertex of each expression; many share one.
    pub values: Arena<ExprId, Vertex>,
    pub applied: Arena<ApplyId, bool>,
    /// The vertices that are undefined in themselves.
    pub origins: Map<Vertex, (Span, Origin)>,
    /// The vertices that pass a value through a named operator.
    pub passages: Map<Vertex, (Span, OperatorId)>,
    pub uses: Vec<Use>,
    /// The bodies of the states that can be active at their automaton's first cycle.
    pub early: Set<ScopeId>,
    /// For each scope, the body of the nearest `forward` around it whose steps share a memory.
    pub forwards: Arena<ScopeId, Option<ScopeId>>,
}

impl<'a> Flows<'a> {
    pub fn of(program: &'a Program, operator: &'a Operator, summaries: &'a Arena<OperatorId, Summary>) -> Self {
        let body = &operator.body;
        let mut flows = Flows {
            program,
            operator,
            body,
            summaries,
            definitions: Definitions::new(body),
            edges: Edges::default(),
            values: Arena::filled(body.exprs.len(), DEFINED),
            applied: Arena::filled(body.applies.len(), false),
            origins: Map::default(),
            passages: Map::default(),
            uses: Vec::new(),
            early: super::control::early_states(body),
            forwards: super::apply::forwards(program, body),
        };
        flows.edges.vertices(1 + body.vars.len());
        // The `last` declarations may come after their readers, so they are linked at the end.
        let mut lasts = Vec::new();
        for (id, expr) in body.exprs.iter() {
            match expr.kind {
                ExprKind::Output(apply, _) => flows.add_apply(apply),
                ExprKind::Last(var) => {
                    flows.values[id] = flows.edges.vertices(1);
                    flows.add_capture(flows.values[id], body.vars[var].scope, expr.scope, expr.span);
                    lasts.push((id, var));
                }
                _ => flows.values[id] = flows.expr(id),
            }
        }
        for (id, var) in lasts {
            let expr = &body.exprs[id];
            flows.need(flow(var), expr.span, Demand::Memory("last"));
            flows.add_last(flows.values[id], var, expr.scope, expr.span, Origin::Last(var));
        }
        body.applies.ids().for_each(|apply| flows.add_apply(apply));
        flows.add_control();
        flows
    }

    pub fn need(&mut self, vertex: Vertex, span: Span, demand: Demand) {
        if vertex != DEFINED {
            self.uses.push(Use { vertex, span, demand });
        }
    }

    pub fn need_value(&mut self, id: ExprId, demand: Demand) {
        self.need(self.values[id], self.body.exprs[id].span, demand);
    }

    /// The vertex of `id`, for a reader in `scope`.
    #[inline(always)]
    pub fn read(&mut self, id: ExprId, scope: ScopeId) -> Vertex {
        let expr = &self.body.exprs[id];
        self.add_capture(self.values[id], expr.scope, scope, expr.span);
        self.values[id]
    }

    /// An outer flow is undefined for a whole cycle, and an `->` in a `forward` covers one step only.
    #[inline(always)]
    fn add_capture(&mut self, vertex: Vertex, from: ScopeId, into: ScopeId, span: Span) {
        if self.forwards[into].is_some_and(|forward| from < forward) {
            self.need(vertex, span, Demand::Forward);
        }
    }

    pub fn origin(&mut self, span: Span, origin: Origin) -> Vertex {
        let vertex = self.edges.vertices(1);
        self.origins.insert(vertex, (span, origin));
        vertex
    }

    /// A vertex that is undefined if either is.
    pub fn join(&mut self, a: Vertex, b: Vertex) -> Vertex {
        if a == DEFINED || a == b {
            return b;
        }
        if b == DEFINED {
            return a;
        }
        let vertex = self.edges.vertices(1);
        self.edges.add(vertex, a);
        self.edges.add(vertex, b);
        vertex
    }

    /// An operator that is always defined, because its operands must be.
    fn strict(&mut self, kind: &ExprKind, span: Span, demand: Demand) -> Vertex {
        kind.operands(|operand| self.need(self.values[operand], span, demand));
        DEFINED
    }

    fn expr(&mut self, id: ExprId) -> Vertex {
        let expr = &self.body.exprs[id];
        let (scope, span) = (expr.scope, expr.span);
        match expr.kind {
            ExprKind::Var(var) => {
                self.add_capture(flow(var), self.body.vars[var].scope, scope, span);
                flow(var)
            }
            ExprKind::Pre(_) => {
                self.strict(&expr.kind, span, Demand::Memory("pre"));
                self.origin(span, Origin::Pre)
            }
            ExprKind::Fby(..) => self.strict(&expr.kind, span, Demand::Memory("fby")),
            ExprKind::Window(..) => self.strict(&expr.kind, span, Demand::Memory("window")),
            ExprKind::Times(..) => self.strict(&expr.kind, span, Demand::Memory("times")),
            ExprKind::Arrow(first, then) => {
                self.read(then, scope);
                self.read(first, scope)
            }
            ExprKind::When(value, sample) => {
                self.need(flow(sample.var), sample.span, Demand::Condition("a clock"));
                self.read(value, scope)
            }
            ExprKind::Merge(clock, ref branches) => {
                self.need_value(clock, Demand::Condition("a clock"));
                branches.iter().for_each(|&branch| self.need_value(branch, Demand::Case("a branch of `merge`")));
                DEFINED
            }
            // Whatever the index is, the result is an element or the default.
            ExprKind::Lookup(value, _, other) => {
                let (value, other) = (self.read(value, scope), self.read(other, scope));
                self.join(value, other)
            }
            ExprKind::Binary(BinaryOp::Div | BinaryOp::Mod, dividend, divisor)
                if self.operator.dialect == Dialect::Swan =>
            {
                self.need_value(divisor, Demand::Divisor);
                self.read(dividend, scope)
            }
            ref kind => {
                let mut all = DEFINED;
                kind.operands(|operand| {
                    let operand = self.read(operand, scope);
                    all = self.join(all, operand);
                });
                all
            }
        }
    }
}
