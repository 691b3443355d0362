//! The body of an operator: its scopes and equations.

use super::group::{Group, Label, Spread};
use super::locals::Binding;
use super::mismatch::listing;
use super::{Checker, Unit, codes};
use crate::diagnostics::Diagnostic;
use crate::names::{self, LocalId, Target, TermId, TermKind};
use crate::program::{
    Contract, Equation, ExprId, OperatorId, Role, Scope, ScopeId, ScopeKind, Status, Type, Var, VarId,
};
use crate::source::Span;
use crate::util::deep;

impl Checker<'_> {
    pub(super) fn operator(&mut self, id: OperatorId) {
        let operator = &self.model.operators[id];
        let (source, name) = (&operator.body, &operator.decl.name);
        self.unit = Unit::new(Some(id), operator.dialect, source);
        self.unit.requirements = std::mem::take(&mut self.signatures[id].requirements);
        let scopes = source.scopes.values();
        self.unit.unapplied = scopes.clone().filter(|scope| matches!(scope.kind, ScopeKind::Anonymous(_))).count();
        self.unit.body.scopes = scopes
            .map(|scope| Scope { parent: scope.parent, kind: scope.kind, equations: Vec::new(), span: scope.span })
            .collect();
        self.declare_locals(id);
        if !source.scopes.is_empty() {
            let owner =
                (!operator.is_node).then(|| self.add_function(format!("the function `{}`", name.text), name.span));
            self.scope(ScopeId::TOP, owner);
        }
        self.finish();
        self.report_memories();
        let vars = |locals: &[LocalId]| locals.iter().flat_map(|&local| self.vars_of(local).flows()).collect();
        let (inputs, outputs) = (vars(&operator.inputs), vars(&operator.outputs));
        let unit = std::mem::replace(&mut self.unit, Unit::new(None, operator.dialect, self.no_body));
        let blocks: Option<_> = unit.blocks.into_values().collect();
        let automata: Option<_> = unit.automata.into_values().collect();
        let checked = &mut self.program.operators[id];
        (checked.inputs, checked.outputs, checked.body) = (inputs, outputs, unit.body);
        match (blocks, automata) {
            (Some(blocks), Some(automata)) if !unit.broken && unit.unapplied == 0 => {
                (checked.body.blocks, checked.body.automata) = (blocks, automata);
            }
            _ => checked.status = Status::Broken,
        }
        debug_assert!(
            self.diagnostics.errors() > 0 || (unit.troubles == 0 && checked.status != Status::Broken),
            "`{}` is spoilt, and no error says why",
            name.text
        );
        let signature = &mut self.signatures[id];
        signature.requirements = unit.requirements;
        signature.is_sound &= unit.troubles == 0 && checked.status != Status::Broken;
    }

    /// Checks a scope whose memories would belong to the function at position `owner`.
    pub(super) fn scope(&mut self, scope: ScopeId, owner: Option<usize>) {
        self.unit.owners[scope] = owner;
        let equations = &self.unit.source.scopes[scope].equations;
        self.inside(scope, |this| {
            for local in std::mem::take(&mut this.unit.initialised[scope]) {
                this.statement(|this| this.initialise(local));
            }
            // A call knows its outputs before its arguments, so a loop of wires is best entered there.
            for equation in if this.is_swan() { &equations[..] } else { &[] } {
                if this
                    .whole_definition(equation)
                    .is_some_and(|(_, value)| matches!(this.term(value).kind, TermKind::Apply(_)))
                {
                    this.equation(equation);
                }
            }
            for equation in equations {
                this.equation(equation);
            }
        });
    }

    /// Checks the `when`, `default` and `last` of a local.
    fn initialise(&mut self, id: LocalId) {
        let (local, vars) = (&self.unit.source.locals[id], self.vars_of(id));
        let (name, shape) = (&local.name.text, self.types_of_vars(&vars));
        let when = local.when.as_ref().and_then(|clock| self.sample(clock));
        vars.each(&mut |&var| self.unit.body.vars[var].when = when);
        let default = local.default.filter(|_| local.role != Role::Input);
        for (term, keyword) in [(default, "default"), (local.last, "last")] {
            let Some(term) = term else { continue };
            let span = self.term(term).span;
            if self.generics().is_some_and(|operator| operator.status == Status::Imported) {
                let message = format!("`{name}` has a `{keyword}`, but its operator is imported");
                self.report(
                    Diagnostic::new(codes::DECLARATION, span, message).help("remove it: Rust defines the operator"),
                );
                continue;
            }
            if !self.is_swan() && matches!(vars, Group::Many(_)) {
                let error =
                    Diagnostic::new(codes::GROUP, span, format!("the group `{name}` cannot have a `{keyword}`"));
                self.report(error.help("declare one variable for each flow"));
                self.unit.broken = true;
                continue;
            }
            let values = self.flows_like(term, &shape, format_args!("the `{keyword}` of `{name}`"));
            for (var, value) in std::iter::zip(vars.flows(), values) {
                let var = &mut self.unit.body.vars[var];
                *if keyword == "last" { &mut var.last } else { &mut var.default } = Some(value);
            }
        }
    }

    fn equation(&mut self, equation: &names::Equation) {
        match equation {
            names::Equation::Define { targets, open, value } => match self.whole_definition(equation) {
                Some((local, _)) if matches!(self.unit.locals[local], Binding::Unread(_)) => {
                    self.read_whole(local, *value)
                }
                Some(_) => {}
                None => self.statement(|this| this.define(targets, *open, *value)),
            },
            // The block defines it.
            names::Equation::Capture(..) => {}
            names::Equation::Emit(signals, condition) => {
                let condition = condition.map(|term| self.guard(term, "the condition of `emit`"));
                signals.iter().for_each(|&(signal, span)| self.emit(signal, condition, span));
            }
            names::Equation::Contract(kind, name, holds) => {
                let holds = self.guard(*holds, "a contract");
                self.add(Equation::Contract(Contract { kind: *kind, name: name.clone(), holds }));
            }
            names::Equation::Block(block) => deep(|| self.block(*block)),
            names::Equation::Automaton(automaton) => deep(|| self.automaton(*automaton)),
        }
    }

    /// A Boolean that is a statement of its own.
    pub(super) fn guard(&mut self, term: TermId, what: &str) -> ExprId {
        self.statement(|this| this.condition(term, what))
    }

    fn emit(&mut self, signal: LocalId, condition: Option<ExprId>, span: Span) {
        let vars = self.vars_of(signal);
        let shape = self.types_of_vars(&vars);
        if !shape.single().is_some_and(|ty| self.unify(ty, &Type::Bool, span)) {
            let found = shape.single().map_or("a group".to_string(), |ty| self.describe(ty));
            let message = format!(
                "only a Boolean can be emitted, but `{}` is {found}",
                self.unit.source.locals[signal].name.text
            );
            self.report(
                Diagnostic::new(codes::MISMATCH, span, message).help("declare it `bool`, or define it by an equation"),
            );
        }
        vars.each(&mut |&var| self.add(Equation::Emit(var, condition, span)));
    }

    fn define(&mut self, targets: &[(Target, Span)], open: bool, term: TermId) {
        let (source, span) = (self.group(term), self.term(term).span);
        if let (&[(Target::Local(local), place)], &Group::One(value)) = (targets, &source)
            && let Binding::Vars(Group::One(var)) = self.unit.locals[local]
        {
            return self.define_var(var, value, place);
        }
        if targets.is_empty()
            && !self.is_swan()
            && matches!(&self.term(term).kind, TermKind::List(items) if items.is_empty())
        {
            let error = Diagnostic::new(codes::COUNT, span, "an empty list cannot stand on the right of `=`");
            self.report(error.help("`() =` is for calling an operator that has no output"));
        }
        let places = targets.iter().map(|&(target, place)| match target {
            Target::Local(local) => (Label::None, self.vars_of(local).map(&mut |&var| (Some(var), place))),
            Target::Discard | Target::Error => (Label::None, Group::One((None, place))),
        });
        let places = Group::list(places.collect());
        let source = if targets.iter().any(|target| target.0 == Target::Error) { self.lost() } else { source };
        let shape = places.map(&mut |place| place.0.map_or(Type::Bool, |var| self.unit.body.vars[var].ty.clone()));
        let mut spread = Spread::new(&shape, &source);
        if open {
            spread.stray = None;
            spread.surplus.drain(..).for_each(|flow| self.add(Equation::Discard(flow)));
        }
        let names = targets.iter().map(|target| match target.0 {
            Target::Local(local) => &*self.unit.source.locals[local].name.text,
            _ => "_",
        });
        let left = if spread.is_exact() || targets.is_empty() { "`()`".to_string() } else { listing(names) };
        let values = self.complete(spread, &shape, &source, format_args!("{left}"), span);
        for ((var, place), value) in std::iter::zip(places.flows(), values) {
            match var {
                Some(var) => self.define_var(var, value, place),
                None => self.add(Equation::Discard(value)),
            }
        }
    }

    pub(super) fn define_var(&mut self, var: VarId, value: ExprId, place: Span) {
        let Var { name, ty, .. } = &self.unit.body.vars[var];
        let (name, ty) = (name.clone(), ty.clone());
        self.expect(value, &ty, format_args!("`{}`", name.text), Some(name.span));
        self.add(Equation::Define(var, value, place));
    }
}
