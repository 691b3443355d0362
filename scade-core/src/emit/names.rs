//! The Rust name and module of everything that is written.
//!
//! The user's names are given out first, so a generated name is the one that yields.

use super::identifiers::{Namespace, is_usable, upper_camel};
use super::plan::Plan;
use crate::kernel::{Ty, TyKind, UnitId};
use crate::program::{Attributes, ConstId, Decl, PackageId, Program, TypeId};
use crate::source::Span;
use crate::util::{Arena, Map, Set};

/// Who can name an item.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reach {
    Public,
    /// Declared `private`.
    Private,
    /// Only generated code.
    Hidden,
}

/// The name of a Rust item.
#[derive(Clone, Debug)]
pub(super) struct ItemName {
    pub module: PackageId,
    pub ident: String,
    pub span: Span,
    pub reach: Reach,
}

/// The items of one operator.
#[derive(Debug)]
pub(super) struct UnitNames {
    pub item: ItemName,
    pub input: Option<ItemName>,
    pub output: Option<ItemName>,
    /// The fields for its inputs and sensors, and for its outputs.
    pub inputs: Vec<String>,
    pub outputs: Vec<String>,
}

#[derive(Debug, Default)]
pub(super) struct Names {
    /// The module that holds the items, so that no name of the caller's reaches them.
    ///
    /// There is none when the items need the caller's own names and no package needs a module:
    /// that is the only way to see an item declared inside a function.
    pub wrapper: Option<String>,
    /// Whether the caller's names are in scope in the generated code.
    pub sees_caller: bool,
    /// Whether `i32` may not mean the primitive type.
    pub shadows_primitives: bool,
    pub modules: Map<PackageId, ItemName>,
    /// Each type declaration, each imported type, and each item that defines a type.
    pub declared: Map<TypeId, ItemName>,
    pub types: Map<Ty, ItemName>,
    /// The types that a public item mentions.
    pub exposed: Set<Ty>,
    /// The fields of each structure, and the cases of each enumeration.
    pub members: Map<Ty, Vec<String>>,
    pub constants: Map<ConstId, ItemName>,
    pub units: Map<UnitId, UnitNames>,
    /// The type whose functions call the imported items.
    pub imports: String,
    /// The type that stands for those that an error left unknown.
    pub unknown: String,
    /// What a local variable may not be called.
    pub not_for_locals: Namespace,
}

struct Namer<'a> {
    program: &'a Program,
    plan: &'a Plan,
    names: Names,
    /// Rust keeps types and modules apart from values.
    types: Arena<PackageId, Namespace>,
    values: Arena<PackageId, Namespace>,
    /// What hidden names end with.
    suffix: String,
}

/// What is named as the user wrote it.
#[derive(Clone, Copy)]
enum Declared {
    Type(TypeId),
    Constant(ConstId),
    Unit(UnitId),
    Package(PackageId),
}

const PRIMITIVES: [&str; 16] = [
    "bool", "i8", "i16", "i32", "i64", "i128", "u8", "u16", "u32", "u64", "usize", "isize", "f32", "f64", "str", "char",
];

impl Names {
    pub fn new(program: &Program, plan: &Plan, id: u64) -> Names {
        let spaces = || Arena::filled(program.packages.len(), Namespace::default());
        let mut namer =
            Namer { program, plan, names: Names::default(), types: spaces(), values: spaces(), suffix: String::new() };
        let declared = namer.declared();
        let has_modules = declared.iter().any(|(what, _)| matches!(what, Declared::Package(_)));
        let passes = declared.iter().any(|(_, decl)| !decl.attributes.passed.is_empty());
        if (passes || namer.imports_local_types()) && !has_modules {
            namer.suffix = format!("_{:x}", id as u32);
        } else {
            namer.names.wrapper = Some(format!("__scade_{:x}", id as u32));
        }
        namer.names.sees_caller = passes || namer.names.wrapper.is_none();
        namer.names.shadows_primitives =
            namer.names.sees_caller || declared.iter().any(|(_, decl)| PRIMITIVES.contains(&&*decl.name.text));
        let values =
            declared.iter().filter(|(what, _)| matches!(what, Declared::Constant(_))).map(|(_, decl)| &*decl.name.text);
        let values: Vec<String> = values.flat_map(|text| [text.to_owned(), format!("{text}_")]).collect();
        let imported =
            program.constants.values().filter(|constant| constant.imported).map(|constant| &*constant.decl.name.text);
        namer.names.not_for_locals =
            Namespace::with(values.iter().map(String::as_str).chain(imported).chain(["None", "Some", "Ok", "Err"]));
        namer.name_declared(declared);
        namer.name_interfaces();
        namer.name_hidden();
        namer.names
    }
}

