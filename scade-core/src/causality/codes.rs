//! The codes of the causality analysis.

use crate::diagnostics::{Class, Code};

/// A flow needs itself through equations alone.
pub const CYCLE: Code = Code(Class::Causality, 1);
/// A flow needs itself through the condition or guard that decides its definition.
pub const CONTROL: Code = Code(Class::Causality, 2);
/// A flow needs itself through an operator or an iteration.
pub const INSTANCE: Code = Code(Class::Causality, 3);
