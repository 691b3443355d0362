//! Which scopes run: the branches of blocks, and the states and transitions of automata.

use super::arithmetic::choose;
use super::machine::{At, Machine, Memory};
use super::memories::Reset;
use super::{Datum, Flow};
use crate::program::{AutomatonId, BlockId, Destination, Guard, ScopeId, ScopeKind, State, Transitions};
use crate::util::deep;

/// A state or a branch, as the value of a cell.
fn position(position: u32) -> Flow {
    Flow::of(Datum::Case(position, None))
}

/// A transition that fires.
struct Fired<'p> {
    /// Its arrows, through the forks, each as its list and its position there.
    arrows: Vec<(&'p Transitions, usize)>,
    target: u32,
    restarts: bool,
}

impl<'a, 'p> Machine<'a, 'p> {
    /// Whether a scope runs in this cycle.
    pub fn runs(&mut self, at: At<'a, 'p>, id: ScopeId) -> bool {
        let scope = &at.plan.body.scopes[id];
        if matches!(scope.kind, ScopeKind::Top | ScopeKind::Anonymous(_)) {
            return true;
        }
        let runs = self.once(at, at.plan.slots.scopes[id], scope.span, |machine, at| {
            Flow::of(Datum::Bool(machine.runs(at, scope.parent) && machine.runs_with_parent(at, id)))
        });
        runs.datum.is_true()
    }

    fn runs_with_parent(&mut self, at: At<'a, 'p>, id: ScopeId) -> bool {
        match at.plan.body.scopes[id].kind {
            ScopeKind::Top | ScopeKind::Anonymous(_) => true,
            ScopeKind::Branch(block, _) => self.branch(at, block) == Some(id),
            ScopeKind::Unless(automaton, state) => self.selected(at, automaton) == state,
            ScopeKind::State(automaton, state) => self.active(at, automaton) == state,
            ScopeKind::Until(automaton, _) => self.strong(at, automaton).is_none(),
            ScopeKind::Fork(_) => {
                let (list, arrow) = at.plan.arrows[&id];
                self.guard_holds(at, list, arrow)
            }
            ScopeKind::Action(_) => {
                let mut way =
                    std::iter::successors(at.plan.arrows.get(&id), |(list, _)| at.plan.arrows.get(&list.scope));
                way.all(|&(list, arrow)| self.can_fire(at, list, arrow) && !self.can_fire_before(at, list, arrow))
            }
        }
    }

    /// The branch that a block takes, unless its condition is absent.
    pub fn branch(&mut self, at: At<'a, 'p>, id: BlockId) -> Option<ScopeId> {
        let block = &at.plan.body.blocks[id];
        if !self.is_present(at, block.condition) {
            return None;
        }
        let taken = self.once(at, at.plan.slots.blocks[id], block.span, |machine, at| {
            position(choose(&machine.decision(at, block.condition), &block.branches) as u32)
        });
        Some(block.branches[taken.datum.case()? as usize].1)
    }

    /// The state whose strong transitions are tried.
    fn selected(&mut self, at: At<'a, 'p>, id: AutomatonId) -> u32 {
        let (automaton, slot) = (&at.plan.body.automata[id], at.plan.slots.selected[id]);
        let selected = self.once(at, slot, automaton.span, |machine, at| {
            machine.recall(at, slot).unwrap_or(position(automaton.initial))
        });
        selected.datum.case().unwrap_or(automaton.initial)
    }

    /// The state whose body runs. A strong restart has reset that body by the time it is known.
    pub fn active(&mut self, at: At<'a, 'p>, id: AutomatonId) -> u32 {
        let automaton = &at.plan.body.automata[id];
        let active = self.once(at, at.plan.slots.active[id], automaton.span, |machine, at| {
            let Some(fired) = machine.strong(at, id) else { return position(machine.selected(at, id)) };
            if fired.restarts {
                machine.reset_scope(at, automaton.states[fired.target as usize].body, Reset::Restart);
            }
            position(fired.target)
        });
        active.datum.case().unwrap_or(automaton.initial)
    }

    pub fn active_state(&mut self, at: At<'a, 'p>, id: AutomatonId) -> &'p State {
        &at.plan.body.automata[id].states[self.active(at, id) as usize]
    }

    fn strong(&mut self, at: At<'a, 'p>, id: AutomatonId) -> Option<Fired<'p>> {
        let selected = self.selected(at, id);
        self.fire(at, &at.plan.body.automata[id].states[selected as usize].unless)
    }

    /// The transition that fires among those of a list whose guards run.
    fn fire(&mut self, at: At<'a, 'p>, mut list: &'p Transitions) -> Option<Fired<'p>> {
        let mut arrows = Vec::new();
        loop {
            let arrow = (0..list.arrows.len()).find(|&arrow| self.can_fire(at, list, arrow))?;
            arrows.push((list, arrow));
            match list.arrows[arrow].destination {
                Destination::Restart(target) => return Some(Fired { arrows, target, restarts: true }),
                Destination::Resume(target) => return Some(Fired { arrows, target, restarts: false }),
                Destination::Fork(ref fork) => list = fork,
            }
        }
    }

    fn can_fire(&mut self, at: At<'a, 'p>, list: &'p Transitions, arrow: usize) -> bool {
        match &list.arrows[arrow].destination {
            Destination::Fork(fork) => {
                self.runs(at, fork.scope) && deep(|| self.can_fire_before(at, fork, fork.arrows.len()))
            }
            _ => self.guard_holds(at, list, arrow),
        }
    }

    fn can_fire_before(&mut self, at: At<'a, 'p>, list: &'p Transitions, arrow: usize) -> bool {
        (0..arrow).any(|earlier| self.can_fire(at, list, earlier))
    }

    fn guard_holds(&mut self, at: At<'a, 'p>, list: &'p Transitions, arrow: usize) -> bool {
        match list.arrows[arrow].guard {
            Guard::If(guard) => self.test(at, guard),
            Guard::Otherwise => !self.can_fire_before(at, list, arrow),
            Guard::Synchro => {
                let body = at.plan.body.scopes[list.scope].parent;
                at.plan.contents[body].automata.iter().all(|&inner| self.active_state(at, inner).is_final)
            }
        }
    }

    /// Selects the next cycle's state. The scopes of the automaton have finished.
    pub fn finish_automaton(&mut self, at: At<'a, 'p>, id: AutomatonId) {
        let operator = at.plan.instance.operator;
        let (mut next, state) = (self.active(at, id), self.active_state(at, id));
        self.state.coverage.states.insert((operator, state.body));
        let strong = self.strong(at, id);
        let is_weak = strong.is_none();
        if let Some(fired) = strong.or_else(|| self.fire(at, &state.until)) {
            next = fired.target;
            self.state.coverage.arrows.extend(fired.arrows.iter().map(|(list, arrow)| (operator, list.scope, *arrow)));
            let target = &at.plan.body.automata[id].states[next as usize];
            if fired.restarts {
                self.reset_scope(at, target.unless.scope, Reset::Restart);
            }
            if fired.restarts && is_weak {
                self.reset_scope(at, target.body, Reset::Restart);
            }
        }
        self.cell(at, at.plan.slots.selected[id]).memory = Memory::Value(position(next));
    }
}
