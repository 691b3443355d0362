//! Lets a nest of loops write each element where it belongs.
//!
//! The array is carried through the loops and updated, so no row is built apart and copied. When
//! the nest replaces an array element for element, it starts from that one, and needs no second.

use super::users::users;
use crate::kernel::{Graph, Live, LoopId, NodeId, Op, Step};
use crate::schedule::is_free;
use crate::util::{Arena, Map, Set};

type Users = Arena<NodeId, Vec<NodeId>>;

/// Loops, outermost first, that together give one array.
struct Nest {
    loops: Vec<LoopId>,
    /// The results of the inner loops.
    rows: Vec<NodeId>,
    element: NodeId,
}

pub(super) fn write_in_place(graph: &mut Graph, live: &Live) {
    let users = users(graph, live);
    let nests: Vec<(NodeId, Nest)> =
        live.nodes.ids().filter(|&id| live.nodes[id]).filter_map(|id| Some((id, nest(graph, &users, id)?))).collect();
    let rows: Set<NodeId> = nests.iter().flat_map(|(_, nest)| nest.rows.iter().copied()).collect();
    let (mut replacements, mut reused) = (Map::default(), Set::default());
    for (array, nest) in nests.into_iter().filter(|(array, _)| !rows.contains(array)) {
        let path: Vec<Step> = nest.loops.iter().map(|&repeat| Step::Index(graph.loops[repeat].index)).collect();
        let source = source(graph, &users, array, &nest, &path).filter(|(source, _)| reused.insert(*source));
        if source.is_none() && nest.rows.is_empty() {
            continue;
        }
        let (ty, mut initial, mut carried) = (graph.ty(array), source.as_ref().map(|source| source.0), Vec::new());
        for &repeat in &nest.loops {
            carried.push(graph.carry_from(repeat, initial, ty));
            initial = carried.last().copied();
        }
        let current = carried[carried.len() - 1];
        for read in source.into_iter().flat_map(|source| source.1) {
            replacements.insert(read, graph.project(graph.nodes[read].home, current, graph.path(read)));
        }
        let updated = graph.update(graph.nodes[current].home, current, path, nest.element);
        let whole = carried.into_iter().rfold(updated, |next, carried| graph.carry_on(carried, next));
        graph.nodes[whole].name = graph.nodes[array].name.clone();
        replacements.insert(array, whole);
    }
    graph.replace(&replacements);
}

/// The loop that fills `array` completely, and the element of one step.
fn filled_by(graph: &Graph, array: NodeId) -> Option<(LoopId, NodeId)> {
    let Op::Result(repeat, at) = graph.nodes[array].op else { return None };
    let result = graph.loops[repeat].results[at as usize];
    (result.carried.is_none() && graph.loops[repeat].condition.is_none()).then_some((repeat, result.next))
}

fn nest(graph: &Graph, users: &Users, array: NodeId) -> Option<Nest> {
    let (mut repeat, element) = filled_by(graph, array)?;
    let mut nest = Nest { loops: vec![repeat], rows: Vec::new(), element };
    while let Some((inner, element)) = filled_by(graph, nest.element)
        && users[nest.element].len() == 1
        && graph.nodes[nest.element].home == graph.loops[repeat].body
    {
        nest.loops.push(inner);
        nest.rows.push(std::mem::replace(&mut nest.element, element));
        repeat = inner;
    }
    Some(nest)
}

/// An array that the nest reads only where it is about to write, and that is not needed afterwards; and those reads.
fn source(graph: &Graph, users: &Users, array: NodeId, nest: &Nest, path: &[Step]) -> Option<(NodeId, Vec<NodeId>)> {
    let (outer, inner) = (&graph.loops[nest.loops[0]], &graph.loops[nest.loops[nest.loops.len() - 1]]);
    let is_inside = |user: &NodeId| *user == outer.node || graph.regions.contains(outer.body, graph.nodes[*user].home);
    let is_aligned =
        |&read: &NodeId| matches!(graph.nodes[read].op, Op::Project(_)) && graph.path(read).starts_with(path);
    let candidates = users[inner.index].iter().copied().filter(is_aligned).map(|read| graph.nodes[read].args[0]);
    let candidates = candidates
        .filter(|base| graph.ty(*base) == graph.ty(array) && !is_free(&graph.nodes[*base]) && !is_inside(base));
    let suitable = candidates.filter_map(|base| {
        let reads: Vec<NodeId> = users[base].iter().copied().filter(is_inside).collect();
        let replaced = succeeds(graph, users, base, array);
        let dies = reads.len() == users[base].len() && !matches!(graph.nodes[base].op, Op::Read(_));
        (reads.iter().all(is_aligned) && (replaced || dies)).then_some((replaced, base, reads))
    });
    suitable.max_by_key(|candidate| candidate.0).map(|(_, base, reads)| (base, reads))
}

/// Whether `new` takes the place of `old`: in a memory, from step to step of a loop, or in a choice between them.
fn succeeds(graph: &Graph, users: &Users, old: NodeId, new: NodeId) -> bool {
    users[new].iter().any(|&user| match graph.nodes[user].op {
        Op::Write(memory) => {
            graph.memories[memory].read == old || graph.nodes[old].args.contains(&graph.memories[memory].read)
        }
        Op::Select { .. } => graph.nodes[user].args.contains(&old),
        Op::Loop(repeat) => {
            graph.loops[repeat].results.iter().any(|result| result.carried == Some(old) && result.next == new)
        }
        _ => false,
    })
}