impl<'a> Namer<'a> {
    fn declared(&self) -> Vec<(Declared, &'a Decl)> {
        let (program, plan) = (self.program, self.plan);
        let types = plan.declared.iter().map(|&(id, _)| (Declared::Type(id), &program.types[id].decl));
        let constants = plan.constants.iter().filter(|(id, _)| !program.constants[*id].imported);
        let constants = constants.map(|&(id, _)| (Declared::Constant(id), &program.constants[id].decl));
        let units = plan.units.iter().filter(|(_, unit)| program.has_interface(unit.instance.operator));
        let units = units.map(|(id, unit)| (Declared::Unit(id), &program.operators[unit.instance.operator].decl));
        let mut all: Vec<_> =
            types.chain(constants).chain(units).filter(|(_, decl)| !program.packages[decl.package].standard).collect();
        let mut used = Arena::filled(program.packages.len(), false);
        all.iter().for_each(|(_, decl)| used[decl.package] = true);
        for (id, package) in program.packages.iter().rev().filter(|(id, _)| *id != PackageId::TOP) {
            if used[id] {
                used[package.decl.package] = true;
                all.push((Declared::Package(id), &package.decl));
            }
        }
        all
    }

    /// Whether an imported type or node is found by a path that starts at the macro's call.
    fn imports_local_types(&self) -> bool {
        let is_local = |attributes: &Attributes| {
            let mut paths = [&attributes.rust_path, &attributes.rust_with].into_iter().flatten();
            attributes.rust_path.is_none()
                || paths.any(|(path, _)| !path.starts_with("::") && !path.starts_with("crate"))
        };
        let types = self.plan.types.all().filter_map(|ty| match self.plan.types[ty] {
            TyKind::Imported(id) => Some(&self.program.types[id].decl),
            _ => None,
        });
        let nodes = self.plan.units.values().filter(|unit| unit.imported && unit.is_node);
        let mut all = types.chain(nodes.map(|unit| &self.program.operators[unit.instance.operator].decl));
        self.plan.complete && all.any(|decl| is_local(&decl.attributes))
    }

    fn name_declared(&mut self, mut declared: Vec<(Declared, &Decl)>) {
        declared.sort_by_key(|(_, decl)| !is_usable(&decl.name.text));
        for (what, decl) in declared {
            let is_value = match what {
                Declared::Unit(unit) => !self.plan.units[unit].is_node,
                other => matches!(other, Declared::Constant(_)),
            };
            let ident = if is_value { &mut self.values } else { &mut self.types }[decl.package].claim(&decl.name.text);
            let reach = if decl.public { Reach::Public } else { Reach::Private };
            let name = ItemName { module: decl.package, ident, span: decl.name.span, reach };
            match what {
                Declared::Type(id) => drop(self.names.declared.insert(id, name)),
                Declared::Constant(id) => drop(self.names.constants.insert(id, name)),
                Declared::Package(id) => drop(self.names.modules.insert(id, name)),
                Declared::Unit(id) => self.name_unit(id, name),
            }
        }
    }

