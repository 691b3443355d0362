//! Applications: gives each input of an operator its argument, and makes its outputs.

use std::sync::Arc;

use super::Checker;
use super::callee::Site;
use super::group::{Group, Label, Spread};
use super::locals::Binding;
use super::unit::Arguments;
use crate::names::{self, LocalId, Primitive, TermId};
use crate::program::{
    Apply, ApplyId, Callee, CalleeKind, ExprId, ExprKind, Scope, ScopeId, ScopeKind, Sharing, Size, Type,
};
use crate::source::{Name, Span};

/// An input or output of an operator expression.
#[derive(Clone, Debug)]
pub struct Port {
    pub name: Option<Name>,
    pub shape: Group<Type>,
    pub default: Option<Omitted>,
}

/// The argument of a Swan input that a call leaves out.
#[derive(Clone, Debug)]
pub struct Omitted {
    /// The input's default, unless that has an error.
    pub term: Option<TermId>,
    /// What the parameters in it stand for, if it is not written in the caller.
    pub arguments: Option<Arc<Arguments>>,
    /// The sizes of the iterators around the operator, innermost first.
    pub repeats: Vec<Size>,
}

impl Port {
    pub fn plain(ty: Type) -> Port {
        Port { name: None, shape: Group::One(ty), default: None }
    }
}

/// The type of each flow of these ports.
pub fn types_of(ports: &[Port]) -> Vec<Type> {
    let mut types = Vec::with_capacity(ports.len());
    for port in ports {
        port.shape.each(&mut |ty| types.push(ty.clone()));
    }
    types
}

/// How an operator expression is called.
#[derive(Debug)]
pub struct Profile {
    pub inputs: Vec<Port>,
    pub outputs: Vec<Port>,
    /// What messages call it.
    pub title: String,
}

/// A checked operator expression.
pub type Typed = (Callee, Profile);

impl Profile {
    pub fn of(self, kind: CalleeKind, span: Span) -> Typed {
        (Callee { kind, inputs: types_of(&self.inputs), outputs: types_of(&self.outputs), span }, self)
    }
}

/// Whether the number of arguments decides what the operator is.
fn is_variadic(mut callee: &names::Callee) -> bool {
    use names::CalleeKind::{Activate, Iterate, Partial, Restart};
    while let Partial(inner, ..) | Iterate(inner, _) | Activate(inner, _) | Restart(inner, _) = &callee.kind {
        callee = inner;
    }
    matches!(callee.kind, names::CalleeKind::Primitive(Primitive::Nary(_) | Primitive::NaryConcat))
}

