//! `#![contracts]`.

use scade::{ContractKind, Monitored, Node, Recorder};

macro_rules! model {
    ($($options:tt)*) => {
        scade::scade! {
            $($options)*

            function Halve(x: int32) returns (y: int32)
            let
                assume even: x mod 2 = 0;
                y = x / 2;
            tel

            node Tank(on: bool; flow: int32; spare: int32^2) returns (level: int32)
            var previous: int32;
            let
                assume gentle: not Std::Signal::Jumped(flow, 100);
                guarantee no_overflow: level < 50;
                previous = 0 -> pre level;
                activate if on then level = previous + Halve(flow); else level = previous; returns level;
                _ = (map Halve <<2>>)(spare);
            tel

            node Restarted(again: bool; x: int32) returns (y: int32)
                y = (restart Tank every again)(true, x, 0^2);
        }
    };
}

mod monitored {
    model!(#![contracts] #![root(Tank, Restarted)]);
}

mod plain {
    model!(#![root(Tank, Restarted)]);
}

use monitored::{Restarted, Tank, TankInput};

fn broken(node: &impl Monitored) -> Option<(ContractKind, &'static str, &'static str, u64)> {
    node.violation().map(|found| (found.kind, found.operator, found.name, found.cycle))
}

#[test]
fn the_first_broken_contract_stays_until_reset() {
    let mut tank = Tank::new();
    assert_eq!(tank.step(true, 60, &[0; 2]), 30);
    assert_eq!(broken(&tank), None);
    assert_eq!(tank.step(true, 60, &[0; 2]), 60);
    assert_eq!(tank.step(true, -200, &[0; 2]), -40);
    assert_eq!(broken(&tank), Some((ContractKind::Guarantee, "Tank", "no_overflow", 2)));
    assert_eq!(tank.violation().unwrap().to_string(), "guarantee no_overflow of Tank is false at cycle 2");

    tank.reset();
    tank.step(false, 0, &[0; 2]);
    assert_eq!(broken(&tank), None);
    tank.step(false, 101, &[0; 2]);
    assert_eq!(broken(&tank), Some((ContractKind::Assume, "Tank", "gentle", 2)));
}

#[test]
fn a_callee_is_checked_only_while_it_runs() {
    let mut tank = Tank::new();
    tank.step(false, 3, &[0; 2]);
    tank.step(false, 3, &[0; 2]);
    tank.step(true, 3, &[0; 2]);
    assert_eq!(broken(&tank), Some((ContractKind::Assume, "Halve", "even", 3)));
}

#[test]
fn a_call_whose_result_is_unused_is_checked() {
    let mut recorder = Recorder::<_, 4>::new(Tank::new());
    recorder.step(TankInput { on: false, flow: 0, spare: [0, 1] });
    assert_eq!(broken(&recorder), Some((ContractKind::Assume, "Halve", "even", 1)));
}

#[test]
fn a_restart_in_the_model_does_not_hide_a_violation() {
    let mut node = Restarted::new();
    node.step(false, 100);
    node.step(true, 0);
    assert_eq!(broken(&node), Some((ContractKind::Guarantee, "Tank", "no_overflow", 1)));
}

#[test]
fn without_the_option_contracts_take_no_memory() {
    assert_eq!(plain::Tank::new().step(true, 201, &[1; 2]), 100);
    assert_eq!(plain::Restarted::new().step(false, 4), 2);
    assert_eq!(size_of::<plain::Tank>(), size_of::<i32>());
}
