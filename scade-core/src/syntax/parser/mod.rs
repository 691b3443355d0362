//! From tokens to the tree, by recursive descent.
//!
//! The dialects share expressions, types and declarations; `scade` and `swan` hold what only one
//! has. A rule that cannot go on reports why and returns [`Stop`], and the nearest list recovers.

mod attach;
mod declarations;
mod equations;
mod expressions;
mod hints;
mod operators;
mod patterns;
mod recovery;
mod scade;
mod swan;
mod types;

use super::codes;
use super::lexer::{Input, lex};
use super::notes::Note;
use super::report::Reporter;
use super::token::{Tok, Token};
use super::tree::{Expr, ExprId, ExprKind, ItemsId, Path, Tree};
use crate::diagnostics::{Diagnostic, Diagnostics};
use crate::limits;
use crate::source::{Name, Span};
use crate::util::deep;

/// What a text holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Content {
    Declarations,
    /// The declarations of a Swan interface.
    Interface,
    /// Options and paths: the arguments of an including macro.
    Paths,
}

/// Adds a text's declarations and options to `tree`. Also tells whether the text names `Std`.
pub(super) fn parse(input: Input<'_>, content: Content, tree: &mut Tree, sink: &mut Diagnostics) -> (ItemsId, bool) {
    let mut reporter = Reporter::new(sink);
    let (tokens, notes) = lex(input, &mut reporter);
    let mut parser = Parser {
        input,
        content,
        tokens: &tokens,
        notes,
        at: 0,
        tok: tokens[0].kind,
        span: tokens[0].span,
        previous: tokens[0].span,
        depth: 0,
        names_std: false,
        trouble: recovery::Trouble::default(),
        swan: swan::Context::new(&tokens, input.swan),
        tree,
        reporter,
    };
    let items = parser.unit();
    parser.leftover_notes();
    (items, parser.names_std)
}

/// A rule gave up, after reporting why.
struct Stop;

type Parsed<T> = Result<T, Stop>;

struct Parser<'a> {
    input: Input<'a>,
    content: Content,
    tokens: &'a [Token],
    notes: Vec<Note>,
    /// The position of the current token, then its kind and span.
    at: usize,
    tok: Tok,
    span: Span,
    /// The span of the token before.
    previous: Span,
    depth: usize,
    names_std: bool,
    trouble: recovery::Trouble,
    swan: swan::Context,
    tree: &'a mut Tree,
    reporter: Reporter<'a>,
}

impl<'a> Parser<'a> {
    /// Moves past the current token, and gives its span.
    #[inline(always)]
    fn bump(&mut self) -> Span {
        self.previous = self.span;
        if self.at + 1 < self.tokens.len() {
            self.at += 1;
            Token { kind: self.tok, span: self.span } = self.tokens[self.at];
        }
        self.previous
    }

    #[inline(always)]
    fn is(&self, kind: Tok) -> bool {
        self.tok as u8 == kind as u8
    }

    /// The kind of the token that is `ahead` places further on.
    #[inline(always)]
    fn peek(&self, ahead: usize) -> Tok {
        if self.at + ahead < self.tokens.len() { self.tokens[self.at + ahead].kind } else { Tok::Eof }
    }

    fn text(&self) -> &'a str {
        self.input.slice(self.span)
    }

    /// Whether the current token is this word, which is not reserved.
    fn is_word(&self, word: &str) -> bool {
        self.is(Tok::Ident) && self.text() == word
    }

    fn eat(&mut self, kind: Tok) -> bool {
        let found = self.is(kind);
        if found {
            self.bump();
        }
        found
    }

    fn expect(&mut self, kind: Tok) -> Parsed<Span> {
        if self.is(kind) { Ok(self.bump()) } else { Err(self.missing(kind)) }
    }

    /// Reads the token that closes what began at `opening`.
    fn close(&mut self, kind: Tok, opening: Span) -> Parsed<Span> {
        if self.is(kind) { Ok(self.bump()) } else { Err(self.unclosed(kind, opening)) }
    }

    /// The text from `start` to the last token read.
    #[inline(always)]
    fn since(&self, start: Span) -> Span {
        Span { start: start.start, end: if self.previous.end > start.end { self.previous.end } else { start.end } }
    }

    /// Reads items between `separator`s, one at least.
    fn separated<T>(&mut self, separator: Tok, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Reads `inner` between two brackets.
    fn between<T>(&mut self, open: Tok, close: Tok, inner: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let opening = self.expect(open)?;
        let value = inner(self)?;
        self.close(close, opening)?;
        Ok(value)
    }

    /// Reads `rule` if `keyword` introduces it.
    fn after<T>(&mut self, keyword: Tok, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<Option<T>> {
        if self.eat(keyword) { rule(self).map(Some) } else { Ok(None) }
    }

    /// Runs a rule that may hold itself.
    fn nested<T: Send>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<T> + Send) -> Parsed<T> {
        if self.depth >= limits::NESTING {
            let message = format!("this is nested more than {} levels deep", limits::NESTING);
            let error = Diagnostic::new(codes::TOO_DEEP, self.span, message);
            return Err(self.abandon(error.help("give the inner parts names or operators of their own")));
        }
        self.depth += 1;
        let result = deep(|| rule(self));
        self.depth -= 1;
        result
    }

    /// Takes the current token as a name, without its first `skip` bytes.
    fn take_name(&mut self, skip: usize) -> Name {
        Name { text: self.text()[skip..].into(), span: self.bump() }
    }

    fn name(&mut self) -> Parsed<Name> {
        if self.is(Tok::Ident) { Ok(self.take_name(0)) } else { self.reserved_name() }
    }

    /// Whether a name comes next in a list of declarations or equations, or a keyword used as one.
    fn at_name(&self) -> bool {
        let priority = self.input.swan && matches!(self.peek(2), Tok::Number | Tok::Colon);
        match self.peek(1) {
            _ if !self.tok.is_keyword() => self.is(Tok::Ident),
            _ if matches!(self.tok, Tok::Let | Tok::Var) => false,
            Tok::Colon => !priority,
            next => matches!(next, Tok::Eq | Tok::Comma),
        }
    }

    /// Reads `'x`.
    fn quoted(&mut self) -> Parsed<Name> {
        if self.is(Tok::Quoted) { Ok(self.take_name(1)) } else { Err(self.missing(Tok::Quoted)) }
    }

    fn path(&mut self) -> Parsed<Path> {
        let (mut prefix, mut name) = (Vec::new(), self.name()?);
        while self.eat(Tok::PathSep) {
            self.names_std |= &*name.text == "Std";
            prefix.push(std::mem::replace(&mut name, self.name()?));
        }
        Ok(Path { prefix, name })
    }

    /// Adds an expression that runs from `start` to the last token read.
    #[inline(always)]
    fn add(&mut self, kind: ExprKind, start: Span) -> ExprId {
        let span = self.since(start);
        self.tree.exprs.push(Expr { kind, span })
    }
}
