//! Total arithmetic, in Rust.

use std::fmt::Write;

use super::Emitter;
use super::writer::Writer;
use crate::kernel::{Node, Op, Ty, TyKind};
use crate::program::{BinaryOp, Kind, TypeDef, TypeId, UnaryOp};
use crate::step::Expr;

impl Emitter<'_> {
    pub(super) fn kind(&self, id: TypeId) -> Option<Kind> {
        if let TypeDef::Imported(kind) = self.program.types[id].def { kind } else { None }
    }
}

/// Rust's operator, then the trait and the function that do the same for an imported number.
fn spelling(op: BinaryOp) -> (&'static str, &'static str, &'static str) {
    match op {
        BinaryOp::Add => (" + ", "Numeric", "add"),
        BinaryOp::Sub => (" - ", "Numeric", "sub"),
        BinaryOp::Mul => (" * ", "Numeric", "mul"),
        BinaryOp::Div => (" / ", "Numeric", "div"),
        BinaryOp::Mod => (" % ", "Integer", "rem"),
        BinaryOp::BitAnd => (" & ", "Unsigned", "and"),
        BinaryOp::BitOr => (" | ", "Unsigned", "or"),
        BinaryOp::BitXor | BinaryOp::Xor => (" ^ ", "Unsigned", "xor"),
        BinaryOp::Shl => (" << ", "Unsigned", "shl"),
        BinaryOp::Shr => (" >> ", "Unsigned", "shr"),
        BinaryOp::And => (" && ", "", ""),
        BinaryOp::Or => (" || ", "", ""),
        BinaryOp::Eq => (" == ", "", "is_eq"),
        BinaryOp::Ne => (" != ", "", "is_eq"),
        BinaryOp::Lt => (" < ", "", "is_lt"),
        BinaryOp::Le => (" <= ", "", "is_le"),
        BinaryOp::Gt => (" > ", "", "is_gt"),
        BinaryOp::Ge => (" >= ", "", "is_ge"),
    }
}

