//! The values of variables and expressions. Each is asked for only in a cycle where it is present.

use std::sync::Arc;

use super::arithmetic::{binary, cast, choose, lookup, slice, transpose, unary, update};
use super::datum::length;
use super::machine::{At, Machine};
use super::{Cause, Datum, Flow};
use crate::clocks::{Carrier, Clock, ClockId};
use crate::program::{ConstId, Definition, ExprId, ExprKind, ScopeId, Step, Type, VarId};
use crate::source::Span;
use crate::util::deep;

impl<'a, 'p> Machine<'a, 'p> {
    /// Whether this cycle is one of `clock`.
    pub fn holds(&mut self, at: At<'a, 'p>, clock: ClockId) -> bool {
        if clock == ClockId::BASE {
            return true;
        }
        let Clock::On(faster, carrier, case) = at.plan.clocks.clocks[clock] else { return true };
        deep(|| self.holds(at, faster))
            && match carrier {
                Carrier::Var(var) => self.has_case(at, var, case),
                Carrier::Expr(expr) => self.decision(at, expr).case() == Some(case),
            }
    }

    pub fn has_case(&mut self, at: At<'a, 'p>, var: VarId, case: u32) -> bool {
        let flow = self.var(at, var);
        self.deciding(flow, at.plan.body.vars[var].name.span).case() == Some(case)
    }

    pub fn is_present(&mut self, at: At<'a, 'p>, expr: ExprId) -> bool {
        self.holds(at, at.plan.clocks.exprs[expr])
    }

    /// Whether a condition is present and true.
    pub fn test(&mut self, at: At<'a, 'p>, condition: ExprId) -> bool {
        self.is_present(at, condition) && self.decision(at, condition).is_true()
    }

    /// The value of an expression that decides what runs.
    pub fn decision(&mut self, at: At<'a, 'p>, expr: ExprId) -> Datum {
        let flow = self.expr(at, expr);
        self.deciding(flow, at.plan.body.exprs[expr].span)
    }

    pub fn deciding(&mut self, flow: Flow, span: Span) -> Datum {
        if !flow.defined {
            self.state.cycle.undefined_control.get_or_insert(span);
        }
        flow.datum
    }

    pub fn var(&mut self, at: At<'a, 'p>, id: VarId) -> Flow {
        let var = &at.plan.body.vars[id];
        self.once(at, at.plan.slots.vars[id], var.name.span, |machine, at| {
            let mut scope = Some(var.scope);
            while let Some(giver) = scope {
                match machine.given(at, id, giver) {
                    Ok(flow) => return flow,
                    Err(inner) => scope = inner,
                }
            }
            match var.default {
                Some(default) => machine.expr(at, default),
                None => machine.last(at, id),
            }
        })
    }

    /// The value that `scope` gives to `var`, or else the scope inside it to ask next, if any.
    fn given(&mut self, at: At<'a, 'p>, var: VarId, scope: ScopeId) -> Result<Flow, Option<ScopeId>> {
        let plan = at.plan;
        match plan.definitions.given(plan.body, var, scope) {
            Definition::Input => Ok(self.input(at.frame, plan.inputs[&var])),
            Definition::Equation(value, _) => Ok(self.expr(at, value)),
            Definition::Emitted => {
                let emitted = plan.definitions.emissions(var).iter().any(|emission| {
                    self.runs(at, emission.scope) && emission.condition.is_none_or(|condition| self.test(at, condition))
                });
                Ok(Flow::of(Datum::Bool(emitted)))
            }
            Definition::Block(block) => Err(self.branch(at, block)),
            Definition::States(automaton) => Err(Some(self.active_state(at, automaton).body)),
            Definition::Transitions(automaton) => {
                let actions = plan.actions.get(&(automaton, var)).into_iter().flatten();
                Err(actions.copied().find(|&action| self.runs(at, action)))
            }
            Definition::Missing => Err(None),
        }
    }

    pub fn expr(&mut self, at: At<'a, 'p>, id: ExprId) -> Flow {
        let expr = &at.plan.body.exprs[id];
        self.once(at, at.plan.slots.exprs[id], expr.span, |machine, at| match expr.kind {
            // These come first and stay out of `compute`, whose large frame a long chain would repeat.
            ExprKind::Var(var) => machine.var(at, var),
            ExprKind::Output(apply, position) => machine.apply_output(at, apply, position as usize),
            ExprKind::Binary(op, a, b) => {
                let (a, b) = (machine.expr(at, a), machine.expr(at, b));
                a.with(binary(op, &a.datum, &b.datum, &at.plan.types[id])).and(b.defined)
            }
            _ => machine.compute(at, id),
        })
    }

