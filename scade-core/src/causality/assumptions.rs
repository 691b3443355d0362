//! Finds the current outputs that an `assume` reads through locals. Name resolution refuses those that it names.

use super::needs::{Label, Needs, value};
use crate::diagnostics::{Diagnostic, Diagnostics};
use crate::names::codes::ASSUMES_OUTPUT;
use crate::program::{Contract, ContractKind, Equation, ExprId, ExprKind, Operator, ScopeId, VarId};
use crate::util::{Graph, Set, Vertex};

pub(super) fn check(operator: &Operator, needs: &Needs<'_>, graph: &Graph, diagnostics: &mut Diagnostics) {
    let body = &operator.body;
    let (mut seen, outputs) = (Set::default(), operator.outputs.iter().copied().collect());
    for scope in body.scopes.values() {
        for equation in &scope.equations {
            let Equation::Contract(contract @ Contract { kind: ContractKind::Assume, .. }) = equation else { continue };
            let Some((local, output, read)) = output_read(needs, graph, contract.holds, &outputs, &mut seen) else {
                continue;
            };
            let (local, output) = (&body.vars[local].name.text, &body.vars[output].name.text);
            let message = format!("an `assume` cannot read the current value of the output `{output}`");
            diagnostics.report(
                Diagnostic::new(ASSUMES_OUTPUT, body.exprs[contract.holds].span, message)
                    .related(body.exprs[read].span, format!("`{local}` depends on `{output}` here"))
                    .help(format!("state it as a `guarantee`, or read the previous value with `pre {local}`")),
            );
        }
    }
}

/// A local that `holds` reads, an output that the local needs, and the place where that output is read.
fn output_read(
    needs: &Needs<'_>,
    graph: &Graph,
    holds: ExprId,
    outputs: &Set<VarId>,
    seen: &mut Set<(Vertex, bool)>,
) -> Option<(VarId, VarId, ExprId)> {
    let body = needs.body;
    // What decides that a scope runs is no part of what it assumes.
    let scopes = needs.runs(ScopeId::TOP)..needs.runs(ScopeId::TOP) + body.scopes.len() as Vertex;
    let mut pending = vec![(value(holds), None)];
    while let Some((vertex, mut local)) = pending.pop() {
        if scopes.contains(&vertex) || !seen.insert((vertex, local.is_some())) {
            continue;
        }
        if let Some(position) = (vertex as usize).checked_sub(body.exprs.len()) {
            if let Label::Flow(var) = needs.labels[position] {
                local = local.or((!body.vars[var].is_synthetic).then_some(var));
            }
        } else if let ExprKind::Var(var) = body.exprs[ExprId::new(vertex as usize)].kind
            && outputs.contains(&var)
        {
            return Some((local?, var, ExprId::new(vertex as usize)));
        }
        pending.extend(graph.needs(vertex).iter().map(|&next| (next, local)));
    }
    None
}
