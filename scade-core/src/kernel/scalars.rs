//! Constructors of constants, operators and choices, which simplify as they build.

use super::{Graph, NodeId, Op, RegionId, RegionKind, Step, Ty, TyKind};
use crate::program::{BinaryOp, ConstId, UnaryOp, Value};

impl Graph {
    pub fn constant(&mut self, ty: Ty, bits: u64) -> NodeId {
        self.pure(RegionId::ROOT, Op::Const(bits), Vec::new(), ty)
    }

    pub fn boolean(&mut self, value: bool) -> NodeId {
        self.constant(Ty::BOOL, u64::from(value))
    }

    /// An integer in any numeric type.
    pub fn number(&mut self, ty: Ty, value: i128) -> NodeId {
        match self.types[ty] {
            TyKind::Imported(_) => self.pure(RegionId::ROOT, Op::ForeignInt(value), Vec::new(), ty),
            _ => self.constant(ty, self.types.bits_of_int(ty, value)),
        }
    }

    /// The bits of a scalar constant.
    #[inline(always)]
    pub fn bits(&self, node: NodeId) -> Option<u64> {
        match self.nodes[node].op {
            Op::Const(bits) => Some(bits),
            _ => None,
        }
    }

    pub fn zero(&mut self, ty: Ty) -> NodeId {
        let (op, parts) = match &self.types[ty] {
            TyKind::Array(element, _) => (Op::Repeat, vec![*element]),
            TyKind::Struct(_, parts) | TyKind::Outputs(_, parts) => (Op::Struct, parts.clone()),
            TyKind::Enum(_, payloads) => {
                payloads[0].map_or((Op::Const(0), Vec::new()), |payload| (Op::Variant(0), vec![payload]))
            }
            TyKind::Imported(_) | TyKind::Optional(_) => (Op::Zero, Vec::new()),
            _ => (Op::Const(0), Vec::new()),
        };
        let parts = parts.into_iter().map(|part| self.zero(part)).collect();
        self.pure(RegionId::ROOT, op, parts, ty)
    }

    /// A declared constant. A table stays one node, however long.
    pub fn declared(&mut self, id: ConstId, ty: Ty, value: &Value) -> NodeId {
        if !matches!(value, Value::Parts(_)) || self.types.is_opaque(ty) {
            return self.value(ty, value);
        }
        self.tables.insert(id, value.clone());
        self.pure(RegionId::ROOT, Op::Table(id), Vec::new(), ty)
    }

    pub fn value(&mut self, ty: Ty, value: &Value) -> NodeId {
        let root = RegionId::ROOT;
        match value {
            Value::Bool(value) => self.boolean(*value),
            Value::Int(value) => self.number(ty, *value),
            Value::Float(single, _) if ty == Ty::F32 => self.constant(ty, u64::from(single.to_bits())),
            Value::Float(_, double) => {
                let double = self.constant(Ty::F64, double.to_bits());
                self.cast(root, double, ty)
            }
            Value::Case(case, None) => self.constant(ty, u64::from(*case)),
            Value::Case(case, Some(payload)) => {
                let TyKind::Enum(_, payloads) = &self.types[ty] else { return self.zero(ty) };
                let payload = self.value(payloads[*case as usize].unwrap_or(Ty::ERROR), payload);
                self.pure(root, Op::Variant(*case), vec![payload], ty)
            }
            Value::Parts(parts) => {
                let parts =
                    parts.iter().zip(0..).map(|(part, at)| self.value(self.types.part(ty, Some(at)), part)).collect();
                self.pure(
                    root,
                    if matches!(self.types[ty], TyKind::Struct(..)) { Op::Struct } else { Op::Array },
                    parts,
                    ty,
                )
            }
            Value::Repeat(element) => {
                let element = self.value(self.types.part(ty, None), element);
                self.pure(root, Op::Repeat, vec![element], ty)
            }
        }
    }

    /// An operation on scalars, evaluated now if they are constant.
    fn scalar(&mut self, home: RegionId, op: Op, args: Vec<NodeId>, ty: Ty) -> NodeId {
        if self.bits(args[0]).is_some() {
            let known: Option<Vec<_>> = args.iter().map(|&arg| Some((self.ty(arg), self.bits(arg)?))).collect();
            if let Some(bits) = known.and_then(|known| self.types.fold(&op, &known, ty)) {
                return self.constant(ty, bits);
            }
        }
        self.pure(home, op, args, ty)
    }

