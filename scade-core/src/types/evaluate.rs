//! The values of constant expressions.
//!
//! The arithmetic is that of run time, except that an overflow or a division by zero is an error.
//! A cast and a shift drop bits on purpose, so they never overflow.

use std::cmp::Ordering;
use std::sync::Arc;

use super::constant::not_constant;
use super::requirement::range_of;
use super::{Checker, codes};
use crate::diagnostics::Diagnostic;
use crate::program::{BinaryOp, Expr, ExprId, ExprKind, Instance, Kind, OperatorId, Type, UnaryOp, Value};

/// Why an expression has no value.
enum Fault {
    /// An error that was reported elsewhere.
    Spoilt,
    Overflow,
    ZeroDivisor,
    /// Arrays or structures are compared.
    Comparison,
    /// The result is one that only the imported type's own arithmetic can give.
    Abstract,
}

/// How the values of one type are computed.
#[derive(Clone, Copy)]
enum Numbers {
    Range(i128, i128),
    Float32,
    Float64,
    /// An imported integer, or with `false` any imported number.
    Unbounded(bool),
}

impl Numbers {
    fn integer(self, value: Option<i128>) -> Result<Value, Fault> {
        match (self, value.ok_or(Fault::Overflow)?) {
            (Numbers::Range(least, most), value) if value < least || value > most => Err(Fault::Overflow),
            (Numbers::Float32, value) => self.float(f64::from(value as f32)),
            (Numbers::Float64, value) => self.float(value as f64),
            (_, value) => Ok(Value::Int(value)),
        }
    }

    /// Rounding the double result of one operation on two singles gives the single result.
    fn float(self, value: f64) -> Result<Value, Fault> {
        let value = if let Numbers::Float32 = self { f64::from(value as f32) } else { value };
        if value.is_finite() { Ok(Value::Float(value as f32, value)) } else { Err(Fault::Overflow) }
    }

    fn literal(self, value: &Value) -> Result<Value, Fault> {
        match (self, value) {
            (_, Value::Int(value)) => self.integer(Some(*value)),
            (Numbers::Float32, Value::Float(single, _)) => self.float(f64::from(*single)),
            _ => Ok(value.clone()),
        }
    }

    fn wrap(self, value: i128) -> Result<Value, Fault> {
        match self {
            Numbers::Range(least, most) => Ok(Value::Int(least + (value.wrapping_sub(least) & (most - least)))),
            _ => self.integer(Some(value)),
        }
    }

    fn cast(self, value: &Value) -> Result<Value, Fault> {
        match (self, value) {
            (_, Value::Int(value)) => self.wrap(*value),
            (Numbers::Range(least, most), Value::Float(_, value)) => {
                Ok(Value::Int((*value as i128).clamp(least, most)))
            }
            (Numbers::Unbounded(true), Value::Float(_, value)) => Ok(Value::Int(*value as i128)),
            (Numbers::Unbounded(false), _) => Err(Fault::Abstract),
            (_, Value::Float(_, value)) => self.float(*value),
            _ => Err(Fault::Spoilt),
        }
    }

    fn unary(self, op: UnaryOp, value: &Value) -> Result<Value, Fault> {
        match (self, op, value) {
            (_, _, Value::Bool(value)) => Ok(Value::Bool(!value)),
            (_, _, Value::Float(_, value)) => self.float(-value),
            (_, UnaryOp::Neg, Value::Int(value)) => self.integer(value.checked_neg()),
            (Numbers::Range(..), _, Value::Int(value)) => self.wrap(!value),
            _ => Err(Fault::Abstract),
        }
    }

    fn binary(self, op: BinaryOp, a: &Value, b: &Value) -> Result<Value, Fault> {
        use BinaryOp::*;
        let order = match (a, b) {
            (Value::Int(a), Value::Int(b)) => a.cmp(b),
            (Value::Float(_, a), Value::Float(_, b)) => a.partial_cmp(b).ok_or(Fault::Spoilt)?,
            (Value::Bool(a), Value::Bool(b)) => a.cmp(b),
            (Value::Case(a, None), Value::Case(b, None)) => a.cmp(b),
            _ => return Err(Fault::Comparison),
        };
        Ok(Value::Bool(match (op, a, b) {
            (Eq, ..) => order == Ordering::Equal,
            (Ne | Xor, ..) => order != Ordering::Equal,
            (Lt, ..) => order == Ordering::Less,
            (Le, ..) => order != Ordering::Greater,
            (Gt, ..) => order == Ordering::Greater,
            (Ge, ..) => order != Ordering::Less,
            (And, Value::Bool(a), Value::Bool(b)) => *a && *b,
            (Or, Value::Bool(a), Value::Bool(b)) => *a || *b,
            (_, Value::Int(a), Value::Int(b)) => return self.on_integers(op, *a, *b),
            (Add, Value::Float(_, a), Value::Float(_, b)) => return self.float(a + b),
            (Sub, Value::Float(_, a), Value::Float(_, b)) => return self.float(a - b),
            (Mul, Value::Float(_, a), Value::Float(_, b)) => return self.float(a * b),
            (Div, _, Value::Float(_, 0.0)) => return Err(Fault::ZeroDivisor),
            (Div, Value::Float(_, a), Value::Float(_, b)) => return self.float(a / b),
            _ => return Err(Fault::Spoilt),
        }))
    }

