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
/// Parts in one type: each field and element type counts, as often as it occurs.
pub const TYPE_PARTS: u64 = 100_000;
/// Flows in one declared group, wire or `flatten`.
pub const GROUP_FLOWS: usize = 10_000;
/// Operations in one size that depend on size parameters.
pub const SIZE_OPERATIONS: usize = 1_000;
/// Steps of a `forward` that are tried one by one, to show that an index that is not linear stays in range.
pub const INDEX_TRIALS: u64 = 100_000;
/// Bytes of text in one program.
pub const TEXT: usize = 1 << 28;
/// Syntax errors reported for one text.
pub const SYNTAX_ERRORS: usize = 200;
