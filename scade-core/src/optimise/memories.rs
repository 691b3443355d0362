//! Fewer memories and fewer first-cycle tests.

use crate::kernel::{Content, Graph, MemoryId, NodeId, Op, Start, TyKind};
use crate::program::BinaryOp;
use crate::util::{Arena, Map};

/// How far below a `->` to look for its `pre`.
const REACH: u32 = 4;

/// Marks each `pre` whose undefined value may reach an exposed flow without passing a `->`.
pub(super) fn find_exposed(graph: &mut Graph) {
    let (mut seen, mut is_arrow) = (Arena::filled(graph.nodes.len(), false), Arena::filled(graph.nodes.len(), false));
    graph.arrows.iter().for_each(|&arrow| is_arrow[arrow] = true);
    let mut pending = [&graph.outputs[..], &graph.exposed].concat();
    while let Some(id) = pending.pop() {
        if std::mem::replace(&mut seen[id], true) {
            continue;
        }
        let node = &graph.nodes[id];
        match node.op {
            _ if is_arrow[id] => pending.push(node.args[2]),
            Op::Read(memory) => {
                if let Content::Value(_, start @ Start::Hidden) = &mut graph.memories[memory].content {
                    *start = Start::Exposed;
                }
            }
            Op::Carried(repeat, at) | Op::Result(repeat, at) => {
                let result = graph.loops[repeat].results[at as usize];
                pending.extend(result.initial.into_iter().chain([result.next]));
            }
            _ => pending.extend_from_slice(&node.args),
        }
    }
}

/// Keeps one of the memories that hold the same flow. One whose first value is hidden
/// can stand for any other, but only `loosely`, once no first value is left to choose.
pub(super) fn merge(graph: &mut Graph, loosely: bool) {
    // The memories that hold one flow make a chain, from the latest back.
    let mut latest: Arena<NodeId, Option<MemoryId>> = Arena::filled(graph.nodes.len(), None);
    let mut earlier: Arena<MemoryId, Option<MemoryId>> = Arena::filled(graph.memories.len(), None);
    let mut replacements = Map::default();
    for hidden in [false, true] {
        for (id, memory) in graph.memories.iter() {
            let Content::Value(_, start) = memory.content else { continue };
            let written = &graph.nodes[memory.write];
            if (start == Start::Hidden) != hidden || written.op != Op::Write(id) {
                continue;
            }
            let holders = std::iter::successors(latest[written.args[0]], |&other| earlier[other]);
            // A constant is held by many memories, each in a region of its own, so only the latest are tried.
            let twin = holders.take(8).map(|other| &graph.memories[other]).find(|other| {
                (other.region, other.store) == (memory.region, memory.store)
                    && (other.content == memory.content || loosely && hidden)
            });
            match twin {
                Some(twin) => drop(replacements.insert(memory.read, twin.read)),
                None => earlier[id] = latest[written.args[0]].replace(id),
            }
        }
    }
    for read in replacements.keys() {
        if let Op::Read(memory) = graph.nodes[*read].op {
            graph.memories[memory].write = *read;
        }
    }
    graph.replace(&replacements);
}

/// Drops `first ->` where the memories below it can start from values that give `first` by themselves.
pub(super) fn fold_first_values(graph: &mut Graph) {
    let mut replacements = Map::default();
    let (direct, computed): (Vec<NodeId>, Vec<NodeId>) = std::mem::take(&mut graph.arrows)
        .into_iter()
        .partition(|&arrow| matches!(graph.nodes[graph.nodes[arrow].args[1]].op, Op::Read(_)));
    for arrow in direct.into_iter().chain(computed) {
        let [started, then, first] = graph.nodes[arrow].args[..] else { continue };
        let Op::Read(flag) = graph.nodes[started].op else { continue };
        let mut solver = Solver { graph, flag, first };
        if let Some(plain) = solver.optional(then).or_else(|| solver.solve(then).then_some(then)) {
            let name = graph.nodes[arrow].name.take();
            graph.nodes[plain].name = name.or(graph.nodes[plain].name.take());
            replacements.insert(arrow, plain);
        }
    }
    graph.replace(&replacements);
}

struct Solver<'g> {
    graph: &'g mut Graph,
    /// The first-cycle flag of the `->`.
    flag: MemoryId,
    first: NodeId,
}

