//! The dataflow kernel: one operator instance as a graph of values, with no automata, blocks or clocks.
//!
//! Arithmetic is total, so a pure node may run anywhere its operands exist, and sampling leaves no
//! trace. What must run at given cycles (a write, a reset, a call) is pinned to a *region*: a path
//! of tests and loops. Each node has a home region, and is used only inside it.

mod arrays;
mod fold;
mod live;
mod regions;
mod scalars;
mod types;

use std::hash::{Hash, Hasher};
use std::sync::Arc;

pub(crate) use arrays::Step;
pub(crate) use live::Live;
pub(crate) use regions::{RegionId, RegionKind, Regions};
pub(crate) use types::{Ty, TyKind, Types};

use crate::program::{BinaryOp, ConstId, UnaryOp, Value};
use crate::util::{Arena, HashIndex, Map, Multiply, id, mix};

id! {
    /// A node of a graph.
    pub(crate) NodeId
    /// A memory of a graph.
    pub(crate) MemoryId
    /// A group of memories that restart together.
    pub(crate) StoreId
    /// A loop of a graph.
    pub(crate) LoopId
    /// An operator instance that is compiled on its own, or imported.
    pub(crate) UnitId
}

/// One value or effect.
#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub op: Op,
    pub args: Vec<NodeId>,
    pub ty: Ty,
    pub home: RegionId,
    /// Whether Rust can evaluate it at compile time.
    pub constant: bool,
    /// The flow that it is the value of.
    pub name: Option<Arc<str>>,
}

/// What a node does with its arguments.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    /// A scalar: an integer extended to 64 bits, a float's bits, or a case's position. `true` is 1.
    Const(u64),
    /// An imported value that is never looked at, or an absent value.
    Zero,
    /// An array or structure declared as a constant.
    Table(ConstId),
    /// An imported constant.
    Foreign(ConstId),
    /// An integer literal of an imported type.
    ForeignInt(i128),
    /// An input or a sensor, by position.
    Input(u32),
    /// Whether the target has vector instructions.
    HasVectors,

    Unary(UnaryOp),
    Binary(BinaryOp),
    Cast,
    /// Whether an integer is an index of an array of this length.
    InRange(u32),
    /// An integer as an index of an array of this length, or 0 when it is none.
    Position(u32),
    /// The first argument chooses among the next ones, by these values. One more serves for the rest.
    /// A pinned choice has branches that exist only in their own regions.
    Select {
        cases: Arc<[u64]>,
        pinned: bool,
    },

    Array,
    Repeat,
    Struct,
    Variant(u32),
    /// The payload of this case, or else the second argument.
    Payload(u32),
    /// A present value.
    Present,
    /// The content of an optional value, or else the second argument.
    Unwrap,
    /// A part of the first argument. `Some` is a field; each `None` takes an index from the last arguments.
    Project(Arc<[Option<u32>]>),
    /// The first argument with the second in place of a part, reached as for `Project`.
    Update(Arc<[Option<u32>]>),
    /// The elements from the index in the second argument on.
    Slice,
    Concat,
    Reverse,
    Transpose(u32, u32),
    /// Slices that start this far apart.
    Pack(u32),
    Flatten,
    /// Its argument, kept in memory on a target with vector instructions.
    Settle,

    /// What a memory held at the end of the previous cycle.
    Read(MemoryId),
    Write(MemoryId),
    /// Restarts a store: before this cycle uses it if `early`, and otherwise after.
    Reset {
        store: StoreId,
        early: bool,
    },
    /// Runs a unit, with its state in a memory if it has one. Several outputs make a tuple.
    Call {
        unit: UnitId,
        memory: Option<MemoryId>,
        pure: bool,
    },
    /// A member of a tuple.
    Member(u32),
    /// Tells the monitor that this contract is broken.
    Report(u32),

    Loop(LoopId),
    Index(LoopId),
    /// A carried result, as the current step finds it.
    Carried(LoopId, u32),
    /// A result of the loop in its argument.
    Result(LoopId, u32),
}

/// Something kept from one cycle to the next.
#[derive(Clone, Debug)]
pub(crate) struct Memory {
    /// A name for its field, not yet unique.
    pub name: String,
    pub content: Content,
    pub store: StoreId,
    /// The cycles in which it advances.
    pub region: RegionId,
    /// The node that reads it and the one that writes it; a call does both.
    pub read: NodeId,
    pub write: NodeId,
    /// The constant that `new` gives a value, once [`Graph::settle_first_values`] has run.
    pub first: NodeId,
    /// The memory whose field it uses: itself, unless it shares one.
    pub field: MemoryId,
}

