//! From a kernel graph to an order: nested tests and loops, with every live node in one place.
//!
//! Each node goes as deep as its users allow, so a branch computes only what it needs. All that
//! hangs on one condition shares one test, unless a flow leaves the test and comes back into it.

mod order;
mod place;
mod tasks;

pub(crate) use place::{Placement, is_free};

use crate::kernel::{Graph, Live, LoopId, NodeId};

/// One thing to do, in order.
#[derive(Debug)]
pub(crate) enum Item {
    Node(NodeId),
    /// A choice takes its argument at this position.
    Choose(NodeId, usize),
    /// A loop's results take their first values.
    Begin(LoopId),
    /// A step gives the result at this position.
    Yield(LoopId, u32),
    Test(NodeId, Vec<(u64, Vec<Item>)>),
    Loop(LoopId, Vec<Item>),
}

pub(crate) fn schedule(graph: &Graph, live: &Live) -> (Placement, Vec<Item>) {
    let mut placement = place::place(graph, live);
    let tasks = tasks::tasks(graph, live, &mut placement);
    let items = order::order(&placement.regions, tasks);
    (placement, items)
}
