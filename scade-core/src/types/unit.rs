//! What is known while one declaration is checked, and the basic steps that add to it.

use std::sync::Arc;

use super::Checker;
use super::access::Postponed;
use super::group::Group;
use super::index::Sweep;
use super::locals::Binding;
use super::memory::Function;
use super::requirement::{Need, Requirements};
use super::unify::Unknowns;
use crate::diagnostics::Diagnostic;
use crate::names::{self, LocalId, Term, TermId};
use crate::program::{
    Attributes, Automaton, AutomatonId, Block, BlockId, Body, Equation, Expr, ExprId, ExprKind, Operator, OperatorId,
    Role, ScopeId, Size, Type, Var, VarId,
};
use crate::source::{Dialect, Name, Span};
use crate::util::Arena;

/// The type and size arguments of one call.
#[derive(Debug)]
pub struct Arguments {
    pub types: Vec<Type>,
    pub sizes: Vec<Size>,
}

/// The state of the check of one declaration.
pub struct Unit<'m> {
    /// The operator whose type variables and size parameters are in scope.
    pub operator: Option<OperatorId>,
    pub dialect: Dialect,
    pub source: &'m names::Body,
    pub body: Body,
    /// The scope that new expressions belong to.
    pub scope: ScopeId,
    pub locals: Arena<LocalId, Binding>,
    /// For each scope, its locals that have a `when`, a `default` or a `last`.
    pub initialised: Arena<ScopeId, Vec<LocalId>>,
    pub blocks: Arena<BlockId, Option<Block>>,
    pub automata: Arena<AutomatonId, Option<Automaton>>,
    /// The functions, named or anonymous, which may not remember anything.
    pub functions: Vec<Function>,
    /// For each scope, the position of the function that its memories would belong to.
    pub owners: Arena<ScopeId, Option<usize>>,
    /// How many anonymous operators of the source no application has taken yet.
    pub unapplied: usize,
    pub unknowns: Unknowns,
    pub postponed: Vec<Option<Postponed>>,
    pub requirements: Requirements,
    /// Conditions that wait for their types to be known.
    pub deferred: Vec<(Need, Span)>,
    /// The negations of integer literals.
    pub negated: Vec<ExprId>,
    /// What the parameters stand for, while a callee's default is read at a call.
    pub arguments: Option<Arc<Arguments>>,
    /// While a static index is read, the indexes of `forward` that it has named so far.
    pub sweep: Option<Sweep>,
    /// The clock of the latest `() when h`.
    pub pace: Option<ExprId>,
    /// Grows with each error, and each flow that an earlier error spoilt.
    pub troubles: usize,
    /// Whether a type was past a limit, which is said once.
    pub past_limit: bool,
    /// Whether an error left the body in no shape for the later analyses.
    pub broken: bool,
}

impl<'m> Unit<'m> {
    pub fn new(operator: Option<OperatorId>, dialect: Dialect, source: &'m names::Body) -> Self {
        Unit {
            operator,
            dialect,
            source,
            body: Body::default(),
            scope: ScopeId::TOP,
            locals: Arena::default(),
            initialised: Arena::default(),
            blocks: source.blocks.ids().map(|_| None).collect(),
            automata: source.automata.ids().map(|_| None).collect(),
            functions: Vec::new(),
            owners: Arena::filled(source.scopes.len(), None),
            unapplied: 0,
            unknowns: Unknowns::default(),
            postponed: Vec::new(),
            requirements: Requirements::default(),
            deferred: Vec::new(),
            negated: Vec::new(),
            arguments: None,
            sweep: None,
            pace: None,
            troubles: 0,
            past_limit: false,
            broken: false,
        }
    }
}

impl<'m> Checker<'m> {
    /// Starts a unit that has no body.
    pub(super) fn start_static(&mut self, operator: Option<OperatorId>, dialect: Dialect) {
        self.unit = Unit::new(operator, dialect, self.no_body);
    }

