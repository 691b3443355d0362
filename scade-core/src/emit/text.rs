//! Rust text that remembers where its names come from.
//!
//! Spans travel inside the text, between control characters, so that the emitter can use
//! `format!` and the macro can hand long stretches to rustc's own lexer.

use crate::source::Span;

const START: char = '\u{1}';
const TEXT: char = '\u{2}';
const END: char = '\u{3}';
/// Stands for a type that could not be worked out.
pub(super) const ERROR_TYPE: &str = "\u{4}";

/// Gives `span` to every token of `text`, whose brackets must balance.
pub(super) fn spanned(text: &str, span: Span) -> String {
    let text = if text.contains(START) { without_spans(text) } else { text.to_owned() };
    format!("{START}{} {}{TEXT}{text}{END}", span.start, span.end)
}

fn without_spans(text: &str) -> String {
    let mut parts = text.split(START);
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        plain.extend(part.split_once(TEXT).map_or(part, |(_, rest)| rest).split(END));
    }
    plain
}

/// `text` as plain Rust, with no mark left in it.
pub(super) fn plain(text: &str) -> String {
    without_spans(text).replace(ERROR_TYPE, "()")
}

/// The Rust items for a model.
#[derive(Debug)]
pub struct Expansion(pub(super) String);

/// A stretch of an expansion. Brackets balance within each text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece<'a> {
    /// Tokens with the span of the macro's call.
    Text(&'a str),
    /// Tokens that all take this span.
    Spanned(&'a str, Span),
    /// An opening `(`, `[` or `{`.
    Open(char),
    /// The bracket that closes the latest open one.
    Close,
    /// A type that an error left unknown. The macro writes one of which rustc accepts any use.
    ErrorType,
}

impl Expansion {
    /// The items as plain Rust.
    pub fn text(&self) -> String {
        plain(&self.0)
    }

    /// The items, cut only around the tokens that have a span of their own.
    pub fn pieces(&self) -> Vec<Piece<'_>> {
        let (text, bytes) = (self.0.as_str(), self.0.as_bytes());
        let mut pieces = Vec::new();
        // The brackets still open; the first `cut` of them are already pieces.
        let (mut open, mut cut) = (Vec::new(), 0);
        let (mut done, mut at) = (0, 0);
        let flush = |pieces: &mut Vec<_>, from: usize, to: usize| {
            if !text[from..to].trim_start().is_empty() {
                pieces.push(Piece::Text(&text[from..to]));
            }
        };
        while at < bytes.len() {
            let byte = bytes[at];
            if is_ordinary(byte) {
                at += 1;
                continue;
            }
            match byte {
                b'(' | b'[' | b'{' => open.push(at),
                b')' | b']' | b'}' => {
                    open.pop();
                    if open.len() < cut {
                        flush(&mut pieces, done, at);
                        pieces.push(Piece::Close);
                        (cut, done) = (open.len(), at + 1);
                    }
                }
                b'"' => {
                    at += 1;
                    while bytes[at] != b'"' {
                        at += if bytes[at] == b'\\' { 2 } else { 1 };
                    }
                }
                mark @ (1 | 4) => {
                    for &bracket in &open[cut..] {
                        flush(&mut pieces, done, bracket);
                        pieces.push(Piece::Open(bytes[bracket] as char));
                        done = bracket + 1;
                    }
                    flush(&mut pieces, done, at);
                    let (piece, length) = if mark == 1 { read_spanned(&text[at..]) } else { (Piece::ErrorType, 0) };
                    pieces.push(piece);
                    at += length;
                    (cut, done) = (open.len(), at + 1);
                }
                _ => {}
            }
            at += 1;
        }
        flush(&mut pieces, done, at);
        pieces
    }
}

/// A quick test that most bytes pass, and no bracket, quote or mark does.
#[inline(always)]
fn is_ordinary(byte: u8) -> bool {
    byte > b')' && byte | 0x20 < b'{' || byte == b' '
}

/// Reads what [`spanned`] wrote at the start of `text`. Also gives the offset of its last byte.
fn read_spanned(text: &str) -> (Piece<'_>, usize) {
    let end = text.find(END).unwrap_or(text.len());
    let (span, tokens) = text[1..end].split_once(TEXT).unwrap_or_default();
    let (start, stop) = span.split_once(' ').unwrap_or_default();
    (Piece::Spanned(tokens, Span { start: start.parse().unwrap_or(0), end: stop.parse().unwrap_or(0) }), end)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_brackets_around_a_name_are_cut() {
        let span = Span { start: 3, end: 4 };
        let expansion = Expansion(format!("fn f({}: [u8; 2]) {{ g(\")\") }}", spanned("x", span)));
        let expected = [
            Piece::Text("fn f"),
            Piece::Open('('),
            Piece::Spanned("x", span),
            Piece::Text(": [u8; 2]"),
            Piece::Close,
            Piece::Text(" { g(\")\") }"),
        ];
        assert_eq!(expansion.pieces(), expected);
        assert_eq!(expansion.text(), "fn f(x: [u8; 2]) { g(\")\") }");
    }
}
