//! Scopes, equations, conditional blocks and state machines.

use super::{ClockExpr, ExprId, Path, Pattern, ScopeId, TypeId};
use crate::program::{Attributes, ContractKind};
use crate::source::{Name, Span};

/// Declarations and equations. The sections of a Swan scope are merged.
#[derive(Debug, Default)]
pub struct Scope {
    /// Its `sig` declarations.
    pub signals: Vec<Name>,
    /// Its `var` declarations.
    pub locals: Vec<Var>,
    /// Its equations, in the order of the text.
    pub equations: Vec<Equation>,
    /// What to point at when speaking of it: a state's name, a pattern, `then`, `else` or `do`.
    pub span: Span,
}

/// An input, an output or a local.
///
/// Those declared together share their type, `default` and `last` expressions.
#[derive(Clone, Debug)]
pub struct Var {
    /// Its name.
    pub name: Name,
    /// Its attributes.
    pub attributes: Attributes,
    /// Whether it is declared `clock`.
    pub is_clock: bool,
    /// Whether it is declared `probe`, by keyword or by pragma.
    pub is_probe: bool,
    /// Whether it carries the wires that leave an object of a diagram. It then has no type, may
    /// be a whole group, and takes its shape, types and clocks from its one equation, of which it
    /// is the whole left side. Its name is the object's, such as `#3`. It raises no warning.
    pub is_wire: bool,
    /// Its type. Only Swan may leave it out.
    pub ty: Option<TypeId>,
    /// Its `when` declaration.
    pub when: Option<ClockExpr>,
    /// Its `default`.
    pub default: Option<ExprId>,
    /// Its `last`.
    pub last: Option<ExprId>,
}

impl Var {
    /// A variable of which only the name is given.
    pub fn named(name: Name) -> Var {
        Var {
            name,
            attributes: Attributes::default(),
            is_clock: false,
            is_probe: false,
            is_wire: false,
            ty: None,
            when: None,
            default: None,
            last: None,
        }
    }
}

/// One item of a scope.
#[derive(Debug)]
pub enum Equation {
    /// `lhs = value`.
    Define(Lhs, ExprId),
    /// `emit ('a, 'b) if condition`.
    Emit(Vec<Name>, Option<ExprId>),
    /// `assume`, `guarantee` or `assert`. A Swan name has lost its `$`.
    Contract(ContractKind, Name, ExprId),
    /// `activate if` or `activate when`.
    Block(Box<Block>, Returns),
    /// `automaton`.
    Automaton(Box<Automaton>, Returns),
}

/// The left side of an equation.
#[derive(Debug)]
pub struct Lhs {
    /// Its items; none for `()`.
    pub items: Vec<LhsItem>,
    /// Whether it ends in Swan's `..`, which discards the flows that are left.
    pub rest: bool,
    /// Its text.
    pub span: Span,
}

/// An item of a left side.
#[derive(Debug)]
pub enum LhsItem {
    /// A variable.
    Var(Name),
    /// `_`.
    Ignored(Span),
}

/// The flows that a block or an automaton says it defines.
#[derive(Debug)]
pub struct Returns {
    /// The flows named.
    pub names: Vec<Name>,
    /// Whether it defines others too: the list ends in `..`, or in Swan is absent.
    pub open: bool,
    /// The list's text, or else the block's keyword.
    pub span: Span,
}

/// A conditional block. An `else if` or `elsif` is a block of its own, alone in the `else` scope,
/// whose [`Returns`] is open and empty.
#[derive(Debug)]
pub struct Block {
    /// Its name.
    pub name: Option<Name>,
    /// The flow that chooses.
    pub condition: ExprId,
    /// The choices.
    pub branches: Branches,
    /// Its keyword.
    pub span: Span,
}

/// The branches of a block.
#[derive(Debug)]
pub enum Branches {
    /// `then` and `else`.
    If(ScopeId, ScopeId),
    /// `| pattern : ..`.
    Match(Vec<(Pattern, ScopeId)>),
}

