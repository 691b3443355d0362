//! What lowering needs to know of an operator, whatever the instance, and which calls it expands in place.

use crate::program::{
    Body, Callee, CalleeKind, Definitions, Destination, Equation, ExprKind, OperatorId, Program, ScopeId, Status,
    Transitions, Type,
};
use crate::util::{Arena, Map, deep};

/// Calls are expanded where that lets the back end see more: a constant first value, a view of an
/// array, an update in place. The rest is left to LLVM. These bound the callee's operations.
const SMALL_FUNCTION: usize = 16;
const SMALL_NODE: usize = 64;
const SMALL_WITH_ARRAYS: usize = 256;
/// Bounds the operations that the second and later copies of a callee add to one caller.
const COPIES: usize = 160;

/// An arrow: the scope of its list, and its position there.
pub(super) type ArrowRef = (ScopeId, usize);

pub(super) struct Facts<'a> {
    pub definitions: Definitions,
    /// Each list of arrows, by the scope of its guards.
    pub lists: Map<ScopeId, &'a Transitions>,
    /// The arrow that each action or fork belongs to.
    pub owners: Map<ScopeId, ArrowRef>,
    /// Whether it must run even when nothing reads its outputs.
    pub has_effects: bool,
    /// Whether it holds a monitored contract, itself or in a callee.
    pub has_contracts: bool,
    /// Its operations, with those of the callees expanded in it.
    weight: usize,
    /// The weight up to which it is expanded in its callers.
    allowance: usize,
    calls: Map<OperatorId, usize>,
}

/// The declared operator under the higher-order forms of `callee`.
pub(super) fn named(callee: &Callee) -> Option<OperatorId> {
    match callee.layers().last()?.kind {
        CalleeKind::Named(operator, ..) => Some(operator),
        _ => None,
    }
}

impl<'a> Facts<'a> {
    pub fn of_all(program: &'a Program) -> Arena<OperatorId, Facts<'a>> {
        let mut all: Arena<OperatorId, Facts<'a>> =
            program.operators.ids().map(|id| Facts::local(program, id)).collect();
        for &id in &program.callees_first {
            let specializations = program.operators[id].specializations.iter().map(|&special| (special, 0));
            let callees: Vec<_> =
                all[id].calls.iter().map(|(&callee, &count)| (callee, count)).chain(specializations).collect();
            for (callee, count) in callees {
                let added = if all[id].expands(callee, &all[callee]) { count * all[callee].weight } else { 0 };
                let (effects, contracts) = (all[callee].has_effects, all[callee].has_contracts);
                let facts = &mut all[id];
                facts.weight = facts.weight.saturating_add(added);
                facts.has_effects |= effects;
                facts.has_contracts |= contracts;
            }
        }
        all
    }

    fn local(program: &'a Program, id: OperatorId) -> Self {
        let operator = &program.operators[id];
        let body = &operator.body;
        let is_contract = |equation: &Equation| matches!(equation, Equation::Contract(_));
        let has_contracts =
            program.contracts && body.scopes.values().any(|scope| scope.equations.iter().any(is_contract));
        // The imported functions of `Std` are mathematical ones.
        let foreign = operator.status == Status::Imported && !program.packages[operator.decl.package].standard;
        let has_arrays = |ty: &Type| matches!(ty, Type::Array(..) | Type::Struct(_) | Type::Var(_));
        let mut facts = Facts {
            definitions: Definitions::new(body),
            lists: Map::default(),
            owners: Map::default(),
            has_effects: foreign || has_contracts,
            has_contracts,
            weight: weight(body),
            allowance: if operator.inputs.iter().chain(&operator.outputs).any(|&var| has_arrays(&body.vars[var].ty)) {
                SMALL_WITH_ARRAYS
            } else if operator.is_node {
                SMALL_NODE
            } else {
                SMALL_FUNCTION
            },
            calls: Map::default(),
        };
        for callee in body.applies.values().filter_map(|apply| named(&apply.callee)) {
            *facts.calls.entry(callee).or_default() += 1;
        }
        for state in body.automata.values().flat_map(|automaton| &automaton.states) {
            facts.add_list(&state.unless);
            facts.add_list(&state.until);
        }
        facts
    }

    fn add_list(&mut self, list: &'a Transitions) {
        self.lists.insert(list.scope, list);
        for (at, arrow) in list.arrows.iter().enumerate() {
            self.owners.extend(arrow.action.map(|action| (action, (list.scope, at))));
            if let Destination::Fork(fork) = &arrow.destination {
                self.owners.insert(fork.scope, (list.scope, at));
                deep(|| self.add_list(fork));
            }
        }
    }

    /// Whether this operator's calls of `callee` are worth expanding in place.
    pub fn expands(&self, id: OperatorId, callee: &Facts<'_>) -> bool {
        let copies = self.calls.get(&id).map_or(0, |calls| calls - 1);
        callee.weight <= SMALL_FUNCTION || callee.weight <= callee.allowance && callee.weight * copies <= COPIES
    }
}

/// Wires cost nothing, so a model drawn in an editor weighs the same as one that is typed.
fn weight(body: &Body) -> usize {
    let is_wire = |kind: &ExprKind| {
        matches!(kind, ExprKind::Var(_) | ExprKind::Literal(_) | ExprKind::Constant(_) | ExprKind::When(..))
    };
    let mut operations = 0;
    for expr in body.exprs.values() {
        operations += usize::from(!is_wire(&expr.kind));
    }
    operations + body.scopes.len() + 2 * body.applies.len()
}
