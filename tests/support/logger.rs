//! A model with every kind of flow, and awkward inputs for it.

scade::scade! {
    type Gear = enum { Park, Drive, Reverse };
    type Fix = { gear: Gear, at: float32^2 };

    sensor supply: uint8;

    node Logger(clock keep: bool; x: float32; fix: Fix; key: char)
    returns (sum: float64; kept: int64^1 when keep; old: Fix; wide: int16^1^33)
    let
        automaton Mode
            initial state Adding
                unless if key = 'p' restart Paused;
                sum = (0.0 -> pre sum) + (x : float64);
            state Paused
                sum = 0.0;
                until if fix.gear = Park resume Adding;
        returns sum;
        kept = [(-9223372036854775807 -> pre (supply : int64)) - 1] when keep;
        old = fby(fix; 3; { gear: Park, at: 0.0^2 });
        wide = ((0^1^33 -> pre wide) with [supply] = [(x : int16)]);
    tel
}

/// The inputs of a cycle, counted from 0. Floats that are not finite come after the tenth.
pub fn input(cycle: usize) -> LoggerInput {
    const FLOATS: [f32; 13] = [
        0.1,
        -0.0,
        1e-45,
        300.7,
        1.0 / 3.0,
        -7.0,
        16_777_216.0,
        2.5,
        f32::MAX,
        1e30,
        f32::INFINITY,
        -f32::INFINITY,
        f32::NAN,
    ];
    let x = FLOATS[cycle % FLOATS.len()];
    LoggerInput {
        keep: cycle % 3 != 1,
        x,
        fix: Fix { gear: [Gear::Drive, Gear::Reverse, Gear::Park][cycle % 3], at: [x, -1.5] },
        key: b"a,\"\xE9p"[cycle % 5],
        supply: (cycle * 4 % 256) as u8,
    }
}
