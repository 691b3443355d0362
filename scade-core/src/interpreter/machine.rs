//! The state of a simulation, and the cells that compute each value once a cycle.
//!
//! A cell's value and its memory are apart. Once the value is known, the memory may advance or be
//! reset without changing anything that the rest of the cycle reads.

use std::collections::VecDeque;

use super::calls::Process;
use super::memories::Reset;
use super::plan::{Plan, PlanId, Plans, Slot};
use super::{Cause, Coverage, Cycle, Datum, Fault, Flow, Imports};
use crate::program::{ApplyId, ConstId, Program, ScopeId, SensorId, Type};
use crate::source::Span;
use crate::util::{Arena, deep, id};

id! {
    /// A frame.
    pub(super) FrameId
    /// A process.
    pub(super) ProcessId
}

const ROOT: FrameId = FrameId::new(0);

/// One running copy of a region.
pub(super) struct Frame {
    pub plan: PlanId,
    pub region: ScopeId,
    /// For an anonymous operator, the frame that holds the flows around it.
    pub outer: FrameId,
    /// How many times it has started.
    pub tick: u64,
    pub feed: Feed,
    cells: Vec<Cell>,
}

/// Where the inputs of a frame or a process come from.
#[derive(Clone)]
pub(super) enum Feed {
    /// From the arguments of an application, each when it is needed: this is what allows feedback.
    Arguments(FrameId, ApplyId),
    /// From values at hand.
    Values(Vec<Flow>),
}

#[derive(Default)]
pub(super) struct Cell {
    /// The last tick at which its value was asked for.
    tick: u64,
    /// `None` while it is being computed.
    value: Option<Flow>,
    pub memory: Memory,
}

/// What a cell keeps from one cycle to the next.
#[derive(Default)]
pub(super) enum Memory {
    /// Nothing, as at the first cycle.
    #[default]
    Empty,
    Value(Flow),
    /// The initial value of a `fby`, and the values on their way through it, oldest first.
    Line(Box<(Flow, VecDeque<Flow>)>),
    /// What runs an application.
    Process(ProcessId),
}

pub(super) struct State<'p> {
    pub frames: Arena<FrameId, Frame>,
    pub processes: Arena<ProcessId, Process>,
    pub constants: Arena<ConstId, Option<Datum>>,
    pub sensors: Arena<SensorId, Datum>,
    pub imports: Box<Imports<'p>>,
    pub coverage: Coverage,
    /// The report of the cycle under way.
    pub cycle: Cycle<'p>,
    /// The first fault. The cycle still runs to its end, on values that nobody gets to see.
    pub fault: Option<Fault>,
}

impl<'p> State<'p> {
    pub fn new(program: &Program, plans: &Plans<'p>) -> Self {
        let mut state = State {
            frames: Arena::default(),
            processes: Arena::default(),
            constants: Arena::filled(program.constants.len(), None),
            sensors: Arena::filled(program.sensors.len(), Datum::Opaque),
            imports: Box::new(|_, _, _| None),
            coverage: Coverage::default(),
            cycle: Cycle::default(),
            fault: None,
        };
        Machine::new(plans, &mut state).new_frame(PlanId::new(0), ScopeId::TOP, ROOT);
        state
    }
}

/// A frame with its plan: the place from which a flow is read.
#[derive(Clone, Copy)]
pub(super) struct At<'a, 'p> {
    pub plan: &'a Plan<'p>,
    pub frame: FrameId,
}

impl At<'_, '_> {
    /// What a `pre` of this closed type gives at its first cycle.
    pub fn undefined(self, ty: &Type) -> Flow {
        Flow { datum: Datum::zero(self.plan.program, ty), defined: false }
    }
}

pub(super) struct Machine<'a, 'p> {
    pub plans: &'a Plans<'p>,
    pub state: &'a mut State<'p>,
}

impl<'a, 'p> Machine<'a, 'p> {
    pub fn new(plans: &'a Plans<'p>, state: &'a mut State<'p>) -> Self {
        Machine { plans, state }
    }

    pub fn cycle(&mut self, inputs: &[Datum]) -> Cycle<'p> {
        let at = self.root();
        let (operator, clocks) = (at.plan.operator, at.plan.clocks);
        assert_eq!(inputs.len(), operator.inputs.len() + operator.sensors.len(), "one value per input and sensor");
        let (inputs, sensors) = inputs.split_at(operator.inputs.len());
        for (&sensor, value) in operator.sensors.iter().zip(sensors) {
            self.state.sensors[sensor] = value.clone();
        }
        self.start_frame(ROOT, Feed::Values(inputs.iter().cloned().map(Flow::of).collect()));
        let outputs = operator.outputs.iter().map(|&var| self.holds(at, clocks.vars[var]).then(|| self.var(at, var)));
        let outputs = outputs.collect();
        self.finish_scope(at, ScopeId::TOP);
        Cycle { outputs, ..std::mem::take(&mut self.state.cycle) }
    }

    pub fn reset_root(&mut self) {
        self.reset_scope(self.root(), ScopeId::TOP, Reset::Anew);
    }

    pub fn root(&self) -> At<'a, 'p> {
        self.at(ROOT)
    }

    pub fn at(&self, frame: FrameId) -> At<'a, 'p> {
        At { plan: &self.plans[self.state.frames[frame].plan], frame }
    }

    pub fn new_frame(&mut self, plan: PlanId, region: ScopeId, outer: FrameId) -> FrameId {
        let cells = (0..self.plans[plan].contents[region].cells).map(|_| Cell::default()).collect();
        self.state.frames.push(Frame { plan, region, outer, tick: 0, feed: Feed::Values(Vec::new()), cells })
    }

    /// Begins a cycle of `frame`, which forgets the values of the one before.
    pub fn start_frame(&mut self, frame: FrameId, feed: Feed) {
        let frame = &mut self.state.frames[frame];
        frame.tick += 1;
        frame.feed = feed;
    }

    /// The frame that holds `slot`: that of `at`, or one around it.
    fn holder(&self, at: At<'a, 'p>, slot: Slot) -> FrameId {
        let mut frame = at.frame;
        while self.state.frames[frame].region != slot.region {
            frame = self.state.frames[frame].outer;
        }
        frame
    }

    pub fn cell(&mut self, at: At<'a, 'p>, slot: Slot) -> &mut Cell {
        let frame = self.holder(at, slot);
        &mut self.state.frames[frame].cells[slot.position as usize]
    }

    /// The value in `slot`, which `compute` gives the first time that this cycle asks for it.
    pub fn once(
        &mut self,
        at: At<'a, 'p>,
        slot: Slot,
        span: Span,
        compute: impl FnOnce(&mut Self, At<'a, 'p>) -> Flow + Send,
    ) -> Flow {
        let at = At { frame: self.holder(at, slot), ..at };
        let frame = &mut self.state.frames[at.frame];
        let cell = &mut frame.cells[slot.position as usize];
        if cell.tick == frame.tick {
            return cell.value.clone().unwrap_or_else(|| self.fail(Cause::Loop, span));
        }
        (cell.tick, cell.value) = (frame.tick, None);
        let value = deep(|| compute(self, at));
        self.cell(at, slot).value = Some(value.clone());
        value
    }

    /// Records a fault, and gives a value to carry on with.
    pub fn fail(&mut self, cause: Cause, span: Span) -> Flow {
        self.state.fault.get_or_insert(Fault { cause, span });
        Flow { datum: Datum::Opaque, defined: false }
    }
}