    pub(super) fn report(&mut self, diagnostic: Diagnostic) {
        self.unit.troubles += 1;
        self.diagnostics.report(diagnostic);
    }

    #[inline(always)]
    pub(super) fn term(&self, term: TermId) -> &'m Term {
        &self.model.terms[term]
    }

    pub(super) fn is_swan(&self) -> bool {
        self.unit.dialect == Dialect::Swan
    }

    /// The operator whose parameters the types of this unit name.
    pub(super) fn generics(&self) -> Option<&Operator> {
        self.unit.operator.map(|id| &self.program.operators[id])
    }

    #[inline(always)]
    pub(super) fn type_of(&self, expr: ExprId) -> Type {
        self.unit.body.exprs[expr].ty.clone()
    }

    #[inline(always)]
    pub(super) fn span_of(&self, expr: ExprId) -> Span {
        self.unit.body.exprs[expr].span
    }

    pub(super) fn push(&mut self, kind: ExprKind, ty: Type, span: Span) -> ExprId {
        if let Type::Error = ty {
            self.unit.troubles += 1;
        }
        self.unit.body.exprs.push(Expr { kind, ty, scope: self.unit.scope, span })
    }

    /// A flow that stands where an error was reported.
    pub(super) fn error(&mut self, span: Span) -> ExprId {
        self.push(ExprKind::Error, Type::Error, span)
    }

    /// Any number of flows that stand where an error was reported.
    pub(super) fn lost(&mut self) -> Group<ExprId> {
        self.unit.troubles += 1;
        Group::Lost
    }

    pub(super) fn read(&mut self, var: VarId, span: Span) -> ExprId {
        self.push(ExprKind::Var(var), self.unit.body.vars[var].ty.clone(), span)
    }

    pub(super) fn add(&mut self, equation: Equation) {
        self.unit.body.scopes[self.unit.scope].equations.push(equation);
    }

    /// Declares, in the current scope, a variable that the source does not have.
    pub(super) fn hidden_var(&mut self, name: Name, ty: Type, role: Role) -> VarId {
        self.unit.body.vars.push(Var {
            name,
            attributes: Attributes::default(),
            ty,
            scope: self.unit.scope,
            role,
            is_clock: false,
            is_probe: false,
            is_synthetic: true,
            when: None,
            default: None,
            last: None,
        })
    }

    /// A new variable of the current scope, defined as `value`.
    pub(super) fn name_flow(&mut self, name: &str, value: ExprId) -> VarId {
        let span = self.span_of(value);
        let var = self.hidden_var(Name { text: name.into(), span }, self.type_of(value), Role::Defined);
        self.add(Equation::Define(var, value, span));
        var
    }

    /// A flow of a scope around the current one, as a flow of the current one.
    pub(super) fn capture(&mut self, flow: ExprId) -> ExprId {
        let Expr { kind, ty, scope, span } = &self.unit.body.exprs[flow];
        let (ty, scope, span) = (ty.clone(), *scope, *span);
        let kind = match kind {
            _ if scope == self.unit.scope => return flow,
            ExprKind::Var(var) => ExprKind::Var(*var),
            ExprKind::Constant(id) => ExprKind::Constant(*id),
            _ => ExprKind::Var(self.inside(scope, |this| this.name_flow("argument", flow))),
        };
        self.push(kind, ty, span)
    }

    /// Runs `work` with `scope` as the current scope.
    pub(super) fn inside<R>(&mut self, scope: ScopeId, work: impl FnOnce(&mut Self) -> R) -> R {
        let outer = std::mem::replace(&mut self.unit.scope, scope);
        let result = work(self);
        self.unit.scope = outer;
        result
    }

    /// Checks one equation, guard or initial value. If it is wrong, the types that it leaves open are excused.
    pub(super) fn statement<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        let (first, troubles) = (self.unit.unknowns.count(), self.unit.troubles);
        let result = work(self);
        self.resume();
        if self.unit.troubles != troubles {
            self.unit.unknowns.excuse_from(first);
        }
        result
    }
}
