//! Where items go, who can see them, and how one module names what is in another.

use std::fmt::Write;

use super::Emitter;
use super::names::{ItemName, Reach};
use super::text::{ERROR_TYPE, spanned};
use crate::kernel::{Ty, TyKind};
use crate::program::{PackageId, Program};
use crate::source::Span;
use crate::util::{Arena, deep};

/// The model's names are not Rust's style, and it says itself what is unused.
const ALLOW: &str = "#[allow(unused, nonstandard_style, unreachable_pub, private_interfaces, private_bounds, unconditional_panic, \
    non_local_definitions, unused_qualifications, unused_results, trivial_numeric_casts, missing_debug_implementations, \
    missing_copy_implementations, unnameable_types, clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]";

/// A place that code is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    In(PackageId),
    /// Where the macro is called.
    Caller,
}

/// The items written so far.
pub(super) struct Modules {
    items: Arena<PackageId, Vec<String>>,
    at_caller: Vec<String>,
    exports: Vec<ItemName>,
}

impl Modules {
    pub fn new(program: &Program) -> Self {
        Modules {
            items: Arena::filled(program.packages.len().max(1), Vec::new()),
            at_caller: Vec::new(),
            exports: Vec::new(),
        }
    }

    /// Adds one item.
    pub fn add(&mut self, place: Place, item: String) {
        match place {
            Place::In(module) => self.items[module].push(item),
            Place::Caller => self.at_caller.push(item),
        }
    }

    /// Adds the item that defines `name`.
    pub fn define(&mut self, name: &ItemName, item: String) {
        self.items[name.module].push(item);
        if name.module == PackageId::TOP && name.reach != Reach::Hidden {
            self.exports.push(name.clone());
        }
    }
}

impl ItemName {
    pub fn place(&self) -> Place {
        Place::In(self.module)
    }

    /// The identifier, with the span of the model's name.
    pub fn defined(&self) -> String {
        if self.span == Span::default() { self.ident.clone() } else { spanned(&self.ident, self.span) }
    }
}

