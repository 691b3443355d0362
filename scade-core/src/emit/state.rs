//! The state of a node: its fields, `new` and `reset`.

use std::fmt::Write;

use super::items::doc;
use super::modules::{Modules, Place};
use super::operators::Interface;
use super::text::spanned;
use super::writer::Writer;
use super::{Emitter, RUNTIME};
use crate::kernel::{Content, MemoryId, Start, UnitId};

/// The field that marks a saved state.
pub(super) const LAYOUT: &str = "layout";
const MONITOR: &str = "::scade::__private::Monitor";
/// At each use of a field, rustc goes through the spans of those before it, and the span of a long macro call is
/// slow to handle. So past this many, the fields take the span of the node's name.
const MANY_FIELDS: usize = 200;

impl Interface<'_> {
    /// The memories that are fields.
    pub fn fields(&self) -> Vec<MemoryId> {
        let Some(compiled) = self.compiled else { return Vec::new() };
        compiled
            .memories
            .iter()
            .copied()
            .filter(|&id| !compiled.graph.stores[compiled.graph.memories[id].store].transient)
            .collect()
    }
}

impl Emitter<'_> {
    /// The type of a unit's state.
    pub(super) fn instance_type(&self, unit: UnitId, from: Place) -> String {
        let name = &self.names.units[&unit].item;
        if self.plan.units[unit].imported { self.imported_path(name, from) } else { self.path(name, from) }
    }

    pub(super) fn state<'w>(&self, it: &Interface<'_>, writer: &'w Writer<'_>, modules: &mut Modules) {
        let (name, decl) = (&it.names.item, &it.operator.decl);
        let (mut fields, mut text, mut doubtful) = (Vec::new(), String::new(), Vec::new());
        let mut add = |attributes: &str, field: &'w str, ty: String| {
            let _ = write!(text, "{attributes}{field}: {ty}, ");
            fields.push((field, ty));
        };
        if self.options.serde {
            add("", LAYOUT, format!("{RUNTIME}::Layout<{}>", writer.layout(it)));
        }
        for id in it.fields() {
            let attributes = if self.options.serde { writer.serde_memory(id, &mut doubtful) } else { String::new() };
            add(&attributes, &writer.fields[id], writer.memory_type(id));
        }
        if let Some(field) = &writer.monitor {
            add("", field, MONITOR.to_owned());
        }
        if fields.len() > MANY_FIELDS {
            text = spanned(&text, decl.name.span);
        }
        let docs = self.docs(&decl.attributes, || format!("The node `{}`.", decl.name.text));
        let passed = self.serde_derive(doubtful.into_iter())
            + &self.passed(&decl.attributes.passed, Some(vec!["Clone", "Default", "Serialize", "Deserialize"]));
        let imports = self.plan.holds.get(&it.id).is_some_and(|holds| holds.imported_node);
        let derive = if imports { "" } else { "#[derive(::core::clone::Clone)] " };
        modules.define(
            name,
            format!("{docs}{derive}{passed}{}struct {} {{ {text}}}\n", self.visibility(name), name.defined()),
        );
        if imports {
            let bounds = self.where_each(fields.iter().map(|field| field.1.clone()), "::core::clone::Clone");
            let clones: String = fields
                .iter()
                .map(|(field, _)| format!("{field}: ::core::clone::Clone::clone(&self.{field}), "))
                .collect();
            let clone = format!("fn clone(&self) -> Self {{ Self {{ {clones}}} }}");
            modules.add(name.place(), format!("impl ::core::clone::Clone for {} {bounds}{{ {clone} }}\n", name.ident));
        }
    }

    /// `new`, `reset`, and the restart that callers use where it differs from `reset`.
    pub(super) fn lifecycle(&self, it: &Interface<'_>, writer: &mut Writer<'_>) -> String {
        let (fields, span) = (it.fields(), it.names.item.span);
        let mut values = if self.options.serde { format!("{LAYOUT}: {RUNTIME}::Layout, ") } else { String::new() };
        for &id in &fields {
            let value = writer.first_value(id);
            let _ = write!(values, "{}: {value}, ", writer.fields[id]);
        }
        let mut reset = writer.restarts(&fields, true);
        if let Some(field) = &writer.monitor {
            let _ = write!(values, "{field}: {MONITOR}::new()");
            let _ = write!(reset, "self.{field} = {MONITOR}::new();");
        }
        let mut methods = format!(
            "{}#[must_use] pub const fn {}() -> Self {{ Self {{ {values} }} }}\n{}#[inline] pub fn {}(&mut self) {{ {reset} }}\n",
            doc(" The node before its first cycle."),
            spanned("new", span),
            doc(" Goes back to before the first cycle, in place."),
            spanned("reset", span),
        );
        if self.plan.holds.get(&it.id).is_some_and(|holds| holds.exposed) {
            let visibility = self.restricted(it.names.item.module, false);
            let _ = writeln!(
                methods,
                "#[inline] {visibility}fn __restart(&mut self) {{ {} }}",
                writer.restarts(&fields, false)
            );
        }
        methods
    }
}