    pub fn unary(&mut self, home: RegionId, op: UnaryOp, value: NodeId) -> NodeId {
        match self.negated(value) {
            Some(plain) => plain,
            None => self.scalar(home, Op::Unary(op), vec![value], self.ty(value)),
        }
    }

    fn negated(&self, node: NodeId) -> Option<NodeId> {
        let node = &self.nodes[node];
        matches!(node.op, Op::Unary(UnaryOp::Not)).then(|| node.args[0])
    }

    pub fn binary(&mut self, home: RegionId, op: BinaryOp, a: NodeId, b: NodeId) -> NodeId {
        use BinaryOp::*;
        let ty = if matches!(op, Eq | Ne | Lt | Le | Gt | Ge) { Ty::BOOL } else { self.ty(a) };
        let exact = matches!(self.types[ty], TyKind::Int { .. } | TyKind::Index | TyKind::Bool);
        match (op, self.bits(a), self.bits(b)) {
            (Add | Sub | Or | Xor, _, Some(0)) | (Mul | And, _, Some(1)) | (And, Some(0), _) | (Or, Some(1), _)
                if exact =>
            {
                a
            }
            (Add | Or | Xor, Some(0), _) | (Mul | And, Some(1), _) | (And, _, Some(0)) | (Or, _, Some(1)) if exact => b,
            _ => self.scalar(home, Op::Binary(op), vec![a, b], ty),
        }
    }

    /// A binary operation whose second operand is this number.
    pub fn with_number(&mut self, home: RegionId, op: BinaryOp, a: NodeId, b: i128) -> NodeId {
        let b = self.number(self.ty(a), b);
        self.binary(home, op, a, b)
    }

    pub fn cast(&mut self, home: RegionId, value: NodeId, ty: Ty) -> NodeId {
        if self.ty(value) == ty { value } else { self.scalar(home, Op::Cast, vec![value], ty) }
    }

    /// Whether `index` is within `length`, and a position that is in any case.
    pub fn check_index(&mut self, home: RegionId, index: NodeId, length: u32) -> (NodeId, NodeId) {
        let node = &self.nodes[index];
        let counted = |of: NodeId| self.loop_of(of).map(|repeat| i128::from(self.loops[repeat].size) - 1);
        let range = self.types.range(node.ty);
        if let (Op::Cast, Some((_, high))) = (&node.op, range)
            && counted(node.args[0]).is_some_and(|last| last <= high && last < i128::from(length))
        {
            let position = node.args[0];
            return (self.boolean(true), position);
        }
        if range.is_some_and(|(low, high)| low == 0 && high < i128::from(length)) {
            return (self.boolean(true), self.cast(home, index, Ty::INDEX));
        }
        let inside = self.scalar(home, Op::InRange(length), vec![index], Ty::BOOL);
        (inside, self.scalar(home, Op::Position(length), vec![index], Ty::INDEX))
    }

    /// The operation of a pure node, on other arguments and in another region.
    pub fn redo(&mut self, node: NodeId, home: RegionId, args: Vec<NodeId>) -> NodeId {
        let (op, ty) = (self.nodes[node].op.clone(), self.ty(node));
        match op {
            Op::Unary(op) => self.unary(home, op, args[0]),
            Op::Binary(op) => self.binary(home, op, args[0], args[1]),
            Op::Cast | Op::InRange(_) | Op::Position(_) => self.scalar(home, op, args, ty),
            Op::Select { cases, .. } => {
                let arms = cases.iter().copied().zip(args[1..].iter().copied()).collect();
                self.select(home, args[0], arms, args.get(cases.len() + 1).copied())
            }
            Op::Project(fields) => self.project(home, args[0], Step::path(&fields, &args[1..])),
            Op::Slice => self.slice(home, args[0], args[1], ty),
            _ => self.pure(home, op, args, ty),
        }
    }

    /// The case that `node` is known to have throughout `region`.
    fn known(&self, region: RegionId, node: NodeId) -> Option<u64> {
        match self.nodes[node].op {
            Op::Const(bits) => Some(bits),
            Op::Variant(case) => Some(u64::from(case)),
            _ if self.types.cases(self.ty(node)) == Some(1) => Some(0),
            _ => self.regions.tested(region, node),
        }
    }

