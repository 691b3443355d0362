//! The syntax tree. What can nest lives in the arenas of [`Tree`], and has one parent.

mod body;
mod expr;

pub use body::*;
pub use expr::*;

use crate::diagnostics::Code;
use crate::program::{Attributes, Kind};
use crate::source::{Dialect, FileId, Name, Span};
use crate::util::{Arena, Map, id};

id! {
    /// A list of declarations: a file's, or a package's.
    pub ItemsId
    /// A type expression.
    pub TypeId
    /// An expression.
    pub ExprId
    /// An operator expression.
    pub CalleeId
    /// A scope.
    pub ScopeId
}

/// Every text of one compilation.
#[derive(Debug, Default)]
pub struct Tree {
    /// The texts, in the order they were loaded.
    pub units: Vec<Unit>,
    /// The options of all texts.
    pub options: Options,
    /// Whether `div` or a prefix cast occurs, which marks the dialect before 6.6.
    /// So does a type `int` or `real` that the model does not declare.
    pub legacy: bool,
    /// Whether a text could not be read, or a declaration lost its name to a syntax error,
    /// so that a global name may be unknown through no further fault of the user.
    pub incomplete: bool,
    /// The lists of declarations.
    pub items: Arena<ItemsId, Vec<Item>>,
    /// The type expressions.
    pub types: Arena<TypeId, Type>,
    /// The expressions.
    pub exprs: Arena<ExprId, Expr>,
    /// The operator expressions.
    pub callees: Arena<CalleeId, Callee>,
    /// The scopes.
    pub scopes: Arena<ScopeId, Scope>,
    /// For the operator of a diagram's block, the outputs that wires start from. No key is repeated.
    pub wired_outputs: Map<CalleeId, Vec<Key>>,
}

/// What inner attributes, or the pragmas that stand for them, ask for.
#[derive(Debug, Default)]
pub struct Options {
    /// The operators of `#![root(..)]`, by their paths from the top level.
    pub roots: Vec<Path>,
    /// The files of `#![include(..)]` that are still to load, each with the span of its literal.
    pub(super) includes: Vec<(String, Span)>,
    /// Whether `#![contracts]` is present.
    pub contracts: bool,
    /// The warnings that `#![allow(..)]` silences, by code, or `warnings` for all.
    pub allowed: Vec<Name>,
}

impl Options {
    /// Whether `#![allow(..)]` silences the warning that has this code.
    pub fn allows(&self, code: Code) -> bool {
        self.allowed.iter().any(|name| &*name.text == "warnings" || *name.text == code.to_string())
    }
}

/// One file or inline block.
#[derive(Debug)]
pub struct Unit {
    /// Its text.
    pub file: FileId,
    /// Its language.
    pub dialect: Dialect,
    /// For a Swan file, its namespaces and then its module, from the file's name; else empty.
    pub module: Vec<Name>,
    /// Whether it is a Swan interface.
    pub is_interface: bool,
    /// Whether it is part of `Std`. Its declarations then belong inside that package.
    pub standard: bool,
    /// Its declarations.
    pub items: ItemsId,
}

/// A name after the packages or the module that hold it.
#[derive(Clone, Debug)]
pub struct Path {
    /// The names before the last `::`.
    pub prefix: Vec<Name>,
    /// The last name.
    pub name: Name,
}

impl Path {
    /// Its text.
    pub fn span(&self) -> Span {
        self.prefix.first().map_or(self.name.span, |first| first.span.to(self.name.span))
    }
}

/// An entry of a file or a package.
#[derive(Debug)]
pub enum Item {
    /// `open path`.
    Open(Path),
    /// Swan's `use path as alias`.
    Use(Path, Option<Name>),
    /// A declaration.
    Decl(Box<Decl>),
}

/// A global declaration.
#[derive(Debug)]
pub struct Decl {
    /// Its name.
    pub name: Name,
    /// Its attributes.
    pub attributes: Attributes,
    /// Whether it is declared `private`.
    pub private: bool,
    /// Its `imported` keyword. Swan has none: what it declares and never defines is imported.
    pub imported: Option<Span>,
    /// What it declares.
    pub kind: DeclKind,
}

/// What a declaration declares.
#[derive(Debug)]
pub enum DeclKind {
    /// A package.
    Package(ItemsId),
    /// A type, with its definition and its `is` clause.
    Type(Option<TypeDef>, Option<(Kind, Span)>),
    /// A group. In Scade 6 the type is a [`TypeKind::Group`].
    Group(TypeId),
    /// A constant, with its type and its value. Only Swan may leave the type out.
    Const(Option<TypeId>, Option<ExprId>),
    /// A sensor. Those declared together share their type expression.
    Sensor(TypeId),
    /// A node or function.
    Operator(Operator),
}

/// The right side of a type declaration.
#[derive(Debug)]
pub enum TypeDef {
    /// A type expression. In Swan, a structure is nominal and stands only here or in a variant.
    Alias(TypeId),
    /// An enumeration.
    Enum(Vec<Case>),
    /// Swan's variant.
    Variant(Vec<Case>),
}

/// An enumerator, or a case of a variant.
#[derive(Debug)]
pub struct Case {
    /// Its name.
    pub name: Name,
    /// Its attributes.
    pub attributes: Attributes,
    /// The value that an `enum_val` pragma gives it, with the pragma's span.
    pub discriminant: Option<(i64, Span)>,
    /// What it carries. Labelled fields are a [`TypeKind::Struct`].
    pub payload: Option<TypeId>,
}

/// A type expression.
#[derive(Debug)]
pub struct Type {
    /// Its form.
    pub kind: TypeKind,
    /// Its text.
    pub span: Span,
}

/// The forms of a type expression.
#[derive(Debug)]
pub enum TypeKind {
    /// Stands where a syntax error was reported.
    Error,
    /// A type or a group by name. The predefined types (`bool`, `char`, `int8`, `float32`, and
    /// `int` and `real`) come this way too, because a declaration of such a name wins.
    Named(Path),
    /// `'T`.
    Var(Name),
    /// `signed<<n>>`.
    Signed(ExprId),
    /// `unsigned<<n>>`.
    Unsigned(ExprId),
    /// `T^n`.
    Array(TypeId, ExprId),
    /// `{a: T, b: U}`.
    Struct(Vec<Field>),
    /// `(T, label: U)`.
    Group(Vec<(Option<Name>, TypeId)>),
}

/// A field of a structure type.
#[derive(Debug)]
pub struct Field {
    /// Its label.
    pub name: Name,
    /// Its attributes.
    pub attributes: Attributes,
    /// Its type.
    pub ty: TypeId,
}

/// A node or function.
#[derive(Debug, Default)]
pub struct Operator {
    /// Whether it is declared `node`.
    pub is_node: bool,
    /// Whether it has Swan's `inline`.
    pub inline: bool,
    /// Its size parameters.
    pub sizes: Vec<Name>,
    /// Its inputs.
    pub inputs: Vec<Var>,
    /// Its outputs.
    pub outputs: Vec<Var>,
    /// Its `where` clauses, one for each type variable named.
    pub constraints: Vec<(Name, Kind)>,
    /// What it specializes. Scade 6 allows one at most.
    pub specializes: Vec<Path>,
    /// Its body; `None` for a lone `;`.
    pub body: Option<ScopeId>,
    /// Whether a syntax error may have cost it an input or an output. Calls of it are not checked.
    pub broken_signature: bool,
    /// Whether its text holds a syntax error. The body is then empty, and is not to be checked.
    pub broken: bool,
    /// If it is broken, the identifiers in its text, so that what it may call is not taken for a root.
    pub mentions: Vec<Name>,
}
