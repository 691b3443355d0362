//! The features `serde` and `defmt`. This crate has no dependency on `serde` of its own.
#![forbid(unsafe_code)]

#[path = "../support/golden.rs"]
mod golden;
#[path = "../support/logger.rs"]
mod logger;

use logger::{Fix, Gear, Logger, LoggerInput, LoggerOutput, input};
use scade::Node;

fn after(cycles: usize) -> Logger {
    let mut node = Logger::new();
    (0..cycles).for_each(|cycle| _ = Node::step(&mut node, input(cycle)));
    node
}

/// The outputs from `cycle` on, as text, in which NaN equals NaN.
fn rest(mut node: Logger, cycle: usize) -> Vec<String> {
    (cycle..30).map(|cycle| format!("{:?}", Node::step(&mut node, input(cycle)))).collect()
}

#[test]
fn a_node_restored_at_any_cycle_carries_on_identically() {
    for cycle in 0..20 {
        let mut buffer = [0; 256];
        let bytes = postcard::to_slice(&after(cycle), &mut buffer).unwrap();
        assert_eq!(rest(postcard::from_bytes(bytes).unwrap(), cycle), rest(after(cycle), cycle));
    }
}

/// A compatibility test: if the file must change, states saved by earlier releases no longer load.
#[test]
fn a_checked_in_state_still_loads() {
    golden::check("saved-state.json", &(serde_json::to_string(&after(5)).unwrap() + "\n"));
    let saved = std::fs::read_to_string("saved-state.json").unwrap();
    assert_eq!(rest(serde_json::from_str(&saved).unwrap(), 5), rest(after(5), 5));
    assert_ne!(rest(Logger::new(), 5), rest(after(5), 5));
}

/// Any position in a ring buffer is safe to step from.
#[test]
fn a_damaged_state_is_refused_or_runs_without_a_panic() {
    let mut buffer = [0; 256];
    let bytes = postcard::to_slice(&after(5), &mut buffer).unwrap();
    let mut loaded = 0;
    for position in 0..bytes.len() {
        let intact = std::mem::replace(&mut bytes[position], 0x7F);
        if let Ok(node) = postcard::from_bytes(bytes) {
            loaded += rest(node, 29).len();
        }
        bytes[position] = intact;
    }
    assert!(0 < loaded && loaded < bytes.len());
}

#[test]
fn inputs_outputs_and_data_go_through_json() {
    let fix = Fix { gear: Gear::Drive, at: [0.5, 2.0] };
    assert_eq!(serde_json::to_string(&fix).unwrap(), r#"{"gear":"Drive","at":[0.5,2.0]}"#);
    for cycle in 0..2 {
        let sent: LoggerInput = serde_json::from_str(&serde_json::to_string(&input(cycle)).unwrap()).unwrap();
        let output = Node::step(&mut after(cycle), sent);
        assert_eq!(serde_json::from_str::<LoggerOutput>(&serde_json::to_string(&output).unwrap()).unwrap(), output);
    }
    let short = serde_json::from_str::<Fix>(r#"{"gear":"Park","at":[1.0]}"#).unwrap_err();
    assert!(short.to_string().starts_with("invalid length 1, expected an array of 2 elements"));
}

mod imports {
    /// It has the traits of both features.
    pub type Count = u16;

    /// It has neither, and the model must compile all the same.
    #[derive(Clone, Default)]
    pub struct Secret;

    scade::scade! {
        #![contracts]
        type imported Count is unsigned; imported Secret;
        type Counts = { counts: Count^40 };
        type Sealed = { secrets: Secret^2 };

        node Tally(step: Count) returns (total: Counts)
        let
            assume small: step < 10;
            total = { counts: ((0 -> pre total.counts[0]) + step)^40 };
        tel

        node Seal(secret: Secret) returns (sealed: Sealed) sealed = { secrets: [secret, secret -> pre secret] };
    }
}

#[test]
fn the_state_of_another_node_is_refused() {
    let other = serde_json::to_string(&imports::Tally::new()).unwrap();
    let error = serde_json::from_str::<Logger>(&other).err().unwrap();
    assert!(error.to_string().starts_with("this state was saved from a node with other memories"));
}

#[test]
fn imported_types_and_monitors_are_saved() {
    let mut tally = imports::Tally::new();
    tally.step(3);
    tally.step(20);
    let mut restored: imports::Tally = serde_json::from_str(&serde_json::to_string(&tally).unwrap()).unwrap();
    assert_eq!(restored.step(1).counts, [24; 40]);
    assert_eq!(
        serde_json::to_string(&restored.violation()).unwrap(),
        r#"{"kind":"Assume","operator":"Tally","name":"small","cycle":2}"#
    );
    assert_eq!(imports::Seal::new().step(imports::Secret).secrets.len(), 2);
}

/// Whether defmt's encoding of `value` holds `bytes`.
fn logs(value: &impl defmt::Format, bytes: &[u8]) -> bool {
    defmt::export::fmt(value);
    defmt::export::fetch_bytes().windows(bytes.len()).any(|window| window == bytes)
}

#[test]
fn defmt_logs_the_values() {
    let mut node = Logger::new();
    let output = Node::step(&mut node, input(3));
    assert!(logs(&input(3).fix, &300.7_f32.to_le_bytes()));
    assert!(logs(&input(3), &300.7_f32.to_le_bytes()));
    assert!(logs(&output, &f64::from(300.7_f32).to_le_bytes()));
    assert!(logs(&node.Mode(), &[0]));
    assert!(logs(&imports::Tally::new().step(0x1234), &[0x34, 0x12, 0x34, 0x12]));
}
