//! Run-time monitors, which `#![contracts]` makes of `assume`, `guarantee` and `assert`.

use core::fmt;

/// A node that checks its contracts as it runs: any node of a block with `#![contracts]`.
pub trait Monitored {
    /// The first contract that was broken since the last reset, in this node or one that it calls.
    fn violation(&self) -> Option<Violation>;
}

/// Which keyword states a contract.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum ContractKind {
    /// `assume`: what an operator expects of its inputs.
    Assume,
    /// `guarantee`: what an operator promises of its outputs.
    Guarantee,
    /// Swan's `assert`.
    Assert,
}

impl fmt::Display for ContractKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            ContractKind::Assume => "assume",
            ContractKind::Guarantee => "guarantee",
            ContractKind::Assert => "assert",
        })
    }
}

/// A broken contract. It displays as `assume in_range of Pump is false at cycle 12`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Violation {
    /// The keyword that states the contract.
    pub kind: ContractKind,
    /// The operator that states it.
    pub operator: &'static str,
    /// Its name.
    pub name: &'static str,
    /// The first cycle at which it was false. The first `step` after `new` or `reset` is cycle 1.
    pub cycle: u64,
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} of {} is false at cycle {}", self.kind, self.name, self.operator, self.cycle)
    }
}

impl core::error::Error for Violation {}

/// A row of a node's table of contracts.
#[derive(Clone, Copy, Debug)]
pub struct Contract {
    /// The keyword that states it.
    pub kind: ContractKind,
    /// The operator that states it.
    pub operator: &'static str,
    /// Its name.
    pub name: &'static str,
}

/// Remembers the first broken contract of a node, by its position in the node's table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Monitor {
    /// The current cycle, until a contract breaks; then that cycle.
    cycle: u64,
    phase: Phase,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
enum Phase {
    #[default]
    Holding,
    /// This cycle broke the contract, and may yet break one with a lower number.
    Breaking(u32),
    Broken(u32),
}

impl Monitor {
    /// A monitor before the first cycle.
    #[inline]
    #[must_use]
    pub const fn new() -> Self {
        Monitor { cycle: 0, phase: Phase::Holding }
    }

    /// Starts a cycle.
    #[inline]
    pub fn begin_cycle(&mut self) {
        match self.phase {
            Phase::Holding => self.cycle = self.cycle.wrapping_add(1),
            Phase::Breaking(contract) | Phase::Broken(contract) => self.phase = Phase::Broken(contract),
        }
    }

    /// Notes that a contract is false. The lowest number wins, so the schedule does not show.
    #[cold]
    pub fn report(&mut self, contract: u32) {
        match self.phase {
            Phase::Holding => self.phase = Phase::Breaking(contract),
            Phase::Breaking(other) => self.phase = Phase::Breaking(contract.min(other)),
            Phase::Broken(_) => {}
        }
    }

    /// The first broken contract, described from the node's table.
    #[inline]
    #[must_use]
    pub fn violation(&self, contracts: &'static [Contract]) -> Option<Violation> {
        let (Phase::Breaking(contract) | Phase::Broken(contract)) = self.phase else { return None };
        let &Contract { kind, operator, name } = contracts.get(usize::try_from(contract).ok()?)?;
        Some(Violation { kind, operator, name, cycle: self.cycle })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const fn assume(name: &'static str) -> Contract {
        Contract { kind: ContractKind::Assume, operator: "N", name }
    }
    const TABLE: &[Contract] = &[assume("a"), assume("b"), assume("c")];

    #[test]
    fn keeps_the_lowest_contract_of_the_first_failing_cycle() {
        let mut monitor = Monitor::new();
        monitor.begin_cycle();
        assert_eq!(monitor.violation(TABLE), None);
        for broken in [&[2, 1, 2][..], &[0], &[]] {
            monitor.begin_cycle();
            broken.iter().for_each(|&contract| monitor.report(contract));
            assert_eq!(monitor.violation(TABLE).map(|v| (v.name, v.cycle)), Some(("b", 2)));
        }
    }
}
