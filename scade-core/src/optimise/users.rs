//! Who reads each value, for the rewrites of loops.

use crate::kernel::{Graph, Live, NodeId, Op};
use crate::util::Arena;

/// The live nodes that read each node. A loop reads what its results start from and become.
/// An output counts as reading itself.
pub(super) fn users(graph: &Graph, live: &Live) -> Arena<NodeId, Vec<NodeId>> {
    let mut users: Arena<NodeId, Vec<NodeId>> = Arena::of_defaults(graph.nodes.len());
    for (id, node) in graph.nodes.iter().filter(|(id, _)| live.nodes[*id]) {
        node.args.iter().for_each(|&arg| users[arg].push(id));
        if let Op::Loop(repeat) = node.op {
            live.operands(graph, repeat).for_each(|(operand, _)| users[operand].push(id));
        }
    }
    graph.outputs.iter().for_each(|&output| users[output].push(output));
    users
}
