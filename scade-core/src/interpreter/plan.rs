//! Tables about each instance that the root reaches: its closed types, and where its values live.
//!
//! A *region* is an operator's top scope or an anonymous operator's, with the scopes inside it
//! down to the next anonymous operator. A frame holds the cells of one region.

use super::datum::length;
use super::{Cause, Fault, LARGEST_VALUE};
use crate::Checked;
use crate::clocks::OperatorClocks;
use crate::program::*;
use crate::util::{Arena, Id, Map, id};

id! {
    /// The plan of one instance.
    pub(super) PlanId
}

/// The plans, the root's first.
pub(super) type Plans<'p> = Arena<PlanId, Plan<'p>>;

/// Where one value lives.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    /// The scope at the top of its region.
    pub region: ScopeId,
    /// Its position in a frame of that region.
    pub position: u32,
}

/// What belongs to one scope.
#[derive(Clone, Default)]
pub(super) struct Contents {
    /// The scopes directly inside it, but for anonymous operators.
    pub children: Vec<ScopeId>,
    /// The expressions that have a memory.
    pub delays: Vec<ExprId>,
    /// The variables whose last value may be read.
    pub remembered: Vec<VarId>,
    pub applies: Vec<ApplyId>,
    pub automata: Vec<AutomatonId>,
    pub contracts: Vec<usize>,
    /// For the top of a region, the number of cells in its frames.
    pub cells: u32,
}

impl Contents {
    /// Whether the scope only computes, so that the end of a cycle has nothing to do in it.
    pub fn is_plain(&self) -> bool {
        [self.children.len(), self.delays.len(), self.remembered.len(), self.applies.len(), self.contracts.len()]
            == [0; 5]
    }
}

/// The slot of each thing that is computed once a cycle.
pub(super) struct Slots {
    pub exprs: Arena<ExprId, Slot>,
    pub vars: Arena<VarId, Slot>,
    /// `last 'x`.
    pub lasts: Map<VarId, Slot>,
    /// Whether a scope runs.
    pub scopes: Arena<ScopeId, Slot>,
    /// The position of the branch that a block takes.
    pub blocks: Arena<BlockId, Slot>,
    /// That an application has started.
    pub applies: Arena<ApplyId, Slot>,
    pub selected: Arena<AutomatonId, Slot>,
    pub active: Arena<AutomatonId, Slot>,
}

pub(super) struct Plan<'p> {
    pub program: &'p Program,
    pub instance: Instance,
    pub operator: &'p Operator,
    pub body: &'p Body,
    pub clocks: &'p OperatorClocks,
    pub definitions: Definitions,
    /// The closed type of each expression.
    pub types: Arena<ExprId, Type>,
    pub contents: Arena<ScopeId, Contents>,
    pub slots: Slots,
    /// The position of each input among those of its operator, named or anonymous.
    pub inputs: Map<VarId, usize>,
    /// For a fork or an action, the arrow that leads to it.
    pub arrows: Map<ScopeId, (&'p Transitions, usize)>,
    /// The actions of an automaton that define a variable.
    pub actions: Map<(AutomatonId, VarId), Vec<ScopeId>>,
    /// The plan of the named operator under each application.
    pub callees: Map<ApplyId, PlanId>,
}

/// Plans `root` and every instance that it calls.
pub(super) fn reachable_from(checked: &Checked, root: OperatorId) -> Result<Plans<'_>, Fault> {
    let mut plans = Plans::default();
    let mut instances = vec![Instance::of(root)];
    let mut known = Map::default();
    while let Some(instance) = instances.get(plans.len()) {
        let mut plan = Plan::new(checked, instance.clone());
        let vars = plan.body.vars.values().map(|var| (plan.closed(&var.ty), var.name.span));
        let exprs = plan.types.values().cloned().zip(plan.body.exprs.values().map(|expr| expr.span));
        if let Some((_, span)) = vars.chain(exprs).find(|(ty, _)| scalars(ty).is_none()) {
            return Err(Fault { cause: Cause::LargeValue, span });
        }
        for (id, apply) in plan.body.applies.iter() {
            if let CalleeKind::Named(operator, types, sizes) = &apply.callee.innermost().kind {
                let callee = plan.instance.callee(plan.program, *operator, types, sizes);
                let callee = *known.entry(callee.clone()).or_insert_with(|| {
                    instances.push(callee);
                    PlanId::new(instances.len() - 1)
                });
                plan.callees.insert(id, callee);
            }
        }
        plans.push(plan);
    }
    Ok(plans)
}

/// The number of scalars in a closed type, unless it is over [`LARGEST_VALUE`].
fn scalars(ty: &Type) -> Option<u64> {
    let within = |count: u64| (count <= LARGEST_VALUE).then_some(count);
    match ty {
        Type::Array(element, _) => within(scalars(element)?.saturating_mul(length(ty) as u64)),
        Type::Struct(of) => of.fields.iter().try_fold(0, |count, (_, ty)| within(count + scalars(ty)?)),
        _ => Some(1),
    }
}

