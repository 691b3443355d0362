//! Reads the objects of a diagram. [`crate::syntax::diagram`] turns them into equations.

use crate::diagnostics::Diagnostic;
use crate::source::{Name, Span};
use crate::syntax::codes;
use crate::syntax::diagram::{Connection, Diagram, Object, ObjectKind, Wire};
use crate::syntax::parser::{Parsed, Parser};
use crate::syntax::token::Tok;
use crate::syntax::tree::{Regroup, Scope};

impl Parser<'_> {
    pub(super) fn diagram(&mut self, scope: &mut Scope) -> Parsed<()> {
        self.bump();
        self.luid();
        let (mut diagram, first_port) = (Diagram::default(), self.swan.ports.len());
        self.objects(&mut diagram, scope)?;
        diagram.ports = self.swan.ports.split_off(first_port);
        // An object lost to a syntax error would make its wires look wrong.
        if !self.trouble.damaged {
            let errors = self.reporter.errors;
            let unclaimed = diagram.lower(self.swan.level, scope, self.tree, &mut self.reporter);
            self.swan.ports.extend(unclaimed);
            self.trouble.damaged = self.reporter.errors > errors;
        }
        Ok(())
    }

    fn objects(&mut self, diagram: &mut Diagram, scope: &mut Scope) -> Parsed<()> {
        while matches!(self.tok, Tok::OpenParen | Tok::Reported | Tok::Lunum | Tok::Luid | Tok::Wire) {
            if self.eat(Tok::Reported) {
                self.trouble.damaged = true;
                continue;
            }
            self.recovering_in_brackets(|parser| {
                parser.between(Tok::OpenParen, Tok::CloseParen, |parser| parser.object(diagram, scope))
            })?;
        }
        Ok(())
    }

    fn object(&mut self, diagram: &mut Diagram, scope: &mut Scope) -> Parsed<()> {
        let (start, first_port) = (self.span, self.swan.ports.len());
        let mut names: Vec<_> = [self.tag(Tok::Lunum), self.tag(Tok::Luid)].into_iter().flatten().collect();
        let mut owner = None;
        if let Some(kind) = self.description(diagram, scope)? {
            if names.is_empty() {
                if !self.is(Tok::Where) {
                    let error = Diagnostic::new(codes::BAD_WIRING, start, "no wire can reach this object");
                    self.refuse(error.help("give it a number or a name, as in `(#1 expr x)` or `($gain block Scale)`"));
                }
                names.push(Name { text: format!("#{}_", start.start).into(), span: start });
            }
            owner = Some(names[0].text.clone());
            self.swan.ports[first_port..].iter_mut().for_each(|port| port.reader = owner.clone());
            diagram.objects.push(Object { names, kind, span: self.since(start) });
        }
        if self.eat(Tok::Where) {
            std::mem::swap(&mut self.swan.owner, &mut owner);
            let outcome = self.nested(|parser| parser.objects(diagram, scope));
            self.swan.owner = owner;
            outcome?;
        }
        Ok(())
    }

    /// Reads an object. One that wires cannot reach goes straight to the diagram or the scope.
    fn description(&mut self, diagram: &mut Diagram, scope: &mut Scope) -> Parsed<Option<ObjectKind>> {
        if self.eat(Tok::Expr) {
            return Ok(Some(ObjectKind::Expr(self.expr()?)));
        } else if self.eat(Tok::Def) {
            return Ok(Some(ObjectKind::Def(self.lhs()?)));
        } else if self.eat(Tok::Block) {
            let callee = self.operator_expr()?;
            self.check_operator(callee);
            return Ok(Some(ObjectKind::Block(callee)));
        } else if self.eat(Tok::Group) {
            return Ok(Some(ObjectKind::Group(self.group_operation())));
        } else if self.eat(Tok::Wire) {
            let source = self.connection()?;
            self.expect(Tok::FatArrow)?;
            diagram.wires.push(Wire { source, targets: self.separated(Tok::Comma, Self::connection)? });
        } else if !self.section(scope)? {
            if !matches!(self.tok, Tok::Ident | Tok::Underscore | Tok::OpenParen | Tok::Automaton | Tok::Activate) {
                let help = "write `expr`, `def`, `block`, `group`, `wire`, a section, `automaton` or `activate`";
                return Err(self.unexpected("an object of a diagram", help));
            }
            let lhs = self.optional_lhs()?;
            scope.equations.push(self.by_case(lhs)?);
        }
        Ok(None)
    }

    fn group_operation(&mut self) -> Option<Regroup> {
        // `()` flattens a group, and groups are always flat here.
        self.empty_parentheses();
        match self.eat(Tok::Byname) {
            true => Some(Regroup::ByName),
            false => self.eat(Tok::Bypos).then_some(Regroup::ByPosition),
        }
    }

    fn empty_parentheses(&mut self) -> Option<Span> {
        (self.is(Tok::OpenParen) && self.peek(1) == Tok::CloseParen).then(|| self.bump().to(self.bump()))
    }

    fn connection(&mut self) -> Parsed<Connection> {
        if let Some(span) = self.empty_parentheses() {
            return Ok(Connection { port: None, adaptation: None, span });
        }
        let (start, port) = (self.span, self.port()?);
        let adaptation = if self.is(Tok::Dot) { Some(self.adaptation()?) } else { None };
        Ok(Connection { port: Some(port), adaptation, span: self.since(start) })
    }
}
