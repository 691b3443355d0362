//! A user's `no_std` crate. Its model does what panics in plain Rust; tests/cortex-m links it with no panic path.
#![no_std]
#![deny(warnings, clippy::pedantic)]

/// An imported numeric type.
pub type Level = core::num::Saturating<i16>;

fn parity(word: u32) -> bool {
    word.count_ones() % 2 == 1
}

scade::scade! {
    #![contracts]

    type imported Level is signed;

    #[rust(parity)]
    function imported Parity(word: uint32) returns (odd: bool);

    /// Divides, shifts, casts and indexes with whatever it is given.
    node Reckless(a, b: int32; x: float32; level: Level)
    returns (quotient, rest, item: int32; odd: bool; total: Level; smooth: float32)
    var table: int32^4;
    let
        assume divisible: b <> 0;
        quotient, rest = (a / b, a mod b);
        table = (([1, 2, 3, 4] -> pre table) with [a] = (x : int32));
        item = (table.[b] default fby(a * b; 5; -a));
        odd = Parity((a : uint32) lsl b);
        total = (0 -> pre total) + level / (b : Level);
        smooth = (Std::Filter::Fir<<3>>)(
            (Std::Table::Lookup1<<3>>)(x, [0.0, 1.0, 2.0], [0.0, 4.0, 8.0], Std::Table::Linear),
            [0.5, 0.25, 0.25]);
    tel
}

/// A node and its recorder, built at compile time.
pub static RECORDED: scade::Recorder<Reckless, 8> = scade::Recorder::new(Reckless::new());

#[test]
fn nothing_traps() {
    use core::num::Saturating;

    type Outputs = (i32, i32, i32, bool, Level, f32);

    let mut node = RECORDED.node().clone();
    let out = node.step(i32::MIN, -1, f32::INFINITY, Saturating(i16::MIN));
    assert_eq!(Outputs::from(out), (i32::MIN, 0, i32::MIN, false, Saturating(i16::MAX), 4.0));
    assert_eq!(node.violation(), None);

    let out = node.step(1, 0, f32::NAN, Saturating(5));
    assert_eq!(Outputs::from(out), (0, 1, 1, true, Saturating(i16::MAX), 2.0));
    assert_eq!(node.violation().map(|broken| broken.cycle), Some(2));
}
