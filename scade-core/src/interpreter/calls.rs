//! Applications. Each layer of an operator expression runs as a process, which starts when its
//! first output is needed, gives its outputs one by one, and finishes with the scope around it.

use std::mem::take;

use super::machine::{At, Feed, FrameId, Machine, Memory, ProcessId};
use super::memories::Reset;
use super::{Cause, Datum, Flow};
use crate::program::{Activation, ApplyId, Callee, CalleeKind, Iteration, ScopeId, Sharing, Status};
use crate::util::deep;

/// The state of one layer of an operator expression.
#[derive(Default)]
pub(super) struct Process {
    /// The frame of a named or anonymous operator.
    frame: Option<FrameId>,
    /// The processes of the layer below: one, or one for each index of an iterator.
    inner: Vec<ProcessId>,
    /// How many of those run in this cycle and finish with this one.
    running: usize,
    /// The outputs of an iterator or of an imported operator in this cycle.
    results: Vec<Flow>,
    /// The outputs that an `activate` holds; none at its first cycle.
    held: Vec<Flow>,
    /// The memory of an imported node.
    imported: Vec<Datum>,
}

/// A layer of an application, with the process that runs it.
#[derive(Clone, Copy)]
struct Layer<'a, 'p> {
    at: At<'a, 'p>,
    apply: ApplyId,
    callee: &'p Callee,
    process: ProcessId,
}

impl<'a, 'p> Machine<'a, 'p> {
    pub fn apply_output(&mut self, at: At<'a, 'p>, apply: ApplyId, position: usize) -> Flow {
        let layer = self.started(at, apply);
        self.output(layer, position)
    }

    /// Ends the cycle of an application whose scope runs.
    pub fn finish_apply(&mut self, at: At<'a, 'p>, id: ApplyId) {
        let apply = &at.plan.body.applies[id];
        if !self.holds(at, at.plan.clocks.applies[id]) {
            // A restart's condition may be on a faster clock than the instance.
            return self.restart(at, id);
        }
        let layer = self.started(at, id);
        for &output in &apply.outputs {
            if self.is_present(at, output) {
                self.expr(at, output);
            }
        }
        deep(|| self.finish(layer));
    }

    /// Resets what is under the outermost `restart` whose condition holds, whether it is to run or not.
    fn restart(&mut self, at: At<'a, 'p>, id: ApplyId) {
        let fires = |layer: &Callee| matches!(layer.kind, CalleeKind::Restart(_, when) if self.test(at, when));
        let Some(depth) = at.plan.body.applies[id].callee.layers().position(fires) else { return };
        let Memory::Process(outermost) = self.cell(at, at.plan.slots.applies[id]).memory else { return };
        let mut processes = vec![outermost];
        for _ in 0..depth {
            processes = processes.iter().flat_map(|&above| &self.state.processes[above].inner).copied().collect();
        }
        processes.into_iter().for_each(|process| self.reset(process, Reset::Restart));
    }

    pub fn reset_apply(&mut self, at: At<'a, 'p>, apply: ApplyId, how: Reset) {
        if let Memory::Process(process) = self.cell(at, at.plan.slots.applies[apply]).memory {
            self.reset(process, how);
        }
    }

    /// The frame of the operator that an application ran in this cycle, if it is not iterated.
    pub fn callee_frame(&mut self, at: At<'a, 'p>, id: ApplyId) -> Option<FrameId> {
        if !self.runs(at, at.plan.body.applies[id].scope) || !self.holds(at, at.plan.clocks.applies[id]) {
            return None;
        }
        let mut layer = self.started(at, id);
        loop {
            let Process { frame, running, .. } = *self.process(layer);
            match layer.callee.kind {
                CalleeKind::Named(..) => return frame,
                CalleeKind::Activate(..) | CalleeKind::Restart(..) if running > 0 => layer = self.below(layer, 0),
                _ => return None,
            }
        }
    }

    /// An input of a frame.
    pub fn input(&mut self, frame: FrameId, position: usize) -> Flow {
        match self.state.frames[frame].feed {
            Feed::Values(ref values) => values[position].clone(),
            Feed::Arguments(caller, apply) => {
                let at = self.at(caller);
                self.expr(at, at.plan.body.applies[apply].args[position])
            }
        }
    }

    /// All the inputs at once, with zero for one that is absent.
    fn inputs(&mut self, Layer { at, apply, .. }: Layer<'a, 'p>, feed: Feed) -> Vec<Flow> {
        if let Feed::Values(values) = feed {
            return values;
        }
        let arguments = at.plan.body.applies[apply].args.iter().map(|&argument| match self.is_present(at, argument) {
            true => self.expr(at, argument),
            false => Flow::of(Datum::zero(at.plan.program, &at.plan.types[argument])),
        });
        arguments.collect()
    }

