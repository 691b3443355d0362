//! A quick proof that a program is within the limits, which spares `scade check` the lowering.
//!
//! It bounds each unit's state from above, by counting a memory for all that could have one.

use super::Library;
use crate::kernel::Types;
use crate::limits;
use crate::program::{Activation, Callee, CalleeKind, ExprKind, Instance, Program, Sharing, Type};
use crate::util::{Map, deep};

/// More bytes than the flags, counters and cursors of any one construct.
const SLACK: u64 = 32;

struct Bounds<'a> {
    program: &'a Program,
    types: Types,
    known: Map<Instance, u64>,
}

impl Library<'_> {
    /// Whether the units so far, and all that they call, surely pass no limit.
    pub fn is_within_limits(&self) -> bool {
        let program = &self.checked.program;
        // Only these two make a call count towards `limits::OPERATIONS`.
        if program.contracts || self.checked.causality.values().any(|it| it.in_feedback.as_slice().contains(&true)) {
            return false;
        }
        let mut bounds = Bounds { program, types: Types::new(), known: Map::default() };
        self.units.values().all(|unit| bounds.state(&unit.instance) <= limits::BYTES)
    }
}

impl Bounds<'_> {
    fn state(&mut self, instance: &Instance) -> u64 {
        if let Some(&bytes) = self.known.get(instance) {
            return bytes;
        }
        let operator = &self.program.operators[instance.operator];
        // The body of an anonymous operator is part of this one, so its loops are taken to surround all of it.
        let (mut bytes, mut copies, mut remembers) = (0u64, 1u64, operator.is_node);
        for apply in operator.body.applies.values() {
            bytes = bytes.saturating_add(self.callee(instance, &apply.callee));
            for layer in apply.callee.layers() {
                let CalleeKind::Iterate(inner, iteration) = &layer.kind else { continue };
                remembers |= iteration.sharing == Sharing::Restarted;
                if matches!(inner.innermost().kind, CalleeKind::Anonymous(_)) {
                    copies = copies.saturating_mul(self.lanes(instance, layer));
                }
            }
        }
        let bytes = bytes.saturating_add(if remembers { self.memories(instance) } else { 0 }).saturating_mul(copies);
        self.known.insert(instance.clone(), bytes);
        bytes
    }

    /// The memories of a body, without those of its callees.
    fn memories(&mut self, instance: &Instance) -> u64 {
        let body = &self.program.operators[instance.operator].body;
        let mut bytes = SLACK * (1 + body.exprs.len() + body.scopes.len()) as u64;
        for var in body.vars.values() {
            // One for `last`, and one for a probe.
            bytes = bytes.saturating_add(self.values(instance, &var.ty, 2));
        }
        for expr in body.exprs.values() {
            let count = match &expr.kind {
                ExprKind::Pre(_) => 1,
                ExprKind::Window(..) => 2,
                ExprKind::Fby(_, depth, _) => instance.size(self.program, depth).unsigned_abs() + 1,
                _ => continue,
            };
            bytes = bytes.saturating_add(self.values(instance, &expr.ty, count));
        }
        bytes
    }

    fn callee(&mut self, instance: &Instance, callee: &Callee) -> u64 {
        let inner = callee.inner().map_or(0, |inner| deep(|| self.callee(instance, inner)));
        match &callee.kind {
            CalleeKind::Named(operator, types, sizes) => {
                deep(|| self.state(&instance.callee(self.program, *operator, types, sizes)))
            }
            CalleeKind::Activate(_, Activation::Hold(..)) => {
                callee.outputs.iter().fold(inner, |bytes, ty| bytes.saturating_add(self.values(instance, ty, 1)))
            }
            _ => inner.saturating_mul(self.lanes(instance, callee)),
        }
    }

    /// How many copies `callee` keeps of the state of what is inside it.
    fn lanes(&self, instance: &Instance, callee: &Callee) -> u64 {
        match &callee.kind {
            CalleeKind::Iterate(_, iteration) if iteration.sharing == Sharing::PerIndex => {
                instance.size(self.program, &iteration.size).max(1) as u64
            }
            _ => 1,
        }
    }

    /// The room for `count` values, each of which may be kept as an optional one.
    fn values(&mut self, instance: &Instance, ty: &Type, count: u64) -> u64 {
        let ty = self.types.of(self.program, &instance.ty(self.program, ty));
        self.types.bytes(ty).saturating_add(1).saturating_mul(count).saturating_add(SLACK)
    }
}
