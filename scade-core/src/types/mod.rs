//! The type analysis: the resolved [`Model`] in, a typed [`Program`] out.
//!
//! Each declaration is a *unit*, checked on its own: types, groups and constants in order of
//! dependence, then operators, callees first. Within a unit, literals and undeclared types start as
//! unknowns, which unification decides. A condition on sizes or types that only an instance can
//! decide is kept as a requirement, and checked at the end for every instance.
//!
//! [`Type::Error`] fits anything, and only arises once an error has been reported.

mod access;
mod apply;
mod body;
mod callee;
mod codes;
mod composite;
mod constant;
mod control;
mod declarations;
mod evaluate;
mod expr;
mod finish;
mod flows;
mod group;
mod index;
mod instances;
mod iterate;
mod locals;
mod measure;
mod memory;
mod mismatch;
mod operators;
mod pattern;
mod polynomial;
mod primitive;
mod requirement;
mod size;
mod specialize;
mod type_term;
mod unify;
mod unit;

use crate::diagnostics::Diagnostics;
use crate::names::{self, GroupId, Model};
use crate::program::{OperatorId, Program, Type};
use crate::source::Dialect;
use crate::util::{Arena, deep};

use declarations::Signature;
use group::Group;
use measure::Measures;
use unit::Unit;

/// Checks the types of `model`, and flattens its groups.
pub fn check(model: &Model, diagnostics: &mut Diagnostics) -> Program {
    deep(|| {
        let no_body = names::Body::default();
        let mut checker = Checker {
            model,
            diagnostics,
            program: declarations::outline(model),
            groups: Arena::filled(model.groups.len(), Group::One(Type::Error)),
            signatures: Arena::default(),
            measures: Measures::default(),
            no_body: &no_body,
            unit: Unit::new(None, Dialect::Scade, &no_body),
        };
        checker.statics();
        checker.signatures();
        checker.specializations();
        for &operator in &model.callees_first {
            checker.operator(operator);
        }
        checker.instances();
        checker.program
    })
}

struct Checker<'m> {
    model: &'m Model,
    diagnostics: &'m mut Diagnostics,
    /// The result, filled in as the units are checked.
    program: Program,
    groups: Arena<GroupId, Group<Type>>,
    signatures: Arena<OperatorId, Signature>,
    measures: Measures,
    /// The source of a unit that is not an operator's body.
    no_body: &'m names::Body,
    /// The declaration being checked.
    unit: Unit<'m>,
}
