//! Static indexes and slices.
//!
//! In Swan they may name the indexes of a `forward`, which *sweep* a known range. Such an index is
//! checked for every step, and becomes a dynamic projection whose default is never taken.

use super::access::Access;
use super::apply::{Port, Profile};
use super::polynomial::combine;
use super::requirement::{Need, names_parameter};
use super::size::INT32;
use super::unify::Origin;
use super::{Checker, codes};
use crate::diagnostics::Diagnostic;
use crate::names::TermId;
use crate::program::{
    Anonymous, BinaryOp, CalleeKind, ExprId, ExprKind, Iteration, Role, Sharing, Size, Step, Type, VarId,
};
use crate::source::{Name, Span};

/// The indexes that a size names, as parameters after the operator's own, each with its number of steps.
pub type Sweep = Vec<(VarId, Size)>;

impl Checker<'_> {
    fn sweeping<R>(&mut self, sizes: impl FnOnce(&mut Self) -> R) -> (R, Sweep) {
        self.unit.sweep = Some(Vec::new());
        (sizes(self), self.unit.sweep.take().unwrap_or_default())
    }

    pub(super) fn index(&mut self, value: TermId, index: TermId, span: Span) -> ExprId {
        let (value, place) = (self.flow(value), self.term(index).span);
        match self.sweeping(|this| this.size(index)) {
            (None, _) => self.error(span),
            (Some(index), sweep) if sweep.is_empty() => self.access(value, Access::Index(index, place), span),
            (Some(index), sweep) => self.swept_element(value, index, sweep, place, span),
        }
    }

    pub(super) fn slice(&mut self, value: TermId, first: TermId, last: TermId, span: Span) -> ExprId {
        let (value, place) = (self.flow(value), self.term(first).span.to(self.term(last).span));
        let ((Some(first), Some(last)), sweep) = self.sweeping(|this| (this.size(first), this.size(last))) else {
            return self.error(span);
        };
        if sweep.is_empty() {
            return self.access(value, Access::Slice(first, last, place), span);
        }
        let end = combine(BinaryOp::Add, last, Size::Known(1));
        let Some(length) = self.derived_size(BinaryOp::Sub, end, first.clone(), place) else { return self.error(span) };
        let own = self.size_param_count();
        if names_parameter(&length, &|index| index >= own) {
            let error = Diagnostic::new(codes::NOT_A_SIZE, place, "the size of this slice changes from step to step");
            self.report(error.help("keep the bounds the same distance apart, as in `a[i .. i + 2]`"));
            return self.error(span);
        }
        if !self.require(Need::Positive(length.clone(), "the size of a slice"), place) {
            return self.error(span);
        }
        self.swept_slice(value, first, length, sweep, place, span)
    }

    fn swept_element(&mut self, value: ExprId, index: Size, sweep: Sweep, place: Span, span: Span) -> ExprId {
        let (flow, element) = (self.swept_flow(&index, &sweep, place), self.unknown(None, Origin::Flow, span));
        let never = self.push(ExprKind::Placeholder, element, span);
        let counts = sweep.into_iter().map(|index| index.1).collect();
        self.access(value, Access::Swept { index, counts, flow, never }, span)
    }

    /// A slice that moves, as a `mapi` that takes each of its elements.
    fn swept_slice(
        &mut self,
        value: ExprId,
        first: Size,
        size: Size,
        mut sweep: Sweep,
        place: Span,
        span: Span,
    ) -> ExprId {
        let scope = self.anonymous_scope(span);
        let (offset, element) = self.inside(scope, |this| {
            let offset = this.hidden_var(Name { text: "offset".into(), span }, INT32, Role::Input);
            let index = combine(BinaryOp::Add, first, Size::Param((this.size_param_count() + sweep.len()) as u32));
            sweep.push((offset, size.clone()));
            let value = this.capture(value);
            let element = this.swept_element(value, index, sweep, place, span);
            (offset, this.name_flow("element", element))
        });
        let profile = |inputs, output| Profile { inputs, outputs: vec![Port::plain(output)], title: String::new() };
        let ty = self.unit.body.vars[element].ty.clone();
        let step = CalleeKind::Anonymous(Anonymous { scope, inputs: vec![offset], outputs: vec![element] });
        let step = profile(vec![Port::plain(INT32)], ty.clone()).of(step, span).0;
        let whole = profile(Vec::new(), self.array_of(ty, size.clone(), span));
        let iteration = Iteration { size, indexed: true, accumulators: 0, partial: None, sharing: Sharing::PerIndex };
        let (callee, whole) = whole.of(CalleeKind::Iterate(Box::new(step), iteration), span);
        let result = self.call(callee, &whole, Vec::new(), None, span);
        self.only_flow(&result, span)
    }

    /// The `int32` flow that computes a size from the indexes of `forward` that it names.
    fn swept_flow(&mut self, size: &Size, indexes: &Sweep, span: Span) -> ExprId {
        let first = self.size_param_count();
        let kind = match size {
            Size::Param(index) if *index as usize >= first => ExprKind::Var(indexes[*index as usize - first].0),
            Size::Known(_) | Size::Param(_) => return self.size_flow(size.clone(), INT32, span),
            Size::Unary(op, operand) => ExprKind::Unary(*op, self.swept_flow(operand, indexes, span)),
            Size::Binary(op, operands) => {
                let both = [&operands.0, &operands.1].map(|operand| self.swept_flow(operand, indexes, span));
                if matches!(op, BinaryOp::Add | BinaryOp::Sub | BinaryOp::Mul | BinaryOp::Div | BinaryOp::Mod) {
                    ExprKind::Binary(*op, both[0], both[1])
                } else {
                    let bits = Type::Unsigned(Size::Known(32));
                    let [a, b] = both.map(|operand| self.push(ExprKind::Cast(operand), bits.clone(), span));
                    ExprKind::Cast(self.push(ExprKind::Binary(*op, a, b), bits, span))
                }
            }
            Size::Part(constant, path) => {
                let mut ty = self.program.constants[*constant].ty.clone();
                let whole = self.push(ExprKind::Constant(*constant), ty.clone(), span);
                let mut steps = Vec::new();
                for position in path.iter() {
                    let (step, part) = match (&ty, position.known()) {
                        (Type::Struct(of), Some(at)) => (Step::Field(at as u32), &of.fields[at as usize].1),
                        (Type::Array(element, _), _) => {
                            (Step::Index(self.swept_flow(position, indexes, span)), &**element)
                        }
                        _ => break,
                    };
                    steps.push(step);
                    ty = part.clone();
                }
                let never = self.push(ExprKind::Placeholder, ty.clone(), span);
                ExprKind::Cast(self.push(ExprKind::Lookup(whole, steps, never), ty, span))
            }
        };
        self.push(kind, INT32, span)
    }
}
