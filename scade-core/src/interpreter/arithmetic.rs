//! The operators on values. Each is total: integers wrap, and nothing traps.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Sub};

use super::datum::{Datum, int_range};
use crate::program::{BinaryOp, Pattern, Type, UnaryOp};

pub(super) fn unary(op: UnaryOp, a: &Datum, ty: &Type) -> Datum {
    match (op, a) {
        (UnaryOp::Not, Datum::Bool(a)) => Datum::Bool(!a),
        (UnaryOp::BitNot, Datum::Int(a)) => Datum::number(!a, ty),
        (UnaryOp::Neg, Datum::Int(a)) => Datum::number(-a, ty),
        (UnaryOp::Neg, Datum::F32(a)) => Datum::F32(-a),
        (UnaryOp::Neg, Datum::F64(a)) => Datum::F64(-a),
        _ => Datum::Opaque,
    }
}

/// `ty` is the type of the result.
pub(super) fn binary(op: BinaryOp, a: &Datum, b: &Datum, ty: &Type) -> Datum {
    let ordered = |wanted: fn(Ordering) -> bool| Datum::Bool(compare(a, b).is_some_and(wanted));
    match (op, a, b) {
        (BinaryOp::Eq, ..) => Datum::Bool(a == b),
        (BinaryOp::Ne | BinaryOp::Xor, ..) => Datum::Bool(a != b),
        (BinaryOp::And, ..) => Datum::Bool(a.is_true() && b.is_true()),
        (BinaryOp::Or, ..) => Datum::Bool(a.is_true() || b.is_true()),
        (BinaryOp::Lt, ..) => ordered(Ordering::is_lt),
        (BinaryOp::Le, ..) => ordered(Ordering::is_le),
        (BinaryOp::Gt, ..) => ordered(Ordering::is_gt),
        (BinaryOp::Ge, ..) => ordered(Ordering::is_ge),
        (_, Datum::Int(a), Datum::Int(b)) => Datum::number(on_integers(op, *a, *b), ty),
        (_, Datum::F32(a), Datum::F32(b)) => Datum::F32(on_floats(op, *a, *b)),
        (_, Datum::F64(a), Datum::F64(b)) => Datum::F64(on_floats(op, *a, *b)),
        _ => Datum::Opaque,
    }
}

fn compare(a: &Datum, b: &Datum) -> Option<Ordering> {
    match (a, b) {
        (Datum::Int(a), Datum::Int(b)) => a.partial_cmp(b),
        (Datum::F32(a), Datum::F32(b)) => a.partial_cmp(b),
        (Datum::F64(a), Datum::F64(b)) => a.partial_cmp(b),
        _ => None,
    }
}

/// Exact in its low 64 bits, which are all that the caller keeps.
fn on_integers(op: BinaryOp, a: i128, b: i128) -> i128 {
    match op {
        BinaryOp::Add => a + b,
        BinaryOp::Sub => a - b,
        BinaryOp::Mul => a.wrapping_mul(b),
        BinaryOp::Div => a.checked_div(b).unwrap_or(0),
        BinaryOp::Mod => a.checked_rem(b).unwrap_or(a),
        BinaryOp::BitAnd => a & b,
        BinaryOp::BitOr => a | b,
        BinaryOp::BitXor => a ^ b,
        BinaryOp::Shl if (0..64).contains(&b) => a << b,
        BinaryOp::Shr if (0..64).contains(&b) => a >> b,
        _ => 0,
    }
}

fn on_floats<F>(op: BinaryOp, a: F, b: F) -> F
where
    F: Add<Output = F> + Sub<Output = F> + Mul<Output = F> + Div<Output = F>,
{
    match op {
        BinaryOp::Add => a + b,
        BinaryOp::Sub => a - b,
        BinaryOp::Mul => a * b,
        _ => a / b,
    }
}

pub(super) fn cast(a: &Datum, ty: &Type) -> Datum {
    let float = match *a {
        Datum::Int(a) => return Datum::number(a, ty),
        Datum::F32(a) => f64::from(a),
        Datum::F64(a) => a,
        _ => return Datum::Opaque,
    };
    match (ty, int_range(ty)) {
        (Type::Float32, _) => Datum::F32(float as f32),
        (Type::Float64, _) => Datum::F64(float),
        (_, Some(range)) => Datum::Int((float as i128).clamp(*range.start(), *range.end())),
        (_, None) => Datum::Opaque,
    }
}

/// The position of the first pattern that matches.
pub(super) fn choose<T>(value: &Datum, arms: &[(Pattern, T)]) -> usize {
    let matches = |(pattern, _): &(Pattern, T)| match *pattern {
        Pattern::Case(case) => value.case() == Some(case),
        Pattern::Int(number) => value.int() == Some(number),
        Pattern::Any => true,
    };
    arms.iter().position(matches).unwrap_or(0)
}

/// Exchanges two dimensions of an array. `ty` is the type of the result.
pub(super) fn transpose(array: &Datum, dimensions: (usize, usize), ty: &Type, indexes: &mut Vec<usize>) -> Datum {
    match ty {
        Type::Array(element, _) if indexes.len() <= dimensions.0.max(dimensions.1) => {
            let row = (0..super::datum::length(ty)).map(|index| {
                indexes.push(index);
                let part = transpose(array, dimensions, element, indexes);
                indexes.pop();
                part
            });
            Datum::Parts(row.collect())
        }
        _ => {
            let mut source = indexes.clone();
            source.swap(dimensions.0, dimensions.1);
            source.iter().fold(array.clone(), |whole, &index| whole.part(index))
        }
    }
}

/// The `length` elements from `start` on.
pub(super) fn slice(array: &Datum, start: usize, length: usize) -> Datum {
    Datum::Parts((start..start + length).map(|index| array.part(index)).collect())
}

/// The part at the end of `path`, unless an index is out of range.
pub(super) fn lookup<'a>(whole: &'a Datum, path: &[usize]) -> Option<&'a Datum> {
    path.iter().try_fold(whole, |whole, &index| whole.parts().get(index))
}

/// A copy with the part at the end of `path` replaced, unless an index is out of range.
pub(super) fn update(whole: &Datum, path: &[usize], part: Datum) -> Datum {
    let [index, rest @ ..] = path else { return part };
    let mut parts = whole.parts().to_vec();
    if let Some(old) = parts.get_mut(*index) {
        *old = update(old, rest, part);
    }
    Datum::Parts(parts.into())
}
