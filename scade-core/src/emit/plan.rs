//! What is expanded, and the step code of each unit.

use super::codes;
use crate::diagnostics::Diagnostic;
use crate::kernel::{Content, Graph, Live, MemoryId, NodeId, Op, Start, Ty, TyKind, Types, UnitId};
use crate::lower::{Library, Lowered, Monitored, Observed, Unit, lower};
use crate::optimise::optimise;
use crate::program::{CalleeKind, ConstId, Decl, ExprKind, Instance, OperatorId, Program, Type, TypeDef, TypeId};
use crate::source::Name;
use crate::step::{Code, step_code};
use crate::util::{Arena, Map, Set, deep};
use crate::{Checked, limits};

/// A unit with a body, ready to be written.
pub(super) struct Compiled {
    pub graph: Graph,
    pub code: Code,
    /// The memories that are still needed, one for each field.
    pub memories: Vec<MemoryId>,
    pub contracts: Vec<Monitored>,
}

/// What a node's state holds, at any depth.
#[derive(Clone, Copy, Default)]
pub(super) struct Holds {
    bytes: u64,
    /// A memory that `reset` clears and a restart leaves alone.
    pub exposed: bool,
    pub imported_node: bool,
    pub imported_type: bool,
}

/// What an accessor of a node returns.
pub(super) struct Shown {
    pub observed: Observed,
    pub name: Name,
    pub ty: Ty,
}

pub(super) struct Plan {
    /// Whether there is step code, and not just the interface.
    pub complete: bool,
    pub types: Types,
    pub units: Arena<UnitId, Unit>,
    pub compiled: Map<UnitId, Compiled>,
    pub holds: Map<UnitId, Holds>,
    pub shown: Map<UnitId, Vec<Shown>>,
    /// The type declarations to write, each with its type.
    pub declared: Vec<(TypeId, Ty)>,
    /// The constants to write or to import, each with its type.
    pub constants: Vec<(ConstId, Ty)>,
    /// The values of those constants.
    pub values: Graph,
    pub value_of: Map<ConstId, NodeId>,
    wanted: Set<ConstId>,
    everything: bool,
}

/// The operators with an interface that the roots, or else the public operators, reach; and the constants that they read.
fn reached(program: &Program, everything: bool) -> (Vec<OperatorId>, Set<ConstId>) {
    let public = program
        .operators
        .ids()
        .filter(|&id| everything && program.has_interface(id) && program.operators[id].decl.public);
    let mut pending: Vec<OperatorId> = public.chain(program.roots.iter().copied()).collect();
    let (mut seen, mut constants) = (Arena::filled(program.operators.len(), false), Set::default());
    while let Some(id) = pending.pop() {
        if std::mem::replace(&mut seen[id], true) {
            continue;
        }
        let body = &program.operators[id].body;
        for callee in body.applies.values().flat_map(|apply| apply.callee.layers()) {
            if let CalleeKind::Named(operator, ..) = callee.kind {
                pending.push(operator);
            }
        }
        for expr in body.exprs.values() {
            if let ExprKind::Constant(constant) = expr.kind {
                constants.insert(constant);
            }
        }
    }
    constants.retain(|&id| {
        !program.constants[id].imported && !program.packages[program.constants[id].decl.package].standard
    });
    (seen.ids().filter(|&id| seen[id] && program.has_interface(id)).collect(), constants)
}

impl Plan {
    pub fn compile(checked: &Checked) -> Result<Plan, Diagnostic> {
        Plan::lowered(checked, true)
    }

    pub fn check_limits(checked: &Checked) -> Result<(), Diagnostic> {
        let is_within = Library::with(checked, false, |mut library| {
            Plan::seed(&mut library, !checked.program.roots_are_named);
            library.is_within_limits()
        });
        if is_within { Ok(()) } else { Plan::lowered(checked, false).map(drop) }
    }

    /// The plan for a program with errors.
    pub fn interface(checked: &Checked) -> Plan {
        Library::with(checked, false, |mut library| {
            let wanted = Plan::seed(&mut library, true);
            Plan::new(library, wanted, false)
        })
    }

    fn seed(library: &mut Library<'_>, everything: bool) -> Set<ConstId> {
        let (operators, constants) = reached(&library.checked.program, everything);
        for operator in operators {
            library.unit(Instance::of(operator));
        }
        constants
    }

    fn new(library: Library<'_>, wanted: Set<ConstId>, complete: bool) -> Plan {
        Plan {
            complete,
            everything: !complete || !library.checked.program.roots_are_named,
            types: library.types,
            units: library.units,
            compiled: Map::default(),
            holds: Map::default(),
            shown: Map::default(),
            declared: Vec::new(),
            constants: Vec::new(),
            values: Graph::new(Types::default()),
            value_of: Map::default(),
            wanted,
        }
    }

    fn lowered(checked: &Checked, with_code: bool) -> Result<Plan, Diagnostic> {
        let program = &checked.program;
        let mut compiled = Map::default();
        let mut plan = Library::with(checked, true, |mut library| {
            let mut wanted = Plan::seed(&mut library, !program.roots_are_named);
            let mut next = 0;
            while let Some(unit) = library.units.as_slice().get(next) {
                let (id, operator, imported) = (UnitId::new(next), unit.instance.operator, unit.imported);
                next += 1;
                if imported {
                    continue;
                }
                let Lowered { mut graph, contracts } =
                    lower(&mut library, id).map_err(|_| too_many_operations(program, operator))?;
                let live = if with_code { optimise(&mut graph) } else { graph.live() };
                let code = if with_code { step_code(&mut graph, &live) } else { Code::default() };
                wanted.extend(constants_read(&graph, &live));
                library.types = std::mem::take(&mut graph.types);
                let memories =
                    graph.memories.ids().filter(|&id| live.memories[id] && graph.memories[id].field == id).collect();
                compiled.insert(id, Compiled { graph, code, memories, contracts });
            }
            Ok(Plan::new(library, wanted, true))
        })?;
        plan.compiled = compiled;
        let mut holds = Map::default();
        for unit in plan.units.ids() {
            plan.measure(program, unit, &mut holds)?;
        }
        Ok(Plan { holds, ..plan })
    }