    /// The cycles of `region` where `node` has `value`.
    pub fn on(&mut self, region: RegionId, node: NodeId, value: u64) -> RegionId {
        if let Some(plain) = self.negated(node) {
            return self.on(region, plain, value ^ 1);
        }
        match self.known(region, node) {
            Some(known) if known == value => region,
            Some(_) => RegionId::NEVER,
            None => self.regions.child(region, RegionKind::Arm(node, value)),
        }
    }

    pub fn choose(&mut self, home: RegionId, condition: NodeId, yes: NodeId, no: NodeId) -> NodeId {
        self.select(home, condition, vec![(1, yes), (0, no)], None)
    }

    /// The arm for the value of `condition`, or else `rest`. An arm may live in its own region.
    pub fn select(
        &mut self,
        home: RegionId,
        condition: NodeId,
        mut arms: Vec<(u64, NodeId)>,
        mut rest: Option<NodeId>,
    ) -> NodeId {
        if let Some(plain) = self.negated(condition) {
            return self.select(home, plain, arms.into_iter().map(|(case, arm)| (case ^ 1, arm)).collect(), rest);
        }
        let Some(first) = rest.or(arms.first().map(|arm| arm.1)) else { return condition };
        if let Some(known) = self.known(home, condition) {
            return arms.iter().find(|arm| arm.0 == known).map_or(first, |arm| arm.1);
        }
        if arms.iter().all(|arm| arm.1 == first) {
            return first;
        }
        let ty = self.ty(first);
        let cases = self.types.cases(self.ty(condition));
        // The value for the rest is stored first and then overwritten, which suits only scalars.
        let scalar = !self.types.is_aggregate(ty) && !self.types.is_opaque(ty);
        match (cases, rest) {
            (Some(cases), Some(other)) if !scalar || arms.len() as u64 + 1 >= cases => {
                let mut missing = vec![true; cases as usize];
                arms.iter().for_each(|arm| missing[arm.0 as usize] = false);
                arms.extend((0..cases).filter(|&case| missing[case as usize]).map(|case| (case, other)));
                rest = None;
            }
            (_, None) if scalar && arms.len() > 3 => rest = self.commonest_at_hand(&arms),
            _ => {}
        }
        if let Some(rest) = rest {
            arms.retain(|arm| arm.1 != rest);
        }
        if ty == Ty::BOOL && self.ty(condition) == ty && arms.iter().all(|arm| self.bits(arm.1).is_some()) {
            let same = self.bits(arms[0].1) == Some(arms[0].0);
            return if same { condition } else { self.unary(home, UnaryOp::Not, condition) };
        }
        let depth = self.regions[home].depth;
        let (mut cases, mut args, mut pinned) =
            (Vec::with_capacity(arms.len()), Vec::with_capacity(arms.len() + 2), false);
        args.push(condition);
        for &(case, arm) in &arms {
            cases.push(case);
            args.push(arm);
            pinned |= self.regions[self.nodes[arm].home].depth > depth;
        }
        if let Some(rest) = rest {
            args.push(rest);
        }
        self.pure(home, Op::Select { cases: cases.into(), pinned }, args, ty)
    }

    /// A constant or a memory that three arms or more share.
    fn commonest_at_hand(&self, arms: &[(u64, NodeId)]) -> Option<NodeId> {
        let at_hand = |node: &NodeId| matches!(self.nodes[*node].op, Op::Const(_) | Op::Read(_));
        let mut values: Vec<NodeId> = arms.iter().map(|arm| arm.1).filter(at_hand).collect();
        values.sort_unstable();
        values.chunk_by(|a, b| a == b).filter(|run| run.len() > 2).max_by_key(|run| run.len()).map(|run| run[0])
    }

    /// In region `to`: `value` when the region `from` inside it runs, and `otherwise` when not.
    pub fn lift(&mut self, mut value: NodeId, mut from: RegionId, to: RegionId, otherwise: NodeId) -> NodeId {
        if from == RegionId::NEVER {
            return otherwise;
        }
        while self.regions[from].depth > self.regions[to].depth {
            let region = self.regions[from];
            value = match region.kind {
                RegionKind::Arm(condition, case) => {
                    self.select(region.parent, condition, vec![(case, value)], Some(otherwise))
                }
                RegionKind::Body(repeat) => self.at_any_step(repeat, value),
                RegionKind::Root => break,
            };
            from = region.parent;
        }
        value
    }
}
