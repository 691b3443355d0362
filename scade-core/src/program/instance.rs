//! Operators with their type variables and size parameters given.

use std::sync::Arc;

use super::{BinaryOp, ConstId, OperatorId, Program, Size, StructType, Type, UnaryOp, Value};
use crate::util::deep;

/// An operator, with a closed type for each type variable and a value for each size parameter.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Instance {
    /// The operator.
    pub operator: OperatorId,
    /// What its type variables stand for.
    pub types: Vec<Type>,
    /// What its size parameters stand for.
    pub sizes: Vec<i64>,
}

impl Instance {
    /// The one instance of an operator that is not generic.
    pub fn of(operator: OperatorId) -> Self {
        Instance { operator, types: Vec::new(), sizes: Vec::new() }
    }

    /// The value of a size of this operator.
    pub fn size(&self, program: &Program, size: &Size) -> i64 {
        self.checked_size(program, size).unwrap_or(0)
    }

    /// The value of a size, or `None` on overflow, division by zero or an index out of range.
    pub(crate) fn checked_size(&self, program: &Program, size: &Size) -> Option<i64> {
        match size {
            Size::Known(value) => Some(*value),
            Size::Param(index) => self.sizes.get(*index as usize).copied(),
            Size::Unary(op, operand) => op.on_size(deep(|| self.checked_size(program, operand))?),
            Size::Binary(op, operands) => {
                deep(|| op.on_sizes(self.checked_size(program, &operands.0)?, self.checked_size(program, &operands.1)?))
            }
            Size::Part(constant, path) => {
                let path: Option<Vec<i64>> = deep(|| path.iter().map(|at| self.checked_size(program, at)).collect());
                program.constant_part(*constant, &path?)
            }
        }
    }

    /// The closed type that a type of this operator stands for.
    pub fn ty(&self, program: &Program, ty: &Type) -> Type {
        if self.types.is_empty() && self.sizes.is_empty() {
            return ty.clone();
        }
        let known = |size| Size::Known(self.size(program, size));
        match ty {
            Type::Signed(width) => Type::Signed(known(width)),
            Type::Unsigned(width) => Type::Unsigned(known(width)),
            Type::Array(element, length) => Type::Array(Arc::new(self.ty(program, element)), known(length)),
            Type::Struct(of) if of.nominal.is_none() => {
                let fields = of.fields.iter().map(|(label, ty)| (label.clone(), self.ty(program, ty))).collect();
                Type::Struct(Arc::new(StructType { nominal: None, fields }))
            }
            Type::Var(index) => self.types.get(*index as usize).cloned().unwrap_or(Type::Error),
            _ => ty.clone(),
        }
    }

    /// The instance that runs for a [`Named`](super::CalleeKind::Named) callee of this one.
    ///
    /// That is the specialization with the same inputs and outputs, if there is one.
    pub fn callee(&self, program: &Program, operator: OperatorId, types: &[Type], sizes: &[Size]) -> Instance {
        let mut callee = Instance {
            operator,
            types: types.iter().map(|ty| self.ty(program, ty)).collect(),
            sizes: sizes.iter().map(|size| self.size(program, size)).collect(),
        };
        // A specialization may be an imported operator that is specialized in turn.
        for _ in 0..program.operators.len() {
            match callee.specialization(program) {
                Some(special) => callee = special,
                None => break,
            }
        }
        callee
    }

    fn specialization(&self, program: &Program) -> Option<Instance> {
        program.operators[self.operator].specializations.iter().find_map(|&operator| {
            let count = program.operators[operator].size_params.len();
            let special = Instance { operator, types: Vec::new(), sizes: self.sizes.get(..count)?.to_vec() };
            special.profile(program).eq(self.profile(program)).then_some(special)
        })
    }

    /// The types of the inputs, then of the outputs.
    pub(crate) fn profile<'a>(&'a self, program: &'a Program) -> impl Iterator<Item = Type> + 'a {
        let operator = &program.operators[self.operator];
        operator.inputs.iter().chain(&operator.outputs).map(|&var| self.ty(program, &operator.body.vars[var].ty))
    }
}

impl Program {
    /// The integer at these positions of elements and fields in a constant.
    pub(crate) fn constant_part(&self, constant: ConstId, path: &[i64]) -> Option<i64> {
        let mut value = self.constants[constant].value.as_ref()?;
        for &position in path {
            value = value.part(usize::try_from(position).ok()?)?;
        }
        match value {
            Value::Int(number) => i64::try_from(*number).ok(),
            _ => None,
        }
    }
}

impl UnaryOp {
    /// Its result on a size, or `None` on overflow.
    pub(crate) fn on_size(self, size: i64) -> Option<i64> {
        match self {
            UnaryOp::Neg => size.checked_neg(),
            UnaryOp::BitNot => Some(!size),
            UnaryOp::Not => None,
        }
    }
}

impl BinaryOp {
    /// Its result on two sizes, or `None` on overflow or division by zero.
    pub(crate) fn on_sizes(self, a: i64, b: i64) -> Option<i64> {
        match self {
            BinaryOp::Add => a.checked_add(b),
            BinaryOp::Sub => a.checked_sub(b),
            BinaryOp::Mul => a.checked_mul(b),
            BinaryOp::Div => a.checked_div(b),
            BinaryOp::Mod => a.checked_rem(b),
            BinaryOp::BitAnd => Some(a & b),
            BinaryOp::BitOr => Some(a | b),
            BinaryOp::BitXor => Some(a ^ b),
            BinaryOp::Shl | BinaryOp::Shr if !(0..64).contains(&b) => Some(0),
            BinaryOp::Shl => i64::try_from(i128::from(a) << b).ok(),
            BinaryOp::Shr => (a >= 0).then_some(a >> b),
            _ => None,
        }
    }
}
