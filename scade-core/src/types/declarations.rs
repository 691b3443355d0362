//! Types, groups, sensors and the signatures of operators.

use super::apply::Port;
use super::group::Group;
use super::requirement::{Need, Requirements};
use super::unify::narrowest;
use super::{Checker, codes};
use crate::diagnostics::Diagnostic;
use crate::names::{self, LocalId, LocalType, Model, Static};
use crate::program::{
    Body, Constant, EnumCase, Operator, OperatorId, Program, Sensor, Type, TypeDecl, TypeDef, TypeId,
};
use crate::source::{Dialect, Span};
use crate::util::Map;

/// What the callers of an operator need to know of it.
#[derive(Debug, Default)]
pub struct Signature {
    pub inputs: Vec<Port>,
    pub outputs: Vec<Port>,
    /// What its instances must satisfy.
    pub requirements: Requirements,
    /// For each size parameter, a place where the body reads it and nothing tells as which type.
    pub untyped_sizes: Vec<Option<Span>>,
    /// Whether it has no error, so that its instances are worth checking.
    pub is_sound: bool,
}

/// The program with every declaration in its place, and nothing checked yet.
pub fn outline(model: &Model) -> Program {
    let types = model.types.values().map(|declared| TypeDecl {
        decl: declared.decl.clone(),
        def: match declared.def {
            names::TypeDef::Imported(kind) => TypeDef::Imported(kind),
            _ => TypeDef::Alias(Type::Error),
        },
    });
    let constants = model.constants.values().map(|constant| Constant {
        decl: constant.decl.clone(),
        ty: Type::Error,
        imported: constant.imported,
        value: None,
    });
    let operators = model.operators.values().map(|operator| Operator {
        decl: operator.decl.clone(),
        dialect: operator.dialect,
        is_node: operator.is_node,
        inline: operator.inline,
        type_params: operator.type_params.iter().map(|param| (param.0.clone(), None)).collect(),
        size_params: operator.size_params.clone(),
        inputs: Vec::new(),
        outputs: Vec::new(),
        sensors: operator.sensors.clone(),
        specializations: operator.specializations.clone(),
        status: operator.status,
        body: Body::default(),
    });
    Program {
        packages: model.packages.clone(),
        types: types.collect(),
        structures: Map::default(),
        constants: constants.collect(),
        sensors: model.sensors.values().map(|sensor| Sensor { decl: sensor.decl.clone(), ty: Type::Error }).collect(),
        operators: operators.collect(),
        callees_first: model.callees_first.clone(),
        roots: model.roots.clone(),
        roots_are_named: model.roots_are_named,
        contracts: model.contracts,
    }
}

