//! The temporal operators, as memories.

use super::{Arg, Context, Lowering};
use crate::kernel::{NodeId, Op, RegionId, Start, Step, StoreId, Ty};
use crate::program::BinaryOp;

/// In a state or under a `restart`, a delay line up to this size is filled at each restart. A longer one only
/// remembers that it is not full.
const FILLED_BYTES: u64 = 1024;
/// A window up to this length moves its elements; a longer one moves its start.
const SHIFTED_LENGTH: u32 = 8;

impl Lowering<'_, '_> {
    pub(super) fn memory(&mut self, context: &Context, name: &str, ty: Ty, start: Start) -> NodeId {
        self.graph.memory(format!("{}{name}", context.label), context.region, context.store, ty, start)
    }

    /// A memory with no first value yet: its read, and the value that it gives.
    ///
    /// An imported type has no constant to start from, so it is kept as an optional value.
    pub(super) fn remember(&mut self, context: &Context, name: String, ty: Ty) -> (NodeId, NodeId) {
        let kept = self.kept_as(ty);
        let read = self.memory(context, &name, kept, Start::Hidden);
        (read, self.recall(context.region, read, ty))
    }

    fn kept_as(&mut self, ty: Ty) -> Ty {
        if self.graph.types.is_opaque(ty) { self.graph.types.optional(ty) } else { ty }
    }

    /// The value of type `ty` in `kept`, which may be optional.
    pub(super) fn recall(&mut self, home: RegionId, kept: NodeId, ty: Ty) -> NodeId {
        if self.graph.ty(kept) == ty {
            return kept;
        }
        let zero = self.graph.zero(ty);
        self.graph.pure(home, Op::Unwrap, vec![kept, zero], ty)
    }

    fn keep(&mut self, home: RegionId, value: Arg, kept: Ty) -> NodeId {
        let value = self.force(value);
        if self.graph.ty(value) == kept { value } else { self.graph.pure(home, Op::Present, vec![value], kept) }
    }

    /// Completes a memory from [`Lowering::remember`].
    pub(super) fn store(&mut self, read: NodeId, value: Arg) {
        let value = self.keep(self.graph.nodes[read].home, value, self.graph.ty(read));
        self.graph.write(read, value);
    }

    /// `pre value`.
    pub(super) fn previous(&mut self, context: &Context, name: &str, ty: Ty, value: Arg) -> NodeId {
        let (read, before) = self.remember(context, format!("pre_{name}"), ty);
        self.later(move |this| this.store(read, value));
        before
    }

    /// `first -> then`.
    pub(super) fn arrow(&mut self, context: &Context, first: NodeId, then: NodeId) -> NodeId {
        let started = match self.started.get(&(context.region, context.store)) {
            Some(&started) => started,
            None => {
                let (no, yes) = (self.graph.boolean(false), self.graph.boolean(true));
                let started = self.memory(context, "started", Ty::BOOL, Start::At(no));
                let first_cycle = self.graph.on(context.region, started, 0);
                self.graph.write_in(first_cycle, started, yes);
                self.started.insert((context.region, context.store), started);
                started
            }
        };
        let node = self.graph.choose(context.region, started, then, first);
        if self.graph.nodes[node].args == [started, then, first] {
            self.graph.arrows.push(node);
        }
        node
    }

    /// `first -> pre next(this)`, where `next` is known once this flow is: the read to complete, and the flow.
    pub(super) fn register(&mut self, context: &Context, name: String, first: NodeId) -> (NodeId, NodeId) {
        let (read, before) = self.remember(context, name, self.graph.ty(first));
        (read, self.arrow(context, first, before))
    }

    /// `count times condition`. The counter stops at zero, so it never wraps.
    pub(super) fn times(&mut self, context: &Context, count: NodeId, condition: NodeId) -> NodeId {
        let home = context.region;
        let (read, left) = self.register(context, "times_left".to_owned(), count);
        let (running, fewer) =
            (self.graph.with_number(home, BinaryOp::Gt, left, 0), self.graph.with_number(home, BinaryOp::Sub, left, 1));
        let counted = self.graph.choose(home, running, fewer, left);
        let next = self.graph.choose(home, condition, counted, left);
        self.store(read, Arg::Node(next));
        let last = self.graph.with_number(home, BinaryOp::Eq, left, 1);
        self.graph.binary(home, BinaryOp::And, condition, last)
    }

    /// A memory for a position in a ring, and the position. A stored `length` stands for 0, which
    /// makes one test serve for wrapping, for the bounds, and against a corrupt saved state.
    fn cursor(&mut self, context: &Context, name: &str, length: u32) -> (NodeId, NodeId) {
        let ty = Ty::holding(0, length.into());
        let zero = self.graph.zero(ty);
        let read = self.memory(context, &format!("{name}_at"), ty, Start::At(zero));
        (read, self.graph.check_index(context.region, read, length).1)
    }

