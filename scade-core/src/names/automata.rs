//! State machines: their states, their transitions, and the flows that each defines.

use std::ops::Range;

use super::declarations::set_apart;
use super::equations::Union;
use super::globals::declared_twice;
use super::suggest::closest;
use super::{Automaton, Equation, LocalId, Resolver, TermId, codes};
use crate::diagnostics::Diagnostic;
use crate::program::{Arrow, AutomatonId, Destination, Guard, ScopeId, ScopeKind, State, Transitions};
use crate::source::{Name, Span};
use crate::syntax::tree::{self as syntax, Returns};
use crate::util::{Map, deep};

/// An automaton that is being resolved.
struct Machine<'t> {
    id: AutomatonId,
    positions: Map<&'t str, u32>,
    /// For each state so far, the targets of its transitions.
    targets: Vec<Vec<u32>>,
    /// For each variable that actions define, the scopes of each of those actions.
    actions: Map<LocalId, Vec<Range<ScopeId>>>,
}

impl<'t> Resolver<'t, '_> {
    pub(super) fn automaton(&mut self, text: &'t syntax::Automaton, returns: &'t Returns) {
        let initial = self.initial_state(text);
        if text.states.is_empty() {
            return self.check_returns(returns, &Union::default(), "automaton");
        }
        let id = self.frame.body.automata.push(Automaton {
            scope: self.frame.scope(),
            name: text.name.clone(),
            attributes: text.attributes.clone(),
            states: Vec::new(),
            initial,
            defines: Vec::new(),
            transition_defines: Vec::new(),
            span: text.span,
        });
        let mut machine = Machine { id, positions: Map::default(), targets: Vec::new(), actions: Map::default() };
        let names = self.state_names(text, &mut machine);
        let (mut in_states, mut in_actions) = (Union::default(), Union::default());
        for (state, name) in text.states.iter().zip(names) {
            let state = self.state(state, name, &mut machine, &mut in_states, &mut in_actions);
            self.frame.body.automata[id].states.push(state);
        }
        let automaton = &mut self.frame.body.automata[id];
        (automaton.defines, automaton.transition_defines) = (in_states.locals(), in_actions.locals());
        for &(local, span) in &in_actions.list {
            if let Some(other) = in_states.place(local) {
                let help = "a flow belongs either to the states of an automaton or to its transitions";
                self.defined_twice(local, other, span, ", in a state and on a transition", help);
                self.frame.is_broken = true;
            }
        }
        in_states.extend(in_actions.list);
        self.check_returns(returns, &in_states, "automaton");
        self.define_all(&in_states);
        self.frame.push(Equation::Automaton(id));
        self.warn_of_unreachable(text, initial, &machine.targets);
    }

    fn initial_state(&mut self, text: &syntax::Automaton) -> u32 {
        let marked =
            text.states.iter().zip(0..).filter_map(|(state, position)| Some((state, state.initial?, position)));
        let (error, position) = match marked.take(2).collect::<Vec<_>>()[..] {
            [(_, _, position)] => return position,
            [(first, first_span, position), (second, span, _)] => {
                let message = format!("`{}` and `{}` are both initial states", first.name.text, second.name.text);
                let error =
                    Diagnostic::new(codes::INITIAL_STATE, span, message).related(first_span, "the first is here");
                (error.help("keep `initial` on one state only"), position)
            }
            _ => {
                let first = text.states.first().map_or("Start", |state| &state.name.text);
                let error = Diagnostic::new(codes::INITIAL_STATE, text.span, "this automaton has no initial state");
                (error.help(format!("mark the state that it starts in, as in `initial state {first}`")), 0)
            }
        };
        self.report(error);
        self.frame.is_broken = true;
        position
    }

    fn state_names(&mut self, text: &'t syntax::Automaton, machine: &mut Machine<'t>) -> Vec<Name> {
        let names = text.states.iter().zip(0..).map(|(state, position)| {
            let first = *machine.positions.entry(&state.name.text).or_insert(position);
            if first == position {
                return state.name.clone();
            }
            self.report(declared_twice(&state.name, text.states[first as usize].name.span, "in this automaton"));
            self.frame.is_broken = true;
            set_apart(&state.name, position as usize)
        });
        names.collect()
    }

    fn state(
        &mut self,
        state: &'t syntax::State,
        name: Name,
        machine: &mut Machine<'t>,
        in_states: &mut Union,
        in_actions: &mut Union,
    ) -> State<TermId> {
        let (id, position) = (machine.id, machine.targets.len() as u32);
        machine.targets.push(Vec::new());
        let (unless, defined) = self.transitions(&state.unless, ScopeKind::Unless(id, position), name.span, machine);
        in_actions.extend(defined.list);
        let body = self.frame.enter(ScopeKind::State(id, position), name.span);
        self.scope_contents(state.body, |_| {});
        let (until, defined) = self.transitions(&state.until, ScopeKind::Until(id, position), name.span, machine);
        let (own, outer): (Vec<_>, _) =
            defined.list.into_iter().partition(|&(local, _)| self.frame.body.locals[local].scope == body);
        for (local, span) in own {
            self.frame.is_broken |= !self.define(local, span);
            self.move_into_action(local, &machine.actions[&local]);
        }
        in_actions.extend(outer);
        in_states.extend(self.leave());
        State { name, attributes: state.attributes.clone(), is_final: state.is_final, unless, body, until }
    }

    /// A state's local that one action defines, and nothing else reads, needs no value when that action is idle.
    fn move_into_action(&mut self, id: LocalId, actions: &[Range<ScopeId>]) {
        let ([action], local) = (actions, &mut self.frame.body.locals[id]) else { return };
        let is_plain = local.when.is_none() && local.default.is_none() && local.last.is_none() && !local.is_probe;
        let readers = self.frame.facts[id].readers;
        if is_plain && readers.is_none_or(|(first, last)| action.contains(&first) && action.contains(&last)) {
            local.scope = action.start;
        }
    }

    /// Resolves arrows in a new scope for their guards. Also gives what their actions define.
    fn transitions(
        &mut self,
        arrows: &'t [syntax::Arrow],
        kind: ScopeKind,
        span: Span,
        machine: &mut Machine<'t>,
    ) -> (Transitions<TermId>, Union) {
        let scope = self.frame.enter(kind, span);
        let mut defined = Union::default();
        let arrows = arrows.iter().map(|arrow| deep(|| self.arrow(arrow, machine, &mut defined))).collect();
        self.leave();
        (Transitions { scope, arrows }, defined)
    }

    fn arrow(&mut self, arrow: &'t syntax::Arrow, machine: &mut Machine<'t>, defined: &mut Union) -> Arrow<TermId> {
        let guard = match arrow.guard {
            syntax::Guard::If(condition) => Guard::If(self.term(condition)),
            syntax::Guard::Otherwise => Guard::Otherwise,
            syntax::Guard::Synchro => Guard::Synchro,
        };
        let mut by_action = Vec::new();
        let action = arrow.action.map(|text| {
            let scope = self.frame.enter(ScopeKind::Action(machine.id), self.tree.scopes[text].span);
            self.scope_contents(text, |_| {});
            by_action = self.leave();
            for (local, _) in &by_action {
                machine.actions.entry(*local).or_default().push(scope..self.frame.body.scopes.next_id());
            }
            scope
        });
        let destination = match &arrow.destination {
            syntax::Destination::Restart(name) => Destination::Restart(self.target_state(name, machine)),
            syntax::Destination::Resume(name) => Destination::Resume(self.target_state(name, machine)),
            syntax::Destination::Fork(arrows) => {
                let (fork, by_fork) = self.transitions(arrows, ScopeKind::Fork(machine.id), arrow.span, machine);
                for &(local, first) in &by_action {
                    if let Some(second) = by_fork.place(local) {
                        let help = "both actions run when the transition fires: keep one equation";
                        self.defined_twice(local, first, second, " on one transition", help);
                        self.frame.is_broken = true;
                    }
                }
                by_action.extend(by_fork.list);
                Destination::Fork(fork)
            }
        };
        defined.extend(by_action);
        Arrow { guard, action, destination, span: arrow.span }
    }

    fn target_state(&mut self, name: &Name, machine: &mut Machine<'t>) -> u32 {
        let (text, source) = (&*name.text, machine.targets.len() - 1);
        if let Some(&target) = machine.positions.get(text) {
            machine.targets[source].push(target);
            return target;
        }
        let help = match self.may_search().then(|| closest(text, machine.positions.keys().copied())).flatten() {
            Some(similar) => format!("did you mean `{similar}`?"),
            None => "a transition leads to a state of its own automaton, never to an inner or outer one".to_owned(),
        };
        let error = Diagnostic::new(codes::UNKNOWN_STATE, name.span, format!("this automaton has no state `{text}`"));
        self.report(error.help(help));
        // A loop adds no path, so it hides no error and causes none.
        source as u32
    }

    fn warn_of_unreachable(&mut self, text: &syntax::Automaton, initial: u32, targets: &[Vec<u32>]) {
        let (mut reached, mut left) = (vec![false; targets.len()], vec![initial]);
        while let Some(state) = left.pop() {
            if !std::mem::replace(&mut reached[state as usize], true) {
                left.extend(&targets[state as usize]);
            }
        }
        let start = &text.states[initial as usize].name.text;
        for (state, _) in text.states.iter().zip(reached).filter(|(_, reached)| !reached) {
            let Name { text, span } = &state.name;
            if !text.starts_with('_') {
                let message = format!("no transitions lead from `{start}` to the state `{text}`");
                let help = format!("add a transition to it, remove it, or name it `_{}`", text.trim_start_matches('#'));
                self.frame.warnings.push(Diagnostic::new(codes::UNREACHABLE_STATE, *span, message).help(help));
            }
        }
    }
}
