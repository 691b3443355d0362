//! The initialization rules of applications, from the outermost form inwards.

use super::Delay;
use super::explain::{Demand, Origin};
use super::flows::{DEFINED, Flows, flow};
use crate::program::{
    Activation, Apply, ApplyId, Body, Callee, CalleeKind, ExprKind, Iteration, OperatorId, Program, ScopeId, ScopeKind,
    Sharing,
};
use crate::source::Span;
use crate::util::{Arena, Vertex, deep};

/// A value on its way into an operator, with the place that it comes from.
type Argument = (Vertex, Span);

pub(super) fn is_forward(apply: &Apply) -> bool {
    let is_shared =
        |layer: &Callee| matches!(&layer.kind, CalleeKind::Iterate(_, it) if it.sharing != Sharing::PerIndex);
    apply.callee.layers().any(is_shared)
}

/// For each scope, the body of the nearest `forward` around it that has a memory.
///
/// The first cycle of such a memory is only the first step, so nothing undefined may go in or out.
pub(super) fn forwards(program: &Program, body: &Body) -> Arena<ScopeId, Option<ScopeId>> {
    let mut nearest = Arena::filled(body.scopes.len(), None);
    if !body.applies.values().any(is_forward) {
        return nearest;
    }
    let mut remembers = Arena::filled(body.scopes.len(), false);
    for expr in body.exprs.values() {
        remembers[expr.scope] |= matches!(expr.kind, ExprKind::Pre(_) | ExprKind::Arrow(..) | ExprKind::Last(_));
    }
    for apply in body.applies.values() {
        if let CalleeKind::Named(id, ..) = apply.callee.innermost().kind {
            remembers[apply.scope] |= program.operators[id].is_node;
        }
    }
    for (id, scope) in body.scopes.iter().rev() {
        remembers[scope.parent] |= remembers[id];
    }
    for (id, scope) in body.scopes.iter() {
        nearest[id] = match scope.kind {
            ScopeKind::Anonymous(apply) if remembers[id] && is_forward(&body.applies[apply]) => Some(id),
            _ => nearest[scope.parent],
        };
    }
    nearest
}

impl Flows<'_> {
    /// Gives the outputs of an application their vertices, unless that is done.
    pub fn add_apply(&mut self, id: ApplyId) {
        if std::mem::replace(&mut self.applied[id], true) {
            return;
        }
        let apply = &self.body.applies[id];
        let args = apply.args.iter().map(|&arg| (self.read(arg, apply.scope), self.body.exprs[arg].span)).collect();
        let results = self.call(&apply.callee, args);
        for (&output, result) in apply.outputs.iter().zip(results) {
            self.values[output] = result;
        }
    }

    fn call(&mut self, callee: &Callee, args: Vec<Argument>) -> Vec<Vertex> {
        if let Some((&condition, defaults)) = callee.operands().split_first() {
            self.need_value(condition, Demand::Condition("the condition of an operator"));
            defaults.iter().for_each(|&default| self.need_value(default, Demand::Case("a `default`")));
        }
        match &callee.kind {
            CalleeKind::Named(id, ..) => self.call_named(*id, callee.span, &args),
            CalleeKind::Anonymous(operator) => {
                let is_strict = self.forwards[operator.scope] == Some(operator.scope);
                for (&input, &(arg, span)) in operator.inputs.iter().zip(&args) {
                    if is_strict {
                        self.need(arg, span, Demand::Forward);
                    } else {
                        self.edges.add(flow(input), arg);
                    }
                }
                let results = operator.outputs.iter().map(|&output| flow(output)).collect();
                if is_strict { self.need_all(results, callee.span, Demand::Forward) } else { results }
            }
            CalleeKind::Restart(inner, _) => deep(|| self.call(inner, args)),
            CalleeKind::Activate(inner, activation) => {
                let results = deep(|| self.call(inner, args));
                let Activation::Clock(sample) = activation else {
                    return self.need_all(results, callee.span, Demand::Result("an operator activated with a default"));
                };
                self.need(flow(sample.var), sample.span, Demand::Condition("a clock"));
                results
            }
            CalleeKind::Iterate(inner, iteration) => deep(|| self.iterate(inner, iteration, callee.span, args)),
        }
    }

    fn need_all(&mut self, mut results: Vec<Vertex>, span: Span, demand: Demand) -> Vec<Vertex> {
        for result in &mut results {
            self.need(std::mem::replace(result, DEFINED), span, demand);
        }
        results
    }

    fn call_named(&mut self, id: OperatorId, span: Span, args: &[Argument]) -> Vec<Vertex> {
        let signature = &self.summaries[id].signature;
        for (position, (&(arg, span), &needed)) in args.iter().zip(&signature.needs_defined).enumerate() {
            if needed {
                self.need(arg, span, Demand::Argument(id, position));
            }
        }
        let result = |(position, delay): (usize, &Delay)| match delay {
            Delay::Undefined => self.origin(span, Origin::Output(id, position)),
            Delay::Follows(inputs) => {
                let vertex = self.edges.vertices(1);
                self.passages.insert(vertex, (span, id));
                for arg in inputs.iter().filter_map(|&input| args.get(input as usize)) {
                    self.edges.add(vertex, arg.0);
                }
                vertex
            }
        };
        signature.outputs.iter().enumerate().map(result).collect()
    }

    fn iterate(&mut self, inner: &Callee, iteration: &Iteration, span: Span, mut args: Vec<Argument>) -> Vec<Vertex> {
        // An accumulator comes from its argument, or from the step before.
        let mut accumulators = Vec::new();
        for arg in args.iter_mut().take(iteration.accumulators) {
            let accumulator = self.edges.vertices(1);
            self.edges.add(accumulator, std::mem::replace(&mut arg.0, accumulator));
            accumulators.push(accumulator);
        }
        if iteration.indexed {
            args.insert(0, (DEFINED, span));
        }
        let mut results = self.call(inner, args);
        let mut leading = Vec::new();
        if let Some(partial) = iteration.partial.as_ref().filter(|_| !results.is_empty()) {
            self.need(results.remove(0), span, Demand::Condition("the condition that an iterated operator returns"));
            leading = vec![DEFINED; 1 + usize::from(partial.gives_condition)];
        }
        let is_mapfold = iteration.sharing == Sharing::PerIndex && (results.len() > 1 || leading.len() > 1);
        for (position, result) in results.iter_mut().enumerate() {
            let is_delayed = self.origins.contains_key(result);
            match accumulators.get(position) {
                Some(&accumulator) => {
                    if is_delayed || is_mapfold {
                        self.need(std::mem::replace(result, DEFINED), span, Demand::Accumulator);
                    }
                    self.edges.add(accumulator, *result);
                    if iteration.partial.is_some() {
                        *result = accumulator;
                    }
                }
                // An instance may run for the first time long after the first cycle.
                None if is_delayed && iteration.partial.is_some() => {
                    let demand = Demand::Result("an operator whose iteration may stop early");
                    self.need(std::mem::replace(result, DEFINED), span, demand);
                }
                None => {}
            }
        }
        leading.extend(results);
        leading
    }
}
