//! The simulated test rig: a motor, its load, and what happens to them.

use core::fmt::{Result, Write};

use scade::{Monitored, Recorder};

use super::model::{DT, Drive, DriveInput, DriveOutput};

pub const PERIOD_MS: u32 = 10;

/// The controller, with room for every cycle of the script.
pub type RecordedDrive = Recorder<Drive, 128>;

#[derive(Clone, Copy)]
pub enum Event {
    /// Run at this speed, in rad/s.
    Start(f32),
    Stop,
    /// The load's torque, in N m.
    Load(f32),
    EncoderUnplugged,
}

/// The events, each with its time in milliseconds.
pub const SCRIPT: [(u32, Event); 7] = [
    (25, Event::Start(200.0)),
    (355, Event::Load(0.1)),
    (555, Event::Load(0.5)),
    (755, Event::Stop),
    (765, Event::Load(0.02)),
    (825, Event::Start(120.0)),
    (1155, Event::EncoderUnplugged),
];

#[derive(Default)]
pub struct Rig {
    cycle: u32,
    target: Option<f32>,
    load: f32,
    speed: f32,
    current: f32,
    unplugged: bool,
}

impl Rig {
    pub fn apply(&mut self, event: Event) {
        match event {
            Event::Start(target) => self.target = Some(target),
            Event::Stop => self.target = None,
            Event::Load(torque) => self.load = torque,
            Event::EncoderUnplugged => self.unplugged = true,
        }
    }

    pub fn sense(&self) -> DriveInput {
        DriveInput {
            run: self.target.is_some(),
            target: self.target.unwrap_or(0.0),
            speed: if self.unplugged { 0.0 } else { self.speed },
            current: self.current,
        }
    }

    /// Lets one period pass.
    pub fn actuate(&mut self, output: &DriveOutput) {
        const OHMS: f32 = 1.5;
        const TORQUE_PER_AMPERE: f32 = 0.05;
        const INERTIA: f32 = 0.000_167;
        let current = (output.voltage - TORQUE_PER_AMPERE * self.speed) / OHMS;
        self.current = if output.brake { current } else { current.max(0.0) };
        self.speed = (self.speed + (TORQUE_PER_AMPERE * self.current - self.load) / INERTIA * DT).max(0.0);
        self.cycle += 1;
    }

    /// Logs every fifth cycle. Once a contract is broken, says which, and dumps the recorder.
    pub fn log(&self, drive: &RecordedDrive, out: &mut impl Write) -> Result {
        if let Some(violation) = drive.violation() {
            writeln!(out, "# {violation}")?;
            return drive.dump(out);
        }
        if self.cycle.is_multiple_of(5) {
            let (mode, speed, current) = (drive.node().Mode(), self.speed, self.current);
            writeln!(out, "# {:4} ms {speed:6.1} rad/s {current:5.1} A  {mode:?}", self.cycle * PERIOD_MS)?;
        }
        Ok(())
    }
}