impl Solver<'_> {
    /// What `node` starts from, if it reads a memory that starts when the flag does.
    fn start(&self, node: NodeId) -> Option<Start> {
        let Op::Read(id) = self.graph.nodes[node].op else { return None };
        let (memory, flag) = (&self.graph.memories[id], &self.graph.memories[self.flag]);
        let Content::Value(_, start) = memory.content else { return None };
        (memory.region == flag.region && memory.store == flag.store).then_some(start)
    }

    fn set_start(&mut self, read: NodeId, value: NodeId) {
        if let Op::Read(memory) = self.graph.nodes[read].op {
            self.graph.memories[memory].content = Content::Value(self.graph.ty(read), Start::At(value));
        }
    }

    /// A memory of an imported type already knows whether it has been written.
    fn optional(&mut self, then: NodeId) -> Option<NodeId> {
        let node = &self.graph.nodes[then];
        let (read, ty) = (*node.args.first().filter(|_| node.op == Op::Unwrap)?, node.ty);
        let (start, absent) = (self.start(read)?, self.graph.zero(self.graph.ty(read)));
        if start != Start::Hidden && start != Start::At(absent) {
            return None;
        }
        self.set_start(read, absent);
        Some(self.graph.pure(self.graph.memories[self.flag].region, Op::Unwrap, vec![read, self.first], ty))
    }

    fn solve(&mut self, then: NodeId) -> bool {
        if self.start(then) == Some(Start::Hidden) && self.graph.nodes[self.first].constant {
            self.set_start(then, self.first);
            return true;
        }
        let (mut free, mut numbers) = (None, vec![0, 1]);
        self.explore(then, REACH, &mut free, &mut numbers);
        let Some(read) = free else { return self.at_first_cycle(then, REACH, None) == self.first };
        let ty = self.graph.ty(read);
        let mut candidates: Vec<NodeId> = match (&self.graph.types[ty], self.graph.bits(self.first)) {
            (TyKind::Int { .. }, bits) => {
                let target = bits.map_or(0, |bits| self.graph.types.int(self.graph.ty(self.first), bits));
                numbers
                    .iter()
                    .take(6)
                    .flat_map(|n| [target - n, target + n, *n])
                    .map(|n| self.graph.number(ty, n))
                    .collect()
            }
            (TyKind::Bool, _) => vec![self.graph.boolean(false), self.graph.boolean(true)],
            _ => vec![self.first, self.graph.zero(ty)],
        };
        candidates.retain(|&value| self.graph.ty(value) == ty && self.graph.nodes[value].constant);
        candidates.dedup();
        let found = self.extremum(then, read);
        let found = found.or_else(|| {
            candidates.into_iter().find(|&value| self.at_first_cycle(then, REACH, Some((read, value))) == self.first)
        });
        found.inspect(|&value| self.set_start(read, value)).is_some()
    }

    fn is_transparent(&self, node: NodeId) -> bool {
        let node = &self.graph.nodes[node];
        matches!(node.op, Op::Unary(_) | Op::Binary(_) | Op::Cast | Op::Select { pinned: false, .. })
            && node.args.len() <= 3
    }

    /// Finds a memory whose first value is still free, and the integers near it.
    fn explore(&self, id: NodeId, reach: u32, free: &mut Option<NodeId>, numbers: &mut Vec<i128>) {
        let node = &self.graph.nodes[id];
        match node.op {
            Op::Const(bits) if self.graph.types.range(node.ty).is_some() => {
                numbers.push(self.graph.types.int(node.ty, bits))
            }
            Op::Read(_) if self.start(id) == Some(Start::Hidden) => *free = Some(id),
            _ if reach > 0 && self.is_transparent(id) => {
                node.args.iter().for_each(|&arg| self.explore(arg, reach - 1, free, numbers))
            }
            _ => {}
        }
    }

    /// `node` with the first values put in, and with `guess` as that of one more memory.
    fn at_first_cycle(&mut self, node: NodeId, reach: u32, guess: Option<(NodeId, NodeId)>) -> NodeId {
        match (guess, self.start(node)) {
            (Some((read, value)), _) if read == node => value,
            (_, Some(Start::At(value))) => value,
            _ if reach > 0 && self.is_transparent(node) => {
                let args: Vec<NodeId> = self.graph.nodes[node]
                    .args
                    .clone()
                    .into_iter()
                    .map(|arg| self.at_first_cycle(arg, reach - 1, guess))
                    .collect();
                if args == self.graph.nodes[node].args {
                    node
                } else {
                    self.graph.redo(node, self.graph.nodes[node].home, args)
                }
            }
            _ => node,
        }
    }

    /// For `x -> max(x, pre m)` on integers, the least integer; and the reverse for a minimum.
    fn extremum(&mut self, then: NodeId, read: NodeId) -> Option<NodeId> {
        let (choice, ty) = (&self.graph.nodes[then], self.graph.ty(read));
        let (Op::Select { cases, .. }, &[test, one, other]) = (&choice.op, &choice.args[..]) else { return None };
        let (yes, no) = if cases[0] == 1 { (one, other) } else { (other, one) };
        let test = &self.graph.nodes[test];
        let (greater, lesser) = match test.op {
            Op::Binary(BinaryOp::Gt | BinaryOp::Ge) => (test.args[0], test.args[1]),
            Op::Binary(BinaryOp::Lt | BinaryOp::Le) => (test.args[1], test.args[0]),
            _ => return None,
        };
        let is_pair = |pair: (NodeId, NodeId)| pair == (self.first, read) || pair == (read, self.first);
        let (low, high) = self.graph.types.range(ty).filter(|_| is_pair((greater, lesser)) && is_pair((yes, no)))?;
        Some(self.graph.number(ty, if yes == greater { low } else { high }))
    }
}
