//! Files, packages, and the declarations of types, groups, constants and sensors.

use super::{Content, Parsed, Parser};
use crate::diagnostics::Diagnostic;
use crate::program::Kind;
use crate::source::Span;
use crate::syntax::codes;
use crate::syntax::lexer::string;
use crate::syntax::token::Tok;
use crate::syntax::tree::{Decl, DeclKind, ExprKind, Item, ItemsId, TypeDef, TypeKind};

/// Reads what follows a declaration's name, and fills in the declaration as far as it gets.
type Rest<'a> = fn(&mut Parser<'a>, &mut DeclKind) -> Parsed<()>;

impl<'a> Parser<'a> {
    pub(super) fn unit(&mut self) -> ItemsId {
        if self.content != Content::Paths {
            return self.items(false);
        }
        self.tree.incomplete |= self.paths().is_err();
        self.tree.items.push(Vec::new())
    }

    fn paths(&mut self) -> Parsed<()> {
        loop {
            let Some(path) = string(self.text()).filter(|_| self.is(Tok::Text)) else {
                return Err(
                    self.unexpected(&Tok::Text.describe(), "give paths from the crate's root, with commas between")
                );
            };
            let span = self.bump();
            self.tree.options.includes.push((path, span));
            if !self.is(Tok::Eof) && !self.eat(Tok::Comma) {
                let error = Diagnostic::new(codes::UNEXPECTED, self.span, "expected `,` after a path");
                return Err(self.fail(error.help("put commas between the paths")));
            }
            if self.is(Tok::Eof) {
                return Ok(());
            }
        }
    }

    fn items(&mut self, in_package: bool) -> ItemsId {
        let mut items = Vec::new();
        while !(self.is(Tok::Eof) || in_package && self.is(Tok::End)) {
            let first = self.at;
            self.trouble.damaged = false;
            if self.item(&mut items).is_ok() {
                continue;
            }
            if self.trouble.abandoned && in_package {
                break;
            }
            if std::mem::take(&mut self.trouble.abandoned) && self.tokens[first].kind == Tok::Package {
                // Nothing tells which `end` closes the outermost package.
                self.tree.incomplete = true;
                while !self.is(Tok::Eof) {
                    self.bump();
                }
            }
            if self.at == first {
                self.bump();
            }
            let failed = self.at;
            self.skip_declaration();
            self.tree.incomplete |=
                self.tokens[first..self.at].iter().any(|token| token.kind == Tok::Reported) || failed <= first + 2;
        }
        self.tree.items.push(items)
    }

    fn item(&mut self, items: &mut Vec<Item>) -> Parsed<()> {
        let swan = self.input.swan;
        match self.tok {
            Tok::Node | Tok::Function | Tok::Inline => self.operator_declaration(items),
            Tok::Type => self.block_of(items, Self::type_declaration),
            Tok::Group => self.block_of(items, Self::group_declaration),
            Tok::Const => self.block_of(items, Self::constant_declaration),
            Tok::Sensor => self.block_of(items, Self::sensor_declaration),
            Tok::Package if !swan => self.package(items),
            Tok::Imported if !swan && self.peek(1).starts_declaration() && self.peek(1) != Tok::Package => {
                self.misplaced_import(items)
            }
            Tok::Open | Tok::Use if swan == self.is(Tok::Use) => {
                let keyword = self.bump();
                if swan && matches!(items.last(), Some(Item::Decl(_))) {
                    let error = Diagnostic::new(codes::UNEXPECTED, keyword, "`use` cannot follow a declaration");
                    self.mend(error.help("move it to the top of the module"));
                }
                let path = self.path()?;
                self.names_std |= &*path.name.text == "Std";
                items.push(if swan { Item::Use(path, self.after(Tok::As, Self::name)?) } else { Item::Open(path) });
                self.semicolon()
            }
            _ => Err(match self.declaration_habit() {
                Some(error) => self.fail(error),
                None => {
                    let last = if swan { "`use`" } else { "`package` or `open`" };
                    let help = format!("start with `node`, `function`, `type`, `const`, `group`, `sensor`, {last}");
                    self.unexpected("a declaration", &help)
                }
            }),
        }
    }

    /// Reads `imported function F` as the `function imported F` that is meant.
    fn misplaced_import(&mut self, items: &mut Vec<Item>) -> Parsed<()> {
        self.declaration_habit().into_iter().for_each(|error| self.mend(error));
        let (keyword, first) = (self.bump(), items.len());
        let outcome = self.item(items);
        if let Some(Item::Decl(decl)) = items.get_mut(first) {
            decl.imported = Some(keyword);
        }
        outcome
    }

    /// Reads `private`, `imported` and a name. The declaration's notes start at the token `first`.
    pub(super) fn heading(&mut self, first: usize, can_import: bool, kind: DeclKind) -> Parsed<Box<Decl>> {
        let (mut private, mut imported) = (false, None);
        if !self.input.swan && !self.at_name() {
            private = !self.eat(Tok::Public) && self.eat(Tok::Private);
            imported = (can_import && self.eat(Tok::Imported)).then_some(self.previous);
        }
        let attributes = self.attached(first).attributes;
        let name = self.name().inspect_err(|_| self.tree.incomplete = true)?;
        Ok(Box::new(Decl { name, attributes, private, imported, kind }))
    }

