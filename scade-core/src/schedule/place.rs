//! The region that each node runs in.

use crate::kernel::{Graph, Live, Node, NodeId, Op, RegionId, RegionKind, Regions};
use crate::util::Arena;

/// Nodes are not moved below this depth, so a long chain of `else if` stays flat.
const DEEPEST: u32 = 24;
/// How deep a Rust expression nests before its parts get names.
const TREE_DEPTH: u8 = 6;

#[derive(Debug)]
pub(crate) struct Placement {
    /// The regions as placed. They differ from the graph's where a loop or a choice has moved.
    pub regions: Regions,
    /// `NEVER` for a node that is dead or free.
    pub region: Arena<NodeId, RegionId>,
    /// Whether a node is written inside the expression of its only user.
    pub inlined: Arena<NodeId, bool>,
    /// For a choice that is just an arm of another, that other, whose variable it shares.
    pub outer_choice: Arena<NodeId, Option<NodeId>>,
}

/// Whether a node needs no code of its own.
#[inline(always)]
pub(crate) fn is_free(node: &Node) -> bool {
    node.constant
        || matches!(
            node.op,
            Op::Input(_) | Op::HasVectors | Op::Index(_) | Op::Zero | Op::Foreign(_) | Op::ForeignInt(_)
        )
}

#[derive(Clone, Copy, Default)]
struct Uses {
    count: u32,
    waiting: u32,
    /// The innermost region around the uses so far.
    region: Option<RegionId>,
    /// The latest user, unless it is a test or the end of the step.
    user: Option<NodeId>,
    tested: bool,
    depth: u8,
}

struct Placer<'g> {
    graph: &'g Graph,
    placement: Placement,
    uses: Arena<NodeId, Uses>,
    homes: Arena<RegionId, Option<RegionId>>,
    /// For an array or structure, its first update.
    updated_by: Arena<NodeId, Option<NodeId>>,
    ready: Vec<NodeId>,
}

pub(super) fn place(graph: &Graph, live: &Live) -> Placement {
    let count = graph.nodes.len();
    let mut placer = Placer {
        graph,
        placement: Placement {
            regions: Regions::new(),
            region: Arena::filled(count, RegionId::NEVER),
            inlined: Arena::filled(count, false),
            outer_choice: Arena::filled(count, None),
        },
        uses: Arena::filled(count, Uses::default()),
        homes: Arena::filled(graph.regions.len(), None),
        updated_by: Arena::filled(count, None),
        ready: Vec::new(),
    };
    placer.homes[RegionId::ROOT] = Some(RegionId::ROOT);
    let is_placed = |id: NodeId| live.nodes[id] && !is_free(&graph.nodes[id]);
    for id in graph.nodes.ids() {
        if !is_placed(id) {
            continue;
        }
        let node = &graph.nodes[id];
        for &arg in &node.args {
            placer.uses[arg].waiting += 1;
        }
        if let Op::Loop(repeat) = node.op {
            live.operands(graph, repeat).for_each(|(operand, _)| placer.uses[operand].waiting += 1);
        }
        if let Op::Update(_) = node.op {
            placer.updated_by[node.args[0]].get_or_insert(id);
        }
        if node.op.is_effect() {
            placer.home(node.home);
        }
    }
    for &output in &graph.outputs {
        placer.note_use(output, RegionId::ROOT, None);
    }
    for id in graph.nodes.ids() {
        if placer.uses[id].waiting == 0 && is_placed(id) {
            placer.ready.push(id);
        }
    }
    while let Some(id) = placer.ready.pop() {
        placer.place(id, live);
    }
    placer.placement
}

