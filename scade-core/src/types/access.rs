//! The operators that look inside an array or a structure.
//!
//! Their result depends on the shape of their operand. While that is unknown, as it can be for
//! a Swan local with no declared type, the operator is postponed.

use std::sync::Arc;

use super::mismatch::{count_of, listing};
use super::requirement::Need;
use super::unify::{Origin, Unknowns};
use super::{Checker, codes};
use crate::diagnostics::Diagnostic;
use crate::names;
use crate::program::{BinaryOp, ExprId, ExprKind, Kind, Size, Step, Type};
use crate::source::{Name, Span};

/// An operator, with its operands but the first.
#[derive(Debug)]
pub enum Access {
    Field(Name),
    Index(Size, Span),
    /// A static index that names indexes of `forward`, which stay below `counts`.
    Swept {
        index: Size,
        counts: Vec<Size>,
        flow: ExprId,
        never: ExprId,
    },
    Slice(Size, Size, Span),
    Concat(ExprId),
    Reverse,
    /// With dimensions from 1.
    Transpose(u32, u32),
    /// With the size and the number of the chunks.
    Pack(Size, Size),
    Flatten,
    Lookup(Vec<PathStep>, ExprId),
    Update(Vec<PathStep>, ExprId),
}

#[derive(Debug)]
pub enum PathStep {
    Field(Name),
    Index(ExprId),
}

/// An operator whose expression is an error until the shape of its operand is known.
#[derive(Debug)]
pub struct Postponed {
    result: ExprId,
    value: ExprId,
    access: Access,
}

/// Why an operator has no result.
pub enum Stop {
    /// It waits for the unknown at this position.
    Wait(usize),
    /// An error was reported.
    Failed,
}

type Outcome<T> = Result<T, Stop>;

fn checked(holds: bool) -> Outcome<()> {
    if holds { Ok(()) } else { Err(Stop::Failed) }
}

