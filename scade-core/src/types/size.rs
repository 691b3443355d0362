//! Size expressions: integers known at compile time, or once the size parameters are.
//!
//! Every integer in a size is read in 64 bits, whatever its type. `None` stands for a reported error.

use std::sync::Arc;

use super::locals::Binding;
use super::polynomial::{Polynomial, combine};
use super::requirement::{Need, names_parameter};
use super::unit::Arguments;
use super::{Checker, codes};
use crate::diagnostics::Diagnostic;
use crate::limits;
use crate::names::{Literal, LocalId, Step, TermId, TermKind};
use crate::program::{BinaryOp, ConstId, ExprId, ExprKind, Kind, Program, Size, Type, UnaryOp, Value};
use crate::source::Span;
use crate::util::deep;

pub const INT32: Type = Type::Signed(Size::Known(32));
pub const INT64: Type = Type::Signed(Size::Known(64));

impl Arguments {
    /// A size of the callee, in the terms of its caller.
    pub fn size(&self, program: &Program, size: &Size) -> Size {
        match size {
            Size::Known(_) => size.clone(),
            Size::Param(index) => self.sizes.get(*index as usize).cloned().unwrap_or(Size::Known(1)),
            Size::Unary(op, operand) => negate(*op, self.size(program, operand)),
            Size::Binary(op, operands) => {
                combine(*op, self.size(program, &operands.0), self.size(program, &operands.1))
            }
            Size::Part(constant, path) => {
                part_of(program, *constant, path.iter().map(|at| self.size(program, at)).collect())
            }
        }
    }
}

fn part_of(program: &Program, constant: ConstId, path: Vec<Size>) -> Size {
    let known: Option<Vec<i64>> = path.iter().map(Size::known).collect();
    let value = known.and_then(|path| program.constant_part(constant, &path));
    value.map_or_else(|| Size::Part(constant, path.into()), Size::Known)
}

fn negate(op: UnaryOp, size: Size) -> Size {
    size.known().and_then(|value| op.on_size(value)).map_or_else(|| Size::Unary(op, Arc::new(size)), Size::Known)
}

fn is_arithmetic(op: BinaryOp) -> bool {
    use BinaryOp::*;
    matches!(op, Add | Sub | Mul | Div | Mod | BitAnd | BitOr | BitXor | Shl | Shr)
}

/// What a chain of static projections reaches.
enum Place {
    /// A part of a constant, with its type.
    Part(ConstId, Vec<Size>, Type),
    /// An operand of an array or structure that is written in place.
    Term(TermId),
}

