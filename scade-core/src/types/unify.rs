//! Unknown types, and the unification that decides them.
//!
//! An unknown is a [`Type::Var`] past any declared one. None is left when its unit ends.

use std::sync::Arc;

use super::Checker;
use super::measure::too_deep;
use super::requirement::Need;
use super::unit::Arguments;
use crate::limits;
use crate::program::{Kind, Size, StructType, Type};
use crate::source::Span;

const FIRST_UNKNOWN: u32 = 1 << 31;

/// The position of the unknown that a type variable is, if it is one.
#[inline(always)]
pub fn unknown_at(variable: u32) -> Option<usize> {
    if variable >= FIRST_UNKNOWN { Some((variable - FIRST_UNKNOWN) as usize) } else { None }
}

/// What an unknown is the type of, which says what to do if nothing decides it.
#[derive(Clone, Debug)]
pub enum Origin {
    Literal,
    /// A size parameter, by position, used as a literal.
    SizeParam(u32),
    /// An index or a number of steps, which is an `int32` by default.
    Counter,
    Local(Arc<str>),
    /// A type variable of a callee.
    Variable(Arc<str>),
    /// Any other flow.
    Flow,
}

#[derive(Debug)]
pub struct Unknown {
    pub value: Option<Type>,
    pub kind: Option<Kind>,
    pub origin: Origin,
    pub span: Span,
    /// The postponed accesses that wait for it.
    pub waiting: Vec<usize>,
}

#[derive(Debug, Default)]
pub struct Unknowns {
    pub all: Vec<Unknown>,
    /// The postponed accesses that can be tried again.
    pub woken: Vec<usize>,
    /// Pairs of a type and what it becomes if nothing else decides it, in order of priority.
    pub preferences: Vec<(Type, Type)>,
    /// The ranges of unknowns that belong to statements with errors.
    pub excused: Vec<std::ops::Range<usize>>,
}

impl Unknowns {
    pub fn count(&self) -> usize {
        self.all.len()
    }

    pub fn excuse_from(&mut self, first: usize) {
        // Statements nest, so this range covers those that start after it does.
        while self.excused.last().is_some_and(|inner| inner.start >= first) {
            self.excused.pop();
        }
        self.excused.push(first..self.all.len());
    }

    pub fn ty(position: usize) -> Type {
        Type::Var(FIRST_UNKNOWN + position as u32)
    }

    /// The position of `ty`, if it is an unknown.
    #[inline(always)]
    pub fn position(ty: &Type) -> Option<usize> {
        if let Type::Var(variable) = ty { unknown_at(*variable) } else { None }
    }

    /// What `ty` is known to be at its top: an unknown only if that is undecided.
    pub fn head(&mut self, ty: &Type) -> Type {
        let Some(mut at) = Self::position(ty) else { return ty.clone() };
        let mut end = ty;
        while let Some(next) = Self::position(end)
            && let Some(value) = &self.all[next].value
        {
            end = value;
        }
        let end = end.clone();
        while let Some(value) = &mut self.all[at].value
            && let Some(next) = Self::position(value)
        {
            *value = end.clone();
            at = next;
        }
        end
    }

    pub fn decide(&mut self, position: usize, value: Type) {
        let unknown = &mut self.all[position];
        unknown.value = Some(value);
        if !unknown.waiting.is_empty() {
            self.woken.append(&mut unknown.waiting);
        }
    }
}

/// The kind of the types that have both kinds.
pub fn narrowest(a: Kind, b: Kind) -> Option<Kind> {
    if a.is_within(b) { Some(a) } else { b.is_within(a).then_some(b) }
}

