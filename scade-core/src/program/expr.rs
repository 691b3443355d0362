//! Expressions, each of which is one flow.

use super::{ApplyId, ConstId, ExprId, ScopeId, SensorId, Size, Type, Value, VarId};
use crate::source::Span;

/// One flow. Its operands belong to its own scope or to one around it.
#[derive(Debug)]
pub struct Expr {
    /// What it computes.
    pub kind: ExprKind,
    /// Its type.
    pub ty: Type,
    /// The scope that it runs in.
    pub scope: ScopeId,
    /// Its text. The flows of one list may share a span.
    pub span: Span,
}

/// What an expression computes. The length of an array result is in its type.
#[derive(Debug)]
pub enum ExprKind {
    /// Stands where an error was reported. It fits any clock, reads nothing and is defined.
    Error,
    /// A scalar literal or an enumerator.
    Literal(Value),
    /// A size parameter, used as a literal.
    Size(Size),
    /// A defined value that is never looked at, such as the first accumulator of a `forward`.
    Placeholder,
    /// A constant.
    Constant(ConstId),
    /// A sensor.
    Sensor(SensorId),
    /// A variable, or the presence of a signal.
    Var(VarId),
    /// `last 'x`.
    Last(VarId),
    /// An output of an application, by position.
    Output(ApplyId, u32),

    /// A prefix operator.
    Unary(UnaryOp, ExprId),
    /// An infix operator.
    Binary(BinaryOp, ExprId, ExprId),
    /// A numeric cast to the expression's type.
    Cast(ExprId),
    /// `#(..)`.
    AtMostOne(Vec<ExprId>),
    /// `if` condition `then` first `else` second.
    If(ExprId, ExprId, ExprId),
    /// `case`. The first pattern that matches wins, and one always does.
    Case(ExprId, Vec<(Pattern, ExprId)>),

    /// `pre x`.
    Pre(ExprId),
    /// `first -> then`.
    Arrow(ExprId, ExprId),
    /// `fby(value; depth; initial)`.
    Fby(ExprId, Size, ExprId),
    /// Swan's `window<<n>>(initial)(value)`.
    Window(ExprId, ExprId),
    /// `count times condition`.
    Times(ExprId, ExprId),
    /// `value when ..`.
    When(ExprId, Sample),
    /// `merge`, with a branch for each case of the clock, `true` first.
    /// The first operand is a [`ExprKind::Var`], unless that is the clock error to report.
    Merge(ExprId, Vec<ExprId>),

    /// `[a, b]`.
    Array(Vec<ExprId>),
    /// `x^n`.
    Repeat(ExprId),
    /// A structure, from its fields in order.
    Struct(Vec<ExprId>),
    /// The case of a variant at this position, with its payload.
    Variant(u32, ExprId),
    /// The payload of the case at this position; zero for another case, and then never looked at.
    Payload(ExprId, u32),
    /// The field at this position.
    Field(ExprId, u32),
    /// `a[i]`, in range.
    Index(ExprId, Size),
    /// The slice that starts at this index, in range.
    Slice(ExprId, Size),
    /// `a @ b`.
    Concat(ExprId, ExprId),
    /// `reverse a`.
    Reverse(ExprId),
    /// Exchanges two dimensions, counted from 0 for the first index.
    Transpose(ExprId, u32, u32),
    /// Swan's `pack`: row `i` of the result is the slice that starts at `i` times this stride.
    Pack(ExprId, Size),
    /// Swan's `flatten`: the rows of a matrix, end to end.
    Flatten(ExprId),
    /// `(value . path default other)`.
    Lookup(ExprId, Vec<Step>, ExprId),
    /// `(value with path = part)`.
    Update(ExprId, Vec<Step>, ExprId),
}

/// A step of a dynamic path.
#[derive(Clone, Copy, Debug)]
pub enum Step {
    /// The field at this position.
    Field(u32),
    /// An index of any integer type, which may be out of range.
    Index(ExprId),
}

/// A clock expression: the cycles where a variable has one value.
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    /// The variable.
    pub var: VarId,
    /// The position of its case: that of an enumerator, or 0 for `true` and 1 for `false`.
    pub case: u32,
    /// The clock expression's text.
    pub span: Span,
}

/// What a branch is chosen for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Pattern {
    /// A case by position, as in [`Sample::case`].
    Case(u32),
    /// An integer, or a character's code.
    Int(i128),
    /// Any value.
    Any,
}

/// A prefix operator. A unary `+` leaves no trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    /// `-`.
    Neg,
    /// `not`.
    Not,
    /// `lnot`.
    BitNot,
}

/// An infix operator. Only a shift has operands of two types.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    /// `+`.
    Add,
    /// `-`.
    Sub,
    /// `*`.
    Mul,
    /// `/`.
    Div,
    /// `mod`.
    Mod,
    /// `land`.
    BitAnd,
    /// `lor`.
    BitOr,
    /// `lxor`.
    BitXor,
    /// `lsl`.
    Shl,
    /// `lsr`.
    Shr,
    /// `and`.
    And,
    /// `or`.
    Or,
    /// `xor`.
    Xor,
    /// `=`.
    Eq,
    /// `<>`.
    Ne,
    /// `<`.
    Lt,
    /// `<=`.
    Le,
    /// `>`.
    Gt,
    /// `>=`.
    Ge,
}

impl ExprKind {
    /// Calls `visit` on each operand. Those of an application are in its [`Apply`](super::Apply).
    pub fn operands(&self, mut visit: impl FnMut(ExprId)) {
        use ExprKind::*;
        match self {
            Error | Literal(_) | Size(_) | Placeholder | Constant(_) | Sensor(_) | Var(_) | Last(_) | Output(..) => {}
            Unary(_, a)
            | Cast(a)
            | Pre(a)
            | When(a, _)
            | Repeat(a)
            | Variant(_, a)
            | Payload(a, _)
            | Field(a, _)
            | Index(a, _)
            | Slice(a, _)
            | Reverse(a)
            | Transpose(a, ..)
            | Pack(a, _)
            | Flatten(a) => visit(*a),
            Binary(_, a, b) | Arrow(a, b) | Fby(a, _, b) | Window(a, b) | Times(a, b) | Concat(a, b) => {
                visit(*a);
                visit(*b);
            }
            If(a, b, c) => {
                visit(*a);
                visit(*b);
                visit(*c);
            }
            AtMostOne(parts) | Array(parts) | Struct(parts) => parts.iter().copied().for_each(visit),
            Case(value, arms) => {
                visit(*value);
                arms.iter().for_each(|arm| visit(arm.1));
            }
            Merge(clock, branches) => {
                visit(*clock);
                branches.iter().copied().for_each(visit);
            }
            Lookup(value, path, other) | Update(value, path, other) => {
                visit(*value);
                for step in path {
                    if let Step::Index(index) = step {
                        visit(*index);
                    }
                }
                visit(*other);
            }
        }
    }
}
