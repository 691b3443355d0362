//! Types, groups, constants and sensors, and type expressions.

use super::globals::{Source, Symbol, cases_of};
use super::locals::Meaning;
use super::lookup::Wanted;
use super::{Constant, EnumCase, GroupDecl, Resolver, Sensor, TypeDecl, TypeDef, TypeTermId, TypeTermKind, codes};
use crate::diagnostics::Diagnostic;
use crate::program::{Decl, Size, Type, TypeId};
use crate::source::{Name, Span};
use crate::syntax::tree::{self as syntax, DeclKind, Path, TypeKind};
use crate::util::{Map, deep};

/// The types that need no declaration.
pub static PREDEFINED: [(&str, Type); 12] = [
    ("bool", Type::Bool),
    ("char", Type::Char),
    ("int8", Type::Signed(Size::Known(8))),
    ("int16", Type::Signed(Size::Known(16))),
    ("int32", Type::Signed(Size::Known(32))),
    ("int64", Type::Signed(Size::Known(64))),
    ("uint8", Type::Unsigned(Size::Known(8))),
    ("uint16", Type::Unsigned(Size::Known(16))),
    ("uint32", Type::Unsigned(Size::Known(32))),
    ("uint64", Type::Unsigned(Size::Known(64))),
    ("float32", Type::Float32),
    ("float64", Type::Float64),
];

/// The predefined type of this name.
pub fn predefined(text: &str) -> Option<Type> {
    for (name, ty) in &PREDEFINED {
        if *name == text {
            return Some(ty.clone());
        }
    }
    None
}

