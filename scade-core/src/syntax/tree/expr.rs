//! Expressions and operator expressions.

use std::sync::Arc;

use super::{CalleeId, ExprId, Forward, Path, ScopeId, TypeId, Var, VariantPattern};
use crate::program::{BinaryOp, UnaryOp};
use crate::source::{Name, Span};

/// An expression. A chain such as a long sum is as deep as it is long.
#[derive(Debug)]
pub struct Expr {
    /// Its form.
    pub kind: ExprKind,
    /// Its text.
    pub span: Span,
}

/// The forms of an expression.
#[derive(Debug)]
pub enum ExprKind {
    /// Stands where a syntax error was reported.
    Error,
    /// A literal. `-1` is a negation.
    Literal(Literal),
    /// A flow, constant, enumerator or size by name.
    Path(Path),
    /// `'s`, the presence of a signal.
    Signal(Name),
    /// `last 'x`.
    Last(Name),
    /// `(a, label: b)` or `()`. Parentheses around one expression leave no trace.
    Group(Vec<GroupItem>),
    /// Swan's `group.(a, 2: b)`.
    Adapt(ExprId, Vec<Renaming>),
    /// The `group` object of a diagram, with an operation.
    Regroup(Regroup, ExprId),
    /// `operator(arguments)`. `int(x)` and `real(x)` are casts unless the model declares the name.
    Apply(CalleeId, Vec<GroupItem>),

    /// A prefix operator.
    Prefix(Prefix, ExprId),
    /// An infix operator, with the span of its symbol.
    Infix(Infix, Span, ExprId, ExprId),
    /// `(e : T)`, Swan's `(e :> T)`, and `int e` or `real e`, whose type is that word.
    Cast(ExprId, TypeId),
    /// `#(list)`.
    AtMostOne(ExprId),
    /// `if` condition `then` first `else` second.
    If(ExprId, ExprId, ExprId),
    /// `(case e of | pattern : e)`.
    Case(ExprId, Vec<(Pattern, ExprId)>),

    /// `fby(values; depth; initials)`. Here and below, a list of other than one item is a group.
    Fby(ExprId, ExprId, ExprId),
    /// Swan's `window<<size>>(initials)(values)`.
    Window(ExprId, ExprId, ExprId),
    /// `e when clock`.
    When(ExprId, Box<ClockExpr>),
    /// Swan's `e when match Case`.
    WhenMatch(ExprId, Path),
    /// `merge(clock; list; list)`, or Swan's `merge(clock)(group)(group)`.
    Merge(ExprId, Vec<ExprId>),

    /// `[list]`.
    Array(Vec<GroupItem>),
    /// `e^size`.
    Repeat(ExprId, ExprId),
    /// `{a: e}`, every item labelled; or Swan's `{group} : T`.
    Struct(Vec<GroupItem>, Option<Box<Path>>),
    /// Swan's `Case {group}`.
    Variant(Box<Path>, Vec<GroupItem>),
    /// Swan's `T group (e)`: the fields of a structure, as a labelled group.
    Destructure(Box<Path>, ExprId),
    /// `e.label`.
    Field(ExprId, Name),
    /// `e[index]`.
    Index(ExprId, ExprId),
    /// `e[first .. last]`.
    Slice(ExprId, ExprId, ExprId),
    /// `transpose(e; 1; 2)`, whose dimensions are integer literals.
    Transpose(ExprId, ExprId, ExprId),
    /// `(e . path default other)`.
    Lookup(ExprId, Vec<Step>, ExprId),
    /// `(e with path = part)`. Only Swan has more than one modifier.
    Update(ExprId, Vec<(Vec<Step>, ExprId)>),
    /// Swan's `forward`.
    Forward(Box<Forward>),
}

/// A literal.
#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    /// `true` or `false`.
    Bool(bool),
    /// A character's code.
    Char(u8),
    /// An integer. One too large for the field is `u128::MAX`. The flag says whether it is decimal.
    Int(u128, Option<IntSuffix>, bool),
    /// A float as text that `str::parse` reads, so that each width rounds once, and its suffix's bits.
    Float(Arc<str>, Option<u8>),
}

/// The suffix of a typed integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct IntSuffix {
    /// Whether it is `_i`, not `_ui`.
    pub signed: bool,
    /// 8, 16, 32 or 64.
    pub bits: u8,
}

/// An operator with one operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prefix {
    /// `-`, `not` or `lnot`.
    Unary(UnaryOp),
    /// `+`.
    Plus,
    /// `pre`.
    Pre,
    /// `reverse`.
    Reverse,
    /// Swan's `!`, which asks to reuse an array's or a structure's memory and changes no value.
    InPlace,
}

/// An operator with two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Infix {
    /// An arithmetic, logical or comparison operator.
    Binary(BinaryOp),
    /// `div`, which takes integers only.
    IntDiv,
    /// `->`.
    Arrow,
    /// Swan's `first pre then`.
    Pre,
    /// `times`.
    Times,
    /// `@`.
    Concat,
}

