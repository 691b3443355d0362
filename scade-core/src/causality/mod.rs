//! The causality analysis: no flow needs itself within a cycle.
//!
//! Each operator's body becomes a graph of what needs what, after the operators that it calls.
//! A cycle is an error, and the paths from outputs to inputs are the operator's signature.

mod assumptions;
mod codes;
mod control;
mod explain;
mod needs;
mod signals;

use crate::clocks::Clocks;
use crate::diagnostics::Diagnostics;
use crate::program::{ApplyId, Operator, OperatorId, Program, Status};
use crate::source::Dialect;
use crate::util::{Arena, Map, deep};
use needs::Needs;

/// The causality of one operator.
#[derive(Debug, Default)]
pub struct OperatorCausality {
    /// Its signature: for each output, the positions of the inputs that it reads within a cycle.
    pub reads: Vec<Vec<u32>>,
    /// Whether each application would lie on a cycle, if every application needed all its
    /// operands before it gave any output.
    pub in_feedback: Arena<ApplyId, bool>,
}

/// The causality of every operator.
pub type Causality = Arena<OperatorId, OperatorCausality>;

/// What the analysis of one operator reads about the others.
#[derive(Clone, Copy)]
struct Context<'a> {
    program: &'a Program,
    clocks: &'a Clocks,
    causality: &'a Causality,
}

/// Finds what each output reads, and reports the flows that need themselves.
pub fn check(program: &Program, clocks: &Clocks, diagnostics: &mut Diagnostics) -> Causality {
    let mut causality: Causality = program.operators.values().map(declared).collect();
    let mut refused = Vec::new();
    deep(|| {
        for &id in &program.callees_first {
            if program.operators[id].status == Status::Defined {
                let context = Context { program, clocks, causality: &causality };
                causality[id] = analyse(context, id, &mut refused, diagnostics);
            }
        }
        let context = Context { program, clocks, causality: &causality };
        let mut explainer = explain::Explainer { context, callees: Map::default() };
        for (id, labels, cycles) in &refused {
            for cycle in cycles {
                diagnostics.report(explainer.cycle(*id, labels, cycle));
            }
        }
    });
    causality
}

/// Whether callers must take each output of `operator` to read every input.
fn is_opaque(operator: &Operator) -> bool {
    match operator.status {
        Status::Imported => true,
        Status::Defined => operator.dialect == Dialect::Swan && !operator.inline,
        Status::Broken => false,
    }
}

/// The causality of an operator whose body is not looked at.
fn declared(operator: &Operator) -> OperatorCausality {
    let inputs = if is_opaque(operator) { operator.inputs.len() as u32 } else { 0 };
    OperatorCausality {
        reads: vec![(0..inputs).collect(); operator.outputs.len()],
        in_feedback: Arena::filled(operator.body.applies.len(), false),
    }
}

fn analyse(
    context: Context<'_>,
    id: OperatorId,
    refused: &mut Vec<explain::Refused>,
    diagnostics: &mut Diagnostics,
) -> OperatorCausality {
    let operator = &context.program.operators[id];
    let mut needs = Needs::of(context, id);
    let graph = needs.edges.graph();
    let components = graph.components();
    assumptions::check(operator, &needs, &graph, diagnostics);
    let mut found = declared(operator);
    if !is_opaque(operator) {
        let flows = |vars: &[_]| vars.iter().map(|&var| needs.flow(var)).collect::<Vec<_>>();
        found.reads = graph.inputs_reached(&components, &flows(&operator.inputs), &flows(&operator.outputs));
    }
    let cycles = explain::cycles(&operator.body, &graph, &components);
    if cycles.is_empty() {
        needs.find_feedback(&mut found.in_feedback);
    } else {
        refused.push((id, needs.labels, cycles));
    }
    found
}
