//! Predefined operators in prefix form.
//!
//! Applied directly, one is just its expression. Under a higher-order form it becomes an anonymous operator.

use super::Checker;
use super::access::Access;
use super::apply::{Port, Profile, Typed};
use super::group::{Group, Spread};
use super::unify::Origin;
use crate::names::{self, Primitive, TermId, TermKind};
use crate::program::{Anonymous, CalleeKind, ExprId, Role, Type};
use crate::source::{Name, Span};

fn title(primitive: Primitive) -> String {
    let text = match primitive {
        Primitive::Unary(op) => return format!("`{}$`", op.symbol()),
        Primitive::Binary(op) => return format!("`${}$`", op.symbol()),
        Primitive::Nary(op) => return format!("`({})`", op.symbol()),
        Primitive::Cast(_) => return "this cast".to_string(),
        Primitive::Plus => "+$",
        Primitive::IntDiv => "$div$",
        Primitive::Times => "$times$",
        Primitive::Concat => "$@$",
        Primitive::NaryConcat => "(@)",
        Primitive::Reverse => "reverse",
        Primitive::Transpose(..) => "transpose",
        Primitive::Pack => "pack",
        Primitive::FlattenRows | Primitive::Flatten(_) => "flatten",
        Primitive::Make(_) => "make",
    };
    format!("`{text}`")
}

impl Checker<'_> {
    /// The inputs of a predefined operator that is given `given` flows.
    fn primitive_inputs(&mut self, primitive: Primitive, given: usize, span: Span) -> Option<Vec<Type>> {
        let count = match primitive {
            Primitive::Binary(_) | Primitive::IntDiv | Primitive::Times | Primitive::Concat => 2,
            Primitive::Nary(_) | Primitive::NaryConcat => given.max(2),
            Primitive::Flatten(ty) => return Some(vec![self.one_type(ty)]),
            Primitive::Make(ty) => {
                let ty = self.one_type(ty);
                return Some(
                    self.structure_type(&ty, "build from its fields", span)?
                        .fields
                        .iter()
                        .map(|field| field.1.clone())
                        .collect(),
                );
            }
            _ => 1,
        };
        Some((0..count).map(|_| self.unknown(None, Origin::Flow, span)).collect())
    }

    pub(super) fn apply_primitive(
        &mut self,
        primitive: Primitive,
        callee: &names::Callee,
        args: TermId,
        span: Span,
    ) -> Group<ExprId> {
        let given = match (primitive, &self.term(args).kind) {
            (Primitive::Times, TermKind::List(items)) if items.len() == 2 => {
                Group::of(vec![self.integer(items[0].1), self.flow(items[1].1)])
            }
            _ => self.group(args),
        };
        let Some(inputs) = self.primitive_inputs(primitive, given.count(), callee.span) else { return self.lost() };
        let (shape, title) = (Group::of(inputs), title(primitive));
        let operands =
            self.complete(Spread::new(&shape, &given), &shape, &given, format_args!("the inputs of {title}"), span);
        for (&operand, ty) in operands.iter().zip(shape.flows()) {
            // `make` and `flatten` check their own operands.
            if let Type::Var(_) = ty {
                self.unify(&ty, &self.type_of(operand), span);
            }
        }
        self.primitive(primitive, callee, &operands, span)
    }

    pub(super) fn wrapped_primitive(
        &mut self,
        primitive: Primitive,
        callee: &names::Callee,
        arity: usize,
    ) -> Option<Typed> {
        let span = callee.span;
        let types = self.primitive_inputs(primitive, arity, span)?;
        let scope = self.anonymous_scope(span);
        self.inside(scope, |this| {
            let name = |position| Name { text: format!("operand{}", position + 1).into(), span };
            let inputs: Vec<_> = types
                .iter()
                .enumerate()
                .map(|(position, ty)| this.hidden_var(name(position), ty.clone(), Role::Input))
                .collect();
            let operands: Vec<_> = inputs.iter().map(|&input| this.read(input, span)).collect();
            let results = this.primitive(primitive, callee, &operands, span);
            if let Group::Lost = results {
                return None;
            }
            let results = results.flows();
            let profile = Profile {
                inputs: types.into_iter().map(Port::plain).collect(),
                outputs: results.iter().map(|&result| Port::plain(this.type_of(result))).collect(),
                title: title(primitive),
            };
            let outputs = results.into_iter().map(|result| this.name_flow("result", result)).collect();
            Some(profile.of(CalleeKind::Anonymous(Anonymous { scope, inputs, outputs }), span))
        })
    }

    /// The operator on one operand for each of its inputs.
    fn primitive(
        &mut self,
        primitive: Primitive,
        callee: &names::Callee,
        operands: &[ExprId],
        span: Span,
    ) -> Group<ExprId> {
        let count = if let Primitive::Pack = primitive { 2 } else { 0 };
        let (Some(sizes), [first, rest @ ..]) = (self.sizes(callee, count, &title(primitive)), operands) else {
            return self.lost();
        };
        let first = *first;
        Group::One(match primitive {
            Primitive::Unary(op) => self.unary(op, first, span),
            Primitive::Plus => self.plus(first, span),
            Primitive::Binary(op) | Primitive::Nary(op) => rest.iter().fold(first, |a, &b| self.binary(op, a, b, span)),
            Primitive::IntDiv => self.integer_division(first, rest[0], span),
            Primitive::Cast(ty) => self.cast(first, ty, span),
            Primitive::Times => self.times(first, rest[0], span),
            Primitive::Concat | Primitive::NaryConcat => {
                rest.iter().fold(first, |a, &b| self.access(a, Access::Concat(b), span))
            }
            Primitive::Reverse => self.access(first, Access::Reverse, span),
            Primitive::Transpose(a, b) => self.access(first, Access::Transpose(a, b), span),
            Primitive::Pack => self.access(first, Access::Pack(sizes[0].clone(), sizes[1].clone()), span),
            Primitive::FlattenRows => self.access(first, Access::Flatten, span),
            Primitive::Make(ty) => {
                let ty = self.one_type(ty);
                self.make(&Group::of(operands.to_vec()), &ty, span)
            }
            Primitive::Flatten(ty) => {
                let ty = self.one_type(ty);
                return self.parts(first, &ty, span);
            }
        })
    }
}
