//! The pieces of work of a step, and what must come before each.

use super::{Item, Placement, is_free};
use crate::kernel::{Graph, Live, LoopId, MemoryId, NodeId, Op, RegionId, RegionKind};
use crate::util::{Arena, Buckets, Map, id};

/// Values up to this size are not worth ordering so as to spare a copy.
const CHEAP_BYTES: u64 = 16;
/// Bounds the wishes that one value causes.
const MOST_WISHES: usize = 20_000;

id! {
    /// A task.
    pub(super) TaskId
}

pub(super) struct Task {
    /// `None` for a task that only gathers others.
    pub item: Option<Item>,
    pub region: RegionId,
    pub needs: Vec<TaskId>,
    /// The readers of an array that this task could update in place if they came first.
    pub wishes: Vec<TaskId>,
}

struct Builder<'g> {
    graph: &'g Graph,
    placement: &'g mut Placement,
    tasks: Arena<TaskId, Task>,
    /// The task after which a node's value exists. For a choice, those of its arguments follow it.
    of_node: Arena<NodeId, TaskId>,
    /// The task in its parent that opens each region: a test, or the start of a loop.
    openers: Arena<RegionId, Option<TaskId>>,
    tests: Map<(RegionId, NodeId), TaskId>,
    readers: Map<NodeId, Vec<TaskId>>,
    overwriters: Vec<(NodeId, TaskId)>,
}

pub(super) fn tasks(graph: &Graph, live: &Live, placement: &mut Placement) -> Arena<TaskId, Task> {
    let mut nodes = Vec::new();
    for id in graph.nodes.ids() {
        if placement.region[id] != RegionId::NEVER && !placement.inlined[id] {
            nodes.push(id);
        }
    }
    let mut builder = Builder {
        graph,
        openers: Arena::filled(placement.regions.len(), None),
        placement,
        tasks: Arena::default(),
        of_node: Arena::filled(graph.nodes.len(), TaskId::new(0)),
        tests: Map::default(),
        readers: Map::default(),
        overwriters: Vec::new(),
    };
    for &id in &nodes {
        builder.add_node(id);
    }
    for &id in &nodes {
        builder.link_node(id, live);
    }
    let mut memories = Vec::new();
    for id in graph.memories.ids() {
        if live.memories[id] {
            memories.push((graph.memories[id].field.index() as u32, id));
        }
    }
    let fields = Buckets::new(graph.memories.len(), &memories);
    for field in 0..fields.count() as u32 {
        builder.link_field(fields.get(field), live);
    }
    builder.finish()
}

fn after(task: TaskId, by: usize) -> TaskId {
    TaskId::new(task.index() + by)
}

