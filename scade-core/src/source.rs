//! Source texts, and the spans that point into them.

use std::sync::{Arc, OnceLock};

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
    /// The literal that included it, if one did.
    pub origin: Option<Span>,
    /// The offset in the text of each line, worked out when first needed.
    lines: OnceLock<Vec<usize>>,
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
    pub fn add(&mut self, path: String, text: String, origin: Option<Span>) -> FileId {
        let start = self.files.values().last().map_or(0, |file| file.start + file.text.len() as u32 + 1);
        self.files.push(File { path, text, start, origin, lines: OnceLock::new() })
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
        let offset = (span.start - file.start) as usize;
        let lines = file.lines.get_or_init(|| file.text.match_indices('\n').map(|(at, _)| at + 1).collect());
        let line = lines.partition_point(|start| *start <= offset);
        let before = file.text.get(line.checked_sub(1).map_or(0, |last| lines[last])..offset).unwrap_or("");
        Location { file: id, line: line + 1, column: before.chars().count() + 1 }
    }
}

/// The text of a file in UTF-8, UTF-16 or Latin-1, with no byte-order mark, and `\n` for each line end.
pub fn decode(bytes: &[u8]) -> String {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]])).collect::<Vec<_>>())
    };
    // Without a mark, UTF-16 shows in the zero byte of each ASCII character.
    let head = &bytes[..bytes.len().min(1024)];
    let wide = |parity| head.iter().skip(parity).step_by(2).filter(|byte| **byte == 0).count() * 8 > head.len();
    let text = match bytes {
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        _ if wide(1) => utf16(bytes, u16::from_le_bytes),
        _ if wide(0) => utf16(bytes, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, rest @ ..] | rest => {
            str::from_utf8(rest).map_or_else(|_| rest.iter().copied().map(char::from).collect(), str::to_owned)
        }
    };
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}
