//! Checks every instance of a generic operator against what its body requires.
//!
//! A call whose types and sizes are all known starts a search through the calls below it.
//! A failure is reported at that call, with the way down to the requirement.

use std::sync::Arc;

use super::mismatch::listing;
use super::{Checker, codes};
use crate::diagnostics::{Class, Diagnostic};
use crate::limits;
use crate::program::{Callee, CalleeKind, Instance, OperatorId, Size, Status, Type};
use crate::source::{Dialect, Span};
use crate::util::{Map, deep};

/// The most calls that an error lists.
const TRAIL: usize = 8;

/// A requirement that does not hold, with the calls that lead to it, innermost first.
#[derive(Clone)]
struct Failure {
    error: Arc<Diagnostic>,
    trail: Vec<(Span, String)>,
}

/// A call of a generic operator, in the terms of its caller.
struct Call {
    operator: OperatorId,
    types: Vec<Type>,
    sizes: Vec<Size>,
    span: Span,
}

struct Search {
    /// For each operator, its calls that depend on its own parameters.
    open_calls: Vec<Arc<[Call]>>,
    seen: Map<Instance, Option<Failure>>,
    /// The requirements and calls gone through, each of which stands for an operation at least.
    operations: usize,
}

impl Search {
    /// The limit that it has passed, if any.
    fn excess(&self) -> Option<(usize, &'static str)> {
        let instances = (self.seen.len() > limits::INSTANCES).then_some((limits::INSTANCES, "instances of"));
        instances.or((self.operations > limits::OPERATIONS).then_some((limits::OPERATIONS, "operations in")))
    }
}

impl Checker<'_> {
    pub(super) fn instances(&mut self) {
        let mut search = Search { open_calls: Vec::new(), seen: Map::default(), operations: 0 };
        let mut closed = Vec::new();
        for id in self.program.operators.ids() {
            let mut open = Vec::new();
            for call in self.generic_calls(id) {
                let measures: Vec<_> = call.types.iter().map(|ty| self.measure(ty)).collect();
                let is_open =
                    measures.iter().any(|of| of.is_open) || call.sizes.iter().any(|size| size.known().is_none());
                if !measures.iter().any(|of| of.is_spoilt) {
                    if is_open { &mut open } else { &mut closed }.push(call);
                }
            }
            search.open_calls.push(open.into());
        }
        for call in closed {
            let instance = self.instance(&Instance::of(call.operator), &call);
            let failure = self.visit(&instance, &mut search);
            if let Some((limit, what)) = search.excess() {
                let message = format!("this call takes the model past {limit} {what} generic operators");
                let error = Diagnostic::new(codes::INSTANCE_LIMIT, call.span, message);
                return self.report(error.help("each set of types and sizes is compiled apart: use fewer of them"));
            }
            if let Some(failure) = failure {
                self.blame(&instance, failure, call.span);
            }
        }
    }

    fn generic_calls(&self, caller: OperatorId) -> Vec<Call> {
        let callees = self.program.operators[caller].body.applies.values().map(|apply| apply.callee.innermost());
        let calls = callees.filter_map(|Callee { kind, span, .. }| match kind {
            CalleeKind::Named(operator, types, sizes) if !types.is_empty() || !sizes.is_empty() => {
                Some(Call { operator: *operator, types: types.clone(), sizes: sizes.clone(), span: *span })
            }
            _ => None,
        });
        calls.collect()
    }

    fn instance(&self, caller: &Instance, call: &Call) -> Instance {
        Instance {
            operator: call.operator,
            types: call.types.iter().map(|ty| caller.ty(&self.program, ty)).collect(),
            sizes: call.sizes.iter().map(|size| caller.size(&self.program, size)).collect(),
        }
    }

    fn visit(&mut self, instance: &Instance, search: &mut Search) -> Option<Failure> {
        if !self.signatures[instance.operator].is_sound || search.excess().is_some() {
            return None;
        }
        if let Some(known) = search.seen.get(instance) {
            return known.clone();
        }
        search.seen.insert(instance.clone(), None);
        let failure = deep(|| self.failure(instance, search))?;
        search.seen.insert(instance.clone(), Some(failure.clone()));
        Some(failure)
    }

    fn failure(&mut self, instance: &Instance, search: &mut Search) -> Option<Failure> {
        let id = instance.operator;
        let needs = std::mem::take(&mut self.signatures[id].requirements.kept);
        search.operations += needs.len() + search.open_calls[id.index()].len();
        let error = needs.iter().find_map(|(need, span)| self.violation(need, instance, *span));
        self.signatures[id].requirements.kept = needs;
        if let Some(error) = error {
            return Some(Failure { error: Arc::new(error), trail: Vec::new() });
        }
        if self.program.operators[id].status == Status::Imported {
            return self.specialized(instance, search);
        }
        search.open_calls[id.index()].clone().iter().find_map(|call| {
            let callee = self.instance(instance, call);
            let mut failure = self.visit(&callee, search)?;
            if failure.trail.len() < TRAIL {
                failure.trail.push((call.span, format!("it calls {}", self.show_instance(&callee))));
            }
            Some(failure)
        })
    }

    /// Checks the operator that runs for an instance of an imported one.
    fn specialized(&mut self, instance: &Instance, search: &mut Search) -> Option<Failure> {
        let sizes: Vec<_> = instance.sizes.iter().map(|&size| Size::Known(size)).collect();
        let special = Instance::of(instance.operator).callee(&self.program, instance.operator, &instance.types, &sizes);
        let general = &self.program.operators[instance.operator];
        if special.operator != instance.operator {
            return self.visit(&special, search);
        }
        // In Scade, one that has no specialization at all is reported at its declaration.
        if instance.types.is_empty() || (general.specializations.is_empty() && general.dialect == Dialect::Scade) {
            return None;
        }
        let name = &general.decl.name;
        let error = Diagnostic::new(
            codes::SPECIALIZATION,
            name.span,
            format!("`{}` has no specialization for these types", name.text),
        )
        .help(format!("declare an operator for these types, with `specialize {}`", name.text));
        Some(Failure { error: Arc::new(error), trail: Vec::new() })
    }

    /// "`Filter` with `n = 3` and `'T = float32`".
    fn show_instance(&self, instance: &Instance) -> String {
        let operator = &self.program.operators[instance.operator];
        let sizes = std::iter::zip(&operator.size_params, &instance.sizes)
            .map(|(name, size)| format!("{} = {size}", name.text));
        let types = std::iter::zip(&operator.type_params, &instance.types)
            .map(|((name, _), ty)| format!("'{} = {}", name.text, self.program.show_type(ty, None)));
        format!("`{}` with {}", operator.decl.name.text, listing(sizes.chain(types)))
    }

    fn blame(&mut self, instance: &Instance, Failure { error, trail }: Failure, span: Span) {
        let code = if error.code.0 == Class::Limit || error.code == codes::SPECIALIZATION {
            error.code
        } else {
            codes::INSTANCE
        };
        let mut blamed =
            Diagnostic::new(code, span, format!("cannot use {}: {}", self.show_instance(instance), error.message));
        blamed.related = trail.into_iter().rev().chain([(error.span, "the need comes from here".to_owned())]).collect();
        blamed.help = if code == codes::INSTANCE {
            Some("give it other sizes or types, or change what its body needs".to_string())
        } else {
            error.help.clone()
        };
        self.report(blamed);
    }
}
