//! Loops for the views of arrays that something needs whole.

use crate::kernel::{Graph, Live, NodeId, Op, RegionId, Step};
use crate::util::Map;

/// Replaces every live reversal, transposition, `pack` and `flatten`.
pub(super) fn build(graph: &mut Graph) -> Live {
    loop {
        let live = graph.live();
        let mut replacements = Map::default();
        for view in live.nodes.ids() {
            let dimensions = match graph.nodes[view].op {
                _ if !live.nodes[view] => continue,
                Op::Reverse | Op::Pack(_) | Op::Flatten => 1,
                Op::Transpose(a, b) => a.max(b) + 1,
                _ => continue,
            };
            replacements.insert(view, tabulate(graph, view, graph.nodes[view].home, dimensions, Vec::new()));
        }
        if replacements.is_empty() {
            return live;
        }
        graph.replace(&replacements);
    }
}

/// The part of `view` at `path`, built with a loop for each of the next `dimensions`.
fn tabulate(graph: &mut Graph, view: NodeId, home: RegionId, dimensions: u32, mut path: Vec<Step>) -> NodeId {
    if dimensions == 0 {
        return graph.project(home, view, path);
    }
    let ty = path.iter().fold(graph.ty(view), |ty, _| graph.types.part(ty, None));
    let repeat = graph.repeat(home, graph.types.elements(ty).1);
    path.push(Step::Index(graph.loops[repeat].index));
    let element = tabulate(graph, view, graph.loops[repeat].body, dimensions - 1, path);
    graph.collect(repeat, element, None)
}
