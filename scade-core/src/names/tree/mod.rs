//! The resolved tree: what the namespace analysis produces, and the type checker reads.
//!
//! Names are indexes, but for labels, which only a type can tell. Groups are not flattened yet:
//! a [`Local`] or a [`Term`] may stand for any number of flows. Packages, declarations, scopes,
//! blocks and automata have the indexes that they keep in the typed program.
//!
//! Diagrams and `forward` are gone: they have become equations, and iterations of anonymous operators.

mod body;
mod callee;
mod term;

pub use body::*;
pub use callee::*;
pub use term::*;

use crate::program::{self, ConstId, Decl, Kind, OperatorId, Package, PackageId, SensorId, Status, TypeId};
use crate::source::{Dialect, Name, Span};
use crate::util::{Arena, id};

id! {
    /// A group declaration.
    pub GroupId
}

/// A whole model.
#[derive(Debug, Default)]
pub struct Model {
    /// The packages, each after its parent. The first is [`PackageId::TOP`].
    pub packages: Arena<PackageId, Package>,
    /// The declared types.
    pub types: Arena<TypeId, TypeDecl>,
    /// The declared groups.
    pub groups: Arena<GroupId, GroupDecl>,
    /// The constants.
    pub constants: Arena<ConstId, Constant>,
    /// The sensors.
    pub sensors: Arena<SensorId, Sensor>,
    /// The operators.
    pub operators: Arena<OperatorId, Operator>,
    /// Every expression, each after its operands. None is used twice, but for the sizes in a
    /// type term and those of a `forward`.
    pub terms: Arena<TermId, Term>,
    /// Every type expression, each after its parts. Several variables may share one.
    pub type_terms: Arena<TypeTermId, TypeTerm>,
    /// Every type, group and constant, after those that its definition names.
    /// The definition of a recursive one has been replaced by an error.
    pub order: Vec<Static>,
    /// Every operator, after those it calls and after the specializations of those.
    /// Recursive operators are [`Status::Broken`], and in any order among themselves.
    pub callees_first: Vec<OperatorId>,
    /// The operators whose outputs must be defined at the first cycle.
    pub roots: Vec<OperatorId>,
    /// Whether `#![root]` chose the roots.
    pub roots_are_named: bool,
    /// Whether `#![contracts]` asks for run-time monitors.
    pub contracts: bool,
    /// Whether it uses the dialect before 6.6, where an unconstrained literal is an `int` or a `real`.
    pub legacy: bool,
}

/// A declaration that is elaborated at compile time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Static {
    /// A type.
    Type(TypeId),
    /// A group.
    Group(GroupId),
    /// A constant.
    Constant(ConstId),
}

/// A type declaration.
pub type TypeDecl = program::TypeDecl<TypeTermId>;

/// What a type's name stands for.
pub type TypeDef = program::TypeDef<TypeTermId>;

/// An enumerator, or a case of a variant.
pub type EnumCase = program::EnumCase<TypeTermId>;

/// A group declaration.
#[derive(Debug)]
pub struct GroupDecl {
    /// Its declaration.
    pub decl: Decl,
    /// What it stands for.
    pub def: TypeTermId,
}

/// A constant.
#[derive(Debug)]
pub struct Constant {
    /// Its declaration.
    pub decl: Decl,
    /// The language whose rules apply to it.
    pub dialect: Dialect,
    /// Its type, which Swan may leave to its value.
    pub ty: Option<TypeTermId>,
    /// The type that a Swan interface gives it, when its definition gives one too. They must agree.
    pub promised: Option<TypeTermId>,
    /// Whether Rust gives its value.
    pub imported: bool,
    /// Its value. One that is not imported always has one; an imported one must not.
    pub value: Option<TermId>,
}

/// A sensor.
pub type Sensor = program::Sensor<TypeTermId>;

/// A node or function.
#[derive(Debug)]
pub struct Operator {
    /// Its declaration.
    pub decl: Decl,
    /// The language whose rules apply to it.
    pub dialect: Dialect,
    /// Whether it is declared `node`.
    pub is_node: bool,
    /// Whether it has Swan's `inline`.
    pub inline: bool,
    /// Its type variables, each with the kinds that `where` gives it.
    pub type_params: Vec<(Name, Vec<(Kind, Span)>)>,
    /// Its size parameters.
    pub size_params: Vec<Name>,
    /// Its inputs, declared with a type in the body's top scope.
    pub inputs: Vec<LocalId>,
    /// Its outputs, declared with a type in the body's top scope.
    pub outputs: Vec<LocalId>,
    /// What a Swan interface says of its inputs and outputs, when a body defines it.
    pub promises: Vec<Promise>,
    /// The sensors that it reads, itself or through calls, in order of declaration.
    pub sensors: Vec<SensorId>,
    /// The operators that it specializes, with the span of each name. No rule on them is checked yet.
    pub specializes: Vec<(OperatorId, Span)>,
    /// The operators that specialize it.
    pub specializations: Vec<OperatorId>,
    /// How far its body can be trusted. The types of a broken body can still be checked.
    pub status: Status,
    /// Its variables and equations.
    pub body: Body,
}

/// An input or output as a Swan interface declares it. The definition must agree.
#[derive(Debug)]
pub struct Promise {
    /// The definition's variable, which has the same name, and a default if this input has one.
    pub local: LocalId,
    /// The interface's type.
    pub ty: TypeTermId,
    /// The interface's default.
    pub default: Option<TermId>,
}
