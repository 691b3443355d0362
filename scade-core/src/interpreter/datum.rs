//! Values at run time.

use std::ops::RangeInclusive;
use std::sync::Arc;

use crate::program::{Program, Size, Type, Value};

/// A value of a closed type. Equality is the language's: NaN equals nothing.
#[derive(Clone, Debug, PartialEq)]
pub enum Datum {
    /// A Boolean.
    Bool(bool),
    /// An integer within the range of its type, or a character's code.
    Int(i128),
    /// A `float32`.
    F32(f32),
    /// A `float64`.
    F64(f64),
    /// A case of an enumeration or variant, by position, with its payload.
    Case(u32, Option<Arc<Datum>>),
    /// The elements of an array, or the fields of a structure.
    Parts(Arc<[Datum]>),
    /// A value of an imported type, which only Rust can look into.
    Opaque,
}

/// What a flow carries in a cycle where it is present.
#[derive(Clone, Debug, PartialEq)]
pub struct Flow {
    /// Its value. An undefined one is computed as if each `pre` started from zero.
    pub datum: Datum,
    /// False if it comes from the first cycle of a `pre`, or of a `last` with no initial value.
    pub defined: bool,
}

impl Flow {
    pub(super) fn of(datum: Datum) -> Flow {
        Flow { datum, defined: true }
    }

    /// Another value that is as defined as this one.
    pub(super) fn with(&self, datum: Datum) -> Flow {
        Flow { datum, defined: self.defined }
    }

    /// This flow, undefined unless `defined` holds too.
    pub(super) fn and(mut self, defined: bool) -> Flow {
        self.defined &= defined;
        self
    }

    /// An array or a structure, which is defined when all its parts are.
    pub(super) fn gather(parts: Vec<Flow>) -> Flow {
        let defined = parts.iter().all(|part| part.defined);
        Flow { datum: Datum::Parts(parts.into_iter().map(|part| part.datum).collect()), defined }
    }
}

/// The values of a closed integer type, or the codes of `char`.
pub fn int_range(ty: &Type) -> Option<RangeInclusive<i128>> {
    match *ty {
        Type::Char => Some(0..=255),
        Type::Signed(Size::Known(bits @ 1..=64)) => Some(-(1 << (bits - 1))..=(1 << (bits - 1)) - 1),
        Type::Unsigned(Size::Known(bits @ 1..=64)) => Some(0..=(1 << bits) - 1),
        _ => None,
    }
}

/// The length of a closed array type.
pub(super) fn length(ty: &Type) -> usize {
    match *ty {
        Type::Array(_, Size::Known(length)) => length.max(0) as usize,
        _ => 0,
    }
}

impl Datum {
    /// False, 0, the first case, or an aggregate of those, for a closed type.
    pub fn zero(program: &Program, ty: &Type) -> Datum {
        match ty {
            Type::Bool => Datum::Bool(false),
            Type::Char | Type::Signed(_) | Type::Unsigned(_) | Type::Float32 | Type::Float64 => Datum::number(0, ty),
            Type::Array(element, _) => Datum::zero(program, element).repeat(length(ty)),
            Type::Struct(of) => Datum::Parts(of.fields.iter().map(|(_, ty)| Datum::zero(program, ty)).collect()),
            Type::Enum(id) => {
                let payload = program.cases(*id).first().and_then(|case| case.payload.as_ref());
                Datum::Case(0, payload.map(|ty| Arc::new(Datum::zero(program, ty))))
            }
            Type::Imported(_) | Type::Var(_) | Type::Error => Datum::Opaque,
        }
    }

    /// A literal or a constant, read as a closed type.
    pub(super) fn known(program: &Program, value: &Value, ty: &Type) -> Datum {
        let known = |value, ty| Datum::known(program, value, ty);
        match (value, ty) {
            (Value::Bool(value), _) => Datum::Bool(*value),
            (Value::Int(value), _) => Datum::number(*value, ty),
            (Value::Float(value, _), Type::Float32) => Datum::F32(*value),
            (Value::Float(_, value), Type::Float64) => Datum::F64(*value),
            (Value::Case(case, payload), Type::Enum(id)) => {
                let typed = payload.as_deref().zip(program.cases(*id)[*case as usize].payload.as_ref());
                Datum::Case(*case, typed.map(|(value, ty)| Arc::new(known(value, ty))))
            }
            (Value::Parts(parts), Type::Array(element, _)) => {
                Datum::Parts(parts.iter().map(|part| known(part, element)).collect())
            }
            (Value::Parts(parts), Type::Struct(of)) => {
                Datum::Parts(parts.iter().zip(&of.fields).map(|(part, (_, ty))| known(part, ty)).collect())
            }
            (Value::Repeat(part), Type::Array(element, _)) => known(part, element).repeat(length(ty)),
            _ => Datum::Opaque,
        }
    }

    /// An integer as a closed numeric type: wrapped into its range, or rounded.
    pub(super) fn number(value: i128, ty: &Type) -> Datum {
        match (ty, int_range(ty)) {
            (Type::Float32, _) => Datum::F32(value as f32),
            (Type::Float64, _) => Datum::F64(value as f64),
            (_, Some(range)) => {
                let (low, high) = range.into_inner();
                Datum::Int((value.wrapping_sub(low) & (high - low)) + low)
            }
            (_, None) => Datum::Opaque,
        }
    }

    pub(super) fn repeat(self, count: usize) -> Datum {
        Datum::Parts(std::iter::repeat_n(self, count).collect())
    }

    /// The elements or fields; none for a scalar.
    pub fn parts(&self) -> &[Datum] {
        match self {
            Datum::Parts(parts) => parts,
            _ => &[],
        }
    }

    /// The element or field at `position`.
    pub(super) fn part(&self, position: usize) -> Datum {
        self.parts().get(position).cloned().unwrap_or(Datum::Opaque)
    }

    /// The position of its case, with 0 for `true` and 1 for `false`.
    pub(super) fn case(&self) -> Option<u32> {
        match *self {
            Datum::Bool(value) => Some(u32::from(!value)),
            Datum::Case(case, _) => Some(case),
            _ => None,
        }
    }

    pub(super) fn int(&self) -> Option<i128> {
        match *self {
            Datum::Int(value) => Some(value),
            _ => None,
        }
    }

    pub(super) fn is_true(&self) -> bool {
        matches!(self, Datum::Bool(true))
    }

    /// Whether both are the same bit for bit, except that any NaN is the same as any other.
    pub fn is_same(&self, other: &Datum) -> bool {
        match (self, other) {
            (Datum::F32(a), Datum::F32(b)) => a.to_bits() == b.to_bits() || (a.is_nan() && b.is_nan()),
            (Datum::F64(a), Datum::F64(b)) => a.to_bits() == b.to_bits() || (a.is_nan() && b.is_nan()),
            (Datum::Case(x, Some(a)), Datum::Case(y, Some(b))) => x == y && a.is_same(b),
            (Datum::Parts(a), Datum::Parts(b)) => a.len() == b.len() && a.iter().zip(&**b).all(|(a, b)| a.is_same(b)),
            _ => self == other,
        }
    }
}