/// An item of a list or group.
#[derive(Clone, Debug)]
pub struct GroupItem {
    /// Its label. Only the arguments of a diagram's block, wired out of order, have positions.
    pub key: Option<Key>,
    /// Its value.
    pub value: ExprId,
}

/// What picks an item of a group, or an input of an operator.
#[derive(Clone, Debug)]
pub enum Key {
    /// Its label.
    Label(Name),
    /// Its position, from 1.
    Position(u32, Span),
}

impl Key {
    /// Its text.
    pub fn span(&self) -> Span {
        match self {
            Key::Label(name) => name.span,
            Key::Position(_, span) => *span,
        }
    }
}

/// An item of an adaptation.
#[derive(Clone, Debug)]
pub struct Renaming {
    /// The item to take.
    pub from: Key,
    /// Its label in the result, where it is otherwise positional. `a:` is read as `a: a`.
    pub to: Option<Name>,
}

/// What a diagram's `group` object does to the group that it gathers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Regroup {
    /// `byname`: keeps the labelled items.
    ByName,
    /// `bypos`: keeps the positional items.
    ByPosition,
}

/// A step of a path into a value.
#[derive(Clone, Debug)]
pub enum Step {
    /// `.label`.
    Field(Name),
    /// `[index]`.
    Index(ExprId),
}

/// `c`, `not c` or `(c match pattern)`.
#[derive(Clone, Debug)]
pub struct ClockExpr {
    /// The variable.
    pub var: Name,
    /// The value that it must have: `true` for `c`, and `false` for `not c`.
    pub pattern: Pattern,
    /// Its text.
    pub span: Span,
}

/// A pattern.
#[derive(Clone, Debug)]
pub struct Pattern {
    /// Its form.
    pub kind: PatternKind,
    /// Its text.
    pub span: Span,
}

/// The forms of a pattern.
#[derive(Clone, Debug)]
pub enum PatternKind {
    /// `_`, or Swan's `default`.
    Any,
    /// A Boolean, a character or an integer.
    Literal(Literal),
    /// A negative integer.
    Negative(u128, Option<IntSuffix>),
    /// An enumerator, or the bare case of a variant.
    Path(Path),
    /// A case of a variant, with something after it.
    Variant(VariantPattern),
}

/// An operator expression.
#[derive(Debug)]
pub struct Callee {
    /// Its form.
    pub kind: CalleeKind,
    /// Its text.
    pub span: Span,
}

/// The forms of an operator expression.
#[derive(Debug)]
pub enum CalleeKind {
    /// A declared operator, with its size arguments.
    Named(Path, Vec<ExprId>),
    /// `-$`, `not$` and the like, and Swan's `reverse`.
    Prefix(Prefix),
    /// `$+$` and the like.
    Infix(Infix),
    /// Swan's `(+)` and the like, which take any number of operands.
    Nary(Infix),
    /// `(make T)`.
    Make(Path),
    /// `(flatten T)`.
    Unmake(Path),
    /// Swan's `transpose {1, 2}`, with dimensions from 1 and those left out filled in.
    Transpose(u32, u32),
    /// Swan's `pack<<length, count>>`.
    Pack(ExprId, ExprId),
    /// Swan's `flatten`.
    Flatten,
    /// An iterator.
    Iterate(CalleeId, Iteration),
    /// `activate .. every clock`.
    ActivateClock(CalleeId, Box<ClockExpr>),
    /// `activate .. every condition default values`.
    ActivateDefault(CalleeId, ExprId, ExprId),
    /// `activate .. every condition initial default values`, which Swan writes with `last`.
    ActivateHold(CalleeId, ExprId, ExprId),
    /// `restart .. every condition`.
    Restart(CalleeId, ExprId),
    /// Swan's `operator \ a, _, label: b`, with `None` for each `_`.
    Partial(CalleeId, Vec<Option<GroupItem>>),
    /// Swan's anonymous operator.
    Anonymous(Box<Anonymous>),
}

/// An iterator's keyword and operands.
#[derive(Debug)]
pub struct Iteration {
    /// Which family it is of.
    pub family: Family,
    /// Whether its name ends in `i`.
    pub indexed: bool,
    /// The number of steps.
    pub size: ExprId,
    /// The `if` of an iterator whose name has a `w`.
    pub condition: Option<ExprId>,
    /// The `default` of `mapw` or `mapfoldw`.
    pub default: Option<ExprId>,
}

/// The families of iterators.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// `map`.
    Map,
    /// `fold`.
    Fold,
    /// `mapfold`, with the number of accumulators if it is written.
    MapFold(Option<u32>),
}

/// `function (..) returns (..) body`, or `function a, b sections => result`.
#[derive(Debug)]
pub struct Anonymous {
    /// Whether it is declared `node`.
    pub is_node: bool,
    /// Its inputs, which in the short form have no type.
    pub inputs: Vec<Var>,
    /// Its outputs; none in the short form.
    pub outputs: Vec<Var>,
    /// Its body.
    pub body: ScopeId,
    /// The result of the short form, in the body's scope.
    pub result: Option<ExprId>,
}
