//! What goes wrong in a run: failed expectations, broken contracts, and what cannot be simulated.

use scade_core::interpreter::{Cause, Datum, Fault, Flow, LARGEST_VALUE};
use scade_core::program::{Contract, OperatorId, Program};
use scade_core::source::Span;
use scade_core::util::Set;

use super::columns::part;
use crate::failure::Failure;
use crate::model::path_of;
use crate::report::{self, Reporter};
use crate::text::{counted, shortened};
use crate::trace::{Entry, Port, show};

/// How many failed expectations are reported one by one.
const MOST_MISMATCHES: u64 = 20;

pub struct Verdict<'a> {
    program: &'a Program,
    reporter: &'a Reporter<'a>,
    tolerance: f64,
    /// The cycle under way, from 1.
    cycle: u64,
    mismatches: u64,
    /// The names of the contracts that have been reported.
    broken: Set<Span>,
    broken_cycles: u64,
}

impl<'a> Verdict<'a> {
    pub fn new(program: &'a Program, reporter: &'a Reporter<'a>, tolerance: f64) -> Self {
        Verdict { program, reporter, tolerance, cycle: 0, mismatches: 0, broken: Set::default(), broken_cycles: 0 }
    }

    pub fn next_cycle(&mut self) {
        self.cycle += 1;
    }

    /// Reports each contract the first time that it breaks.
    pub fn contracts(&mut self, broken: &[(OperatorId, &Contract)]) {
        self.broken_cycles += u64::from(!broken.is_empty());
        for &(operator, Contract { kind, name, holds }) in broken {
            if self.broken.insert(name.span) {
                let (cycle, keyword, owner) = (self.cycle, kind.keyword(), path_of(self.program, operator));
                let message = format!("cycle {cycle}: `{keyword} {}` of `{owner}` is broken", name.text);
                self.reporter.error_at(self.program.operators[operator].body.exprs[*holds].span, &message, None);
            }
        }
    }

    /// Checks an output against the trace, where `place` is.
    pub fn compare(&mut self, port: &Port, expected: &Entry, output: Option<&Flow>, place: impl Fn() -> String) {
        let expected = match (expected, output) {
            (Entry::Unchecked, _) | (Entry::Absent, None) => return,
            (Entry::Value(value), Some(flow)) if self.is_close(value, &flow.datum) => return,
            (Entry::Value(value), _) => Some(value),
            (Entry::Absent, _) => None,
        };
        self.mismatches += 1;
        if self.mismatches > MOST_MISMATCHES {
            return;
        }
        let (mut name, mut ty, mut values) = (port.name.clone(), &port.ty, [expected, output.map(|flow| &flow.datum)]);
        let shown = |ty, value: Option<&Datum>| value.map_or("absent".into(), |value| show(self.program, ty, value));
        // In a value too long to read, go down to the first part that differs.
        while let [Some(a), Some(b)] = values
            && shown(ty, Some(a)).len() > 100
            && let Some(at) = a.parts().iter().zip(b.parts()).position(|(a, b)| !self.is_close(a, b))
            && let Some((step, part)) = part(ty, at)
        {
            (name, ty, values) = (name + &step, part, [a.parts().get(at), b.parts().get(at)]);
        }
        let [expected, found] = values.map(|value| shortened(&shown(ty, value), 400));
        report::error(&format!("cycle {}: `{name}` is {found}, expected {expected}", self.cycle));
        report::line(&format!(" --> {}", place()));
    }

    fn is_close(&self, expected: &Datum, found: &Datum) -> bool {
        let near = |a: f64, b: f64| (a - b).is_finite() && (a - b).abs() <= self.tolerance * a.abs().max(b.abs());
        match (expected, found) {
            _ if expected.is_same(found) => true,
            (Datum::F32(a), Datum::F32(b)) => near(f64::from(*a), f64::from(*b)),
            (Datum::F64(a), Datum::F64(b)) => near(*a, *b),
            (Datum::Case(x, Some(a)), Datum::Case(y, Some(b))) => x == y && self.is_close(a, b),
            (Datum::Parts(a), Datum::Parts(b)) => a.iter().zip(&**b).all(|(a, b)| self.is_close(a, b)),
            _ => false,
        }
    }

    /// Reports why the simulation stops.
    pub fn fault(&self, fault: Fault) -> Failure {
        let program = self.program;
        let imported = |what, decl| format!("cannot simulate the imported {what} `{}`", program.path(decl));
        let (problem, help) = match fault.cause {
            Cause::Operator(id) => (imported("operator", &program.operators[id].decl), "give it a body in the model"),
            Cause::Constant(id) => (imported("constant", &program.constants[id].decl), "give it a value in the model"),
            Cause::Type(id) => (imported("type", &program.types[id].decl), "use a predefined type"),
            Cause::LargeValue => {
                (format!("cannot simulate a value of more than {LARGEST_VALUE} scalars"), "use a smaller size")
            }
            Cause::Loop => ("this flow needs itself within the cycle".into(), "delay it with `pre`"),
        };
        let cycle = if self.cycle > 0 { format!("cycle {}: ", self.cycle) } else { String::new() };
        let help = format!("{help}, or step the generated code in a Rust test");
        self.reporter.error_at(fault.span, &(cycle + &problem), Some(&help));
        Failure::Model
    }

    /// Sums up a run that reached its end.
    pub fn conclude(self) -> Result<(), Failure> {
        if self.cycle == 0 {
            report::warning("no cycle ran");
        }
        let cycles = counted(self.cycle, "cycle");
        if self.mismatches > 0 {
            report::line(&format!("{} failed in {cycles}", counted(self.mismatches, "expectation")));
        }
        if self.broken_cycles > 0 {
            report::line(&format!("a contract was broken in {} of {cycles}", self.broken_cycles));
        }
        if self.mismatches + self.broken_cycles == 0 { Ok(()) } else { Err(Failure::Model) }
    }
}
