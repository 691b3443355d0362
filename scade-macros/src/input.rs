//! Reads a macro's input as a text, and maps places in that text back to the spans of its tokens.

use std::fmt::Write;

use proc_macro::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};
use scade_core::source::{self, Sources};

use crate::layout::{Layout, Leaf};

/// The column past which asking rustc for a token's place is slow.
const LONG_LINE: usize = 1_000;
/// The tokens that are placed together on a long line.
const STRETCH: usize = 512;

/// The text of a macro's input.
pub struct Input {
    layout: Layout,
    /// The span of each token.
    spans: Vec<Span>,
}

impl Input {
    pub fn read(tokens: TokenStream) -> Input {
        let (spellings, mut leaves, spans) = flatten(tokens);
        locate(&mut leaves, &spans);
        Input { layout: Layout::of(&spellings, &leaves), spans }
    }

    pub fn text(&self) -> &str {
        &self.layout.text
    }

    pub fn places<'a>(&'a self, sources: &'a Sources) -> Places<'a> {
        Places { input: self, sources }
    }
}

/// Lists the tokens in order, without recursion. Gives their spellings end to end, and their spans.
fn flatten(tokens: TokenStream) -> (String, Vec<Leaf>, Vec<Span>) {
    let (mut spellings, mut leaves, mut spans) = (String::new(), Vec::new(), Vec::new());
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
                let Some((rest, close, span)) = outer.pop() else { return (spellings, leaves, spans) };
                current = rest;
                spellings.push_str(close);
                span
            }
        };
        if spellings.len() > start {
            leaves.push(Leaf { start, end: spellings.len(), joint, line: 0, column: 0 });
            spans.push(span);
        }
    }
}

/// Gives each token its line and column.
///
/// Rustc reads a line from its start to find either, which is quadratic for a table on one line.
/// So far along a line it is asked only once in a stretch of tokens, and offsets place the others.
fn locate(leaves: &mut [Leaf], spans: &[Span]) {
    for (leaves, spans) in leaves.chunks_mut(STRETCH).zip(spans.chunks(STRETCH)) {
        let (first, last) = (spans[0], spans[spans.len() - 1]);
        let (line, column) = (first.line(), first.column());
        let columns = (column > LONG_LINE && last.line() == line).then(|| columns_from(column, spans)).flatten();
        let columns = columns.filter(|columns| columns.is_sorted() && columns.last() == Some(&last.column()));
        for (at, (leaf, span)) in leaves.iter_mut().zip(spans).enumerate() {
            (leaf.line, leaf.column) = match &columns {
                Some(columns) => (line, columns[at]),
                None => (span.line(), span.column()),
            };
        }
    }
}

/// The columns of tokens on one line, if it is ASCII. Only `Debug` shows a span's offset on stable Rust.
fn columns_from(column: usize, spans: &[Span]) -> Option<Vec<usize>> {
    let offset = |span: &Span| format!("{span:?}").split_once("bytes(")?.1.split_once("..")?.0.parse::<usize>().ok();
    let start = offset(spans.first()?)?;
    spans.iter().map(|span| Some(column + offset(span)?.checked_sub(start)?)).collect()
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

/// Finds the Rust tokens for a place in the model.
pub struct Places<'a> {
    input: &'a Input,
    pub sources: &'a Sources,
}

impl Places<'_> {
    /// Whether the place is in the macro's own input, and not in a file.
    pub fn is_inline(&self, span: source::Span) -> bool {
        span.start as usize <= self.input.text().len()
    }

    /// Whether the text may differ from what the user wrote.
    pub fn is_guessed(&self) -> bool {
        self.input.layout.guessed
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
        let after = self.input.layout.offsets.partition_point(|start| *start <= offset);
        after.checked_sub(1).map_or_else(Span::call_site, |at| self.input.spans[at])
    }
}