/// What a memory holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Content {
    /// A value of this type, and what it starts from.
    Value(Ty, Start),
    /// The state of a unit.
    Instance(UnitId),
}

/// What a memory starts from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Start {
    /// Anything: a `pre` whose first value some `->` hides.
    Hidden,
    /// Anything: a ring whose entries are not looked at before they are written.
    Unfilled,
    /// Zero, but a restart leaves it alone: a `pre` whose undefined value may show.
    Exposed,
    /// This constant, also after each restart.
    At(NodeId),
}

/// A group of memories that restart together, with those of the stores inside it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Store {
    pub parent: Option<StoreId>,
    pub depth: u32,
    /// The loops that have a copy of each memory for each index, outermost first.
    pub lanes: Vec<LoopId>,
    /// Whether its memories last only for one run of a loop, and so are locals.
    pub transient: bool,
    /// For a state that only a restart enters, the memory of its automaton, and whether this is its strong part.
    /// No two stores that agree on both are in use at once.
    pub rivals: Option<(MemoryId, bool)>,
    /// Whether it is always restarted before it is used, so that a restart of its parent can leave it out.
    pub detached: bool,
    pub resets: Vec<NodeId>,
}

impl StoreId {
    /// The store that holds all others.
    pub(crate) const ROOT: StoreId = StoreId::new(0);
}

/// A counted loop.
#[derive(Clone, Debug)]
pub(crate) struct Loop {
    pub size: u32,
    pub node: NodeId,
    pub index: NodeId,
    pub body: RegionId,
    pub results: Vec<LoopResult>,
    /// The position of the carried result that ends the loop early when it is false.
    pub condition: Option<u32>,
}

/// What a loop computes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LoopResult {
    pub ty: Ty,
    /// The value before the first step. An array that every step fills needs none.
    pub initial: Option<NodeId>,
    /// For a value carried from step to step, its [`Op::Carried`]; `None` for an array of one element per step.
    pub carried: Option<NodeId>,
    /// What a step computes.
    pub next: NodeId,
}

/// The body of one unit.
#[derive(Debug)]
pub(crate) struct Graph {
    /// The types of the whole program, lent to the graph that is being worked on.
    pub types: Types,
    pub nodes: Arena<NodeId, Node>,
    pub regions: Regions,
    pub memories: Arena<MemoryId, Memory>,
    pub stores: Arena<StoreId, Store>,
    pub loops: Arena<LoopId, Loop>,
    pub outputs: Vec<NodeId>,
    /// What must run although no output needs it: imported calls and reports.
    pub effects: Vec<NodeId>,
    /// The reads of the memories that accessors show.
    pub shown: Vec<NodeId>,
    /// The choices that stand for `->`.
    pub arrows: Vec<NodeId>,
    /// The values whose undefined first cycle could show.
    pub exposed: Vec<NodeId>,
    tables: Map<ConstId, Value>,
    shared: HashIndex<NodeId>,
}

impl Graph {
    pub fn new(types: Types) -> Self {
        Graph {
            types,
            nodes: Arena::default(),
            regions: Regions::new(),
            memories: Arena::default(),
            stores: Arena::filled(1, Store::default()),
            loops: Arena::default(),
            outputs: Vec::new(),
            effects: Vec::new(),
            shown: Vec::new(),
            arrows: Vec::new(),
            exposed: Vec::new(),
            tables: Map::default(),
            shared: HashIndex::default(),
        }
    }

    /// Adds a node that equals no other.
    pub fn add(&mut self, home: RegionId, op: Op, args: Vec<NodeId>, ty: Ty) -> NodeId {
        self.nodes.push(Node { op, args, ty, home, constant: false, name: None })
    }

    /// Finds or adds a node with no effect.
    pub fn pure(&mut self, home: RegionId, op: Op, args: Vec<NodeId>, ty: Ty) -> NodeId {
        let constant = match op {
            Op::Const(_) | Op::Table(_) => true,
            Op::Zero => matches!(self.types[ty], TyKind::Optional(_)),
            Op::Array | Op::Repeat | Op::Struct | Op::Variant(_) | Op::Present | Op::Project(_) => {
                args.iter().all(|&arg| self.nodes[arg].constant)
            }
            _ => false,
        };
        let home = if constant || args.is_empty() { RegionId::ROOT } else { home };
        let mut hasher = Multiply::default();
        op.hash(&mut hasher);
        let (mut hash, mut left) =
            (mix(hasher.finish(), (ty.index() as u64) << 32 | home.index() as u64), args.as_slice());
        while let [arg, rest @ ..] = left {
            (hash, left) = (mix(hash, arg.index() as u64), rest);
        }
        let id = self.shared.find_or_add(hash, self.nodes.next_id(), |_| true);
        if id.index() < self.nodes.len() {
            let node = &self.nodes[id];
            if node.op == op && node.args == args && node.ty == ty && node.home == home {
                return id;
            }
        }
        self.nodes.push(Node { op, args, ty, home, constant, name: None })
    }

