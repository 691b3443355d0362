//! Closed types, interned.

use std::ops::Index;
use std::sync::Arc;

use super::UnitId;
use crate::program::{AutomatonId, OperatorId, Program, StructType, Type, TypeId};
use crate::util::{Arena, Map, id};

id! {
    /// A type in [`Types`].
    pub(crate) Ty
}

/// The types that every table starts with, in the order of the constants below.
const BASIC: [TyKind; 6] =
    [TyKind::Error, TyKind::Bool, TyKind::Index, TyKind::F32, TyKind::F64, TyKind::Outputs(None, Vec::new())];

impl Ty {
    pub(crate) const ERROR: Ty = Ty::new(0);
    pub(crate) const BOOL: Ty = Ty::new(1);
    pub(crate) const INDEX: Ty = Ty::new(2);
    pub(crate) const F32: Ty = Ty::new(3);
    pub(crate) const F64: Ty = Ty::new(4);
    pub(crate) const UNIT: Ty = Ty::new(5);

    /// The integer type of 8, 16, 32 or 64 bits.
    pub(crate) fn int(signed: bool, bits: u32) -> Ty {
        Ty::new(Ty::UNIT.index() + 1 + 2 * (bits.trailing_zeros() as usize - 3) + usize::from(signed))
    }

    /// The narrowest integer type that holds `low..=high`.
    pub(crate) fn holding(low: i128, high: i128) -> Ty {
        let mut bits = 8;
        while bits < 64 && if low < 0 { low < -(1 << (bits - 1)) || high >= 1 << (bits - 1) } else { high >= 1 << bits }
        {
            bits *= 2;
        }
        Ty::int(low < 0, bits)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum TyKind {
    Error,
    Bool,
    Int {
        signed: bool,
        bits: u32,
    },
    F32,
    F64,
    /// `usize`. Arithmetic on it never leaves the range of an array's indexes.
    Index,
    Array(Ty, u32),
    Struct(Arc<StructType>, Vec<Ty>),
    /// An enumeration or variant, with the payload of each case.
    Enum(TypeId, Vec<Option<Ty>>),
    /// The states of an automaton, and how many there are.
    States(OperatorId, AutomatonId, u32),
    Imported(TypeId),
    Optional(Ty),
    /// What a unit returns, unless that is one value.
    Outputs(Option<UnitId>, Vec<Ty>),
}

#[derive(Debug)]
struct Entry {
    kind: TyKind,
    bytes: u64,
    opaque: bool,
}

/// Every closed type met so far, each after its parts.
#[derive(Debug, Default)]
pub(crate) struct Types {
    entries: Arena<Ty, Entry>,
    interned: Map<TyKind, Ty>,
    enums: Map<TypeId, Ty>,
}

impl Index<Ty> for Types {
    type Output = TyKind;

    #[inline(always)]
    fn index(&self, ty: Ty) -> &TyKind {
        &self.entries[ty].kind
    }
}

impl Types {
    pub fn new() -> Self {
        let mut types = Types::default();
        let integers =
            [8, 16, 32, 64].into_iter().flat_map(|bits| [false, true].map(|signed| TyKind::Int { signed, bits }));
        for kind in BASIC.into_iter().chain(integers) {
            types.intern(kind);
        }
        types
    }

    pub fn all(&self) -> impl Iterator<Item = Ty> + use<> {
        self.entries.ids()
    }

    pub fn intern(&mut self, kind: TyKind) -> Ty {
        if let Some(&ty) = self.interned.get(&kind) {
            return ty;
        }
        let parts = parts(&kind);
        let inner = parts.iter().fold(0u64, |sum, &part| sum.saturating_add(self.bytes(part)));
        let bytes = match kind {
            TyKind::Int { bits, .. } => u64::from(bits / 8),
            TyKind::F32 => 4,
            TyKind::F64 | TyKind::Index | TyKind::Imported(_) => 8,
            TyKind::Array(_, length) => inner.saturating_mul(u64::from(length)),
            TyKind::Struct(..) | TyKind::Outputs(..) => inner,
            _ => inner.saturating_add(1),
        };
        let opaque = matches!(kind, TyKind::Imported(_)) || parts.iter().any(|&part| self.is_opaque(part));
        let ty = self.entries.push(Entry { kind: kind.clone(), bytes, opaque });
        self.interned.insert(kind, ty);
        ty
    }

    /// Interns a closed type of the program.
    pub fn of(&mut self, program: &Program, ty: &Type) -> Ty {
        match ty {
            Type::Error | Type::Var(_) => Ty::ERROR,
            Type::Bool => Ty::BOOL,
            Type::Char => Ty::int(false, 8),
            Type::Float32 => Ty::F32,
            Type::Float64 => Ty::F64,
            Type::Signed(bits) | Type::Unsigned(bits) => match bits.known() {
                Some(bits @ (8 | 16 | 32 | 64)) => Ty::int(matches!(ty, Type::Signed(_)), bits as u32),
                _ => Ty::ERROR,
            },
            Type::Array(element, size) => match size.known().and_then(|size| u32::try_from(size).ok()) {
                Some(length) => {
                    let element = self.of(program, element);
                    self.array(element, length)
                }
                None => Ty::ERROR,
            },
            Type::Struct(structure) => {
                let fields = structure.fields.iter().map(|(_, field)| self.of(program, field)).collect();
                self.intern(TyKind::Struct(structure.clone(), fields))
            }
            Type::Enum(id) => self.enumeration(program, *id),
            Type::Imported(id) => self.intern(TyKind::Imported(*id)),
        }
    }

    /// A closed type of the program, if something has interned it.
    pub fn find(&mut self, program: &Program, ty: &Type) -> Option<Ty> {
        let known = self.entries.len();
        let ty = self.of(program, ty);
        for entry in self.entries.split_off(known) {
            self.interned.remove(&entry.kind);
            if let TyKind::Enum(id, _) = entry.kind {
                self.enums.remove(&id);
            }
        }
        (ty.index() < known).then_some(ty)
    }

    fn enumeration(&mut self, program: &Program, id: TypeId) -> Ty {
        if let Some(&ty) = self.enums.get(&id) {
            return ty;
        }
        // Only a program with errors can come back to a variant from inside it.
        self.enums.insert(id, Ty::ERROR);
        let payloads =
            program.cases(id).iter().map(|case| case.payload.as_ref().map(|ty| self.of(program, ty))).collect();
        let ty = self.intern(TyKind::Enum(id, payloads));
        self.enums.insert(id, ty);
        ty
    }

    pub fn array(&mut self, element: Ty, length: u32) -> Ty {
        self.intern(TyKind::Array(element, length))
    }

    pub fn optional(&mut self, ty: Ty) -> Ty {
        self.intern(TyKind::Optional(ty))
    }

    /// The type and number of an array's elements.
    pub fn elements(&self, ty: Ty) -> (Ty, u32) {
        match self[ty] {
            TyKind::Array(element, length) => (element, length),
            _ => (Ty::ERROR, 0),
        }
    }

    /// The type of the field at this position, or with `None` of an element.
    pub fn part(&self, ty: Ty, field: Option<u32>) -> Ty {
        match (&self[ty], field) {
            (TyKind::Struct(_, fields) | TyKind::Outputs(_, fields), Some(field)) => fields[field as usize],
            _ => self.elements(ty).0,
        }
    }

    /// The types that `ty` directly holds.
    pub fn parts(&self, ty: Ty) -> Vec<Ty> {
        parts(&self[ty])
    }

    /// An estimate of its size, without padding.
    pub fn bytes(&self, ty: Ty) -> u64 {
        self.entries[ty].bytes
    }

    /// Whether it holds an imported type, and so is perhaps not `Copy`.
    #[inline(always)]
    pub fn is_opaque(&self, ty: Ty) -> bool {
        self.entries[ty].opaque
    }

    /// Whether it is an array or a structure.
    #[inline(always)]
    pub fn is_aggregate(&self, ty: Ty) -> bool {
        matches!(self[ty], TyKind::Array(..) | TyKind::Struct(..))
    }

    /// How many cases a Boolean, an enumeration or a variant has.
    pub fn cases(&self, ty: Ty) -> Option<u64> {
        match &self[ty] {
            TyKind::Bool => Some(2),
            TyKind::Enum(_, cases) => Some(cases.len() as u64),
            TyKind::States(_, _, count) => Some(u64::from(*count)),
            _ => None,
        }
    }

    /// The least and greatest value of an integer type.
    pub fn range(&self, ty: Ty) -> Option<(i128, i128)> {
        match self[ty] {
            TyKind::Int { signed: true, bits } => Some((-(1 << (bits - 1)), (1 << (bits - 1)) - 1)),
            TyKind::Int { signed: false, bits } => Some((0, (1 << bits) - 1)),
            TyKind::Index => Some((0, u32::MAX.into())),
            _ => None,
        }
    }
}

fn parts(kind: &TyKind) -> Vec<Ty> {
    match kind {
        TyKind::Array(part, _) | TyKind::Optional(part) => vec![*part],
        TyKind::Struct(_, parts) | TyKind::Outputs(_, parts) => parts.clone(),
        TyKind::Enum(_, payloads) => payloads.iter().flatten().copied().collect(),
        _ => Vec::new(),
    }
}
