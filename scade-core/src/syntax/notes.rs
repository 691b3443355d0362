//! What doc comments, attributes and pragmas mean. A pragma of another tool means nothing.

use super::lexer::{number, string};
use super::tree::{Literal, Options, Path};
use crate::source::{Name, Span};

/// A doc comment, attribute or pragma.
pub(super) struct Note {
    /// The position of the token that follows it.
    pub before: usize,
    pub span: Span,
    /// What it means; `None` once a declaration has taken it.
    pub meaning: Option<Meaning>,
}

pub(super) enum Meaning {
    Doc(String),
    /// An attribute to pass to Rust, with its `#[` and `]`.
    Passed(String),
    /// The path of an imported item, and its adapter.
    Rust(Piece, Option<Piece>),
    Probe,
    /// An enumerator's value.
    Value(i64),
    Options(Box<Options>),
}

/// A part of a note's text.
type Piece = (String, Span);

/// A meaning if there is one, or else a message and its help.
type Reading = Result<Option<Meaning>, (String, &'static str)>;

/// A slice of the source that knows its place.
#[derive(Clone, Copy)]
struct Text<'a> {
    text: &'a str,
    start: u32,
}

impl<'a> Text<'a> {
    /// The trimmed text between two offsets.
    fn part(self, from: usize, to: usize) -> Self {
        let text = self.text[from..to].trim_start();
        Text { text: text.trim_end(), start: self.start + (to - text.len()) as u32 }
    }

    fn after(self, from: usize) -> Self {
        self.part(from, self.text.len())
    }

    fn span(self) -> Span {
        Span { start: self.start, end: self.start + self.text.len() as u32 }
    }

    /// The first word, and the rest.
    fn word(self) -> (&'a str, Self) {
        let end = self.text.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(self.text.len());
        (&self.text[..end], self.after(end))
    }

    /// The parts between commas, without the parentheses around them all. `None` if brackets do not balance.
    fn arguments(self) -> Option<Vec<Self>> {
        let wrapped = self.text.starts_with('(') && self.text.ends_with(')');
        let all = if wrapped { self.part(1, self.text.len() - 1) } else { self };
        let (mut parts, mut open, mut from, mut quoted, mut escaped) = (Vec::new(), Vec::new(), 0, false, false);
        for (at, byte) in all.text.bytes().enumerate() {
            match byte {
                _ if escaped => escaped = false,
                b'\\' => escaped = true,
                b'"' => quoted = !quoted,
                _ if quoted => {}
                b'(' | b'[' | b'{' | b'<' => open.push(byte),
                b'>' => drop(open.pop_if(|last| *last == b'<')),
                b')' | b']' | b'}' => drop(open.pop()?),
                b',' if open.is_empty() => {
                    parts.push(all.part(from, at));
                    from = at + 1;
                }
                _ => {}
            }
        }
        parts.extend(Some(all.after(from)).filter(|last| !last.text.is_empty()));
        (open.is_empty() && !quoted).then_some(parts)
    }

    fn name(self) -> Option<Name> {
        let valid = self.word().1.text.is_empty() && self.text.starts_with(|c: char| !c.is_ascii_digit());
        valid.then(|| Name { text: self.text.into(), span: self.span() })
    }

    fn path(mut self) -> Option<Path> {
        let mut prefix = Vec::new();
        while let Some(end) = self.text.find("::") {
            prefix.push(self.part(0, end).name()?);
            self = self.after(end + 2);
        }
        Some(Path { prefix, name: self.name()? })
    }

    fn rust_path(self) -> Option<Piece> {
        let text = string(self.text).unwrap_or_else(|| self.text.to_owned());
        let valid = !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || "_:<>[](),;&'#$ \n".contains(c));
        valid.then(|| (text, self.span()))
    }
}

impl Meaning {
    /// Reads the text between `#[` or `#![`, and `]`.
    pub fn of_attribute(text: &str, span: Span, inner: bool) -> Reading {
        let all = Text { text, start: span.start }.after(0);
        match (all.word(), inner) {
            (("doc", _), true) => Ok(None),
            ((word, rest), true) => option(word, rest),
            (("root" | "include" | "contracts", _), false) => {
                Err((format!("`{}` is an option of the whole model", all.word().0), "start it with `#![`, not `#[`"))
            }
            (("rust", rest), _) => rust(rest),
            (("doc", rest), _) => Ok(Some(quoted_doc(rest).unwrap_or_else(|| passed(all)))),
            _ => Ok(Some(passed(all))),
        }
    }

