//! Clock signatures, and the clocks of applications.

use super::checker::{Checker, Found};
use super::{Carrier, Clock, ClockId, codes};
use crate::diagnostics::{Diagnostic, Diagnostics};
use crate::program::{
    Activation, Apply, ApplyId, Callee, CalleeKind, ExprId, ExprKind, OperatorId, Program, Sharing, Status, Var, VarId,
};
use crate::util::{Arena, Map};

/// The rate of an input or output.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Rate {
    /// That of the operator.
    Base,
    /// A case of the clock at this position, counting the inputs and then the outputs.
    When(usize, u32),
    /// An error was reported.
    Unknown,
}

/// The clocks of an operator's inputs, then those of its outputs.
pub(super) struct Signature<'a> {
    ports: Vec<(&'a Var, Rate)>,
    inputs: usize,
}

pub(super) type Signatures<'a> = Arena<OperatorId, Signature<'a>>;

/// Reports the specializations that could not replace their operator in every call.
pub(super) fn check_specializations(program: &Program, signatures: &Signatures, diagnostics: &mut Diagnostics) {
    for (id, operator) in program.operators.iter() {
        for &special in &operator.specializations {
            let mut pairs = signatures[id].ports.iter().zip(&signatures[special].ports);
            let differs = pairs.find(|(a, b)| a.1 != b.1 && a.1 != Rate::Unknown && b.1 != Rate::Unknown);
            let Some(((general, _), (var, _))) = differs else { continue };
            let name = &operator.decl.name.text;
            let message =
                format!("`{}` is not on the same clock as `{}` in `{name}`", var.name.text, general.name.text);
            diagnostics.report(
                Diagnostic::new(codes::SPECIALIZATION, var.name.span, message)
                    .related(general.name.span, format!("`{name}` declares it here"))
                    .help(format!("give the specialization the same `when` declarations as `{name}`")),
            );
        }
    }
}

