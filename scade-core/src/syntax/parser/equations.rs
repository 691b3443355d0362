//! The parts of equations and control blocks that both dialects have.

use super::expressions::LOOKUP;
use super::{Parsed, Parser};
use crate::program::ContractKind;
use crate::source::{Name, Span};
use crate::syntax::token::Tok;
use crate::syntax::tree::{
    Arrow, Block, Branches, Destination, Equation, ExprId, Lhs, LhsItem, Returns, Scope, ScopeId,
};

impl Parser<'_> {
    pub(super) fn lhs(&mut self) -> Parsed<Lhs> {
        let (start, mut items, mut rest) = (self.span, Vec::new(), false);
        if self.is(Tok::OpenParen) {
            if self.peek(1) != Tok::CloseParen {
                return Err(self.fail(self.foreign("parentheses around a left side", "write `a, b = F(x);`")));
            }
            self.bump();
            self.bump();
            return Ok(Lhs { items, rest, span: self.since(start) });
        }
        loop {
            match self.tok {
                Tok::Underscore => items.push(LhsItem::Ignored(self.bump())),
                Tok::DotDot if self.input.swan && !items.is_empty() => rest = self.eat(Tok::DotDot),
                _ => items.push(LhsItem::Var(self.name()?)),
            }
            if rest || !self.eat(Tok::Comma) {
                return Ok(Lhs { items, rest, span: self.since(start) });
            }
        }
    }

    /// Reads `= value`.
    pub(super) fn right_side(&mut self) -> Parsed<ExprId> {
        if !self.eat(Tok::Eq) {
            let help = match (self.input.slice(self.previous), self.tok) {
                ("assert", _) => "write `assume name: condition;` or `guarantee name: condition;`",
                ("return", _) => "define each output with an equation, as in `y = x;`",
                ("for" | "while" | "loop", _) => "go over an array with an iterator such as `map` or `fold`",
                (_, Tok::OpenBracket | Tok::Dot) => {
                    "an equation defines a whole flow; to change a part, write `b = (a with [0] = x);`"
                }
                (_, Tok::Colon) => "declare the variable under `var`, and define it here without its type",
                (_, Tok::OpenParen) => "a call stands in an equation, as in `y = F(x);` or `() = F(x);`",
                _ => "an equation is written `name = value;`",
            };
            return Err(self.unexpected("`=`", help));
        }
        let value = self.expr()?;
        if self.is(Tok::Dot) {
            return Err(self.unexpected("`;`", LOOKUP));
        }
        Ok(value)
    }

    /// Fails where an equation should start.
    pub(super) fn no_equation(&mut self) -> super::Stop {
        let help = match self.tok {
            Tok::If => "write `y = if c then a else b;`, or `activate if` to choose between equations",
            Tok::Let => "one `let` opens all the equations; declare the variable under `var`",
            Tok::Var => "declare the variables before `let`",
            _ => "an equation is written `name = value;`",
        };
        self.unexpected("an equation", help)
    }

    pub(super) fn contract_kind(&mut self) -> ContractKind {
        let keyword = self.tok;
        self.bump();
        match keyword {
            Tok::Assume => ContractKind::Assume,
            Tok::Guarantee => ContractKind::Guarantee,
            _ => ContractKind::Assert,
        }
    }

    /// Reads the equations of a branch, state or action, with the span that stands for them.
    pub(super) fn definition(&mut self, span: Span) -> Parsed<ScopeId> {
        self.nested(
            |parser| if parser.input.swan { parser.swan_definition(span) } else { parser.scade_definition(span) },
        )
    }

    /// Reads what follows `activate` and its name.
    pub(super) fn branches(&mut self, span: Span) -> Parsed<Block> {
        if self.is(Tok::If) {
            return self.if_block(span);
        }
        if !self.eat(Tok::When) {
            let help = "write `activate if c then .. else ..` or `activate when e match | Case : ..`";
            return Err(self.unexpected("`if` or `when`", help));
        }
        let condition = self.expr()?;
        self.expect(Tok::Match)?;
        let arms = self.arms(true, |parser, pattern| parser.definition(pattern.span))?;
        Ok(Block { name: None, condition, branches: Branches::Match(arms), span })
    }

    /// Reads from `if` or `elsif` to the end of the last branch.
    fn if_block(&mut self, span: Span) -> Parsed<Block> {
        self.bump();
        let condition = self.expr()?;
        self.expect(Tok::Then)?;
        let first = self.if_branch()?;
        let second = if self.input.swan && self.is(Tok::Elsif) {
            self.inner_if(self.span)?
        } else if self.eat(Tok::Else) {
            self.if_branch()?
        } else {
            let help = match self.input.swan {
                false if self.is(Tok::Elsif) => "write `else if`",
                true => "a block always has an `else`; it may be empty, as in `else {}`",
                false => {
                    "a block always has an `else`, which may be empty; put several equations between `let` and `tel`"
                }
            };
            return Err(self.unexpected("`else`", help));
        };
        Ok(Block { name: None, condition, branches: Branches::If(first, second), span })
    }

    fn if_branch(&mut self) -> Parsed<ScopeId> {
        if self.is(Tok::If) { self.inner_if(self.previous) } else { self.definition(self.previous) }
    }

    /// A scope that holds only the block at hand.
    fn inner_if(&mut self, span: Span) -> Parsed<ScopeId> {
        let keyword = self.span;
        let block = self.nested(|parser| parser.if_block(keyword))?;
        let equation = Equation::Block(Box::new(block), Returns { names: Vec::new(), open: true, span: keyword });
        Ok(self.add_scope(Scope { equations: vec![equation], ..Scope::default() }, span))
    }

    /// Reads `restart State` or `resume State`.
    pub(super) fn target(&mut self, help: &str) -> Parsed<Destination> {
        let form = match self.tok {
            Tok::Restart => Destination::Restart,
            Tok::Resume => Destination::Resume,
            _ => return Err(self.unexpected("`restart` or `resume`", help)),
        };
        self.bump();
        self.state_reference().map(form)
    }

    pub(super) fn state_reference(&mut self) -> Parsed<Name> {
        if self.is(Tok::Lunum) { Ok(self.take_name(0)) } else { self.name() }
    }

    /// Reads `if .. elsif .. else .. end`, with the dialect's rule for an arrow.
    pub(super) fn fork(&mut self, arrow: fn(&mut Self) -> Parsed<Arrow>) -> Parsed<Vec<Arrow>> {
        let opening = self.span;
        let mut arrows = vec![self.nested(arrow)?];
        while self.is(Tok::Elsif) {
            arrows.push(self.nested(arrow)?);
        }
        if self.is(Tok::Else) {
            arrows.push(self.nested(arrow)?);
        }
        self.close(Tok::End, opening)?;
        Ok(arrows)
    }
}
