//! What firmware uses around a node: monitors and the recorder. And the examples' models, on the host.

mod contracts;
#[path = "../support/golden.rs"]
mod golden;
#[path = "../support/logger.rs"]
mod logger;
mod recorder;
#[path = "../support/rigs.rs"]
mod rigs;

use scade::Node;

// `.ci/run firmware` compares what QEMU prints with the same two files.

#[test]
fn the_rtic_example_on_the_host() {
    let mut printed = String::new();
    rigs::play_rtic(Node::step, &mut printed);
    for text in ["Running", "Tripped", "Stopped", "# assume plausible_speed of Drive is false at cycle 117\nrun,"] {
        assert!(printed.contains(text), "no {text} in {printed}");
    }
    golden::check("examples/rtic/expected.txt", &printed);
}

#[test]
fn the_embassy_example_on_the_host() {
    let mut printed = String::new();
    rigs::play_embassy(Node::step, &mut printed);
    let mut states: Vec<&str> = printed.lines().filter_map(|line| line.rsplit(' ').next()).collect();
    states.dedup();
    assert_eq!(states, ["Trickle", "Bulk", "Cooling", "Bulk", "Taper", "Done", "Off"]);
    golden::check("examples/embassy/expected.txt", &printed);
}