/// A state machine.
#[derive(Debug)]
pub struct Automaton {
    /// Its name. A Swan name has lost its `$`.
    pub name: Option<Name>,
    /// Its attributes.
    pub attributes: Attributes,
    /// Its states.
    pub states: Vec<State>,
    /// Its keyword.
    pub span: Span,
}

/// A state.
#[derive(Debug)]
pub struct State {
    /// Its name. A Swan state that has only the number 3 is `#3`.
    pub name: Name,
    /// Its attributes.
    pub attributes: Attributes,
    /// Its `initial` keyword.
    pub initial: Option<Span>,
    /// Whether it is `final`.
    pub is_final: bool,
    /// Its strong transitions, by priority.
    pub unless: Vec<Arrow>,
    /// Its body.
    pub body: ScopeId,
    /// Its weak transitions, by priority, with `synchro` last.
    pub until: Vec<Arrow>,
}

/// A transition, or a branch of a fork.
#[derive(Debug)]
pub struct Arrow {
    /// When it may be taken.
    pub guard: Guard,
    /// What it does when taken.
    pub action: Option<ScopeId>,
    /// Where it leads.
    pub destination: Destination,
    /// Its text.
    pub span: Span,
}

/// The condition of an arrow.
#[derive(Clone, Copy, Debug)]
pub enum Guard {
    /// `if` or `elsif`.
    If(ExprId),
    /// `else`, or no guard.
    Otherwise,
    /// `synchro`.
    Synchro,
}

/// The end of an arrow. A target given by its number has the name of the state with that number.
#[derive(Debug)]
pub enum Destination {
    /// `restart`.
    Restart(Name),
    /// `resume`.
    Resume(Name),
    /// A further choice, by priority.
    Fork(Vec<Arrow>),
}

/// Swan's `forward`.
#[derive(Debug)]
pub struct Forward {
    /// Whether it is `resume`.
    pub resume: bool,
    /// Its dimensions, outermost first. There is just one if it has `unless` or `until`.
    pub dimensions: Vec<Dimension>,
    /// The condition that stops it before a step.
    pub unless: Option<ExprId>,
    /// Its body.
    pub body: ScopeId,
    /// The condition that stops it after a step.
    pub until: Option<ExprId>,
    /// What it returns.
    pub results: Vec<ForwardResult>,
}

/// `<<size>> with <<index>> [a] = A;`.
#[derive(Debug)]
pub struct Dimension {
    /// The number of steps.
    pub size: ExprId,
    /// The current index.
    pub index: Option<Name>,
    /// The current elements.
    pub elements: Vec<Element>,
}

/// `[[name]] = array`.
#[derive(Debug)]
pub struct Element {
    /// The current element.
    pub name: Name,
    /// The number of brackets around it.
    pub depth: usize,
    /// The array.
    pub array: ExprId,
}

/// `[[name: last = .. default = ..]]`, which declares `name` in the body.
#[derive(Debug)]
pub struct ForwardResult {
    /// The flow.
    pub name: Name,
    /// The number of brackets around it.
    pub depth: usize,
    /// Its `last`.
    pub last: Option<ExprId>,
    /// Its `default`.
    pub default: Option<ExprId>,
    /// Whether it is `last = default = e`: `last` is then `e`, and `default` is `None`.
    pub holds: bool,
    /// Its text.
    pub span: Span,
}

/// A case of a variant in a pattern, as in `Some {x}`.
#[derive(Clone, Debug)]
pub struct VariantPattern {
    /// The case.
    pub case: Path,
    /// What follows it.
    pub payload: PayloadPattern,
}

/// What a pattern does with a variant's payload.
#[derive(Clone, Debug)]
pub enum PayloadPattern {
    /// `_`.
    Ignored,
    /// `{}`: there is none.
    Empty,
    /// `{x}`, only in a block.
    Captured(Name),
}