    #[inline(always)]
    pub fn ty(&self, node: NodeId) -> Ty {
        self.nodes[node].ty
    }

    /// Adds a memory that holds a value, and gives its read. [`Graph::write`] completes it.
    pub fn memory(&mut self, name: String, region: RegionId, store: StoreId, ty: Ty, start: Start) -> NodeId {
        let field = self.memories.next_id();
        let read = self.add(region, Op::Read(field), Vec::new(), ty);
        self.memories.push(Memory {
            name,
            content: Content::Value(ty, start),
            store,
            region,
            read,
            write: read,
            first: read,
            field,
        });
        read
    }

    /// Says what the memory behind `read` holds for the next cycle.
    pub fn write(&mut self, read: NodeId, value: NodeId) {
        self.write_in(self.nodes[read].home, read, value);
    }

    /// The same, for a memory that changes only in `region`.
    pub fn write_in(&mut self, region: RegionId, read: NodeId, value: NodeId) {
        if let Op::Read(memory) = self.nodes[read].op {
            self.memories[memory].write = self.add(region, Op::Write(memory), vec![value], Ty::UNIT);
        }
    }

    /// Gives each memory of a value its constant.
    pub fn settle_first_values(&mut self) {
        for id in self.memories.ids() {
            self.memories[id].first = match self.memories[id].content {
                Content::Value(_, Start::At(value)) => value,
                Content::Value(ty, _) => self.zero(ty),
                Content::Instance(_) => continue,
            };
        }
    }

    /// Adds a store inside `parent`.
    pub fn store(&mut self, parent: StoreId) -> StoreId {
        let Store { depth, lanes, transient, .. } = &self.stores[parent];
        self.stores.push(Store {
            parent: Some(parent),
            depth: depth + 1,
            lanes: lanes.clone(),
            transient: *transient,
            ..Store::default()
        })
    }

    /// The stores whose restart changes a memory, innermost first.
    pub fn restarters(&self, memory: MemoryId) -> impl Iterator<Item = StoreId> {
        let (store, restarts) = (self.memories[memory].store, self.restarts(memory));
        // A bare `pre` starts afresh with its `forward`, but not with a restart inside that.
        let own = Some(store).filter(|_| restarts || self.stores[store].transient);
        std::iter::successors(own, |&store| self.stores[store].parent.filter(|_| !self.stores[store].detached))
            .filter(move |&store| restarts || self.stores[store].parent.is_none())
    }

    /// Restarts `store` whenever `region` runs.
    pub fn reset(&mut self, region: RegionId, store: StoreId, early: bool) {
        if region != RegionId::NEVER {
            let reset = self.add(region, Op::Reset { store, early }, Vec::new(), Ty::UNIT);
            self.stores[store].resets.push(reset);
        }
    }

    /// Makes every user of a key use its value instead.
    pub fn replace(&mut self, replacements: &Map<NodeId, NodeId>) {
        if !replacements.is_empty() {
            self.replace_with_loops(replacements, &Map::default());
        }
    }

    /// The same, and moves what is in each loop that is a key of `fused` into its value.
    pub fn replace_with_loops(&mut self, replacements: &Map<NodeId, NodeId>, fused: &Map<LoopId, LoopId>) {
        let survivor = |repeat: LoopId| fused.get(&repeat).copied().unwrap_or(repeat);
        for lane in self.stores.values_mut().flat_map(|store| &mut store.lanes) {
            *lane = survivor(*lane);
        }
        let mut target: Arena<NodeId, NodeId> = self.nodes.ids().collect();
        for (&old, mut new) in replacements {
            while let Some(next) = replacements.get(new) {
                new = next;
            }
            target[old] = *new;
        }
        let regions = self.regions.replace(|node| target[node], survivor);
        let update = |node: &mut NodeId| *node = target[*node];
        for node in self.nodes.values_mut() {
            node.home = regions[node.home];
            for arg in &mut node.args {
                *arg = target[*arg];
            }
        }
        for memory in self.memories.values_mut() {
            memory.region = regions[memory.region];
        }
        for repeat in self.loops.values_mut() {
            repeat.body = regions[repeat.body];
            for result in &mut repeat.results {
                result.initial.iter_mut().chain([&mut result.next]).for_each(update);
            }
        }
        self.outputs.iter_mut().chain(&mut self.shown).chain(&mut self.exposed).for_each(update);
    }
}
