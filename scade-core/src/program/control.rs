//! Conditional blocks and state machines.
//!
//! The resolved tree shares them, with its own expressions `E`, variables `V` and patterns `P`.

use super::{Attributes, ExprId, Pattern, ScopeId, VarId};
use crate::source::{Name, Span};

/// `activate if` or `activate when .. match`. An `else if` is a block inside a branch.
#[derive(Debug)]
pub struct Block<E = ExprId, V = VarId, P = Pattern> {
    /// The scope that holds it.
    pub scope: ScopeId,
    /// The Boolean, enumeration or variant that chooses.
    pub condition: E,
    /// The branches; the first that matches runs, and one always does.
    pub branches: Vec<(P, ScopeId)>,
    /// The variables from outside that some branch defines.
    pub defines: Vec<V>,
    /// Its keyword.
    pub span: Span,
}

/// A state machine. It runs whenever its scope does.
#[derive(Debug)]
pub struct Automaton<E = ExprId, V = VarId> {
    /// The scope that holds it.
    pub scope: ScopeId,
    /// Its name, if it has one.
    pub name: Option<Name>,
    /// Its attributes.
    pub attributes: Attributes,
    /// Its states.
    pub states: Vec<State<E>>,
    /// The position of the initial state.
    pub initial: u32,
    /// The variables from outside that some state's body defines.
    pub defines: Vec<V>,
    /// The variables from outside that some action defines.
    pub transition_defines: Vec<V>,
    /// Its keyword.
    pub span: Span,
}

/// A state.
#[derive(Debug)]
pub struct State<E = ExprId> {
    /// Its name. A Swan state that has only the number 3 is `#3`.
    pub name: Name,
    /// Its attributes.
    pub attributes: Attributes,
    /// Whether it is `final`.
    pub is_final: bool,
    /// Its strong transitions.
    pub unless: Transitions<E>,
    /// Its body.
    pub body: ScopeId,
    /// Its weak transitions, with `synchro` last.
    pub until: Transitions<E>,
}

/// Arrows in order of priority. All their guards run together, and the first arrow that can fire does.
///
/// An arrow can fire when its guard holds and it has a target, or a fork in which some arrow can.
#[derive(Debug)]
pub struct Transitions<E = ExprId> {
    /// The scope of the guards.
    pub scope: ScopeId,
    /// The arrows.
    pub arrows: Vec<Arrow<E>>,
}

/// A transition, or a branch of a fork.
#[derive(Debug)]
pub struct Arrow<E = ExprId> {
    /// When it may be taken.
    pub guard: Guard<E>,
    /// What it does when taken.
    pub action: Option<ScopeId>,
    /// Where it leads.
    pub destination: Destination<E>,
    /// The arrow's text.
    pub span: Span,
}

/// The condition of an arrow.
#[derive(Clone, Copy, Debug)]
pub enum Guard<E = ExprId> {
    /// A Boolean flow.
    If(E),
    /// `else`, or no guard: holds when no earlier arrow of the list can fire.
    Otherwise,
    /// Holds when each automaton directly in the state's body is active in a final state.
    Synchro,
}

/// The end of an arrow.
#[derive(Debug)]
pub enum Destination<E = ExprId> {
    /// The state at this position, whose memories start afresh.
    Restart(u32),
    /// The state at this position, as it was left.
    Resume(u32),
    /// A further choice.
    Fork(Transitions<E>),
}
