//! Rebuilds a text from Rust tokens, and maps places in that text back to their spans.
//!
//! Tokens that touch in the source touch in the text, which rejoins what Rust's tokenizer split,
//! such as `.5` or `$+$`. Line ends are kept, which is what ends a `--` comment.

use std::fmt::Write;

use proc_macro::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};
use scade_core::source::{self, Sources};

/// The text of a macro's input.
#[derive(Default)]
pub struct Input {
    pub text: String,
    /// Each token's offset in the text, and its span.
    tokens: Vec<(u32, Span)>,
    /// Whether the ends of `--` comments had to be guessed, so that an error may be false.
    guessed: bool,
}

/// One token, or one bracket of a group.
struct Leaf {
    /// Its range in the buffer of spellings.
    start: usize,
    end: usize,
    span: Span,
    /// Whether it is punctuation that touches the next token.
    joint: bool,
    line: usize,
    column: usize,
}

impl Input {
    pub fn read(tokens: TokenStream) -> Input {
        let (spellings, leaves) = flatten(tokens);
        let leaves = leaves.as_slice();
        let located = match leaves {
            [first, .., last] => (first.line, first.column) != (last.line, last.column),
            _ => true,
        };
        let mut input = Input::default();
        let (mut at, mut in_comment) = (0, false);
        while at < leaves.len() {
            let (leaf, before) = (&leaves[at], &leaves[at.saturating_sub(1)]);
            let (spelling, previous) = (&spellings[leaf.start..leaf.end], &spellings[before.start..before.end]);
            let moved = leaf.line != before.line || leaf.column != before.column;
            let gap = if at == 0 {
                ""
            } else if !located && in_comment && resumes(&spellings, &leaves[at..]) || leaf.line != before.line {
                in_comment = false;
                "\n"
            } else if moved {
                if leaf.column == before.column + previous.len() { "" } else { " " }
            } else if before.joint || belong_together(&input.text, previous, spelling) {
                ""
            } else {
                " "
            };
            if !located && gap.is_empty() && (previous, spelling) == ("-", "-") {
                (in_comment, input.guessed) = (true, true);
            }
            input.text.push_str(gap);
            input.tokens.push((input.text.len() as u32, leaf.span));
            input.text.push_str(spelling);
            at += 1;
        }
        input
    }

    pub fn places<'a>(&'a self, sources: &'a Sources) -> Places<'a> {
        Places { input: self, sources }
    }
}

/// Lists the tokens in order, without recursion. Gives their spellings end to end.
fn flatten(tokens: TokenStream) -> (String, Vec<Leaf>) {
    let (mut spellings, mut leaves) = (String::new(), Vec::new());
    let (mut current, mut outer) = (tokens.into_iter(), Vec::new());
    loop {
        let (start, mut joint) = (spellings.len(), false);
        let span = match current.next() {
            Some(TokenTree::Punct(punct)) => {
                spellings.push(punct.as_char());
                joint = matches!(punct.spacing(), Spacing::Joint);
                punct.span()
            }
            Some(TokenTree::Group(group)) => {
                let (open, close) = brackets(&group, &spellings);
                outer.push((std::mem::replace(&mut current, group.stream().into_iter()), close, group.span_close()));
                spellings.push_str(open);
                group.span_open()
            }
            Some(word) => {
                let _ = write!(spellings, "{word}");
                word.span()
            }
            None => {
                let Some((rest, close, span)) = outer.pop() else { return (spellings, leaves) };
                current = rest;
                spellings.push_str(close);
                span
            }
        };
        if spellings.len() > start {
            leaves.push(Leaf { start, end: spellings.len(), span, joint, line: span.line(), column: span.column() });
        }
    }
}

/// The spelling of a group's brackets. An expression that `macro_rules!` passes keeps its grouping.
fn brackets(group: &Group, before: &str) -> (&'static str, &'static str) {
    let is_operator = |token| matches!(token, TokenTree::Punct(punct) if punct.as_char() != ':');
    match group.delimiter() {
        Delimiter::Parenthesis => ("(", ")"),
        Delimiter::Bracket => ("[", "]"),
        Delimiter::Brace => ("{", "}"),
        Delimiter::None if !before.ends_with("#[") && group.stream().into_iter().skip(1).any(is_operator) => ("(", ")"),
        Delimiter::None => ("", ""),
    }
}

/// Whether two tokens are parts of one of the model's, for a host that does not tell their columns.
fn belong_together(text: &str, previous: &str, next: &str) -> bool {
    let digit = |c: char| c.is_ascii_digit();
    let exponent =
        |word: &str| word.strip_prefix(['e', 'E']).is_some_and(|rest| rest.is_empty() || rest.starts_with(digit));
    let after_digit = |tail: &str| text.strip_suffix(tail).is_some_and(|rest| rest.ends_with(digit));
    match (previous, next) {
        ("#" | "$" | "%", _) | (_, "%") | (".", "(") => true,
        ("{", _) | (_, "}") => true,
        (".", _) => {
            next.starts_with(digit) && !text.ends_with("..")
                || after_digit(".") && (exponent(next) || next.starts_with("_f"))
        }
        (_, ".") => previous.starts_with(digit),
        ("e" | "E", "-" | "+") => after_digit(&format!(".{previous}")),
        ("-" | "+", _) => after_digit(&format!(".e{previous}")) || after_digit(&format!(".E{previous}")),
        _ => false,
    }
}

/// Whether code seems to start again here, for a host that does not tell where a comment's line ends.
fn resumes(spellings: &str, rest: &[Leaf]) -> bool {
    let word = |at: usize| rest.get(at).map_or("", |leaf| &spellings[leaf.start..leaf.end]);
    match word(0) {
        "node" | "function" => matches!(word(2), "(" | "<") || matches!(word(1), "imported" | "private" | "public"),
        "type" | "const" | "sensor" | "group" | "var" | "assume" | "guarantee" => matches!(word(2), "=" | ":" | ","),
        "let" | "tel" | "package" | "returns" | "automaton" | "initial" | "unless" | "until" | "#" => true,
        "end" => word(1) == ";",
        _ => matches!(word(1), "=" | ":"),
    }
}

/// Finds the Rust tokens for a place in the model.
pub struct Places<'a> {
    input: &'a Input,
    pub sources: &'a Sources,
}

impl Places<'_> {
    /// Whether the place is in the macro's own input, and not in a file.
    pub fn is_inline(&self, span: source::Span) -> bool {
        span.start as usize <= self.input.text.len()
    }

    /// Whether the text may differ from what the user wrote.
    pub fn is_guessed(&self) -> bool {
        self.input.guessed
    }

    /// The spans of the first and last tokens of a place. In a file, those of the path that includes it.
    pub fn ends(&self, span: source::Span) -> (Span, Span) {
        let Some(span) = self.in_input(span) else { return (Span::call_site(), Span::call_site()) };
        (self.token_at(span.start), self.token_at(span.end.saturating_sub(1).max(span.start)))
    }

    /// The span of the first token of a place.
    pub fn first(&self, span: source::Span) -> Span {
        self.in_input(span).map_or_else(Span::call_site, |span| self.token_at(span.start))
    }

    fn in_input(&self, mut span: source::Span) -> Option<source::Span> {
        while !self.is_inline(span) {
            span = self.sources.files[self.sources.file_of(span)].origin?;
        }
        Some(span)
    }

    fn token_at(&self, offset: u32) -> Span {
        let tokens = self.input.tokens.as_slice();
        let after = tokens.partition_point(|token| token.0 <= offset);
        after.checked_sub(1).map_or_else(Span::call_site, |at| tokens[at].1)
    }
}
