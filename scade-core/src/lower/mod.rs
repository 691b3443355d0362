//! From one instance of an operator to its kernel graph.
//!
//! Flows are lowered when something asks for them, so what nothing reads is never built. What a
//! memory holds next is put off until the values of the cycle are done, so causality guarantees
//! that the asking ends. A callee that is expanded in place gets a *frame* of its own.

mod automata;
mod bound;
mod calls;
mod expr;
mod facts;
mod flows;
mod iterators;
mod library;
mod memories;
mod observers;

use std::collections::VecDeque;
use std::sync::Arc;

pub(crate) use library::{Library, Unit};
pub(crate) use observers::{Monitored, Observed};

use crate::clocks::ClockId;
use crate::kernel::{Graph, NodeId, Op, RegionId, StoreId, Ty, UnitId};
use crate::limits;
use crate::program::{ApplyId, AutomatonId, Body, ExprId, Instance, Program, ScopeId, SensorId, Type, VarId};
use crate::util::{Arena, Map, id};
use automata::{Machine, Memo};
use calls::{Run, RunId};
use facts::Facts;

id! {
    /// The operator being compiled, or a callee expanded in it.
    FrameId
}

/// A unit's graph, and what its interface must know of it.
#[derive(Debug)]
pub(crate) struct Lowered {
    pub graph: Graph,
    /// The contracts that [`Op::Report`] numbers.
    pub contracts: Vec<Monitored>,
}

/// The program needs more than [`limits::OPERATIONS`].
#[derive(Debug)]
pub(crate) struct TooLarge;

/// When something runs, and where its memories go.
#[derive(Clone, Debug)]
struct Context {
    region: RegionId,
    store: StoreId,
    /// What the names of its memories start with.
    label: Arc<str>,
}

/// An argument, lowered only when the callee reads it: that is what lets an output feed an input.
#[derive(Clone, Copy, Debug)]
enum Arg {
    Node(NodeId),
    Expr(FrameId, ExprId),
}

struct Frame<'a> {
    instance: Instance,
    body: &'a Body,
    facts: &'a Facts<'a>,
    /// Whether an output of this frame may feed one of its inputs.
    in_feedback: bool,
    inputs: Map<VarId, Arg>,
    contexts: Arena<ScopeId, Option<Context>>,
    clocks: Map<(ScopeId, ClockId), RegionId>,
    exprs: Arena<ExprId, Option<NodeId>>,
    /// The value of each variable that a block, an automaton or emissions define, by scope.
    vars: Map<(VarId, ScopeId), NodeId>,
    lasts: Map<VarId, NodeId>,
    runs: Arena<ApplyId, Option<RunId>>,
    machines: Arena<AutomatonId, Option<Machine>>,
    arrows: Map<(ScopeId, usize), Memo>,
}

type Later<'l, 'a> = Box<dyn FnOnce(&mut Lowering<'l, 'a>) + Send + 'l>;

struct Lowering<'l, 'a> {
    program: &'a Program,
    library: &'l mut Library<'a>,
    graph: Graph,
    frames: Arena<FrameId, Frame<'a>>,
    runs: Arena<RunId, Run<'a>>,
    sensors: Map<SensorId, NodeId>,
    /// The flag that is false at the first cycle, for each region and store that has one.
    started: Map<(RegionId, StoreId), NodeId>,
    later: VecDeque<Later<'l, 'a>>,
    contracts: Option<Vec<Monitored>>,
}