impl Checker<'_> {
    /// The outputs of an application, which may be the whole definition of a local.
    pub(super) fn apply(&mut self, id: ApplyId, span: Span, defines: Option<LocalId>) -> Group<ExprId> {
        let names::Apply { callee, args } = &self.unit.source.applies[id];
        if let names::CalleeKind::Primitive(primitive) = callee.kind {
            return self.apply_primitive(primitive, callee, *args, span);
        }
        let early = is_variadic(callee).then(|| self.arguments(*args));
        let arity = early.as_ref().map_or(0, |early| early.0.count());
        let typed = match early {
            Some((Group::Lost, _)) => None,
            _ => self.callee(callee, Site { home: self.unit.scope, arity, sharing: Sharing::PerIndex, layers: 0 }),
        };
        if let (Some(local), Some((_, profile))) = (defines, &typed) {
            let outputs = self.group_of(&profile.outputs);
            if let Binding::Reading(shape, None) = &mut self.unit.locals[local] {
                *shape = Some(outputs);
            }
        }
        let (given, pace) = early.unwrap_or_else(|| self.arguments(*args));
        let Some((callee, profile)) = typed else { return self.lost() };
        let args = self.pass(&profile, &given, span);
        self.call(callee, &profile, args, pace, span)
    }

    /// A list of arguments, with the clock of a `() when h` in it.
    fn arguments(&mut self, list: TermId) -> (Group<ExprId>, Option<ExprId>) {
        let outer = self.unit.pace.take();
        let given = self.group(list);
        (given, std::mem::replace(&mut self.unit.pace, outer))
    }

    /// Ports as one group, whose members Swan can also reach by name.
    pub(super) fn group_of(&self, ports: &[Port]) -> Group<Type> {
        let members = ports.iter().map(|port| match &port.name {
            Some(name) if self.is_swan() => (Label::Parameter(name.text.clone()), port.shape.clone()),
            _ => (Label::None, port.shape.clone()),
        });
        Group::list(members.collect())
    }

    /// One argument for each flow of the inputs.
    fn pass(&mut self, profile: &Profile, given: &Group<ExprId>, span: Span) -> Vec<ExprId> {
        let (target, title) = (self.group_of(&profile.inputs), &profile.title);
        let mut spread = Spread::new(&target, given);
        let mut start = 0;
        for port in &profile.inputs {
            let slots = &mut spread.slots[start..start + port.shape.count()];
            start += slots.len();
            if let Some(default) = &port.default
                && slots.iter().all(Option::is_none)
            {
                let flows = self.omitted(default, &port.shape, span);
                std::iter::zip(slots, flows).for_each(|(slot, flow)| *slot = Some(flow));
            }
        }
        let args = self.complete(spread, &target, given, format_args!("the inputs of {title}"), span);
        let mut left = args.iter();
        for port in &profile.inputs {
            port.shape.each(&mut |ty| left.next().into_iter().for_each(|&arg| self.expect_input(arg, ty, port, title)));
        }
        args
    }

    pub(super) fn expect_input(&mut self, arg: ExprId, ty: &Type, port: &Port, title: &str) {
        match &port.name {
            Some(name) => self.expect(arg, ty, format_args!("`{}` in {title}", name.text), Some(name.span)),
            None => self.expect(arg, ty, format_args!("this argument of {title}"), None),
        };
    }

    fn omitted(&mut self, default: &Omitted, shape: &Group<Type>, span: Span) -> Vec<ExprId> {
        let outer = std::mem::replace(&mut self.unit.arguments, default.arguments.clone());
        let source = match default.term {
            Some(term) => self.group(term),
            None => self.lost(),
        };
        self.unit.arguments = outer;
        let flows = self.complete(Spread::new(shape, &source), shape, &source, format_args!("a default"), span);
        flows
            .into_iter()
            .map(|flow| default.repeats.iter().fold(flow, |flow, size| self.repeat(flow, size, span)))
            .collect()
    }

    /// Adds a scope for an anonymous operator that the source does not have.
    pub(super) fn anonymous_scope(&mut self, span: Span) -> ScopeId {
        // The application that takes it gives the scope its kind.
        let kind = ScopeKind::Anonymous(ApplyId::new(0));
        let scope = self.unit.body.scopes.push(Scope { parent: self.unit.scope, kind, equations: Vec::new(), span });
        self.unit.owners.push(self.owner());
        self.unit.unapplied += 1;
        scope
    }

    /// Adds an application to the current scope, and gives its outputs.
    pub(super) fn call(
        &mut self,
        callee: Callee,
        profile: &Profile,
        args: Vec<ExprId>,
        pace: Option<ExprId>,
        span: Span,
    ) -> Group<ExprId> {
        let id = self.unit.body.applies.next_id();
        if let CalleeKind::Anonymous(anonymous) = &callee.innermost().kind {
            self.unit.body.scopes[anonymous.scope].kind = ScopeKind::Anonymous(id);
            self.unit.unapplied -= 1;
        }
        let mut outputs = Vec::with_capacity(callee.outputs.len());
        let flows = self.group_of(&profile.outputs).map(&mut |ty| {
            let ty = self.resolved(ty, span);
            let output = self.push(ExprKind::Output(id, outputs.len() as u32), ty, span);
            outputs.push(output);
            output
        });
        self.unit.body.applies.push(Apply { callee, args, pace, outputs, scope: self.unit.scope, span });
        flows
    }
}
