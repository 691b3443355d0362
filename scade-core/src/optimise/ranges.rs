//! Stores an integer memory in the narrowest type that its values are proved to fit.
//!
//! Each memory is first assumed to fit the type of its first value, and is widened until what is
//! written to it fits too.

use crate::kernel::{Content, Graph, Live, MemoryId, NodeId, Op, Start, Ty, TyKind};
use crate::program::{BinaryOp, UnaryOp};
use crate::util::{Arena, deep};

/// The least and the greatest value.
type Range = (i128, i128);

/// A change goes one memory further at each round, so a long pipeline is given up on.
const ROUNDS: usize = 12;
/// How far below a choice its condition is put to use.
const REACH: u32 = 3;

struct Ranges<'g> {
    graph: &'g Graph,
    assumed: &'g Arena<MemoryId, Option<Ty>>,
    known: Arena<NodeId, Option<Range>>,
}

pub(super) fn narrow(graph: &mut Graph, live: &Live) {
    let candidate = |id: MemoryId| {
        let memory = &graph.memories[id];
        let Content::Value(ty, _) = memory.content else { return None };
        let suits = live.memories[id] && matches!(graph.types[ty], TyKind::Int { bits: 16.., .. });
        let first = graph.types.int(ty, graph.bits(memory.first).filter(|_| suits)?);
        Some(Ty::holding(first, first)).filter(|&narrow| graph.types.bytes(narrow) < graph.types.bytes(ty))
    };
    let mut assumed: Arena<MemoryId, Option<Ty>> = graph.memories.ids().map(candidate).collect();
    if (0..ROUNDS).any(|_| !widen(graph, &mut assumed)) {
        for (id, narrow) in assumed.iter().filter_map(|(id, narrow)| Some((id, (*narrow)?))) {
            store_as(graph, id, narrow);
        }
    }
}

/// Widens each assumption that does not hold, and says whether there was one.
fn widen(graph: &Graph, assumed: &mut Arena<MemoryId, Option<Ty>>) -> bool {
    let mut ranges = Ranges { graph, assumed, known: Arena::filled(graph.nodes.len(), None) };
    let mut changes = Vec::new();
    for (id, narrow) in assumed.iter().filter_map(|(id, narrow)| Some((id, (*narrow)?))) {
        let written = graph.nodes[graph.memories[id].write].args[0];
        let (fits, (low, high)) = (ranges.whole(narrow), ranges.of(written));
        if low < fits.0 || high > fits.1 {
            let first = graph.types.int(graph.ty(written), graph.bits(graph.memories[id].first).unwrap_or(0));
            let wider = Ty::holding(low.min(first).min(fits.0), high.max(first));
            let wider = if graph.types.bytes(wider) > graph.types.bytes(narrow) || fits.0 == 0 && low < 0 {
                wider
            } else {
                graph.ty(written)
            };
            changes.push((
                id,
                Some(wider).filter(|&wider| graph.types.bytes(wider) < graph.types.bytes(graph.ty(written))),
            ));
        }
    }
    changes.iter().for_each(|&(id, wider)| assumed[id] = wider);
    !changes.is_empty()
}

fn store_as(graph: &mut Graph, id: MemoryId, narrow: Ty) {
    let memory = graph.memories[id].clone();
    if graph.shown.contains(&memory.read) {
        return;
    }
    let first = graph.cast(memory.region, memory.first, narrow);
    let read = graph.add(memory.region, Op::Read(id), Vec::new(), narrow);
    (graph.nodes[memory.read].op, graph.nodes[memory.read].args) = (Op::Cast, vec![read]);
    graph.nodes[memory.write].args[0] = graph.cast(memory.region, graph.nodes[memory.write].args[0], narrow);
    let start = match memory.content {
        Content::Value(_, Start::At(_)) | Content::Instance(_) => Start::At(first),
        Content::Value(_, start) => start,
    };
    let memory = &mut graph.memories[id];
    (memory.content, memory.read, memory.first) = (Content::Value(narrow, start), read, first);
}

