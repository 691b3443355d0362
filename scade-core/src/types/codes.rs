//! The codes of type errors, and of the limits that type checking enforces.

use crate::diagnostics::{Class, Code};

/// Two types that must be the same are not.
pub const MISMATCH: Code = Code(Class::Type, 1);
/// An operand is not of the numeric kind that its operator takes.
pub const KIND: Code = Code(Class::Type, 2);
/// There are too many or too few flows.
pub const COUNT: Code = Code(Class::Type, 3);
/// Nothing decides the type of a literal or a local.
pub const UNINFERRED: Code = Code(Class::Type, 4);
/// A number is outside the range of its type.
pub const RANGE: Code = Code(Class::Type, 5);
/// A constant's definition cannot be evaluated at compile time.
pub const NOT_CONSTANT: Code = Code(Class::Type, 6);
/// An expression stands where a size must.
pub const NOT_A_SIZE: Code = Code(Class::Type, 7);
/// A constant or a size overflows or divides by zero.
pub const EVALUATION: Code = Code(Class::Type, 8);
/// A size has a value that its place does not allow.
pub const SIZE: Code = Code(Class::Type, 9);
/// A static index or slice is outside its array.
pub const BOUNDS: Code = Code(Class::Type, 10);
/// An operand is not the array or structure that its operator takes.
pub const SHAPE: Code = Code(Class::Type, 11);
/// A label is unknown, or given twice.
pub const LABEL: Code = Code(Class::Type, 12);
/// A pattern is not allowed, or is repeated.
pub const PATTERN: Code = Code(Class::Type, 13);
/// The patterns leave out some value.
pub const COVERAGE: Code = Code(Class::Type, 14);
/// A function remembers something.
pub const MEMORY: Code = Code(Class::Type, 15);
/// A clock has a type that no clock can have, or `merge` does not match it.
pub const CLOCK: Code = Code(Class::Type, 16);
/// A group stands where one type or one flow must.
pub const GROUP: Code = Code(Class::Type, 17);
/// An operator does not have the inputs and outputs that its iterator needs.
pub const ITERATOR: Code = Code(Class::Type, 18);
/// The types and sizes given to a generic operator do not suit its body.
pub const INSTANCE: Code = Code(Class::Type, 19);
/// A rule of `specialize` is broken.
pub const SPECIALIZATION: Code = Code(Class::Type, 20);
/// A declaration has a part that it may not have.
pub const DECLARATION: Code = Code(Class::Type, 21);
/// Values that hold an imported type are compared.
pub const COMPARISON: Code = Code(Class::Type, 22);
/// A Swan definition disagrees with its interface.
pub const INTERFACE: Code = Code(Class::Type, 23);
/// An operator is given the wrong number of sizes.
pub const SIZE_COUNT: Code = Code(Class::Type, 24);

/// A type is too deep, or has too many parts.
pub const TYPE_LIMIT: Code = Code(Class::Limit, 6);
/// A value takes too many bytes.
pub const BYTE_LIMIT: Code = Code(Class::Limit, 7);
/// There are too many instances of generic operators.
pub const INSTANCE_LIMIT: Code = Code(Class::Limit, 8);
/// A group has too many flows, or a size too many operations.
pub const LENGTH_LIMIT: Code = Code(Class::Limit, 9);