impl<'p> Plan<'p> {
    fn new(checked: &'p Checked, instance: Instance) -> Self {
        let program = &checked.program;
        let operator = &program.operators[instance.operator];
        let body = &operator.body;
        let definitions = Definitions::new(body);
        let mut contents = contents(body, &definitions);
        let anonymous = body.applies.values().filter_map(|apply| match &apply.callee.innermost().kind {
            CalleeKind::Anonymous(anonymous) => Some(&anonymous.inputs),
            _ => None,
        });
        let inputs = anonymous.chain([&operator.inputs]).flat_map(|inputs| inputs.iter().copied().zip(0..));
        let mut plan = Plan {
            program,
            operator,
            body,
            clocks: &checked.clocks[instance.operator],
            types: body.exprs.values().map(|expr| instance.ty(program, &expr.ty)).collect(),
            slots: slots(body, &mut contents),
            inputs: inputs.collect(),
            arrows: Map::default(),
            actions: Map::default(),
            callees: Map::default(),
            instance,
            definitions,
            contents,
        };
        body.automata.ids().for_each(|id| plan.index_arrows(id));
        plan
    }

    fn index_arrows(&mut self, id: AutomatonId) {
        let (body, automaton) = (self.body, &self.body.automata[id]);
        let mut lists: Vec<_> = automaton.states.iter().flat_map(|state| [&state.unless, &state.until]).collect();
        while let Some(list) = lists.pop() {
            for (position, arrow) in list.arrows.iter().enumerate() {
                if let Destination::Fork(fork) = &arrow.destination {
                    self.arrows.insert(fork.scope, (list, position));
                    lists.push(fork);
                }
                let Some(action) = arrow.action else { continue };
                self.arrows.insert(action, (list, position));
                for equation in &body.scopes[action].equations {
                    let defined: [&[VarId]; 2] = match equation {
                        Equation::Define(var, ..) => [std::slice::from_ref(var), &[]],
                        Equation::Block(block) => [&body.blocks[*block].defines, &[]],
                        Equation::Automaton(inner) => {
                            [&body.automata[*inner].defines, &body.automata[*inner].transition_defines]
                        }
                        _ => continue,
                    };
                    defined
                        .concat()
                        .into_iter()
                        .for_each(|var| self.actions.entry((id, var)).or_default().push(action));
                }
            }
        }
    }

    pub fn size(&self, size: &Size) -> usize {
        self.instance.size(self.program, size).max(0) as usize
    }

    pub fn closed(&self, ty: &Type) -> Type {
        self.instance.ty(self.program, ty)
    }
}

fn contents(body: &Body, definitions: &Definitions) -> Arena<ScopeId, Contents> {
    let mut contents = Arena::<ScopeId, _>::filled(body.scopes.len(), Contents::default());
    let mut read_last = Arena::<VarId, _>::filled(body.vars.len(), false);
    for (id, expr) in body.exprs.iter() {
        match expr.kind {
            ExprKind::Last(var) => read_last[var] = true,
            ExprKind::Pre(_) | ExprKind::Arrow(..) | ExprKind::Fby(..) | ExprKind::Window(..) | ExprKind::Times(..) => {
                contents[expr.scope].delays.push(id);
            }
            _ => {}
        }
    }
    for (id, var) in body.vars.iter() {
        let definition = definitions.given(body, id, var.scope);
        let always_given = matches!(definition, Definition::Input | Definition::Emitted | Definition::Equation(..));
        if read_last[id] || (!always_given && var.default.is_none()) {
            contents[var.scope].remembered.push(id);
        }
    }
    for (id, scope) in body.scopes.iter() {
        if !matches!(scope.kind, ScopeKind::Top | ScopeKind::Anonymous(_)) {
            contents[scope.parent].children.push(id);
        }
        let contracts = scope.equations.iter().enumerate().filter(|(_, it)| matches!(it, Equation::Contract(_)));
        contents[id].contracts = contracts.map(|(position, _)| position).collect();
    }
    body.applies.iter().for_each(|(id, apply)| contents[apply.scope].applies.push(id));
    body.automata.iter().for_each(|(id, automaton)| contents[automaton.scope].automata.push(id));
    contents
}

fn slots(body: &Body, contents: &mut Arena<ScopeId, Contents>) -> Slots {
    let mut regions = Arena::<ScopeId, ScopeId>::default();
    for (id, scope) in body.scopes.iter() {
        let is_top = matches!(scope.kind, ScopeKind::Top | ScopeKind::Anonymous(_));
        regions.push(if is_top { id } else { regions[scope.parent] });
    }
    let remembered: Vec<_> = contents.values().flat_map(|scope| scope.remembered.clone()).collect();
    let mut slot = |scope: ScopeId| {
        let region = regions[scope];
        contents[region].cells += 1;
        Slot { region, position: contents[region].cells - 1 }
    };
    fn each<I: Id, T>(items: &Arena<I, T>, slot: impl FnMut(&T) -> Slot) -> Arena<I, Slot> {
        items.values().map(slot).collect()
    }
    Slots {
        exprs: each(&body.exprs, |expr| slot(expr.scope)),
        vars: each(&body.vars, |var| slot(var.scope)),
        lasts: remembered.into_iter().map(|var| (var, slot(body.vars[var].scope))).collect(),
        scopes: body.scopes.ids().map(&mut slot).collect(),
        blocks: each(&body.blocks, |block| slot(block.scope)),
        applies: each(&body.applies, |apply| slot(apply.scope)),
        selected: each(&body.automata, |automaton| slot(automaton.scope)),
        active: each(&body.automata, |automaton| slot(automaton.scope)),
    }
}
