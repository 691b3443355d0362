//! Constructors of arrays, structures and loops.
//!
//! Slices, reversals and transpositions are views: reading through one translates the index, and
//! the view itself is built only if something needs it whole.

use super::{Graph, Loop, LoopId, LoopResult, NodeId, Op, RegionId, RegionKind, Ty};
use crate::program::{BinaryOp, Value};
use crate::util::deep;

/// A step of a path whose indexes are in range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    Field(u32),
    Index(NodeId),
}

impl Step {
    pub(super) fn path(fields: &[Option<u32>], indexes: &[NodeId]) -> Vec<Step> {
        let mut indexes = indexes.iter();
        fields
            .iter()
            .filter_map(|field| field.map(Step::Field).or_else(|| indexes.next().map(|&at| Step::Index(at))))
            .collect()
    }

    fn field(self) -> Option<u32> {
        match self {
            Step::Field(field) => Some(field),
            Step::Index(_) => None,
        }
    }
}

impl Graph {
    pub fn index(&mut self, position: u32) -> NodeId {
        self.constant(Ty::INDEX, u64::from(position))
    }

    pub fn length(&self, array: NodeId) -> u32 {
        self.types.elements(self.ty(array)).1
    }

    /// The path of a projection or an update.
    pub fn path(&self, node: NodeId) -> Vec<Step> {
        let node = &self.nodes[node];
        match &node.op {
            Op::Project(fields) => Step::path(fields, &node.args[1..]),
            Op::Update(fields) => Step::path(fields, &node.args[2..]),
            _ => Vec::new(),
        }
    }

    fn with_indexes(mut args: Vec<NodeId>, path: &[Step]) -> Vec<NodeId> {
        args.extend(path.iter().filter_map(|step| if let Step::Index(at) = step { Some(at) } else { None }));
        args
    }

    fn position(&self, step: Step) -> Option<usize> {
        match step {
            Step::Field(field) => Some(field as usize),
            Step::Index(index) => self.bits(index).map(|bits| bits as usize),
        }
    }

    pub fn element(&mut self, home: RegionId, array: NodeId, index: NodeId) -> NodeId {
        self.project(home, array, vec![Step::Index(index)])
    }

    pub fn project(&mut self, home: RegionId, mut base: NodeId, mut path: Vec<Step>) -> NodeId {
        while !path.is_empty() {
            match self.look_through(home, base, &mut path) {
                Some(inner) => base = inner,
                None => {
                    let ty = path.iter().fold(self.ty(base), |ty, step| self.types.part(ty, step.field()));
                    if let Some(value) = self.table_entry(base, &path) {
                        return self.value(ty, &value);
                    }
                    let op = Op::Project(path.iter().map(|step| step.field()).collect());
                    return self.pure(home, op, Self::with_indexes(vec![base], &path), ty);
                }
            }
        }
        base
    }

    /// A node that `base` is made from, with `path` changed to reach the same part from there.
    fn look_through(&mut self, home: RegionId, base: NodeId, path: &mut Vec<Step>) -> Option<NodeId> {
        let (node, known) = (&self.nodes[base], self.position(path[0]));
        let source = *node.args.first()?;
        match (node.op.clone(), path[0]) {
            (Op::Project(_), _) => drop(path.splice(..0, self.path(base))),
            (Op::Array | Op::Struct, _) => {
                let part = node.args[known?];
                path.remove(0);
                return Some(part);
            }
            (Op::Repeat, _) => drop(path.remove(0)),
            (Op::Update(fields), _) if path.starts_with(&self.path(base)) => {
                path.drain(..fields.len());
                return Some(node.args[1]);
            }
            (Op::Slice, Step::Index(at)) => path[0] = Step::Index(self.binary(home, BinaryOp::Add, node.args[1], at)),
            (Op::Reverse, Step::Index(at)) => {
                let last = self.index(self.length(base) - 1);
                path[0] = Step::Index(self.binary(home, BinaryOp::Sub, last, at));
            }
            (Op::Concat, _) => {
                let (part, at) = self.part_holding(base, known? as u32);
                path[0] = Step::Index(self.index(at));
                return Some(part);
            }
            (Op::Transpose(a, b), _) if path.len() > a.max(b) as usize => path.swap(a as usize, b as usize),
            (Op::Pack(stride), Step::Index(at)) => {
                let start = self.with_number(home, BinaryOp::Mul, at, stride.into());
                path.remove(0);
                return Some(self.slice(home, source, start, self.types.part(self.ty(base), None)));
            }
            (Op::Flatten, Step::Index(at)) => {
                let width = self.types.elements(self.types.part(self.ty(source), None)).1;
                let steps =
                    [BinaryOp::Div, BinaryOp::Mod].map(|op| Step::Index(self.with_number(home, op, at, width.into())));
                path.splice(..1, steps);
            }
            _ => return None,
        }
        Some(source)
    }

