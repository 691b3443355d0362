//! The interface of nodes and functions.

use std::fmt::Write;

use super::Emitter;
use super::identifiers::Namespace;
use super::items::{DataType, Member, Shape, doc};
use super::modules::Modules;
use super::names::{ItemName, Reach, UnitNames};
use super::plan::{Compiled, Shown};
use super::text::spanned;
use super::writer::Writer;
use crate::initialization::Delay;
use crate::kernel::{Ty, UnitId};
use crate::lower::{Observed, Unit};
use crate::program::{Attributes, Operator, VarId};
use crate::source::Name;

/// Longer bodies are not worth a copy in each crate that calls them.
const INLINE_BYTES: usize = 20_000;

/// One operator being written.
pub(super) struct Interface<'a> {
    pub id: UnitId,
    pub unit: &'a Unit,
    pub operator: &'a Operator,
    pub names: &'a UnitNames,
    /// `None` after errors.
    pub compiled: Option<&'a Compiled>,
}

impl Emitter<'_> {
    pub(super) fn operators(&self, modules: &mut Modules) {
        for (id, unit) in self.plan.units.iter().filter(|(_, unit)| !unit.imported) {
            let operator = &self.program.operators[unit.instance.operator];
            let it =
                Interface { id, unit, operator, names: &self.names.units[&id], compiled: self.plan.compiled.get(&id) };
            let mut writer = Writer::for_unit(self, &it);
            if unit.is_node {
                self.node(&it, &mut writer, modules);
            } else {
                let (name, passed) = (&it.names.item, self.passed(&operator.decl.attributes.passed, None));
                let docs =
                    self.docs(&operator.decl.attributes, || format!("The function `{}`.", operator.decl.name.text));
                let function =
                    self.function(&it, &mut writer, &format!("{}fn {}(", self.visibility(name), name.defined()));
                modules.define(name, format!("{docs}{passed}{function}"));
            }
            self.flow_types(&it, modules);
        }
    }

    /// A function or a `step`, whose text starts with `head`.
    fn function<'w>(&self, it: &Interface<'w>, writer: &mut Writer<'w>, head: &str) -> String {
        let place = it.names.item.place();
        let mut signature = head.to_owned();
        for (name, &ty) in writer.parameters.iter().zip(&it.unit.inputs) {
            let _ = write!(signature, "{name}: {}, ", self.parameter(ty, place));
        }
        let result =
            if it.unit.result == Ty::UNIT { String::new() } else { format!(" -> {}", self.ty(it.unit.result, place)) };
        let body = it.compiled.map_or_else(|| "loop {}".to_owned(), |compiled| writer.body(compiled, it.unit.result));
        let has_own = it.operator.decl.attributes.passed.iter().any(|(attribute, _)| attribute.contains("inline"));
        format!(
            "{}{signature}){result} {{ {body} }}\n",
            if body.len() < INLINE_BYTES && !has_own { "#[inline] " } else { "" }
        )
    }

    fn node<'w>(&'w self, it: &Interface<'w>, writer: &mut Writer<'w>, modules: &mut Modules) {
        let (name, place, ident) = (&it.names.item, it.names.item.place(), &it.names.item.ident);
        self.state(it, writer, modules);
        let delays = self.checked.initialization.as_slice().get(it.unit.instance.operator.index());
        let is_defined = !self.plan.complete || delays.is_none_or(|delays| !delays.outputs.contains(&Delay::Undefined));
        let visibility = if is_defined { "pub ".to_owned() } else { self.restricted(name.module, false) };
        let head = format!("{visibility}fn {}(&mut self, ", spanned("step", name.span));
        let mut methods =
            format!("{}{}{}", self.lifecycle(it, writer), doc(" Runs one cycle."), self.function(it, writer, &head));
        if name.reach == Reach::Hidden {
            return modules.add(place, format!("impl {ident} {{ {methods} }}\n"));
        }
        let mut taken = Namespace::with(["new", "step", "reset", "__restart", "violation", "clone", "default"]);
        let shown = &self.plan.shown[&it.id];
        let accessors = taken.claim_all(&shown.iter().map(|shown| &*shown.name.text).collect::<Vec<_>>());
        for (at, (shown, accessor)) in shown.iter().zip(accessors).enumerate() {
            let field = it.compiled.map(|compiled| writer.memory_read(compiled.graph.shown[at]));
            methods += &self.accessor(it, shown, &accessor, field);
        }
        if self.program.contracts {
            methods += &self.monitor(it, writer, modules);
        }
        modules.add(place, format!("impl {ident} {{ {methods} }}\n"));
        modules.add(
            place,
            format!("impl ::core::default::Default for {ident} {{ fn default() -> Self {{ Self::new() }} }}\n"),
        );
        if is_defined {
            self.node_trait(it, modules);
        }
    }

    fn accessor(&self, it: &Interface<'_>, shown: &Shown, ident: &str, field: Option<String>) -> String {
        let (place, types) = (it.names.item.place(), &self.plan.types);
        let docs = match shown.observed {
            Observed::Probe(var) => self
                .docs(&it.operator.body.vars[var].attributes, || format!("`{}` in the last cycle.", shown.name.text)),
            Observed::Automaton(_) => {
                doc(&format!(" The state of `{}` that was active in the last cycle.", shown.name.text))
            }
        };
        let value = match field {
            None => "loop {}".to_owned(),
            Some(field) if types.is_aggregate(shown.ty) => format!("&{field}"),
            Some(field) if types.is_opaque(shown.ty) => format!("::core::clone::Clone::clone(&{field})"),
            Some(field) => field,
        };
        format!(
            "{docs}#[inline] pub fn {}(&self) -> {} {{ {value} }}\n",
            spanned(ident, shown.name.span),
            self.parameter(shown.ty, place)
        )
    }

    fn monitor(&self, it: &Interface<'_>, writer: &Writer<'_>, modules: &mut Modules) -> String {
        let mut contracts = String::new();
        for contract in it.compiled.iter().flat_map(|compiled| &compiled.contracts) {
            let operator = self.program.path(&self.program.operators[contract.operator].decl);
            let (kind, name) = (contract.kind, &contract.name.text);
            let _ = write!(
                contracts,
                "::scade::__private::Contract {{ kind: ::scade::ContractKind::{kind:?}, operator: {operator:?}, name: {name:?} }}, "
            );
        }
        let signature = "fn violation(&self) -> ::core::option::Option<::scade::Violation>";
        let name = &it.names.item;
        modules.add(
            name.place(),
            format!("impl ::scade::Monitored for {} {{ {signature} {{ Self::violation(self) }} }}\n", name.ident),
        );
        let value = writer.monitor.as_ref().map_or("::core::option::Option::None".to_owned(), |field| {
            format!("self.{field}.violation(&[{contracts}])")
        });
        format!("{}pub {signature} {{ {value} }}\n", doc(" The first contract that failed since the last reset."))
    }

    fn node_trait(&self, it: &Interface<'_>, modules: &mut Modules) {
        let (Some(input), Some(output)) = (&it.names.input, &it.names.output) else { return };
        let mut call = "Self::step(self, ".to_owned();
        for (field, &ty) in it.names.inputs.iter().zip(&it.unit.inputs) {
            let _ = write!(call, "{}__input.{field}, ", if self.plan.types.is_aggregate(ty) { "&" } else { "" });
        }
        let (ident, input, output) = (&it.names.item.ident, &input.ident, &output.ident);
        let body = match &it.names.outputs[..] {
            [] => format!("{call}); {output} {{}}"),
            [only] => format!("{output} {{ {only}: {call}) }}"),
            _ => format!("{call})"),
        };
        let item = format!(
            "impl ::scade::Node for {ident} {{ type Input = {input}; type Output = {output}; \
             #[inline] fn step(&mut self, __input: {input}) -> {output} {{ {body} }} \
             #[inline] fn reset(&mut self) {{ Self::reset(self) }} }}\n"
        );
        modules.add(it.names.item.place(), item);
    }

    /// `NInput` and `NOutput`.
    fn flow_types(&self, it: &Interface<'_>, modules: &mut Modules) {
        let var = |&var: &VarId| (&it.operator.body.vars[var].name, &it.operator.body.vars[var].attributes);
        if let Some(name) = &it.names.input {
            let sensors = it
                .operator
                .sensors
                .iter()
                .map(|&id| &self.program.sensors[id].decl)
                .map(|decl| (&decl.name, &decl.attributes));
            let flows = it.operator.inputs.iter().map(var).chain(sensors);
            self.flow_type(it, name, "input", flows.zip(it.names.inputs.iter().zip(&it.unit.inputs)), modules);
        }
        let Some(name) = &it.names.output else { return };
        self.flow_type(
            it,
            name,
            "output",
            it.operator.outputs.iter().map(var).zip(it.names.outputs.iter().zip(&it.unit.outputs)),
            modules,
        );
        if it.unit.outputs.len() > 1 {
            let (ident, tuple) = (&name.ident, self.tuple(&it.unit.outputs, name.place()));
            let fields: String = it.names.outputs.iter().map(|field| format!("__output.{field}, ")).collect();
            let from = format!("#[inline] fn from(__output: {ident}) -> Self {{ ({fields}) }}");
            modules.add(name.place(), format!("impl ::core::convert::From<{ident}> for {tuple} {{ {from} }}\n"));
        }
    }

    fn flow_type<'a>(
        &self,
        it: &Interface<'_>,
        name: &ItemName,
        kind: &str,
        flows: impl Iterator<Item = ((&'a Name, &'a Attributes), (&'a String, &'a Ty))>,
        modules: &mut Modules,
    ) {
        let members = flows.map(|((name, attributes), (ident, &ty))| Member {
            label: name.text.to_string(),
            ident: ident.clone(),
            span: Some(name.span),
            attributes: self.docs(attributes, || format!("The {kind} `{}`.", name.text)),
            ty: Some(ty),
            discriminant: None,
        });
        let docs = doc(&format!(" The {kind}s of `{}` in one cycle.", it.operator.decl.name.text));
        let data = DataType {
            name,
            shape: Shape::Flows,
            visibility: self.visibility(name),
            docs,
            passed: Vec::new(),
            members: members.collect(),
        };
        self.data_type(&data, modules);
        if it.operator.is_node {
            self.trace_row(&data, modules);
        }
    }
}
