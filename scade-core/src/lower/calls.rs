//! Applications: expanded in place or called, under `activate` and `restart`.

use super::{Arg, Context, FrameId, Lowering};
use crate::initialization::Delay;
use crate::kernel::{Content, Memory, NodeId, Op, RegionId, TyKind};
use crate::program::{Activation, ApplyId, Callee, CalleeKind, ExprId, Instance, Operator, Status, VarId};
use crate::util::{deep, id};

id! {
    /// An operator expression that has been given its arguments.
    pub(super) RunId
}

/// How to get the outputs of an operator expression, one at a time.
#[derive(Clone)]
pub(super) enum Run<'a> {
    Done(Vec<NodeId>),
    /// From these variables. With no signature to tell, any of them may be undefined at first.
    Expanded(FrameId, &'a [VarId], Option<&'a [Delay]>),
    Activated(Box<Activated<'a>>),
}

#[derive(Clone)]
pub(super) struct Activated<'a> {
    frame: FrameId,
    context: Context,
    condition: NodeId,
    inner: RunId,
    defaults: &'a [ExprId],
    holds: bool,
    outputs: Vec<Option<NodeId>>,
}

/// Where an operator expression runs.
#[derive(Clone)]
pub(super) struct Site {
    pub frame: FrameId,
    pub apply: ApplyId,
    pub context: Context,
}

impl Site {
    pub fn within(&self, region: RegionId) -> Site {
        Site { context: Context { region, ..self.context.clone() }, ..*self }
    }
}

