//! The end of a unit: decides the unknowns that are left, writes the types into the body, and
//! checks what had to wait for them.

use super::mismatch::count_of;
use super::requirement::{Need, range_of};
use super::unify::{Origin, Unknowns};
use super::{Checker, codes};
use crate::diagnostics::Diagnostic;
use crate::program::{BinaryOp, Callee, CalleeKind, ExprId, ExprKind, Kind, Size, Type, UnaryOp, Value};
use crate::source::Span;

impl Checker<'_> {
    pub(super) fn finish(&mut self) {
        self.decide_the_rest();
        for negation in std::mem::take(&mut self.unit.negated) {
            self.fold_negation(negation);
        }
        let is_generic = self.generics().is_some_and(|operator| operator.is_generic());
        for id in self.unit.body.vars.ids() {
            let var = &self.unit.body.vars[id];
            let (name, is_clock) = (var.name.clone(), var.is_clock);
            let ty = self.closed(&var.ty.clone(), name.span, is_generic);
            if is_clock {
                self.check_clock(&name.text, &ty, name.span);
            }
            self.unit.body.vars[id].ty = ty;
        }
        for id in self.unit.body.exprs.ids() {
            let expr = &self.unit.body.exprs[id];
            if let Type::Var(_) | Type::Array(..) | Type::Struct(_) = expr.ty {
                self.unit.body.exprs[id].ty = self.closed(&expr.ty.clone(), expr.span, is_generic);
            }
            self.check_expr(id);
        }
        let mut applies = std::mem::take(&mut self.unit.body.applies);
        applies.values_mut().for_each(|apply| self.close_callee(&mut apply.callee));
        self.unit.body.applies = applies;
        for (mut need, span) in std::mem::take(&mut self.unit.deferred) {
            need.type_mut().into_iter().for_each(|ty| *ty = self.head(ty));
            self.require(need, span);
        }
    }

    fn closed(&mut self, ty: &Type, span: Span, is_generic: bool) -> Type {
        let ty = self.resolved(ty, span);
        if is_generic {
            self.bound_in_instances(&ty, span);
        }
        ty
    }

    fn close_callee(&mut self, callee: &mut Callee) {
        let mut arguments: &mut [Type] = &mut [];
        match &mut callee.kind {
            CalleeKind::Named(_, types, _) => arguments = types,
            CalleeKind::Anonymous(_) => {}
            CalleeKind::Iterate(inner, _) | CalleeKind::Activate(inner, _) | CalleeKind::Restart(inner, _) => {
                self.close_callee(inner)
            }
        }
        for ty in callee.inputs.iter_mut().chain(&mut callee.outputs).chain(arguments) {
            *ty = self.resolved(ty, callee.span);
        }
    }

    /// The position of the unknown that stands for the one at `position`, if it is still undecided.
    fn undecided(&mut self, position: usize) -> Option<usize> {
        Unknowns::position(&self.head(&Unknowns::ty(position)))
    }

    fn decide(&mut self, position: usize, ty: Type) {
        self.unit.unknowns.decide(position, ty);
        self.resume();
    }

    /// Gives an unknown number a type of its kind. Integers get this many bits.
    fn decide_number(&mut self, position: usize, bits: i64) {
        let ty = match self.unit.unknowns.all[position].kind {
            Some(Kind::Float) => Type::Float64,
            Some(Kind::Unsigned) => Type::Unsigned(Size::Known(bits)),
            Some(_) => Type::Signed(Size::Known(bits)),
            None => return,
        };
        self.decide(position, ty);
    }

    fn decide_the_rest(&mut self) {
        self.resume();
        let count = self.unit.unknowns.count();
        for position in 0..count {
            if let Origin::Counter = self.unit.unknowns.all[position].origin
                && let Some(open) = self.undecided(position)
            {
                self.decide_number(open, 32);
            }
        }
        for (ty, preferred) in std::mem::take(&mut self.unit.unknowns.preferences) {
            if let Some(open) = Unknowns::position(&ty).and_then(|position| self.undecided(position))
                && !self.unify(&ty, &preferred, Span::default())
            {
                self.decide_number(open, if self.model.legacy { 32 } else { 64 });
            }
            self.resume();
        }
        for position in std::mem::take(&mut self.unit.unknowns.excused).into_iter().flatten() {
            if let Some(open) = self.undecided(position) {
                self.decide(open, Type::Error);
            }
        }
        let mut left: Vec<usize> = (0..count).filter(|&position| self.undecided(position).is_some()).collect();
        for &position in &left {
            let (Some(open), unknown) = (self.undecided(position), &self.unit.unknowns.all[position]) else { continue };
            match (&unknown.origin, self.unit.operator) {
                _ if self.model.legacy => self.decide_number(open, 32),
                (Origin::SizeParam(index), Some(operator)) => {
                    if let Some(signature) = self.signatures.values_mut().nth(operator.index()) {
                        signature.untyped_sizes[*index as usize] = Some(unknown.span);
                    }
                    self.decide_number(open, 64);
                }
                _ => {}
            }
        }
        // The user wrote the locals and the literals, so an error is best put there.
        left.sort_by_key(|&position| {
            !matches!(self.unit.unknowns.all[position].origin, Origin::Local(_) | Origin::Literal)
        });
        let had_errors = self.unit.troubles > 0;
        for position in left {
            if let Some(open) = self.undecided(position) {
                // A local may have lost the use that gave it a type.
                if !(had_errors && matches!(self.unit.unknowns.all[position].origin, Origin::Local(_))) {
                    self.uninferred(position, open);
                }
                self.decide(open, Type::Error);
            }
        }
    }

    fn uninferred(&mut self, position: usize, open: usize) {
        let unknown = &self.unit.unknowns.all[position];
        let (literal, ty) =
            if self.unit.unknowns.all[open].kind == Some(Kind::Float) { ("1.5", "float32") } else { ("1", "int32") };
        let (what, help) = match &unknown.origin {
            Origin::Local(name) => (format!("`{name}`"), format!("declare it with a type, as in `{name}: {ty}`")),
            Origin::Variable(name) => (
                format!("`'{name}` in this call"),
                "give it an argument of a known type; an iterator's index needs an input of one integer type"
                    .to_string(),
            ),
            Origin::Literal => {
                let suffixed = if ty == "int32" { "1_i32" } else { "1.5_f32" };
                (
                    "this literal".to_string(),
                    format!("give it a suffix, as in `{suffixed}`, or a cast, as in {}", self.show_cast(literal, ty)),
                )
            }
            _ => ("this".to_string(), "give it to a variable that has a type".to_string()),
        };
        self.report(
            Diagnostic::new(codes::UNINFERRED, unknown.span, format!("nothing tells the type of {what}")).help(help),
        );
    }

    /// Makes `-128` one literal where it is signed, since `128` alone is not an `int8`.
    fn fold_negation(&mut self, negation: ExprId) {
        let is_signed = self.kind_of(&self.type_of(negation)) == Some(Kind::Signed);
        let exprs = &mut self.unit.body.exprs;
        if is_signed
            && let ExprKind::Unary(UnaryOp::Neg, literal) = exprs[negation].kind
            && let ExprKind::Literal(Value::Int(value)) = &mut exprs[literal].kind
        {
            let value = std::mem::take(value);
            exprs[negation].kind = ExprKind::Literal(Value::Int(-value));
        }
    }

    /// Checks what needs the final type of an expression, or of its operands.
    fn check_expr(&mut self, id: ExprId) {
        let exprs = &self.unit.body.exprs;
        let (ty, span) = (&exprs[id].ty, exprs[id].span);
        let need = match &exprs[id].kind {
            ExprKind::Literal(Value::Int(0..=127)) => return,
            ExprKind::Literal(Value::Int(value)) => match range_of(ty) {
                Some((least, most)) if least <= *value && *value <= most => return,
                _ => Need::Integer(ty.clone(), *value),
            },
            ExprKind::Literal(Value::Float(_, double)) if double.is_infinite() => {
                let error = Diagnostic::new(codes::RANGE, span, "this literal is too large for any float");
                return self.report(error.help("`float64` runs to about 1.8e308"));
            }
            ExprKind::Literal(Value::Float(single, _)) if single.is_infinite() => Need::Wide(ty.clone()),
            ExprKind::Size(size) => Need::Holds(ty.clone(), size.clone(), "this size"),
            ExprKind::Binary(BinaryOp::Eq | BinaryOp::Ne, operand, _) => match &exprs[*operand].ty {
                Type::Bool | Type::Char | Type::Signed(_) | Type::Unsigned(_) | Type::Float32 | Type::Float64 => return,
                ty => Need::Comparable(ty.clone()),
            },
            ExprKind::Merge(clock, branches) => return self.check_merge(id, *clock, branches.len()),
            _ => return,
        };
        self.require(need, span);
    }

    fn check_merge(&mut self, merge: ExprId, clock: ExprId, branches: usize) {
        let (ty, span) = (self.type_of(clock), self.span_of(merge));
        let cases = match ty {
            Type::Bool => 2,
            Type::Enum(id) => self.program.cases(id).len(),
            _ => 0,
        };
        if cases == branches && cases > 1 {
            return;
        }
        self.unit.body.exprs[merge].kind = ExprKind::Error;
        let is_declared =
            matches!(self.unit.body.exprs[clock].kind, ExprKind::Var(var) if self.unit.body.vars[var].is_clock);
        let found = self.describe(&ty);
        let (message, help) = match cases {
            0 if ty == Type::Error || is_declared => return,
            0 => (format!("`merge` chooses on a Boolean or an enumeration, but this is {found}"), "use `case`"),
            1 => {
                (format!("`merge` needs a clock with two values or more, but {found} has one"), "use the flow directly")
            }
            _ => (
                format!(
                    "this `merge` has {}, but its clock, a {found}, has {cases} values",
                    count_of(branches, "operand")
                ),
                "give one operand for each value, in the order of the enumeration; `true` comes first",
            ),
        };
        self.report(Diagnostic::new(codes::CLOCK, span, message).help(help));
    }
}
