//! Rewrites of a kernel graph that keep every result bit for bit.

mod memories;
mod overlay;
mod ranges;
mod views;

use crate::kernel::{Graph, Live};

/// Optimises `graph`, and says what of it must run.
pub(crate) fn optimise(graph: &mut Graph) -> Live {
    memories::find_exposed(graph);
    memories::merge(graph, false);
    memories::fold_first_values(graph);
    memories::merge(graph, true);
    graph.settle_first_values();
    ranges::narrow(graph, &graph.live());
    let live = views::build(graph);
    overlay::share_fields(graph, &live);
    live
}
