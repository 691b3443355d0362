//! Operator expressions: named and anonymous operators, partial application, `activate` and `restart`.
//!
//! `None` stands for a reported error.

use std::sync::Arc;

use super::apply::{Omitted, Port, Profile, Typed};
use super::group::{Group, Spread};
use super::mismatch::{count_of, listing};
use super::unify::Origin;
use super::unit::Arguments;
use super::{Checker, codes};
use crate::diagnostics::Diagnostic;
use crate::limits;
use crate::names::{self, LocalId, TermId, TermKind};
use crate::program::{
    Activation, Anonymous, CalleeKind, ExprId, OperatorId, Role, ScopeId, Sharing, Size, Type, VarId,
};
use crate::source::{Name, Span};

/// Where an operator expression stands.
#[derive(Clone, Copy)]
pub struct Site {
    /// The scope of the application, where all its conditions and defaults are computed.
    pub home: ScopeId,
    /// The number of arguments, for an operator that takes any.
    pub arity: usize,
    /// How the iteration right around it shares its memories.
    pub sharing: Sharing,
    /// The number of forms around it.
    pub layers: usize,
}

impl Checker<'_> {
    pub(super) fn callee(&mut self, callee: &names::Callee, site: Site) -> Option<Typed> {
        use names::CalleeKind::*;
        let span = callee.span;
        if site.layers > limits::TYPE_DEPTH {
            let message = format!("this operator is under more than {} higher-order forms", limits::TYPE_DEPTH);
            self.report(
                Diagnostic::new(codes::TYPE_LIMIT, span, message)
                    .help("put the inner ones in an operator of their own"),
            );
            return None;
        }
        let inner_site = Site { sharing: Sharing::PerIndex, layers: site.layers + 1, ..site };
        if matches!(callee.kind, Anonymous(_) | Partial(..) | Activate(..) | Restart(..)) {
            self.sizes(callee, 0, "this operator");
        }
        match &callee.kind {
            Error => None,
            Named(id) => self.named(*id, callee),
            Primitive(primitive) => self.wrapped_primitive(*primitive, callee, site.arity),
            Anonymous(anonymous) => self.anonymous(anonymous, site.sharing, span),
            Partial(inner, fixed, scope) => self.partial(inner, fixed, *scope, inner_site, span),
            Iterate(inner, iteration) => self.iterate(callee, inner, iteration, inner_site),
            Activate(inner, activation) => self.activate(inner, activation, inner_site, span),
            Restart(inner, condition) => {
                let (typed, condition) =
                    (self.callee(inner, inner_site), self.operand(*condition, "the condition of `restart`", site));
                let (inner, profile) = typed?;
                Some(profile.of(CalleeKind::Restart(Box::new(inner), condition), span))
            }
        }
    }

    /// The size arguments of `title`, which takes `count`.
    pub(super) fn sizes(&mut self, callee: &names::Callee, count: usize, title: &str) -> Option<Vec<Size>> {
        if callee.sizes.len() != count {
            let message = format!("{title} takes {}, but is given {}", count_of(count, "size"), callee.sizes.len());
            let help = match (count, self.is_swan()) {
                (0, _) => "remove the `<< >>`",
                (_, true) => "sizes are never inferred: write them as in `f<<3>>(x)`",
                (_, false) => "sizes are never inferred: write them as in `(f<<3>>)(x)`",
            };
            self.report(Diagnostic::new(codes::SIZE_COUNT, callee.span, message).help(help));
            return None;
        }
        let sizes: Vec<_> = callee.sizes.iter().map(|&size| self.positive_size(size, "a size argument")).collect();
        sizes.into_iter().collect()
    }

    /// The condition of a higher-order form.
    pub(super) fn operand(&mut self, term: TermId, what: &str, site: Site) -> ExprId {
        let condition = self.inside(site.home, |this| this.condition(term, what));
        self.capture(condition)
    }

    /// A list of a higher-order form.
    pub(super) fn operands(&mut self, term: TermId, site: Site) -> Group<ExprId> {
        self.inside(site.home, |this| this.group(term)).map(&mut |&flow| self.capture(flow))
    }

    fn named(&mut self, id: OperatorId, callee: &names::Callee) -> Option<Typed> {
        let (operator, span) = (&self.model.operators[id], callee.span);
        let title = format!("`{}`", operator.decl.name.text);
        if operator.is_node {
            self.remember(span, format_args!("the node {title}"));
        }
        let sizes = self.sizes(callee, operator.size_params.len(), &title)?;
        self.type_sizes(id, &callee.sizes);
        let signature = &self.signatures[id];
        let mut profile = Profile { inputs: signature.inputs.clone(), outputs: signature.outputs.clone(), title };
        let variables = self.program.operators[id].type_params.clone();
        if variables.is_empty() && sizes.is_empty() {
            return Some(profile.of(CalleeKind::Named(id, Vec::new(), sizes), span));
        }
        let types =
            variables.into_iter().map(|(name, kind)| self.unknown(kind, Origin::Variable(name.text), span)).collect();
        let given = Arc::new(Arguments { types, sizes });
        for port in profile.inputs.iter_mut().chain(&mut profile.outputs) {
            port.shape = port.shape.map(&mut |ty| self.substitute(ty, &given));
            if let Some(Omitted { arguments, .. }) = &mut port.default {
                *arguments = Some(given.clone());
            }
        }
        Some(profile.of(CalleeKind::Named(id, given.types.clone(), given.sizes.clone()), span))
    }

    /// Checks that the size arguments that the callee reads as numbers of no particular type bring one.
    fn type_sizes(&mut self, callee: OperatorId, sizes: &[TermId]) {
        for (position, &size) in sizes.iter().enumerate() {
            let Some(place) = self.signatures[callee].untyped_sizes[position] else { continue };
            let (mut left, mut is_typed, mut parameter) = (vec![size], self.is_swan(), None);
            while let Some(term) = left.pop() {
                match self.term(term).kind {
                    TermKind::Literal(_) => {}
                    TermKind::SizeParam(index) => parameter = Some(index as usize),
                    TermKind::Unary(_, a) | TermKind::Plus(a) => left.push(a),
                    TermKind::Binary(_, a, b) => left.extend([a, b]),
                    _ => is_typed = true,
                }
            }
            match (is_typed, parameter.zip(self.unit.operator)) {
                (true, _) => {}
                (_, Some((index, caller))) => self.signatures[caller].untyped_sizes[index] = Some(place),
                _ => {
                    let error =
                        Diagnostic::new(codes::UNINFERRED, self.term(size).span, "nothing tells the type of this size")
                            .related(place, "it is used as a number here, with nothing to give it a type")
                            .help("cast it there, as in `(n : int32)`, or here, as in `<<(3 : int32)>>`");
                    self.report(error);
                }
            }
        }
    }

    fn anonymous(&mut self, anonymous: &names::Anonymous, sharing: Sharing, span: Span) -> Option<Typed> {
        let title = if sharing == Sharing::PerIndex { "this operator" } else { "this `forward`" };
        match sharing {
            Sharing::PerIndex if anonymous.is_node => self.remember(span, format_args!("an anonymous node")),
            Sharing::Resumed => self.remember(span, format_args!("`forward resume`")),
            _ => {}
        }
        let owner = (!anonymous.is_node).then(|| self.add_function("an anonymous function".to_string(), span));
        let scope = anonymous.scope;
        self.unit.body.scopes[scope].parent = self.unit.scope;
        self.scope(scope, owner);
        let (inputs, input_ports) = self.inside(scope, |this| this.ports(&anonymous.inputs))?;
        let (outputs, output_ports) = self.inside(scope, |this| this.ports(&anonymous.outputs))?;
        let profile = Profile { inputs: input_ports, outputs: output_ports, title: title.to_string() };
        Some(profile.of(CalleeKind::Anonymous(Anonymous { scope, inputs, outputs }), span))
    }

    /// The inputs or the outputs of an anonymous operator.
    fn ports(&mut self, locals: &[LocalId]) -> Option<(Vec<VarId>, Vec<Port>)> {
        let (mut all, mut ports) = (Vec::new(), Vec::new());
        for &id in locals {
            let local = &self.unit.source.locals[id];
            let vars = match self.vars_of(id) {
                Group::Lost => self.local(id, local.name.span).map(&mut |&flow| self.name_flow(&local.name.text, flow)),
                vars => vars,
            };
            if let Group::Lost = vars {
                return None;
            }
            all.extend(vars.flows());
            let shape = self.types_of_vars(&vars);
            let default = if local.role == Role::Input { self.input_default(local, &shape) } else { None };
            ports.push(Port { name: (!local.is_synthetic).then(|| local.name.clone()), shape, default });
        }
        Some((all, ports))
    }

    /// `inner \ fixed`, as an anonymous operator of this scope that calls `inner`.
    fn partial(
        &mut self,
        inner: &names::Callee,
        fixed: &[(Option<Name>, Option<TermId>)],
        scope: ScopeId,
        site: Site,
        span: Span,
    ) -> Option<Typed> {
        self.unit.owners[scope] = self.owner();
        self.unit.body.scopes[scope].parent = self.unit.scope;
        self.inside(scope, |this| {
            let values: Vec<_> = fixed.iter().map(|item| item.1.map(|term| this.operands(term, site))).collect();
            let arity = site.arity + values.iter().flatten().map(Group::count).sum::<usize>();
            let (callee, profile) = this.callee(inner, Site { arity, ..site })?;
            let given = this.fixed_inputs(&profile, fixed, values, span)?;
            let (mut args, mut inputs, mut open) = (Vec::new(), Vec::new(), Vec::new());
            for (port, given) in profile.inputs.iter().zip(given) {
                let Some(given) = given else {
                    let name = port.name.clone().unwrap_or(Name { text: "_".into(), span });
                    port.shape.each(&mut |ty| {
                        let var = this.hidden_var(name.clone(), ty.clone(), Role::Input);
                        inputs.push(var);
                        args.push(this.read(var, span));
                    });
                    open.push(port.clone());
                    continue;
                };
                let what = format_args!("an input of {}", profile.title);
                let flows = this.complete(Spread::new(&port.shape, &given), &port.shape, &given, what, span);
                std::iter::zip(&flows, port.shape.flows())
                    .for_each(|(&flow, ty)| this.expect_input(flow, &ty, port, &profile.title));
                args.extend(flows);
            }
            let results = this.call(callee, &profile, args, None, span).flows();
            let outputs = results.into_iter().map(|flow| this.name_flow("result", flow)).collect();
            Some(
                Profile { inputs: open, ..profile }
                    .of(CalleeKind::Anonymous(Anonymous { scope, inputs, outputs }), span),
            )
        })
    }

    /// What a partial application gives to each input.
    fn fixed_inputs(
        &mut self,
        profile: &Profile,
        fixed: &[(Option<Name>, Option<TermId>)],
        values: Vec<Option<Group<ExprId>>>,
        span: Span,
    ) -> Option<Vec<Option<Group<ExprId>>>> {
        let (ports, title) = (&profile.inputs, &profile.title);
        let (mut given, mut next) = (Vec::new(), 0);
        let names = || ports.iter().map(|port| port.name.as_ref().map(|name| &name.text));
        for ((label, _), value) in fixed.iter().zip(values) {
            match (label, value) {
                (_, Some(Group::Lost)) => return None,
                (Some(label), value) => {
                    given.push((names().position(|name| name == Some(&label.text)), value, Some(label)))
                }
                (None, value) => {
                    // A list for inputs that are single flows fixes as many of them.
                    let is_flat = ports.get(next).is_some_and(|port| port.shape.single().is_some());
                    let values = match value {
                        Some(list) if is_flat && list.labels().is_empty() => {
                            list.flows().into_iter().map(|flow| Some(Group::One(flow))).collect()
                        }
                        value => vec![value],
                    };
                    for value in values {
                        given.push(((next < ports.len()).then_some(next), value, None));
                        next += 1;
                    }
                }
            }
        }
        let mut inputs = vec![None; ports.len()];
        for (position, value, label) in given {
            let error = match (position, label) {
                (Some(position), _) if inputs[position].is_none() => {
                    inputs[position] = value;
                    continue;
                }
                (Some(_), _) => {
                    Diagnostic::new(codes::LABEL, label.map_or(span, |label| label.span), "this fixes one input twice")
                        .help("give each input once, by position or by name")
                }
                (None, Some(label)) => {
                    Diagnostic::new(codes::LABEL, label.span, format!("{title} has no input `{}`", label.text))
                        .help(format!("it has {}", listing(names().map(|name| name.map_or("_", |name| name)))))
                }
                (None, None) => Diagnostic::new(
                    codes::COUNT,
                    span,
                    format!("{title} has {}, but is given {next}", count_of(ports.len(), "input")),
                )
                .help("write one value or `_` for each input"),
            };
            self.report(error);
            return None;
        }
        Some(inputs)
    }

    fn activate(
        &mut self,
        inner: &names::Callee,
        activation: &names::Activation,
        site: Site,
        span: Span,
    ) -> Option<Typed> {
        let typed = self.callee(inner, site);
        let activation = match *activation {
            names::Activation::Clock(ref clock) => Activation::Clock(self.sample(clock)?),
            names::Activation::Default(condition, values) | names::Activation::Hold(condition, values) => {
                let (condition, given) =
                    (self.operand(condition, "the condition of `activate`", site), self.operands(values, site));
                let profile = &typed.as_ref()?.1;
                let shape: Group<Type> = self.group_of(&profile.outputs);
                let what = format_args!("what stands for the outputs of {}", profile.title);
                let values = self.fit(&given, &shape, what, self.term(values).span);
                if let names::Activation::Default(..) = activation {
                    Activation::Default(condition, values)
                } else {
                    self.remember(span, format_args!("an `activate` that holds its outputs"));
                    Activation::Hold(condition, values)
                }
            }
        };
        let (inner, profile) = typed?;
        Some(profile.of(CalleeKind::Activate(Box::new(inner), activation), span))
    }
}
