//! Conditional blocks and automata.

use super::Checker;
use crate::names::{self, LocalId, PatternKind, Target, TermId};
use crate::program::{
    Arrow, Automaton, AutomatonId, Block, BlockId, Destination, Equation, ExprId, ExprKind, Guard, Pattern, ScopeId,
    State, Transitions, VarId,
};
use crate::util::{Set, deep};

impl Checker<'_> {
    pub(super) fn block(&mut self, id: BlockId) {
        let block = &self.unit.source.blocks[id];
        let (condition, patterns) = self.statement(|this| this.choice(block));
        let owner = self.owner();
        for (pattern, scope) in &block.branches {
            self.captures(*scope, condition, &pattern.kind);
            self.scope(*scope, owner);
            if owner.is_some() {
                self.implicit_lasts(block, *scope);
            }
        }
        self.add(Equation::Block(id));
        self.unit.blocks[id] = patterns.map(|patterns| {
            let branches = patterns.into_iter().zip(block.branches.iter().map(|branch| branch.1)).collect();
            Block { scope: block.scope, condition, branches, defines: self.vars_in(&block.defines), span: block.span }
        });
    }

    fn choice(&mut self, block: &names::Block) -> (ExprId, Option<Vec<Pattern>>) {
        let written: Vec<_> = block.branches.iter().map(|branch| &branch.0).collect();
        let branch = |pattern: &&names::Pattern| match pattern.kind {
            PatternKind::Branch(value) => Some(Pattern::Case(u32::from(!value))),
            _ => None,
        };
        if let Some(patterns) = written.iter().map(branch).collect() {
            return (self.condition(block.condition, "this condition"), Some(patterns));
        }
        let subject = self.flow(block.condition);
        (subject, self.patterns(subject, &written, true, block.span))
    }

    /// Defines the variable that the pattern of a branch captures, if it has one.
    fn captures(&mut self, scope: ScopeId, condition: ExprId, pattern: &PatternKind) {
        for equation in &self.unit.source.scopes[scope].equations {
            let names::Equation::Capture(local, ..) = equation else { continue };
            let Some(&var) = self.vars_of(*local).single() else { continue };
            let span = self.unit.body.vars[var].name.span;
            let payload = self.payload_of(pattern, span);
            self.inside(scope, |this| {
                let value = match payload {
                    Some((case, ty)) => this.push(ExprKind::Payload(condition, case), ty, span),
                    None => this.error(span),
                };
                this.define_var(var, value, span);
            });
        }
    }

    /// Notes the flows that a branch leaves to their previous value.
    fn implicit_lasts(&mut self, block: &names::Block, scope: ScopeId) {
        let source = self.unit.source;
        let mut defined: Set<LocalId> = Set::default();
        for equation in &source.scopes[scope].equations {
            match equation {
                names::Equation::Define { targets, .. } => {
                    for (target, _) in targets {
                        match target {
                            Target::Local(local) => drop(defined.insert(*local)),
                            Target::Error => return,
                            Target::Discard => {}
                        }
                    }
                }
                names::Equation::Block(inner) => defined.extend(&source.blocks[*inner].defines),
                // An automaton is a memory already.
                names::Equation::Automaton(_) => return,
                _ => {}
            }
        }
        let mut held =
            block.defines.iter().filter(|local| !defined.contains(local)).map(|&local| &source.locals[local]);
        if let Some(local) = held.find(|local| local.default.is_none()) {
            let name = &local.name.text;
            self.remember(
                source.scopes[scope].span,
                format_args!("`{name}` has no `default`, so leaving it out of this branch"),
            );
        }
    }

    fn vars_in(&self, locals: &[LocalId]) -> Vec<VarId> {
        locals.iter().flat_map(|&local| self.vars_of(local).flows()).collect()
    }

    pub(super) fn automaton(&mut self, id: AutomatonId) {
        let automaton = &self.unit.source.automata[id];
        self.remember(automaton.span, format_args!("an automaton"));
        let states = automaton.states.iter().map(|state| {
            let unless = self.transitions(&state.unless);
            self.scope(state.body, None);
            State {
                name: state.name.clone(),
                attributes: state.attributes.clone(),
                is_final: state.is_final,
                unless,
                body: state.body,
                until: self.transitions(&state.until),
            }
        });
        let states = states.collect();
        self.add(Equation::Automaton(id));
        self.unit.automata[id] = Some(Automaton {
            scope: automaton.scope,
            name: automaton.name.clone(),
            attributes: automaton.attributes.clone(),
            states,
            initial: automaton.initial,
            defines: self.vars_in(&automaton.defines),
            transition_defines: self.vars_in(&automaton.transition_defines),
            span: automaton.span,
        });
    }

    fn transitions(&mut self, transitions: &Transitions<TermId>) -> Transitions {
        self.scope(transitions.scope, None);
        let arrows = transitions.arrows.iter().map(|arrow| {
            let guard = match arrow.guard {
                Guard::If(term) => {
                    Guard::If(self.inside(transitions.scope, |this| this.guard(term, "the guard of a transition")))
                }
                Guard::Otherwise => Guard::Otherwise,
                Guard::Synchro => Guard::Synchro,
            };
            if let Some(action) = arrow.action {
                self.scope(action, None);
            }
            let destination = match &arrow.destination {
                Destination::Restart(state) => Destination::Restart(*state),
                Destination::Resume(state) => Destination::Resume(*state),
                Destination::Fork(fork) => Destination::Fork(deep(|| self.transitions(fork))),
            };
            Arrow { guard, action: arrow.action, destination, span: arrow.span }
        });
        Transitions { scope: transitions.scope, arrows: arrows.collect() }
    }
}