impl Checker<'_> {
    pub(super) fn unknown(&mut self, kind: Option<Kind>, origin: Origin, span: Span) -> Type {
        self.unit.unknowns.all.push(Unknown { value: None, kind, origin, span, waiting: Vec::new() });
        Unknowns::ty(self.unit.unknowns.count() - 1)
    }

    #[inline(always)]
    pub(super) fn head(&mut self, ty: &Type) -> Type {
        self.unit.unknowns.head(ty)
    }

    /// The kind that `ty` is known to have.
    pub(super) fn kind_of(&mut self, ty: &Type) -> Option<Kind> {
        let ty = self.head(ty);
        match Unknowns::position(&ty) {
            Some(position) => self.unit.unknowns.all[position].kind,
            None => self.program.kind_of(&ty, self.generics()),
        }
    }

    /// Makes `ty` a type of this kind, if it can be.
    pub(super) fn restrict(&mut self, ty: &Type, kind: Kind) -> bool {
        let ty = self.head(ty);
        let Some(position) = Unknowns::position(&ty) else {
            return matches!(ty, Type::Error)
                || matches!(self.program.kind_of(&ty, self.generics()), Some(own) if own.is_within(kind));
        };
        let unknown = &mut self.unit.unknowns.all[position];
        let Some(both) = narrowest(unknown.kind.unwrap_or(kind), kind) else { return false };
        unknown.kind = Some(both);
        true
    }

    /// Makes two types the same, if they can be. Sizes that only an instance can compare are required at `span`.
    pub(super) fn unify(&mut self, a: &Type, b: &Type, span: Span) -> bool {
        self.unify_at(a, b, span, 0)
    }

    fn unify_at(&mut self, a: &Type, b: &Type, span: Span, depth: usize) -> bool {
        let (a, b) = (self.head(a), self.head(b));
        match (Unknowns::position(&a), Unknowns::position(&b)) {
            (Some(x), Some(y)) if x == y => return true,
            (Some(x), Some(y)) if x < y => return self.bind(y, a, span),
            (Some(x), _) => return self.bind(x, b, span),
            (_, Some(y)) => return self.bind(y, a, span),
            _ => {}
        }
        match (&a, &b) {
            (Type::Error, _) | (_, Type::Error) => {
                self.unit.troubles += 1;
                true
            }
            // Such a type is reported when the unit ends.
            _ if depth > limits::TYPE_DEPTH => true,
            (Type::Signed(m), Type::Signed(n)) | (Type::Unsigned(m), Type::Unsigned(n)) => self.same_size(m, n, span),
            (Type::Array(x, m), Type::Array(y, n)) => {
                self.unify_at(x, y, span, depth + 1) && self.same_size(m, n, span)
            }
            (Type::Struct(x), Type::Struct(y)) => {
                Arc::ptr_eq(x, y)
                    || (x.nominal == y.nominal
                        && x.fields.len() == y.fields.len()
                        && std::iter::zip(&x.fields, &y.fields)
                            .all(|(x, y)| x.0 == y.0 && self.unify_at(&x.1, &y.1, span, depth + 1)))
            }
            _ => a == b,
        }
    }

    fn same_size(&mut self, a: &Size, b: &Size, span: Span) -> bool {
        match (a, b) {
            (Size::Known(a), Size::Known(b)) => *a == *b,
            _ => a == b || self.keep(Need::Equal(a.clone(), b.clone()), span),
        }
    }

    fn bind(&mut self, position: usize, mut value: Type, span: Span) -> bool {
        if let Some(kind) = self.unit.unknowns.all[position].kind
            && !self.restrict(&value, kind)
        {
            return false;
        }
        if let Type::Array(..) | Type::Struct(_) = value {
            value = self.resolved(&value, span);
            if self.holds(&value, position) {
                return false;
            }
        }
        self.unit.unknowns.decide(position, value);
        true
    }

    fn holds(&mut self, ty: &Type, unknown: usize) -> bool {
        match ty {
            Type::Array(element, _) => self.holds(element, unknown),
            Type::Struct(of) => self.measure(ty).is_open && of.fields.iter().any(|field| self.holds(&field.1, unknown)),
            _ => Unknowns::position(ty) == Some(unknown),
        }
    }

    /// `ty` with what is known of its unknowns, or an error at `span` if that is past a limit.
    pub(super) fn resolved(&mut self, ty: &Type, span: Span) -> Type {
        let ty = self.head(ty);
        if !matches!(ty, Type::Array(..) | Type::Struct(_)) {
            return ty;
        }
        match self.resolve_parts(&ty, 0) {
            Some(ty) => self.bounded(ty, span),
            None => self.past_limit(too_deep(span)),
        }
    }

    fn resolve_parts(&mut self, ty: &Type, depth: usize) -> Option<Type> {
        let ty = self.head(ty);
        Some(match &ty {
            _ if depth > limits::TYPE_DEPTH => return None,
            Type::Array(..) | Type::Struct(_) if !self.measure(&ty).is_open => ty,
            Type::Array(element, length) => {
                Type::Array(Arc::new(self.resolve_parts(element, depth + 1)?), length.clone())
            }
            Type::Struct(of) => {
                let mut fields = of.fields.clone();
                for (_, field) in &mut fields {
                    *field = self.resolve_parts(field, depth + 1)?;
                }
                Type::Struct(Arc::new(StructType { nominal: of.nominal, fields }))
            }
            _ => ty,
        })
    }

    /// A type of a callee's signature, in the terms of its caller.
    pub(super) fn substitute(&mut self, ty: &Type, given: &Arguments) -> Type {
        match ty {
            Type::Signed(width) => Type::Signed(given.size(&self.program, width)),
            Type::Unsigned(width) => Type::Unsigned(given.size(&self.program, width)),
            Type::Array(element, length) => {
                Type::Array(Arc::new(self.substitute(element, given)), given.size(&self.program, length))
            }
            Type::Struct(of) if self.measure(ty).is_open => {
                let fields = of.fields.iter().map(|(label, ty)| (label.clone(), self.substitute(ty, given))).collect();
                Type::Struct(Arc::new(StructType { nominal: of.nominal, fields }))
            }
            Type::Var(index) => given.types.get(*index as usize).cloned().unwrap_or(Type::Error),
            _ => ty.clone(),
        }
    }
}
