//! A washing machine: automata in a hierarchy and in parallel, with signals, `resume` and `synchro`.
//!
//! Run it with `cargo run --example washing_machine`. It prints the cycles at which a state changes.

scade::scade! {
    /// What the drum's motor does.
    type Drum = enum { Still, Left, Right, Fast };

    /// Fills, washes, drains, rinses and spins. The door may be opened while the program is paused.
    node Washer(button, door_open: bool; level, temperature: float32) returns (
        inlet: bool default = false;
        heater: bool default = false;
        pump: bool default = false;
        drum: Drum default = Still;
        locked: bool default = false)
    sig finished, stuck;
    var pressed: bool;
    let
        pressed = Std::Logic::Rising(button);

        automaton Mode
            initial state Idle
                unless if pressed and not door_open restart Running;

            state Running
                unless if pressed or door_open restart Paused;
                var rinsing: bool last = false;
                let
                    locked = true;
                    automaton Program
                        initial state Fill
                            let
                                inlet = true;
                                emit 'stuck if Std::Observe::After(30);
                            tel
                            until if level >= 10.0 restart Wash;

                        // Heating and tumbling go on side by side, until both are done.
                        state Wash
                            let
                                automaton
                                    initial state Heating
                                        unless if rinsing or temperature >= 40.0 restart Warm;
                                        heater = true;
                                    final state Warm
                                returns heater;

                                automaton
                                    initial state Tumbling
                                        drum = (case Std::Timing::Phase(6) of | 0: Left | 1: Left | 3: Right
                                                                              | 4: Right | _: Still);
                                        until if 12 times true restart Tumbled;
                                    final state Tumbled
                                returns drum;
                            tel
                            until synchro restart Drain;

                        state Drain
                            pump = true;
                            until
                                if level <= 0.0 and rinsing restart Spin;
                                if level <= 0.0 restart Rinse;

                        state Rinse
                            rinsing = true;
                            until if true restart Fill;

                        state Spin
                            let
                                pump = true;
                                drum = Fast;
                                emit 'finished if 8 times true;
                            tel
                    returns ..;
                tel
                until
                    if 'finished restart Idle;
                    if 'stuck restart Fault;

            // `resume` carries on with the program where it stopped, timers included.
            state Paused
                unless if pressed and not door_open resume Running;

            state Fault
                let
                    pump = level > 0.0;
                    locked = pump;
                tel
                until if pressed restart Idle;
        returns ..;
    tel
}

/// Runs the machine for `cycles` with a tap of this flow, and gives each change of state with its cycle.
fn simulate(tap: f32, cycles: u32) -> Vec<(u32, String)> {
    let mut washer = Washer::new();
    let (mut level, mut temperature) = (0.0_f32, 15.0);
    let mut changes: Vec<(u32, String)> = Vec::new();
    for cycle in 1..=cycles {
        // Start; then pause in mid-wash, add a sock, and carry on.
        let button = matches!(cycle, 3 | 14 | 20) && (cycle == 3 || tap > 0.0);
        let door_open = (16..19).contains(&cycle) && tap > 0.0;

        let out = washer.step(button, door_open, level, temperature);
        assert!(!(door_open && (out.inlet || out.heater || out.drum != Drum::Still)));

        level = (level + if out.inlet { tap } else { 0.0 } - if out.pump { 2.5 } else { 0.0 }).max(0.0);
        temperature += if out.heater { 1.5 } else { 0.0 };

        let state = match washer.Program() {
            Some(program) => format!("{:?}, {program:?}", washer.Mode()),
            None => format!("{:?}", washer.Mode()),
        };
        if changes.last().is_none_or(|(_, previous)| *previous != state) {
            changes.push((cycle, state));
        }
    }
    changes
}

fn main() {
    for (title, tap) in [("A wash with a pause", 2.0), ("A wash with the tap shut", 0.0)] {
        println!("{title}");
        for (cycle, state) in simulate(tap, 90) {
            println!("{cycle:5}  {state}");
        }
    }
}

#[test]
fn goes_through_the_program() {
    main();
    let states =
        |tap| simulate(tap, 90).into_iter().map(|(_, state)| state.replace("Running, ", "")).collect::<Vec<_>>();
    assert_eq!(states(2.0).join(" "), "Idle Fill Wash Paused Wash Drain Rinse Fill Wash Drain Spin Idle");
    assert_eq!(simulate(0.0, 90).last(), Some(&(34, "Fault".to_owned())));
}