    /// The part of a concatenation that holds an element, and the element's index there.
    fn part_holding(&self, concat: NodeId, mut at: u32) -> (NodeId, u32) {
        for &part in &self.nodes[concat].args {
            match at.checked_sub(self.length(part)) {
                Some(later) => at = later,
                None => return (part, at),
            }
        }
        unreachable!("a constant index is in range")
    }

    fn table_entry(&self, base: NodeId, path: &[Step]) -> Option<Value> {
        let Op::Table(id) = self.nodes[base].op else { return None };
        let entry = path.iter().try_fold(&self.tables[&id], |value, &step| match value {
            Value::Parts(parts) => parts.get(self.position(step)?),
            Value::Repeat(element) => Some(&**element),
            _ => None,
        })?;
        (!matches!(entry, Value::Parts(_))).then(|| entry.clone())
    }

    /// Whether `node` is the part of `base` at `path`.
    fn is_part(&self, node: NodeId, base: NodeId, path: &[Step]) -> bool {
        matches!(self.nodes[node].op, Op::Project(_)) && self.nodes[node].args[0] == base && self.path(node) == path
    }

    /// `base` with `value` at `path`. Putting back a changed part becomes one deeper update, which copies nothing.
    pub fn update(&mut self, home: RegionId, base: NodeId, mut path: Vec<Step>, value: NodeId) -> NodeId {
        if self.is_part(value, base, &path) {
            return base;
        }
        let node = &self.nodes[value];
        match &node.op {
            Op::Update(_) if self.is_part(node.args[0], base, &path) => {
                path.extend(self.path(value));
                return self.update(home, base, path, node.args[1]);
            }
            Op::Select { cases, pinned: false }
                if self.types.is_aggregate(node.ty)
                    && node.args.len() == cases.len() + 1
                    && node.args[1..].iter().any(|&arm| self.is_part(arm, base, &path)) =>
            {
                let (cases, args) = (cases.clone(), node.args.clone());
                let arms = cases
                    .iter()
                    .zip(&args[1..])
                    .map(|(&case, &arm)| (case, deep(|| self.update(home, base, path.clone(), arm))));
                let arms = arms.collect();
                return self.select(home, args[0], arms, None);
            }
            _ => {}
        }
        let op = Op::Update(path.iter().map(|step| step.field()).collect());
        self.pure(home, op, Self::with_indexes(vec![base, value], &path), self.ty(base))
    }

    /// A structure of these fields. One that keeps most of another is an update of it, which copies nothing.
    pub fn structure(&mut self, home: RegionId, fields: Vec<NodeId>, ty: Ty) -> NodeId {
        let bulk = (0..).zip(&fields).find(|(_, field)| {
            self.types.is_aggregate(self.ty(**field)) && 2 * self.types.bytes(self.ty(**field)) > self.types.bytes(ty)
        });
        let origin = bulk
            .filter(|(_, field)| !self.nodes[**field].constant)
            .and_then(|(at, &field)| Some((at, self.origin(field, at, ty, 4)?)));
        let Some((first, base)) = origin else { return self.pure(home, Op::Struct, fields, ty) };
        let others = (0..fields.len() as u32).filter(|&at| at != first);
        std::iter::once(first).chain(others).fold(base, |so_far, at| {
            let (path, field) = (vec![Step::Field(at)], fields[at as usize]);
            if self.is_part(field, base, &path) { so_far } else { self.update(home, so_far, path, field) }
        })
    }

    /// The structure of type `ty` whose field `at` is `value`, perhaps after a few updates.
    fn origin(&self, value: NodeId, at: u32, ty: Ty, reach: u32) -> Option<NodeId> {
        let args = &self.nodes[value].args;
        match self.nodes[value].op {
            Op::Project(_) => {
                Some(args[0]).filter(|&base| self.ty(base) == ty && self.path(value) == [Step::Field(at)])
            }
            Op::Update(_) if reach > 0 => self.origin(args[0], at, ty, reach - 1),
            Op::Select { pinned: false, .. } if reach > 0 => self.origin(args[args.len() - 1], at, ty, reach - 1),
            _ => None,
        }
    }

    pub fn slice(&mut self, home: RegionId, array: NodeId, start: NodeId, ty: Ty) -> NodeId {
        let node = &self.nodes[array];
        match (&node.op, self.bits(start)) {
            _ if node.ty == ty => array,
            (Op::Repeat, _) => self.pure(home, Op::Repeat, node.args.clone(), ty),
            (Op::Array, Some(start)) => {
                let elements = node.args[start as usize..][..self.types.elements(ty).1 as usize].to_vec();
                self.pure(home, Op::Array, elements, ty)
            }
            (Op::Slice, _) => {
                let (inner, offset) = (node.args[0], node.args[1]);
                let start = self.binary(home, BinaryOp::Add, offset, start);
                self.slice(home, inner, start, ty)
            }
            _ => self.pure(home, Op::Slice, vec![array, start], ty),
        }
    }