impl Placer<'_> {
    /// Where a region of the graph has gone. A loop that may move has been placed by now.
    fn home(&mut self, region: RegionId) -> RegionId {
        if let Some(placed) = self.homes[region] {
            return placed;
        }
        let mut path = Vec::new();
        let mut at = region;
        let mut placed = loop {
            match self.homes[at] {
                Some(placed) => break placed,
                None => path.push(at),
            }
            at = self.graph.regions[at].parent;
        };
        while let Some(at) = path.pop() {
            let kind = self.graph.regions[at].kind;
            if let RegionKind::Arm(condition, _) = kind {
                self.note_use(condition, placed, None);
                self.uses[condition].tested = true;
            }
            placed = self.placement.regions.child(placed, kind);
            self.homes[at] = Some(placed);
        }
        placed
    }

    fn note_use(&mut self, node: NodeId, region: RegionId, user: Option<NodeId>) {
        let uses = &mut self.uses[node];
        uses.region = Some(match uses.region {
            Some(other) if other != region => self.placement.regions.common(other, region),
            _ => region,
        });
        (uses.count, uses.user) = (uses.count + 1, user);
    }

    fn use_operand(&mut self, operand: NodeId, region: RegionId, user: NodeId) {
        if !is_free(&self.graph.nodes[operand]) {
            self.note_use(operand, region, Some(user));
            self.uses[operand].waiting -= 1;
            if self.uses[operand].waiting == 0 {
                self.ready.push(operand);
            }
        }
    }

    fn place(&mut self, id: NodeId, live: &Live) {
        let graph = self.graph;
        let node = &graph.nodes[id];
        let pinned = match node.op {
            Op::Select { pinned, .. } => pinned,
            Op::Loop(repeat) => live.effectful[repeat],
            Op::Carried(..) => true,
            ref op => op.is_effect(),
        };
        let home = self.home(node.home);
        let used = self.uses[id].region;
        let region = match used {
            Some(used) if !pinned && used != home => self.sink(node, home, used),
            _ => home,
        };
        self.placement.region[id] = region;
        if used == Some(region) && self.uses[id].count == 1 && !self.uses[id].tested {
            self.join_user(id);
        }
        if let Op::Select { cases, .. } = &node.op {
            self.uses[node.args[0]].tested = true;
            for (at, &arg) in node.args.iter().enumerate() {
                let case = at.checked_sub(1).and_then(|at| cases.get(at));
                let arm = case
                    .map_or(region, |&case| self.placement.regions.child(region, RegionKind::Arm(node.args[0], case)));
                self.use_operand(arg, arm, id);
            }
        } else if let Op::Loop(repeat) = node.op {
            let body = self.placement.regions.child(region, RegionKind::Body(repeat));
            self.homes[graph.loops[repeat].body] = Some(body);
            for (operand, inside) in live.operands(graph, repeat) {
                self.use_operand(operand, if inside { body } else { region }, id);
            }
        } else {
            for &arg in &node.args {
                self.use_operand(arg, region, id);
            }
        }
    }

    /// The deepest region between `home` and `used` that suits a node.
    fn sink(&self, node: &Node, home: RegionId, used: RegionId) -> RegionId {
        let regions = &self.placement.regions;
        // A read that waited for a test on the updated array would force a copy of it.
        let update =
            node.args.first().filter(|_| matches!(node.op, Op::Project(_))).and_then(|&base| self.updated_by[base]);
        let mut best = regions.at_depth(used, DEEPEST.max(regions[home].depth));
        let mut at = best;
        while regions[at].depth > regions[home].depth {
            let barred = match regions[at].kind {
                RegionKind::Arm(condition, _) => update.is_some_and(|update| condition > update),
                _ => true,
            };
            at = regions[at].parent;
            if barred {
                best = at;
            }
        }
        best
    }

    /// Lets a node with one user, in the same region, share that user's expression or variable.
    fn join_user(&mut self, id: NodeId) {
        let (node, user) = (&self.graph.nodes[id], self.uses[id].user);
        let user_op = user.map(|user| &self.graph.nodes[user].op);
        let depth = user.map_or(0, |user| self.uses[user].depth) + 1;
        let is_arm = matches!(user_op, Some(Op::Select { .. }));
        let unnamed = is_arm || node.name.as_ref().is_none_or(|name| name.starts_with('_'));
        self.placement.inlined[id] = match node.op {
            Op::Select { .. } => {
                let outer = user.filter(|&user| is_arm && self.placement.region[user] != self.placement.region[id]);
                self.placement.outer_choice[id] = outer;
                false
            }
            Op::Slice | Op::Repeat | Op::Array if user_op == Some(&Op::Concat) => true,
            _ if !unnamed || depth > TREE_DEPTH => false,
            // Other parts are read at once, so that the array can be updated in place.
            Op::Project(_) => is_free(&self.graph.nodes[node.args[0]]),
            Op::Unary(_)
            | Op::Binary(_)
            | Op::Cast
            | Op::InRange(_)
            | Op::Position(_)
            | Op::Member(_)
            | Op::Present
            | Op::Variant(_) => true,
            Op::Array | Op::Struct | Op::Repeat | Op::Call { pure: true, .. } => {
                !matches!(user_op, Some(Op::Project(_) | Op::Slice))
            }
            _ => false,
        };
        if self.placement.inlined[id] {
            self.uses[id].depth = depth;
        }
    }
}