impl Writer<'_> {
    pub(super) fn lanes(&self, id: MemoryId) -> impl DoubleEndedIterator<Item = u32> + ExactSizeIterator {
        self.graph.stores[self.graph.memories[id].store].lanes.iter().map(|&lane| self.graph.loops[lane].size)
    }

    pub(super) fn memory_type(&self, id: MemoryId) -> String {
        let one = match self.graph.memories[id].content {
            Content::Value(ty, _) => self.emitter.ty(ty, self.place),
            Content::Instance(unit) => self.emitter.instance_type(unit, self.place),
        };
        self.lanes(id).rfold(one, |ty, size| format!("[{ty}; {size}]"))
    }

    /// The `serde` attribute of a memory's field. If it holds something imported, its leaf joins `doubtful`.
    fn serde_memory(&self, id: MemoryId, doubtful: &mut Vec<String>) -> String {
        let emitter = self.emitter;
        let ty = match self.graph.memories[id].content {
            Content::Value(ty, _) => {
                doubtful.extend(emitter.plan.types.is_opaque(ty).then(|| emitter.ty(emitter.leaf(ty), self.place)));
                Some(ty)
            }
            Content::Instance(unit) => {
                let imports = emitter.plan.holds.get(&unit).is_none_or(|it| it.imported_node || it.imported_type);
                doubtful.extend(imports.then(|| emitter.instance_type(unit, self.place)));
                None
            }
        };
        emitter.serde_field(ty, self.lanes(id).len())
    }

    pub(super) fn first_value(&mut self, id: MemoryId) -> String {
        let (one, is_copy) = match self.graph.memories[id].content {
            Content::Value(ty, _) => {
                (self.constant(self.graph.memories[id].first), !self.emitter.plan.types.is_opaque(ty))
            }
            Content::Instance(unit) if self.emitter.plan.units[unit].imported => {
                (self.emitter.binding(&self.emitter.names.units[&unit].item, "_new()", self.place), false)
            }
            Content::Instance(unit) => (format!("{}::new()", self.emitter.instance_type(unit, self.place)), false),
        };
        self.lanes(id).rfold(one, |value, size| {
            if is_copy { format!("[{value}; {size}]") } else { format!("[const {{ {value} }}; {size}]") }
        })
    }

    /// The statements that restart `fields`; `fully` for `reset`.
    fn restarts(&mut self, fields: &[MemoryId], fully: bool) -> String {
        for &id in fields {
            if self.graph.restarts(id)
                || fully && matches!(self.graph.memories[id].content, Content::Value(_, Start::Exposed))
            {
                self.restart(id, 0, fully);
            }
        }
        std::mem::take(&mut self.out)
    }

    /// Restarts a memory at the current index of its first `fixed` loops.
    pub(super) fn restart(&mut self, id: MemoryId, fixed: usize, fully: bool) {
        let (memory, emitter) = (&self.graph.memories[id], self.emitter);
        let (mut place, open) = (self.aside(|this| this.memory(id, fixed)), self.lanes(id).len() - fixed);
        for _ in 0..open {
            let _ = write!(self.out, "for __each in &mut {place} {{ ");
            place = "(*__each)".to_owned();
        }
        match memory.content {
            Content::Value(..) => self.assign_constant(&place, memory.first),
            Content::Instance(unit) if emitter.plan.units[unit].imported => {
                let _ = write!(
                    self.out,
                    "{}(&mut {place}); ",
                    emitter.binding(&emitter.names.units[&unit].item, "_reset", self.place)
                );
            }
            Content::Instance(unit) => {
                let keeps = !fully && emitter.plan.holds[&unit].exposed;
                let _ = write!(
                    self.out,
                    "{}::{}(&mut {place}); ",
                    emitter.instance_type(unit, self.place),
                    if keeps { "__restart" } else { "reset" }
                );
            }
        }
        self.out.push_str(&"} ".repeat(open));
    }
}
