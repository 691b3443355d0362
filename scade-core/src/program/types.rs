//! Types and sizes. Aliases are resolved, so closed types are equivalent exactly when equal.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::{BinaryOp, ConstId, Operator, Program, TypeDef, TypeId, UnaryOp};
use crate::util::Multiply;

/// A numeric kind, as in `where 'T signed`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// Any number.
    Numeric,
    /// A float.
    Float,
    /// An integer.
    Integer,
    /// A signed integer.
    Signed,
    /// An unsigned integer.
    Unsigned,
}

/// The type of one flow. It is *closed* when it has no variable and only known sizes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// Stands where an error was reported.
    Error,
    /// `bool`.
    Bool,
    /// `char`.
    Char,
    /// `signed<<n>>`.
    Signed(Size),
    /// `unsigned<<n>>`.
    Unsigned(Size),
    /// `float32`.
    Float32,
    /// `float64`.
    Float64,
    /// `T^n`.
    Array(Arc<Type>, Size),
    /// A structure.
    Struct(Arc<StructType>),
    /// An enumeration or a variant.
    Enum(TypeId),
    /// An imported type.
    Imported(TypeId),
    /// A type variable of the enclosing operator.
    Var(u32),
}

/// A structure type.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct StructType {
    /// The declaration of a Swan structure, which equals no other.
    pub nominal: Option<TypeId>,
    /// The labels and their types.
    pub fields: Vec<(Arc<str>, Type)>,
}

/// An integer known at compile time, or once the size parameters are.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Size {
    /// A number.
    Known(i64),
    /// A size parameter of the enclosing operator.
    Param(u32),
    /// An operator on a size that depends on parameters.
    Unary(UnaryOp, Arc<Size>),
    /// An operator on sizes that depend on parameters.
    Binary(BinaryOp, Arc<(Size, Size)>),
    /// A part of a constant, by positions of elements and fields that depend on parameters.
    Part(ConstId, Arc<[Size]>),
}

impl Kind {
    /// Whether every type of kind `self` is also of kind `wider`.
    pub fn is_within(self, wider: Kind) -> bool {
        self == wider
            || wider == Kind::Numeric
            || (wider == Kind::Integer && matches!(self, Kind::Signed | Kind::Unsigned))
    }

    /// Its keyword.
    pub fn keyword(self) -> &'static str {
        match self {
            Kind::Numeric => "numeric",
            Kind::Float => "float",
            Kind::Integer => "integer",
            Kind::Signed => "signed",
            Kind::Unsigned => "unsigned",
        }
    }
}

impl StructType {
    /// A hash of its first fields, which takes the same time however large it is.
    pub fn fingerprint(&self) -> u64 {
        let mut hasher = Multiply::default();
        for (label, field) in self.fields.iter().take(16) {
            let mut ty = field;
            while let Type::Array(element, length) = ty {
                length.hash(&mut hasher);
                ty = element;
            }
            match ty {
                Type::Struct(inner) => (label, inner.fields.first().map(|first| &first.0)).hash(&mut hasher),
                _ => (label, ty).hash(&mut hasher),
            }
        }
        hasher.finish()
    }
}

impl Size {
    /// Its value, unless it depends on a parameter.
    pub fn known(&self) -> Option<i64> {
        match self {
            Size::Known(value) => Some(*value),
            _ => None,
        }
    }
}

impl Program {
    /// The narrowest kind of a numeric type. `operator` owns the type variables.
    pub fn kind_of(&self, ty: &Type, operator: Option<&Operator>) -> Option<Kind> {
        match ty {
            Type::Signed(_) => Some(Kind::Signed),
            Type::Unsigned(_) => Some(Kind::Unsigned),
            Type::Float32 | Type::Float64 => Some(Kind::Float),
            Type::Imported(id) => match self.types[*id].def {
                TypeDef::Imported(kind) => kind,
                _ => None,
            },
            Type::Var(index) => operator?.type_params.get(*index as usize)?.1,
            _ => None,
        }
    }
}
