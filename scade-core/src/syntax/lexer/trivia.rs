//! What stands between tokens: comments, pragmas, attributes and Swan's markups.

use super::{Lexer, is_word_byte};
use crate::diagnostics::Diagnostic;
use crate::syntax::codes;
use crate::syntax::notes::{Meaning, Note};
use crate::syntax::token::Tok;

/// The markups that an editor puts around text that it could not parse.
const UNFINISHED: [&str; 11] =
    ["syntax", "syntax_text", "var", "const", "type", "group", "sensor", "use", "dim", "empty", "luid"];

impl Lexer<'_, '_, '_> {
    fn note(&mut self, end: usize, meaning: Result<Option<Meaning>, (String, &str)>) {
        let span = self.span(self.at, end);
        match meaning {
            Ok(Some(meaning)) => self.notes.push(Note { before: self.tokens.len(), span, meaning: Some(meaning) }),
            Ok(None) => {}
            Err((message, help)) => {
                self.reporter.report(Diagnostic::new(codes::BAD_ATTRIBUTE, span, message).help(help));
            }
        }
        self.at = end;
    }

    /// Whether the closer of the innermost markup stands at `at`. No comment or pragma runs past it.
    fn markup_closes(&self, at: usize) -> bool {
        let end = self.word_end(at + 1);
        self.byte(end) == b'}' && self.markups.last().is_some_and(|open| open.0.as_bytes() == &self.bytes[at + 1..end])
    }

    pub(super) fn line_comment(&mut self) {
        let mut end = self.at;
        while end < self.bytes.len()
            && self.bytes[end] != b'\n'
            && !(self.bytes[end] == b'%' && self.markup_closes(end))
        {
            end += 1;
        }
        let doc = self.input.text[self.at..end].strip_prefix("///").filter(|doc| !doc.starts_with('/'));
        self.note(end, Ok(doc.map(|doc| Meaning::Doc(doc.to_owned()))));
    }

    pub(super) fn block_comment(&mut self) {
        let nests = self.input.swan || self.input.inline;
        let (mut at, mut depth) = (self.at + 2, 1);
        while at < self.bytes.len() {
            match (self.bytes[at], self.byte(at + 1)) {
                (b'*', b'/') if depth == 1 => return self.at = at + 2,
                (b'*', b'/') => (at, depth) = (at + 1, depth - 1),
                (b'/', b'*') if nests => (at, depth) = (at + 1, depth + 1),
                (b'%', _) if self.markup_closes(at) => break,
                _ => {}
            }
            at += 1;
        }
        self.unterminated(self.span(self.at, self.at + 2), "comment", "*/");
    }

    /// Reads whatever starts with `#`.
    pub(super) fn sharp(&mut self) {
        let (start, end) = (self.at, self.word_end(self.at + 1));
        let rest = self.input.text[start + 1..].trim_start_matches(' ');
        let bracket = rest.strip_prefix('!').unwrap_or(rest).trim_start_matches(' ');
        if &self.bytes[start..end] == b"#pragma" {
            self.pragma(end);
        } else if bracket.starts_with('[') {
            self.attribute(rest.starts_with('!'), self.bytes.len() - bracket.len());
        } else if self.input.swan && self.byte(start + 1).is_ascii_digit() {
            self.push(Tok::Lunum, self.digits_end(start + 1));
        } else if self.input.swan || !is_word_byte(self.byte(start + 1)) {
            self.push(Tok::Sharp, start + 1);
        } else {
            self.at = end;
        }
    }

    fn pragma(&mut self, body: usize) {
        let mut at = body;
        while at < self.bytes.len() {
            match self.bytes[at] {
                b'#' if self.byte(at + 1) == b'#' => at += 1,
                b'#' if self.bytes[at..].starts_with(b"#end") => {
                    let meaning = Meaning::of_pragma(&self.input.text[body..at], self.span(body, at));
                    return self.note(at + 4, meaning);
                }
                b'%' if self.markup_closes(at) => break,
                _ => {}
            }
            at += 1;
        }
        self.unterminated(self.span(self.at, body), "pragma", "#end");
    }

    fn attribute(&mut self, inner: bool, bracket: usize) {
        let (mut at, mut depth) = (bracket + 1, 1);
        while depth > 0 {
            match self.byte(at) {
                _ if at >= self.bytes.len() => {
                    return self.unterminated(self.span(self.at, bracket + 1), "attribute", "]");
                }
                b'r' if !is_word_byte(self.bytes[at - 1]) => at = self.raw_string_end(at) - 1,
                b'"' => at = self.string_end(at) - 1,
                b'[' => depth += 1,
                b']' => depth -= 1,
                _ => {}
            }
            at += 1;
        }
        let meaning = if self.input.inline {
            Meaning::of_attribute(&self.input.text[bracket + 1..at - 1], self.span(bracket + 1, at - 1), inner)
        } else {
            let help = "write a pragma, as in `#pragma derive(Hash) #end` or `#pragma root(Main) #end`";
            Err(("a model file cannot hold a Rust attribute".to_owned(), help))
        };
        self.note(at, meaning);
    }

    /// The end of the raw string whose `r` is at `start`, or else of that letter.
    pub(super) fn raw_string_end(&self, start: usize) -> usize {
        let rest = &self.input.text[start + 1..];
        let hashes = &rest[..rest.len() - rest.trim_start_matches('#').len()];
        let body = rest[hashes.len()..].strip_prefix('"');
        let after = body.and_then(|body| body.split_once(&format!("\"{hashes}")));
        after.map_or(start + 1, |(_, after)| self.bytes.len() - after.len())
    }

    /// Reads a markup's opener or closer, if one starts here.
    pub(super) fn markup(&mut self, first: u8) -> bool {
        let (start, end) = (self.at, self.word_end(self.at + 1));
        if first == b'%' && self.markup_closes(start) {
            self.markups.pop();
        } else if first == b'{' && self.byte(end) == b'%' {
            let (name, opener) = (&self.input.text[start + 1..end], self.span(start, end + 1));
            if UNFINISHED.contains(&name) {
                self.unfinished(name, end + 1);
                return true;
            }
            self.markups.push((name, opener));
        } else {
            return false;
        }
        self.at = end + 1;
        true
    }

    fn unfinished(&mut self, name: &str, body: usize) {
        let closer = format!("%{name}}}");
        let Some(length) = self.input.text[body..].find(&closer) else {
            return self.unterminated(self.span(self.at, body), "markup", &closer);
        };
        let end = body + length + closer.len();
        let message = format!("this part of the model is unfinished: its editor saved it in a `{{{name}%` markup");
        let error = Diagnostic::new(codes::UNFINISHED_MARKUP, self.span(self.at, end), message);
        self.reporter.report(error.help("complete it in the editor, or replace the whole markup with valid Swan"));
        self.push(Tok::Reported, end);
    }
}
