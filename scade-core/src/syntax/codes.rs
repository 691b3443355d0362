//! The codes of the mistakes that reading a text can find.

use crate::diagnostics::{Class, Code};

pub(super) const UNEXPECTED: Code = Code(Class::Syntax, 1);
pub(super) const MISSING_SEMICOLON: Code = Code(Class::Syntax, 2);
pub(super) const UNCLOSED: Code = Code(Class::Syntax, 3);
pub(super) const STRAY_CHARACTER: Code = Code(Class::Syntax, 4);
pub(super) const BAD_LITERAL: Code = Code(Class::Syntax, 5);
pub(super) const UNTERMINATED: Code = Code(Class::Syntax, 6);
pub(super) const OTHER_LANGUAGE: Code = Code(Class::Syntax, 7);
pub(super) const RESERVED_WORD: Code = Code(Class::Syntax, 8);
pub(super) const BAD_ATTRIBUTE: Code = Code(Class::Syntax, 9);
pub(super) const UNREADABLE_FILE: Code = Code(Class::Syntax, 10);
pub(super) const UNFINISHED_MARKUP: Code = Code(Class::Syntax, 11);
pub(super) const BAD_PARAMETER: Code = Code(Class::Syntax, 12);
pub(super) const NESTED_CONTROL: Code = Code(Class::Syntax, 13);
pub(super) const BAD_TRANSITIONS: Code = Code(Class::Syntax, 14);
pub(super) const BAD_PRIORITY: Code = Code(Class::Syntax, 15);
pub(super) const PARTIAL_DIMENSIONS: Code = Code(Class::Syntax, 16);
pub(super) const DEGENERATE: Code = Code(Class::Syntax, 17);

pub(super) const REPEATED_TAG: Code = Code(Class::Namespace, 40);
pub(super) const UNKNOWN_PORT: Code = Code(Class::Namespace, 41);
pub(super) const BAD_WIRING: Code = Code(Class::Namespace, 42);

pub(super) const TOO_DEEP: Code = Code(Class::Limit, 1);
pub(super) const TOO_MANY_ERRORS: Code = Code(Class::Limit, 2);
pub(super) const TOO_MUCH_TEXT: Code = Code(Class::Limit, 3);

pub(super) const LOOSE_WIRE: Code = Code(Class::Warning, 10);
