//! Scade 6's primary expressions and operator expressions.

use crate::program::UnaryOp;
use crate::syntax::parser::expressions::{Level, infix, iterator};
use crate::syntax::parser::{Parsed, Parser};
use crate::syntax::token::Tok;
use crate::syntax::tree::{
    CalleeId, CalleeKind, ExprId, ExprKind, Family, GroupItem, Infix, Iteration, Key, Literal, Prefix, TypeKind,
};

impl Parser<'_> {
    pub(in crate::syntax::parser) fn scade_operand(&mut self) -> Parsed<ExprId> {
        let start = self.span;
        let kind = match self.tok {
            Tok::Ident if self.at_old_cast() => {
                self.tree.legacy = true;
                let name = self.path()?;
                let ty = self.add_type(TypeKind::Named(name), start);
                ExprKind::Cast(self.expr_above(Level::Sign)?, ty)
            }
            Tok::Ident if !self.at_old_cast_operator() => {
                let path = self.path()?;
                if self.is(Tok::OpenSize) && !self.shift_at(0) {
                    let help = "put the operator and its sizes in parentheses, as in `(F<<4>>)(x)`";
                    return Err(self.unexpected("`(`", help));
                }
                if self.is(Tok::OpenParen) {
                    let callee = self.add_callee(CalleeKind::Named(path, Vec::new()), start);
                    return self.application(callee, start);
                }
                ExprKind::Path(path)
            }
            Tok::Quoted => ExprKind::Signal(self.take_name(1)),
            Tok::OpenParen if !self.at_bracketed_operator() => return self.parenthesized(),
            Tok::Sharp => {
                self.bump();
                ExprKind::AtMostOne(self.between(Tok::OpenParen, Tok::CloseParen, Self::list)?)
            }
            Tok::Bang => {
                self.mend(self.foreign("`!`", "write `not`"));
                self.bump();
                ExprKind::Prefix(Prefix::Unary(UnaryOp::Not), self.expr_above(Level::When)?)
            }
            Tok::Fby | Tok::Merge | Tok::Transpose => self.primitive()?,
            Tok::OpenBrace => ExprKind::Struct(self.braced(Self::labelled)?, None),
            _ if matches!(self.tok, Tok::OpenParen | Tok::Dollar | Tok::Ident) || self.at_prefix_operator() => {
                let callee = self.scade_operator()?;
                return self.application(callee, start);
            }
            _ => return Err(self.no_operand()),
        };
        Ok(self.add(kind, start))
    }

    /// Whether `int e` or `real e` starts here. The words are not reserved.
    fn at_old_cast(&self) -> bool {
        let word = || matches!(self.text(), "int" | "real");
        match self.peek(1) {
            Tok::Number | Tok::Pre | Tok::Fby | Tok::Merge => word(),
            Tok::Last => word() && self.peek(2) == Tok::Quoted,
            Tok::Ident => word() && self.input.slice(self.tokens[self.at + 1].span) != "div",
            _ => false,
        }
    }

    /// Whether `int$` or `real$` stands here.
    fn at_old_cast_operator(&self) -> bool {
        self.peek(1) == Tok::Dollar && matches!(self.text(), "int" | "real")
    }

    fn list(&mut self) -> Parsed<ExprId> {
        let (start, items) = (self.span, self.group_items()?);
        Ok(self.group_of(items, start))
    }

    fn labelled(&mut self) -> Parsed<GroupItem> {
        let label = self.name()?;
        if !self.eat(Tok::Colon) {
            return Err(self.unexpected("`:`", "a structure is written `{x: 1.0, y: 2.0}`"));
        }
        Ok(GroupItem { key: Some(Key::Label(label)), value: self.expr()? })
    }

    /// Reads `fby`, `merge` or `transpose`, whose operands have `;` between them.
    fn primitive(&mut self) -> Parsed<ExprKind> {
        let keyword = self.tok;
        let help = match keyword {
            Tok::Fby => "write `fby(value; depth; first)`",
            Tok::Merge => "write `merge(c; a when c; b when not c)`",
            _ => "write `transpose(array; 1; 2)`",
        };
        let expect = |parser: &mut Self, kind: Tok| match parser.eat(kind) {
            true => Ok(parser.previous),
            false => Err(parser.unexpected(&kind.describe(), help)),
        };
        self.bump();
        let opening = expect(self, Tok::OpenParen)?;
        let first = if keyword == Tok::Fby { self.list()? } else { self.expr()? };
        expect(self, Tok::Semicolon)?;
        let kind = match keyword {
            Tok::Merge => ExprKind::Merge(first, self.separated(Tok::Semicolon, Self::list)?),
            Tok::Fby => {
                let depth = self.expr()?;
                expect(self, Tok::Semicolon)?;
                ExprKind::Fby(first, depth, self.list()?)
            }
            _ => {
                let one = self.dimension()?;
                expect(self, Tok::Semicolon)?;
                ExprKind::Transpose(first, one, self.dimension()?)
            }
        };
        self.close(Tok::CloseParen, opening)?;
        Ok(kind)
    }

    fn dimension(&mut self) -> Parsed<ExprId> {
        let literal = Literal::Int(self.small_integer()?.into(), None, true);
        Ok(self.add(ExprKind::Literal(literal), self.previous))
    }

    /// Whether a prefix operator is followed by its own `$`, as in `-$`, and not by one such as `$+$`.
    pub(in crate::syntax::parser) fn at_prefix_operator(&self) -> bool {
        let is_own = self.peek(2) == Tok::OpenParen || self.peek(3) != Tok::Dollar;
        self.peek(1) == Tok::Dollar && is_own && !self.is(Tok::Pre) && self.prefix_here().is_some()
    }

    /// Whether the `(` at hand opens an operator.
    fn at_bracketed_operator(&self) -> bool {
        let after = match self.peek(1) {
            Tok::Ident => (2..).step_by(2).find(|ahead| self.peek(*ahead) != Tok::PathSep).unwrap_or(2),
            Tok::Dollar => 4,
            Tok::Make | Tok::Flatten | Tok::Activate | Tok::Restart => return true,
            first if iterator(first).is_some() => return true,
            _ if self.peek(2) == Tok::Dollar => 3,
            _ => return false,
        };
        self.peek(after) == Tok::OpenSize && !self.shift_at(after)
    }

    fn scade_operator(&mut self) -> Parsed<CalleeId> {
        let start = self.span;
        let kind = match self.is(Tok::OpenParen) {
            true => self.nested(|parser| parser.between(Tok::OpenParen, Tok::CloseParen, Self::higher_order))?,
            false => self.plain_operator()?,
        };
        Ok(self.add_callee(kind, start))
    }

    fn plain_operator(&mut self) -> Parsed<CalleeKind> {
        let kind = match (self.tok, self.prefix_here()) {
            (Tok::Ident, _) => {
                let (is_cast, path) = (self.at_old_cast_operator(), self.path()?);
                self.tree.legacy |= is_cast && self.eat(Tok::Dollar);
                return Ok(CalleeKind::Named(path, Vec::new()));
            }
            (Tok::Dollar, _) => {
                self.bump();
                match if self.is_word("div") { self.infix_here() } else { infix(self.tok) } {
                    Some((operator, _)) if operator != Infix::Arrow => CalleeKind::Infix(operator),
                    _ => return Err(self.unexpected("an infix operator", OPERATORS)),
                }
            }
            (_, Some((operator, _))) if operator != Prefix::Pre && self.peek(1) == Tok::Dollar => {
                CalleeKind::Prefix(operator)
            }
            _ => return Err(self.unexpected("an operator", OPERATORS)),
        };
        self.tree.legacy |= matches!(kind, CalleeKind::Infix(Infix::IntDiv));
        self.bump();
        self.expect(Tok::Dollar)?;
        Ok(kind)
    }

    /// Reads what stands in the parentheses of an operator.
    fn higher_order(&mut self) -> Parsed<CalleeKind> {
        let keyword = self.tok;
        if let Some(form) = iterator(keyword) {
            return self.iteration(form);
        }
        if !matches!(keyword, Tok::Make | Tok::Flatten | Tok::Activate | Tok::Restart) {
            return self.instance();
        }
        self.bump();
        match keyword {
            Tok::Make => self.path().map(CalleeKind::Make),
            Tok::Flatten => self.path().map(CalleeKind::Unmake),
            Tok::Activate => self.scade_operator().and_then(|operator| self.activation(operator)),
            _ => {
                let operator = self.scade_operator()?;
                self.expect(Tok::Every)?;
                Ok(CalleeKind::Restart(operator, self.expr()?))
            }
        }
    }

    /// Reads `operator <<sizes>>`.
    fn instance(&mut self) -> Parsed<CalleeKind> {
        let mut kind = self.plain_operator()?;
        let opening = self.expect(Tok::OpenSize)?;
        if let (CalleeKind::Named(_, sizes), false) = (&mut kind, self.is(Tok::CloseSize)) {
            *sizes = self.separated(Tok::Comma, Self::expr)?;
        }
        self.close(Tok::CloseSize, opening)?;
        Ok(kind)
    }

    fn iteration(&mut self, (mut family, indexed, partial): (Family, bool, bool)) -> Parsed<CalleeKind> {
        self.bump();
        if matches!(family, Family::MapFold(_)) && self.is(Tok::Number) {
            family = Family::MapFold(Some(self.small_integer()?));
        }
        let (operator, size) = (self.scade_operator()?, self.size()?);
        let (mut condition, mut default) = (None, None);
        if partial {
            if !self.eat(Tok::If) {
                return Err(self.unexpected("`if`", "say whether the first step runs, as in `(foldw F <<4>> if true)`"));
            }
            condition = Some(self.expr()?);
            if family == Family::Map || family != Family::Fold && self.is(Tok::Default) {
                self.expect(Tok::Default)?;
                default = Some(self.expr()?);
            }
        }
        Ok(CalleeKind::Iterate(operator, Iteration { family, indexed, size, condition, default }))
    }
}

const OPERATORS: &str = "name a node or function, or write a predefined operator as in `$+$` or `not$`";
