//! The typed program: what type checking produces, and every later stage reads.
//!
//! Names are indexes. Groups and lists are gone: each variable and each expression is one flow.
//! Automata, blocks and generic operators are still as the user wrote them.

mod apply;
mod body;
mod control;
mod definitions;
mod expr;
mod instance;
mod show;
mod types;
mod value;

pub use apply::*;
pub use body::*;
pub use control::*;
pub use definitions::*;
pub use expr::*;
pub use instance::*;
pub use types::*;
pub use value::*;

use crate::source::{Dialect, Name, Span};
use crate::util::{Arena, Map, id};

id! {
    /// A package, or a Swan module or namespace.
    pub PackageId
    /// A type declaration.
    pub TypeId
    /// A constant.
    pub ConstId
    /// A sensor.
    pub SensorId
    /// A node or function.
    pub OperatorId
}

impl PackageId {
    /// The unnamed top level.
    pub const TOP: PackageId = PackageId::new(0);
}

/// A whole model.
#[derive(Debug, Default)]
pub struct Program {
    /// The packages, each after its parent. The first is [`PackageId::TOP`].
    pub packages: Arena<PackageId, Package>,
    /// The declared types.
    pub types: Arena<TypeId, TypeDecl>,
    /// The aliases of structures, by [`StructType::fingerprint`].
    pub structures: Map<u64, Vec<TypeId>>,
    /// The constants.
    pub constants: Arena<ConstId, Constant>,
    /// The sensors.
    pub sensors: Arena<SensorId, Sensor>,
    /// The operators.
    pub operators: Arena<OperatorId, Operator>,
    /// Every operator, after those it calls and after the specializations of those.
    pub callees_first: Vec<OperatorId>,
    /// The operators whose outputs must be defined at the first cycle.
    pub roots: Vec<OperatorId>,
    /// Whether `#![root]` chose the roots, so that only what they reach is expanded.
    pub roots_are_named: bool,
    /// Whether `#![contracts]` asks for run-time monitors.
    pub contracts: bool,
}

/// What is written on a declaration for Rust's sake, as attributes or as pragmas.
#[derive(Clone, Debug, Default)]
pub struct Attributes {
    /// The lines of its doc comment.
    pub docs: Vec<String>,
    /// Attributes to pass through, each as Rust text with its `#[` and `]`.
    pub passed: Vec<(String, Span)>,
    /// The `path` of `#[rust(path)]`, as Rust text.
    pub rust_path: Option<(String, Span)>,
    /// The `Adapter` of `#[rust(path, with = Adapter)]`, which does a numeric type's arithmetic.
    pub rust_with: Option<(String, Span)>,
}

/// What every declaration has.
#[derive(Clone, Debug)]
pub struct Decl {
    /// Its name.
    pub name: Name,
    /// The package that holds it. The top level holds itself.
    pub package: PackageId,
    /// Whether it is public.
    pub public: bool,
    /// Its attributes.
    pub attributes: Attributes,
}

/// A package.
#[derive(Clone, Debug)]
pub struct Package {
    /// Its declaration.
    pub decl: Decl,
    /// Whether it is part of `Std`, which holds no root, raises no warning and is not exported.
    pub standard: bool,
}

/// A type declaration.
#[derive(Debug)]
pub struct TypeDecl<T = Type> {
    /// Its declaration.
    pub decl: Decl,
    /// What it stands for.
    pub def: TypeDef<T>,
}

/// What a type's name stands for.
#[derive(Debug)]
pub enum TypeDef<T = Type> {
    /// Another name for a type. Structures are declared this way, Swan's nominal ones too.
    Alias(T),
    /// An enumeration, or Swan's variant when some case has a payload.
    Enum(Vec<EnumCase<T>>),
    /// A Rust type, with its numeric kind if it has one.
    Imported(Option<Kind>),
}

/// An enumerator, or a case of a variant.
#[derive(Debug)]
pub struct EnumCase<T = Type> {
    /// Its name.
    pub name: Name,
    /// Its attributes.
    pub attributes: Attributes,
    /// Its value in Rust. Either all cases of a type have one, each different, or none has.
    pub discriminant: Option<i64>,
    /// What it carries. Several fields are one structure that is not nominal.
    pub payload: Option<T>,
}

/// A constant.
#[derive(Debug)]
pub struct Constant {
    /// Its declaration.
    pub decl: Decl,
    /// Its type.
    pub ty: Type,
    /// Whether Rust gives its value.
    pub imported: bool,
    /// Its value; `None` when imported, or after an error.
    pub value: Option<Value>,
}

/// A sensor.
#[derive(Debug)]
pub struct Sensor<T = Type> {
    /// Its declaration.
    pub decl: Decl,
    /// Its type.
    pub ty: T,
}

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
    /// Its type variables, which [`Type::Var`] indexes.
    pub type_params: Vec<(Name, Option<Kind>)>,
    /// Its size parameters, which [`Size::Param`] indexes.
    pub size_params: Vec<Name>,
    /// Its inputs, declared in the body's top scope.
    pub inputs: Vec<VarId>,
    /// Its outputs, declared in the body's top scope.
    pub outputs: Vec<VarId>,
    /// The sensors that it reads, itself or through calls, in order of declaration.
    pub sensors: Vec<SensorId>,
    /// The operators that specialize it.
    pub specializations: Vec<OperatorId>,
    /// How far its body can be trusted.
    pub status: Status,
    /// Its variables and equations.
    pub body: Body,
}

/// How far an operator's body can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// Every flow has one definition. After an error, some expressions are [`ExprKind::Error`].
    Defined,
    /// Rust defines it; the body only declares the inputs and outputs.
    Imported,
    /// An error was reported, and only the inputs and outputs hold. The later analyses skip it,
    /// and give it the signature least likely to cause errors in its callers.
    Broken,
}

impl Operator {
    /// Whether it has type variables or size parameters.
    pub fn is_generic(&self) -> bool {
        !self.type_params.is_empty() || !self.size_params.is_empty()
    }
}

impl Program {
    /// Whether Rust code can name an operator: it has a body, is not generic, and is not part of `Std`.
    pub(crate) fn has_interface(&self, id: OperatorId) -> bool {
        let operator = &self.operators[id];
        operator.status != Status::Imported && !operator.is_generic() && !self.packages[operator.decl.package].standard
    }

    /// The cases of an enumeration or variant; none for another type.
    pub fn cases(&self, id: TypeId) -> &[EnumCase] {
        match &self.types[id].def {
            TypeDef::Enum(cases) => cases,
            _ => &[],
        }
    }

    /// A declaration's name with its packages, as in `Motor::Drive::Filter`.
    pub fn path(&self, decl: &Decl) -> String {
        let mut parts = vec![&*decl.name.text];
        let mut package = decl.package;
        while package != PackageId::TOP {
            let outer = &self.packages[package].decl;
            parts.push(&outer.name.text);
            package = outer.package;
        }
        parts.reverse();
        parts.join("::")
    }
}
