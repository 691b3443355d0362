//! The loop of a run: read a row, step, print a row, check the expectations.

use std::io::Write;

use scade_core::interpreter::{Datum, Flow, Interpreter, Observed, Watch};
use scade_core::program::{Operator, Program};

use super::columns::{Column, Origin};
use super::verdict::Verdict;
use super::{Printer, Row};
use crate::failure::Failure;
use crate::trace::{Entry, Port, Trace};

pub struct Simulation<'a> {
    pub program: &'a Program,
    pub operator: &'a Operator,
    pub interpreter: Interpreter<'a>,
    pub ports: &'a [Port],
    pub columns: &'a [Column<'a>],
    pub trace: Option<Trace<'a>>,
}

impl Simulation<'_> {
    /// Runs until the trace ends, or for `cycles` cycles if that is sooner.
    pub(super) fn play(
        &mut self,
        cycles: u64,
        verdict: &mut Verdict<'_>,
        printer: &mut dyn Printer,
        out: &mut dyn Write,
    ) -> Result<(), Failure> {
        for _ in 0..cycles {
            let entries = match &mut self.trace {
                Some(trace) => {
                    // Whoever feeds the trace may be waiting for the last outputs.
                    if trace.may_wait() {
                        out.flush()?;
                    }
                    let Some(entries) = trace.next_cycle()? else { break };
                    entries
                }
                None => vec![Entry::Unchecked; self.ports.len()],
            };
            printer.cycle(self.cycle(&entries, verdict)?, out)?;
        }
        Ok(())
    }

    fn cycle(&mut self, entries: &[Entry], verdict: &mut Verdict<'_>) -> Result<Row, Failure> {
        let first_output = self.ports.len() - self.operator.outputs.len();
        let place = |port| self.trace.as_ref().map(|trace| trace.place(port)).unwrap_or_default();
        let empty = |port| Failure::Input(format!("{}: the cell is empty, but this input is present", place(port)));
        let inputs = entries[..first_output].iter().zip(self.ports).enumerate().map(|(port, given)| match given {
            (Entry::Value(value), _) => Ok(value.clone()),
            (_, Port { is_clocked: true, ty, .. }) => Ok(Datum::zero(self.program, ty)),
            _ => Err(empty(port)),
        });
        let inputs = inputs.collect::<Result<Vec<_>, _>>()?;
        verdict.next_cycle();
        let cycle = self.interpreter.step(&inputs).map_err(|fault| verdict.fault(fault))?;
        let mut watch = |watch: &Watch| self.interpreter.watch(watch).map_err(|fault| verdict.fault(fault));
        for (port, (&var, entry)) in self.operator.inputs.iter().zip(entries).enumerate() {
            let input = Watch { path: Vec::new(), observed: Observed::Var(var) };
            if matches!(entry, Entry::Absent) && watch(&input)?.is_some() {
                return Err(empty(port));
            }
        }
        let row = self.columns.iter().map(|column| match &column.origin {
            Origin::Sensor(port) => Ok(Some(Flow { datum: inputs[*port].clone(), defined: true })),
            Origin::Watched(watched) => watch(watched),
        });
        let row = row.collect::<Result<_, _>>()?;
        verdict.contracts(&cycle.broken);
        for (port, output) in (first_output..).zip(&cycle.outputs) {
            verdict.compare(&self.ports[port], &entries[port], output.as_ref(), || place(port));
        }
        Ok(row)
    }
}
