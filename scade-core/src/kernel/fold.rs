//! Total arithmetic on the bits of constants.

use super::{Op, Ty, TyKind, Types};
use crate::program::{BinaryOp, UnaryOp};

impl Types {
    /// The integer that `bits` stands for.
    pub fn int(&self, ty: Ty, bits: u64) -> i128 {
        if matches!(self[ty], TyKind::Int { signed: true, .. }) { i128::from(bits as i64) } else { i128::from(bits) }
    }

    /// The bits of an integer converted to `ty`, wrapping or rounding.
    pub fn bits_of_int(&self, ty: Ty, value: i128) -> u64 {
        match self[ty] {
            TyKind::Int { signed: true, bits } => ((value as i64) << (64 - bits) >> (64 - bits)) as u64,
            TyKind::Int { signed: false, bits } => (value as u64) << (64 - bits) >> (64 - bits),
            TyKind::F32 => u64::from((value as f32).to_bits()),
            TyKind::F64 => (value as f64).to_bits(),
            _ => value as u64,
        }
    }

    fn float(&self, ty: Ty, bits: u64) -> Option<f64> {
        match self[ty] {
            TyKind::F32 => Some(f64::from(f32::from_bits(bits as u32))),
            TyKind::F64 => Some(f64::from_bits(bits)),
            _ => None,
        }
    }

    /// A NaN is left to run time, since its bits depend on the target.
    fn bits_of_float(&self, ty: Ty, value: f64) -> Option<u64> {
        match self[ty] {
            TyKind::F32 | TyKind::F64 if value.is_nan() => None,
            TyKind::F32 => Some(u64::from((value as f32).to_bits())),
            TyKind::F64 => Some(value.to_bits()),
            _ => self.range(ty).map(|(low, high)| (value as i128).clamp(low, high) as u64),
        }
    }

    /// The result of a scalar operation on constants, each with its type.
    pub fn fold(&self, op: &Op, args: &[(Ty, u64)], ty: Ty) -> Option<u64> {
        let &(from, bits) = args.first()?;
        let (int, float) = (self.int(from, bits), self.float(from, bits));
        match (op, float) {
            _ if self.is_opaque(ty) => None,
            (Op::Cast, Some(float)) => self.bits_of_float(ty, float),
            (Op::Cast, None) => Some(self.bits_of_int(ty, int)),
            (Op::Unary(_), Some(float)) => self.bits_of_float(ty, -float),
            (Op::Unary(UnaryOp::Neg), None) => Some(self.bits_of_int(ty, -int)),
            (Op::Unary(UnaryOp::BitNot), None) => Some(self.bits_of_int(ty, !int)),
            (Op::Unary(UnaryOp::Not), None) => Some(bits ^ 1),
            (Op::InRange(length), _) => Some(u64::from((0..i128::from(*length)).contains(&int))),
            (Op::Position(length), _) => Some(if (0..i128::from(*length)).contains(&int) { bits } else { 0 }),
            (Op::Binary(op), Some(a)) => self.fold_floats(*op, a, self.float(from, args[1].1)?, ty),
            (Op::Binary(op), None) => {
                Some(self.bits_of_int(ty, fold_integers(*op, int, self.int(args[1].0, args[1].1))))
            }
            _ => None,
        }
    }

    /// A double has over twice a single's digits, so rounding twice gives the single's own result.
    fn fold_floats(&self, op: BinaryOp, a: f64, b: f64, ty: Ty) -> Option<u64> {
        match op {
            BinaryOp::Add => self.bits_of_float(ty, a + b),
            BinaryOp::Sub => self.bits_of_float(ty, a - b),
            BinaryOp::Mul => self.bits_of_float(ty, a * b),
            BinaryOp::Div => self.bits_of_float(ty, a / b),
            _ => Some(u64::from(compare(op, a, b))),
        }
    }
}

fn fold_integers(op: BinaryOp, a: i128, b: i128) -> i128 {
    match op {
        BinaryOp::Add => a + b,
        BinaryOp::Sub => a - b,
        BinaryOp::Mul => a.wrapping_mul(b),
        BinaryOp::Div => a.checked_div(b).unwrap_or(0),
        BinaryOp::Mod => a.checked_rem(b).unwrap_or(a),
        BinaryOp::BitAnd | BinaryOp::And => a & b,
        BinaryOp::BitOr | BinaryOp::Or => a | b,
        BinaryOp::BitXor | BinaryOp::Xor => a ^ b,
        BinaryOp::Shl | BinaryOp::Shr if !(0..64).contains(&b) => 0,
        BinaryOp::Shl => a << b,
        BinaryOp::Shr => a >> b,
        _ => i128::from(compare(op, a, b)),
    }
}

fn compare<T: PartialOrd>(op: BinaryOp, a: T, b: T) -> bool {
    match op {
        BinaryOp::Lt => a < b,
        BinaryOp::Le => a <= b,
        BinaryOp::Gt => a > b,
        BinaryOp::Ge => a >= b,
        BinaryOp::Ne => a != b,
        _ => a == b,
    }
}