/// Lowers a unit, and adds to `library` the units that it calls. The graph borrows the library's types.
pub(crate) fn lower(library: &mut Library<'_>, unit: UnitId) -> Result<Lowered, TooLarge> {
    let program = &library.checked.program;
    let Unit { instance, inputs, outputs, .. } = library.units[unit].clone();
    let (id, operator) = (instance.operator, &program.operators[instance.operator]);
    let mut graph = Graph::new(std::mem::take(&mut library.types));
    let inputs: Vec<NodeId> =
        (0..).zip(inputs).map(|(at, ty)| graph.add(RegionId::ROOT, Op::Input(at), Vec::new(), ty)).collect();
    let (declared, sensors) = inputs.split_at(operator.inputs.len());
    let mut lowering = Lowering {
        program,
        library,
        graph,
        frames: Arena::default(),
        runs: Arena::default(),
        sensors: operator.sensors.iter().copied().zip(sensors.iter().copied()).collect(),
        started: Map::default(),
        later: VecDeque::new(),
        contracts: (program.contracts && operator.is_node && program.has_interface(id)).then(Vec::new),
    };
    let context = Context { region: RegionId::ROOT, store: StoreId::ROOT, label: "".into() };
    lowering.count(&operator.body);
    let frame = lowering.enter(instance, context, declared.iter().copied().map(Arg::Node).collect(), false);
    for (&output, ty) in operator.outputs.iter().zip(outputs) {
        let value = lowering.when_present(frame, output, ty);
        lowering.graph.outputs.push(value);
    }
    if operator.is_node && program.has_interface(id) {
        lowering.accessors(frame);
    }
    while let Some(work) = lowering.later.pop_front() {
        work(&mut lowering);
    }
    let too_large = lowering.too_large();
    let Lowering { graph, library, contracts, .. } = lowering;
    if too_large {
        library.types = graph.types;
        return Err(TooLarge);
    }
    Ok(Lowered { graph, contracts: contracts.unwrap_or_default() })
}

impl<'l, 'a> Lowering<'l, 'a> {
    fn enter(&mut self, instance: Instance, context: Context, args: Vec<Arg>, in_feedback: bool) -> FrameId {
        let operator = &self.program.operators[instance.operator];
        let (body, facts) = (&operator.body, &self.library.facts[instance.operator]);
        let mut contexts = Arena::filled(body.scopes.len(), None);
        contexts[ScopeId::TOP] = Some(context);
        let frame = self.frames.push(Frame {
            instance,
            body,
            facts,
            in_feedback,
            inputs: operator.inputs.iter().copied().zip(args).collect(),
            contexts,
            clocks: Map::default(),
            exprs: Arena::filled(body.exprs.len(), None),
            vars: Map::default(),
            lasts: Map::default(),
            runs: Arena::filled(body.applies.len(), None),
            machines: Arena::filled(body.automata.len(), None),
            arrows: Map::default(),
        });
        if facts.has_effects {
            self.later(move |this| this.effects(frame));
        }
        frame
    }

    fn later(&mut self, work: impl FnOnce(&mut Self) + Send + 'l) {
        self.later.push_back(Box::new(work));
    }

    fn too_large(&self) -> bool {
        self.library.operations > limits::OPERATIONS
    }

    /// Counts a copy of a body towards the limit. The copies that are a choice are small, and are left out.
    fn count(&mut self, body: &Body) {
        self.library.operations += 8 + body.exprs.len();
    }

    fn force(&mut self, arg: Arg) -> NodeId {
        match arg {
            Arg::Node(node) => node,
            Arg::Expr(frame, expr) => self.expr(frame, expr),
        }
    }

    fn ty(&mut self, frame: FrameId, ty: &Type) -> Ty {
        let instance = &self.frames[frame].instance;
        if instance.types.is_empty() && instance.sizes.is_empty() {
            return self.graph.types.of(self.program, ty);
        }
        self.graph.types.of(self.program, &instance.ty(self.program, ty))
    }

    /// An input or output as the interface shows it: `ty` is optional if the flow is not always there.
    fn when_present(&mut self, frame: FrameId, var: VarId, ty: Ty) -> NodeId {
        let value = self.var(frame, var, self.frames[frame].body.vars[var].scope);
        if self.graph.ty(value) == ty {
            return value;
        }
        let region = self.var_context(frame, var).region;
        self.optional(value, region)
    }

    /// `value` in the cycles of `region`, and nothing in the others.
    fn optional(&mut self, value: NodeId, region: RegionId) -> NodeId {
        let ty = self.graph.types.optional(self.graph.ty(value));
        let (present, absent) = (self.graph.pure(region, Op::Present, vec![value], ty), self.graph.zero(ty));
        self.graph.lift(present, region, RegionId::ROOT, absent)
    }
}
