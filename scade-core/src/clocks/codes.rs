//! The codes of the clock analysis.

use crate::diagnostics::{Class, Code};

/// Operands that must share a clock do not.
pub const OPERANDS: Code = Code(Class::Clock, 1);
/// A definition, `default` or `last` is not on its flow's declared clock.
pub const DEFINITION: Code = Code(Class::Clock, 2);
/// Something that is not a clock is used as one.
pub const NOT_A_CLOCK: Code = Code(Class::Clock, 3);
/// A clock is used inside a block or state, and declared outside.
pub const OUTER_CLOCK: Code = Code(Class::Clock, 4);
/// A flow is sampled by a clock of another rate.
pub const SAMPLING: Code = Code(Class::Clock, 5);
/// A branch of `merge` is not on its case of the clock.
pub const MERGE: Code = Code(Class::Clock, 6);
/// A scope reads a flow that may be absent when it runs.
pub const ABSENT: Code = Code(Class::Clock, 7);
/// A block defines or emits a flow of another rate than its own.
pub const BLOCK_RATE: Code = Code(Class::Clock, 8);
/// An argument is not on the clock that the signature asks for.
pub const ARGUMENT: Code = Code(Class::Clock, 9);
/// An operator with several rates is iterated or activated.
pub const SEVERAL_RATES: Code = Code(Class::Clock, 10);
/// A guard or contract is not on the clock of its scope.
pub const CONDITION: Code = Code(Class::Clock, 11);
/// A `when` declaration goes round in a circle, or names a clock that callers cannot know.
pub const DECLARATION: Code = Code(Class::Clock, 12);
/// A specialization has other clocks than the operator it stands for.
pub const SPECIALIZATION: Code = Code(Class::Type, 90);
