//! The bindings of imported items.
//!
//! Each is named once, with the span of its declaration, so that is where rustc reports a missing
//! or ill-typed item. The rest of the expansion goes through the binding.

use std::fmt::Write;

use super::Emitter;
use super::identifiers::identifier;
use super::modules::{Modules, Place};
use super::names::ItemName;
use super::text::spanned;
use crate::kernel::{Ty, TyKind, UnitId};
use crate::program::{Decl, PackageId, TypeId};

const TOP: Place = Place::In(PackageId::TOP);
/// The module of the wrapper in which the caller's types are in scope.
const TYPES: &str = "__imported";

fn rust_path(decl: &Decl) -> String {
    decl.attributes.rust_path.as_ref().map_or_else(|| identifier(&decl.name.text), |(path, _)| path.clone())
}

impl Emitter<'_> {
    /// The alias of an imported type or node.
    pub(super) fn imported_path(&self, name: &ItemName, from: Place) -> String {
        let module = if self.names.wrapper.is_some() { format!("{TYPES}::") } else { String::new() };
        format!("{}{module}{}", self.prefix(PackageId::TOP, from), name.ident)
    }

    /// The function that stands for an imported item, or for one of an imported node's methods.
    pub(super) fn binding(&self, name: &ItemName, method: &str, from: Place) -> String {
        format!("{}{}::{}{method}", self.prefix(PackageId::TOP, from), self.names.imports, name.ident)
    }

    /// A function of the trait that does an imported number's arithmetic.
    pub(super) fn arithmetic(&self, id: TypeId, of_trait: &str, function: &str, from: Place) -> String {
        let (decl, ty) = (&self.program.types[id].decl, self.imported_path(&self.names.declared[&id], from));
        let adapter = if decl.attributes.rust_with.is_some() { format!("{ty}_with") } else { ty.clone() };
        spanned(&format!("<{adapter} as ::scade::{of_trait}<{ty}>>::{function}"), decl.name.span)
    }

    pub(super) fn imports(&self, modules: &mut Modules) {
        if !self.plan.complete {
            return;
        }
        let (mut aliases, mut functions) = (Vec::new(), String::new());
        for ty in self.plan.types.all() {
            if let TyKind::Imported(id) = self.plan.types[ty] {
                let (decl, ident) = (&self.program.types[id].decl, &self.names.declared[&id].ident);
                aliases.push(self.alias(ident, &rust_path(decl), decl));
                aliases.extend(
                    decl.attributes
                        .rust_with
                        .iter()
                        .map(|(adapter, _)| self.alias(&format!("{ident}_with"), adapter, decl)),
                );
            }
        }
        for &(id, ty) in self.plan.constants.iter().filter(|(id, _)| self.program.constants[*id].imported) {
            let (decl, ident) = (&self.program.constants[id].decl, &self.names.constants[&id].ident);
            let function =
                format!("#[inline(always)] fn {ident}() -> {} {{ {} }}", self.ty(ty, Place::Caller), rust_path(decl));
            functions += &spanned(&function, decl.name.span);
        }
        for (id, unit) in self.plan.units.iter().filter(|(_, unit)| unit.imported) {
            let decl = &self.program.operators[unit.instance.operator].decl;
            if unit.is_node {
                let sizes: Vec<String> = unit.instance.sizes.iter().map(i64::to_string).collect();
                let sizes = if sizes.is_empty() { String::new() } else { format!("<{}>", sizes.join(", ")) };
                aliases.push(self.alias(&self.names.units[&id].item.ident, &(rust_path(decl) + &sizes), decl));
            }
            functions += &spanned(&self.operator_bindings(id, decl), decl.name.span);
        }
        match (&self.names.wrapper, aliases.is_empty()) {
            (Some(_), false) => {
                modules.add(TOP, format!("pub(super) mod {TYPES} {{ use super::super::*; {} }}\n", aliases.concat()))
            }
            _ => aliases.into_iter().for_each(|alias| modules.add(TOP, alias)),
        }
        if !functions.is_empty() {
            let imports = &self.names.imports;
            modules.add(TOP, format!("{}enum {imports} {{}}\n", self.restricted(PackageId::TOP, true)));
            modules.add(
                Place::Caller,
                format!("impl {}{imports} {{ {functions} }}\n", self.prefix(PackageId::TOP, Place::Caller)),
            );
        }
    }

    fn alias(&self, ident: &str, path: &str, decl: &Decl) -> String {
        let (head, rest) = path.split_once("::").unwrap_or_default();
        let alias = match (head.trim(), &self.names.wrapper) {
            (_, None) => format!("type {ident} = {path};"),
            ("self", _) => format!("pub type {ident} = super::super::{rest};"),
            ("super", _) => format!("pub type {ident} = super::super::{path};"),
            _ => format!("pub type {ident} = {path};"),
        };
        spanned(&alias, decl.name.span)
    }

    fn operator_bindings(&self, id: UnitId, decl: &Decl) -> String {
        let (unit, name) = (&self.plan.units[id], &self.names.units[&id].item);
        let (mut parameters, mut arguments) = (String::new(), String::new());
        for (at, &ty) in unit.inputs.iter().enumerate() {
            let _ = write!(parameters, "__{at}: {}, ", self.parameter(ty, Place::Caller));
            let _ = write!(arguments, "__{at}, ");
        }
        let (ident, result) = (&name.ident, self.ty(unit.result, Place::Caller));
        let returned = |call: String| match unit.outputs.len() {
            0 | 1 => call,
            _ => format!("::core::convert::Into::into({call})"),
        };
        let result = if unit.result == Ty::UNIT { String::new() } else { format!("-> {result} ") };
        if !unit.is_node {
            return format!(
                "#[inline(always)] fn {ident}({parameters}) {result}{{ {} }}",
                returned(format!("{}({arguments})", rust_path(decl)))
            );
        }
        let node = self.imported_path(name, Place::Caller);
        format!(
            "#[inline(always)] const fn {ident}_new() -> {node} {{ {node}::new() }} \
             #[inline(always)] fn {ident}_reset(__node: &mut {node}) {{ {node}::reset(__node) }} \
             #[inline(always)] fn {ident}_step(__node: &mut {node}, {parameters}) {result}{{ {} }}",
            returned(format!("{node}::step(__node, {arguments})"))
        )
    }
}
