//! Type expressions and type definitions.

use super::{Parsed, Parser};
use crate::diagnostics::Diagnostic;
use crate::program::{BinaryOp, Kind};
use crate::source::{Name, Span};
use crate::syntax::codes;
use crate::syntax::token::Tok;
use crate::syntax::tree::{Case, ExprId, ExprKind, Field, Infix, Path, Type, TypeDef, TypeId, TypeKind};

impl Parser<'_> {
    pub(super) fn add_type(&mut self, kind: TypeKind, start: Span) -> TypeId {
        let span = self.since(start);
        self.tree.types.push(Type { kind, span })
    }

    pub(super) fn type_expr(&mut self) -> Parsed<TypeId> {
        let start = self.span;
        let kind = match self.tok {
            Tok::Ident => TypeKind::Named(self.path()?),
            Tok::Scalar => TypeKind::Named(Path { prefix: Vec::new(), name: self.take_name(0) }),
            Tok::Quoted => TypeKind::Var(self.take_name(1)),
            Tok::Signed | Tok::Unsigned => {
                let kind = if self.is(Tok::Signed) { TypeKind::Signed } else { TypeKind::Unsigned };
                self.bump();
                kind(self.size()?)
            }
            Tok::OpenBrace if !self.input.swan => self.structure_type()?,
            _ => {
                let help = match self.tok {
                    Tok::OpenBracket => "an array type is written `int32^4`",
                    Tok::OpenBrace | Tok::Enum => "declare it with `type`, and use its name here",
                    Tok::OpenParen => "declare a `group` or a structure, and use its name here",
                    Tok::Float => "write `float32` or `float64`",
                    Tok::Integer => "write a type such as `int32` or `uint8`",
                    _ => "a type is written like `bool`, `int32`, `float32^4` or `Package::Name`",
                };
                return Err(self.unexpected("a type", help));
            }
        };
        let mut ty = self.add_type(kind, start);
        while self.eat(Tok::Caret) {
            let size = self.array_size(true)?;
            ty = self.add_type(TypeKind::Array(ty, size), start);
        }
        Ok(ty)
    }

    /// Reads the size after `^`: a sum, or with `sum` false a product. It stops at the next `^`.
    fn array_size(&mut self, sum: bool) -> Parsed<ExprId> {
        let start = self.span;
        let operand = |parser: &mut Self| if sum { parser.array_size(false) } else { parser.size_operand() };
        let mut size = operand(self)?;
        loop {
            let operator = match (self.tok, sum) {
                (Tok::Plus, true) => BinaryOp::Add,
                (Tok::Minus, true) => BinaryOp::Sub,
                (Tok::Star, false) => BinaryOp::Mul,
                (Tok::Slash, false) => BinaryOp::Div,
                (Tok::Mod, false) => BinaryOp::Mod,
                _ => return Ok(size),
            };
            let (symbol, right) = (self.bump(), operand(self)?);
            size = self.add(ExprKind::Infix(Infix::Binary(operator), symbol, size, right), start);
        }
    }

    /// Reads `<<size>>`.
    pub(super) fn size(&mut self) -> Parsed<ExprId> {
        self.between(Tok::OpenSize, Tok::CloseSize, Self::expr)
    }

    fn structure_type(&mut self) -> Parsed<TypeKind> {
        let field = |parser: &mut Self| {
            let (attributes, name) = (parser.attached(parser.at).attributes, parser.name()?);
            parser.expect(Tok::Colon)?;
            Ok(Field { name, attributes, ty: parser.nested(Self::type_expr)? })
        };
        self.braced(field).map(TypeKind::Struct)
    }

    /// Reads items between braces, with commas between them.
    pub(super) fn braced<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let opening = self.expect(Tok::OpenBrace)?;
        let mut items = vec![item(self)?];
        while matches!(self.tok, Tok::Comma | Tok::Semicolon) {
            let closes = self.peek(1) == Tok::CloseBrace;
            if self.is(Tok::Semicolon) && !closes && self.peek(2) != Tok::Colon {
                break;
            }
            if closes || self.is(Tok::Semicolon) {
                let help =
                    if closes { "nothing follows the last item: remove it" } else { "write `,` between the items" };
                let message = format!("unexpected `{}` between braces", self.text());
                self.mend(Diagnostic::new(codes::UNEXPECTED, self.span, message).help(help));
            }
            self.bump();
            if !closes {
                items.push(item(self)?);
            }
        }
        self.close(Tok::CloseBrace, opening)?;
        Ok(items)
    }

    /// Reads the type of a variable, which in Swan may be a group written in place.
    pub(super) fn flow_type(&mut self) -> Parsed<TypeId> {
        if self.input.swan && self.is(Tok::OpenParen) { self.nested(Self::group_type) } else { self.type_expr() }
    }

    pub(super) fn group_type(&mut self) -> Parsed<TypeId> {
        let (start, mut labelled) = (self.span, false);
        let item = |parser: &mut Self| {
            let label = parser.label()?;
            if labelled && label.is_none() {
                return Err(parser.unexpected("a label", "put the items that have no label first"));
            }
            labelled = label.is_some();
            Ok((label, parser.flow_type()?))
        };
        let items = self.between(Tok::OpenParen, Tok::CloseParen, |parser| parser.separated(Tok::Comma, item))?;
        Ok(self.add_type(TypeKind::Group(items), start))
    }

    /// Reads the `label:` of an item of a Swan group, if it has one.
    pub(super) fn label(&mut self) -> Parsed<Option<Name>> {
        if !(self.input.swan && self.peek(1) == Tok::Colon && self.at_name()) {
            return Ok(None);
        }
        let label = self.name()?;
        self.bump();
        Ok(Some(label))
    }

    pub(super) fn type_definition(&mut self) -> Parsed<TypeDef> {
        if self.eat(Tok::Enum) {
            return self.braced(Self::enumerator).map(TypeDef::Enum);
        }
        match (self.tok, self.peek(1)) {
            (Tok::Ident, Tok::OpenBrace | Tok::Bar) if self.input.swan => {
                self.separated(Tok::Bar, Self::variant).map(TypeDef::Variant)
            }
            (Tok::OpenBrace, _) if self.input.swan => self.named_structure().map(TypeDef::Alias),
            _ => self.type_expr().map(TypeDef::Alias),
        }
    }

    fn named_structure(&mut self) -> Parsed<TypeId> {
        let (start, kind) = (self.span, self.structure_type()?);
        Ok(self.add_type(kind, start))
    }

    fn enumerator(&mut self) -> Parsed<Case> {
        let attached = self.attached(self.at);
        Ok(Case { name: self.name()?, attributes: attached.attributes, discriminant: attached.value, payload: None })
    }

    fn variant(&mut self) -> Parsed<Case> {
        let case = self.enumerator()?;
        let payload = match (self.tok, self.peek(1), self.peek(2)) {
            (Tok::OpenBrace, _, Tok::Colon) => Some(self.named_structure()?),
            (Tok::OpenBrace, Tok::CloseBrace, _) => self.between(Tok::OpenBrace, Tok::CloseBrace, |_| Ok(None))?,
            (Tok::OpenBrace, ..) => Some(self.between(Tok::OpenBrace, Tok::CloseBrace, Self::type_expr)?),
            _ => return Err(self.unexpected("`{`", "a case that carries nothing is written `Name {}`")),
        };
        Ok(Case { payload, ..case })
    }

    pub(super) fn numeric_kind(&mut self) -> Parsed<Kind> {
        let kind = match self.tok {
            Tok::Numeric => Kind::Numeric,
            Tok::Float => Kind::Float,
            Tok::Integer => Kind::Integer,
            Tok::Signed => Kind::Signed,
            Tok::Unsigned => Kind::Unsigned,
            _ => {
                let help = "write `numeric`, `float`, `integer`, `signed` or `unsigned`";
                return Err(self.unexpected("a kind of number", help));
            }
        };
        self.bump();
        Ok(kind)
    }
}
