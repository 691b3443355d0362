//! What the locals of the source become: variables, or for a wire just the flows that it carries.

use super::apply::Port;
use super::group::Group;
use super::polynomial::combine;
use super::requirement::Need;
use super::size::INT32;
use super::unify::Origin;
use super::{Checker, codes};
use crate::diagnostics::Diagnostic;
use crate::names::{self, Local, LocalId, LocalType, Target, TermId, TermKind};
use crate::program::{BinaryOp, Equation, ExprId, ExprKind, Kind, OperatorId, Size, Type, Var, VarId};
use crate::source::{Name, Span};
use crate::util::{Arena, deep};

/// What a local of the source has become.
#[derive(Clone, Debug)]
pub enum Binding {
    Vars(Group<VarId>),
    /// The index of a `forward` of this size.
    Counter(VarId, Option<Size>),
    /// A local that stands for the flows of its term, such as a wire. The term is read at first need.
    Unread(TermId),
    /// Such a local while its term is read: its types if they are known, and its variables if it reads itself.
    Reading(Option<Group<Type>>, Option<Group<VarId>>),
    Read(Group<ExprId>),
}

impl Checker<'_> {
    pub(super) fn declare_locals(&mut self, id: OperatorId) {
        let (operator, signature) = (&self.model.operators[id], &self.signatures[id]);
        let source = &operator.body;
        let mut shapes = Arena::<LocalId, _>::filled(source.locals.len(), None);
        let ports = signature.inputs.iter().chain(&signature.outputs);
        for (&local, Port { shape, .. }) in operator.inputs.iter().chain(&operator.outputs).zip(ports) {
            shapes[local] = Some(shape.clone());
        }
        self.unit.initialised = Arena::filled(source.scopes.len(), Vec::new());
        for (id, local) in source.locals.iter() {
            let binding = self.declare(local, shapes[id].take());
            self.unit.locals.push(binding);
            if local.when.is_some() || local.default.is_some() || local.last.is_some() {
                self.unit.initialised[local.scope].push(id);
            }
        }
        for equation in source.scopes.values().flat_map(|scope| &scope.equations) {
            if let Some((local, value)) = self.whole_definition(equation) {
                self.unit.locals[local] = Binding::Unread(value);
            }
        }
    }

    /// The local that an equation defines as the whole of its term, and that term.
    pub(super) fn whole_definition(&self, equation: &names::Equation) -> Option<(LocalId, TermId)> {
        let names::Equation::Define { targets, value, .. } = equation else { return None };
        let [(Target::Local(local), _)] = targets[..] else { return None };
        matches!(self.unit.source.locals[local].ty, LocalType::Group).then_some((local, *value))
    }

    fn declare(&mut self, local: &Local, shape: Option<Group<Type>>) -> Binding {
        let name = &local.name;
        let shape = match (shape, local.ty) {
            (Some(shape), _) => shape,
            (_, LocalType::Declared(ty)) => self.group_type(ty),
            (_, LocalType::Flow) => Group::One(self.unknown(None, Origin::Local(name.text.clone()), name.span)),
            (_, LocalType::Steps) => Group::One(self.unknown(Some(Kind::Integer), Origin::Counter, name.span)),
            (_, LocalType::Group) => return Binding::Read(Group::Lost),
            (_, LocalType::Counter(count)) => {
                let count = self.positive_size(count, "the number of steps");
                return Binding::Counter(self.add_var(local, name.clone(), INT32), count);
            }
        };
        if let Group::One(ty) = shape {
            return Binding::Vars(Group::One(self.add_var(local, name.clone(), ty)));
        }
        if local.is_clock {
            let error =
                Diagnostic::new(codes::GROUP, name.span, format!("the group `{}` cannot be a clock", name.text));
            self.report(error.help("a clock is one Boolean or enumeration"));
            self.unit.broken = true;
        }
        Binding::Vars(shape.map_named(&name.text, &mut |text, ty| {
            self.add_var(local, Name { text: text.into(), span: name.span }, ty.clone())
        }))
    }

    fn add_var(&mut self, local: &Local, name: Name, ty: Type) -> VarId {
        let Local { scope, role, is_clock, is_probe, is_synthetic, .. } = *local;
        let attributes = local.attributes.clone();
        self.unit.body.vars.push(Var {
            name,
            attributes,
            ty,
            scope,
            role,
            is_clock,
            is_probe,
            is_synthetic,
            when: None,
            default: None,
            last: None,
        })
    }

    /// The variables of a local that has some.
    pub(super) fn vars_of(&self, local: LocalId) -> Group<VarId> {
        match &self.unit.locals[local] {
            Binding::Vars(vars) => vars.clone(),
            Binding::Counter(var, _) => Group::One(*var),
            _ => Group::Lost,
        }
    }

    pub(super) fn types_of_vars(&self, vars: &Group<VarId>) -> Group<Type> {
        vars.map(&mut |&var| self.unit.body.vars[var].ty.clone())
    }

    /// The flows of a local.
    pub(super) fn local(&mut self, local: LocalId, span: Span) -> Group<ExprId> {
        if let Binding::Vars(Group::One(var)) = self.unit.locals[local] {
            return Group::One(self.read(var, span));
        }
        match self.unit.locals[local].clone() {
            Binding::Vars(vars) | Binding::Reading(_, Some(vars)) => vars.map(&mut |&var| self.read(var, span)),
            Binding::Counter(var, count) => {
                let (index, ty) = (self.read(var, span), self.unknown(Some(Kind::Integer), Origin::Counter, span));
                if let Some(count) = count {
                    self.counts_to(&ty, count, -1, span);
                }
                Group::One(self.push(ExprKind::Cast(index), ty, span))
            }
            Binding::Read(Group::Lost) => self.lost(),
            Binding::Read(flows) => flows.map(&mut |&flow| self.capture(flow)),
            Binding::Unread(term) => {
                deep(|| self.read_whole(local, term));
                self.local(local, span)
            }
            Binding::Reading(shape, None) => {
                let source = &self.unit.source.locals[local];
                let shape = shape.unwrap_or_else(|| Group::One(self.unknown(None, Origin::Flow, span)));
                let vars = shape.map(&mut |ty| self.add_var(source, source.name.clone(), ty.clone()));
                self.unit.locals[local] = Binding::Reading(None, Some(vars));
                self.local(local, span)
            }
        }
    }

    /// Requires `ty` to hold the number of steps of an iteration, or with an `offset` of -1 its last index.
    pub(super) fn counts_to(&mut self, ty: &Type, count: Size, offset: i64, span: Span) {
        let what = if offset == 0 { "the number of steps" } else { "the last index" };
        let most = combine(BinaryOp::Add, count, Size::Known(offset));
        self.unit.deferred.push((Need::Holds(ty.clone(), most, what), span));
    }

    /// Reads the term that a local stands for. It gets variables only if it is part of a loop.
    pub(super) fn read_whole(&mut self, local: LocalId, term: TermId) {
        let source = &self.unit.source.locals[local];
        let span = self.term(term).span;
        self.unit.locals[local] = Binding::Reading(None, None);
        let pace = self.unit.pace.take();
        let flows = self.inside(source.scope, |this| {
            let flows = this.statement(|this| match this.term(term).kind {
                TermKind::Apply(apply) => this.apply(apply, span, Some(local)),
                TermKind::Arrow(first, then) => this.arrow(first, then, span, Some(local)),
                _ => this.group(term),
            });
            let Binding::Reading(_, Some(vars)) = this.unit.locals[local].clone() else { return flows };
            let values = this.fit(&flows, &this.types_of_vars(&vars), format_args!("a loop of wires"), span);
            std::iter::zip(vars.flows(), values)
                .for_each(|(var, value)| this.add(Equation::Define(var, value, source.name.span)));
            vars.map(&mut |&var| this.read(var, span))
        });
        self.unit.pace = self.unit.pace.or(pace);
        self.unit.locals[local] = Binding::Read(if self.is_small(&flows, span) { flows } else { Group::Lost });
    }

    /// `last 'x`.
    pub(super) fn last(&mut self, local: LocalId, span: Span) -> Group<ExprId> {
        let name = &self.unit.source.locals[local].name.text;
        self.remember(span, format_args!("`last '{name}`"));
        let vars = self.vars_of(local);
        if !self.is_swan() && matches!(vars, Group::Many(_)) {
            let error = Diagnostic::new(codes::GROUP, span, format!("`last` cannot read the group `{name}`"));
            self.report(error.help("use `pre`, or declare one variable for each flow"));
        }
        vars.map(&mut |&var| self.push(ExprKind::Last(var), self.unit.body.vars[var].ty.clone(), span))
    }
}
