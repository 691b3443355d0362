//! The codes that the namespace analysis reports.

use crate::diagnostics::Class::{Limit, Namespace, Type, Warning};
use crate::diagnostics::Code;

pub const UNKNOWN_NAME: Code = Code(Namespace, 1);
pub const UNKNOWN_PACKAGE: Code = Code(Namespace, 2);
pub const DECLARED_TWICE: Code = Code(Namespace, 3);
pub const PRIVATE: Code = Code(Namespace, 4);
pub const WRONG_KIND: Code = Code(Namespace, 5);
pub const DEFINED_TWICE: Code = Code(Namespace, 6);
pub const NEVER_DEFINED: Code = Code(Namespace, 7);
pub const NOT_DEFINABLE: Code = Code(Namespace, 8);
pub const RECURSIVE: Code = Code(Namespace, 9);
pub const BAD_OPEN: Code = Code(Namespace, 10);
pub const RETURNS_DIFFER: Code = Code(Namespace, 11);
pub const INITIAL_STATE: Code = Code(Namespace, 12);
pub const UNKNOWN_STATE: Code = Code(Namespace, 13);
pub const LABEL_TWICE: Code = Code(Namespace, 14);
pub const MISSING_DEFINITION: Code = Code(Namespace, 15);
pub const IMPORTED_WITH_DEFINITION: Code = Code(Namespace, 16);
pub const ASSUMES_OUTPUT: Code = Code(Namespace, 17);
pub const UNKNOWN_TYPE_VARIABLE: Code = Code(Namespace, 18);
pub const BAD_ROOT: Code = Code(Namespace, 19);
pub const INTERFACE_DIFFERS: Code = Code(Namespace, 20);
pub const MODULE_CYCLE: Code = Code(Namespace, 21);
pub const BAD_WIRING: Code = Code(Namespace, 22);
pub const DISCRIMINANT_TWICE: Code = Code(Namespace, 23);

// Rules of other classes, on forms that the resolved tree does not keep.
pub const FORWARD_DEFAULT: Code = Code(Type, 40);
pub const FORWARD_BRACKETS: Code = Code(Type, 41);
pub const PAYLOAD_PATTERN: Code = Code(Type, 42);
pub const TOO_MANY_DIMENSIONS: Code = Code(Limit, 4);

pub const UNUSED_INPUT: Code = Code(Warning, 1);
pub const UNUSED_LOCAL: Code = Code(Warning, 2);
pub const UNUSED_SIGNAL: Code = Code(Warning, 3);
pub const UNREACHABLE_STATE: Code = Code(Warning, 4);