    fn on_integers(self, op: BinaryOp, a: i128, b: i128) -> Result<Value, Fault> {
        use BinaryOp::*;
        self.integer(match (op, self) {
            (Add, _) => a.checked_add(b),
            (Sub, _) => a.checked_sub(b),
            (Mul, _) => a.checked_mul(b),
            (Div | Mod, _) if b == 0 => return Err(Fault::ZeroDivisor),
            (Div, Numbers::Unbounded(false)) if a.checked_rem(b) != Some(0) => return Err(Fault::Abstract),
            (Div, _) => a.checked_div(b),
            (Mod, _) => a.checked_rem(b),
            (BitAnd, _) => Some(a & b),
            (BitOr, _) => Some(a | b),
            (BitXor, _) => Some(a ^ b),
            (Shl | Shr, _) if !(0..64).contains(&b) => Some(0),
            (Shl, _) => return self.wrap(a << b),
            _ => Some(a >> b),
        })
    }
}

impl Checker<'_> {
    /// The value of each expression of a finished unit; none where an error was reported.
    pub(super) fn evaluate(&self, instance: Option<&Instance>) -> Result<Vec<Option<Value>>, Diagnostic> {
        let exprs = &self.unit.body.exprs;
        let mut values = vec![None; exprs.len()];
        if self.unit.troubles > 0 {
            return Ok(values);
        }
        let closed = Instance::of(OperatorId::new(0));
        for (id, expr) in exprs.iter() {
            match self.value_of(expr, instance.unwrap_or(&closed), &values) {
                Ok(value) => values[id.index()] = Some(value),
                Err(fault) => self.explain(fault, expr).map_or(Ok(()), Err)?,
            }
        }
        Ok(values)
    }

    fn value_of(&self, expr: &Expr, instance: &Instance, values: &[Option<Value>]) -> Result<Value, Fault> {
        let program = &self.program;
        let get = |operand: &ExprId| values[operand.index()].as_ref().ok_or(Fault::Spoilt);
        let ty = instance.ty(program, &expr.ty);
        let numbers = match (range_of(&ty), program.kind_of(&ty, None)) {
            (Some((least, most)), _) => Numbers::Range(least, most),
            _ if ty == Type::Float32 => Numbers::Float32,
            (_, Some(Kind::Float)) => Numbers::Float64,
            (_, kind) => Numbers::Unbounded(kind != Some(Kind::Numeric)),
        };
        match &expr.kind {
            ExprKind::Literal(value) => numbers.literal(value),
            ExprKind::Size(size) => numbers.integer(instance.checked_size(program, size).map(i128::from)),
            ExprKind::Constant(id) => program.constants[*id].value.clone().ok_or(Fault::Spoilt),
            ExprKind::Unary(op, a) => numbers.unary(*op, get(a)?),
            ExprKind::Binary(op, a, b) => numbers.binary(*op, get(a)?, get(b)?),
            ExprKind::Cast(a) => numbers.cast(get(a)?),
            ExprKind::Array(parts) | ExprKind::Struct(parts) => {
                Ok(Value::Parts(parts.iter().map(|part| get(part).cloned()).collect::<Result<_, _>>()?))
            }
            ExprKind::Repeat(a) => Ok(Value::Repeat(Arc::new(get(a)?.clone()))),
            ExprKind::Variant(case, a) => Ok(Value::Case(*case, Some(Arc::new(get(a)?.clone())))),
            ExprKind::Field(a, position) => get(a)?.part(*position as usize).cloned().ok_or(Fault::Spoilt),
            ExprKind::Index(a, index) => {
                get(a)?.part(instance.size(program, index) as usize).cloned().ok_or(Fault::Spoilt)
            }
            _ => Err(Fault::Spoilt),
        }
    }

    fn explain(&self, fault: Fault, expr: &Expr) -> Option<Diagnostic> {
        let ty = self.program.show_type(&expr.ty, self.generics());
        let (message, help) = match fault {
            Fault::Spoilt => return None,
            Fault::Comparison => {
                return Some(not_constant(expr.span, "a constant", "a comparison of values that have parts"));
            }
            Fault::ZeroDivisor => ("this constant divides by zero".to_string(), "make the divisor other than zero"),
            Fault::Overflow => {
                (format!("this constant overflows `{ty}`"), "use a wider type, or a cast if it should wrap")
            }
            Fault::Abstract => {
                (format!("only Rust can compute this value of the imported type `{ty}`"), "import the constant instead")
            }
        };
        Some(Diagnostic::new(codes::EVALUATION, expr.span, message).help(help))
    }
}