    /// Reads the text between `#pragma` and `#end`.
    pub fn of_pragma(text: &str, span: Span) -> Reading {
        let all = Text { text, start: span.start }.after(0);
        match all.word() {
            ("kcg" | "cg", rest) => code_generator(rest),
            ("rust", rest) => rust(rest),
            (word @ ("root" | "include" | "contracts" | "allow"), rest) => option(word, rest),
            ("derive", rest) => balanced(rest).map(|traits| Some(Meaning::Passed(format!("#[derive({traits})]")))),
            ("attribute", rest) => balanced(rest).map(|_| Some(passed(rest))),
            // Editors keep their own data in this pragma, as XML or JSON.
            ("doc", rest) if !rest.text.starts_with(['<', '{']) => Ok(quoted_doc(rest).or_else(|| {
                let lines: Vec<_> = rest.text.lines().map(|line| format!(" {}", line.trim())).collect();
                Some(Meaning::Doc(lines.join("\n").replace("##", "#")))
            })),
            _ => Ok(None),
        }
    }
}

fn passed(attribute: Text<'_>) -> Meaning {
    Meaning::Passed(format!("#[{}]", attribute.text))
}

fn quoted_doc(rest: Text<'_>) -> Option<Meaning> {
    string(rest.text.strip_prefix('=')?.trim_start()).map(Meaning::Doc)
}

/// The arguments of an attribute, as Rust text.
fn balanced(text: Text<'_>) -> Result<String, (String, &'static str)> {
    match text.arguments() {
        Some(parts) if !parts.is_empty() => Ok(parts.iter().map(|part| part.text).collect::<Vec<_>>().join(", ")),
        _ => Err((
            "this pragma does not hold a Rust attribute".to_owned(),
            "write `#pragma derive(Hash) #end` or `#pragma attribute repr(C) #end`",
        )),
    }
}

fn code_generator(text: Text<'_>) -> Reading {
    let text = if text.text.starts_with("C:") { text.after(2) } else { text };
    match text.word() {
        ("probe", _) => Ok(Some(Meaning::Probe)),
        ("enum_val", value) => {
            let (sign, digits) = value.text.strip_prefix('-').map_or((1, value.text), |digits| (-1, digits.trim()));
            let code = match number(digits, false) {
                Ok(Literal::Int(code, ..)) => {
                    i128::try_from(code).ok().and_then(|code| i64::try_from(sign * code).ok())
                }
                _ => None,
            };
            let message = format!("an enumerator's value must be a 64-bit integer, but this is `{}`", value.text);
            code.map(|code| Some(Meaning::Value(code))).ok_or((message, "write `#pragma kcg enum_val 40 #end`"))
        }
        _ => Ok(None),
    }
}

fn rust(text: Text<'_>) -> Reading {
    let read = || match text.arguments()?.as_slice() {
        [path] => Some(Meaning::Rust(path.rust_path()?, None)),
        [path, with] => match with.word() {
            ("with", rest) if rest.text.starts_with('=') => {
                Some(Meaning::Rust(path.rust_path()?, Some(rest.after(1).rust_path()?)))
            }
            _ => None,
        },
        _ => None,
    };
    let help = "write `rust(path::to::item)`, or for a numeric type `rust(path::to::Type, with = Adapter)`";
    read().map(Some).ok_or(("`rust` takes the path of a Rust item".to_owned(), help))
}

fn option(word: &str, rest: Text<'_>) -> Reading {
    let mut options = Options::default();
    let arguments = rest.arguments().filter(|arguments| !arguments.is_empty());
    let file = |text: Text<'_>| Some((string(text.text)?, text.span()));
    let (read, help) = match word {
        "root" => (
            arguments.and_then(|all| all.into_iter().map(Text::path).collect()).map(|all| options.roots = all),
            "name the operators, as in `root(Main, Motor::Drive)`",
        ),
        "include" => (
            arguments.and_then(|all| all.into_iter().map(file).collect()).map(|all| options.includes = all),
            "give paths in double quotes, as in `include(\"models/filters.scade\")`",
        ),
        "allow" => (
            arguments.and_then(|all| all.into_iter().map(Text::name).collect()).map(|all| options.allowed = all),
            "give the codes of warnings, as in `allow(W001)`, or `allow(warnings)` for all",
        ),
        "contracts" => (rest.text.is_empty().then(|| options.contracts = true), "it takes no argument"),
        _ => {
            let help = "the options are `root(..)`, `include(..)`, `contracts` and `allow(..)`";
            return Err((format!("there is no option `{word}`"), help));
        }
    };
    read.map(|()| Some(Meaning::Options(Box::new(options)))).ok_or((format!("the option `{word}` is malformed"), help))
}
