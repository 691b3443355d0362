//! Expressions.

use super::{Arg, FrameId, Lowering};
use crate::kernel::{self, NodeId, Op, RegionId, Ty};
use crate::program::{BinaryOp, ExprId, ExprKind, Pattern, Size, Step};
use crate::util::{Set, deep};

impl<'a> Lowering<'_, 'a> {
    pub(super) fn expr(&mut self, frame: FrameId, id: ExprId) -> NodeId {
        if let Some(node) = self.frames[frame].exprs[id] {
            return node;
        }
        let expr = &self.frames[frame].body.exprs[id];
        let node = match expr.kind {
            ExprKind::Var(var) => deep(|| self.var(frame, var, expr.scope)),
            _ => deep(|| self.operation(frame, id)),
        };
        self.frames[frame].exprs[id] = Some(node);
        node
    }

    pub(super) fn exprs(&mut self, frame: FrameId, exprs: &[ExprId]) -> Vec<NodeId> {
        exprs.iter().map(|&expr| self.expr(frame, expr)).collect()
    }

    pub(super) fn size(&self, frame: FrameId, size: &Size) -> u32 {
        self.frames[frame].instance.size(self.program, size) as u32
    }

    fn operation(&mut self, frame: FrameId, id: ExprId) -> NodeId {
        let expr = &self.frames[frame].body.exprs[id];
        let ty = self.ty(frame, &expr.ty);
        let home = self.region_of(frame, id, expr.scope);
        match &expr.kind {
            ExprKind::Error | ExprKind::Placeholder => self.graph.zero(ty),
            ExprKind::Literal(value) => self.graph.value(ty, value),
            ExprKind::Size(size) => self.graph.number(ty, self.frames[frame].instance.size(self.program, size).into()),
            ExprKind::Constant(constant) => match &self.program.constants[*constant].value {
                Some(value) => self.graph.declared(*constant, ty, value),
                None => self.graph.pure(home, Op::Foreign(*constant), Vec::new(), ty),
            },
            ExprKind::Sensor(sensor) => self.sensors[sensor],
            ExprKind::Var(var) => self.var(frame, *var, expr.scope),
            ExprKind::Last(var) => {
                let value = self.last(frame, *var);
                self.within_reach(frame, *var, value, expr.scope)
            }
            ExprKind::Output(apply, at) => {
                let run = self.apply(frame, *apply);
                self.output(run, *at as usize)
            }
            ExprKind::When(value, _) => self.expr(frame, *value),
            ExprKind::Binary(op, a, b) => {
                let (a, b) = (self.expr(frame, *a), self.expr(frame, *b));
                self.graph.binary(home, *op, a, b)
            }
            ExprKind::If(condition, yes, no) => {
                let condition = self.expr(frame, *condition);
                match self.graph.bits(condition) {
                    Some(known) => self.expr(frame, if known == 1 { *yes } else { *no }),
                    None => {
                        let (yes, no) = (self.expr(frame, *yes), self.expr(frame, *no));
                        self.graph.choose(home, condition, yes, no)
                    }
                }
            }
            ExprKind::Pre(value) => {
                let context = self.expr_context(frame, id);
                self.previous(&context, self.name_for(frame, *value), ty, Arg::Expr(frame, *value))
            }
            ExprKind::Arrow(first, then) => {
                let (first, then) = (self.expr(frame, *first), self.expr(frame, *then));
                let context = self.expr_context(frame, id);
                self.arrow(&context, first, then)
            }
            ExprKind::Fby(value, depth, initial) => {
                let (initial, context) = (self.expr(frame, *initial), self.expr_context(frame, id));
                self.delay(
                    &context,
                    self.name_for(frame, *value),
                    initial,
                    self.size(frame, depth),
                    Arg::Expr(frame, *value),
                )
            }
            ExprKind::Window(initial, value) => {
                let (initial, context) = (self.expr(frame, *initial), self.expr_context(frame, id));
                self.window(&context, self.name_for(frame, *value), initial, Arg::Expr(frame, *value))
            }
            kind => {
                let mut operands = Vec::new();
                kind.operands(|operand| operands.push(operand));
                let args = self.exprs(frame, &operands);
                self.on_operands(frame, id, home, args, ty)
            }
        }
    }

    /// An expression that needs all its operands at once, given those.
    fn on_operands(&mut self, frame: FrameId, id: ExprId, home: RegionId, mut args: Vec<NodeId>, ty: Ty) -> NodeId {
        let Some(&first) = args.first() else { return self.graph.boolean(true) };
        let last = args[args.len() - 1];
        let op = match &self.frames[frame].body.exprs[id].kind {
            ExprKind::Unary(op, _) => return self.graph.unary(home, *op, first),
            ExprKind::Cast(_) => return self.graph.cast(home, first, ty),
            ExprKind::AtMostOne(_) => return self.at_most_one(home, &args),
            ExprKind::Times(..) => {
                let context = self.expr_context(frame, id);
                return self.times(&context, first, last);
            }
            ExprKind::Case(_, arms) => {
                return self.case(home, first, arms.iter().map(|arm| arm.0).zip(args[1..].iter().copied()));
            }
            ExprKind::Merge(..) => {
                return self.case(home, first, (0..).map(Pattern::Case).zip(args[1..].iter().copied()));
            }
            ExprKind::Field(_, field) => return self.graph.project(home, first, vec![kernel::Step::Field(*field)]),
            ExprKind::Index(_, at) => {
                let at = self.graph.index(self.size(frame, at));
                return self.graph.element(home, first, at);
            }
            ExprKind::Slice(_, start) => {
                let start = self.graph.index(self.size(frame, start));
                return self.graph.slice(home, first, start, ty);
            }
            ExprKind::Concat(..) => return self.graph.concat(home, first, last),
            ExprKind::Lookup(_, path, _) => {
                let (inside, path) = self.dynamic_path(frame, home, first, path);
                let part = self.graph.project(home, first, path);
                return self.graph.choose(home, inside, part, last);
            }
            ExprKind::Update(_, path, _) => {
                let (inside, path) = self.dynamic_path(frame, home, first, path);
                let changed = self.graph.update(home, first, path, last);
                return self.graph.choose(home, inside, changed, first);
            }
            ExprKind::Payload(_, case) => {
                args.push(self.graph.zero(ty));
                Op::Payload(*case)
            }
            ExprKind::Array(_) if args.len() > 1 && args.iter().all(|&arg| arg == first) => {
                args.truncate(1);
                Op::Repeat
            }
            ExprKind::Transpose(_, a, b) if a == b => return first,
            ExprKind::Array(_) => Op::Array,
            ExprKind::Repeat(_) => Op::Repeat,
            ExprKind::Struct(_) => return self.graph.structure(home, args, ty),
            ExprKind::Variant(case, _) => Op::Variant(*case),
            ExprKind::Reverse(_) => Op::Reverse,
            ExprKind::Transpose(_, a, b) => Op::Transpose(*a, *b),
            ExprKind::Pack(_, stride) => Op::Pack(self.size(frame, stride)),
            ExprKind::Flatten(_) => Op::Flatten,
            kind => unreachable!("{kind:?} reads its operands its own way"),
        };
        self.graph.pure(home, op, args, ty)
    }

    /// What to call a memory of this expression.
    fn name_for(&self, frame: FrameId, expr: ExprId) -> &'a str {
        let body = self.frames[frame].body;
        match body.exprs[expr].kind {
            ExprKind::Var(var) => &body.vars[var].name.text,
            _ => "value",
        }
    }

    fn at_most_one(&mut self, home: RegionId, flags: &[NodeId]) -> NodeId {
        let ty = Ty::holding(0, flags.len() as i128);
        let mut count = self.graph.number(ty, 0);
        for &flag in flags {
            let one = self.graph.cast(home, flag, ty);
            count = self.graph.binary(home, BinaryOp::Add, count, one);
        }
        self.graph.with_number(home, BinaryOp::Le, count, 1)
    }

    /// The bits that `value` has when it matches `pattern`; `None` for any.
    pub(super) fn pattern_bits(&self, value: NodeId, pattern: Pattern) -> Option<u64> {
        let ty = self.graph.ty(value);
        match pattern {
            Pattern::Case(case) => Some(u64::from(case) ^ u64::from(ty == Ty::BOOL)),
            Pattern::Int(number) => Some(self.graph.types.bits_of_int(ty, number)),
            Pattern::Any => None,
        }
    }

    /// The arm of the first pattern that `value` matches.
    pub(super) fn case(
        &mut self,
        home: RegionId,
        value: NodeId,
        arms: impl Iterator<Item = (Pattern, NodeId)>,
    ) -> NodeId {
        let (mut seen, mut listed, mut rest) = (Set::default(), Vec::new(), None);
        for (pattern, arm) in arms {
            if pattern == Pattern::Any {
                rest = Some(arm);
                break;
            }
            if seen.insert(pattern) {
                listed.push((pattern, arm));
            }
        }
        if self.graph.types.cases(self.graph.ty(value)) == Some(listed.len() as u64) {
            rest = None;
        }
        // Rust cannot match on an imported number.
        if let (Some(rest), Some((Pattern::Int(_), _))) = (rest, listed.first())
            && self.graph.types.is_opaque(self.graph.ty(value))
        {
            return listed.iter().rfold(rest, |rest, &(pattern, arm)| {
                let Pattern::Int(number) = pattern else { return rest };
                let matches = self.graph.with_number(home, BinaryOp::Eq, value, number);
                self.graph.choose(home, matches, arm, rest)
            });
        }
        let arms =
            listed.into_iter().filter_map(|(pattern, arm)| Some((self.pattern_bits(value, pattern)?, arm))).collect();
        self.graph.select(home, value, arms, rest)
    }

    /// Whether every index of `path` is in range, and a path that is in range in any case.
    fn dynamic_path(
        &mut self,
        frame: FrameId,
        home: RegionId,
        base: NodeId,
        path: &[Step],
    ) -> (NodeId, Vec<kernel::Step>) {
        let (mut ty, mut inside, mut steps) = (self.graph.ty(base), self.graph.boolean(true), Vec::new());
        for &step in path {
            match step {
                Step::Field(field) => {
                    ty = self.graph.types.part(ty, Some(field));
                    steps.push(kernel::Step::Field(field));
                }
                Step::Index(index) => {
                    let (index, (element, length)) = (self.expr(frame, index), self.graph.types.elements(ty));
                    let (in_range, position) = self.graph.check_index(home, index, length);
                    self.graph.exposed.push(index);
                    inside = self.graph.binary(home, BinaryOp::And, inside, in_range);
                    ty = element;
                    steps.push(kernel::Step::Index(position));
                }
            }
        }
        (inside, steps)
    }
}
