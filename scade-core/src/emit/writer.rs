//! The text of one body as it grows, and the names of its variables.

use std::fmt::Write;

use super::Emitter;
use super::identifiers::Namespace;
use super::modules::Place;
use super::operators::Interface;
use super::state::LAYOUT;
use crate::kernel::{Graph, LoopId, MemoryId, NodeId, Op, Ty};
use crate::step::{Code, Local, Variable};
use crate::util::{Arena, Map};

pub(super) struct Writer<'a> {
    pub emitter: &'a Emitter<'a>,
    pub graph: &'a Graph,
    pub place: Place,
    pub out: String,
    pub parameters: Vec<String>,
    pub parameter_types: &'a [Ty],
    /// The field of each memory, or its variable if it is transient.
    pub fields: Arena<MemoryId, String>,
    /// The field that watches the contracts.
    pub monitor: Option<String>,
    pub indexes: Arena<LoopId, String>,
    /// In a body: the long constants that it names, and their declarations.
    pub tables: Option<(Map<NodeId, String>, String)>,
    /// Whether the statement being written runs under a test.
    pub in_branch: bool,
    vars: &'a [Variable],
    locals: Arena<Local, String>,
    scope: Namespace,
    temporaries: u32,
}

impl<'a> Writer<'a> {
    pub fn new(emitter: &'a Emitter<'a>, graph: &'a Graph, place: Place) -> Self {
        Writer {
            emitter,
            graph,
            place,
            out: String::new(),
            parameters: Vec::new(),
            parameter_types: &[],
            fields: Arena::default(),
            monitor: None,
            indexes: Arena::default(),
            tables: None,
            in_branch: false,
            vars: &[],
            locals: Arena::default(),
            scope: Namespace::default(),
            temporaries: 0,
        }
    }

    pub fn for_unit(emitter: &'a Emitter<'a>, it: &Interface<'a>) -> Self {
        let graph = it.compiled.map_or(&emitter.plan.values, |compiled| &compiled.graph);
        let mut writer = Writer::new(emitter, graph, it.names.item.place());
        writer.parameters = it.names.inputs.iter().map(|field| writer.unique(field.trim_start_matches("r#"))).collect();
        writer.parameter_types = &it.unit.inputs;
        writer.indexes = graph.loops.ids().map(|_| writer.local("i")).collect();
        writer.fields = Arena::of_defaults(graph.memories.len());
        let mut fields = Namespace::with([LAYOUT]);
        for &id in it.compiled.iter().flat_map(|compiled| &compiled.memories) {
            let memory = &graph.memories[id];
            writer.fields[id] = if graph.stores[memory.store].transient {
                writer.local(&memory.name)
            } else {
                fields.fresh(&memory.name)
            };
        }
        writer.monitor =
            it.compiled.is_some_and(|compiled| !compiled.contracts.is_empty()).then(|| fields.fresh("monitor"));
        writer
    }

    fn unique(&mut self, text: &str) -> String {
        // The names that the emitter spells out start with `__`.
        let text = if text.starts_with("__") { &format!("v{text}") } else { text };
        loop {
            let name = self.scope.fresh(text);
            if !self.emitter.names.not_for_locals.has(&name) {
                return name;
            }
        }
    }

    /// A variable's name. Among the caller's names, it has an ending that no constant of theirs will.
    pub fn local(&mut self, text: &str) -> String {
        if self.emitter.names.sees_caller { self.unique(&format!("{text}_v")) } else { self.unique(text) }
    }

    pub fn start_body(&mut self, code: &'a Code) {
        (self.vars, self.locals) = (code.vars.as_slice(), Arena::of_defaults(code.vars.len()));
        self.tables = Some(Default::default());
    }

    pub fn finish_body(&mut self) -> String {
        self.tables.take().map_or(String::new(), |tables| tables.1) + &std::mem::take(&mut self.out)
    }

    /// Names a variable, and writes the name.
    pub fn declare(&mut self, var: Local) {
        self.locals[var] = match &self.vars[var.index()].name {
            Some(name) => self.local(name),
            None => {
                self.temporaries += 1;
                format!("__{}", self.temporaries)
            }
        };
        self.var(var);
    }

    pub fn var(&mut self, var: Local) {
        match self.vars[var.index()].memory {
            Some(memory) => self.memory(memory, usize::MAX),
            None => self.out.push_str(&self.locals[var]),
        }
    }

    pub fn var_type(&self, var: Local) -> Ty {
        self.vars[var.index()].ty
    }

    pub fn is_memory(&self, var: Local) -> bool {
        self.vars[var.index()].memory.is_some()
    }

    /// Writes a memory, at the current index of up to `lanes` loops.
    pub fn memory(&mut self, id: MemoryId, lanes: usize) {
        let store = &self.graph.stores[self.graph.memories[id].store];
        if !store.transient {
            self.out.push_str("self.");
        }
        self.out.push_str(&self.fields[self.graph.memories[id].field]);
        for &lane in &store.lanes[..lanes.min(store.lanes.len())] {
            let _ = write!(self.out, "[{}]", self.indexes[lane]);
        }
    }

    /// What `write` writes, as a text of its own.
    pub fn aside(&mut self, write: impl FnOnce(&mut Self)) -> String {
        let start = self.out.len();
        write(self);
        self.out.split_off(start)
    }

    /// The field behind a read.
    pub fn memory_read(&mut self, read: NodeId) -> String {
        let Op::Read(memory) = self.graph.nodes[read].op else { unreachable!("an accessor shows a memory") };
        self.aside(|this| this.memory(memory, 0))
    }
}
