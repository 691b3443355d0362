//! The traits of the features `serde` and `defmt`.
//!
//! What holds an imported type or node has them only if that Rust type does.

use std::fmt::Write;

use super::items::{DataType, Shape};
use super::modules::Modules;
use super::text::plain;
use super::{Emitter, RUNTIME};
use crate::kernel::{Ty, TyKind};
use crate::program::Program;

/// Whether the model leaves alone the primitive types that serde's derives name without a path.
pub(super) fn can_derive_serde(program: &Program) -> bool {
    let nodes = program.operators.values().filter(|operator| operator.is_node).map(|node| &node.decl);
    let mut types = program.types.values().map(|ty| &ty.decl).chain(nodes);
    !types.any(|decl| matches!(&*decl.name.text, "str" | "u8" | "u64" | "usize"))
}

impl Emitter<'_> {
    /// The attributes that derive serde's traits, as far as the `doubtful` types have them.
    pub(super) fn serde_derive(&self, doubtful: impl Iterator<Item = String>) -> String {
        if !self.options.serde {
            return String::new();
        }
        let serde = format!("{RUNTIME}::serde");
        let (mut save, mut load) = (String::new(), String::new());
        for ty in doubtful {
            let ty = plain(&ty);
            let _ = write!(save, "for<'any> {ty}: {serde}::Serialize, ");
            let _ = write!(load, "for<'any> {ty}: {serde}::Deserialize<'de>, ");
        }
        let bound = match save.is_empty() {
            true => String::new(),
            false => format!(", bound(serialize = {save:?}, deserialize = {load:?})"),
        };
        format!("#[derive({serde}::Serialize, {serde}::Deserialize)] #[serde(crate = {serde:?}{bound})] ")
    }

    /// The attribute of a field whose type is `ty`, or a node's state, inside `lanes` more arrays.
    pub(super) fn serde_field(&self, mut ty: Option<Ty>, lanes: usize) -> String {
        if !self.options.serde {
            return String::new();
        }
        let mut layers = vec!["Array"; lanes];
        while let Some(kind @ (TyKind::Array(inner, _) | TyKind::Optional(inner))) = ty.map(|ty| &self.plan.types[ty]) {
            layers.push(if matches!(kind, TyKind::Array(..)) { "Array" } else { "Maybe" });
            ty = Some(*inner);
        }
        if !layers.contains(&"Array") {
            return String::new();
        }
        let shape = layers.iter().rfold(format!("{RUNTIME}::Leaf"), |inner, it| format!("{RUNTIME}::{it}::<{inner}>"));
        format!("#[serde(with = {shape:?})] ")
    }

    /// `defmt::Format`. Its derive binds each field to the field's name, which a constant of the model may have.
    pub(super) fn defmt_format(&self, data: &DataType<'_>, modules: &mut Modules) {
        let (place, ident) = (data.name.place(), &data.name.ident);
        let (mut holes, mut parts) = (Vec::new(), String::new());
        let is_enum = matches!(data.shape, Shape::Enumeration | Shape::States);
        for member in &data.members {
            let (label, ident) = (&member.label, &member.ident);
            let _ = match member.ty {
                None => write!(parts, "Self::{ident} => defmt::write!(__out, {label:?}), "),
                Some(_) if is_enum => {
                    write!(parts, "Self::{ident}(__a) => defmt::write!(__out, \"{label}({{}})\", __a), ")
                }
                Some(_) => {
                    holes.push(format!("{label}: {{}}"));
                    write!(parts, ", self.{ident}")
                }
            };
        }
        let body = match is_enum {
            true => format!("match self {{ {parts}}}"),
            false => format!("defmt::write!(__out, \"{ident} {{{{ {} }}}}\"{parts})", holes.join(", ")),
        };
        let defmt = format!("{RUNTIME}::defmt");
        let format = format!("{defmt}::Format");
        let bounds = self.where_each(self.opaque_leaves(data).map(|leaf| self.ty(leaf, place)), &format);
        let method = format!("#[inline] fn format(&self, __out: {defmt}::Formatter<'_>) {{ use {defmt}; {body} }}");
        modules.add(place, format!("impl {format} for {ident} {bounds}{{ {method} }}\n"));
    }
}
