//! The inside of an operator: scopes, variables and equations.

use super::{Apply, ClockTerm, Pattern, TermId, TypeTermId};
use crate::program::{self, ApplyId, Attributes, AutomatonId, BlockId, ContractKind, Role, ScopeId};
use crate::source::{Name, Span};
use crate::util::{Arena, id};

id! {
    /// A variable or signal of one operator.
    pub LocalId
}

/// A conditional block. Its patterns are not checked yet.
pub type Block = program::Block<TermId, LocalId, Pattern>;
/// A state machine.
pub type Automaton = program::Automaton<TermId, LocalId>;

/// Everything inside one operator.
///
/// Unless the operator is broken or imported, each [`Role::Defined`] variable has one definition
/// in the scope that declares it: where the text has none, it is defined as an error.
#[derive(Debug, Default)]
pub struct Body {
    /// The scopes, each after its parent. The first is [`ScopeId::TOP`].
    pub scopes: Arena<ScopeId, Scope>,
    /// The variables and signals.
    pub locals: Arena<LocalId, Local>,
    /// The conditional blocks.
    pub blocks: Arena<BlockId, Block>,
    /// The state machines.
    pub automata: Arena<AutomatonId, Automaton>,
    /// The applications.
    pub applies: Arena<ApplyId, Apply>,
}

/// A set of equations that run together.
pub type Scope = program::Scope<Equation>;

/// A variable or a signal.
#[derive(Debug)]
pub struct Local {
    /// Its name.
    pub name: Name,
    /// Its attributes.
    pub attributes: Attributes,
    /// Its type or group. A signal's is `bool`.
    pub ty: LocalType,
    /// The scope that declares it.
    pub scope: ScopeId,
    /// Where its value comes from. One that is emitted must be a Boolean.
    pub role: Role,
    /// Whether it is declared `clock`.
    pub is_clock: bool,
    /// Whether it is declared `probe`.
    pub is_probe: bool,
    /// Whether the compiler made it, for a diagram, a `forward` or the result of `=>`.
    pub is_synthetic: bool,
    /// Its `when` declaration.
    pub when: Option<ClockTerm>,
    /// Its `default`, an expression of the declaring scope.
    pub default: Option<TermId>,
    /// Its `last`, an expression of the declaring scope.
    pub last: Option<TermId>,
}

/// What a declaration says of a variable's type.
#[derive(Clone, Copy, Debug)]
pub enum LocalType {
    /// It has this type or group.
    Declared(TypeTermId),
    /// It is one flow, whose type is inferred.
    Flow,
    /// It counts the steps of a `forward`, in the integer type that its uses decide, or else `int32`.
    Steps,
    /// It is the whole value of its equation, of which it is the only target: any group, labels included.
    Group,
    /// It is the index of a `forward` of this size: an integer, which may also index an array directly.
    Counter(TermId),
}

/// One item between `let` and `tel`.
#[derive(Debug)]
pub enum Equation {
    /// `targets = value`.
    Define {
        /// The left-hand side.
        targets: Vec<(Target, Span)>,
        /// Whether the left-hand side ends in Swan's `..`, which discards the other flows.
        open: bool,
        /// The right-hand side.
        value: TermId,
    },
    /// A Swan capture: the payload of the block's condition, in the branch at this position.
    Capture(LocalId, BlockId, u32),
    /// `emit 'a, 'b if condition`, with the span of each name.
    Emit(Vec<(LocalId, Span)>, Option<TermId>),
    /// `assume`, `guarantee` or `assert`.
    Contract(ContractKind, Name, TermId),
    /// `activate`.
    Block(BlockId),
    /// `automaton`.
    Automaton(AutomatonId),
}

/// An item on the left of `=`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// A variable.
    Local(LocalId),
    /// `_`, which takes one flow.
    Discard,
    /// Stands where an error was reported. It takes any flows, of any type.
    Error,
}