impl Checker<'_> {
    /// Checks the types, groups, constants and sensors.
    pub(super) fn statics(&mut self) {
        let model = self.model;
        let operators = model.operators.values().map(|operator| operator.dialect);
        let mut dialects = operators.chain(model.constants.values().map(|constant| constant.dialect));
        let dialect = dialects.find(|dialect| *dialect == Dialect::Swan).unwrap_or(Dialect::Scade);
        for &declaration in &model.order {
            self.start_static(None, dialect);
            match declaration {
                Static::Type(id) => self.type_declaration(id),
                Static::Group(id) => self.groups[id] = self.group_type(model.groups[id].def),
                Static::Constant(id) => self.constant(id),
            }
        }
        for (id, sensor) in model.sensors.iter() {
            self.start_static(None, dialect);
            self.program.sensors[id].ty = self.one_type(sensor.ty);
        }
    }

    fn type_declaration(&mut self, id: TypeId) {
        let declared = &self.model.types[id];
        match &declared.def {
            names::TypeDef::Imported(_) => {}
            names::TypeDef::Alias(ty) => {
                let ty = self.one_type(*ty);
                if let Type::Struct(of) = &ty {
                    self.program.structures.entry(of.fingerprint()).or_default().push(id);
                }
                self.program.types[id].def = TypeDef::Alias(ty);
            }
            names::TypeDef::Enum(cases) => {
                let cases = cases.iter().map(|case| EnumCase {
                    name: case.name.clone(),
                    attributes: case.attributes.clone(),
                    discriminant: case.discriminant,
                    payload: case.payload.map(|payload| self.one_type(payload)),
                });
                self.program.types[id].def = TypeDef::Enum(cases.collect());
                if let Some(excess) = self.measures.add_variant(&self.program, id).excess(declared.decl.name.span) {
                    self.program.types[id].def = TypeDef::Alias(self.past_limit(excess));
                }
            }
        }
    }

    /// Checks what each operator says of its type variables, inputs and outputs.
    pub(super) fn signatures(&mut self) {
        for (id, operator) in self.model.operators.iter() {
            self.start_static(Some(id), operator.dialect);
            self.kinds(id);
            let inputs = operator.inputs.iter().map(|&local| self.port(id, local)).collect();
            let outputs = operator.outputs.iter().map(|&local| self.port(id, local)).collect();
            let mut signature = Signature {
                inputs,
                outputs,
                requirements: std::mem::take(&mut self.unit.requirements),
                untyped_sizes: vec![None; operator.size_params.len()],
                is_sound: self.unit.troubles == 0,
            };
            for (port, &local) in signature.inputs.iter_mut().zip(&operator.inputs) {
                port.default = self.input_default(&operator.body.locals[local], &port.shape);
            }
            for promise in &operator.promises {
                let mut locals = operator.inputs.iter().chain(&operator.outputs);
                let ports = signature.inputs.iter().chain(&signature.outputs);
                if let Some((port, _)) = ports.zip(&mut locals).find(|(_, local)| **local == promise.local) {
                    self.keep_promise(id, promise, &port.shape);
                }
            }
            self.signatures.push(signature);
        }
    }

    fn kinds(&mut self, id: OperatorId) {
        for (position, (name, kinds)) in self.model.operators[id].type_params.iter().enumerate() {
            let mut narrow = None;
            for &(kind, span) in kinds {
                let known = narrow.unwrap_or(kind);
                narrow = Some(narrowest(known, kind).unwrap_or_else(|| {
                    let message = format!("no type is both `{}` and `{}`", known.keyword(), kind.keyword());
                    let error = Diagnostic::new(codes::DECLARATION, span, message);
                    self.report(error.help(format!("give `'{}` one kind", name.text)));
                    known
                }));
            }
            self.program.operators[id].type_params[position].1 = narrow;
        }
    }

    fn port(&mut self, operator: OperatorId, local: LocalId) -> Port {
        let local = &self.model.operators[operator].body.locals[local];
        let shape = match local.ty {
            LocalType::Declared(ty) => self.group_type(ty),
            _ => Group::One(Type::Error),
        };
        if self.generics().is_some_and(Operator::is_generic) {
            shape.each(&mut |ty| self.bound_in_instances(ty, local.name.span));
        }
        Port { name: Some(local.name.clone()), shape, default: None }
    }

    /// Leaves it to the instances to check that a type with parameters is within the limits.
    pub(super) fn bound_in_instances(&mut self, ty: &Type, span: Span) {
        if matches!(ty, Type::Array(..) | Type::Struct(_)) && self.measure(ty).is_open {
            self.keep(Need::Bounded(ty.clone()), span);
        }
    }

    /// Checks that an input or output has the type and default that its interface gives it.
    fn keep_promise(&mut self, id: OperatorId, promise: &names::Promise, defined: &Group<Type>) {
        let operator = &self.model.operators[id];
        let local = &operator.body.locals[promise.local];
        self.start_static(Some(id), operator.dialect);
        let promised = self.group_type(promise.ty);
        let place = self.model.type_terms[promise.ty].span;
        if !self.same_types(&promised, defined, place) {
            let (found, expected) = (self.describe_group(defined), self.describe_group(&promised));
            let message = format!("`{}` is {found} here, but {expected} in the interface", local.name.text);
            return self.disagree(local.name.span, message, place);
        }
        if let (Some(promised), Some(given)) = (promise.default, local.default)
            && !self.same_defaults(promised, given, defined)
        {
            let message = format!("the default of `{}` is not the one in the interface", local.name.text);
            self.disagree(self.term(given).span, message, self.term(promised).span);
        }
    }

    /// Whether two groups have the same labels, in any order, and the same types.
    pub(super) fn same_types(&mut self, a: &Group<Type>, b: &Group<Type>, span: Span) -> bool {
        let (types, spread) = (a.flows(), super::group::Spread::new(a, b));
        let is_spoilt = types.iter().chain(&b.flows()).any(|ty| *ty == Type::Error);
        is_spoilt
            || (spread.surplus.is_empty()
                && a.labels().len() == b.labels().len()
                && std::iter::zip(&types, &spread.slots)
                    .all(|(a, b)| b.as_ref().is_some_and(|b| self.unify(a, b, span))))
    }

    fn describe_group(&mut self, group: &Group<Type>) -> String {
        let Group::Many(members) = group else { return self.describe(group.single().unwrap_or(&Type::Error)) };
        let members = members.iter().map(|(label, part)| {
            let label = label.text().map(|label| format!("{label}: ")).unwrap_or_default();
            label + self.describe_group(part).trim_matches('`')
        });
        format!("`({})`", members.collect::<Vec<_>>().join(", "))
    }

    pub(super) fn disagree(&mut self, span: Span, message: String, interface: Span) {
        let error = Diagnostic::new(codes::INTERFACE, span, message).related(interface, "the interface says this");
        self.report(error.help("make the definition and the interface agree"));
    }
}
