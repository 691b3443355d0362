//! Swan's `forward`.

use crate::diagnostics::Diagnostic;
use crate::syntax::codes;
use crate::syntax::parser::{Parsed, Parser};
use crate::syntax::token::Tok;
use crate::syntax::tree::{Dimension, Element, Forward, ForwardResult};

impl Parser<'_> {
    pub(super) fn forward(&mut self) -> Parsed<Forward> {
        let keyword = self.bump();
        self.luid();
        let resume = !self.eat(Tok::Restart) && self.eat(Tok::Resume);
        let mut dimensions = vec![self.forward_dimension()?];
        while self.is(Tok::OpenSize) {
            dimensions.push(self.forward_dimension()?);
        }
        let (unless, body, until) = self.inside(|parser| {
            Ok((
                parser.after(Tok::Unless, Self::expr)?,
                parser.sections(keyword)?,
                parser.after(Tok::Until, Self::expr)?,
            ))
        })?;
        if let (Some(condition), Some(second)) = (unless.or(until), dimensions.get(1)) {
            let message = "a `forward` that can stop early has only one dimension";
            let error = Diagnostic::new(codes::PARTIAL_DIMENSIONS, self.tree.exprs[condition].span, message)
                .related(self.tree.exprs[second.size].span, "this is a second dimension");
            self.refuse(error.help("nest one `forward` in another"));
        }
        if !self.eat(Tok::Returns) {
            let help = "a `forward` holds sections such as `let`, and ends with its results, as in `returns ([y])`";
            return Err(self.unexpected("`returns`", help));
        }
        let results = self.between(Tok::OpenParen, Tok::CloseParen, |parser| match parser.is(Tok::CloseParen) {
            true => Ok(Vec::new()),
            false => parser.separated(Tok::Comma, Self::forward_result),
        })?;
        Ok(Forward { resume, dimensions, unless, body, until, results })
    }

    fn forward_dimension(&mut self) -> Parsed<Dimension> {
        let (size, mut index, mut elements) = (self.size()?, None, Vec::new());
        if self.eat(Tok::With) {
            if self.is(Tok::OpenSize) {
                index = Some(self.between(Tok::OpenSize, Tok::CloseSize, Self::name)?);
            } else {
                elements.push(self.element()?);
            }
            while matches!(self.tok, Tok::OpenBracket | Tok::Ident) {
                elements.push(self.element()?);
            }
        }
        Ok(Dimension { size, index, elements })
    }

    fn element(&mut self) -> Parsed<Element> {
        let (name, depth) = self.in_brackets(Self::name)?;
        self.expect(Tok::Eq)?;
        let array = self.expr()?;
        self.semicolon()?;
        Ok(Element { name, depth, array })
    }

    /// Reads `inner` inside any number of square brackets, and counts them.
    fn in_brackets<T>(&mut self, inner: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<(T, usize)> {
        let mut openings = Vec::new();
        while self.eat(Tok::OpenBracket) {
            openings.push(self.previous);
        }
        let value = inner(self)?;
        for opening in openings.iter().rev() {
            self.close(Tok::CloseBracket, *opening)?;
        }
        Ok((value, openings.len()))
    }

    fn forward_result(&mut self) -> Parsed<ForwardResult> {
        // The grammar lets an array result have a name, to which the language gives no meaning.
        if (self.tok, self.peek(1), self.peek(2)) == (Tok::Ident, Tok::Eq, Tok::OpenBracket) {
            self.bump();
            self.bump();
        }
        let start = self.span;
        let (result, depth) = self.in_brackets(Self::result_clause)?;
        Ok(ForwardResult { depth, span: self.since(start), ..result })
    }

    fn result_clause(&mut self) -> Parsed<ForwardResult> {
        let (name, mut last, mut default, mut holds) = (self.name()?, None, None, false);
        if self.eat(Tok::Colon) {
            if !matches!(self.tok, Tok::Last | Tok::Default) {
                return Err(self.unexpected("`last` or `default`", "write, for example, `returns (sum: last = 0)`"));
            }
            if self.eat(Tok::Last) {
                self.expect(Tok::Eq)?;
                holds = self.after(Tok::Default, |parser| parser.expect(Tok::Eq))?.is_some();
                last = Some(self.expr()?);
            }
            if !holds && self.eat(Tok::Default) {
                self.expect(Tok::Eq)?;
                default = Some(self.expr()?);
            }
        }
        Ok(ForwardResult { span: name.span, name, depth: 0, last, default, holds })
    }
}
