//! The constructors of arrays, structures and variants, and the forms that take a whole one apart.

use std::sync::Arc;

use super::group::{Group, Label, Spread};
use super::{Checker, codes};
use crate::diagnostics::Diagnostic;
use crate::limits;
use crate::names::TermId;
use crate::program::{ExprId, ExprKind, Size, StructType, Type, TypeId, Value};
use crate::source::{Name, Span};

impl Checker<'_> {
    pub(super) fn enumerator(&mut self, ty: TypeId, case: u32, given: Option<TermId>, span: Span) -> ExprId {
        let given = given.map_or(Group::Many(Vec::new()), |list| self.group(list));
        let Some(declared) = self.program.cases(ty).get(case as usize) else { return self.error(span) };
        let (name, payload) = (declared.name.text.clone(), declared.payload.clone());
        let what = format_args!("what `{name}` carries");
        let kind = match payload {
            None => {
                self.fit(&given, &Group::Many(Vec::new()), what, span);
                ExprKind::Literal(Value::Case(case, None))
            }
            // The fields of a structure may stand for the structure.
            Some(payload @ Type::Struct(_)) if !given.single().is_some_and(|&flow| self.may_be(flow, &payload)) => {
                ExprKind::Variant(case, self.make(&given, &payload, span))
            }
            Some(payload) => ExprKind::Variant(case, self.fit(&given, &Group::One(payload), what, span)[0]),
        };
        self.push(kind, Type::Enum(ty), span)
    }

    /// Whether `flow` is the whole of a declared structure, or not known yet to be something else.
    fn may_be(&mut self, flow: ExprId, structure: &Type) -> bool {
        let ty = self.head(&self.type_of(flow));
        let is_declared = matches!(structure, Type::Struct(of) if of.nominal.is_some());
        ty == *structure || (is_declared && matches!(ty, Type::Var(_)) && self.kind_of(&ty).is_none())
    }

    pub(super) fn array(&mut self, list: TermId, span: Span) -> ExprId {
        let list = self.group(list);
        let Some(elements) = self.positional(&list, "an array", span) else { return self.error(span) };
        if elements.is_empty() {
            let error = Diagnostic::new(codes::SIZE, span, "an array must have at least one element");
            self.report(error.help("write its elements between the brackets"));
            return self.error(span);
        }
        let element = self.common_type(&elements, "the elements of this array");
        let ty = self.array_of(element, Size::Known(elements.len() as i64), span);
        self.push(ExprKind::Array(elements), ty, span)
    }

    pub(super) fn repeat_each(&mut self, value: TermId, size: TermId, span: Span) -> Group<ExprId> {
        let (flows, size) = (self.group(value), self.positive_size(size, "the size of an array"));
        flows.map(&mut |&flow| match &size {
            Some(size) => self.repeat(flow, size, span),
            None => self.error(span),
        })
    }

    pub(super) fn repeat(&mut self, flow: ExprId, size: &Size, span: Span) -> ExprId {
        let ty = self.array_of(self.type_of(flow), size.clone(), span);
        self.push(ExprKind::Repeat(flow), ty, span)
    }

    pub(super) fn structure(&mut self, fields: &[(Name, TermId)], span: Span) -> ExprId {
        let values: Vec<_> = fields.iter().map(|field| self.flow(field.1)).collect();
        let types = std::iter::zip(fields, &values).map(|(field, &value)| (field.0.text.clone(), self.type_of(value)));
        let ty = self.bounded(Type::Struct(Arc::new(StructType { nominal: None, fields: types.collect() })), span);
        self.push(ExprKind::Struct(values), ty, span)
    }

    /// Builds a structure of type `ty` from the flows of its fields.
    pub(super) fn make(&mut self, given: &Group<ExprId>, ty: &Type, span: Span) -> ExprId {
        let Some(of) = self.structure_type(ty, "build from its fields", span) else { return self.error(span) };
        let fields = of.fields.iter().map(|(label, ty)| (Label::Parameter(label.clone()), Group::One(ty.clone())));
        let shape = Group::Many(fields.collect());
        let spread = Spread::new(&shape, given);
        let values = self.complete(spread, &shape, given, format_args!("the fields of this structure"), span);
        for (&value, (label, ty)) in values.iter().zip(&of.fields) {
            self.expect(value, ty, format_args!("the field `{label}`"), None);
        }
        self.push(ExprKind::Struct(values), ty.clone(), span)
    }

    pub(super) fn structure_type(&mut self, ty: &Type, purpose: &str, span: Span) -> Option<Arc<StructType>> {
        match ty {
            Type::Struct(of) => return Some(of.clone()),
            Type::Error => {}
            _ => {
                let message = format!("{} is not a structure to {purpose}", self.describe(ty));
                self.report(
                    Diagnostic::new(codes::SHAPE, span, message)
                        .help("name a structure type; `[a, b]` builds an array"),
                );
            }
        }
        None
    }

    /// The fields or elements of `value`, which must have type `ty`. Swan labels the fields.
    pub(super) fn parts(&mut self, value: ExprId, ty: &Type, span: Span) -> Group<ExprId> {
        self.expect(value, ty, format_args!("the value to take apart"), None);
        if let (Type::Array(element, length), false) = (ty, self.is_swan()) {
            let Some(length) = length.known().filter(|&length| length <= limits::GROUP_FLOWS as i64) else {
                self.group_too_large(span);
                return Group::Lost;
            };
            let element = |at| self.push(ExprKind::Index(value, Size::Known(at)), Type::clone(element), span);
            return Group::of((0..length).map(element).collect());
        }
        let Some(of) = self.structure_type(ty, "take apart", span) else { return self.lost() };
        let fields = of.fields.iter().enumerate().map(|(position, (label, ty))| {
            let label = if self.is_swan() { Label::Parameter(label.clone()) } else { Label::None };
            (label, Group::One(self.push(ExprKind::Field(value, position as u32), ty.clone(), span)))
        });
        Group::list(fields.collect())
    }
}