    pub fn concat(&mut self, home: RegionId, a: NodeId, b: NodeId) -> NodeId {
        const MOST_PARTS: usize = 64;
        let ty = self.types.array(self.types.part(self.ty(a), None), self.length(a) + self.length(b));
        let (first, second) = (&self.nodes[a], &self.nodes[b]);
        let few = first.args.len() + second.args.len() <= MOST_PARTS;
        let (op, args) = match (&first.op, &second.op) {
            (Op::Repeat, Op::Repeat) if first.args == second.args => (Op::Repeat, first.args.clone()),
            (Op::Array, Op::Array) if few => (Op::Array, [&first.args[..], &second.args].concat()),
            _ => {
                let parts = |id: NodeId| match &self.nodes[id] {
                    node if few && node.op == Op::Concat => node.args.clone(),
                    _ => vec![id],
                };
                (Op::Concat, [parts(a), parts(b)].concat())
            }
        };
        self.pure(home, op, args, ty)
    }

    /// For a concatenation that moves most of a memory along: the memory's value, and that part's position.
    pub fn shifted(&self, concat: NodeId) -> Option<(NodeId, usize)> {
        self.nodes[concat].args.iter().enumerate().find_map(|(at, &part)| {
            let &[array, start] = &self.nodes[part].args[..] else { return None };
            let remembered = matches!(self.nodes[array].op, Op::Read(_) | Op::Select { .. } | Op::Carried(..));
            let most = self.ty(array) == self.ty(concat) && 2 * self.length(part) >= self.length(concat);
            (self.nodes[part].op == Op::Slice && self.bits(start).is_some() && remembered && most)
                .then_some((array, at))
        })
    }

    /// The loop that `node` is the index of.
    pub fn loop_of(&self, node: NodeId) -> Option<LoopId> {
        if let Op::Index(repeat) = self.nodes[node].op { Some(repeat) } else { None }
    }

    /// Adds a loop with no result yet.
    pub fn repeat(&mut self, home: RegionId, size: u32) -> LoopId {
        let id = self.loops.next_id();
        let body = self.regions.child(home, RegionKind::Body(id));
        let node = self.add(home, Op::Loop(id), Vec::new(), Ty::UNIT);
        let index = self.add(body, Op::Index(id), Vec::new(), Ty::INDEX);
        self.loops.push(Loop { size, node, index, body, results: Vec::new(), condition: None })
    }

    /// Adds a value that is carried from step to step, and gives it as a step finds it.
    pub fn carry(&mut self, id: LoopId, initial: NodeId) -> NodeId {
        self.carry_from(id, Some(initial), self.ty(initial))
    }

    /// The same, where an array that the steps fill may start from nothing.
    pub fn carry_from(&mut self, id: LoopId, initial: Option<NodeId>, ty: Ty) -> NodeId {
        let op = Op::Carried(id, self.loops[id].results.len() as u32);
        let carried = self.add(self.loops[id].body, op, Vec::new(), ty);
        self.loops[id].results.push(LoopResult { ty, initial, carried: Some(carried), next: carried });
        carried
    }

    /// Says what a step makes of a carried value, and gives its value after the loop.
    pub fn carry_on(&mut self, carried: NodeId, next: NodeId) -> NodeId {
        let Op::Carried(id, at) = self.nodes[carried].op else { return next };
        self.loops[id].results[at as usize].next = next;
        self.result(id, at, self.ty(carried))
    }

    /// The array of what each step gives as `element`, and `default` for the steps that do not run.
    pub fn collect(&mut self, id: LoopId, element: NodeId, default: Option<NodeId>) -> NodeId {
        let ty = self.types.array(self.ty(element), self.loops[id].size);
        let home = self.nodes[self.loops[id].node].home;
        let initial = default.map(|default| self.pure(home, Op::Repeat, vec![default], ty));
        self.loops[id].results.push(LoopResult { ty, initial, carried: None, next: element });
        self.result(id, self.loops[id].results.len() as u32 - 1, ty)
    }

    fn result(&mut self, id: LoopId, at: u32, ty: Ty) -> NodeId {
        let node = self.loops[id].node;
        self.add(self.nodes[node].home, Op::Result(id, at), vec![node], ty)
    }

    /// Whether `condition` holds at some step of a loop.
    pub(super) fn at_any_step(&mut self, id: LoopId, condition: NodeId) -> NodeId {
        let none = self.boolean(false);
        let so_far = self.carry(id, none);
        let next = self.binary(self.loops[id].body, BinaryOp::Or, so_far, condition);
        self.carry_on(so_far, next)
    }
}