    fn compute(&mut self, at: At<'a, 'p>, id: ExprId) -> Flow {
        let (plan, expr, ty) = (at.plan, &at.plan.body.exprs[id], &at.plan.types[id]);
        if let (ExprKind::Literal(_) | ExprKind::Size(_) | ExprKind::Cast(_), Type::Imported(ty)) = (&expr.kind, ty) {
            return self.fail(Cause::Type(*ty), expr.span);
        }
        match &expr.kind {
            ExprKind::Literal(value) => Flow::of(Datum::known(plan.program, value, ty)),
            ExprKind::Size(size) => Flow::of(Datum::number(plan.instance.size(plan.program, size).into(), ty)),
            ExprKind::Placeholder | ExprKind::Error => Flow::of(Datum::zero(plan.program, ty)),
            ExprKind::Constant(constant) => self.constant(at, *constant, expr.span),
            ExprKind::Sensor(sensor) => Flow::of(self.state.sensors[*sensor].clone()),
            ExprKind::Last(var) => self.last(at, *var),
            ExprKind::When(value, _) => self.expr(at, *value),
            ExprKind::If(condition, yes, no) => {
                let condition = self.expr(at, *condition);
                self.expr(at, if condition.datum.is_true() { *yes } else { *no }).and(condition.defined)
            }
            ExprKind::Case(value, arms) => {
                let value = self.expr(at, *value);
                self.expr(at, arms[choose(&value.datum, arms)].1).and(value.defined)
            }
            ExprKind::Merge(clock, branches) => {
                let case = self.decision(at, *clock).case().unwrap_or(0);
                self.expr(at, branches[case as usize])
            }
            ExprKind::Array(parts) | ExprKind::Struct(parts) => Flow::gather(self.exprs(at, parts)),
            ExprKind::AtMostOne(parts) => {
                let all = Flow::gather(self.exprs(at, parts));
                all.with(Datum::Bool(all.datum.parts().iter().filter(|part| part.is_true()).count() <= 1))
            }
            ExprKind::Concat(a, b) => {
                let (a, b) = (self.expr(at, *a), self.expr(at, *b));
                a.with(Datum::Parts([a.datum.parts(), b.datum.parts()].concat().into())).and(b.defined)
            }
            ExprKind::Lookup(whole, path, other) => {
                // An undefined index does not make the result undefined: the default protects it.
                let (whole, (path, _)) = (self.expr(at, *whole), self.path(at, path));
                lookup(&whole.datum, &path).map_or_else(|| self.expr(at, *other), |part| whole.with(part.clone()))
            }
            ExprKind::Update(whole, path, part) => {
                let (whole, (path, defined), part) = (self.expr(at, *whole), self.path(at, path), self.expr(at, *part));
                whole.with(update(&whole.datum, &path, part.datum)).and(defined && part.defined)
            }
            ExprKind::Pre(_) | ExprKind::Arrow(..) | ExprKind::Fby(..) | ExprKind::Window(..) | ExprKind::Times(..) => {
                self.delay(at, id)
            }
            kind => {
                let mut operand = id;
                kind.operands(|only| operand = only);
                let operand = self.expr(at, operand);
                operand.with(transform(at, kind, &operand.datum, ty))
            }
        }
    }

    pub fn exprs(&mut self, at: At<'a, 'p>, exprs: &[ExprId]) -> Vec<Flow> {
        exprs.iter().map(|&expr| self.expr(at, expr)).collect()
    }

    fn constant(&mut self, at: At<'a, 'p>, id: ConstId, span: Span) -> Flow {
        let constant = &at.plan.program.constants[id];
        let Some(value) = &constant.value else { return self.fail(Cause::Constant(id), span) };
        let read = || Datum::known(at.plan.program, value, &constant.ty);
        Flow::of(self.state.constants[id].get_or_insert_with(read).clone())
    }

    /// The positions along a dynamic path, and whether they are all defined.
    fn path(&mut self, at: At<'a, 'p>, steps: &[Step]) -> (Vec<usize>, bool) {
        let mut defined = true;
        let positions = steps.iter().map(|step| match *step {
            Step::Field(field) => field as usize,
            Step::Index(index) => {
                let index = self.expr(at, index);
                defined &= index.defined;
                index.datum.int().and_then(|index| index.try_into().ok()).unwrap_or(usize::MAX)
            }
        });
        (positions.collect(), defined)
    }
}

/// The result, of type `ty`, of an expression with one operand and no memory.
fn transform(at: At<'_, '_>, kind: &ExprKind, a: &Datum, ty: &Type) -> Datum {
    match (kind, ty) {
        (ExprKind::Unary(op, _), _) => unary(*op, a, ty),
        (ExprKind::Cast(_), _) => cast(a, ty),
        (ExprKind::Repeat(_), _) => a.clone().repeat(length(ty)),
        (ExprKind::Variant(case, _), _) => Datum::Case(*case, Some(Arc::new(a.clone()))),
        (ExprKind::Payload(_, wanted), _) => match a {
            Datum::Case(case, Some(payload)) if case == wanted => Datum::clone(payload),
            _ => Datum::zero(at.plan.program, ty),
        },
        (ExprKind::Field(_, field), _) => a.part(*field as usize),
        (ExprKind::Index(_, index), _) => a.part(at.plan.size(index)),
        (ExprKind::Slice(_, start), _) => slice(a, at.plan.size(start), length(ty)),
        (ExprKind::Reverse(_), _) => Datum::Parts(a.parts().iter().rev().cloned().collect()),
        (ExprKind::Transpose(_, i, j), _) => transpose(a, (*i as usize, *j as usize), ty, &mut Vec::new()),
        (ExprKind::Pack(_, stride), Type::Array(row, _)) => {
            let stride = at.plan.size(stride);
            Datum::Parts((0..length(ty)).map(|index| slice(a, index * stride, length(row))).collect())
        }
        (ExprKind::Flatten(_), _) => Datum::Parts(a.parts().iter().flat_map(Datum::parts).cloned().collect()),
        _ => Datum::Opaque,
    }
}
