//! Type expressions and group expressions.

use std::sync::Arc;

use super::group::{Group, Label};
use super::requirement::Need;
use super::{Checker, codes};
use crate::diagnostics::Diagnostic;
use crate::limits;
use crate::names::{TermId, TypeTermId, TypeTermKind};
use crate::program::{Size, StructType, Type, TypeDef};
use crate::source::{Name, Span};
use crate::util::deep;

/// The label of a member that is written with this name, or without one.
pub fn label_of(name: &Option<Name>) -> Label {
    name.as_ref().map_or(Label::None, |name| Label::Written(name.text.clone()))
}

impl Checker<'_> {
    /// The type of one flow.
    pub(super) fn one_type(&mut self, id: TypeTermId) -> Type {
        let term = &self.model.type_terms[id];
        let ty = match &term.kind {
            TypeTermKind::Plain(ty) => match self.unit.arguments.clone() {
                Some(given) => self.substitute(ty, &given),
                None => ty.clone(),
            },
            TypeTermKind::Signed(bits) => self.width(*bits).map_or(Type::Error, Type::Signed),
            TypeTermKind::Unsigned(bits) => self.width(*bits).map_or(Type::Error, Type::Unsigned),
            TypeTermKind::Named(id) => match &self.program.types[*id].def {
                TypeDef::Alias(ty) => ty.clone(),
                TypeDef::Enum(_) => Type::Enum(*id),
                TypeDef::Imported(_) => Type::Imported(*id),
            },
            TypeTermKind::Array(element, length) => {
                let element = deep(|| self.one_type(*element));
                let length = self.positive_size(*length, "the size of an array");
                length.map_or(Type::Error, |length| self.array_of(element, length, term.span))
            }
            TypeTermKind::Struct(nominal, fields) => {
                let fields =
                    deep(|| fields.iter().map(|(label, ty)| (label.text.clone(), self.one_type(*ty))).collect());
                self.bounded(Type::Struct(Arc::new(StructType { nominal: *nominal, fields })), term.span)
            }
            TypeTermKind::NamedGroup(_) | TypeTermKind::Group(_) => {
                let error = Diagnostic::new(codes::GROUP, term.span, "expected a type, found a group");
                self.report(error.help("only variables and other groups can use a group; use a structure here"));
                Type::Error
            }
        };
        if let Type::Error = ty {
            self.unit.troubles += 1;
        }
        ty
    }

    fn width(&mut self, term: TermId) -> Option<Size> {
        let bits = self.size(term)?;
        self.require(Need::Width(bits.clone()), self.term(term).span).then_some(bits)
    }

    /// The types of a variable, which may be a group.
    pub(super) fn group_type(&mut self, id: TypeTermId) -> Group<Type> {
        let term = &self.model.type_terms[id];
        let members = match &term.kind {
            TypeTermKind::NamedGroup(group) => return self.groups[*group].clone(),
            TypeTermKind::Group(members) => members,
            _ => return Group::One(self.one_type(id)),
        };
        let group =
            Group::list(deep(|| members.iter().map(|(name, ty)| (label_of(name), self.group_type(*ty))).collect()));
        if !self.is_small(&group, term.span) {
            return Group::One(Type::Error);
        }
        let mut labels = group.labels();
        labels.sort();
        if let Some(pair) = labels.windows(2).find(|pair| pair[0] == pair[1]) {
            let error =
                Diagnostic::new(codes::LABEL, term.span, format!("this group has the label `{}` twice", pair[0]));
            self.report(
                error.help("a nested group adds its labels to the outer one, unless it has a label of its own"),
            );
            return Group::One(Type::Error);
        }
        group
    }

    /// Checks that a group that can be named, and so doubled, is within the limits.
    pub(super) fn is_small<T: Clone>(&mut self, group: &Group<T>, span: Span) -> bool {
        let (depth, members) = group.extent();
        let is_small = depth <= limits::TYPE_DEPTH && members <= limits::GROUP_FLOWS;
        if !is_small {
            self.group_too_large(span);
        }
        is_small
    }

    pub(super) fn group_too_large(&mut self, span: Span) {
        let message =
            format!("this group has more than {} flows or {} levels", limits::GROUP_FLOWS, limits::TYPE_DEPTH);
        self.report(Diagnostic::new(codes::LENGTH_LIMIT, span, message).help("carry the values in an array"));
    }
}
