//! The inside of an operator: scopes, variables and equations.

use super::{Apply, Attributes, Automaton, Block, Expr, Sample, Type};
use crate::source::{Name, Span};
use crate::util::{Arena, id};

id! {
    /// A scope of one operator.
    pub ScopeId
    /// A variable of one operator.
    pub VarId
    /// An expression of one operator.
    pub ExprId
    /// An application of an operator.
    pub ApplyId
    /// A conditional block.
    pub BlockId
    /// A state machine.
    pub AutomatonId
}

impl ScopeId {
    /// The scope of the operator itself.
    pub const TOP: ScopeId = ScopeId::new(0);
}

/// Everything inside one operator.
///
/// Every expression and application belongs to a scope, and runs whenever that scope runs and
/// its own clock holds, whether or not anything reads it.
#[derive(Debug, Default)]
pub struct Body {
    /// The scopes, each after its parent. The first is [`ScopeId::TOP`].
    pub scopes: Arena<ScopeId, Scope>,
    /// The variables. One of a group type has become several.
    pub vars: Arena<VarId, Var>,
    /// The expressions, each after its operands. One may be the operand of several.
    pub exprs: Arena<ExprId, Expr>,
    /// The applications.
    pub applies: Arena<ApplyId, Apply>,
    /// The conditional blocks.
    pub blocks: Arena<BlockId, Block>,
    /// The state machines.
    pub automata: Arena<AutomatonId, Automaton>,
}

/// A set of equations that run together.
#[derive(Debug)]
pub struct Scope<E = Equation> {
    /// The scope around it. The top scope is its own parent.
    pub parent: ScopeId,
    /// When it runs.
    pub kind: ScopeKind,
    /// Its equations, in the order of the text.
    pub equations: Vec<E>,
    /// What to point at when speaking of it: a state's name, a pattern, `then` or `else`.
    pub span: Span,
}

/// When a scope runs, given that its parent does. Positions index branches and states.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScopeKind {
    /// The operator's own scope.
    Top,
    /// A branch: when the block's condition is present and matches.
    Branch(BlockId, u32),
    /// A state's strong guards: when it is selected. The parent holds the automaton.
    Unless(AutomatonId, u32),
    /// A state's body: when it is active. The parent holds the automaton.
    State(AutomatonId, u32),
    /// A state's weak guards: when no strong transition fired. The parent is the state's body.
    Until(AutomatonId, u32),
    /// A fork's guards: when the guard that leads to it holds, whatever earlier transitions do.
    /// The parent is the scope of that guard.
    Fork(AutomatonId),
    /// An action: when its arrow is part of the transition that fires.
    /// The parent is the scope of the arrow's guard.
    Action(AutomatonId),
    /// The body of an anonymous operator: once for each time the application runs it.
    Anonymous(ApplyId),
}

/// A named flow.
#[derive(Debug)]
pub struct Var {
    /// Its name. The members of a group are `name.1`, `name.2`, or `name.label`.
    pub name: Name,
    /// Its attributes.
    pub attributes: Attributes,
    /// Its type.
    pub ty: Type,
    /// The scope that declares it.
    pub scope: ScopeId,
    /// Where its value comes from.
    pub role: Role,
    /// Whether it is declared `clock`.
    pub is_clock: bool,
    /// Whether it is declared `probe`.
    pub is_probe: bool,
    /// Whether the compiler made it, so that the user does not know its name. It takes the clock of its value.
    pub is_synthetic: bool,
    /// Its `when` declaration.
    pub when: Option<Sample>,
    /// Its `default`, an expression of the declaring scope.
    pub default: Option<ExprId>,
    /// Its `last`, an expression of the declaring scope.
    pub last: Option<ExprId>,
}

/// Where a variable's value comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// An input of the operator, or of an anonymous operator.
    Input,
    /// An output or a local, which an equation, a block or an automaton defines.
    Defined,
    /// A Boolean that is true when some emission of it runs: a signal, or an emitted Swan flow.
    Emitted,
}

/// One item between `let` and `tel`.
#[derive(Debug)]
pub enum Equation {
    /// `var = value`, with the span of the name on the left.
    Define(VarId, ExprId, Span),
    /// `_ = value`.
    Discard(ExprId),
    /// `emit 'var if condition`, with the span of the name.
    Emit(VarId, Option<ExprId>, Span),
    /// `assume`, `guarantee` or `assert`.
    Contract(Contract),
    /// `activate`.
    Block(BlockId),
    /// `automaton`.
    Automaton(AutomatonId),
}

/// A property that should hold whenever its scope runs.
#[derive(Debug)]
pub struct Contract {
    /// Who is to blame when it fails.
    pub kind: ContractKind,
    /// Its name.
    pub name: Name,
    /// The property.
    pub holds: ExprId,
}

/// The keyword of a contract.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ContractKind {
    /// `assume`.
    Assume,
    /// `guarantee`.
    Guarantee,
    /// Swan's `assert`.
    Assert,
}

impl ContractKind {
    /// How it is written.
    pub fn keyword(self) -> &'static str {
        match self {
            ContractKind::Assume => "assume",
            ContractKind::Guarantee => "guarantee",
            ContractKind::Assert => "assert",
        }
    }
}
