//! The units of a program: the instances that are compiled on their own, and the imported ones.

use super::facts::Facts;
use crate::Checked;
use crate::kernel::{Ty, TyKind, Types, UnitId};
use crate::program::{Instance, OperatorId, Status};
use crate::util::{Arena, Map};

/// An instance that callers reach through a function or a `step`.
#[derive(Clone, Debug)]
pub(crate) struct Unit {
    pub instance: Instance,
    /// Its inputs, then its sensors.
    pub inputs: Vec<Ty>,
    /// Its outputs; a sampled one is optional.
    pub outputs: Vec<Ty>,
    /// What it returns: nothing, its one output, or all of them.
    pub result: Ty,
    pub is_node: bool,
    pub imported: bool,
}

/// What the units of one program share.
pub(crate) struct Library<'a> {
    pub checked: &'a Checked,
    pub types: Types,
    pub units: Arena<UnitId, Unit>,
    pub(super) facts: &'a Arena<OperatorId, Facts<'a>>,
    /// The work done so far, which has a limit.
    pub(super) operations: usize,
    ids: Map<Instance, UnitId>,
}

impl Library<'_> {
    /// Calls `work` with an empty library. Nothing can be lowered unless the program is `sound`.
    pub fn with<R>(checked: &Checked, sound: bool, work: impl FnOnce(Library<'_>) -> R) -> R {
        let facts = if sound { Facts::of_all(&checked.program) } else { Arena::default() };
        work(Library {
            checked,
            types: Types::new(),
            units: Arena::default(),
            facts: &facts,
            operations: 0,
            ids: Map::default(),
        })
    }

    pub fn unit(&mut self, instance: Instance) -> UnitId {
        let mut types = std::mem::take(&mut self.types);
        let unit = self.unit_with(&mut types, instance);
        self.types = types;
        unit
    }

    /// Finds or adds the unit of an instance, while a graph holds the types.
    pub(super) fn unit_with(&mut self, types: &mut Types, instance: Instance) -> UnitId {
        if let Some(&unit) = self.ids.get(&instance) {
            return unit;
        }
        let program = &self.checked.program;
        let operator = &program.operators[instance.operator];
        let vars = &operator.body.vars;
        let inputs = operator
            .inputs
            .iter()
            .map(|&var| &vars[var].ty)
            .chain(operator.sensors.iter().map(|&id| &program.sensors[id].ty));
        let inputs = inputs.map(|ty| types.of(program, &instance.ty(program, ty))).collect();
        let outputs = operator.outputs.iter().map(|&var| {
            let ty = types.of(program, &instance.ty(program, &vars[var].ty));
            if vars[var].when.is_some() { types.optional(ty) } else { ty }
        });
        let outputs: Vec<Ty> = outputs.collect();
        let result = match outputs[..] {
            [] => Ty::UNIT,
            [only] => only,
            _ => types.intern(TyKind::Outputs(Some(self.units.next_id()), outputs.clone())),
        };
        let (is_node, imported) = (operator.is_node, operator.status == Status::Imported);
        let unit = self.units.push(Unit { instance: instance.clone(), inputs, outputs, result, is_node, imported });
        self.ids.insert(instance, unit);
        unit
    }
}
