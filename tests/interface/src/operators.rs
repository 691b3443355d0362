//! Nodes and functions.

scade::scade! {
    sensor supply: int32;

    /// Counts ticks.
    node Counter(tick: bool; step: int32) returns (n: int32; tenth: bool)
    let
        n = (0 -> pre n) + (if tick then step else 0);
        tenth = tick and n mod 10 = 0;
    tel

    node idle_loop() returns () let tel

    function Spread(v: int32^3) returns (low, high: int32)
        low, high = (v[0], v[2]);

    function Margin(load: int32) returns (left: int32)
        left = supply - load;

    node Gate(clock on: bool; x: int32 when on) returns (doubled: int32 when on)
        doubled = x + x;

    node Slope(x: int32) returns (d: int32)
        d = x - pre x;

    node Delay<<n>>(x, first: 'T) returns (y: 'T)
        y = fby(x; n; first);

    node Valve(request: bool; x: int32) returns (flow: int32)
    var probe rate: int32; probe pair: int32^2;
    let
        rate = 0 -> Slope(x);
        pair = [x, (Delay<<2>>)(x, -1)];
        automaton Mode
            initial state Shut
                flow = 0;
                until if request restart Running;
            state Running
                var probe age: int32;
                let
                    age = 1 -> pre age + 1;
                    flow = rate;
                    automaton Phase
                        initial state Early
                            until if age > 1 restart Late;
                        state Late
                    returns ..;
                tel
                until if not request restart Shut;
        returns flow;
    tel

    node Histogram(bin: uint16) returns (hits: uint32)
    var bins: uint32^1000000;
    let
        bins = ((0^1000000 -> pre bins) with [bin] = ((0^1000000 -> pre bins).[bin] default 0) + 1);
        hits = (bins.[bin] default 0) + fby(hits; 1000000; 0);
    tel
}

/// A block with roots expands only what they reach.
pub mod rooted {
    scade::scade! {
        #![root(Used)]

        function imported Unbound(x: int32) returns (y: int32);
        function Unused(x: int32) returns (y: int32) y = Unbound(x);
        function Used(x: int32) returns (y: int32) y = -x;
    }

    /// Has the name that the block would have taken.
    #[allow(non_snake_case)]
    pub fn Unused() {}
}

#[cfg(test)]
mod tests {
    extern crate std;

    use std::sync::Mutex;

    use scade::Node;

    use super::*;

    #[test]
    fn a_node_steps_resets_and_clones() {
        let mut counter = const { Counter::new() };
        assert_eq!(counter.step(true, 4), CounterOutput { n: 4, tenth: false });
        let mut copy = counter.clone();
        assert_eq!(<(i32, bool)>::from(copy.step(true, 6)), (10, true));
        assert_eq!(Node::step(&mut counter, CounterInput { tick: true, step: 1 }).n, 5);
        counter.reset();
        assert_eq!(counter.step(true, 1), Counter::default().step(true, 1));
    }

    #[test]
    fn the_trait_has_structures_even_for_no_flow() {
        assert_eq!(Node::step(&mut idle_loop::new(), IdleLoopInput {}), IdleLoopOutput {});
    }

    #[test]
    fn functions_take_arrays_by_reference_and_sensors_last() {
        assert_eq!(Spread(&[1, 2, 3]), SpreadOutput { low: 1, high: 3 });
        assert_eq!(Margin(5, 12), 7);
        assert_eq!(rooted::Used(2), -2);
    }

    #[test]
    fn a_sampled_output_is_optional() {
        let mut gate = Gate::new();
        assert_eq!([gate.step(true, 4), gate.step(false, 4)], [Some(8), None]);
    }

    #[test]
    fn accessors_show_the_last_cycle() {
        let mut valve = Valve::new();
        assert_eq!((valve.Mode(), valve.Phase(), valve.rate()), (ValveMode::Shut, None, 0));
        valve.step(true, 10);
        assert_eq!((valve.Mode(), valve.age(), valve.pair()), (ValveMode::Shut, None, &[10, -1]));
        valve.step(true, 13);
        assert_eq!((valve.Mode(), valve.Phase(), valve.age()), (ValveMode::Running, Some(ValvePhase::Early), Some(1)));
        valve.step(true, 17);
        valve.step(false, 18);
        assert_eq!((valve.Phase(), valve.rate(), valve.pair()), (Some(ValvePhase::Late), 1, &[18, 13]));
        valve.step(false, 18);
        assert_eq!((valve.Mode(), valve.Phase()), (ValveMode::Shut, None));
    }

    /// One copy of either array would overflow the thread's stack, even without optimisation.
    #[test]
    fn a_large_node_lives_in_a_static_and_changes_in_place() {
        static HISTOGRAM: Mutex<Histogram> = Mutex::new(Histogram::new());
        let hits = std::thread::Builder::new().stack_size(64 << 10).spawn(|| {
            let mut node = HISTOGRAM.lock().unwrap();
            let before = [node.step(7), node.step(7), node.step(8)];
            node.reset();
            (before, node.step(7))
        });
        assert_eq!(hits.unwrap().join().unwrap(), ([1, 2, 1], 1));
    }
}
