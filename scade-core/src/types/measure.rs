//! How large a type is, and what it holds.
//!
//! Types share their parts, so one can be far larger than its text. Each structure is measured once.

use std::sync::Arc;

use super::{Checker, codes};
use crate::diagnostics::Diagnostic;
use crate::limits;
use crate::program::{Program, Size, StructType, Type, TypeDef, TypeId};
use crate::source::Span;
use crate::util::Map;

/// What is known of a whole type.
#[derive(Clone, Copy, Debug, Default)]
pub struct Measure {
    depth: usize,
    parts: u64,
    /// Its bytes without padding, where what is not known yet counts as one.
    bytes: u64,
    /// Whether it holds a type variable, an unknown or a size parameter.
    pub is_open: bool,
    /// Whether it holds [`Type::Error`].
    pub is_spoilt: bool,
    /// An imported type that it holds, and that is not numeric.
    pub opaque: Option<TypeId>,
}

impl Measure {
    fn around(self, part: Measure, bytes: u64) -> Measure {
        Measure {
            depth: self.depth.max(part.depth + 1),
            parts: self.parts.saturating_add(part.parts + 1),
            bytes,
            is_open: self.is_open || part.is_open,
            is_spoilt: self.is_spoilt || part.is_spoilt,
            opaque: self.opaque.or(part.opaque),
        }
    }

    /// The error for a type that is past a limit.
    pub fn excess(self, span: Span) -> Option<Diagnostic> {
        if self.depth > limits::TYPE_DEPTH {
            Some(too_deep(span))
        } else if self.parts > limits::TYPE_PARTS {
            let message = format!("this type has more than {} parts", limits::TYPE_PARTS);
            Some(Diagnostic::new(codes::TYPE_LIMIT, span, message).help("use arrays for parts that repeat"))
        } else if self.bytes > limits::BYTES {
            let message = format!("a value of this type takes more than {} bytes", limits::BYTES);
            Some(Diagnostic::new(codes::BYTE_LIMIT, span, message).help("make its arrays smaller"))
        } else {
            None
        }
    }
}

pub fn too_deep(span: Span) -> Diagnostic {
    let message = format!("this type nests more than {} arrays and structures", limits::TYPE_DEPTH);
    Diagnostic::new(codes::TYPE_LIMIT, span, message).help("merge some dimensions, or move fields up a level")
}

/// The measures taken so far.
#[derive(Default)]
pub struct Measures {
    /// By address; holding the structure keeps the address its own.
    structures: Map<usize, (Arc<StructType>, Measure)>,
    variants: Map<TypeId, Measure>,
}

impl Measures {
    pub fn of(&mut self, program: &Program, ty: &Type) -> Measure {
        let scalar = |bytes| Measure { bytes, ..Measure::default() };
        match ty {
            Type::Error => Measure { is_spoilt: true, ..scalar(1) },
            Type::Bool | Type::Char => scalar(1),
            Type::Signed(Size::Known(bits)) | Type::Unsigned(Size::Known(bits)) => scalar(bits.unsigned_abs() / 8),
            Type::Signed(_) | Type::Unsigned(_) | Type::Var(_) => Measure { is_open: true, ..scalar(1) },
            Type::Float32 => scalar(4),
            Type::Float64 => scalar(8),
            Type::Imported(id) => {
                let is_opaque = matches!(program.types[*id].def, TypeDef::Imported(None));
                Measure { opaque: is_opaque.then_some(*id), ..scalar(1) }
            }
            Type::Enum(id) => self.variants.get(id).copied().unwrap_or(scalar(1)),
            Type::Array(element, length) => {
                let (element, length) = (self.of(program, element), length.known());
                let bytes = element.bytes.saturating_mul(length.unwrap_or(1).unsigned_abs());
                Measure { is_open: length.is_none(), ..Measure::default() }.around(element, bytes)
            }
            Type::Struct(of) => {
                let address = Arc::as_ptr(of).addr();
                if let Some((_, measure)) = self.structures.get(&address) {
                    return *measure;
                }
                let mut whole = Measure::default();
                for (_, field) in &of.fields {
                    let field = self.of(program, field);
                    whole = whole.around(field, whole.bytes.saturating_add(field.bytes));
                }
                self.structures.insert(address, (of.clone(), whole));
                whole
            }
        }
    }

    /// Measures a variant, whose payloads are declared.
    pub fn add_variant(&mut self, program: &Program, id: TypeId) -> Measure {
        let mut whole = Measure { bytes: 1, ..Measure::default() };
        for payload in program.cases(id).iter().filter_map(|case| case.payload.as_ref()) {
            let payload = self.of(program, payload);
            whole = whole.around(payload, whole.bytes.max(payload.bytes.saturating_add(1)));
        }
        if whole.excess(Span::default()).is_none() {
            self.variants.insert(id, whole);
        }
        whole
    }
}

impl Checker<'_> {
    pub(super) fn measure(&mut self, ty: &Type) -> Measure {
        self.measures.of(&self.program, ty)
    }

    /// A type that was just built, or an error if it is past a limit.
    pub(super) fn bounded(&mut self, ty: Type, span: Span) -> Type {
        match self.measure(&ty).excess(span) {
            Some(excess) => self.past_limit(excess),
            None => ty,
        }
    }

    pub(super) fn past_limit(&mut self, excess: Diagnostic) -> Type {
        if !std::mem::replace(&mut self.unit.past_limit, true) {
            self.report(excess);
        }
        Type::Error
    }

    pub(super) fn array_of(&mut self, element: Type, length: Size, span: Span) -> Type {
        if let Type::Error = element { element } else { self.bounded(Type::Array(Arc::new(element), length), span) }
    }
}
