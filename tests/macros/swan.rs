//! Swan's modules as Rust sees them.

mod folder {
    scade::include_swan!("tests/macros/plant");
}

mod listed {
    scade::include_swan! {
        #![root(Lib::Signal::Sum)]
        "tests/macros/plant/Lib-Signal.swani",
        "tests/macros/plant/Lib-Signal.limits.swan",
        "tests/macros/plant/Lib-Signal.sums.swan",
    }
}

#[test]
fn a_folder_becomes_nested_modules() {
    use folder::Tank::{Alarm, Fill};
    let mut tank = Fill::new();
    let mut step = |flow, leak| <(_, _)>::from(tank.step(flow, leak));
    assert_eq!(step(-9, 0), (6, Alarm::Quiet));
    assert_eq!(step(5, 0), (10, Alarm::Full(folder::Lib::Signal::TOP)));
    assert!(matches!(step(0, 3), (7, Alarm::Drop(fall)) if (fall.from, fall.to) == (10, 7)));
}

#[test]
fn a_module_may_have_several_bodies() {
    let mut sum = listed::Lib::Signal::Sum::new();
    assert_eq!([4, 4, 4].map(|x| sum.step(x)), [4, 8, 10]);
}

#[test]
fn a_block_uses_included_modules_and_imports_what_it_does_not_define() {
    fn offset(x: i32) -> i32 {
        x + 100
    }
    scade::swan! {
        #![include("tests/macros/plant")]
        use Lib::Signal;

        function offset (x: int32) returns (y: int32);

        node Gauge (x: int32) returns (shown: int32)
        {
            var #pragma cg probe #end raw: int32;
            let
                raw = (Signal::Clamp ~ _, 3) (x);
                automaton $Range
                    initial state Low: unless if (x > 3) restart High; let shown = raw;
                    state High: let shown = offset(raw);
                ;
        }
    }
    let mut gauge = Gauge::new();
    assert_eq!([2, 8].map(|x| gauge.step(x)), [2, 103]);
    assert_eq!((gauge.raw(), gauge.Range()), (3, GaugeRange::High));
}

mod board {
    #[derive(Clone)]
    pub struct Channel(i32);

    const FIRST: Channel = Channel(7);

    fn sample(channel: Channel, gain: i32) -> (i32, bool) {
        (channel.0 * gain, true)
    }

    scade::swan! { node Ramp (step: int32) returns (value: int32) value = step + (0 pre value); }
    scade::include_swan!("tests/macros/board");
}

#[test]
fn an_interface_without_a_body_comes_from_rust() {
    let mut read = board::Hal::Read::new();
    assert_eq!([1, 2].map(|step| read.step(step)), [15, 17]);
}
