//! A text to compile, and how to read it.

use std::ops::Range;

use crate::source::{Dialect, decode};

/// One text that the caller supplies.
#[derive(Clone, Debug)]
pub struct Source {
    pub(super) path: String,
    pub(super) text: String,
    /// The part of the text to read.
    pub(super) range: Range<usize>,
    pub(super) dialect: Dialect,
    pub(super) form: Form,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    File,
    Block,
    Arguments,
    Standard,
}

impl Source {
    /// A model file, in any encoding. It is Swan if its extension says so.
    pub fn file(path: impl Into<String>, bytes: &[u8]) -> Source {
        Source::file_in(path.into(), bytes, Dialect::Scade)
    }

    /// A model file, which is in `dialect` unless its extension says otherwise.
    pub(super) fn file_in(path: String, bytes: &[u8], dialect: Dialect) -> Source {
        let (text, dialect) = (decode(bytes), dialect_of(&path).unwrap_or(dialect));
        Source { path, range: 0..text.len(), text, dialect, form: Form::File }
    }

    /// What stands between the delimiters of `scade!` or `swan!`, at `range` in the Rust text.
    pub fn block(path: impl Into<String>, text: impl Into<String>, range: Range<usize>, dialect: Dialect) -> Source {
        Source { path: path.into(), text: text.into(), range, dialect, form: Form::Block }
    }

    /// What stands between the delimiters of `include_scade!` or `include_swan!`: options, then paths.
    pub fn arguments(
        path: impl Into<String>,
        text: impl Into<String>,
        range: Range<usize>,
        dialect: Dialect,
    ) -> Source {
        Source { form: Form::Arguments, ..Source::block(path, text, range, dialect) }
    }
}

/// The last part of a path.
pub(super) fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

/// Whether the path ends in a dot and `extension`, in any letter case.
pub(super) fn has_extension(path: &str, extension: &str) -> bool {
    path.rsplit_once('.').is_some_and(|(_, last)| last.eq_ignore_ascii_case(extension))
}

pub(super) fn dialect_of(path: &str) -> Option<Dialect> {
    match has_extension(path, "swan") || has_extension(path, "swani") {
        true => Some(Dialect::Swan),
        false => has_extension(path, "scade").then_some(Dialect::Scade),
    }
}
