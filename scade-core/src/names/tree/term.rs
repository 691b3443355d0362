//! Expressions, type expressions and patterns.

use super::{GroupId, LocalId};
use crate::program::{ApplyId, BinaryOp, ConstId, SensorId, Type, TypeId, UnaryOp};
use crate::source::{Name, Span};
use crate::util::id;

id! {
    /// An expression of the model.
    pub TermId
    /// A type expression of the model.
    pub TypeTermId
}

/// An expression, which stands for any number of flows.
#[derive(Debug)]
pub struct Term {
    /// What it computes.
    pub kind: TermKind,
    /// Its text.
    pub span: Span,
}

/// What an expression computes. Where the grammar has a list, the operand is a [`TermKind::List`].
#[derive(Clone, Debug)]
pub enum TermKind {
    /// Stands where an error was reported, for any flows of any type.
    /// Its operands are what is left of the text, and may hold errors of their own.
    Error(Vec<TermId>),
    /// A literal.
    Literal(Literal),
    /// One defined flow of any type, which is never looked at.
    Placeholder,
    /// A size parameter of the operator, by position.
    SizeParam(u32),
    /// A constant.
    Constant(ConstId),
    /// A sensor.
    Sensor(SensorId),
    /// The case of an enumeration or variant at this position, with the list between its braces, if any.
    Enumerator(TypeId, u32, Option<TermId>),
    /// A variable, or the presence of a signal.
    Local(LocalId),
    /// `last 'x`.
    Last(LocalId),
    /// An application, in the operator's body. Outside an operator there is [`TermKind::Call`].
    Apply(ApplyId),
    /// An application outside any operator, where it is a type error.
    Call,

    /// `(a, b, label: c)`. No label is written twice.
    List(Vec<(Option<Name>, TermId)>),
    /// Swan's `group.(1, a: b)`.
    Adapt(TermId, Vec<Renaming>),
    /// A diagram's `group byname`: the labelled items of a group.
    Labelled(TermId),
    /// A diagram's `group bypos`: the positional items of a group.
    Positional(TermId),

    /// A prefix operator.
    Unary(UnaryOp, TermId),
    /// A unary `+`.
    Plus(TermId),
    /// Swan's `!`, which changes no value.
    InPlace(TermId),
    /// An infix operator.
    Binary(BinaryOp, TermId, TermId),
    /// `a div b`, on integers only.
    IntDiv(TermId, TermId),
    /// A numeric cast.
    Cast(TermId, TypeTermId),
    /// `#(list)`.
    AtMostOne(TermId),
    /// `if` condition `then` first `else` second.
    If(TermId, TermId, TermId),
    /// `case`.
    Case(TermId, Vec<(Pattern, TermId)>),

    /// `pre x`. Swan's `a pre b` is an arrow to this.
    Pre(TermId),
    /// `first -> then`.
    Arrow(TermId, TermId),
    /// `fby(values; depth; initial)`.
    Fby(TermId, TermId, TermId),
    /// Swan's `window<<size>>(initial)(values)`.
    Window(TermId, TermId, TermId),
    /// `count times condition`.
    Times(TermId, TermId),
    /// `value when ..`.
    When(TermId, ClockTerm),
    /// Swan's `value when match Case`, with the span of the case.
    WhenMatch(TermId, TypeId, u32, Span),
    /// `merge`, with its clock and branches.
    Merge(TermId, Vec<TermId>),

    /// `[list]`.
    Array(TermId),
    /// `x^n`.
    Repeat(TermId, TermId),
    /// Scade's `{a: x, b: y}`. No label is written twice.
    Struct(Vec<(Name, TermId)>),
    /// Swan's `{list}: T`.
    Make(TermId, TypeTermId),
    /// Swan's `T group (value)`: the fields of a structure, as a labelled group.
    Fields(TypeTermId, TermId),
    /// `value.label` or `value[index]`.
    Project(TermId, Step),
    /// `value[first .. last]`.
    Slice(TermId, TermId, TermId),
    /// `a @ b`.
    Concat(TermId, TermId),
    /// Scade's `reverse a`.
    Reverse(TermId),
    /// Scade's `transpose(a; i; j)`, with the dimensions as written, from 1.
    Transpose(TermId, u32, u32),
    /// `(value . path default other)`.
    Lookup(TermId, Vec<Step>, TermId),
    /// `(value with path = part; ..)`.
    Update(TermId, Vec<(Vec<Step>, TermId)>),
}

/// A literal. A number has a type when it has a suffix.
#[derive(Clone, Debug)]
pub enum Literal {
    /// `true` or `false`.
    Bool(bool),
    /// A character's code.
    Char(u8),
    /// An integer, which is negative only in a pattern.
    Int {
        /// Its value.
        value: i128,
        /// Whether it is written in base 10, and so may be a float.
        decimal: bool,
        /// The type of its suffix.
        suffix: Option<Type>,
    },
    /// A float, as each width reads it, and the type of its suffix.
    Float(f32, f64, Option<Type>),
}

/// A step of a path.
#[derive(Clone, Debug)]
pub enum Step {
    /// `.label`.
    Field(Name),
    /// `[index]`.
    Index(TermId),
}

/// One item of a group adaptation.
#[derive(Clone, Debug)]
pub struct Renaming {
    /// The item that it takes.
    pub from: Selector,
    /// Its label in the result; without one, it takes the next position.
    pub to: Option<Name>,
}

/// An item of a group.
#[derive(Clone, Debug)]
pub enum Selector {
    /// By position, from 1.
    Position(u32, Span),
    /// By label.
    Label(Name),
}

/// A clock expression. `h` has the pattern `true`, and `not h` has `false`.
#[derive(Clone, Debug)]
pub struct ClockTerm {
    /// The variable.
    pub local: LocalId,
    /// The value that it must have.
    pub pattern: Pattern,
    /// The clock expression's text.
    pub span: Span,
}

/// What a branch is chosen for.
#[derive(Clone, Debug)]
pub struct Pattern {
    /// What it matches.
    pub kind: PatternKind,
    /// Its text.
    pub span: Span,
}

/// What a pattern matches.
#[derive(Clone, Debug)]
pub enum PatternKind {
    /// Stands where an error was reported. It may cover any value, and repeats none.
    Error,
    /// The `then` (true) or `else` (false) of an `activate if`.
    Branch(bool),
    /// A literal.
    Literal(Literal),
    /// The case of an enumeration or variant at this position.
    Case(TypeId, u32),
    /// A constant.
    Constant(ConstId),
    /// `_` or `default`.
    Any,
}

/// A type expression, or a group.
#[derive(Debug)]
pub struct TypeTerm {
    /// What it stands for.
    pub kind: TypeTermKind,
    /// Its text.
    pub span: Span,
}

/// What a type expression stands for.
#[derive(Debug)]
pub enum TypeTermKind {
    /// A predefined type, a type variable of the operator, or [`Type::Error`].
    Plain(Type),
    /// `signed<<n>>`.
    Signed(TermId),
    /// `unsigned<<n>>`.
    Unsigned(TermId),
    /// A declared type.
    Named(TypeId),
    /// A declared group, wherever it stands.
    NamedGroup(GroupId),
    /// `T^n`.
    Array(TypeTermId, TermId),
    /// A structure, with the declaration that makes it nominal in Swan. No label is written twice.
    Struct(Option<TypeId>, Vec<(Name, TypeTermId)>),
    /// `(T, label: U)`. No label is written twice.
    Group(Vec<(Option<Name>, TypeTermId)>),
}