    fn name_unit(&mut self, id: UnitId, item: ItemName) {
        let program = self.program;
        let operator = &program.operators[self.plan.units[id].instance.operator];
        let text = |var: &_| &*operator.body.vars[*var].name.text;
        let sensors = operator.sensors.iter().map(|&sensor| &*program.sensors[sensor].decl.name.text);
        let inputs =
            Namespace::default().claim_all(&operator.inputs.iter().map(text).chain(sensors).collect::<Vec<_>>());
        let outputs = Namespace::default().claim_all(&operator.outputs.iter().map(text).collect::<Vec<_>>());
        self.names.units.insert(id, UnitNames { item, input: None, output: None, inputs, outputs });
    }

    /// A generated name that users see beside `owner`.
    fn beside(&mut self, owner: &ItemName, stem: &str, ending: &str) -> ItemName {
        let ident = self.types[owner.module].claim(&format!("{}{}", upper_camel(stem), upper_camel(ending)));
        ItemName { ident, ..owner.clone() }
    }

    /// Names the types that users meet: inputs, outputs, states, and structures that have no declaration.
    fn name_interfaces(&mut self) {
        let (program, plan) = (self.program, self.plan);
        let mut declared = plan.declared.clone();
        declared.sort_by_key(|(id, _)| !self.is_public(&self.names.declared[id]));
        for &(id, ty) in &declared {
            let defines = match &plan.types[ty] {
                TyKind::Struct(structure, _) => structure.nominal.is_none_or(|own| own == id),
                TyKind::Enum(own, _) => *own == id,
                _ => false,
            };
            if defines && !self.names.types.contains_key(&ty) {
                self.names.types.insert(ty, self.names.declared[&id].clone());
            }
        }
        let mut met = Vec::new();
        met.extend(
            declared
                .iter()
                .map(|&(id, ty)| (self.names.declared[&id].clone(), program.types[id].decl.name.text.to_string(), ty)),
        );
        for (id, unit) in plan.units.iter().filter(|(_, unit)| program.has_interface(unit.instance.operator)) {
            let (owner, stem) =
                (self.names.units[&id].item.clone(), &program.operators[unit.instance.operator].decl.name.text);
            let input = unit.is_node.then(|| self.beside(&owner, stem, "input"));
            let output = (unit.is_node || unit.outputs.len() > 1).then(|| self.beside(&owner, stem, "output"));
            let Some(names) = self.names.units.get_mut(&id) else { continue };
            (names.input, names.output) = (input, output);
            let flows = names.inputs.iter().chain(&names.outputs).map(|field| field.trim_start_matches("r#"));
            let flows = flows.zip(unit.inputs.iter().chain(&unit.outputs).copied());
            let shown = plan.shown.get(&id).into_iter().flatten().map(|shown| (&*shown.name.text, shown.ty));
            met.extend(
                flows
                    .chain(shown)
                    .filter(|&(_, ty)| {
                        !matches!(plan.types[ty], TyKind::Bool | TyKind::Int { .. } | TyKind::F32 | TyKind::F64)
                    })
                    .map(|(flow, ty)| (owner.clone(), format!("{}{}", upper_camel(stem), upper_camel(flow)), ty)),
            );
        }
        for (id, ty) in &plan.constants {
            met.extend(
                self.names
                    .constants
                    .get(id)
                    .map(|name| (name.clone(), format!("{}_type", program.constants[*id].decl.name.text), *ty)),
            );
        }
        met.sort_by_key(|(owner, ..)| !self.is_public(owner));
        let mut seen = Set::default();
        for (owner, stem, ty) in met {
            self.name_parts(&owner, &stem, ty, &mut seen);
        }
    }

    fn is_public(&self, name: &ItemName) -> bool {
        let outer = |name: &&ItemName| self.names.modules.get(&name.module);
        std::iter::successors(Some(name), outer).all(|name| name.reach == Reach::Public)
    }

