//! Literals, patterns and clock expressions.

use super::{Parsed, Parser};
use crate::diagnostics::Diagnostic;
use crate::syntax::codes;
use crate::syntax::lexer::{character, number};
use crate::syntax::token::Tok;
use crate::syntax::tree::{ClockExpr, Literal, Pattern, PatternKind, PayloadPattern, VariantPattern};

impl Parser<'_> {
    /// Reads a number, a character, `true` or `false`.
    pub(super) fn literal(&mut self) -> Parsed<Literal> {
        let (value, what) = match self.tok {
            Tok::Number => (number(self.text(), self.input.swan), "number"),
            Tok::Character => (character(self.text()), "character"),
            kind => (Ok(Literal::Bool(kind == Tok::True)), "Boolean"),
        };
        match value {
            Ok(value) => {
                self.bump();
                Ok(value)
            }
            Err(help) => {
                let message = format!("`{}` is not a valid {what}", self.text());
                Err(self.fail(Diagnostic::new(codes::BAD_LITERAL, self.span, message).help(help)))
            }
        }
    }

    /// Reads an integer that counts or numbers something.
    pub(super) fn small_integer(&mut self) -> Parsed<u32> {
        match number(self.text(), self.input.swan) {
            Ok(Literal::Int(value, None, _)) if self.is(Tok::Number) && value <= u32::MAX.into() => {
                self.bump();
                Ok(value as u32)
            }
            _ => Err(self.unexpected("an integer", "only a plain literal such as `2` can stand here")),
        }
    }

    /// Reads a pattern, which may name a variant's payload if it `captures`.
    pub(super) fn pattern(&mut self, captures: bool) -> Parsed<Pattern> {
        let (start, swan) = (self.span, self.input.swan);
        let kind = match self.tok {
            Tok::Underscore | Tok::Default if swan || self.is(Tok::Underscore) => {
                self.bump();
                PatternKind::Any
            }
            Tok::True | Tok::False | Tok::Character => PatternKind::Literal(self.literal()?),
            Tok::Number | Tok::Minus => self.integer_pattern()?,
            Tok::Ident => {
                let case = self.path()?;
                match self.tok {
                    Tok::Underscore | Tok::OpenBrace if swan => {
                        PatternKind::Variant(VariantPattern { case, payload: self.payload_pattern(captures)? })
                    }
                    _ => PatternKind::Path(case),
                }
            }
            _ => return Err(self.unexpected("a pattern", PATTERNS)),
        };
        Ok(Pattern { kind, span: self.since(start) })
    }

    fn integer_pattern(&mut self) -> Parsed<PatternKind> {
        let negative = self.eat(Tok::Minus);
        if !self.is(Tok::Number) || self.text().contains('.') {
            return Err(self.unexpected("an integer", PATTERNS));
        }
        Ok(match self.literal()? {
            Literal::Int(value, suffix, _) if negative => PatternKind::Negative(value, suffix),
            literal => PatternKind::Literal(literal),
        })
    }

    fn payload_pattern(&mut self, captures: bool) -> Parsed<PayloadPattern> {
        if self.eat(Tok::Underscore) {
            return Ok(PayloadPattern::Ignored);
        }
        self.between(Tok::OpenBrace, Tok::CloseBrace, |parser| match parser.tok {
            Tok::CloseBrace => Ok(PayloadPattern::Empty),
            Tok::Underscore => Err(parser.unexpected("a name", "to ignore the payload, write `Case _` without braces")),
            _ if captures => parser.name().map(PayloadPattern::Captured),
            _ => Err(parser.unexpected("`}`", "only `activate when .. match` captures a payload; write `Case _` here")),
        })
    }

    /// Reads `| pattern : branch`, once at least.
    pub(super) fn arms<T>(
        &mut self,
        captures: bool,
        mut branch: impl FnMut(&mut Self, &Pattern) -> Parsed<T>,
    ) -> Parsed<Vec<(Pattern, T)>> {
        if !self.eat(Tok::Bar) {
            return Err(self.unexpected("`|`", "each branch is written `| pattern : ..`, the first one too"));
        }
        self.separated(Tok::Bar, |parser| {
            let pattern = parser.pattern(captures)?;
            if !parser.eat(Tok::Colon) {
                return Err(parser.unexpected("`:`", "a branch has one pattern, and is written `| pattern : ..`"));
            }
            let branch = branch(parser, &pattern)?;
            Ok((pattern, branch))
        })
    }

    /// The number of tokens in the clock expression that starts here, if one does.
    pub(super) fn clock_length(&self) -> Option<usize> {
        use Tok::*;
        match [self.tok, self.peek(1), self.peek(2), self.peek(3)] {
            [Ident, ..] => Some(1),
            [Not, Ident, ..] => Some(2),
            [OpenParen, Ident, CloseParen, _] => Some(3),
            [OpenParen, Not, Ident, CloseParen] => Some(4),
            [OpenParen, Ident, Match, _] => (4..).find(|n| matches!(self.peek(n - 1), CloseParen | Semicolon | Eof)),
            _ => None,
        }
    }

    pub(super) fn clock_expr(&mut self) -> Parsed<ClockExpr> {
        let start = self.span;
        if self.clock_length().is_none() {
            let help = "write `c`, `not c` or `(c match Case)`; give any other condition a `clock` variable first";
            return Err(self.unexpected("a clock", help));
        }
        let (bracketed, holds) = (self.eat(Tok::OpenParen), !self.eat(Tok::Not));
        let var = self.name()?;
        let pattern = match bracketed && self.eat(Tok::Match) {
            true => self.pattern(false)?,
            false => Pattern { kind: PatternKind::Literal(Literal::Bool(holds)), span: var.span },
        };
        if bracketed {
            self.close(Tok::CloseParen, start)?;
        }
        Ok(ClockExpr { var, pattern, span: self.since(start) })
    }
}

const PATTERNS: &str = "a pattern is an enumerator, an integer, a character, `true`, `false` or `_`";
