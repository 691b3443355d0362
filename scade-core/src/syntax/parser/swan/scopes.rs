//! Swan's scopes, sections and equations.

use crate::diagnostics::Diagnostic;
use crate::source::Span;
use crate::syntax::codes;
use crate::syntax::parser::{Parsed, Parser};
use crate::syntax::token::Tok;
use crate::syntax::tree::{Block, Equation, Lhs, LhsItem, Returns, Scope, ScopeId};

impl Parser<'_> {
    /// Reads one equation, or sections between braces.
    pub(in crate::syntax::parser) fn swan_definition(&mut self, span: Span) -> Parsed<ScopeId> {
        let mut scope = Scope::default();
        if self.is(Tok::OpenBrace) {
            self.recovering_in_brackets(|parser| {
                parser.between(Tok::OpenBrace, Tok::CloseBrace, |parser| parser.closed_sections(&mut scope))
            })?;
        } else if self.at_swan_equation() {
            self.swan_equation(&mut scope)?;
        } else {
            let help = "sections stand between braces, as in `{ var t; let t = x; y = t; }`";
            return Err(self.unexpected("`{` or an equation", help));
        }
        Ok(self.add_scope(scope, span))
    }

    /// Reads sections into a scope of their own.
    pub(super) fn sections(&mut self, span: Span) -> Parsed<ScopeId> {
        let mut scope = Scope::default();
        while self.section(&mut scope)? {}
        Ok(self.add_scope(scope, span))
    }

    fn closed_sections(&mut self, scope: &mut Scope) -> Parsed<()> {
        while self.section(scope)? {}
        match self.tok {
            Tok::Ident | Tok::Automaton | Tok::Activate => {
                Err(self.unexpected("a section", "put `let` before the equations"))
            }
            Tok::If => Err(self.no_equation()),
            _ => Ok(()),
        }
    }

    /// Reads a section, if one starts here.
    pub(super) fn section(&mut self, scope: &mut Scope) -> Parsed<bool> {
        match self.tok {
            Tok::Var => self.locals(&mut scope.locals)?,
            Tok::Diagram => self.nested(|parser| parser.diagram(scope))?,
            Tok::Let => {
                self.bump();
                while self.at_swan_equation() {
                    self.recovering(|parser| parser.swan_equation(scope))?;
                }
            }
            Tok::Emit => {
                self.bump();
                while matches!(self.tok, Tok::Luid | Tok::Quoted | Tok::Ident) {
                    self.recovering(|parser| parser.swan_emission(scope))?;
                }
            }
            Tok::Assume | Tok::Assert | Tok::Guarantee => {
                let kind = self.contract_kind();
                while matches!(self.tok, Tok::Luid | Tok::Ident) {
                    self.recovering(|parser| {
                        let name = parser.luid().ok_or_else(|| parser.missing(Tok::Luid))?;
                        parser.expect(Tok::Colon)?;
                        scope.equations.push(Equation::Contract(kind, name, parser.expr()?));
                        parser.semicolon()
                    })?;
                }
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn swan_emission(&mut self, scope: &mut Scope) -> Parsed<()> {
        self.luid();
        scope
            .equations
            .push(Equation::Emit(self.separated(Tok::Comma, Self::quoted)?, self.after(Tok::If, Self::expr)?));
        self.semicolon()
    }

    fn at_swan_equation(&self) -> bool {
        use Tok::*;
        matches!(self.tok, Underscore | OpenParen | Automaton | Activate | Reported | Stray) || self.at_name()
    }

    fn swan_equation(&mut self, scope: &mut Scope) -> Parsed<()> {
        let lhs = self.optional_lhs()?;
        scope.equations.push(match lhs {
            Some(lhs) if !self.at_by_case(1) => {
                self.luid();
                Equation::Define(lhs, self.right_side()?)
            }
            lhs => self.by_case(lhs)?,
        });
        self.semicolon()
    }

    fn at_by_case(&self, ahead: usize) -> bool {
        matches!(self.peek(ahead), Tok::Automaton | Tok::Activate)
    }

    pub(super) fn optional_lhs(&mut self) -> Parsed<Option<Lhs>> {
        if self.at_by_case(0) { Ok(None) } else { self.lhs().map(Some) }
    }

    /// Reads an automaton or a block, with the `:` that follows `lhs`.
    pub(super) fn by_case(&mut self, lhs: Option<Lhs>) -> Parsed<Equation> {
        if lhs.is_some() && !(self.at_by_case(1) && self.eat(Tok::Colon)) {
            return Err(
                self.unexpected("`:` and `automaton` or `activate`", "write `y : automaton ..` or `y : activate ..`")
            );
        }
        let returns = match lhs {
            Some(lhs) => self.listed(lhs),
            None => Returns { names: Vec::new(), open: true, span: self.span },
        };
        self.inside(|parser| {
            if parser.is(Tok::Automaton) {
                return Ok(Equation::Automaton(Box::new(parser.swan_automaton()?), returns));
            }
            let keyword = parser.bump();
            parser.tag(Tok::Lunum);
            let name = parser.luid();
            Ok(Equation::Block(Box::new(Block { name, ..parser.branches(keyword)? }), returns))
        })
    }

    fn listed(&mut self, lhs: Lhs) -> Returns {
        let (mut names, mut wildcard) = (Vec::new(), lhs.rest.then_some(lhs.span));
        for item in lhs.items {
            match item {
                LhsItem::Var(name) => names.push(name),
                LhsItem::Ignored(span) => wildcard = Some(span),
            }
        }
        if let Some(span) = wildcard {
            let error =
                Diagnostic::new(codes::UNEXPECTED, span, "a definition by case cannot have `_` or `..` on its left");
            self.mend(error.help("list every flow that it defines, or leave the list and its `:` out"));
        }
        Returns { names, open: wildcard.is_some(), span: lhs.span }
    }
}
