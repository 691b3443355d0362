//! Values known at compile time.

use std::sync::Arc;

/// A literal or the value of a constant. The type that goes with it says how to read it.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// A Boolean.
    Bool(bool),
    /// A character's code, or an integer. With a float type, it is rounded to that type.
    Int(i128),
    /// A float, as each width reads it, since a literal's type may be a variable.
    /// A constant of a float type is exact in its own width.
    Float(f32, f64),
    /// A case of an enumeration or variant, by position, with its payload.
    Case(u32, Option<Arc<Value>>),
    /// The elements of an array, or the fields of a structure.
    Parts(Arc<[Value]>),
    /// An array whose elements are all the same.
    Repeat(Arc<Value>),
}

impl Value {
    /// The element or field at `position`. A repeated value does not know its length.
    pub fn part(&self, position: usize) -> Option<&Value> {
        match self {
            Value::Parts(parts) => parts.get(position),
            Value::Repeat(element) => Some(element),
            _ => None,
        }
    }
}