    fn process(&mut self, layer: Layer<'a, 'p>) -> &mut Process {
        &mut self.state.processes[layer.process]
    }

    /// The outermost layer of an application, started once a cycle.
    fn started(&mut self, at: At<'a, 'p>, id: ApplyId) -> Layer<'a, 'p> {
        let (apply, slot) = (&at.plan.body.applies[id], at.plan.slots.applies[id]);
        let process = match self.cell(at, slot).memory {
            Memory::Process(process) => process,
            _ => self.state.processes.push(Process::default()),
        };
        self.cell(at, slot).memory = Memory::Process(process);
        let layer = Layer { at, apply: id, callee: &apply.callee, process };
        self.once(at, slot, apply.span, |machine, at| {
            machine.restart(at, id);
            machine.start(Layer { at, ..layer }, Feed::Arguments(at.frame, id));
            Flow::of(Datum::Bool(true))
        });
        layer
    }

    /// The layer under a higher-order form, at one index.
    fn below(&mut self, layer: Layer<'a, 'p>, index: usize) -> Layer<'a, 'p> {
        if index == self.process(layer).inner.len() {
            let inner = self.state.processes.push(Process::default());
            self.process(layer).inner.push(inner);
        }
        let callee = layer.callee.inner().expect("a higher-order form has an operator under it");
        Layer { callee, process: self.process(layer).inner[index], ..layer }
    }

    fn start(&mut self, layer: Layer<'a, 'p>, feed: Feed) {
        let at = layer.at;
        let runs = match &layer.callee.kind {
            CalleeKind::Named(..) | CalleeKind::Anonymous(_) => return self.start_operator(layer, feed),
            CalleeKind::Iterate(_, iteration) => {
                let inputs = self.inputs(layer, feed);
                self.process(layer).results = self.iterate(layer, iteration, &inputs);
                return;
            }
            CalleeKind::Activate(_, Activation::Clock(sample)) => self.has_case(at, sample.var, sample.case),
            CalleeKind::Activate(_, Activation::Default(condition, _) | Activation::Hold(condition, _)) => {
                self.test(at, *condition)
            }
            CalleeKind::Restart(..) => true,
        };
        self.process(layer).running = usize::from(runs);
        if runs {
            let below = self.below(layer, 0);
            deep(|| self.start(below, feed));
        }
    }

    fn start_operator(&mut self, layer: Layer<'a, 'p>, feed: Feed) {
        let (plan, region) = match &layer.callee.kind {
            CalleeKind::Anonymous(anonymous) => (self.state.frames[layer.at.frame].plan, anonymous.scope),
            _ => (layer.at.plan.callees[&layer.apply], ScopeId::TOP),
        };
        if self.plans[plan].operator.status == Status::Imported {
            let inputs = self.inputs(layer, feed);
            self.process(layer).results = self.run_imported(layer, Flow::gather(inputs));
            return;
        }
        let frame = self.process(layer).frame.unwrap_or_else(|| self.new_frame(plan, region, layer.at.frame));
        self.process(layer).frame = Some(frame);
        self.start_frame(frame, feed);
    }

    fn run_imported(&mut self, layer: Layer<'a, 'p>, inputs: Flow) -> Vec<Flow> {
        let instance = &self.plans[layer.at.plan.callees[&layer.apply]].instance;
        let memory = &mut self.state.processes[layer.process].imported;
        match (self.state.imports)(instance, memory, inputs.datum.parts()) {
            Some(outputs) => outputs.into_iter().map(|output| inputs.with(output)).collect(),
            // One that has no output cannot change what the model does, so it is no fault.
            None => {
                let outputs = layer.callee.outputs.iter();
                outputs.map(|_| self.fail(Cause::Operator(instance.operator), layer.callee.span)).collect()
            }
        }
    }

