//! Applications and operator expressions.

use super::{ClockTerm, LocalId, TermId, TypeTermId};
use crate::program::{BinaryOp, OperatorId, ScopeId, Sharing, UnaryOp};
use crate::source::{Name, Span};

/// An operator applied to arguments.
#[derive(Debug)]
pub struct Apply {
    /// The operator. The expressions in it belong to the application's scope.
    pub callee: Callee,
    /// The list of arguments.
    pub args: TermId,
}

/// An operator expression.
#[derive(Debug)]
pub struct Callee {
    /// What it is.
    pub kind: CalleeKind,
    /// Its size arguments, however many were written. An iterator needs one, and `pack` two.
    pub sizes: Vec<TermId>,
    /// Its text.
    pub span: Span,
}

/// The forms of an operator expression.
#[derive(Debug)]
pub enum CalleeKind {
    /// Stands where an error was reported. It takes and gives any flows.
    Error,
    /// A declared operator.
    Named(OperatorId),
    /// A predefined operator.
    Primitive(Primitive),
    /// An operator defined in place.
    Anonymous(Anonymous),
    /// Swan's `operator \ a, _, label: b`; `None` is a hole. The scope is empty, and is there for the
    /// anonymous operator that this becomes: the scopes of the inner operator are its children.
    Partial(Box<Callee>, Vec<(Option<Name>, Option<TermId>)>, ScopeId),
    /// An iterator, or one dimension of a `forward`.
    Iterate(Box<Callee>, Iteration),
    /// `activate`.
    Activate(Box<Callee>, Activation),
    /// `restart .. every` this condition.
    Restart(Box<Callee>, TermId),
}

/// A predefined operator in prefix form.
#[derive(Clone, Copy, Debug)]
pub enum Primitive {
    /// `-$`, `not$`, `lnot$`.
    Unary(UnaryOp),
    /// `+$`.
    Plus,
    /// `$+$` and the like.
    Binary(BinaryOp),
    /// `$div$`.
    IntDiv,
    /// `int$` or `real$`.
    Cast(TypeTermId),
    /// `$times$`.
    Times,
    /// `$@$`.
    Concat,
    /// Swan's `(+)` and the like, for any number of operands.
    Nary(BinaryOp),
    /// Swan's `(@)`.
    NaryConcat,
    /// `reverse`.
    Reverse,
    /// Swan's `transpose`, with its two dimensions, from 1.
    Transpose(u32, u32),
    /// Swan's `pack`.
    Pack,
    /// Swan's `flatten`.
    FlattenRows,
    /// Scade's `(make T)`.
    Make(TypeTermId),
    /// Scade's `(flatten T)`.
    Flatten(TypeTermId),
}

/// An operator defined in place, which may read the flows around it.
#[derive(Debug)]
pub struct Anonymous {
    /// Whether it may hold memories. The body of a `forward` may.
    pub is_node: bool,
    /// Its scope.
    pub scope: ScopeId,
    /// Its inputs, declared in that scope.
    pub inputs: Vec<LocalId>,
    /// Its outputs, declared in that scope. The form with `=>` has one, a synthetic group.
    pub outputs: Vec<LocalId>,
}

/// How an operator is iterated. Inputs and outputs are laid out as [`crate::program::Iteration`] says.
#[derive(Debug)]
pub struct Iteration {
    /// Which iterator it is. A `forward` is a `mapfold`.
    pub form: IteratorForm,
    /// Whether the operator takes the index.
    pub indexed: bool,
    /// For one that may stop early: its `if` condition, and its `default` list.
    pub partial: Option<(TermId, Option<TermId>)>,
    /// How the steps share the operator's memories. A restarted `forward` keeps none between cycles.
    pub sharing: Sharing,
}

/// The three families of iterators.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IteratorForm {
    /// No accumulator.
    Map,
    /// One accumulator, which Swan lets be a group, and no array result.
    Fold,
    /// This many accumulators, which Swan lets be groups. A partial one also gives its last condition.
    MapFold(u32),
}

/// When an activated operator runs, and what it gives otherwise.
#[derive(Debug)]
pub enum Activation {
    /// On a clock.
    Clock(ClockTerm),
    /// On a condition; otherwise it gives this default.
    Default(TermId, TermId),
    /// On a condition; otherwise it holds its outputs, which start from this value.
    Hold(TermId, TermId),
}