impl<'t> Resolver<'t, '_> {
    pub(super) fn resolve_declarations(&mut self) {
        for id in self.globals.types.ids() {
            let (source, decl) = self.begin(Symbol::Type(id));
            let def = self.type_def(id, source.decl);
            self.model.types.push(TypeDecl { decl, def });
        }
        for id in self.globals.groups.ids() {
            let (source, decl) = self.begin(Symbol::Group(id));
            let DeclKind::Group(def) = source.decl.kind else { unreachable!("a group is declared as one") };
            let def = self.type_term(def);
            self.model.groups.push(GroupDecl { decl, def });
        }
        for id in self.globals.constants.ids() {
            let (source, decl) = self.begin(Symbol::Constant(id));
            let constant = self.constant(source, decl);
            self.model.constants.push(constant);
        }
        for id in self.globals.sensors.ids() {
            let (source, decl) = self.begin(Symbol::Sensor(id));
            let DeclKind::Sensor(ty) = source.decl.kind else { unreachable!("a sensor is declared as one") };
            let ty = self.type_term(ty);
            self.model.sensors.push(Sensor { decl, ty });
        }
        self.report_unknown_names();
        for id in self.globals.operators.ids() {
            let (source, decl) = self.begin(Symbol::Operator(id));
            let operator = self.operator(id, source, decl);
            self.model.operators.push(operator);
        }
    }

    /// Moves to the declaration of `symbol`.
    fn begin(&mut self, symbol: Symbol) -> (Source<'t>, Decl) {
        let source = *self.globals.source(symbol);
        self.site = source.site;
        self.uses.begin(symbol);
        let mut attributes = source.decl.attributes.clone();
        if let Some(promise) = source.promise.filter(|_| attributes.docs.is_empty()) {
            attributes.docs = promise.attributes.docs.clone();
        }
        (
            source,
            Decl { name: source.decl.name.clone(), package: source.site.package, public: source.public, attributes },
        )
    }

    /// Reports a Scade declaration that is both imported and defined, or neither. Says whether it is imported.
    pub(super) fn is_imported(&mut self, decl: &syntax::Decl, defined: bool, part: &str) -> bool {
        let name = &decl.name;
        match (decl.imported, defined) {
            (None, false) if !self.is_swan() => {
                let error =
                    Diagnostic::new(codes::MISSING_DEFINITION, name.span, format!("`{}` has no {part}", name.text));
                self.report(error.help(format!("give it one, or write `imported {}` if Rust provides it", name.text)));
                false
            }
            (Some(_), true) => {
                let message = format!("`{}` is imported, and also has a {part}", name.text);
                let error = Diagnostic::new(codes::IMPORTED_WITH_DEFINITION, name.span, message);
                self.report(error.help(format!("remove `imported` or the {part}")));
                false
            }
            _ => !defined,
        }
    }

    fn type_def(&mut self, id: TypeId, decl: &'t syntax::Decl) -> TypeDef {
        let DeclKind::Type(def, kind) = &decl.kind else { unreachable!("a type is declared as one") };
        if self.is_imported(decl, def.is_some(), "definition") {
            return TypeDef::Imported(kind.map(|(kind, _)| kind));
        }
        if let (Some((_, span)), Some(_), None) = (kind, def, decl.imported) {
            let message = format!("`{}` has a definition, so it cannot be given a numeric kind", decl.name.text);
            let help = "remove the `is` clause, which is for imported types";
            self.report(Diagnostic::new(codes::IMPORTED_WITH_DEFINITION, *span, message).help(help));
        }
        match def {
            None => TypeDef::Alias(self.error_type(decl.name.span)),
            Some(syntax::TypeDef::Alias(ty)) => {
                let (ty, swan) = (self.type_term(*ty), self.is_swan());
                if let TypeTermKind::Struct(nominal, _) = &mut self.model.type_terms[ty].kind {
                    *nominal = swan.then_some(id);
                }
                TypeDef::Alias(ty)
            }
            Some(_) => TypeDef::Enum(self.cases(cases_of(decl))),
        }
    }

    fn cases(&mut self, cases: &'t [syntax::Case]) -> Vec<EnumCase> {
        let discriminants = self.discriminants(cases);
        let mut seen = Map::default();
        let resolved = cases.iter().enumerate().map(|(position, case)| EnumCase {
            name: match seen.insert(&*case.name.text, ()) {
                None => case.name.clone(),
                Some(()) => set_apart(&case.name, position),
            },
            attributes: case.attributes.clone(),
            discriminant: discriminants.as_ref().map(|values| values[position]),
            payload: case.payload.map(|payload| self.type_term(payload)),
        });
        resolved.collect()
    }

    /// As in C, a case without a value has the one after its predecessor's.
    fn discriminants(&mut self, cases: &[syntax::Case]) -> Option<Vec<i64>> {
        cases.iter().find(|case| case.discriminant.is_some())?;
        let (mut values, mut taken, mut next) = (Vec::new(), Map::default(), 0i64);
        for case in cases {
            let value = case.discriminant.map_or(next, |(value, _)| value);
            if let Some(first) = taken.insert(value, &case.name) {
                let message = format!("`{}` has the value {value}, as `{}` has", case.name.text, first.text);
                let error = Diagnostic::new(codes::DISCRIMINANT_TWICE, case.name.span, message)
                    .related(first.span, "the other enumerator is here");
                self.report(error.help("give each enumerator an `enum_val` of its own"));
                return None;
            }
            values.push(value);
            next = value.saturating_add(1);
        }
        Some(values)
    }

    fn constant(&mut self, source: Source<'t>, decl: Decl) -> Constant {
        let DeclKind::Const(ty, value) = source.decl.kind else { unreachable!("a constant is declared as one") };
        // An imported constant with a value is the type checker's to refuse.
        let imported = source.decl.imported.is_some() || self.is_imported(source.decl, value.is_some(), "value");
        let ty = ty.map(|ty| self.type_term(ty));
        let value =
            value.map(|value| self.term(value)).or_else(|| (!imported).then(|| self.error_term(decl.name.span)));
        let mut promised = None;
        if let Some(&syntax::Decl { kind: DeclKind::Const(Some(ty), _), .. }) = source.promise {
            self.site.in_interface = true;
            promised = Some(self.type_term(ty));
        }
        Constant {
            decl,
            dialect: source.site.dialect,
            ty: ty.or(promised),
            promised: ty.and(promised),
            imported,
            value,
        }
    }

    pub(super) fn type_term(&mut self, id: syntax::TypeId) -> TypeTermId {
        let ty = &self.tree.types[id];
        let kind = deep(|| match &ty.kind {
            TypeKind::Error => TypeTermKind::Plain(Type::Error),
            TypeKind::Named(path) => self.named_type(path),
            TypeKind::Var(name) => TypeTermKind::Plain(self.type_variable(name).map_or(Type::Error, Type::Var)),
            TypeKind::Signed(bits) => TypeTermKind::Signed(self.term(*bits)),
            TypeKind::Unsigned(bits) => TypeTermKind::Unsigned(self.term(*bits)),
            TypeKind::Array(element, size) => TypeTermKind::Array(self.type_term(*element), self.term(*size)),
            TypeKind::Struct(fields) => {
                let parts = fields.iter().map(|field| (field.name.clone(), self.type_term(field.ty))).collect();
                match self.labels_differ(fields.iter().map(|field| &field.name)) {
                    true => TypeTermKind::Struct(None, parts),
                    false => TypeTermKind::Plain(Type::Error),
                }
            }
            TypeKind::Group(items) => {
                let parts = items.iter().map(|(label, ty)| (label.clone(), self.type_term(*ty))).collect();
                match self.labels_differ(items.iter().filter_map(|(label, _)| label.as_ref())) {
                    true => TypeTermKind::Group(parts),
                    false => TypeTermKind::Plain(Type::Error),
                }
            }
        });
        self.push_type(kind, ty.span)
    }

    pub(super) fn type_at(&mut self, path: &'t Path) -> TypeTermId {
        let kind = self.named_type(path);
        self.push_type(kind, path.span())
    }

    fn named_type(&mut self, path: &'t Path) -> TypeTermKind {
        if path.prefix.is_empty() {
            let text = &*path.name.text;
            let declared = self.global(text).and_then(|entry| entry.symbol);
            if !matches!(declared, Some(Symbol::Type(_) | Symbol::Group(_)))
                && let Some(ty) = predefined(text).or_else(|| self.legacy_type(text))
            {
                return TypeTermKind::Plain(ty);
            }
        }
        match self.find(path, Wanted::Type) {
            Some(Meaning::Global(Symbol::Type(id))) => TypeTermKind::Named(id),
            Some(Meaning::Global(Symbol::Group(id))) => TypeTermKind::NamedGroup(id),
            _ => TypeTermKind::Plain(Type::Error),
        }
    }

    /// `int` or `real`, either of which marks the dialect before 6.6.
    pub(super) fn legacy_type(&mut self, text: &str) -> Option<Type> {
        let ty = match text {
            "int" if !self.is_swan() => Type::Signed(Size::Known(32)),
            "real" if !self.is_swan() => Type::Float64,
            _ => return None,
        };
        self.model.legacy = true;
        Some(ty)
    }

    /// Whether no label is written twice. Each that is gets reported.
    pub(super) fn labels_differ<'n>(&mut self, labels: impl IntoIterator<Item = &'n Name>) -> bool {
        let (mut seen, errors) = (Map::<&str, Span>::default(), self.diagnostics.errors());
        for label in labels {
            if let Some(first) = seen.insert(&label.text, label.span) {
                let error = Diagnostic::new(
                    codes::LABEL_TWICE,
                    label.span,
                    format!("the label `{}` is used twice", label.text),
                );
                self.report(error.related(first, "first used here").help("rename or remove one of the two"));
            }
        }
        errors == self.diagnostics.errors()
    }
}

/// A name for the second of two that were reported as equal, so that the Rust interface still compiles.
pub fn set_apart(name: &Name, number: usize) -> Name {
    Name { text: format!("{}_again{number}", name.text).into(), span: name.span }
}
