//! The simulated test rig: a cell that charges in seconds, and what happens to it.

use core::fmt::{Result, Write};

use super::model::{Charger, ChargerInput, ChargerOutput};

pub const PERIOD_MS: u32 = 10;

/// The length of the run.
pub const CYCLES: u32 = 260;

#[derive(Clone, Copy)]
pub enum Event {
    Plugged(bool),
    /// The air's temperature, in degrees Celsius.
    Ambient(f32),
    /// One of the three temperature sensors goes open circuit.
    SensorLost,
}

/// The events, each with its time in milliseconds. The plug bounces.
pub const SCRIPT: [(u32, Event); 8] = [
    (5, Event::Ambient(25.0)),
    (45, Event::Plugged(true)),
    (55, Event::Plugged(false)),
    (65, Event::Plugged(true)),
    (505, Event::Ambient(60.0)),
    (805, Event::Ambient(25.0)),
    (1105, Event::SensorLost),
    (2405, Event::Plugged(false)),
];

#[derive(Default)]
pub struct Rig {
    cycle: u32,
    plugged: bool,
    sensor_lost: bool,
    ambient: f32,
    temperature: f32,
    /// From 0, flat, to 1.
    charge: f32,
    current: f32,
}

impl Rig {
    pub fn apply(&mut self, event: Event) {
        match event {
            Event::Plugged(plugged) => self.plugged = plugged,
            Event::Ambient(ambient) => self.ambient = ambient,
            Event::SensorLost => self.sensor_lost = true,
        }
    }

    pub fn sense(&self) -> ChargerInput {
        let knee = (0.02 - self.charge).max(0.0) * 25.0;
        let third = if self.sensor_lost { -40.0 } else { self.temperature - 0.5 };
        ChargerInput {
            plugged: self.plugged,
            voltage: 3.3 + 0.9 * self.charge - knee + 0.06 * self.current,
            temperatures: [self.temperature, self.temperature + 0.25, third],
        }
    }

    /// Lets one period pass.
    pub fn actuate(&mut self, output: &ChargerOutput) {
        self.current = output.current;
        self.charge += 0.004 * self.current;
        self.temperature += 0.1 * (self.ambient - self.temperature) + 0.1 * self.current * self.current;
        self.cycle += 1;
    }

    /// Logs every tenth cycle, with every digit of the current.
    pub fn log(&self, charger: &Charger, out: &mut impl Write) -> Result {
        if !self.cycle.is_multiple_of(10) {
            return Ok(());
        }
        let (time, voltage) = (self.cycle * PERIOD_MS, self.sense().voltage);
        write!(
            out,
            "{time:4} ms {voltage:5.3} V {:4.1} C {:>11} A  {:?}",
            self.temperature,
            self.current,
            charger.Mode()
        )?;
        match charger.Stage() {
            Some(stage) => writeln!(out, ", {stage:?}"),
            None => writeln!(out),
        }
    }
}