impl Builder<'_> {
    fn add(&mut self, item: Option<Item>, region: RegionId) -> TaskId {
        self.tasks.push(Task { item, region, needs: Vec::new(), wishes: Vec::new() })
    }

    fn add_node(&mut self, id: NodeId) {
        let (node, region) = (&self.graph.nodes[id], self.placement.region[id]);
        let gathers = matches!(node.op, Op::Select { .. } | Op::Loop(_));
        self.of_node[id] = self.add((!gathers).then_some(Item::Node(id)), region);
        match &node.op {
            Op::Select { cases, .. } => {
                for at in 1..node.args.len() {
                    let arm = cases
                        .get(at - 1)
                        .map(|&case| self.placement.regions.child(region, RegionKind::Arm(node.args[0], case)));
                    self.add(Some(Item::Choose(id, at)), arm.unwrap_or(region));
                }
            }
            &Op::Loop(repeat) => {
                let body = self.placement.regions.child(region, RegionKind::Body(repeat));
                self.openers[body] = Some(self.add(Some(Item::Begin(repeat)), region));
            }
            _ => {}
        }
    }

    fn link_node(&mut self, id: NodeId, live: &Live) {
        let (node, task) = (&self.graph.nodes[id], self.of_node[id]);
        match node.op {
            Op::Select { .. } => self.link_choice(id),
            Op::Loop(repeat) => self.link_loop(repeat, live),
            _ => {
                for &arg in &node.args {
                    self.read(task, arg);
                }
            }
        }
        match node.op {
            Op::Update(_) => self.overwriters.push((node.args[0], task)),
            Op::Concat => self.overwriters.extend(self.graph.shifted(id).map(|(array, _)| (array, task))),
            Op::Write(memory) => self.replaces(self.graph.memories[memory].read, node.args[0], task),
            _ => {}
        }
    }

    /// The task that gives a choice the value for its other cases, before any arm runs.
    fn preset(&self, choice: NodeId) -> Option<TaskId> {
        let node = &self.graph.nodes[choice];
        let Op::Select { cases, .. } = &node.op else { return None };
        (node.args.len() > cases.len() + 1).then(|| after(self.of_node[choice], node.args.len() - 1))
    }

    fn link_choice(&mut self, id: NodeId) {
        let (args, whole, own) = (&self.graph.nodes[id].args, self.of_node[id], self.preset(id));
        let outer = std::iter::successors(self.placement.outer_choice[id], |&outer| self.placement.outer_choice[outer])
            .find_map(|outer| self.preset(outer));
        for (at, &arm) in args.iter().enumerate().skip(1) {
            let task = after(whole, at);
            self.tasks[whole].needs.push(task);
            if let Some(preset) = own.filter(|&own| own != task).or(outer) {
                self.need(task, preset);
            }
            self.read(task, arm);
        }
        if self.is_large(id) {
            let mut arms = args[1..].to_vec();
            arms.sort_unstable();
            arms.dedup();
            for arm in arms.into_iter().take(8) {
                self.overwriters.extend((1..args.len()).map(|at| (arm, after(whole, at))));
            }
        }
    }

    fn link_loop(&mut self, id: LoopId, live: &Live) {
        let repeat = &self.graph.loops[id];
        let (end, begin) = (self.of_node[repeat.node], after(self.of_node[repeat.node], 1));
        let body = self.placement.regions.child(self.tasks[end].region, RegionKind::Body(id));
        self.tasks[end].needs.push(begin);
        for (at, result) in repeat.results.iter().enumerate().filter(|result| live.results[id][result.0]) {
            let step = self.add(Some(Item::Yield(id, at as u32)), body);
            self.tasks[end].needs.push(step);
            self.read(step, result.next);
            if let Some(initial) = result.initial {
                self.read(begin, initial);
                self.overwriters.push((initial, begin));
            }
            if let Some(carried) = result.carried.filter(|&carried| live.nodes[carried]) {
                self.need(step, self.of_node[carried]);
                self.replaces(carried, result.next, step);
            }
        }
    }

    /// Notes that `task` puts `new` where `old` is, so that `new` may as well be built there.
    fn replaces(&mut self, old: NodeId, new: NodeId, task: TaskId) {
        if !self.is_large(old) {
            return;
        }
        self.overwriters.push((old, task));
        let node = &self.graph.nodes[new];
        match node.op {
            _ if is_free(node) || self.placement.inlined[new] => {}
            Op::Result(repeat, _) => {
                self.overwriters.push((old, after(self.of_node[self.graph.loops[repeat].node], 1)))
            }
            _ => self.overwriters.push((old, self.of_node[new])),
        }
    }

    /// A memory is restarted early, then read, then written, then restarted late.
    /// Of the late restarts of a shared field, that of the outermost automaton comes last.
    fn link_field(&mut self, memories: &[MemoryId], live: &Live) {
        let (graph, mut late) = (self.graph, Vec::new());
        for &id in memories {
            let (read, write) = (self.of_node[graph.memories[id].read], self.of_node[graph.memories[id].write]);
            if read != write {
                self.need(write, read);
            }
            for store in graph.restarters(id) {
                for &reset in graph.stores[store].resets.iter().filter(|&&reset| live.nodes[reset]) {
                    if matches!(graph.nodes[reset].op, Op::Reset { early: true, .. }) {
                        self.need(read, self.of_node[reset]);
                        self.need(write, self.of_node[reset]);
                    } else {
                        late.push((graph.stores[store].depth, self.of_node[reset]));
                    }
                }
            }
        }
        late.sort_unstable();
        for &(depth, reset) in &late {
            for &id in memories {
                self.need(reset, self.of_node[graph.memories[id].write]);
            }
            for &(_, inner) in late.iter().rev().take_while(|other| memories.len() > 1 && other.0 > depth) {
                self.need(reset, inner);
            }
        }
    }

    fn is_large(&self, node: NodeId) -> bool {
        self.graph.types.bytes(self.graph.ty(node)) > CHEAP_BYTES
    }

    fn read(&mut self, task: TaskId, id: NodeId) {
        let node = &self.graph.nodes[id];
        if is_free(node) {
            return;
        }
        if self.placement.inlined[id] {
            for &arg in &node.args {
                self.read(task, arg);
            }
            return;
        }
        if self.is_large(id) {
            let whole = matches!(node.op, Op::Project(_)).then(|| node.args[0]);
            for array in whole.into_iter().chain([id]) {
                self.readers.entry(array).or_default().push(task);
            }
        }
        let mut needed = self.of_node[id];
        // Inside an arm of a choice, only that arm's value is needed.
        if let Op::Select { cases, .. } = &node.op {
            let (regions, region) = (&self.placement.regions, self.placement.region[id]);
            let arm = regions[regions.at_depth(self.tasks[task].region, regions[region].depth + 1)];
            if let RegionKind::Arm(condition, case) = arm.kind
                && (arm.parent, condition) == (region, node.args[0])
            {
                let own = cases.iter().position(|&listed| listed == case).map(|at| after(needed, at + 1));
                needed = own.or(self.preset(id)).unwrap_or(needed);
            }
        }
        self.need(task, needed);
    }

    /// What a loop needs from outside, it needs before it begins; so it is never cut in two.
    fn need(&mut self, mut task: TaskId, needed: TaskId) {
        let regions = &self.placement.regions;
        let mut region = self.tasks[task].region;
        if regions[region].loops > 0 {
            let shared = regions[regions.common(region, self.tasks[needed].region)].loops;
            while regions[region].loops > shared {
                if let (RegionKind::Body(_), Some(begin)) = (regions[region].kind, self.openers[region]) {
                    task = begin;
                }
                region = regions[region].parent;
            }
        }
        self.tasks[task].needs.push(needed);
    }

    fn finish(mut self) -> Arena<TaskId, Task> {
        // The tests added on the way are tasks too, and wait for the tests around them.
        let mut task = TaskId::new(0);
        while task.index() < self.tasks.len() {
            if let Some(opener) = self.opener(self.tasks[task].region) {
                self.tasks[task].needs.push(opener);
            }
            task = after(task, 1);
        }
        let mut granted: Map<NodeId, usize> = Map::default();
        for (array, task) in self.overwriters {
            let (Some(readers), so_far) = (self.readers.get(&array), granted.entry(array).or_default()) else {
                continue;
            };
            *so_far += readers.len();
            if *so_far <= MOST_WISHES {
                self.tasks[task].wishes.extend(readers);
            }
        }
        self.tasks
    }

    fn opener(&mut self, id: RegionId) -> Option<TaskId> {
        let region = self.placement.regions[id];
        if let (None, RegionKind::Arm(condition, _)) = (self.openers[id], region.kind) {
            let test = self.tests.get(&(region.parent, condition)).copied().unwrap_or_else(|| {
                let test = self.add(None, region.parent);
                self.read(test, condition);
                self.tests.insert((region.parent, condition), test);
                test
            });
            self.openers[id] = Some(test);
        }
        self.openers[id]
    }
}
