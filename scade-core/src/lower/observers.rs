//! What runs although no output needs it: imported calls, monitors, and the memories behind accessors.

use super::facts::named;
use super::{FrameId, Lowering};
use crate::kernel::{NodeId, Op, RegionId, Start, StoreId, Ty};
use crate::program::{AutomatonId, Body, ContractKind, Equation, OperatorId, ScopeId, ScopeKind, VarId};
use crate::source::Name;

/// Something that users can read between steps.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Observed {
    Probe(VarId),
    Automaton(AutomatonId),
}

/// A contract that a monitor watches.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Monitored {
    pub operator: OperatorId,
    pub kind: ContractKind,
    pub name: Name,
}

impl Observed {
    /// What an operator shows: each with its name, and whether it may be absent.
    /// What an anonymous operator holds is left out, as a callee's is.
    pub fn all(body: &Body) -> Vec<(Observed, &Name, bool)> {
        let mut own = Vec::with_capacity(body.scopes.len());
        for scope in body.scopes.values() {
            own.push(
                scope.kind == ScopeKind::Top
                    || own[scope.parent.index()] && !matches!(scope.kind, ScopeKind::Anonymous(_)),
            );
        }
        let probes = body.vars.iter().filter(|(_, var)| var.is_probe && own[var.scope.index()]);
        let probes =
            probes.map(|(id, var)| (Observed::Probe(id), &var.name, var.scope != ScopeId::TOP || var.when.is_some()));
        let automata = body.automata.iter().filter(|(_, automaton)| own[automaton.scope.index()]);
        let automata = automata
            .filter_map(|(id, it)| Some((Observed::Automaton(id), it.name.as_ref()?, it.scope != ScopeId::TOP)));
        probes.chain(automata).collect()
    }
}

impl Lowering<'_, '_> {
    pub(super) fn effects(&mut self, frame: FrameId) {
        let body = self.frames[frame].body;
        for (id, apply) in body.applies.iter() {
            if named(&apply.callee).is_some_and(|callee| self.library.facts[callee].has_effects) {
                self.apply(frame, id);
            }
        }
        for (scope, equation) in
            body.scopes.iter().flat_map(|(id, scope)| scope.equations.iter().map(move |it| (id, it)))
        {
            let (Equation::Contract(contract), Some(all)) = (equation, &mut self.contracts) else { continue };
            let monitored = Monitored {
                operator: self.frames[frame].instance.operator,
                kind: contract.kind,
                name: contract.name.clone(),
            };
            let number = all.iter().position(|known| *known == monitored).unwrap_or_else(|| {
                all.push(monitored);
                all.len() - 1
            });
            let (region, holds) = (self.region_of(frame, contract.holds, scope), self.expr(frame, contract.holds));
            let broken = self.graph.on(region, holds, 0);
            let report = self.graph.add(broken, Op::Report(number as u32), Vec::new(), Ty::UNIT);
            self.graph.effects.push(report);
        }
    }

    /// Adds a memory for each of [`Observed::all`].
    pub(super) fn accessors(&mut self, frame: FrameId) {
        let body = self.frames[frame].body;
        for (observed, name, sometimes) in Observed::all(body) {
            let (value, region, initial) = match observed {
                Observed::Probe(var) => {
                    (self.var(frame, var, body.vars[var].scope), self.var_context(frame, var).region, 0)
                }
                Observed::Automaton(id) => (
                    self.active(frame, id),
                    self.context(frame, body.automata[id].scope).region,
                    body.automata[id].initial,
                ),
            };
            self.graph.exposed.push(value);
            let optional = sometimes || self.graph.types.is_opaque(self.graph.ty(value));
            let value = if optional { self.optional(value, region) } else { value };
            let read = self.shown(&name.text, value, if optional { 0 } else { initial });
            self.graph.shown.push(read);
        }
    }

    fn shown(&mut self, name: &str, value: NodeId, initial: u32) -> NodeId {
        let ty = self.graph.ty(value);
        let start = if initial == 0 { self.graph.zero(ty) } else { self.graph.constant(ty, initial.into()) };
        let read = self.graph.memory(format!("shown_{name}"), RegionId::ROOT, StoreId::ROOT, ty, Start::At(start));
        self.graph.write(read, value);
        read
    }
}