    /// Runs the steps of an iteration, and gives its outputs.
    fn iterate(&mut self, layer: Layer<'a, 'p>, iteration: &'p Iteration, inputs: &[Flow]) -> Vec<Flow> {
        let (at, size, partial) = (layer.at, layer.at.plan.size(&iteration.size), iteration.partial.as_ref());
        let (accumulators, arrays) = inputs.split_at(iteration.accumulators);
        let mut accumulators = accumulators.to_vec();
        let first = self.below(layer, 0);
        let index_type = iteration.indexed.then(|| at.plan.closed(&first.callee.inputs[0]));
        let first_accumulator = usize::from(partial.is_some());
        let first_element = first_accumulator + accumulators.len();
        let mut results = vec![Vec::with_capacity(size); first.callee.outputs.len() - first_element];
        let is_shared = iteration.sharing != Sharing::PerIndex || self.is_memoryless(first);
        if iteration.sharing == Sharing::Restarted {
            self.reset(layer.process, Reset::Anew);
        }
        let mut goes_on = partial.is_none_or(|partial| self.test(at, partial.condition));
        let mut steps = 0;
        while goes_on && steps < size {
            let step = self.below(layer, if is_shared { 0 } else { steps });
            let index = index_type.iter().map(|ty| Flow::of(Datum::number(steps as i128, ty)));
            let elements = arrays.iter().map(|array| array.with(array.datum.part(steps)));
            self.start(step, Feed::Values(index.chain(take(&mut accumulators)).chain(elements).collect()));
            accumulators.extend((first_accumulator..first_element).map(|position| self.output(step, position)));
            for (result, position) in results.iter_mut().zip(first_element..) {
                result.push(self.output(step, position));
            }
            if partial.is_some() {
                let condition = self.output(step, 0);
                goes_on = self.deciding(condition, step.callee.span).is_true();
            }
            if is_shared {
                self.finish(step);
            }
            steps += 1;
        }
        self.process(layer).running = if is_shared { 0 } else { steps };
        let mut outputs = Vec::new();
        if let Some(partial) = partial {
            outputs.push(Flow::of(Datum::number(steps as i128, &at.plan.closed(&layer.callee.outputs[0]))));
            outputs.extend(partial.gives_condition.then_some(Flow::of(Datum::Bool(goes_on))));
            for (result, &default) in results.iter_mut().zip(&partial.defaults) {
                result.resize(size, self.expr(at, default));
            }
        }
        outputs.into_iter().chain(accumulators).chain(results.into_iter().map(Flow::gather)).collect()
    }

    /// Whether one process can run every index of an iterator, which spares a frame for each.
    fn is_memoryless(&self, layer: Layer<'a, 'p>) -> bool {
        let plan = layer.at.plan;
        match &layer.callee.kind {
            CalleeKind::Named(operator, ..) => !plan.program.operators[*operator].is_node,
            CalleeKind::Anonymous(anonymous) => plan.contents[anonymous.scope].is_plain(),
            CalleeKind::Iterate(callee, _) => self.is_memoryless(Layer { callee, ..layer }),
            CalleeKind::Activate(..) | CalleeKind::Restart(..) => false,
        }
    }

    fn output(&mut self, layer: Layer<'a, 'p>, position: usize) -> Flow {
        let Process { frame, running, ref results, ref held, .. } = self.state.processes[layer.process];
        match (&layer.callee.kind, frame) {
            (CalleeKind::Anonymous(anonymous), Some(frame)) => self.var(self.at(frame), anonymous.outputs[position]),
            (CalleeKind::Named(..), Some(frame)) => {
                let at = self.at(frame);
                self.var(at, at.plan.operator.outputs[position])
            }
            (CalleeKind::Named(..) | CalleeKind::Iterate(..), _) => results[position].clone(),
            (CalleeKind::Activate(_, Activation::Default(_, defaults) | Activation::Hold(_, defaults)), _)
                if running == 0 =>
            {
                held.get(position).cloned().unwrap_or_else(|| self.expr(layer.at, defaults[position]))
            }
            _ if running == 0 => layer.at.undefined(&layer.at.plan.closed(&layer.callee.outputs[position])),
            _ => {
                let below = self.below(layer, 0);
                deep(|| self.output(below, position))
            }
        }
    }

    fn finish(&mut self, layer: Layer<'a, 'p>) {
        if let CalleeKind::Activate(_, Activation::Hold(..)) = layer.callee.kind {
            let outputs = (0..layer.callee.outputs.len()).map(|position| self.output(layer, position));
            self.process(layer).held = outputs.collect();
        }
        if let Some(frame) = self.process(layer).frame {
            self.finish_scope(self.at(frame), self.state.frames[frame].region);
        }
        for index in 0..self.process(layer).running {
            let below = self.below(layer, index);
            deep(|| self.finish(below));
        }
    }

    fn reset(&mut self, id: ProcessId, how: Reset) {
        let process = &mut self.state.processes[id];
        process.held.clear();
        process.imported.clear();
        if let Some(frame) = process.frame {
            deep(|| self.reset_scope(self.at(frame), self.state.frames[frame].region, how));
        }
        for index in 0..self.state.processes[id].inner.len() {
            deep(|| self.reset(self.state.processes[id].inner[index], how));
        }
    }
}