    fn name_parts(&mut self, owner: &ItemName, stem: &str, ty: Ty, seen: &mut Set<Ty>) {
        if !seen.insert(ty) {
            return;
        }
        if self.is_public(owner) {
            self.names.exposed.insert(ty);
        }
        let kind = &self.plan.types[ty];
        if matches!(kind, TyKind::Struct(..) | TyKind::Enum(..) | TyKind::States(..))
            && !self.names.types.contains_key(&ty)
        {
            let name = self.beside(owner, stem, "");
            self.names.types.insert(ty, name);
        }
        let parts: Vec<(&str, Ty)> = match kind {
            TyKind::Struct(structure, fields) => {
                structure.fields.iter().map(|field| &*field.0).zip(fields.iter().copied()).collect()
            }
            TyKind::Enum(id, payloads) => self
                .program
                .cases(*id)
                .iter()
                .zip(payloads)
                .filter_map(|(case, payload)| Some((&*case.name.text, (*payload)?)))
                .collect(),
            TyKind::Array(element, _) => vec![("element", *element)],
            _ => self.plan.types.parts(ty).into_iter().map(|part| ("", part)).collect(),
        };
        for (label, part) in parts {
            self.name_parts(owner, &format!("{}{}", upper_camel(stem), upper_camel(label)), part, seen);
        }
    }

    /// A name in the outermost module, which no local variable can hide.
    fn hidden(&mut self, stem: &str, span: Span) -> ItemName {
        let stem = format!("__{stem}{}", self.suffix);
        let ident = loop {
            let ident = self.types[PackageId::TOP].fresh(&stem);
            if self.values[PackageId::TOP].fresh(&ident) == ident {
                break ident;
            }
        };
        self.names.not_for_locals.fresh(&ident);
        ItemName { module: PackageId::TOP, ident, span, reach: Reach::Hidden }
    }

    fn name_hidden(&mut self) {
        let (program, plan) = (self.program, self.plan);
        self.names.unknown = self.hidden("Unknown", Span::default()).ident;
        self.names.imports = self.hidden("Imports", Span::default()).ident;
        for &(id, _) in &plan.constants {
            if !self.names.constants.contains_key(&id) {
                let name = self.hidden(&program.constants[id].decl.name.text, program.constants[id].decl.name.span);
                self.names.constants.insert(id, name);
            }
        }
        for (id, unit) in plan.units.iter() {
            let name = &program.operators[unit.instance.operator].decl.name;
            match self.names.units.get(&id) {
                // Callers in the same module name a function alone.
                Some(names) if !unit.is_node => {
                    drop(self.names.not_for_locals.fresh(names.item.ident.trim_start_matches("r#")))
                }
                Some(_) => {}
                None => {
                    let sizes: String = unit.instance.sizes.iter().map(|size| format!("_{size}")).collect();
                    let item = self.hidden(&format!("{}{sizes}", name.text), name.span);
                    self.name_unit(id, item);
                }
            }
        }
        for ty in plan.types.all() {
            let (stem, members): (String, Vec<&str>) = match &plan.types[ty] {
                TyKind::Struct(structure, _) => {
                    ("Struct".to_owned(), structure.fields.iter().map(|field| &*field.0).collect())
                }
                TyKind::Enum(id, _) => (
                    program.types[*id].decl.name.text.to_string(),
                    program.cases(*id).iter().map(|case| &*case.name.text).collect(),
                ),
                TyKind::States(operator, id, _) => {
                    let operator = &program.operators[*operator];
                    (
                        format!("{}State", operator.decl.name.text),
                        operator.body.automata[*id].states.iter().map(|state| &*state.name.text).collect(),
                    )
                }
                TyKind::Imported(id) => {
                    let name = self.hidden(&program.types[*id].decl.name.text, program.types[*id].decl.name.span);
                    self.names.declared.insert(*id, name);
                    continue;
                }
                _ => continue,
            };
            self.names.members.insert(ty, Namespace::default().claim_all(&members));
            if !self.names.types.contains_key(&ty) {
                let name = self.hidden(&stem, Span::default());
                self.names.types.insert(ty, name);
            }
        }
    }
}
