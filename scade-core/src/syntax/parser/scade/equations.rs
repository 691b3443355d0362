//! Scade 6's scopes and equations.

use crate::diagnostics::Diagnostic;
use crate::source::Span;
use crate::syntax::codes;
use crate::syntax::parser::{Parsed, Parser};
use crate::syntax::token::Tok;
use crate::syntax::tree::{Block, Equation, Returns, Scope, ScopeId};

impl Parser<'_> {
    /// Reads the body of an operator.
    pub(in crate::syntax::parser) fn scade_body(&mut self, name: Span) -> Parsed<ScopeId> {
        let body = self.scade_definition(name)?;
        if self.input.slice(self.previous) == "tel" {
            self.eat(Tok::Semicolon);
        } else if self.tree.scopes[body].equations.is_empty() {
            return Err(self.unexpected("`let`", "the equations stand between `let` and `tel`"));
        } else if self.at_equation() || self.is(Tok::Tel) {
            return Err(self.unexpected("a declaration", "put several equations between `let` and `tel`"));
        }
        Ok(body)
    }

    /// Reads one equation, or `sig`, `var` and `let`, each of which may be left out.
    pub(in crate::syntax::parser) fn scade_definition(&mut self, span: Span) -> Parsed<ScopeId> {
        let mut scope = Scope::default();
        if self.at_equation() {
            self.recovering(|parser| parser.scade_equation(&mut scope))?;
            return Ok(self.add_scope(scope, span));
        }
        if self.eat(Tok::Sig) {
            self.recovering(|parser| {
                scope.signals = parser.separated(Tok::Comma, Self::name)?;
                parser.semicolon()
            })?;
        }
        if self.is(Tok::Var) {
            self.locals(&mut scope.locals)?;
        }
        if self.is(Tok::Let) {
            self.scade_equations(&mut scope)?;
        }
        Ok(self.add_scope(scope, span))
    }

    fn scade_equations(&mut self, scope: &mut Scope) -> Parsed<()> {
        let keyword = self.bump();
        loop {
            use Tok::*;
            match self.tok {
                _ if self.at_equation() => {}
                Tel => {
                    self.bump();
                    return Ok(());
                }
                Eof | End | Group | State | Initial | Final | Until | Else | Bar | Returns | Restart | Resume => break,
                kind if kind.starts_declaration() => break,
                _ => {}
            }
            self.recovering(|parser| parser.scade_equation(scope))?;
        }
        Err(self.unclosed(Tok::Tel, keyword))
    }

    fn at_equation(&self) -> bool {
        use Tok::*;
        matches!(self.tok, Ident | Underscore | OpenParen | Emit | Assume | Guarantee | Automaton | Activate)
            || self.at_name()
    }

    fn scade_equation(&mut self, scope: &mut Scope) -> Parsed<()> {
        let equation = match self.tok {
            _ if self.at_name() => Equation::Define(self.lhs()?, self.right_side()?),
            Tok::Underscore | Tok::OpenParen => Equation::Define(self.lhs()?, self.right_side()?),
            Tok::Emit => {
                self.bump();
                self.emission()?
            }
            Tok::Assume | Tok::Guarantee => {
                let kind = self.contract_kind();
                if self.peek(1) != Tok::Colon {
                    return Err(self.unexpected("a name and `:`", "name the contract, as in `assume positive: x > 0;`"));
                }
                let name = self.name()?;
                self.bump();
                Equation::Contract(kind, name, self.expr()?)
            }
            Tok::Activate => {
                let keyword = self.bump();
                let name = self.is(Tok::Ident).then(|| self.take_name(0));
                Equation::Block(Box::new(Block { name, ..self.branches(keyword)? }), self.returns(keyword)?)
            }
            Tok::Automaton => {
                let keyword = self.span;
                Equation::Automaton(Box::new(self.scade_automaton()?), self.returns(keyword)?)
            }
            _ => return Err(self.no_equation()),
        };
        scope.equations.push(equation);
        self.semicolon()
    }

    /// Reads what follows `emit`.
    pub(super) fn emission(&mut self) -> Parsed<Equation> {
        let signals = match self.is(Tok::OpenParen) {
            true => {
                self.between(Tok::OpenParen, Tok::CloseParen, |parser| parser.separated(Tok::Comma, Self::quoted))?
            }
            false => vec![self.quoted()?],
        };
        Ok(Equation::Emit(signals, self.after(Tok::If, Self::expr)?))
    }

    fn returns(&mut self, keyword: Span) -> Parsed<Returns> {
        if self.at_equation() {
            let help = "put several equations between `let` and `tel`, and end the block with `returns ..;`";
            return Err(self.unexpected("`returns`", help));
        }
        if !self.is(Tok::Returns) {
            let message = format!("this `{}` does not end with `returns`", self.input.slice(keyword));
            let error = Diagnostic::new(codes::UNCLOSED, self.span, message).related(keyword, "it starts here");
            let help = match self.tok {
                Tok::Semicolon => "remove this `;`: none follows `tel` inside an operator",
                Tok::Colon => "remove this `:`: in Scade 6 none follows a state's name",
                Tok::Unless => "a state's `unless` comes before its equations",
                _ => "end it with `returns ..;`, or with the flows that it defines",
            };
            return Err(self.fail(self.habit().unwrap_or(error.help(help))));
        }
        let (start, mut names) = (self.bump(), Vec::new());
        loop {
            let open = self.eat(Tok::DotDot);
            let done = open || names.is_empty() && self.is(Tok::Semicolon);
            if !done {
                names.push(self.name()?);
            }
            if done || !self.eat(Tok::Comma) {
                return Ok(Returns { names, open, span: self.since(start) });
            }
        }
    }
}
