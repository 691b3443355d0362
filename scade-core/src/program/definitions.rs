//! Which definition of a variable a scope sees.
//!
//! Inside a branch or a state, a variable that its block defines means that branch's own
//! definition. This is what lets two flows depend on each other in opposite ways in two states.

use super::{AutomatonId, BlockId, Body, Equation, ExprId, Role, ScopeId, ScopeKind, VarId};
use crate::source::Span;
use crate::util::{Arena, Map};

/// How a variable gets its value in one scope.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Definition {
    /// From the caller.
    Input,
    /// From its emissions.
    Emitted,
    /// From an equation, with the span of the name on the left.
    Equation(ExprId, Span),
    /// From the branch that runs.
    Block(BlockId),
    /// From the body of the active state.
    States(AutomatonId),
    /// From an action of the transition that fires, or else as for `Missing`.
    Transitions(AutomatonId),
    /// This branch or state leaves it out: from its `default`, or else its `last`.
    Missing,
}

/// One `emit` of a variable.
#[derive(Clone, Copy, Debug)]
pub struct Emission {
    /// The scope that it runs in.
    pub scope: ScopeId,
    /// Its condition.
    pub condition: Option<ExprId>,
    /// The emitted name.
    pub span: Span,
}

/// The definitions of one body, by variable and scope.
#[derive(Debug)]
pub struct Definitions {
    declared: Arena<VarId, Definition>,
    nested: Map<(ScopeId, VarId), Definition>,
    emissions: Map<VarId, Vec<Emission>>,
}

impl Definitions {
    /// Indexes the equations of `body`.
    pub fn new(body: &Body) -> Self {
        let declared = body.vars.values().map(|var| match var.role {
            Role::Input => Definition::Input,
            Role::Emitted => Definition::Emitted,
            Role::Defined => Definition::Missing,
        });
        let mut all = Definitions { declared: declared.collect(), nested: Map::default(), emissions: Map::default() };
        for (id, scope) in body.scopes.iter() {
            for equation in &scope.equations {
                match *equation {
                    Equation::Define(var, value, span) => all.add(body, id, &[var], Definition::Equation(value, span)),
                    Equation::Block(block) => all.add(body, id, &body.blocks[block].defines, Definition::Block(block)),
                    Equation::Automaton(machine) => {
                        let automaton = &body.automata[machine];
                        all.add(body, id, &automaton.defines, Definition::States(machine));
                        all.add(body, id, &automaton.transition_defines, Definition::Transitions(machine));
                    }
                    Equation::Emit(var, condition, span) => {
                        all.emissions.entry(var).or_default().push(Emission { scope: id, condition, span });
                    }
                    Equation::Discard(_) | Equation::Contract(_) => {}
                }
            }
        }
        all
    }

    fn add(&mut self, body: &Body, scope: ScopeId, vars: &[VarId], definition: Definition) {
        for &var in vars {
            if body.vars[var].scope == scope {
                self.declared[var] = definition;
            } else {
                self.nested.insert((scope, var), definition);
                // A state's own local may be defined by the actions of its weak transitions.
                if let (ScopeKind::Action(machine), ScopeKind::State(owner, _)) =
                    (body.scopes[scope].kind, body.scopes[body.vars[var].scope].kind)
                    && machine == owner
                {
                    self.declared[var] = Definition::Transitions(machine);
                }
            }
        }
    }

    /// The definition that `scope` itself gives to `var`.
    pub fn given(&self, body: &Body, var: VarId, scope: ScopeId) -> Definition {
        if body.vars[var].scope == scope {
            return self.declared[var];
        }
        self.nested.get(&(scope, var)).copied().unwrap_or(Definition::Missing)
    }

    /// The scope whose definition of `var` is seen from `reader`.
    pub fn seen_from(&self, body: &Body, var: VarId, reader: ScopeId) -> ScopeId {
        let home = body.vars[var].scope;
        if matches!(self.declared[var], Definition::Input | Definition::Emitted | Definition::Equation(..)) {
            return home;
        }
        let mut scope = reader;
        while scope != home && scope != ScopeId::TOP {
            let parent = body.scopes[scope].parent;
            let decides = match body.scopes[scope].kind {
                ScopeKind::Branch(block, _) => self.given(body, var, parent) == Definition::Block(block),
                ScopeKind::State(machine, _) => self.given(body, var, parent) == Definition::States(machine),
                ScopeKind::Action(_) => self.nested.contains_key(&(scope, var)),
                _ => false,
            };
            if decides {
                return scope;
            }
            scope = parent;
        }
        home
    }

    /// Whether `var` is a local of a state, and defined by that state's weak transitions.
    pub fn is_defined_on_exit(&self, body: &Body, var: VarId) -> bool {
        matches!(self.declared[var], Definition::Transitions(id) if body.automata[id].scope != body.vars[var].scope)
    }

    /// Every emission of `var`.
    pub fn emissions(&self, var: VarId) -> &[Emission] {
        self.emissions.get(&var).map_or(&[], Vec::as_slice)
    }
}

impl Body {
    /// The innermost scope around both `a` and `b`; `None` if they lie in different branches of
    /// one block, or in the bodies of different states of one automaton, and so never run together.
    ///
    /// A test of a signal depends only on the emissions that it can run together with.
    pub fn meeting(&self, mut a: ScopeId, mut b: ScopeId) -> Option<ScopeId> {
        let (mut from_a, mut from_b) = (ScopeKind::Top, ScopeKind::Top);
        while a != b {
            let (scope, from) = if a > b { (&mut a, &mut from_a) } else { (&mut b, &mut from_b) };
            *from = self.scopes[*scope].kind;
            *scope = self.scopes[*scope].parent;
        }
        match (from_a, from_b) {
            (ScopeKind::Branch(x, _), ScopeKind::Branch(y, _)) if x == y => None,
            (ScopeKind::State(x, _), ScopeKind::State(y, _)) if x == y => None,
            _ => Some(a),
        }
    }
}
