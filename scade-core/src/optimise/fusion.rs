//! Fuses a loop into the next one, when that one alone reads its arrays, index for index.

use super::users::users;
use crate::kernel::{Graph, Live, LoopId, NodeId, Op, Step};
use crate::util::{Arena, Map, Set};

/// Each round halves a chain of loops, or goes one level deeper.
const ROUNDS: usize = 12;

pub(super) fn fuse(graph: &mut Graph) {
    for _ in 0..ROUNDS {
        let live = graph.live();
        let users = users(graph, &live);
        let (mut fused, mut consumers, mut replacements) = (Map::default(), Set::default(), Map::default());
        for producer in graph.loops.ids() {
            let Some(consumer) = sole_consumer(graph, &live, &users, producer) else { continue };
            if consumers.contains(&producer) || fused.contains_key(&consumer) {
                continue;
            }
            consumers.insert(consumer);
            fused.insert(producer, consumer);
            replacements.insert(graph.loops[producer].index, graph.loops[consumer].index);
            for &result in &users[graph.loops[producer].node] {
                let Op::Result(_, at) = graph.nodes[result].op else { continue };
                for &read in &users[result] {
                    let (element, rest) =
                        (graph.loops[producer].results[at as usize].next, graph.path(read).split_off(1));
                    replacements.insert(read, graph.project(graph.nodes[read].home, element, rest));
                }
            }
        }
        if fused.is_empty() {
            return;
        }
        graph.replace_with_loops(&replacements, &fused);
    }
}

fn sole_consumer(graph: &Graph, live: &Live, users: &Arena<NodeId, Vec<NodeId>>, id: LoopId) -> Option<LoopId> {
    let producer = &graph.loops[id];
    let carries =
        producer.results.iter().zip(&live.results[id]).any(|(result, &needed)| needed && result.carried.is_some());
    if carries || producer.condition.is_some() {
        return None;
    }
    let mut readers =
        users[producer.node].iter().flat_map(|&result| &users[result]).map(|&read| match graph.nodes[read].op {
            Op::Project(_) => match graph.path(read)[0] {
                Step::Index(index) => graph.loop_of(index),
                Step::Field(_) => None,
            },
            _ => None,
        });
    let first = readers.next()??;
    let consumer = &graph.loops[first];
    let alike = consumer.size == producer.size && graph.nodes[consumer.node].home == graph.nodes[producer.node].home;
    (alike && (consumer.condition.is_none() || !live.effectful[id]) && readers.all(|reader| reader == Some(first)))
        .then_some(first)
}
