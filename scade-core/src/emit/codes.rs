//! The codes that the back end reports.

use crate::diagnostics::{Class, Code};

/// The program has too many operations once calls are expanded in place.
pub(super) const TOO_MANY_OPERATIONS: Code = Code(Class::Limit, 10);
/// A node's state is too large.
pub(super) const STATE_TOO_LARGE: Code = Code(Class::Limit, 11);