impl Checker<'_> {
    pub(super) fn size(&mut self, term: TermId) -> Option<Size> {
        let size = self.size_within(term, &mut 0);
        if size.is_none() {
            self.unit.troubles += 1;
        }
        size
    }

    /// A size that must be at least one.
    pub(super) fn positive_size(&mut self, term: TermId, what: &'static str) -> Option<Size> {
        let size = self.size(term)?;
        (matches!(size, Size::Known(1..) | Size::Param(_))
            || self.require(Need::Positive(size.clone(), what), self.term(term).span))
        .then_some(size)
    }

    /// `operations` counts those that could not be evaluated.
    fn size_within(&mut self, id: TermId, operations: &mut usize) -> Option<Size> {
        let term = self.term(id);
        let span = term.span;
        let size = match &term.kind {
            TermKind::Literal(Literal::Int { value, suffix, .. }) if suffix.is_none() || self.is_swan() => {
                return i64::try_from(*value).ok().map(Size::Known).or_else(|| self.overflow(span));
            }
            TermKind::SizeParam(index) => return Some(self.size_param(*index)),
            TermKind::Local(local) => return self.swept_index(*local, span),
            TermKind::List(items) if matches!(items[..], [(None, _)]) => {
                return deep(|| self.size_within(items[0].1, operations));
            }
            TermKind::Plus(operand) => return deep(|| self.size_within(*operand, operations)),
            TermKind::Cast(operand, ty) => {
                let (size, ty) = (deep(|| self.size_within(*operand, operations))?, self.one_type(*ty));
                if !self.restrict(&ty, Kind::Integer) {
                    return self.not_a_size(span, "a cast to a type that is not an integer");
                }
                return self.require(Need::Holds(ty, size.clone(), "this size"), span).then_some(size);
            }
            TermKind::Unary(UnaryOp::Neg, operand) => {
                negate(UnaryOp::Neg, deep(|| self.size_within(*operand, operations))?)
            }
            TermKind::Binary(op, a, b) if is_arithmetic(*op) => self.size_operation(*op, *a, *b, operations)?,
            TermKind::IntDiv(a, b) => self.size_operation(BinaryOp::Div, *a, *b, operations)?,
            TermKind::Constant(_) | TermKind::Project(..) => match self.place(id, operations)? {
                Place::Term(part) => return deep(|| self.size_within(part, operations)),
                Place::Part(constant, path, ty) => self.integer_part(constant, path, &ty, span)?,
            },
            TermKind::Error(_) => return None,
            TermKind::Literal(Literal::Int { .. }) => return self.not_a_size(span, "a literal with a type suffix"),
            TermKind::Literal(_) | TermKind::Enumerator(..) => {
                return self.not_a_size(span, "a value that is not an integer");
            }
            TermKind::Sensor(_) => return self.not_a_size(span, "a sensor"),
            TermKind::Apply(_) | TermKind::Call => return self.not_a_size(span, "a call"),
            _ => return self.not_a_size(span, "this operator"),
        };
        if size.known().is_some() {
            return Some(size);
        }
        if !names_parameter(&size, &|_| true) {
            return self.overflow(span);
        }
        *operations += 1;
        if *operations == limits::SIZE_OPERATIONS + 1 {
            self.size_too_long(span);
        }
        (*operations <= limits::SIZE_OPERATIONS).then_some(size)
    }

    pub(super) fn size_param(&self, index: u32) -> Size {
        let size = Size::Param(index);
        self.unit.arguments.as_ref().map_or(size.clone(), |given| given.size(&self.program, &size))
    }

    fn size_operation(&mut self, op: BinaryOp, a: TermId, b: TermId, operations: &mut usize) -> Option<Size> {
        let (left, right) = deep(|| (self.size_within(a, operations), self.size_within(b, operations)));
        if matches!(op, BinaryOp::Div | BinaryOp::Mod) && right == Some(Size::Known(0)) {
            let error = Diagnostic::new(codes::EVALUATION, self.term(b).span, "this size divides by zero");
            self.report(error.help("make the divisor other than zero"));
            return None;
        }
        Some(combine(op, left?, right?))
    }

    /// The index of a `forward`, as a parameter after the operator's own.
    fn swept_index(&mut self, local: LocalId, span: Span) -> Option<Size> {
        let first = self.size_param_count();
        if let (Some(sweep), Some(Binding::Counter(var, count))) =
            (&mut self.unit.sweep, self.unit.locals.as_slice().get(local.index()))
        {
            let position = sweep.iter().position(|index| index.0 == *var).unwrap_or(sweep.len());
            if position == sweep.len() {
                sweep.push((*var, count.clone()?));
            }
            return Some(Size::Param((first + position) as u32));
        }
        let source = self.unit.operator.map_or(self.unit.source, |id| &self.model.operators[id].body);
        self.not_a_size(span, &format!("the flow `{}`", source.locals[local].name.text))
    }

    fn place(&mut self, id: TermId, operations: &mut usize) -> Option<Place> {
        let term = self.term(id);
        let (whole, step) = match &term.kind {
            TermKind::Constant(id) => {
                let constant = &self.program.constants[*id];
                if constant.imported {
                    return self.not_a_size(term.span, &format!("the imported constant `{}`", constant.decl.name.text));
                }
                return constant.value.as_ref().map(|_| Place::Part(*id, Vec::new(), constant.ty.clone()));
            }
            TermKind::Project(whole, step) => (deep(|| self.place(*whole, operations))?, step),
            _ => return Some(Place::Term(id)),
        };
        let (constant, mut path, ty) = match whole {
            Place::Part(constant, path, ty) => (constant, path, ty),
            Place::Term(whole) => {
                let part = self.written_part(whole, step, operations)?;
                return deep(|| self.place(part, operations));
            }
        };
        let (position, part) = match step {
            Step::Field(label) => self.field(&ty, label).ok().map(|(at, ty)| (Size::Known(at.into()), ty))?,
            Step::Index(index) => {
                let (element, length) = self.elements(&ty, "an index", term.span).ok()?;
                let position = deep(|| self.size_within(*index, operations))?;
                let in_range = self.require(Need::Index(position.clone(), length), self.term(*index).span);
                in_range.then_some((position, element))?
            }
        };
        path.push(position);
        Some(Place::Part(constant, path, part))
    }

    /// The operand that `step` takes from an array or structure written in place.
    fn written_part(&mut self, whole: TermId, step: &Step, operations: &mut usize) -> Option<TermId> {
        let term = self.term(whole);
        let part = match (&term.kind, step) {
            (TermKind::Struct(fields), Step::Field(label)) => {
                fields.iter().find(|field| field.0.text == label.text).map(|field| field.1)
            }
            (TermKind::Array(list), Step::Index(index)) => {
                let position = deep(|| self.size_within(*index, operations))?.known();
                match (&self.term(*list).kind, position.and_then(|position| usize::try_from(position).ok())) {
                    (TermKind::List(items), Some(position)) => items.get(position).map(|item| item.1),
                    (_, position) => (position == Some(0)).then_some(*list),
                }
            }
            (TermKind::Error(_), _) => return None,
            _ => None,
        };
        part.or_else(|| self.not_a_size(term.span, "a part of this"))
    }

    fn integer_part(&mut self, constant: ConstId, path: Vec<Size>, ty: &Type, span: Span) -> Option<Size> {
        if !self.restrict(ty, Kind::Integer) {
            let what = format!("a constant of type {}", self.describe(ty));
            return self.not_a_size(span, &what);
        }
        Some(part_of(&self.program, constant, path))
    }

    fn not_a_size<T>(&mut self, span: Span, what: &str) -> Option<T> {
        let help = match self.unit.sweep {
            Some(_) => "for an index that is only known at run time, write `(a . [i] default d)`",
            None => "build it from plain integers, constants that have a value, size parameters and arithmetic",
        };
        let place = if self.unit.sweep.is_some() { "a static index" } else { "a size" };
        self.report(Diagnostic::new(codes::NOT_A_SIZE, span, format!("{place} cannot use {what}")).help(help));
        None
    }

    fn overflow(&mut self, span: Span) -> Option<Size> {
        let error = Diagnostic::new(codes::EVALUATION, span, "this size overflows");
        self.report(error.help("sizes are computed as `int64`: use smaller numbers"));
        None
    }

    fn size_too_long(&mut self, span: Span) {
        let error =
            Diagnostic::new(codes::LENGTH_LIMIT, span, "this size takes too many operations on size parameters");
        self.report(error.help("give the result to the operator as a size parameter of its own"));
    }

    /// `a op b`, for a size that the text implies, in its simplest form.
    pub(super) fn derived_size(&mut self, op: BinaryOp, a: Size, b: Size, span: Span) -> Option<Size> {
        let size = combine(op, a, b);
        if size.known().is_some() {
            return Some(size);
        }
        let simple = Polynomial::of(&size).map(|sum| sum.to_size());
        if simple.is_none() {
            self.size_too_long(span);
        }
        simple
    }

    /// Whether a term that may be a size or a flow is made as a size is.
    pub(super) fn is_size(&self, term: TermId) -> bool {
        let mut left = vec![term];
        while let Some(term) = left.pop() {
            match &self.term(term).kind {
                TermKind::Literal(Literal::Int { suffix: None, .. }) | TermKind::SizeParam(_) => {}
                TermKind::Constant(id) if !self.program.constants[*id].imported => {}
                TermKind::Plus(a) | TermKind::Unary(UnaryOp::Neg, a) | TermKind::Project(a, Step::Field(_)) => {
                    left.push(*a)
                }
                TermKind::IntDiv(a, b) | TermKind::Project(a, Step::Index(b)) => left.extend([a, b]),
                TermKind::Binary(op, a, b) if is_arithmetic(*op) => left.extend([a, b]),
                _ => return false,
            }
        }
        true
    }

    /// A size as a flow of type `ty`.
    pub(super) fn size_flow(&mut self, size: Size, ty: Type, span: Span) -> ExprId {
        let kind = size.known().map_or(ExprKind::Size(size), |value| ExprKind::Literal(Value::Int(value.into())));
        self.push(kind, ty, span)
    }
}
