//! Booleans, numbers and arrays of them, as the 64-bit words that `player.rs` reads and writes.

use scade_core::interpreter::Datum;
use scade_core::program::{Size, Type};

/// The scalars of a value, in order.
pub fn scalars(datum: &Datum) -> Vec<&Datum> {
    match datum {
        Datum::Parts(parts) => parts.iter().flat_map(scalars).collect(),
        scalar => vec![scalar],
    }
}

/// A value of type `ty`, whose scalars `scalar` gives in order.
pub fn build(ty: &Type, scalar: &mut dyn FnMut(&Type) -> Datum) -> Datum {
    match ty {
        Type::Array(element, Size::Known(length)) => {
            Datum::Parts((0..*length).map(|_| build(element, scalar)).collect())
        }
        _ => scalar(ty),
    }
}

pub(crate) fn encode(scalar: &Datum) -> u64 {
    match *scalar {
        Datum::Bool(value) => value.into(),
        Datum::Int(value) => value as u64,
        Datum::F32(value) => value.to_bits().into(),
        Datum::F64(value) => value.to_bits(),
        _ => panic!("a trace holds only Booleans and numbers, not {scalar:?}"),
    }
}

pub(crate) fn decode(word: u64, ty: &Type) -> Datum {
    match ty {
        Type::Bool => Datum::Bool(word != 0),
        Type::Signed(_) => Datum::Int((word as i64).into()),
        Type::Float32 => Datum::F32(f32::from_bits(word as u32)),
        Type::Float64 => Datum::F64(f64::from_bits(word)),
        _ => Datum::Int(word.into()),
    }
}

pub(crate) fn show(value: Option<&Datum>) -> String {
    match value {
        None => "absent".to_owned(),
        Some(Datum::Bool(value)) => value.to_string(),
        Some(Datum::Int(value)) => value.to_string(),
        Some(Datum::F32(value)) => format!("{value:?}"),
        Some(Datum::F64(value)) => format!("{value:?}"),
        Some(whole) => format!("[{}]", whole.parts().iter().map(Some).map(show).collect::<Vec<_>>().join(",")),
    }
}
