//! Rewrites of a kernel graph that keep every result bit for bit.

mod choices;
mod fusion;
mod in_place;
mod memories;
mod overlay;
mod ranges;
mod users;
mod vectors;
mod views;

use crate::kernel::{Graph, Live};

/// Optimises `graph`, and says what of it must run.
pub(crate) fn optimise(graph: &mut Graph) -> Live {
    memories::find_exposed(graph);
    memories::merge(graph, false);
    memories::fold_first_values(graph);
    memories::merge(graph, true);
    graph.settle_first_values();
    let mut live = views::build(graph);
    if !graph.loops.is_empty() {
        vectors::settle_matrices(graph, &live);
        fusion::fuse(graph);
        vectors::split_sums(graph, &graph.live());
        in_place::write_in_place(graph, &graph.live());
        live = views::build(graph);
    }
    choices::join_tests(graph, &live);
    choices::chain_limits(graph, &live);
    ranges::narrow(graph, &live);
    overlay::share_fields(graph, &live);
    graph.live()
}
