//! Types and sizes. Aliases are resolved, so closed types are equivalent exactly when equal.

use std::sync::Arc;

use super::{BinaryOp, ConstId, TypeId, UnaryOp};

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
