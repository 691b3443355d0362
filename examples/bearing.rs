//! A bearing monitor in Swan: it takes eight vibration samples a cycle, and warns before it trips.
//!
//! Run it with `cargo run --example bearing`.

scade::swan! {
    /// What the monitor tells the operator.
    type Verdict = Healthy {} | Worn {float32} | Tripped {};

    /// The mean square of a burst, less the offset that a slow filter follows from sample to sample.
    node Energy <<n>> (burst: float32^n) returns (energy: float32)
    {
        var squares;
        let
            squares = forward resume <<n>> with [sample] = burst;
                var offset; swing;
                let
                    offset = sample pre (offset + 0.02 * swing);
                    swing = sample - offset;
                    square = swing * swing;
                returns ([square]);
            energy = (fold (+)) <<n>> (0.0, squares) / (n :> float32);
    }

    /// The mean of the last four cycles.
    node Smooth (x: float32) returns (mean: float32)
        mean = (fold (+)) <<3>> (x, window <<3>> (x^3) (x)) / 4.0;

    /// Turns a level into a verdict. A trip holds until it is acknowledged.
    node Judge (level: float32; acknowledge: bool; warn: float32 default = 0.5; trip: float32 default = 2.0)
        returns (verdict: Verdict)
        verdict : automaton
            initial state Watching:
                let verdict = if level > warn then Worn {level} else Healthy {};
            state Stopped:
                let verdict = Tripped {};
            :1: Watching unless if (level > trip) restart Stopped;
            :1: Stopped unless if (acknowledge and level < warn) restart Watching;
        ;

    /// The whole monitor, as a diagram.
    node Monitor (burst: float32^8; acknowledge: bool) returns (level: float32; verdict: Verdict)
    {
        diagram
            (#1 expr burst)
            (#2 block Energy <<8>>)
            (#3 block Smooth)
            (#4 block (Judge ~ acknowledge: acknowledge, trip: 1.5))
            (#5 def level)
            (#6 def verdict)
            (wire #1 => #2)
            (wire #2 => #3)
            (wire #3 => #4 .(level), #5)
            (wire #4 => #6)
    }
}

/// Runs a motor whose bearing wears until the monitor trips. It is replaced at cycle 26.
fn simulate() -> Vec<MonitorOutput> {
    let (mut monitor, mut outputs, mut wear) = (Monitor::new(), Vec::new(), 0.2);
    for cycle in 1..=32 {
        let stopped = matches!(outputs.last(), Some(MonitorOutput { verdict: Verdict::Tripped, .. }));
        wear = if stopped { 0.0 } else { wear + 0.1 };
        let burst = [0.0, 0.7, 1.0, 0.7, 0.0, -0.7, -1.0, -0.7].map(|shape| 9.8 + wear * shape);
        outputs.push(monitor.step(&burst, cycle == 26));
    }
    outputs
}

fn main() {
    println!("cycle  level  verdict");
    for (cycle, MonitorOutput { level, verdict }) in (1..).zip(simulate()) {
        println!("{cycle:5}  {level:5.2}  {verdict:.2?}");
    }
}

#[test]
fn warns_then_trips_until_acknowledged() {
    main();
    let letter = |output: &MonitorOutput| match output.verdict {
        Verdict::Healthy => '.',
        Verdict::Worn(_) => 'w',
        Verdict::Tripped => 'T',
    };
    assert_eq!(simulate().iter().map(letter).collect::<String>(), ".........wwwwwwwTTTTTTTTT.......");
}
