//! Links each test of a signal to the emissions that can run with it, in a linear number of edges.
//!
//! The scopes that test or emit a signal form a tree, in which the branches of a block, and the
//! states of an automaton, hang from a node of their own. Siblings there never run together.

use super::needs::{Label, Needs};
use crate::program::{AutomatonId, BlockId, ScopeId, ScopeKind, VarId};
use crate::util::{Map, Vertex, deep};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Scope(ScopeId),
    Branches(BlockId),
    States(AutomatonId),
}

/// The vertices that gather the emissions of one signal around one place.
#[derive(Clone, Copy)]
struct Emissions {
    /// Those in the place or under it.
    within: Vertex,
    /// Those outside it that can run with it.
    around: Vertex,
    /// Those in it, and under the children added so far.
    so_far: Vertex,
    /// Those under the children still to be added.
    to_come: Vertex,
    /// Those in the place itself.
    own: Vertex,
}

#[derive(Default)]
pub(super) struct Signals(Map<(VarId, Place), Emissions>);

impl Needs<'_> {
    /// Records an emission of `signal` in `scope`.
    pub fn add_emission(&mut self, signal: VarId, scope: ScopeId, emission: Vertex) {
        let own = self.place(signal, Place::Scope(scope)).own;
        self.edges.add(own, emission);
    }

    /// A vertex that needs the emissions of `signal` that can run with `scope`.
    pub fn emissions_seen(&mut self, signal: VarId, scope: ScopeId) -> Vertex {
        let place = self.place(signal, Place::Scope(scope));
        self.join(&[place.within, place.around])
    }

    fn join(&mut self, parts: &[Vertex]) -> Vertex {
        let vertex = self.vertex(Label::Join);
        parts.iter().for_each(|&part| self.edges.add(vertex, part));
        vertex
    }

    fn place(&mut self, signal: VarId, place: Place) -> Emissions {
        if let Some(&known) = self.signals.0.get(&(signal, place)) {
            return known;
        }
        let (own, to_come, around) = (self.join(&[]), self.join(&[]), self.join(&[]));
        let new = Emissions { within: self.join(&[own, to_come]), around, so_far: own, to_come, own };
        self.signals.0.insert((signal, place), new);
        let above = match place {
            Place::Scope(scope) if scope == self.body.vars[signal].scope || scope == ScopeId::TOP => return new,
            Place::Scope(scope) => match self.body.scopes[scope].kind {
                ScopeKind::Branch(block, _) => Place::Branches(block),
                ScopeKind::State(automaton, _) => Place::States(automaton),
                _ => Place::Scope(self.body.scopes[scope].parent),
            },
            Place::Branches(block) => Place::Scope(self.body.blocks[block].scope),
            Place::States(automaton) => Place::Scope(self.body.automata[automaton].scope),
        };
        let mut parent = deep(|| self.place(signal, above));
        let later = self.join(&[]);
        self.edges.add(parent.to_come, new.within);
        self.edges.add(parent.to_come, later);
        self.edges.add(around, parent.around);
        if let Place::Scope(_) = above {
            self.edges.add(around, parent.so_far);
            self.edges.add(around, later);
        }
        (parent.so_far, parent.to_come) = (self.join(&[parent.so_far, new.within]), later);
        self.signals.0.insert((signal, above), parent);
        new
    }
}