impl Ranges<'_> {
    fn whole(&self, ty: Ty) -> Range {
        self.graph.types.range(ty).unwrap_or((0, 1))
    }

    fn of(&mut self, node: NodeId) -> Range {
        if let Some(range) = self.known[node] {
            return range;
        }
        let range = deep(|| self.compute(node, &[], 0));
        self.known[node] = Some(range);
        range
    }

    /// The range of `node` where each of `facts` holds. An empty range means that they cannot.
    fn given(&mut self, node: NodeId, facts: &[(NodeId, Range)], reach: u32) -> Range {
        let range = if reach == 0 || facts.is_empty() { self.of(node) } else { self.compute(node, facts, reach - 1) };
        facts
            .iter()
            .filter(|fact| fact.0 == node)
            .fold(range, |range, (_, fact)| (range.0.max(fact.0), range.1.min(fact.1)))
    }

    fn compute(&mut self, id: NodeId, facts: &[(NodeId, Range)], reach: u32) -> Range {
        let (graph, node) = (self.graph, &self.graph.nodes[id]);
        let whole = self.whole(node.ty);
        let mut arg = |at: usize| self.given(node.args[at], facts, reach);
        let range = match node.op {
            Op::Const(bits) => (graph.types.int(node.ty, bits), graph.types.int(node.ty, bits)),
            Op::Read(memory) => self.whole(self.assumed[memory].unwrap_or(node.ty)),
            Op::Cast if graph.types.range(graph.ty(node.args[0])).is_some() => arg(0),
            Op::Unary(UnaryOp::Neg) => binary(BinaryOp::Sub, (0, 0), arg(0)).unwrap_or(whole),
            Op::Binary(op) if !graph.types.is_opaque(graph.ty(node.args[1])) => {
                binary(op, arg(0), arg(1)).unwrap_or(whole)
            }
            Op::Select { .. } if facts.is_empty() || node.args.len() <= 3 => {
                self.choice(id, facts, if facts.is_empty() { REACH } else { reach })
            }
            Op::Select { .. } => self.of(id),
            _ => whole,
        };
        if range.0 < whole.0 || range.1 > whole.1 { whole } else { range }
    }

    fn choice(&mut self, id: NodeId, outer: &[(NodeId, Range)], reach: u32) -> Range {
        let node = &self.graph.nodes[id];
        let Op::Select { cases, .. } = &node.op else { return self.whole(node.ty) };
        let mut all: Option<Range> = None;
        for (at, &arm) in node.args[1..].iter().enumerate() {
            let mut facts = outer.to_vec();
            if let Some(&case) = cases.get(at) {
                self.learn(node.args[0], case == 1, &mut facts, REACH);
            }
            let range = self.given(arm, &facts, reach);
            if range.0 <= range.1 {
                all = Some(all.map_or(range, |all| (all.0.min(range.0), all.1.max(range.1))));
            }
        }
        all.unwrap_or(self.whole(node.ty))
    }

    /// Adds what follows from a condition having this value.
    fn learn(&mut self, condition: NodeId, holds: bool, facts: &mut Vec<(NodeId, Range)>, reach: u32) {
        use BinaryOp::{And, Eq, Ge, Gt, Le, Lt, Ne, Or};
        let node = &self.graph.nodes[condition];
        let (&Op::Binary(op), &[a, b], Ty::BOOL) = (&node.op, &node.args[..], node.ty) else { return };
        if matches!((op, holds), (And, true) | (Or, false)) && reach > 0 {
            return [a, b].into_iter().for_each(|part| self.learn(part, holds, facts, reach - 1));
        }
        if self.graph.types.range(self.graph.ty(a)).is_none() {
            return;
        }
        let (lesser, greater, gap) = match (op, holds) {
            (Lt, true) | (Ge, false) => (a, b, 1),
            (Le, true) | (Gt, false) => (a, b, 0),
            (Gt, true) | (Le, false) => (b, a, 1),
            (Ge, true) | (Lt, false) => (b, a, 0),
            (Eq, true) | (Ne, false) => return facts.extend([(a, self.of(b)), (b, self.of(a))]),
            _ => {
                let ((low, high), other) = (self.of(a), self.of(b));
                return facts
                    .push((a, (low + i128::from(other == (low, low)), high - i128::from(other == (high, high)))));
            }
        };
        let (low, high) = (self.of(lesser).0, self.of(greater).1);
        facts.extend([(lesser, (low, high - gap)), (greater, (low + gap, high))]);
    }
}

/// The range of a result before it wraps.
fn binary(op: BinaryOp, a: Range, b: Range) -> Option<Range> {
    Some(match op {
        _ if a.0 > a.1 || b.0 > b.1 => (1, 0),
        BinaryOp::Add => (a.0 + b.0, a.1 + b.1),
        BinaryOp::Sub => (a.0 - b.1, a.1 - b.0),
        BinaryOp::Mul if a.0 >= 0 && b.0 >= 0 => (a.0.checked_mul(b.0)?, a.1.checked_mul(b.1)?),
        BinaryOp::Div if b.0 > 0 => (a.0.min(0) / b.0, a.1.max(0) / b.0),
        BinaryOp::Mod if b.0 > 0 => (a.0.clamp(1 - b.1, 0), a.1.clamp(0, b.1 - 1)),
        BinaryOp::BitAnd => (0, a.1.min(b.1)),
        BinaryOp::Shr => (0, a.1 >> b.0.clamp(0, 64)),
        _ => return None,
    })
}
