//! Which nodes the outputs and the effects need.

use super::{Content, Graph, LoopId, MemoryId, NodeId, Op, RegionId, RegionKind, Start, StoreId};
use crate::util::Arena;

/// The part of a graph that must run.
#[derive(Debug)]
pub(crate) struct Live {
    pub nodes: Arena<NodeId, bool>,
    /// For each loop, which of its results are needed.
    pub results: Arena<LoopId, Vec<bool>>,
    /// The loops that hold an effect.
    pub effectful: Arena<LoopId, bool>,
    pub memories: Arena<MemoryId, bool>,
    stores: Arena<StoreId, bool>,
    regions: Arena<RegionId, bool>,
    pending: Vec<NodeId>,
}

impl Op {
    /// Whether it must run in its home region exactly.
    pub(crate) fn is_effect(&self) -> bool {
        matches!(self, Op::Write(_) | Op::Reset { .. } | Op::Report(_) | Op::Call { pure: false, .. })
    }
}

impl Graph {
    /// Whether a restart of its store changes a memory.
    pub fn restarts(&self, memory: MemoryId) -> bool {
        !matches!(self.memories[memory].content, Content::Value(_, Start::Hidden | Start::Unfilled | Start::Exposed))
    }

    pub fn live(&self) -> Live {
        let mut live = Live {
            nodes: Arena::filled(self.nodes.len(), false),
            results: self.loops.values().map(|repeat| vec![false; repeat.results.len()]).collect(),
            effectful: Arena::filled(self.loops.len(), false),
            memories: Arena::filled(self.memories.len(), false),
            stores: Arena::filled(self.stores.len(), false),
            regions: Arena::filled(self.regions.len(), false),
            pending: [&self.outputs[..], &self.effects, &self.shown].concat(),
        };
        while let Some(id) = live.pending.pop() {
            let node = &self.nodes[id];
            if live.nodes[id] || node.home == RegionId::NEVER {
                continue;
            }
            live.nodes[id] = true;
            let mut args = node.args.as_slice();
            while let [arg, rest @ ..] = args {
                if !live.nodes[*arg] {
                    live.pending.push(*arg);
                }
                args = rest;
            }
            if node.op.is_effect() {
                live.need_region(self, node.home);
            }
            match node.op {
                Op::Read(memory) | Op::Call { memory: Some(memory), .. } => live.need_memory(self, memory),
                Op::Carried(repeat, at) | Op::Result(repeat, at) => live.need_result(self, repeat, at),
                Op::Loop(repeat) => {
                    live.pending.push(self.loops[repeat].index);
                    self.loops[repeat].condition.into_iter().for_each(|at| live.need_result(self, repeat, at));
                }
                _ => {}
            }
        }
        live
    }
}

impl Live {
    /// The nodes that a loop reads, each with whether its body reads it.
    pub fn operands<'g>(&'g self, graph: &'g Graph, id: LoopId) -> impl Iterator<Item = (NodeId, bool)> + use<'g> {
        let results = graph.loops[id].results.iter().zip(&self.results[id]).filter(|result| *result.1);
        results.flat_map(|(result, _)| {
            result.initial.map(|initial| (initial, false)).into_iter().chain([(result.next, true)])
        })
    }

    fn need_region(&mut self, graph: &Graph, mut region: RegionId) {
        while !std::mem::replace(&mut self.regions[region], true) {
            match graph.regions[region].kind {
                RegionKind::Root => {}
                RegionKind::Arm(condition, _) => self.pending.push(condition),
                RegionKind::Body(repeat) => {
                    self.effectful[repeat] = true;
                    self.pending.push(graph.loops[repeat].node);
                }
            }
            region = graph.regions[region].parent;
        }
    }

    fn need_memory(&mut self, graph: &Graph, memory: MemoryId) {
        self.memories[memory] = true;
        self.pending.push(graph.memories[memory].write);
        for store in graph.restarters(memory) {
            if std::mem::replace(&mut self.stores[store], true) {
                break;
            }
            self.pending.extend_from_slice(&graph.stores[store].resets);
        }
    }

    fn need_result(&mut self, graph: &Graph, repeat: LoopId, at: u32) {
        let result = graph.loops[repeat].results[at as usize];
        self.results[repeat][at as usize] = true;
        self.pending.extend(result.initial.into_iter().chain([result.next]));
    }
}
