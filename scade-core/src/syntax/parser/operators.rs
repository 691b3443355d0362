//! Declarations of nodes and functions, and of their variables.

use super::{Content, Parsed, Parser};
use crate::diagnostics::Diagnostic;
use crate::source::{Name, Span};
use crate::syntax::codes;
use crate::syntax::token::Tok;
use crate::syntax::tree::{DeclKind, Item, Operator, Scope, ScopeId, TypeKind, Var};

impl Parser<'_> {
    pub(super) fn operator_declaration(&mut self, items: &mut Vec<Item>) -> Parsed<()> {
        let (first, inline) = (self.at, self.eat(Tok::Inline));
        let is_node = self.is(Tok::Node);
        if !self.eat(Tok::Function) {
            self.expect(Tok::Node)?;
        }
        let mut decl = self.heading(first, true, DeclKind::Const(None, None))?;
        let mut operator = Operator { is_node, inline, ..Operator::default() };
        operator.broken_signature = self.signature(&mut operator).is_err() || self.trouble.damaged;
        let outcome = if operator.broken_signature { self.body_after_error() } else { self.body(decl.name.span) };
        self.leave_declaration();
        operator.broken = self.trouble.damaged;
        if outcome.is_err() {
            self.skip_declaration();
        }
        if operator.broken {
            let names = self.tokens[first..self.at].iter().filter(|token| token.kind == Tok::Ident);
            operator.mentions =
                names.map(|token| Name { text: self.input.slice(token.span).into(), span: token.span }).collect();
        } else if self.input.swan && matches!(outcome, Ok(None)) {
            self.check_bodiless(&mut operator);
        }
        operator.body = match outcome {
            Ok(body) if !operator.broken => body,
            _ if decl.imported.is_some() => None,
            _ => Some(self.add_scope(Scope::default(), decl.name.span)),
        };
        decl.kind = DeclKind::Operator(operator);
        items.push(Item::Decl(decl));
        outcome.map(drop)
    }

    pub(super) fn add_scope(&mut self, scope: Scope, span: Span) -> ScopeId {
        self.tree.scopes.push(Scope { span, ..scope })
    }

    fn signature(&mut self, operator: &mut Operator) -> Parsed<()> {
        if self.is(Tok::OpenSize) {
            let opening = self.bump();
            if self.input.swan || !self.is(Tok::CloseSize) {
                operator.sizes = self.separated(Tok::Comma, Self::name)?;
            }
            self.close(Tok::CloseSize, opening)?;
        }
        self.recovering_in_brackets(|parser| parser.parameters(&mut operator.inputs))?;
        self.expect(Tok::Returns)?;
        self.recovering_in_brackets(|parser| parser.parameters(&mut operator.outputs))?;
        while self.eat(Tok::Where) {
            let (names, kind) = (self.separated(Tok::Comma, Self::quoted)?, self.numeric_kind()?);
            operator.constraints.extend(names.into_iter().map(|name| (name, kind)));
        }
        while (self.input.swan || operator.specializes.is_empty()) && self.eat(Tok::Specialize) {
            operator.specializes.push(self.path()?);
        }
        Ok(())
    }

    /// Looks for more errors in the body of an operator whose signature has one.
    fn body_after_error(&mut self) -> Parsed<Option<ScopeId>> {
        let swan = self.input.swan;
        let starts_body =
            |kind| if swan { kind == Tok::OpenBrace } else { matches!(kind, Tok::Var | Tok::Let | Tok::Sig) };
        if self.trouble.abandoned {
            return Err(super::Stop);
        }
        self.skip_until(|before, kind| {
            starts_body(kind) && before != Tok::Colon || before == Tok::Semicolon && kind == Tok::End
        });
        if starts_body(self.tok) { self.body(self.span) } else { Ok(None) }
    }

    fn body(&mut self, name: Span) -> Parsed<Option<ScopeId>> {
        if self.eat(Tok::Semicolon) {
            if !self.input.swan && matches!(self.tok, Tok::Var | Tok::Let) {
                let error = Diagnostic::new(codes::OTHER_LANGUAGE, self.previous, "Scade has no `;` before a body");
                self.mend(error.help("remove it: a `;` here says that the operator has no body"));
            } else {
                return Ok(None);
            }
        }
        if self.content == Content::Interface {
            return Err(self.unexpected("`;`", "an interface only declares operators; move the body to a `.swan` file"));
        }
        if self.input.swan { self.swan_definition(name).map(Some) } else { self.scade_body(name).map(Some) }
    }

    /// Reads the inputs or the outputs, with their parentheses.
    pub(super) fn parameters(&mut self, vars: &mut Vec<Var>) -> Parsed<()> {
        let (opener, opening) = (self.at, self.expect(Tok::OpenParen)?);
        while !self.is(Tok::CloseParen) {
            if self.variables(vars, self.at).is_err() {
                self.skip_parameter(opener)?;
            }
            if let Some(var) = vars.last().filter(|var| var.ty.is_none()) {
                let message = format!("the parameter `{}` has no type", var.name.text);
                let help = format!("only a local may leave it out; write, for example, `{}: int32`", var.name.text);
                self.refuse(Diagnostic::new(codes::BAD_PARAMETER, var.name.span, message).help(help));
            }
            let last = self.peek(1) == Tok::CloseParen;
            match self.tok {
                Tok::Semicolon if self.input.swan || !last => {}
                Tok::Semicolon | Tok::Comma if last => {
                    let message = format!("unexpected `{}` after the last parameter", self.text());
                    self.mend(Diagnostic::new(codes::UNEXPECTED, self.span, message).help("remove it"));
                }
                Tok::Comma => {
                    self.mend(self.foreign("`,` after a parameter's type", "write `;`, as in `(a: bool; b: int32)`"))
                }
                Tok::Ident if matches!(self.peek(1), Tok::Colon | Tok::Comma) => {
                    self.forgotten_semicolon();
                    continue;
                }
                _ => break,
            }
            self.bump();
        }
        self.close(Tok::CloseParen, opening).map(drop)
    }

    /// Reads the declarations after `var`.
    pub(super) fn locals(&mut self, vars: &mut Vec<Var>) -> Parsed<()> {
        let mut first = self.at;
        self.bump();
        while self.at_name() || matches!(self.tok, Tok::Clock | Tok::Probe | Tok::Reported | Tok::Stray) {
            if self.peek(1) == Tok::Eq {
                return Err(self.unexpected(
                    "a variable or `let`",
                    "declare it as in `t: int32;`, and put its equation after `let`",
                ));
            }
            self.recovering(|parser| parser.variables(vars, first).and_then(|()| parser.semicolon()))?;
            first = self.at;
        }
        Ok(())
    }

    /// Reads variables that share a type: any number in Scade 6, and one in Swan.
    fn variables(&mut self, vars: &mut Vec<Var>, first: usize) -> Parsed<()> {
        let mut names = vec![self.variable(first)?];
        while self.is(Tok::Comma) {
            if self.input.swan {
                self.mend(self.foreign("lists of variables", "declare each on its own, as in `a: bool; b: bool`"));
            }
            self.bump();
            names.push(self.variable(self.at)?);
        }
        let first = vars.len();
        vars.append(&mut names);
        // The variables stay after an error, so that Rust's calls of the operator still fit.
        self.clauses(&mut vars[first..]).inspect_err(|_| {
            let unknown = self.add_type(TypeKind::Error, self.span);
            vars[first..].iter_mut().for_each(|var| var.ty = Some(unknown));
        })
    }

    /// Reads the type and the other clauses that follow the names of variables.
    fn clauses(&mut self, vars: &mut [Var]) -> Parsed<()> {
        let needs_type = !self.input.swan
            || matches!(self.tok, Tok::Scalar | Tok::Quoted | Tok::OpenParen)
            || self.is(Tok::Ident) && self.peek(1) != Tok::Colon;
        if needs_type && !self.is(Tok::Colon) {
            return Err(self.unexpected("`:`", "a variable has a type, as in `speed: int32`"));
        }
        let (ty, when) = (self.after(Tok::Colon, Self::flow_type)?, self.after(Tok::When, Self::clock_expr)?);
        let (mut default, mut last) = (None, None);
        loop {
            let value = match self.tok {
                Tok::Default if default.is_none() => &mut default,
                Tok::Last if last.is_none() => &mut last,
                Tok::Eq => {
                    return Err(self.unexpected("`;`", "define it in an equation, or write `last =` or `default =`"));
                }
                _ => break,
            };
            self.bump();
            self.expect(Tok::Eq)?;
            *value = Some(self.expr()?);
        }
        for var in vars {
            (var.ty, var.when, var.default, var.last) = (ty, when.clone(), default, last);
        }
        Ok(())
    }

    fn variable(&mut self, first: usize) -> Parsed<Var> {
        let is_clock = !self.at_name() && self.eat(Tok::Clock);
        let probe = !self.input.swan && !self.at_name() && self.eat(Tok::Probe);
        if probe && self.is(Tok::Clock) && !self.at_name() {
            return Err(self.unexpected("a name", "write `clock` before `probe`"));
        }
        let (attached, name) = (self.attached(first), self.name()?);
        if self.input.swan {
            self.in_place_annotation()?;
        }
        Ok(Var { attributes: attached.attributes, is_clock, is_probe: probe || attached.probe, ..Var::named(name) })
    }
}
