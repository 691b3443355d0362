//! State machines, as a memory for the selected state and tests on it.
//!
//! A restart takes effect where its transition fires, so no flag waits for the target to run.

use std::sync::Arc;

use super::facts::ArrowRef;
use super::{Context, FrameId, Lowering};
use crate::kernel::{NodeId, Op, RegionId, Start, StoreId, Ty, TyKind};
use crate::program::{
    Arrow, AutomatonId, BinaryOp, Definition, Destination, Equation, Guard, ScopeId, ScopeKind, State, Transitions,
    UnaryOp, VarId,
};
use crate::util::deep;

#[derive(Clone, Debug)]
pub(super) struct Machine {
    region: RegionId,
    selected: NodeId,
    active: Option<NodeId>,
    strong_fired: Option<NodeId>,
    states: Arc<[StateParts]>,
}

#[derive(Clone, Copy, Debug)]
struct StateParts {
    /// The memories of the strong guards and actions, and those of the rest.
    strong: StoreId,
    body: StoreId,
    entered_strongly: bool,
}

/// What has been built for one arrow.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Memo {
    /// Whether it can fire, where its guard runs.
    can_fire: Option<NodeId>,
    /// The cycles where no arrow before it fires.
    reached: Option<RegionId>,
}

/// What an arrow makes of some flow when it fires; `None` leaves that to its fork, if it has one.
type Effect<'e, 'l, 'a> = &'e (dyn Fn(&mut Lowering<'l, 'a>, &'a Arrow) -> Option<NodeId> + Sync);

/// Calls `visit` on each arrow that ends in a state.
fn each_target(list: &Transitions, visit: &mut (dyn FnMut(ArrowRef, u32, bool) + Send)) {
    for (at, arrow) in list.arrows.iter().enumerate() {
        match &arrow.destination {
            Destination::Restart(state) => visit((list.scope, at), *state, true),
            Destination::Resume(state) => visit((list.scope, at), *state, false),
            Destination::Fork(fork) => deep(|| each_target(fork, visit)),
        }
    }
}

impl<'l, 'a> Lowering<'l, 'a> {
    fn states(&self, frame: FrameId, id: AutomatonId) -> &'a [State] {
        &self.frames[frame].body.automata[id].states
    }

    fn machine(&mut self, frame: FrameId, id: AutomatonId) -> Machine {
        if let Some(machine) = &self.frames[frame].machines[id] {
            return machine.clone();
        }
        let automaton = &self.frames[frame].body.automata[id];
        let context = self.context(frame, automaton.scope);
        let operator = self.frames[frame].instance.operator;
        let ty = self.graph.types.intern(TyKind::States(operator, id, automaton.states.len() as u32));
        let initial = self.graph.constant(ty, automaton.initial.into());
        let name = automaton.name.as_ref().map_or("state", |name| &name.text);
        let memory = self.graph.memories.next_id();
        let selected = self.memory(&context, name, ty, Start::At(initial));
        let mut store = || self.graph.store(context.store);
        let mut states: Vec<_> = automaton
            .states
            .iter()
            .map(|_| StateParts { strong: store(), body: store(), entered_strongly: false })
            .collect();
        let mut resumed = vec![false; states.len()];
        for (source, state) in (0..).zip(&automaton.states) {
            each_target(&state.unless, &mut |_, target, _| states[target as usize].entered_strongly = true);
            for list in [&state.unless, &state.until] {
                each_target(list, &mut |_, target, restarts| resumed[target as usize] |= !restarts && target != source);
            }
        }
        for ((at, parts), _) in (0..).zip(&states).zip(resumed).filter(|(_, resumed)| !resumed) {
            for (store, strong) in [(parts.strong, true), (parts.body, false)] {
                self.graph.stores[store].rivals = Some((memory, strong));
                self.graph.stores[store].detached = at != automaton.initial;
            }
        }
        let machine =
            Machine { region: context.region, selected, active: None, strong_fired: None, states: states.into() };
        self.frames[frame].machines[id] = Some(machine.clone());
        self.later(move |this| this.advance(frame, id));
        machine
    }

    /// Writes the next selected state, and restarts the targets of the arrows that ask for it.
    fn advance(&mut self, frame: FrameId, id: AutomatonId) {
        let (machine, active) = (self.machine(frame, id), self.active(frame, id));
        let next = self.after_weak(frame, id, active, &|this, arrow| this.target(this.graph.ty(active), arrow));
        self.graph.write(machine.selected, next);
        for state in self.states(frame, id) {
            for (list, strong) in [(&state.unless, true), (&state.until, false)] {
                each_target(list, &mut |arrow, target, restarts| {
                    if restarts {
                        let (fired, parts) = (self.fired(frame, arrow), machine.states[target as usize]);
                        self.graph.reset(fired, parts.body, strong);
                        self.graph.reset(fired, parts.strong, false);
                    }
                });
            }
        }
    }

    fn target(&mut self, states: Ty, arrow: &Arrow) -> Option<NodeId> {
        match arrow.destination {
            Destination::Restart(state) | Destination::Resume(state) => Some(self.graph.constant(states, state.into())),
            Destination::Fork(_) => None,
        }
    }

    pub(super) fn active(&mut self, frame: FrameId, id: AutomatonId) -> NodeId {
        let Machine { selected, active, .. } = self.machine(frame, id);
        active.unwrap_or_else(|| {
            let active =
                self.after_strong(frame, id, selected, &|this, arrow| this.target(this.graph.ty(selected), arrow));
            if let Some(machine) = &mut self.frames[frame].machines[id] {
                machine.active = Some(active);
            }
            active
        })
    }

    fn strong_fired(&mut self, frame: FrameId, id: AutomatonId) -> NodeId {
        self.machine(frame, id).strong_fired.unwrap_or_else(|| {
            let no = self.graph.boolean(false);
            let fired = self.after_strong(frame, id, no, &|this, _| Some(this.graph.boolean(true)));
            // It belongs in the test that chooses the active state, not in a second one further on.
            if let Op::Select { pinned, .. } = &mut self.graph.nodes[fired].op {
                *pinned = true;
            }
            if let Some(machine) = &mut self.frames[frame].machines[id] {
                machine.strong_fired = Some(fired);
            }
            fired
        })
    }

    pub(super) fn open_in_automaton(&mut self, frame: FrameId, scope: ScopeId, outer: Context) -> Context {
        match self.frames[frame].body.scopes[scope].kind {
            kind @ (ScopeKind::Unless(id, state) | ScopeKind::State(id, state)) => {
                let machine = self.machine(frame, id);
                let parts = machine.states[state as usize];
                let (tested, store) = match kind {
                    ScopeKind::Unless(..) => (machine.selected, parts.strong),
                    _ => (self.active(frame, id), parts.body),
                };
                let label = format!("{}_", self.states(frame, id)[state as usize].name.text).into();
                Context { region: self.graph.on(outer.region, tested, state.into()), store, label }
            }
            ScopeKind::Until(id, state) if self.machine(frame, id).states[state as usize].entered_strongly => {
                let fired = self.strong_fired(frame, id);
                Context { region: self.graph.on(outer.region, fired, 0), ..outer }
            }
            ScopeKind::Fork(_) => {
                let holds = self.guard(frame, self.frames[frame].facts.owners[&scope]);
                Context { region: self.graph.on(outer.region, holds, 1), ..outer }
            }
            ScopeKind::Action(_) => {
                Context { region: self.fired(frame, self.frames[frame].facts.owners[&scope]), ..outer }
            }
            _ => outer,
        }
    }

    fn arrow_at(&self, frame: FrameId, (list, at): ArrowRef) -> &'a Arrow {
        &self.frames[frame].facts.lists[&list].arrows[at]
    }

    fn memo(&mut self, frame: FrameId, arrow: ArrowRef) -> &mut Memo {
        self.frames[frame].arrows.entry(arrow).or_default()
    }

    /// Whether an arrow's guard holds, where it runs.
    fn guard(&mut self, frame: FrameId, arrow: ArrowRef) -> NodeId {
        let (body, home) = (self.frames[frame].body, self.context(frame, arrow.0).region);
        match self.arrow_at(frame, arrow).guard {
            Guard::If(condition) => {
                let (holds, present) = (self.expr(frame, condition), self.region_of(frame, condition, arrow.0));
                let no = self.graph.boolean(false);
                self.graph.lift(holds, present, home, no)
            }
            Guard::Otherwise => {
                let earlier = self.any_can_fire(frame, arrow.0, arrow.1);
                self.graph.unary(home, UnaryOp::Not, earlier)
            }
            Guard::Synchro => {
                let mut all = self.graph.boolean(true);
                for equation in &body.scopes[body.scopes[arrow.0].parent].equations {
                    let Equation::Automaton(inner) = *equation else { continue };
                    let active = self.active(frame, inner);
                    let arms = (0..)
                        .zip(self.states(frame, inner))
                        .map(|(at, state)| (at, self.graph.boolean(state.is_final)))
                        .collect();
                    let done = self.graph.select(home, active, arms, None);
                    all = self.graph.binary(home, BinaryOp::And, all, done);
                }
                all
            }
        }
    }

    /// Whether one of the first `count` arrows of a list can fire.
    fn any_can_fire(&mut self, frame: FrameId, list: ScopeId, count: usize) -> NodeId {
        let (home, none) = (self.context(frame, list).region, self.graph.boolean(false));
        (0..count).fold(none, |any, at| {
            let can = self.can_fire(frame, (list, at));
            self.graph.binary(home, BinaryOp::Or, any, can)
        })
    }

    /// Whether an arrow fires if no earlier one does, where its guard runs.
    fn can_fire(&mut self, frame: FrameId, arrow: ArrowRef) -> NodeId {
        if let Some(can) = self.memo(frame, arrow).can_fire {
            return can;
        }
        let can = match self.arrow_at(frame, arrow) {
            Arrow { destination: Destination::Fork(fork), .. } => {
                let some = deep(|| self.any_can_fire(frame, fork.scope, fork.arrows.len()));
                let (from, to, no) = (
                    self.context(frame, fork.scope).region,
                    self.context(frame, arrow.0).region,
                    self.graph.boolean(false),
                );
                self.graph.lift(some, from, to, no)
            }
            Arrow { guard: Guard::Otherwise, .. } => self.graph.boolean(true),
            _ => self.guard(frame, arrow),
        };
        self.memo(frame, arrow).can_fire = Some(can);
        can
    }

    /// The same, where the guards of the state itself run.
    fn fires_if_reached(&mut self, frame: FrameId, arrow: ArrowRef) -> NodeId {
        let mut outermost = arrow.0;
        while let Some(owner) = self.frames[frame].facts.owners.get(&outermost) {
            outermost = owner.0;
        }
        let (can, no) = (self.can_fire(frame, arrow), self.graph.boolean(false));
        let (from, to) = (self.context(frame, arrow.0).region, self.context(frame, outermost).region);
        self.graph.lift(can, from, to, no)
    }

    /// The cycles where the choice comes to this arrow.
    fn reached(&mut self, frame: FrameId, arrow: ArrowRef) -> RegionId {
        if let Some(region) = self.memo(frame, arrow).reached {
            return region;
        }
        let region = deep(|| match (arrow.1.checked_sub(1), self.frames[frame].facts.owners.get(&arrow.0)) {
            (Some(before), _) => self.decided(frame, (arrow.0, before), 0),
            (None, Some(&owner)) => self.fired(frame, owner),
            (None, None) => self.context(frame, arrow.0).region,
        });
        self.memo(frame, arrow).reached = Some(region);
        region
    }

    fn decided(&mut self, frame: FrameId, arrow: ArrowRef, fires: u64) -> RegionId {
        let (reached, condition) = (self.reached(frame, arrow), self.fires_if_reached(frame, arrow));
        self.graph.on(reached, condition, fires)
    }

    fn fired(&mut self, frame: FrameId, arrow: ArrowRef) -> RegionId {
        self.decided(frame, arrow, 1)
    }

    /// What the arrow of `list` that fires makes of a flow. It reads no guard after the last arrow with an effect.
    fn after_list(
        &mut self,
        frame: FrameId,
        list: &'a Transitions,
        otherwise: NodeId,
        effect: Effect<'_, 'l, 'a>,
    ) -> NodeId {
        let mut value = otherwise;
        for (at, arrow) in list.arrows.iter().enumerate().rev() {
            let taken = effect(self, arrow).unwrap_or_else(|| match &arrow.destination {
                Destination::Fork(fork) => deep(|| self.after_list(frame, fork, otherwise, effect)),
                _ => otherwise,
            });
            if taken != value {
                let (home, fires) =
                    (self.reached(frame, (list.scope, at)), self.fires_if_reached(frame, (list.scope, at)));
                value = self.graph.choose(home, fires, taken, value);
            }
        }
        value
    }

    fn after_strong(
        &mut self,
        frame: FrameId,
        id: AutomatonId,
        otherwise: NodeId,
        effect: Effect<'_, 'l, 'a>,
    ) -> NodeId {
        let machine = self.machine(frame, id);
        let arms = (0..)
            .zip(self.states(frame, id))
            .map(|(at, state)| (at, self.after_list(frame, &state.unless, otherwise, effect)));
        let arms = arms.filter(|arm| arm.1 != otherwise).collect();
        self.graph.select(machine.region, machine.selected, arms, Some(otherwise))
    }

    fn after_until(
        &mut self,
        frame: FrameId,
        state: &'a State,
        otherwise: NodeId,
        effect: Effect<'_, 'l, 'a>,
    ) -> NodeId {
        let value = self.after_list(frame, &state.until, otherwise, effect);
        if value == otherwise {
            return otherwise;
        }
        let (from, to) = (self.context(frame, state.until.scope).region, self.context(frame, state.body).region);
        self.graph.lift(value, from, to, otherwise)
    }

    fn after_weak(&mut self, frame: FrameId, id: AutomatonId, otherwise: NodeId, effect: Effect<'_, 'l, 'a>) -> NodeId {
        let arms = (0..)
            .zip(self.states(frame, id))
            .map(|(at, state)| (at, self.after_until(frame, state, otherwise, effect)));
        let arms: Vec<_> = arms.filter(|arm| arm.1 != otherwise).collect();
        if arms.is_empty() {
            return otherwise;
        }
        let (region, active) = (self.machine(frame, id).region, self.active(frame, id));
        self.graph.select(region, active, arms, Some(otherwise))
    }

    pub(super) fn merge_states(&mut self, frame: FrameId, var: VarId, id: AutomatonId) -> NodeId {
        let (region, active) = (self.machine(frame, id).region, self.active(frame, id));
        let arms =
            (0..).zip(self.states(frame, id)).map(|(at, state)| (at, self.given(frame, var, state.body))).collect();
        self.graph.select(region, active, arms, None)
    }

    pub(super) fn merge_actions(&mut self, frame: FrameId, var: VarId, id: AutomatonId) -> NodeId {
        let (body, facts) = (self.frames[frame].body, self.frames[frame].facts);
        let effect = |this: &mut Self, arrow: &Arrow| {
            let action =
                arrow.action.filter(|&action| facts.definitions.given(body, var, action) != Definition::Missing)?;
            Some(this.given(frame, var, action))
        };
        let fallback = self.fallback(frame, var);
        if let ScopeKind::State(owner, state) = body.scopes[body.vars[var].scope].kind
            && owner == id
        {
            return self.after_until(frame, &self.states(frame, id)[state as usize], fallback, &effect);
        }
        let strong = self.after_strong(frame, id, fallback, &effect);
        self.after_weak(frame, id, strong, &effect)
    }
}
