//! From a text to its tokens, and to the attributes and pragmas that stand between them.

mod literal;
mod trivia;

pub(super) use literal::{character, number, string};

use super::codes;
use super::notes::Note;
use super::report::Reporter;
use super::token::{Tok, Token};
use crate::diagnostics::Diagnostic;
use crate::source::Span;

/// A text to read, and the rules that it follows.
#[derive(Clone, Copy)]
pub(super) struct Input<'a> {
    pub text: &'a str,
    /// The offset of the text's first byte.
    pub start: u32,
    pub swan: bool,
    /// Whether it stands in Rust code, and so may hold Rust's comments and attributes.
    pub inline: bool,
}

impl<'a> Input<'a> {
    /// The text under `span`.
    #[inline(always)]
    pub fn slice(&self, span: Span) -> &'a str {
        &self.text[(span.start - self.start) as usize..(span.end - self.start) as usize]
    }
}

/// Reads the whole text. The last token is `Eof`, with the span of the token before it.
pub(super) fn lex(input: Input<'_>, reporter: &mut Reporter<'_>) -> (Vec<Token>, Vec<Note>) {
    let bytes = input.text.as_bytes();
    let (tokens, notes, markups) = (Vec::with_capacity(bytes.len() / 4), Vec::new(), Vec::new());
    let mut lexer = Lexer { input, bytes, at: 0, tokens, notes, markups, reporter };
    while lexer.at < bytes.len() {
        match bytes[lexer.at] {
            b' ' | b'\n' | b'\t' | b'\r' | b'\x0c' => lexer.at += 1,
            first => lexer.token(first),
        }
    }
    if let Some(&(name, span)) = lexer.markups.last() {
        lexer.unterminated(span, "markup", &format!("%{name}}}"));
    }
    let span = lexer.tokens.last().map_or(lexer.span(0, 0), |last| last.span);
    lexer.tokens.push(Token { kind: Tok::Eof, span });
    (lexer.tokens, lexer.notes)
}

struct Lexer<'a, 'r, 'd> {
    input: Input<'a>,
    bytes: &'a [u8],
    at: usize,
    tokens: Vec<Token>,
    notes: Vec<Note>,
    /// The open markups, with their names.
    markups: Vec<(&'a str, Span)>,
    reporter: &'r mut Reporter<'d>,
}

