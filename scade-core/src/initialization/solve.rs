//! Follows each use back to the undefined values and the inputs that it depends on.

use super::explain::{Demand, Origin};
use super::flows::{Flows, Use, flow};
use super::{Delay, OperatorInitialization};
use crate::diagnostics::Diagnostics;
use crate::program::{Operator, Status};
use crate::source::Span;
use crate::util::{Graph, Vertex};

/// An operator's signature, with the reasons for it.
pub(super) struct Summary {
    pub signature: OperatorInitialization,
    /// For each input, a use that needs it defined.
    pub uses: Vec<Option<(Span, Demand)>>,
    /// For each output, an undefined value that reaches it.
    pub origins: Vec<Option<(Span, Origin)>>,
}

impl Summary {
    /// The summary of an operator whose body is not looked at.
    pub fn declared(operator: &Operator) -> Self {
        let (inputs, outputs) = (operator.inputs.len(), operator.outputs.len());
        let signature = OperatorInitialization {
            needs_defined: vec![operator.status == Status::Imported; inputs],
            outputs: vec![Delay::Follows(Vec::new()); outputs],
        };
        Summary { signature, uses: vec![None; inputs], origins: vec![None; outputs] }
    }
}

/// How a vertex was found to be needed: by which use, and from which vertex on the way.
#[derive(Clone, Copy)]
struct Visit {
    by: u32,
    from: Vertex,
}

struct Search<'a> {
    flows: &'a Flows<'a>,
    graph: &'a Graph,
    visits: Vec<Option<Visit>>,
}

impl Search<'_> {
    /// Marks what `uses` need, and reports each undefined value at the nearest of them.
    fn run(&mut self, uses: &[Use], diagnostics: &mut Diagnostics) {
        let visits = &mut self.visits[..];
        let mut queue = Vec::new();
        for (by, used) in (0..).zip(uses) {
            if visits[used.vertex as usize].is_none() {
                visits[used.vertex as usize] = Some(Visit { by, from: used.vertex });
                queue.push((used.vertex, by));
            }
        }
        let mut head = 0;
        while let Some(&(vertex, by)) = queue.get(head) {
            head += 1;
            let needs = self.graph.needs(vertex);
            for &next in needs {
                if visits[next as usize].is_none() {
                    visits[next as usize] = Some(Visit { by, from: vertex });
                    queue.push((next, by));
                }
            }
            if let (true, Some(&origin)) = (needs.is_empty(), self.flows.origins.get(&vertex)) {
                let towards_use =
                    |&step: &Vertex| visits[step as usize].map(|visit| visit.from).filter(|&from| from != step);
                let path = std::iter::successors(Some(vertex), towards_use);
                diagnostics.report(self.flows.explain(origin, path, &uses[by as usize]));
            }
        }
    }
}

/// Reports an operator's errors, and sums it up. `on_outputs` says why its outputs must be defined, if they must.
pub(super) fn solve(flows: &Flows<'_>, on_outputs: Option<Demand>, diagnostics: &mut Diagnostics) -> Summary {
    let graph = flows.edges.graph();
    let [inputs, outputs] = [&flows.operator.inputs, &flows.operator.outputs]
        .map(|vars| vars.iter().map(|&var| flow(var)).collect::<Vec<_>>());
    let mut search = Search { flows, graph: &graph, visits: vec![None; graph.vertices()] };
    search.run(&flows.uses, diagnostics);
    let needing = |&input: &Vertex| search.visits[input as usize].map(|visit| &flows.uses[visit.by as usize]);
    let uses: Vec<_> = inputs.iter().map(|input| needing(input).map(|used| (used.span, used.demand))).collect();
    if let Some(demand) = on_outputs {
        let used = |&var| Use { vertex: flow(var), span: flows.body.vars[var].name.span, demand };
        search.run(&flows.operator.outputs.iter().map(used).collect::<Vec<_>>(), diagnostics);
    }

    // A value that has been reported counts as defined, so that the callers get no error from it.
    let mut reached = vec![0; graph.vertices()];
    for &vertex in flows.origins.keys().filter(|&&vertex| search.visits[vertex as usize].is_none()) {
        reached[vertex as usize] = vertex;
    }
    let components = graph.components();
    graph.gather(&components, &mut reached, |a, b| if a > b { a } else { b });
    let origins: Vec<_> = outputs.iter().map(|&output| flows.origins.get(&reached[output as usize]).copied()).collect();
    let follows = graph.inputs_reached(&components, &inputs, &outputs);
    let delay =
        |(inputs, origin): (_, &Option<_>)| if origin.is_some() { Delay::Undefined } else { Delay::Follows(inputs) };
    let signature = OperatorInitialization {
        needs_defined: uses.iter().map(Option::is_some).collect(),
        outputs: follows.into_iter().zip(&origins).map(delay).collect(),
    };
    Summary { signature, uses, origins }
}