impl<'a> Lowering<'_, 'a> {
    pub(super) fn apply(&mut self, frame: FrameId, id: ApplyId) -> RunId {
        if let Some(run) = self.frames[frame].runs[id] {
            return run;
        }
        let apply = &self.frames[frame].body.applies[id];
        let region = self.region(frame, apply.scope, self.clocks(frame).applies[id]);
        let site = Site { frame, apply: id, context: Context { region, ..self.context(frame, apply.scope) } };
        let run = self.start(site, &apply.callee, apply.args.iter().map(|&arg| Arg::Expr(frame, arg)).collect());
        self.frames[frame].runs[id] = Some(run);
        run
    }

    pub(super) fn start(&mut self, mut site: Site, callee: &'a Callee, args: Vec<Arg>) -> RunId {
        let (frame, region) = (site.frame, site.context.region);
        let scope = self.frames[frame].body.applies[site.apply].scope;
        let run = match &callee.kind {
            CalleeKind::Named(..) if self.too_large() => {
                let types: Vec<_> = callee.outputs.iter().map(|ty| self.ty(frame, ty)).collect();
                Run::Done(types.into_iter().map(|ty| self.graph.zero(ty)).collect())
            }
            CalleeKind::Named(operator, types, sizes) => {
                let instance = self.frames[frame].instance.callee(self.program, *operator, types, sizes);
                self.named(site, instance, args)
            }
            CalleeKind::Anonymous(anonymous) => {
                self.frames[frame].contexts[anonymous.scope] = Some(site.context);
                self.frames[frame].inputs.extend(anonymous.inputs.iter().copied().zip(args));
                Run::Expanded(frame, &anonymous.outputs, None)
            }
            CalleeKind::Iterate(inner, iteration) => {
                Run::Done(deep(|| self.iterate(&site, callee, inner, iteration, args)))
            }
            CalleeKind::Restart(inner, condition) => {
                let tested = self.region_of(frame, *condition, scope);
                let condition = self.expr(frame, *condition);
                let restarting = self.graph.on(tested, condition, 1);
                site.context.store = self.graph.store(site.context.store);
                self.graph.reset(restarting, site.context.store, true);
                return deep(|| self.start(site, inner, args));
            }
            CalleeKind::Activate(inner, Activation::Clock(sample)) => {
                let carrier = self.var(frame, sample.var, scope);
                let site = site.within(self.sampled(region, carrier, sample.case));
                return deep(|| self.start(site, inner, args));
            }
            CalleeKind::Activate(
                inner,
                activation @ (Activation::Default(condition, defaults) | Activation::Hold(condition, defaults)),
            ) => {
                let condition = self.expr(frame, *condition);
                let running = site.within(self.graph.on(region, condition, 1));
                let inner = deep(|| self.start(running, inner, args));
                let (holds, outputs) = (matches!(activation, Activation::Hold(..)), vec![None; defaults.len()]);
                Run::Activated(Box::new(Activated {
                    frame,
                    context: site.context,
                    condition,
                    inner,
                    defaults,
                    holds,
                    outputs,
                }))
            }
        };
        self.runs.push(run)
    }

    pub(super) fn output(&mut self, run: RunId, at: usize) -> NodeId {
        match &self.runs[run] {
            Run::Done(outputs) => outputs[at],
            &Run::Expanded(frame, outputs, delays) => {
                let value = self.var(frame, outputs[at], self.frames[frame].body.vars[outputs[at]].scope);
                // A callee may restart, or start late, when no `->` of the caller covers it.
                if delays.is_none_or(|delays| delays[at] == Delay::Undefined) {
                    self.graph.exposed.push(value);
                }
                value
            }
            Run::Activated(activated) => {
                activated.outputs[at].unwrap_or_else(|| deep(|| self.activated_output(run, at)))
            }
        }
    }

    fn activated_output(&mut self, run: RunId, at: usize) -> NodeId {
        let Run::Activated(activated) = &self.runs[run] else { return self.output(run, at) };
        let Activated { frame, condition, inner, defaults, holds, .. } = **activated;
        let context = activated.context.clone();
        let (fresh, default) = (self.output(inner, at), self.expr(frame, defaults[at]));
        let held = holds.then(|| self.register(&context, "held".to_owned(), default));
        let value = self.graph.choose(context.region, condition, fresh, held.map_or(default, |held| held.1));
        if let Some((read, _)) = held {
            self.store(read, Arg::Node(value));
        }
        if let Run::Activated(activated) = &mut self.runs[run] {
            activated.outputs[at] = Some(value);
        }
        value
    }

    fn named(&mut self, site: Site, instance: Instance, args: Vec<Arg>) -> Run<'a> {
        let (checked, id) = (self.library.checked, instance.operator);
        let (operator, facts, caller) =
            (&self.program.operators[id], &self.library.facts[id], &self.frames[site.frame]);
        let in_feedback = caller.in_feedback || checked.causality[caller.instance.operator].in_feedback[site.apply];
        let separable = checked.causality[id].reads.iter().any(|reads| reads.len() < operator.inputs.len());
        let needed = in_feedback && separable || facts.has_contracts && self.contracts.is_some();
        if operator.status == Status::Imported || !needed && !caller.facts.expands(id, facts) {
            return Run::Done(self.call(site.context, instance, args));
        }
        if needed {
            self.count(&operator.body);
        }
        let context = Context { label: format!("{}_", operator.decl.name.text).into(), ..site.context };
        let frame = self.enter(instance, context, args, in_feedback);
        Run::Expanded(frame, &operator.outputs, Some(&checked.initialization[id].outputs))
    }

    fn call(&mut self, context: Context, instance: Instance, args: Vec<Arg>) -> Vec<NodeId> {
        let (home, operator) = (context.region, &self.program.operators[instance.operator]);
        let has_effects = self.library.facts[instance.operator].has_effects;
        let given: Vec<NodeId> = args.into_iter().map(|arg| self.force(arg)).collect();
        let mut args: Vec<NodeId> =
            (0..given.len()).map(|at| self.always_present(home, operator, &given, at)).collect();
        self.graph.exposed.extend(&args);
        args.extend(operator.sensors.iter().map(|sensor| self.sensors[sensor]));
        let unit = self.library.unit_with(&mut self.graph.types, instance);
        let (outputs, ty) = (self.library.units[unit].outputs.clone(), self.library.units[unit].result);
        let memory = operator.is_node.then(|| self.graph.memories.next_id());
        let op = Op::Call { unit, memory, pure: !has_effects && memory.is_none() };
        let call =
            if op.is_effect() { self.graph.add(home, op, args, ty) } else { self.graph.pure(home, op, args, ty) };
        if let Some(field) = memory {
            let name = format!("{}{}", context.label, operator.decl.name.text);
            self.graph.memories.push(Memory {
                name,
                content: Content::Instance(unit),
                store: context.store,
                region: home,
                read: call,
                write: call,
                first: call,
                field,
            });
        }
        if has_effects {
            self.graph.effects.push(call);
        }
        let values = (0..).zip(&outputs).map(|(at, &shown)| {
            let value =
                if outputs.len() == 1 { call } else { self.graph.pure(home, Op::Member(at), vec![call], shown) };
            self.recall(home, value, if let TyKind::Optional(ty) = self.graph.types[shown] { ty } else { shown })
        });
        values.collect()
    }

    /// The argument at this position, with a zero in the cycles where it is absent.
    fn always_present(&mut self, home: RegionId, operator: &Operator, args: &[NodeId], at: usize) -> NodeId {
        if self.graph.regions.contains(self.graph.nodes[args[at]].home, home) {
            return args[at];
        }
        let input = |var: VarId| operator.inputs.iter().position(|&input| input == var);
        let when = |at: usize| {
            operator.body.vars[operator.inputs[at]].when.and_then(|sample| Some((input(sample.var)?, sample.case)))
        };
        let samples: Vec<(usize, u32)> = std::iter::successors(when(at), |sample| when(sample.0)).collect();
        let region = samples.iter().rfold(home, |region, &(carrier, case)| self.sampled(region, args[carrier], case));
        let zero = self.graph.zero(self.graph.ty(args[at]));
        self.graph.lift(args[at], region, home, zero)
    }
}
