//! The codes of the initialization analysis.

use crate::diagnostics::{Class, Code};

/// An undefined value reaches an output of a root.
pub const ROOT_OUTPUT: Code = Code(Class::Initialization, 1);
/// An undefined value is remembered for a later cycle.
pub const REMEMBERED: Code = Code(Class::Initialization, 2);
/// An undefined value decides something: a condition, a guard, a clock or a contract.
pub const CONDITION: Code = Code(Class::Initialization, 3);
/// An undefined value is one case of a flow: in a branch, a state, a `merge` or a default.
pub const CASE: Code = Code(Class::Initialization, 4);
/// A branch or state leaves out a flow that has no value to keep.
pub const NOTHING_TO_KEEP: Code = Code(Class::Initialization, 5);
/// An undefined value is given to an operator that needs a defined one.
pub const ARGUMENT: Code = Code(Class::Initialization, 6);
/// An activated or iterated operator handles an undefined value.
pub const HIGHER_ORDER: Code = Code(Class::Initialization, 7);
/// A Swan divisor is undefined.
pub const DIVISOR: Code = Code(Class::Initialization, 8);
/// A specialization returns an undefined value.
pub const SPECIALIZATION: Code = Code(Class::Type, 91);