impl Checker<'_> {
    pub(super) fn path(&mut self, path: &[names::Step]) -> Vec<PathStep> {
        let steps = path.iter().map(|step| match step {
            names::Step::Field(label) => PathStep::Field(label.clone()),
            names::Step::Index(index) => {
                let index = self.integer(*index);
                self.expect_kind(index, Kind::Integer, format_args!("an index"));
                PathStep::Index(index)
            }
        });
        steps.collect()
    }

    pub(super) fn access(&mut self, value: ExprId, access: Access, span: Span) -> ExprId {
        match self.attempt(value, &access, span) {
            Ok((kind, ty)) => self.push(kind, ty, span),
            Err(Stop::Failed) => self.error(span),
            Err(Stop::Wait(unknown)) => {
                let ty = match access {
                    Access::Reverse | Access::Update(..) => self.type_of(value),
                    Access::Lookup(_, other) => self.type_of(other),
                    _ => self.unknown(None, Origin::Flow, span),
                };
                let result = self.push(ExprKind::Error, ty, span);
                self.unit.unknowns.all[unknown].waiting.push(self.unit.postponed.len());
                self.unit.postponed.push(Some(Postponed { result, value, access }));
                result
            }
        }
    }

    /// Tries again the postponed operators whose operands are better known.
    pub(super) fn resume(&mut self) {
        while let Some(position) = self.unit.unknowns.woken.pop() {
            let Some(postponed) = self.unit.postponed[position].take() else { continue };
            let (assumed, span) = (self.type_of(postponed.result), self.span_of(postponed.result));
            match self.attempt(postponed.value, &postponed.access, span) {
                Ok((kind, ty)) => {
                    let result = &mut self.unit.body.exprs[postponed.result];
                    (result.kind, result.ty) = (kind, ty);
                    self.expect(postponed.result, &assumed, format_args!("the way this is used"), None);
                }
                Err(Stop::Failed) => drop(self.unify(&assumed, &Type::Error, span)),
                Err(Stop::Wait(unknown)) => {
                    self.unit.unknowns.all[unknown].waiting.push(position);
                    self.unit.postponed[position] = Some(postponed);
                }
            }
        }
    }

    fn attempt(&mut self, value: ExprId, access: &Access, span: Span) -> Outcome<(ExprKind, Type)> {
        let (ty, place) = (self.type_of(value), self.span_of(value));
        Ok(match access {
            Access::Field(label) => {
                let (position, field) = self.field(&ty, label)?;
                (ExprKind::Field(value, position), field)
            }
            Access::Index(index, at) => {
                let (element, length) = self.elements(&ty, "an index", place)?;
                let is_plain =
                    matches!((index, &length), (Size::Known(at), Size::Known(end)) if (0..*end).contains(at));
                checked(is_plain || self.require(Need::Index(index.clone(), length), *at))?;
                (ExprKind::Index(value, index.clone()), element)
            }
            Access::Swept { index, counts, flow, never } => {
                let (element, length) = self.elements(&ty, "an index", place)?;
                self.unify(&self.type_of(*never), &element, span);
                let need = Need::Always(counts.clone(), Box::new(Need::Index(index.clone(), length)));
                checked(self.require(need, self.span_of(*flow)))?;
                (ExprKind::Lookup(value, vec![Step::Index(*flow)], *never), element)
            }
            Access::Slice(first, last, at) => {
                let (element, length) = self.elements(&ty, "a slice", place)?;
                checked(self.require(Need::Ordered(first.clone(), last.clone()), *at))?;
                for bound in [first, last] {
                    checked(self.require(Need::Index(bound.clone(), length.clone()), *at))?;
                }
                let gap = self.derived(BinaryOp::Sub, last.clone(), first.clone(), span)?;
                let length = self.derived(BinaryOp::Add, gap, Size::Known(1), span)?;
                (ExprKind::Slice(value, first.clone()), self.array_of(element, length, span))
            }
            Access::Concat(other) => (ExprKind::Concat(value, *other), self.joined(value, *other, span)?),
            Access::Reverse => {
                self.elements(&ty, "`reverse`", place)?;
                (ExprKind::Reverse(value), ty)
            }
            Access::Transpose(a, b) => {
                let ty = self.transposed(ty, *a, *b, span)?;
                (ExprKind::Transpose(value, a - 1, b - 1), ty)
            }
            Access::Pack(chunk, count) => {
                let (element, length) = self.elements(&ty, "`pack`", place)?;
                checked(self.require(Need::Pack(length.clone(), chunk.clone(), count.clone()), span))?;
                let spare = self.derived(BinaryOp::Sub, length, chunk.clone(), span)?;
                let gaps = self.derived(BinaryOp::Sub, count.clone(), Size::Known(1), span)?;
                let row = self.array_of(element, chunk.clone(), span);
                let stride = self.derived(BinaryOp::Div, spare, gaps, span)?;
                (ExprKind::Pack(value, stride), self.array_of(row, count.clone(), span))
            }
            Access::Flatten => {
                let (element, sizes) = self.dimensions(ty, 2, "`flatten`", place)?;
                let length = self.derived(BinaryOp::Mul, sizes[0].clone(), sizes[1].clone(), span)?;
                (ExprKind::Flatten(value), self.array_of(element, length, span))
            }
            Access::Lookup(path, other) => {
                let (steps, part) = self.follow(ty, path)?;
                self.expect(*other, &part, format_args!("the `default` of this projection"), None);
                (ExprKind::Lookup(value, steps, *other), part)
            }
            Access::Update(path, new) => {
                let (steps, part) = self.follow(ty.clone(), path)?;
                self.expect(*new, &part, format_args!("the part that `with` replaces"), None);
                (ExprKind::Update(value, steps, *new), ty)
            }
        })
    }

    fn derived(&mut self, op: BinaryOp, a: Size, b: Size, span: Span) -> Outcome<Size> {
        self.derived_size(op, a, b, span).ok_or(Stop::Failed)
    }

    fn joined(&mut self, a: ExprId, b: ExprId, span: Span) -> Outcome<Type> {
        let (left, m) = self.elements(&self.type_of(a), "`@`", self.span_of(a))?;
        let (right, n) = self.elements(&self.type_of(b), "`@`", self.span_of(b))?;
        if !self.unify(&left, &right, span) {
            let message = format!(
                "the arrays of `@` have different elements: {} and {}",
                self.describe(&left),
                self.describe(&right)
            );
            let help = self.mend(&left, &right);
            self.report(Diagnostic::new(codes::MISMATCH, span, message).help(help));
            return Err(Stop::Failed);
        }
        let length = self.derived(BinaryOp::Add, m, n, span)?;
        Ok(self.array_of(left, length, span))
    }

    fn transposed(&mut self, ty: Type, a: u32, b: u32, span: Span) -> Outcome<Type> {
        if a.min(b) == 0 {
            let error = Diagnostic::new(codes::SHAPE, span, "`transpose` has no dimension 0");
            self.report(error.help("dimensions are counted from 1, which is the first index"));
            return Err(Stop::Failed);
        }
        let (element, mut sizes) = self.dimensions(ty, a.max(b) as usize, "this `transpose`", span)?;
        sizes.swap(a as usize - 1, b as usize - 1);
        Ok(sizes.into_iter().rev().fold(element, |element, size| Type::Array(Arc::new(element), size)))
    }

    /// The sizes of the first `count` dimensions of an array, and what they hold.
    fn dimensions(&mut self, whole: Type, count: usize, user: &str, span: Span) -> Outcome<(Type, Vec<Size>)> {
        let (mut ty, mut sizes) = (whole.clone(), Vec::new());
        while sizes.len() < count {
            let Type::Array(element, size) = self.shape(&ty)? else {
                let message = format!(
                    "{user} needs an array of {}, but this is {}",
                    count_of(count, "dimension"),
                    self.describe(&whole)
                );
                self.report(Diagnostic::new(codes::SHAPE, span, message).help("each `^` in the type is one dimension"));
                return Err(Stop::Failed);
            };
            ty = Type::clone(&element);
            sizes.push(size);
        }
        Ok((ty, sizes))
    }

    fn follow(&mut self, mut ty: Type, path: &[PathStep]) -> Outcome<(Vec<Step>, Type)> {
        let mut steps = Vec::with_capacity(path.len());
        for step in path {
            let (step, part) = match step {
                PathStep::Field(label) => {
                    self.field(&ty, label).map(|(position, part)| (Step::Field(position), part))?
                }
                PathStep::Index(index) => {
                    (Step::Index(*index), self.elements(&ty, "an index", self.span_of(*index))?.0)
                }
            };
            steps.push(step);
            ty = part;
        }
        Ok((steps, ty))
    }

    /// `ty`, once it is known whether it is an array or a structure.
    fn shape(&mut self, ty: &Type) -> Outcome<Type> {
        let ty = self.head(ty);
        match Unknowns::position(&ty) {
            Some(position) if self.unit.unknowns.all[position].kind.is_none() => Err(Stop::Wait(position)),
            _ if matches!(ty, Type::Error) => Err(Stop::Failed),
            _ => Ok(ty),
        }
    }

    /// The element type and the size of an array that `user` needs.
    pub(super) fn elements(&mut self, ty: &Type, user: &str, span: Span) -> Outcome<(Type, Size)> {
        let help = match self.shape(ty)? {
            Type::Array(element, length) => return Ok((Type::clone(&element), length)),
            Type::Struct(_) => "a structure is read by label, as in `s.label`",
            _ => "build an array with `[a, b]` or `x^n`",
        };
        let message = format!("{user} needs an array, but this is {}", self.describe(ty));
        self.report(Diagnostic::new(codes::SHAPE, span, message).help(help));
        Err(Stop::Failed)
    }

    /// The position and the type of a field.
    pub(super) fn field(&mut self, ty: &Type, label: &Name) -> Outcome<(u32, Type)> {
        let (code, help) = match self.shape(ty)? {
            Type::Struct(of) => match of.fields.iter().position(|field| field.0 == label.text) {
                Some(position) => return Ok((position as u32, of.fields[position].1.clone())),
                None => (codes::LABEL, format!("it has {}", listing(of.fields.iter().map(|field| &field.0)))),
            },
            Type::Array(..) => (codes::SHAPE, "take an element first, as in `a[0].label`".to_string()),
            _ => (codes::SHAPE, "only a structure has fields".to_string()),
        };
        let message = format!("{} has no field `{}`", self.describe(ty), label.text);
        self.report(Diagnostic::new(code, label.span, message).help(help));
        Err(Stop::Failed)
    }
}
