//! What the recorder needs to write a trace: `Cell` for data types, `Row` for a node's inputs and outputs.
//!
//! Each impl is one call into the runtime, and is `#[inline]` so that it is compiled only if used.

use std::fmt::Write;

use super::items::{DataType, Shape};
use super::modules::Modules;
use super::{Emitter, RUNTIME};
use crate::kernel::{Ty, TyKind};

impl Emitter<'_> {
    /// `Cell` for a structure or an enumeration.
    pub(super) fn trace_cell(&self, data: &DataType<'_>, modules: &mut Modules) {
        let mut parts = String::new();
        for member in &data.members {
            let (label, ident) = (&member.label, &member.ident);
            let _ = match member.ty {
                None => write!(parts, "Self::{ident} => __out.write_str({label:?}), "),
                Some(ty) if data.shape == Shape::Structure => {
                    write!(parts, "({label:?}, {}), ", self.cell(&format!("&self.{ident}"), ty))
                }
                Some(ty) => {
                    // The braces of a case with fields are those of their structure.
                    let has_fields = matches!(&self.plan.types[ty], TyKind::Struct(of, _) if of.nominal.is_none());
                    let (open, close) = if has_fields { ("", "") } else { ("{", "}") };
                    let arguments = format!("\"{label} {open}\", {}, \"{close}\"", self.cell("__a", ty));
                    write!(parts, "Self::{ident}(__a) => {RUNTIME}::write_between(__out, {arguments}), ")
                }
            };
        }
        let body = match data.shape {
            Shape::Structure => format!("{RUNTIME}::write_structure(__out, &[{parts}])"),
            _ => format!("match self {{ {parts}}}"),
        };
        self.trace_impl("Cell", "", &body, data, modules);
    }

    /// `Row` for the inputs or the outputs of a node.
    pub(super) fn trace_row(&self, data: &DataType<'_>, modules: &mut Modules) {
        let labels: Vec<&str> = data.members.iter().map(|member| &*member.label).collect();
        let header = format!("const HEADER: &'static ::core::primitive::str = {:?}; ", labels.join(","));
        let cells = data.members.iter().filter_map(|it| Some(self.cell(&format!("&self.{}", it.ident), it.ty?)));
        let body = format!("{RUNTIME}::write_row(__out, &[{}])", cells.collect::<Vec<_>>().join(", "));
        self.trace_impl("Row", &header, &body, data, modules);
    }

    fn trace_impl(&self, name: &str, items: &str, body: &str, data: &DataType<'_>, modules: &mut Modules) {
        let (place, mut bounds) = (data.name.place(), String::new());
        for leaf in self.opaque_leaves(data) {
            let bound = if self.is_imported(leaf) { "::core::fmt::Debug" } else { &format!("{RUNTIME}::Cell") };
            let keyword = if bounds.is_empty() { "where " } else { "" };
            let _ = write!(bounds, "{keyword}for<'any> {}: {bound}, ", self.ty(leaf, place));
        }
        let write = format!("#[inline] fn write(&self, __out: {RUNTIME}::Out<'_>) -> ::core::fmt::Result {{ {body} }}");
        modules.add(place, format!("impl {RUNTIME}::{name} for {} {bounds}{{ {items}{write} }}\n", data.name.ident));
    }

    /// The cell for the value that `reference` points at.
    fn cell(&self, reference: &str, ty: Ty) -> String {
        match self.plan.types[ty] {
            _ if !self.is_imported(self.leaf(ty)) => reference.to_owned(),
            TyKind::Optional(_) => format!("&({reference}).as_ref().map(|__a| {RUNTIME}::Opaque(__a))"),
            _ => format!("&{RUNTIME}::Opaque({reference})"),
        }
    }

    fn is_imported(&self, ty: Ty) -> bool {
        matches!(self.plan.types[ty], TyKind::Imported(_))
    }
}
