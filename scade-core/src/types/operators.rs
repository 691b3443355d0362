//! The operators on scalars.

use super::{Checker, codes};
use crate::diagnostics::Diagnostic;
use crate::names::{Literal, Term, TermId, TermKind, TypeTermId};
use crate::program::{BinaryOp, ExprId, ExprKind, Kind, Type, UnaryOp};
use crate::source::Span;

impl<'m> Checker<'m> {
    pub(super) fn prefix(&mut self, op: UnaryOp, term: TermId, span: Span) -> ExprId {
        let operand = self.flow(term);
        let result = self.unary(op, operand, span);
        if op == UnaryOp::Neg && matches!(self.term(term).kind, TermKind::Literal(Literal::Int { .. })) {
            self.unit.negated.push(result);
        }
        result
    }

    pub(super) fn unary(&mut self, op: UnaryOp, operand: ExprId, span: Span) -> ExprId {
        let what = format_args!("the operand of `{}`", op.symbol());
        let fits = match op {
            UnaryOp::Not => self.expect(operand, &Type::Bool, what, None),
            UnaryOp::Neg => self.expect_kind(operand, Kind::Numeric, what),
            UnaryOp::BitNot => self.expect_kind(operand, Kind::Unsigned, what),
        };
        self.push(ExprKind::Unary(op, operand), if fits { self.type_of(operand) } else { Type::Error }, span)
    }

    pub(super) fn plus(&mut self, operand: ExprId, span: Span) -> ExprId {
        if self.expect_kind(operand, Kind::Numeric, format_args!("the operand of `+`")) {
            operand
        } else {
            self.error(span)
        }
    }

    /// Swan's `!`. On a scalar it can only be Rust's negation, written out of habit.
    pub(super) fn in_place(&mut self, operand: ExprId, span: Span) -> ExprId {
        if !matches!(self.head(&self.type_of(operand)), Type::Bool | Type::Signed(_) | Type::Unsigned(_)) {
            return operand;
        }
        let error = Diagnostic::new(codes::SHAPE, span, "`!` marks an array or a structure to be updated in place");
        self.report(error.help("to negate, write `not` for a Boolean and `lnot` for bits"));
        self.error(span)
    }

    /// An infix operator, with those down its left side: a long sum takes no stack.
    pub(super) fn binary_chain(&mut self, mut term: &'m Term) -> ExprId {
        let mut chain = Vec::new();
        let mut first = None;
        while let TermKind::Binary(op, left, right) = term.kind {
            chain.push((op, right, term.span));
            first = Some(left);
            term = self.term(left);
        }
        let mut result = self.flow(first.expect("the term is an infix operator"));
        while let Some((op, right, span)) = chain.pop() {
            let right = self.flow(right);
            result = self.binary(op, result, right, span);
        }
        result
    }

    pub(super) fn binary(&mut self, op: BinaryOp, a: ExprId, b: ExprId, span: Span) -> ExprId {
        use BinaryOp::*;
        let symbol = op.symbol();
        let ty = match op {
            Add | Sub | Mul | Div => self.numbers(a, b, Kind::Numeric, symbol),
            Mod => self.numbers(a, b, Kind::Integer, symbol),
            BitAnd | BitOr | BitXor => self.numbers(a, b, Kind::Unsigned, symbol),
            Shl | Shr => {
                let fits = self.expect_kind(a, Kind::Unsigned, format_args!("the value that `{symbol}` shifts"));
                self.expect_kind(b, Kind::Integer, format_args!("the amount of `{symbol}`"));
                self.unit.unknowns.preferences.push((self.type_of(b), self.type_of(a)));
                if fits { self.type_of(a) } else { Type::Error }
            }
            And | Or | Xor => {
                let what = format_args!("an operand of `{symbol}`");
                if self.expect(a, &Type::Bool, what, None) && self.expect(b, &Type::Bool, what, None) {
                    Type::Bool
                } else {
                    Type::Error
                }
            }
            Eq | Ne => {
                self.agree(a, b, format_args!("the operands of `{symbol}`"));
                Type::Bool
            }
            Lt | Le | Gt | Ge => {
                self.numbers(a, b, Kind::Numeric, symbol);
                Type::Bool
            }
        };
        self.push(ExprKind::Binary(op, a, b), ty, span)
    }

    /// The one type, of this kind, of the two operands of `symbol`.
    fn numbers(&mut self, a: ExprId, b: ExprId, kind: Kind, symbol: &str) -> Type {
        let what = format_args!("an operand of `{symbol}`");
        if self.expect_kind(a, kind, what) && self.expect_kind(b, kind, what) {
            self.agree(a, b, format_args!("the operands of `{symbol}`"))
        } else {
            Type::Error
        }
    }

    pub(super) fn integer_division(&mut self, a: ExprId, b: ExprId, span: Span) -> ExprId {
        let ty = self.numbers(a, b, Kind::Integer, "div");
        self.push(ExprKind::Binary(BinaryOp::Div, a, b), ty, span)
    }

    pub(super) fn cast(&mut self, operand: ExprId, target: TypeTermId, span: Span) -> ExprId {
        let ty = self.one_type(target);
        if self.restrict(&ty, Kind::Numeric) {
            self.expect_kind(operand, Kind::Numeric, format_args!("the operand of a cast"));
            self.unit.unknowns.preferences.push((self.type_of(operand), ty.clone()));
        } else {
            let message = format!("a cast gives a number, and {} is not a numeric type", self.describe(&ty));
            let help = match ty {
                Type::Var(_) => "give the type variable a kind, as in `where 'T numeric`",
                _ => "use a comparison, `if` or `case` to compute such a value",
            };
            self.report(Diagnostic::new(codes::KIND, self.model.type_terms[target].span, message).help(help));
        }
        self.push(ExprKind::Cast(operand), ty, span)
    }

    pub(super) fn times(&mut self, count: ExprId, condition: ExprId, span: Span) -> ExprId {
        self.remember(span, format_args!("`times`"));
        self.expect_kind(count, Kind::Signed, format_args!("the count of `times`"));
        self.expect(condition, &Type::Bool, format_args!("the condition of `times`"), None);
        self.push(ExprKind::Times(count, condition), Type::Bool, span)
    }
}