#[inline(always)]
fn is_word_byte(byte: u8) -> bool {
    matches!(byte, b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_')
}

impl Lexer<'_, '_, '_> {
    #[inline(always)]
    fn byte(&self, at: usize) -> u8 {
        if at < self.bytes.len() { self.bytes[at] } else { 0 }
    }

    #[inline(always)]
    fn span(&self, start: usize, end: usize) -> Span {
        Span { start: self.input.start + start as u32, end: self.input.start + end as u32 }
    }

    /// Makes a token of the text from here to `end`.
    #[inline(always)]
    fn push(&mut self, kind: Tok, end: usize) {
        self.tokens.push(Token { kind, span: self.span(self.at, end) });
        self.at = end;
    }

    fn word_end(&self, mut at: usize) -> usize {
        while is_word_byte(self.byte(at)) {
            at += 1;
        }
        at
    }

    fn digits_end(&self, mut at: usize) -> usize {
        while self.byte(at).is_ascii_digit() {
            at += 1;
        }
        at
    }

    fn token(&mut self, first: u8) {
        let (at, swan) = (self.at, self.input.swan);
        let (kind, length) = match (first, self.byte(at + 1)) {
            (b'r', b'"' | b'#') if self.input.inline => match self.raw_string_end(at) - at {
                // What follows the `r#` of a raw identifier is the name.
                1 => return self.at += 2,
                length => (Tok::Text, length),
            },
            (b'a'..=b'z' | b'A'..=b'Z' | b'_', _) => {
                let end = self.word_end(at);
                (Tok::of_word(&self.bytes[at..end], swan), end - at)
            }
            (b'0'..=b'9', _) | (b'.', b'0'..=b'9') => (Tok::Number, self.number_end() - at),
            (b'-', b'-') => return self.line_comment(),
            (b'/', b'/') if self.input.inline => return self.line_comment(),
            (b'/', b'*') => return self.block_comment(),
            (b'#', _) => return self.sharp(),
            (b'\'', _) => self.quote(),
            (b'"', _) => (Tok::Text, self.string_end(at) - at),
            (b'{' | b'%', _) if swan && self.markup(first) => return,
            (b'$', b'a'..=b'z' | b'A'..=b'Z' | b'_') if swan => (Tok::Luid, self.word_end(at + 1) - at),
            (b':', b'>') if swan => (Tok::Cast, 2),
            (b'=', b'>') if swan => (Tok::FatArrow, 2),
            (b'\\' | b'~', _) if swan => (Tok::Backslash, 1),
            (b'=' | b'!' | b':' | b'+' | b'/', b'=') | (b'&', b'&') | (b'|', b'|') | (b'=', b'>') => (Tok::Stray, 2),
            (b'*', b'*') => (Tok::Stray, 2),
            (b'/', b'/') => (Tok::Stray, self.line_end(at) - at),
            (b'<', b'>') => (Tok::Ne, 2),
            (b'<', b'=') => (Tok::Le, 2),
            (b'>', b'=') => (Tok::Ge, 2),
            (b'<', b'<') => (Tok::OpenSize, 2),
            (b'>', b'>') => (Tok::CloseSize, 2),
            (b'-', b'>') => (Tok::Arrow, 2),
            (b':', b':') => (Tok::PathSep, 2),
            (b'.', b'.') => (Tok::DotDot, 2),
            (0x80.., _) => (Tok::Stray, self.bytes[at..].iter().take_while(|byte| !byte.is_ascii()).count()),
            _ => (single(first), 1),
        };
        self.push(kind, at + length);
    }

    /// A number takes the letters glued to it, so that a wrong suffix is one mistake.
    fn number_end(&self) -> usize {
        let mut end = self.digits_end(self.at);
        if self.byte(end) == b'.' && self.byte(end + 1) != b'.' {
            end = self.digits_end(end + 1);
        }
        let signed = matches!(self.byte(end + 1), b'+' | b'-');
        if matches!(self.byte(end), b'e' | b'E') && signed && self.byte(end + 2).is_ascii_digit() {
            end += 2;
        }
        let tail = self.word_end(end);
        if tail > end && Tok::of_word(&self.bytes[end..tail], self.input.swan).is_keyword() { end } else { tail }
    }

    fn quote(&self) -> (Tok, usize) {
        let (rest, end) = (&self.bytes[self.at..], self.word_end(self.at + 1));
        match rest {
            [_, b'\\', b'\'' | b'\\', b'\'', ..] if self.input.inline => (Tok::Character, 4),
            [_, ..0x80, b'\'', ..] => (Tok::Character, 3),
            [_, b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] if self.byte(end) != b'\'' => (Tok::Quoted, end - self.at),
            _ => match rest.iter().skip(1).take(10).position(|byte| matches!(byte, b'\'' | b'\n')) {
                Some(last) if rest[last + 1] == b'\'' => (Tok::Character, last + 2),
                _ => (Tok::Stray, 1),
            },
        }
    }

    /// The end of the string that opens at `start`, or of its line if it is never closed.
    fn string_end(&self, start: usize) -> usize {
        let mut at = start + 1;
        while at < self.bytes.len() && self.bytes[at] != b'"' {
            if self.bytes[at] == b'\n' && !self.input.inline {
                return at;
            }
            at += if self.bytes[at] == b'\\' { 2 } else { 1 };
        }
        self.bytes.len().min(at + 1)
    }

    fn line_end(&self, mut at: usize) -> usize {
        while at < self.bytes.len() && self.bytes[at] != b'\n' {
            at += 1;
        }
        at
    }

    /// Reports a construct that runs to the end of the text.
    fn unterminated(&mut self, opening: Span, what: &str, closer: &str) {
        let error = Diagnostic::new(codes::UNTERMINATED, opening, format!("this {what} is never closed"));
        self.reporter.report(error.help(format!("end it with `{closer}`")));
        self.markups.clear();
        self.push(Tok::Reported, self.bytes.len());
    }
}

fn single(byte: u8) -> Tok {
    match byte {
        b'=' => Tok::Eq,
        b'<' => Tok::Lt,
        b'>' => Tok::Gt,
        b'(' => Tok::OpenParen,
        b')' => Tok::CloseParen,
        b'[' => Tok::OpenBracket,
        b']' => Tok::CloseBracket,
        b'{' => Tok::OpenBrace,
        b'}' => Tok::CloseBrace,
        b';' => Tok::Semicolon,
        b',' => Tok::Comma,
        b'.' => Tok::Dot,
        b':' => Tok::Colon,
        b'^' => Tok::Caret,
        b'@' => Tok::At,
        b'|' => Tok::Bar,
        b'+' => Tok::Plus,
        b'-' => Tok::Minus,
        b'*' => Tok::Star,
        b'/' => Tok::Slash,
        b'$' => Tok::Dollar,
        b'!' => Tok::Bang,
        _ => Tok::Stray,
    }
}