impl Emitter<'_> {
    /// The modules from the outermost down to `module`.
    fn ancestry(&self, module: PackageId) -> Vec<&ItemName> {
        let mut path: Vec<_> =
            std::iter::successors(self.names.modules.get(&module), |name| self.names.modules.get(&name.module))
                .collect();
        path.reverse();
        path
    }

    /// What goes before the identifier of an item of `module`.
    pub(super) fn prefix(&self, module: PackageId, from: Place) -> String {
        let mut prefix = match from {
            Place::In(here) if here == module => return String::new(),
            Place::In(PackageId::TOP) => "self::".to_owned(),
            Place::In(here) => "super::".repeat(self.ancestry(here).len()),
            Place::Caller => self.names.wrapper.as_ref().map_or(String::new(), |wrapper| format!("{wrapper}::")),
        };
        for name in self.ancestry(module) {
            let _ = write!(prefix, "{}::", name.ident);
        }
        prefix
    }

    pub(super) fn path(&self, name: &ItemName, from: Place) -> String {
        self.prefix(name.module, from) + &name.ident
    }

    /// The visibility for all generated code, and for the macro's caller too if `caller`.
    pub(super) fn restricted(&self, module: PackageId, caller: bool) -> String {
        match self.ancestry(module).len() + usize::from(caller && self.names.wrapper.is_some()) {
            0 => String::new(),
            1 => "pub(super) ".to_owned(),
            levels => format!("pub(in super{}) ", "::super".repeat(levels - 1)),
        }
    }

    /// The visibility of an operator or a constant.
    pub(super) fn visibility(&self, name: &ItemName) -> String {
        match name.reach {
            Reach::Public => "pub ".to_owned(),
            reach => self.restricted(name.module, reach == Reach::Private && name.module == PackageId::TOP),
        }
    }

    /// The visibility of a type, which the bindings of imported items must be able to name.
    pub(super) fn type_visibility(&self, name: &ItemName, exposed: bool) -> String {
        if name.reach == Reach::Public || exposed { "pub ".to_owned() } else { self.restricted(name.module, true) }
    }

    pub(super) fn primitive(&self, name: &str) -> String {
        if self.names.shadows_primitives { format!("::core::primitive::{name}") } else { name.to_owned() }
    }

    /// The suffix of a literal of a number type, which is also the type's name.
    pub(super) fn suffix(&self, ty: Ty) -> &'static str {
        match self.plan.types[ty] {
            TyKind::Int { signed, bits } => [["u8", "u16", "u32", "u64"], ["i8", "i16", "i32", "i64"]]
                [usize::from(signed)][bits.trailing_zeros() as usize - 3],
            TyKind::F32 => "f32",
            TyKind::F64 => "f64",
            TyKind::Bool => "bool",
            _ => "usize",
        }
    }

    pub(super) fn ty(&self, ty: Ty, from: Place) -> String {
        match &self.plan.types[ty] {
            TyKind::Error => self.prefix(PackageId::TOP, from) + &self.names.unknown,
            TyKind::Imported(_) if !self.plan.complete => self.ty(Ty::ERROR, from),
            TyKind::Imported(id) => self.imported_path(&self.names.declared[id], from),
            TyKind::Array(element, length) => format!("[{}; {length}]", self.ty(*element, from)),
            TyKind::Struct(..) | TyKind::Enum(..) | TyKind::States(..) => self.path(&self.names.types[&ty], from),
            TyKind::Optional(inner) => format!("::core::option::Option<{}>", self.ty(*inner, from)),
            TyKind::Outputs(unit, parts) => match unit.and_then(|unit| self.names.units[&unit].output.as_ref()) {
                Some(name) => self.path(name, from),
                None => self.tuple(parts, from),
            },
            _ => self.primitive(self.suffix(ty)),
        }
    }

    pub(super) fn tuple(&self, parts: &[Ty], from: Place) -> String {
        format!("({})", parts.iter().map(|&part| self.ty(part, from)).collect::<Vec<_>>().join(", "))
    }

    /// How a value of this type is passed.
    pub(super) fn parameter(&self, ty: Ty, from: Place) -> String {
        format!("{}{}", if self.plan.types.is_aggregate(ty) { "&" } else { "" }, self.ty(ty, from))
    }

    pub(super) fn assemble(&self, mut modules: Modules) -> String {
        // Rustc counts each repeat of the error, so there is one at most.
        let unknown = &self.names.unknown;
        if !self.plan.complete && modules.items.values().flatten().any(|item| item.contains(unknown)) {
            modules.items[PackageId::TOP].push(format!("type {unknown} = {ERROR_TYPE};\n"));
        }
        let glob = if self.names.sees_caller { "use super::*;" } else { "" };
        for (id, package) in self.program.packages.iter().rev() {
            if let Some(name) = self.names.modules.get(&id) {
                let items = deep(|| std::mem::take(&mut modules.items[id]).concat());
                let docs = self.docs(&package.decl.attributes, || format!("The package `{}`.", package.decl.name.text));
                modules.define(
                    name,
                    format!("{docs}{}mod {} {{ {glob}{items} }}\n", self.type_visibility(name, false), name.defined()),
                );
            }
        }
        let (mut text, mut outside) = (String::new(), modules.at_caller);
        let top = std::mem::take(&mut modules.items[PackageId::TOP]);
        if let Some(wrapper) = &self.names.wrapper {
            let _ = writeln!(text, "{ALLOW} mod {wrapper} {{ {glob}{} }}", top.concat());
            // One `use` brings in a type and a value of the same name, with the visibility that each has.
            modules
                .exports
                .sort_by(|a, b| (&a.ident, a.reach == Reach::Private).cmp(&(&b.ident, b.reach == Reach::Private)));
            modules.exports.dedup_by(|a, b| a.ident == b.ident);
            for (reach, visibility) in [(Reach::Public, "pub "), (Reach::Private, "")] {
                let names: Vec<String> =
                    modules.exports.iter().filter(|name| name.reach == reach).map(ItemName::defined).collect();
                if !names.is_empty() {
                    outside.push(format!("{visibility}use {wrapper}::{{{}}};\n", names.join(", ")));
                }
            }
        } else {
            outside.extend(top);
        }
        for item in outside {
            let _ = write!(text, "{ALLOW} {item}");
        }
        text
    }
}
