//! Cheaper forms of conditions and choices.

use std::sync::Arc;

use crate::kernel::{Graph, Live, NodeId, Op, Ty};
use crate::program::BinaryOp;
use crate::util::Arena;

/// Lets `c and x` join the other tests on `c`, so that what only `x` needs runs only when `c` holds.
pub(super) fn join_tests(graph: &mut Graph, live: &Live) {
    let mut chooses = Arena::filled(graph.nodes.len(), None);
    let mut conjunctions: Vec<NodeId> = Vec::new();
    for id in live.nodes.ids() {
        let node = &graph.nodes[id];
        match node.op {
            Op::Select { pinned: false, .. } if live.nodes[id] => chooses[node.args[0]] = Some(node.home),
            Op::Binary(BinaryOp::And) if live.nodes[id] && graph.regions[node.home].loops == 0 => conjunctions.push(id),
            _ => {}
        }
    }
    let no = graph.boolean(false);
    for id in conjunctions {
        let node = &graph.nodes[id];
        let (a, b) = (node.args[0], node.args[1]);
        let suits = |&(tested, other): &(NodeId, NodeId)| {
            chooses[tested] == Some(node.home) && !graph.nodes[other].args.is_empty()
        };
        if let Some((tested, other)) = [(a, b), (b, a)].into_iter().find(suits) {
            let node = &mut graph.nodes[id];
            (node.op, node.args) = (Op::Select { cases: Arc::from([1, 0]), pinned: false }, vec![tested, other, no]);
        }
    }
}

/// Turns a limiter between constant floats into a maximum and then a minimum, which are single instructions.
pub(super) fn chain_limits(graph: &mut Graph, live: &Live) {
    for id in live.nodes.ids() {
        let (true, Some(outer)) = (live.nodes[id], limit(graph, id)) else { continue };
        let Some(inner) =
            limit(graph, outer.otherwise).filter(|inner| inner.otherwise == outer.value && inner.value == outer.value)
        else {
            continue;
        };
        // What the inner limit gives must pass the outer test, as the value that it replaces does.
        let (test, bound, home) = (outer.test, outer.bound, graph.nodes[id].home);
        let passes = graph.binary(home, test, inner.bound, bound);
        let is_upper = |test| matches!(test, BinaryOp::Gt | BinaryOp::Ge);
        if graph.bits(passes) == Some(0) && is_upper(test) != is_upper(inner.test) {
            graph.nodes[id].args[0] = graph.binary(home, test, outer.otherwise, bound);
        }
    }
}

/// `if value <test> bound then bound else otherwise`.
struct Limit {
    test: BinaryOp,
    value: NodeId,
    bound: NodeId,
    otherwise: NodeId,
}

fn limit(graph: &Graph, id: NodeId) -> Option<Limit> {
    use BinaryOp::{Ge, Gt, Le, Lt};
    let node = &graph.nodes[id];
    let (Op::Select { cases, pinned: false }, &[condition, bound, otherwise], Ty::F32 | Ty::F64) =
        (&node.op, &node.args[..], node.ty)
    else {
        return None;
    };
    let (&Op::Binary(test @ (Lt | Le | Gt | Ge)), &[value, compared]) =
        (&graph.nodes[condition].op, &graph.nodes[condition].args[..])
    else {
        return None;
    };
    (cases[0] == 1 && compared == bound && graph.bits(bound).is_some()).then_some(Limit {
        test,
        value,
        bound,
        otherwise,
    })
}