impl<'a> Checker<'a> {
    /// The operator's own signature.
    pub fn signature(&self) -> Signature<'a> {
        self.signature_of(&self.operator.inputs, &self.operator.outputs)
    }

    fn signature_of(&self, inputs: &[VarId], outputs: &[VarId]) -> Signature<'a> {
        let vars = || inputs.iter().chain(outputs).copied();
        let clocks: Map<VarId, usize> = vars().zip(0..).filter(|(var, _)| self.body.vars[*var].is_clock).collect();
        let rate = |var| match self.vars[var].map(|clock| self.clocks[clock]) {
            _ if self.operator.status == Status::Broken => Rate::Unknown,
            Some(Clock::Base) => Rate::Base,
            Some(Clock::On(_, Carrier::Var(carrier), case)) => {
                clocks.get(&carrier).map_or(Rate::Unknown, |&position| Rate::When(position, case))
            }
            _ => Rate::Unknown,
        };
        Signature { ports: vars().map(|var| (&self.body.vars[var], rate(var))).collect(), inputs: inputs.len() }
    }

    /// Gives an application and its outputs their clocks, unless that is done.
    pub fn apply(&mut self, id: ApplyId, signatures: &Signatures) {
        if self.applies[id].is_some() {
            return;
        }
        let apply = &self.body.applies[id];
        let anonymous;
        let signature = match &apply.callee.innermost().kind {
            CalleeKind::Named(operator, ..) => &signatures[*operator],
            CalleeKind::Anonymous(operator) => {
                anonymous = self.signature_of(&operator.inputs, &operator.outputs);
                &anonymous
            }
            _ => return,
        };
        // The condition of a leading `restart` may be on any clock.
        let mut form = &apply.callee;
        while let CalleeKind::Restart(inner, condition) = &form.kind {
            self.operand(*condition, apply.scope);
            form = inner;
        }
        self.applies[id] = Some(match form.inner() {
            None => {
                let base = self.call(apply, signature);
                (base, base)
            }
            Some(_) => self.higher_order(apply, form, signature),
        });
    }

    /// A plain call, whose base clock is that of the arguments on the signature's base clock.
    fn call(&mut self, apply: &Apply, signature: &Signature) -> Found {
        let on_base = apply.args.iter().zip(&signature.ports).filter(|(_, port)| port.1 == Rate::Base);
        let on_base: Vec<ExprId> = on_base.map(|(&arg, _)| arg).chain(apply.pace).collect();
        let base = if apply.args.is_empty() && on_base.is_empty() {
            Some(ClockId::BASE)
        } else {
            self.common(&on_base, apply.scope)
        };
        let carriers = self.carriers(apply, signature);
        let mut chain = Vec::new();
        for (position, &flow) in apply.args.iter().chain(&apply.outputs).enumerate().take(signature.ports.len()) {
            let (var, mut rate) = signature.ports[position];
            while let Rate::When(clock, case) = rate {
                chain.push((carriers.get(&clock).copied(), case));
                rate = signature.ports[clock].1;
            }
            let is_sampled = !chain.is_empty();
            let mut expected = base.filter(|_| rate == Rate::Base);
            while let Some((carrier, case)) = chain.pop() {
                expected = expected.zip(carrier).map(|(parent, carrier)| self.on(parent, carrier, case));
            }
            if position >= apply.args.len() {
                self.exprs[flow] = expected;
            } else if is_sampled
                && let (Some(expected), Some(found)) = (expected, self.rigid(flow, apply.scope))
                && expected != found
            {
                self.report_argument(apply, var, flow, found, expected);
            }
        }
        base
    }

    /// What stands in the caller for each clock of the signature, by position.
    fn carriers(&mut self, apply: &Apply, signature: &Signature) -> Map<usize, Carrier> {
        let mut carriers = Map::default();
        for (position, (&flow, port)) in apply.args.iter().chain(&apply.outputs).zip(&signature.ports).enumerate() {
            if !port.0.is_clock || port.1 == Rate::Unknown {
                continue;
            }
            let carrier = if position < signature.inputs {
                let place =
                    format!("the argument for `clock {}` of {}", port.0.name.text, apply.callee.title(self.program));
                self.carrier(flow, apply.scope, &place)
            } else {
                Some(*self.returned.entry(flow).or_insert(Carrier::Expr(flow)))
            };
            carriers.extend(carrier.map(|carrier| (position, carrier)));
        }
        carriers
    }

    /// An iteration or activation `form`, under which everything has one rate.
    fn higher_order(&mut self, apply: &Apply, form: &Callee, signature: &Signature) -> (Found, Found) {
        if let Some(port) = signature.ports.iter().find(|port| matches!(port.1, Rate::When(..))) {
            self.report_several_rates(form, port.0.name.span, format!("`{}` is sampled", port.0.name.text));
            return (None, None);
        }
        let (mut operands, mut restarts) = (apply.args.clone(), Vec::new());
        operands.extend(apply.pace);
        let (mut sample, mut iterates) = (None, false);
        for (depth, layer) in form.layers().enumerate() {
            match &layer.kind {
                CalleeKind::Activate(_, Activation::Clock(clock)) if depth == 0 => sample = Some(*clock),
                CalleeKind::Activate(_, Activation::Clock(clock)) => {
                    self.report_several_rates(form, clock.span, "its outputs are sampled by this clock".to_owned());
                    return (None, None);
                }
                CalleeKind::Restart(_, condition) => restarts.push(*condition),
                _ => operands.extend(layer.operands()),
            }
            if let CalleeKind::Iterate(_, iteration) = &layer.kind {
                iterates = true;
                if iteration.sharing != Sharing::PerIndex {
                    // A `forward` has operands that nobody wrote, which follow its arrays.
                    operands.retain(|&operand| !self.is_static[operand]);
                }
            }
        }
        if !iterates {
            self.carriers(apply, signature);
        }
        operands.retain(|&operand| !matches!(self.body.exprs[operand].kind, ExprKind::Placeholder));
        let mut base = if operands.is_empty() { Some(ClockId::BASE) } else { self.common(&operands, apply.scope) };
        let mut inner = base;
        if let Some(sample) = sample {
            inner = self.sampled(sample, apply.scope);
            let expected = inner.and(self.vars[sample.var]);
            if let (Some(&first), Some(found), Some(expected)) = (operands.first(), base, expected)
                && found != expected
            {
                self.report_sampling(first, found, sample, expected);
                inner = None;
            }
            base = expected;
        }
        for condition in restarts {
            if let (Some(found), Some(base)) = (self.operand(condition, apply.scope), base)
                && !self.covers(found, base)
            {
                self.report_inner_restart(condition, found, base);
            }
        }
        for &output in &apply.outputs {
            self.exprs[output] = inner;
        }
        (base, inner)
    }
}