    fn move_cursor(&mut self, read: NodeId, position: NodeId) {
        let stored = self.graph.cast(self.graph.nodes[read].home, position, self.graph.ty(read));
        self.graph.write(read, stored);
    }

    /// `fby(value; depth; initial)`.
    pub(super) fn delay(&mut self, context: &Context, name: &str, initial: NodeId, depth: u32, value: Arg) -> NodeId {
        let (home, ty, name) = (context.region, self.graph.ty(initial), format!("fby_{name}"));
        if depth == 1 {
            let (read, delayed) = self.register(context, name, initial);
            self.later(move |this| this.store(read, value));
            return delayed;
        }
        let kept = self.kept_as(ty);
        let ring_ty = self.graph.types.array(kept, depth);
        let may_fill = context.store == StoreId::ROOT || self.graph.types.bytes(ring_ty) <= FILLED_BYTES;
        let filled = self.graph.nodes[initial].constant && kept == ty && may_fill;
        let start =
            if filled { Start::At(self.graph.pure(home, Op::Repeat, vec![initial], ring_ty)) } else { Start::Unfilled };
        let ring = self.memory(context, &name, ring_ty, start);
        let (cursor, at) = self.cursor(context, &name, depth);
        let after = self.graph.with_number(home, BinaryOp::Add, at, 1);
        self.move_cursor(cursor, after);
        self.later(move |this| {
            let value = this.keep(home, value, kept);
            let next = this.graph.update(home, ring, vec![Step::Index(at)], value);
            this.graph.write(ring, next);
        });
        let oldest = self.graph.element(home, ring, at);
        if filled {
            return oldest;
        }
        let mut first = initial;
        if !self.graph.nodes[initial].constant {
            let read;
            (read, first) = self.register(context, format!("{name}_first"), initial);
            self.store(read, Arg::Node(first));
        }
        let no = self.graph.boolean(false);
        let full = self.memory(context, &format!("{name}_full"), Ty::BOOL, Start::At(no));
        let wraps = self.graph.with_number(home, BinaryOp::Eq, after, depth.into());
        let now_full = self.graph.binary(home, BinaryOp::Or, full, wraps);
        self.graph.write(full, now_full);
        let oldest = if kept == ty { oldest } else { self.graph.pure(home, Op::Unwrap, vec![oldest, first], ty) };
        self.graph.choose(home, full, oldest, first)
    }

    /// `window(initial)(value)`. The ring holds each value twice, so that the window is always one slice of it.
    pub(super) fn window(&mut self, context: &Context, name: &str, initial: NodeId, value: Arg) -> NodeId {
        let (home, ty, name) = (context.region, self.graph.ty(initial), format!("window_{name}"));
        let (element, length) = self.graph.types.elements(ty);
        if length <= SHIFTED_LENGTH || self.graph.types.is_opaque(ty) {
            let (read, window) = self.register(context, name, initial);
            self.later(move |this| {
                let (value, one, start) = (this.force(value), this.graph.types.array(element, 1), this.graph.index(0));
                let mut next = this.graph.pure(home, Op::Array, vec![value], one);
                if length > 1 {
                    let shorter = this.graph.types.array(element, length - 1);
                    let kept = this.graph.slice(home, window, start, shorter);
                    next = this.graph.concat(home, next, kept);
                }
                this.store(read, Arg::Node(next));
            });
            return window;
        }
        let (cursor, at) = self.cursor(context, &name, length);
        let twice = self.graph.concat(home, initial, initial);
        let (read, ring) = self.register(context, name, twice);
        self.later(move |this| {
            let (value, graph) = (this.force(value), &mut this.graph);
            let earlier = graph.with_number(home, BinaryOp::Add, at, i128::from(length) - 1);
            let wrapped = if length.is_power_of_two() {
                graph.with_number(home, BinaryOp::Mod, earlier, length.into())
            } else {
                let (inside, back) = (graph.with_number(home, BinaryOp::Gt, at, 0), graph.index(1));
                let (previous, last) = (graph.binary(home, BinaryOp::Sub, at, back), graph.index(length - 1));
                graph.choose(home, inside, previous, last)
            };
            let again = graph.with_number(home, BinaryOp::Add, wrapped, length.into());
            let next = [wrapped, again]
                .into_iter()
                .fold(ring, |ring, at| graph.update(home, ring, vec![Step::Index(at)], value));
            graph.write(read, next);
            this.move_cursor(cursor, wrapped);
        });
        self.graph.slice(home, ring, at, ty)
    }
}
