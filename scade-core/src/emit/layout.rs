//! The number that tells one layout of a node's state from another, in saved states.
//!
//! Users keep these, so it must not change unless the layout does.

use super::operators::Interface;
use super::writer::Writer;
use crate::kernel::{Content, Ty, TyKind};

/// FNV-1a.
struct Hash(u32);

impl Hash {
    fn add(&mut self, part: impl ToString) {
        for byte in part.to_string().bytes().chain([0]) {
            self.0 = (self.0 ^ u32::from(byte)).wrapping_mul(0x0100_0193);
        }
    }
}

impl Writer<'_> {
    /// Covers each field's name, type and scalar first value. A callee's state has a number of its own.
    pub(super) fn layout(&self, it: &Interface<'_>) -> u32 {
        let mut hash = Hash(0x811c_9dc5);
        for id in it.fields() {
            let memory = &self.graph.memories[id];
            hash.add(&self.fields[id]);
            self.lanes(id).for_each(|size| hash.add(size));
            if let Content::Value(ty, _) = memory.content {
                self.add_type(ty, &mut hash);
                hash.add(self.graph.bits(memory.first).unwrap_or(0));
            }
        }
        it.compiled.iter().flat_map(|compiled| &compiled.contracts).for_each(|contract| hash.add(&contract.name.text));
        hash.0
    }

    fn add_type(&self, ty: Ty, hash: &mut Hash) {
        let (emitter, types) = (self.emitter, &self.emitter.plan.types);
        match types[ty] {
            TyKind::Array(_, length) => hash.add(length),
            TyKind::Optional(_) => hash.add('?'),
            TyKind::Imported(id) => hash.add(&emitter.program.types[id].decl.name.text),
            TyKind::Struct(..) | TyKind::Enum(..) | TyKind::States(..) => {
                hash.add(emitter.names.members[&ty].join(" "))
            }
            _ => hash.add(emitter.suffix(ty)),
        }
        types.parts(ty).into_iter().for_each(|part| self.add_type(part, hash));
    }
}