    fn package(&mut self, items: &mut Vec<Item>) -> Parsed<()> {
        let (first, keyword) = (self.at, self.bump());
        let mut decl = self.heading(first, false, DeclKind::Const(None, None))?;
        decl.kind = DeclKind::Package(self.nested(|parser| Ok(parser.items(true)))?);
        items.push(Item::Decl(decl));
        if self.trouble.abandoned {
            return Err(super::Stop);
        }
        self.close(Tok::End, keyword)?;
        self.semicolon()
    }

    /// Reads a keyword and the declarations under it.
    fn block_of(&mut self, items: &mut Vec<Item>, rest: Rest<'a>) -> Parsed<()> {
        let (keyword, mut first) = (self.tok, self.at);
        self.bump();
        while self.at_name() || matches!(self.tok, Tok::Private | Tok::Public | Tok::Imported | Tok::Reported) {
            if self.is(Tok::Reported) {
                self.tree.incomplete = true;
                self.bump();
                self.eat(Tok::Semicolon);
                continue;
            }
            if self.declaration_habit().is_some() && self.peek(1).starts_declaration() || self.at_foreign_item() {
                break;
            }
            self.recovering(|parser| parser.declaration(keyword, first, items, rest))?;
            first = self.at;
        }
        Ok(())
    }

    /// Whether two words come next, as in `fn step`.
    fn at_foreign_item(&self) -> bool {
        self.is(Tok::Ident) && self.peek(1) == Tok::Ident && self.declaration_habit().is_some()
    }

    fn declaration(&mut self, keyword: Tok, first: usize, items: &mut Vec<Item>, rest: Rest<'a>) -> Parsed<()> {
        let can_import = matches!(keyword, Tok::Type | Tok::Const);
        let mut decl = self.heading(first, can_import, DeclKind::Const(None, None))?;
        let mut others = Vec::new();
        while keyword == Tok::Sensor && !self.input.swan && self.eat(Tok::Comma) {
            others.push(self.heading(self.at, false, DeclKind::Const(None, None))?);
        }
        let outcome = rest(self, &mut decl.kind).and_then(|()| self.semicolon());
        self.leave_declaration();
        if outcome.is_err() {
            self.spoil(keyword, &mut decl);
        }
        if let DeclKind::Sensor(ty) = decl.kind {
            others.iter_mut().for_each(|other| other.kind = DeclKind::Sensor(ty));
        }
        items.extend(std::iter::once(decl).chain(others).map(Item::Decl));
        outcome
    }

    /// Puts error nodes where a declaration is not known for sure.
    fn spoil(&mut self, keyword: Tok, decl: &mut Decl) {
        let span = decl.name.span;
        let unknown = self.add_type(TypeKind::Error, span);
        // The enumerators of a type are global names.
        self.tree.incomplete |= keyword == Tok::Type;
        decl.imported = None;
        decl.kind = match (keyword, &decl.kind) {
            (Tok::Type, _) => DeclKind::Type(Some(TypeDef::Alias(unknown)), None),
            (Tok::Group, _) => DeclKind::Group(unknown),
            (Tok::Sensor, _) => DeclKind::Sensor(unknown),
            (_, DeclKind::Const(Some(ty), _)) => DeclKind::Const(Some(*ty), Some(self.add(ExprKind::Error, span))),
            _ => DeclKind::Const(Some(unknown), Some(self.add(ExprKind::Error, span))),
        };
    }

    fn type_declaration(&mut self, kind: &mut DeclKind) -> Parsed<()> {
        let definition = self.after(Tok::Eq, Self::type_definition)?;
        let numeric = if self.input.swan { None } else { self.after(Tok::Is, Self::spanned_kind)? };
        *kind = DeclKind::Type(definition, numeric);
        Ok(())
    }

    fn spanned_kind(&mut self) -> Parsed<(Kind, Span)> {
        Ok((self.numeric_kind()?, self.previous))
    }

    fn group_declaration(&mut self, kind: &mut DeclKind) -> Parsed<()> {
        self.expect(Tok::Eq)?;
        *kind = DeclKind::Group(if self.input.swan { self.flow_type()? } else { self.group_type()? });
        Ok(())
    }

    fn constant_declaration(&mut self, kind: &mut DeclKind) -> Parsed<()> {
        if !(self.is(Tok::Colon) || self.input.swan && self.is(Tok::Eq)) {
            return Err(self.unexpected("`:`", "a constant has a type, as in `const LIMIT: int32 = 10;`"));
        }
        let ty = self.after(Tok::Colon, Self::type_expr)?;
        *kind = DeclKind::Const(ty, None);
        *kind = DeclKind::Const(ty, self.after(Tok::Eq, Self::expr)?);
        Ok(())
    }

    fn sensor_declaration(&mut self, kind: &mut DeclKind) -> Parsed<()> {
        self.expect(Tok::Colon)?;
        *kind = DeclKind::Sensor(self.type_expr()?);
        Ok(())
    }
}