    fn measure(&self, program: &Program, unit: UnitId, known: &mut Map<UnitId, Holds>) -> Result<Holds, Diagnostic> {
        if let Some(&holds) = known.get(&unit) {
            return Ok(holds);
        }
        let mut holds =
            Holds { bytes: 1, exposed: false, imported_node: self.units[unit].imported, imported_type: false };
        if let Some(Compiled { graph, memories, .. }) = self.compiled.get(&unit) {
            for memory in memories.iter().map(|&memory| &graph.memories[memory]) {
                let inner = match memory.content {
                    Content::Value(ty, start) => Holds {
                        bytes: self.types.bytes(ty),
                        exposed: start == Start::Exposed,
                        imported_node: false,
                        imported_type: self.types.is_opaque(ty),
                    },
                    Content::Instance(inner) => deep(|| self.measure(program, inner, known))?,
                };
                let lanes = graph.stores[memory.store].lanes.iter();
                holds.bytes = holds.bytes.saturating_add(
                    lanes.fold(inner.bytes, |bytes, &lane| bytes.saturating_mul(graph.loops[lane].size.into())),
                );
                holds.exposed |= inner.exposed;
                holds.imported_node |= inner.imported_node;
                holds.imported_type |= inner.imported_type;
            }
        }
        if holds.bytes > limits::BYTES {
            let name = &program.operators[self.units[unit].instance.operator].decl.name;
            let message = format!(
                "the state of `{}` takes {} MiB, and the limit is {} MiB",
                name.text,
                holds.bytes.div_ceil(1 << 20),
                limits::BYTES >> 20
            );
            let help = "shorten its delay lines and arrays, or iterate fewer nodes";
            return Err(Diagnostic::new(codes::STATE_TOO_LARGE, name.span, message).help(help));
        }
        known.insert(unit, holds);
        Ok(holds)
    }

    /// Adds the accessors, constants and types.
    pub fn finish(&mut self, program: &Program) {
        for (id, unit) in
            self.units.iter().filter(|(_, unit)| unit.is_node && program.has_interface(unit.instance.operator))
        {
            self.shown.insert(id, shown(program, unit.instance.operator, &mut self.types));
        }
        let is_exported = |decl: &Decl| self.everything && decl.public && !program.packages[decl.package].standard;
        self.values.types = std::mem::take(&mut self.types);
        for (id, constant) in program.constants.iter() {
            if self.wanted.contains(&id) || is_exported(&constant.decl) && !constant.imported {
                let ty = self.values.types.of(program, &constant.ty);
                // An imported number has no constant conversion, so each use converts the value.
                if constant.imported || !self.values.types.is_opaque(ty) {
                    self.constants.push((id, ty));
                    self.value_of.extend(
                        constant
                            .value
                            .as_ref()
                            .filter(|_| self.complete)
                            .map(|value| (id, self.values.value(ty, value))),
                    );
                }
            }
        }
        self.types = std::mem::take(&mut self.values.types);
        let own = program.types.iter().filter(|(_, declared)| !program.packages[declared.decl.package].standard);
        let own: Vec<_> = own
            .filter_map(|(id, declared)| match &declared.def {
                TypeDef::Alias(ty) => Some((id, ty.clone())),
                TypeDef::Enum(_) => Some((id, Type::Enum(id))),
                TypeDef::Imported(_) => None,
            })
            .collect();
        for (_, ty) in own.iter().filter(|(id, _)| is_exported(&program.types[*id].decl)) {
            self.types.of(program, ty);
        }
        self.declared = own.iter().filter_map(|(id, ty)| Some((*id, self.types.find(program, ty)?))).collect();
    }
}

fn constants_read<'g>(graph: &'g Graph, live: &'g Live) -> impl Iterator<Item = ConstId> + use<'g> {
    // A first value is no live node, so every table counts.
    graph.nodes.iter().filter_map(|(id, node)| match node.op {
        Op::Table(constant) => Some(constant),
        Op::Foreign(constant) if live.nodes[id] => Some(constant),
        _ => None,
    })
}

fn shown(program: &Program, operator: OperatorId, types: &mut Types) -> Vec<Shown> {
    let body = &program.operators[operator].body;
    let shown = Observed::all(body).into_iter().map(|(observed, name, sometimes)| {
        let ty = match observed {
            Observed::Probe(var) => types.of(program, &body.vars[var].ty),
            Observed::Automaton(id) => {
                types.intern(TyKind::States(operator, id, body.automata[id].states.len() as u32))
            }
        };
        Shown {
            observed,
            name: name.clone(),
            ty: if sometimes || types.is_opaque(ty) { types.optional(ty) } else { ty },
        }
    });
    shown.collect()
}

fn too_many_operations(program: &Program, operator: OperatorId) -> Diagnostic {
    let name = &program.operators[operator].decl.name;
    let message = format!(
        "with `{}`, the model has over {} operations once its calls are expanded",
        name.text,
        limits::OPERATIONS
    );
    let help = "a call is expanded when its outputs feed its own inputs, or when it holds a monitored contract: put a `pre` on such a loop, or split the model";
    Diagnostic::new(codes::TOO_MANY_OPERATIONS, name.span, message).help(help)
}
