//! Shapes float loops so that LLVM uses vector instructions, on the targets that have them.

use super::users::users;
use crate::kernel::{Graph, Live, LoopId, NodeId, Op, RegionKind, Step, Ty};
use crate::program::BinaryOp;
use crate::util::Map;

/// A shorter sum is unrolled, and a longer one would keep too many terms on the stack.
const SUM_LENGTHS: std::ops::RangeInclusive<u32> = 16..=256;
/// How many operations deep a term may be.
const TERM_DEPTH: u32 = 6;
/// LLVM unrolls the loops over a matrix up to this size.
const SMALL_MATRIX_BYTES: u64 = 160;

fn is_float(ty: Ty) -> bool {
    ty == Ty::F32 || ty == Ty::F64
}

/// The additions of a float sum must stay in order, but its terms can be computed together first.
pub(super) fn split_sums(graph: &mut Graph, live: &Live) {
    let mut replacements = Map::default();
    for sum in live.nodes.ids().filter(|&id| live.nodes[id]) {
        let Op::Result(repeat, at) = graph.nodes[sum].op else { continue };
        let (old, home) = (graph.loops[repeat].clone(), graph.nodes[sum].home);
        let result = old.results[at as usize];
        let (Some(carried), Some(initial), next) = (result.carried, result.initial, &graph.nodes[result.next]) else {
            continue;
        };
        let alone = live.results[repeat].iter().filter(|&&needed| needed).count() == 1 && !live.effectful[repeat];
        let &[left, right] = &next.args[..] else { continue };
        let term = if left == carried { right } else { left };
        let adds = next.op == Op::Binary(BinaryOp::Add) && (left == carried || right == carried) && is_float(result.ty);
        let computes = matches!(graph.nodes[term].op, Op::Binary(_)) && graph.nodes[term].home == old.body;
        if !(alone && adds && computes && SUM_LENGTHS.contains(&old.size) && is_vector(graph, repeat, term, TERM_DEPTH))
        {
            continue;
        }
        let first = graph.repeat(home, old.size);
        let element = copy_term(graph, repeat, first, term);
        let (terms, second) = (graph.collect(first, element, None), graph.repeat(home, old.size));
        let (body, so_far) = (graph.loops[second].body, graph.carry(second, initial));
        let term = graph.element(body, terms, graph.loops[second].index);
        let (left, right) = if left == carried { (so_far, term) } else { (term, so_far) };
        let next = graph.binary(body, BinaryOp::Add, left, right);
        let (split, plain) = (graph.carry_on(so_far, next), graph.carry_on(carried, result.next));
        let has_vectors = graph.pure(home, Op::HasVectors, Vec::new(), Ty::BOOL);
        let either = graph.choose(home, has_vectors, split, plain);
        graph.nodes[either].name = graph.nodes[sum].name.clone();
        replacements.insert(sum, either);
    }
    graph.replace(&replacements);
}

/// Whether a node is plain arithmetic on adjacent elements.
fn is_vector(graph: &Graph, repeat: LoopId, id: NodeId, depth: u32) -> bool {
    let (node, body) = (&graph.nodes[id], graph.loops[repeat].body);
    let is_outside = |&id: &NodeId| !graph.regions.contains(body, graph.nodes[id].home);
    match node.op {
        _ if is_outside(&id) || id == graph.loops[repeat].index => true,
        Op::Project(_)
            if !node.args[..node.args.len() - 1].iter().all(is_outside)
                || !matches!(graph.path(id).last(), Some(Step::Index(_))) =>
        {
            false
        }
        Op::Project(_) | Op::Unary(_) | Op::Binary(_) | Op::Cast => {
            depth > 0 && node.args.iter().all(|&arg| is_vector(graph, repeat, arg, depth - 1))
        }
        _ => false,
    }
}

fn copy_term(graph: &mut Graph, from: LoopId, to: LoopId, node: NodeId) -> NodeId {
    if node == graph.loops[from].index {
        return graph.loops[to].index;
    }
    if graph.nodes[node].home != graph.loops[from].body {
        return node;
    }
    let args = graph.nodes[node].args.clone().into_iter().map(|arg| copy_term(graph, from, to, arg)).collect();
    graph.redo(node, graph.loops[to].body, args)
}

/// Keeps in memory each small matrix that goes from one nest of loops to another, when either is a product.
pub(super) fn settle_matrices(graph: &mut Graph, live: &Live) {
    let users = users(graph, live);
    let sums = |repeat: LoopId| {
        graph.loops[repeat].results.iter().any(|result| result.carried.is_some() && is_float(result.ty))
    };
    let mut holds_sum = vec![false; graph.loops.len()];
    for (_, repeat) in graph.loops.iter().filter(|(id, repeat)| live.nodes[repeat.node] && sums(*id)) {
        for region in std::iter::successors(Some(repeat.body), |&region| {
            (graph.regions[region].depth > 0).then(|| graph.regions[region].parent)
        }) {
            if let RegionKind::Body(outer) = graph.regions[region].kind {
                holds_sum[outer.index()] = true;
            }
        }
    }
    let settled = |&matrix: &NodeId| {
        let node = &graph.nodes[matrix];
        let Op::Result(repeat, _) = node.op else { return false };
        let is_small = is_float(graph.types.part(graph.types.part(node.ty, None), None))
            && graph.types.bytes(node.ty) <= SMALL_MATRIX_BYTES;
        let readers = || {
            users[matrix].iter().filter(|&&user| user != matrix).map(|&user| graph.regions[graph.nodes[user].home].kind)
        };
        let is_read =
            readers().any(|kind| matches!(kind, RegionKind::Body(reader) if holds_sum[repeat.index()] || sums(reader)));
        live.nodes[matrix] && is_small && graph.regions[node.home].loops == 0 && is_read
    };
    for matrix in live.nodes.ids().filter(settled).collect::<Vec<_>>() {
        let result = graph.nodes.push(graph.nodes[matrix].clone());
        (graph.nodes[matrix].op, graph.nodes[matrix].args) = (Op::Settle, vec![result]);
    }
}
