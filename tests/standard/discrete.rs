//! `Logic`, `Timing`, `Observe` and `Vote`.

cases! {
    {
        open Std::Logic; open Std::Timing; open Std::Observe; open Std::Vote;

        type Bits = bool^3; Numbers = float64^5;

        const WANTED: bool^2^3 = [[true, true], [true, false], [false, true]];
        const CARED: bool^2^3 = [[true, true], [true, false], [true, true]];

        function Voted(x: float64^3) returns (y: Numbers)
        var value: float64; healthy: Bits; valid: bool;
        let
            value, healthy, valid = Triplex(x, 1.0);
            y = [value] @ (map Std::Math::Gate <<4>>)(healthy @ [valid], 1.0^4);
        tel
    }

    first: bool = { First() and x }, x: bool = [1, 1, 1] => [1, 0, 0];
    rising: bool = { Rising(x) }, x: bool = [1, 1, 0, 0, 1] => [1, 0, 0, 0, 1];
    falling: bool = { Falling(x) }, x: bool = [0, 1, 1, 0, 0] => [0, 0, 0, 1, 0];
    edge: bool = { Edge(x) }, x: bool = [1, 1, 0, 0, 1] => [1, 0, 1, 0, 1];
    set_latch: bool = { SetLatch(s, r) }, s: bool = [0, 1, 0, 1, 0, 0], r: bool = [0, 0, 0, 1, 1, 0]
        => [0, 1, 1, 1, 0, 0];
    reset_latch: bool = { ResetLatch(s, r) }, s: bool = [0, 1, 0, 1, 0, 1], r: bool = [0, 0, 0, 1, 0, 0]
        => [0, 1, 1, 0, 0, 1];
    flip_flop: bool = { FlipFlop(j, k) }, j: bool = [0, 1, 0, 1, 1, 1, 0, 0], k: bool = [0, 0, 0, 0, 1, 1, 1, 1]
        => [0, 1, 1, 1, 0, 1, 0, 0];
    toggle: bool = { Toggle(x) }, x: bool = [0, 1, 0, 1, 1] => [0, 1, 1, 0, 1];
    all: bool = { (All<<2>>)([a, b]) }, a: bool = [0, 0, 1, 1], b: bool = [0, 1, 0, 1] => [0, 0, 0, 1];
    any: bool = { (Any<<2>>)([a, b]) }, a: bool = [0, 0, 1, 1], b: bool = [0, 1, 0, 1] => [0, 1, 1, 1];
    count_true: int32 = { (CountTrue<<3>>)([a, b, a]) }, a: bool = [0, 0, 1, 1], b: bool = [0, 1, 0, 1] => [0, 1, 2, 3];
    to_bits: Bits = { (ToBits<<3>>)(x) }, x: uint8 = [1, 14] => [1, 0, 0, 0, 1, 1];
    from_bits: uint8 = { (FromBits<<8>>)([true, a] @ (false^5) @ [b]) }, a: bool = [1, 0], b: bool = [0, 1] => [3, 129];
    find_row: int32 = { (FindRow<<3, 2>>)([a, b], WANTED, CARED) }, a: bool = [1, 1, 0, 0], b: bool = [1, 0, 1, 0]
        => [0, 1, 2, 3];
    truth_table: int8 = { (TruthTable<<3, 2>>)([a, b], WANTED, CARED, [10, 20, 30], -1) },
        a: bool = [1, 1, 0, 0], b: bool = [1, 0, 1, 0] => [10, 20, 30, -1];

    count: int32 = { Count(x) }, x: bool = [1, 0, 1, 1] => [1, 1, 2, 3];
    up_down: int32 = { UpDown(u, d, 1, 3) }, u: bool = [0, 1, 1, 1, 1, 0], d: bool = [1, 0, 1, 0, 0, 1]
        => [1, 2, 2, 3, 3, 2];
    count_down: int32 = { CountDown(x, 2) }, x: bool = [0, 1, 0, 1, 0, 0, 0] => [0, 2, 1, 2, 1, 0, 0];
    streak: int32 = { Streak(x) }, x: bool = [1, 1, 0, 1] => [1, 2, 0, 1];
    elapsed: float32 = { Elapsed(x, 0.25) }, x: bool = [0, 1, 1, 1, 0] => [0, 0, 0.25, 0.5, 0];
    on_delay: bool = { OnDelay(x, 2) }, x: bool = [1, 1, 0, 1, 1, 1, 1, 0] => [0, 0, 0, 0, 0, 1, 1, 0];
    off_delay: bool = { OffDelay(x, 2) }, x: bool = [0, 1, 0, 0, 1, 0, 0, 0] => [0, 1, 1, 1, 1, 1, 1, 0];
    no_delay: Bits = { [OnDelay(x, 0), OffDelay(x, 0), Debounce(x, 0)] }, x: bool = [1, 0] => [1, 1, 1, 0, 0, 0];
    debounce: bool = { Debounce(x, 2) }, x: bool = [1, 0, 1, 1, 0, 1, 0, 0, 1, 1] => [0, 0, 0, 1, 1, 1, 1, 0, 0, 1];
    pulse: bool = { Pulse(x, 3) }, x: bool = [1, 0, 1, 1, 0, 1, 0, 0, 1] => [1, 1, 1, 0, 0, 1, 1, 1, 1];
    retriggered_pulse: bool = { RetriggeredPulse(x, 3) }, x: bool = [1, 0, 1, 1, 1, 1] => [1, 1, 1, 1, 1, 0];
    phase: int32 = { Phase(n) }, n: int32 = [3, 3, 3, 3, 3, 0] => [0, 1, 2, 0, 1, 0];
    periodic: bool = { Every(n) }, n: int32 = [3, 3, 3, 3, 3] => [1, 0, 0, 1, 0];
    pwm: bool = { Pwm(3, n) }, n: int32 = [2, 2, 2, 1, 1, 1] => [1, 1, 0, 1, 0, 0];

    implies: bool = { Implies(a, b) }, a: bool = [0, 0, 1, 1], b: bool = [0, 1, 0, 1] => [1, 1, 0, 1];
    always: bool = { Always(x) }, x: bool = [1, 1, 0, 1] => [1, 1, 0, 0];
    once: bool = { Once(x) }, x: bool = [0, 1, 0] => [0, 1, 1];
    never: bool = { Never(x) }, x: bool = [0, 1, 0] => [1, 0, 0];
    since: bool = { Since(x, e) }, x: bool = [1, 0, 1, 0, 1, 1], e: bool = [0, 1, 0, 0, 0, 1] => [0, 1, 1, 0, 0, 1];
    always_from: bool = { AlwaysFrom(x, e) }, x: bool = [0, 1, 1, 0, 1], e: bool = [0, 1, 0, 0, 1] => [1, 1, 1, 0, 0];
    after: bool = { After(n) }, n: int32 = [2, 2, 2, 2] => [0, 0, 1, 1];
    held_for: bool = { HeldFor(x, 2) }, x: bool = [1, 1, 1, 0, 1] => [0, 1, 1, 0, 0];
    responds_within: bool = { RespondsWithin(a, b, 2) }, a: bool = [1, 0, 0, 1, 1, 0, 0], b: bool = [0, 0, 1, 0, 0, 0, 1]
        => [1, 1, 1, 1, 1, 0, 1];

    majority: bool = { Majority(a, b, c) },
        a: bool = [0, 0, 0, 0, 1, 1, 1, 1], b: bool = [0, 0, 1, 1, 0, 0, 1, 1], c: bool = [0, 1, 0, 1, 0, 1, 0, 1]
        => [0, 0, 0, 1, 0, 1, 1, 1];
    at_least: bool = { (AtLeast<<3>>)([true, false, true], k) }, k: int32 = [0, 2, 3] => [1, 1, 0];
    median: int32 = { Median(a, b, c) },
        a: int32 = [1, 1, 2, 2, 3, 3], b: int32 = [2, 3, 1, 3, 1, 2], c: int32 = [3, 2, 3, 1, 2, 1] => [2, 2, 2, 2, 2, 2];
    median_skips_nan: float32 = { Median(a, b, c) },
        a: float32 = [f64::NAN, 4, 4], b: float32 = [4, f64::NAN, 4], c: float32 = [4, 4, f64::NAN] => [4, 4, 4];
    agree: bool = { Agree(x, 100, 2) }, x: int8 = [97, 98, 102, 103, -100] => [0, 1, 1, 0, 0];
    triplex: Numbers = { Voted([a, 5.0, 5.5]) }, a: float64 = [5.25, 90, f64::NAN]
        => [5.25, 1, 1, 1, 1, 5.5, 0, 1, 1, 1, 5, 0, 1, 1, 1];
    triplex_without_majority: Numbers = { Voted([1.0, 5.0, 9.0]) } => [5, 0, 1, 0, 0];
    mean_of_valid: float32 = { (MeanOfValid<<3>>)([1.0, 2.0, 6.0], [a, b, a], -1.0) },
        a: bool = [0, 0, 1, 1], b: bool = [0, 1, 0, 1] => [-1, 2, 3.5, 3];
}