impl Writer<'_> {
    pub(super) fn scalar(&mut self, ty: Ty, bits: u64, atom: bool) {
        let (types, suffix) = (&self.emitter.plan.types, self.emitter.suffix(ty));
        let float = match types[ty] {
            TyKind::Bool => return self.out.push_str(if bits == 1 { "true" } else { "false" }),
            TyKind::Enum(..) | TyKind::States(..) => return self.case(ty, bits),
            TyKind::F32 => Some(f64::from(f32::from_bits(bits as u32))),
            TyKind::F64 => Some(f64::from_bits(bits)),
            _ => None,
        };
        self.grouped(atom && float.map_or(types.int(ty, bits) < 0, f64::is_sign_negative), |this| {
            let _ = match float {
                None => write!(this.out, "{}{suffix}", types.int(ty, bits)),
                Some(value) if !value.is_finite() => {
                    let name = if value.is_nan() {
                        "NAN"
                    } else if value < 0.0 {
                        "NEG_INFINITY"
                    } else {
                        "INFINITY"
                    };
                    write!(this.out, "{}::{name}", this.emitter.primitive(suffix))
                }
                Some(value) if ty == Ty::F32 => write!(this.out, "{:?}f32", value as f32),
                Some(value) => write!(this.out, "{value:?}f64"),
            };
        });
    }

    fn grouped(&mut self, parentheses: bool, write: impl FnOnce(&mut Self)) {
        if !parentheses {
            return write(self);
        }
        self.out.push('(');
        write(self);
        self.out.push(')');
    }

    fn imported(&self, ty: Ty) -> Option<TypeId> {
        if let TyKind::Imported(id) = self.emitter.plan.types[ty] { Some(id) } else { None }
    }

    fn is_int(&self, ty: Ty) -> bool {
        matches!(self.emitter.plan.types[ty], TyKind::Int { .. })
    }

    fn is_float(&self, ty: Ty) -> bool {
        ty == Ty::F32 || ty == Ty::F64 || self.imported(ty).is_some_and(|id| self.emitter.kind(id) == Some(Kind::Float))
    }

    fn foreign(&mut self, id: TypeId, of_trait: &str, function: &str, args: &[Expr]) {
        self.enclosed(&(self.emitter.arithmetic(id, of_trait, function, self.place) + "("), args, ")");
    }

    pub(super) fn arithmetic(&mut self, node: &Node, args: &[Expr], atom: bool) {
        match (&node.op, self.imported(node.ty)) {
            (Op::ForeignInt(value), Some(id)) => {
                _ = write!(self.out, "{}({value})", self.emitter.arithmetic(id, "Numeric", "from_int", self.place))
            }
            (Op::Unary(UnaryOp::Neg), Some(id)) => self.foreign(id, "Numeric", "neg", args),
            (Op::Unary(_), Some(id)) => self.foreign(id, "Unsigned", "not", args),
            (Op::Unary(UnaryOp::Neg), _) if self.is_int(node.ty) => {
                self.expr(&args[0], true);
                self.out.push_str(".wrapping_neg()");
            }
            (Op::Unary(op), _) => self.grouped(atom, |this| {
                this.out.push(if *op == UnaryOp::Neg { '-' } else { '!' });
                this.expr(&args[0], true);
            }),
            (Op::Binary(op), _) => self.binary(*op, args, atom),
            (Op::Cast, Some(id)) => {
                let from = self.type_of(&args[0]);
                let exact = !(self.is_float(from) || self.is_float(node.ty) && self.imported(from).is_some());
                let (function, wide) = if exact { ("from_int", "i128") } else { ("from_float", "f64") };
                let _ = write!(self.out, "{}(", self.emitter.arithmetic(id, "Numeric", function, self.place));
                self.convert(&args[0], wide);
                self.out.push(')');
            }
            (Op::Cast, None) => self.grouped(atom, |this| this.convert(&args[0], this.emitter.suffix(node.ty))),
            (Op::InRange(length), _) => self.grouped(atom, |this| {
                this.as_index(&args[0]);
                let _ = write!(this.out, " < {length}");
            }),
            (Op::Position(length), _) => {
                self.out.push_str("::scade::__private::position(");
                self.as_index(&args[0]);
                let _ = write!(self.out, ", {length})");
            }
            (op, _) => unreachable!("{op:?} is a statement"),
        }
    }

    /// Writes `value as primitive`.
    fn convert(&mut self, value: &Expr, primitive: &str) {
        let ty = self.type_of(value);
        match self.imported(ty) {
            Some(id) => {
                let whole = matches!(self.emitter.kind(id), Some(Kind::Integer | Kind::Signed | Kind::Unsigned));
                let exact = whole || !self.is_float(ty) && !primitive.starts_with('f');
                self.foreign(id, "Numeric", if exact { "to_int" } else { "to_float" }, std::slice::from_ref(value));
            }
            None => self.expr(value, true),
        }
        let _ = write!(self.out, " as {}", self.emitter.primitive(primitive));
    }

    /// Writes an index as a `u64`, in which a negative one is too large.
    fn as_index(&mut self, index: &Expr) {
        if self.imported(self.type_of(index)).is_none() {
            return self.grouped(true, |this| this.convert(index, "u64"));
        }
        let _ = write!(self.out, "(::core::cmp::Ord::clamp(");
        self.convert(index, "i128");
        let _ = write!(self.out, ", -1, 1 << 32) as {})", self.emitter.primitive("u64"));
    }

    fn binary(&mut self, op: BinaryOp, args: &[Expr], atom: bool) {
        let (symbol, of_trait, function) = spelling(op);
        let (ty, types) = (self.type_of(&args[0]), &self.emitter.plan.types);
        let is_shift = matches!(op, BinaryOp::Shl | BinaryOp::Shr);
        if let Some(id) = self.imported(ty) {
            return self.foreign_binary(id, op, args, (of_trait, function));
        }
        let second = match args[1] {
            Expr::Free(id) => self.graph.bits(id).map(|bits| types.int(self.graph.ty(id), bits)),
            _ => None,
        };
        // Rust's own operator serves where a constant shows that it cannot panic.
        let is_total = match op {
            _ if !self.is_int(ty) => true,
            BinaryOp::Add | BinaryOp::Sub | BinaryOp::Mul => {
                self.expr(&args[0], true);
                self.out.push_str(".wrapping_");
                self.out.push_str(function);
                return self.enclosed("(", &args[1..], ")");
            }
            BinaryOp::Div | BinaryOp::Mod => second.is_some_and(|divisor| divisor != 0 && divisor != -1),
            _ => !is_shift || second.is_some_and(|amount| (0..8 * i128::from(types.bytes(ty))).contains(&amount)),
        };
        if is_total {
            return self.grouped(atom, |this| {
                this.expr(&args[0], true);
                this.out.push_str(symbol);
                this.expr(&args[1], true);
            });
        }
        self.enclosed(&format!("::scade::__private::{function}("), &args[..1], ", ");
        if self.imported(self.type_of(&args[1])).is_some() {
            self.as_index(&args[1])
        } else {
            self.value(&args[1])
        }
        self.out.push(')');
    }

    fn foreign_binary(&mut self, id: TypeId, op: BinaryOp, args: &[Expr], (of_trait, function): (&str, &str)) {
        match op {
            BinaryOp::Shl | BinaryOp::Shr => {
                self.enclosed(&(self.emitter.arithmetic(id, of_trait, function, self.place) + "("), &args[..1], ", ");
                self.convert(&args[1], "i128");
                self.out.push(')');
            }
            _ if of_trait.is_empty() => self.grouped(op == BinaryOp::Ne, |this| {
                this.out.push_str(if op == BinaryOp::Ne { "!" } else { "" });
                this.foreign(id, "Numeric", "compare", args);
                let _ = write!(this.out, ".is_some_and(::core::cmp::Ordering::{function})");
            }),
            _ => self.foreign(id, of_trait, function, args),
        }
    }
}
