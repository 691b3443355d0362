//! The stated limits. Input past one gets a `limit` error.

/// Levels of nesting in expressions, types, scopes and packages.
pub const NESTING: usize = 5_000;
/// Levels of arrays and structures in one type, and of iterators in one application.
pub const TYPE_DEPTH: usize = 64;
/// Bytes in one value, and in the state of one node.
pub const BYTES: u64 = 1 << 30;
/// Distinct instances of generic operators in one program.
pub const INSTANCES: usize = 10_000;
/// Operations in one program, after the calls that must be expanded in place have been.
pub const OPERATIONS: usize = 2_000_000;
