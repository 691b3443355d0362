//! Source texts, and the spans that point into them.

use std::sync::Arc;

use crate::util::{Arena, id};

id! {
    /// A text in [`Sources`].
    pub FileId
}

/// A range of bytes. All texts share one space of offsets, so a span also tells its file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The offset of the first byte.
    pub start: u32,
    /// The offset after the last byte.
    pub end: u32,
}

impl Span {
    /// The smallest span that covers both.
    pub fn to(self, other: Span) -> Span {
        Span { start: self.start.min(other.start), end: self.end.max(other.end) }
    }
}

/// An identifier as the user wrote it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Name {
    /// Its text, without a leading quote.
    pub text: Arc<str>,
    /// Where it stands.
    pub span: Span,
}

/// The language of a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// Scade 6, the forms before 6.6 included.
    Scade,
    /// Swan.
    Swan,
}

/// One decoded text.
#[derive(Debug)]
pub struct File {
    /// The path to show in messages.
    pub path: String,
    /// The text.
    pub text: String,
    /// The offset of the text's first byte.
    pub start: u32,
}

/// A place in a file, as an editor counts it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    /// The file.
    pub file: FileId,
    /// The line, from 1.
    pub line: usize,
    /// The column in characters, from 1.
    pub column: usize,
}

/// Every text of one compilation.
#[derive(Debug, Default)]
pub struct Sources {
    /// The texts, by increasing offset.
    pub files: Arena<FileId, File>,
}

impl Sources {
    /// Adds a text whose lines end in `\n`.
    pub fn add(&mut self, path: String, text: String) -> FileId {
        let start = self.files.values().last().map_or(0, |file| file.start + file.text.len() as u32 + 1);
        self.files.push(File { path, text, start })
    }

    /// The file that `span` starts in.
    pub fn file_of(&self, span: Span) -> FileId {
        FileId::new(self.files.as_slice().partition_point(|file| file.start <= span.start).saturating_sub(1))
    }

    /// The text under `span`.
    pub fn text(&self, span: Span) -> &str {
        let file = &self.files[self.file_of(span)];
        file.text.get((span.start - file.start) as usize..(span.end - file.start) as usize).unwrap_or("")
    }

    /// Where `span` starts.
    pub fn locate(&self, span: Span) -> Location {
        let id = self.file_of(span);
        let file = &self.files[id];
        let before = file.text.get(..(span.start - file.start) as usize).unwrap_or(&file.text);
        let line = before.rsplit('\n').next().unwrap_or("");
        Location { file: id, line: before.matches('\n').count() + 1, column: line.chars().count() + 1 }
    }
}
