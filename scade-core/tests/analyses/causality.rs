use scade_core::source::Dialect::{Scade, Swan};

use crate::{accepted, story, table};

const HEAD: &str = "
    node Lag(x: int32) returns (y: int32) y = 0 -> pre x;
    function Lanes(a, b: int32) returns (p, q: int32) let p = a; q = b; tel
    node Held(clock h: bool; s: int32 when h) returns (y: bool) y = merge(h; fby(true when h; 1; true when h); false when not h);
    node Main(c: bool; x: int32) returns (p, q: int32 last = 0)";

#[test]
fn equations() {
    table(
        Scade,
        HEAD,
        "tel",
        &[
            ("let p = q; q = p;", "C001 q"),
            ("let p = p; q = q + 1;", "C001 p; C001 q"),
            ("let p = fby(p; 2; q); q = last 'p;", ""),
            ("let p = fby(x; 2; q); q = p;", "C001 q"),
            ("let p = Lag(q); q = p;", ""),
            ("let p, q = Lanes(x, p);", ""),
            ("let p, q = Lanes(q, p);", "C003 q"),
            ("let p, q = (activate Lanes every c default (0, p))(x, p);", ""),
            ("let p = (restart Lag every p > 0)(x); q = 0;", "C001 p"),
            ("let p = (map Lag <<1>>)([p])[0]; q = 0;", "C003 p"),
            ("var t: int32 default = p; let t = x; p = t; q = 0;", "C001 p"),
            ("var clock h: bool; let h = Held(h, x when h); p, q = (0, 0);", "C003 h"),
            (
                "sig e; var clock h: bool; let h = 'e; emit 'e if fby(c when h; 1; true when h); p, q = (0, 0);",
                "C001 'e",
            ),
        ],
    );
}

#[test]
fn an_assumption_reads_no_current_output_through_a_local() {
    table(
        Scade,
        &format!("{HEAD} var t: int32; let p, q = (x, x);"),
        "tel",
        &[
            ("t = p + 1; assume small: t < 9;", "N017 t < 9"),
            ("t = x; assume small: p < t;", "N017 p"),
            ("t = x + Lag(p); assume small: t < 9;", ""),
            ("t = p + 1; guarantee small: t < 9;", ""),
            ("t = x; activate if p > 0 then assume small: t < 9; else returns ..;", ""),
        ],
    );
}

#[test]
fn blocks_and_signals() {
    table(
        Scade,
        &format!("{HEAD} sig e, f; let"),
        "tel",
        &[
            ("activate if c then let p = x; q = p; tel else let q = x; p = q; tel returns ..;", ""),
            ("activate if c then let p = q; q = p; tel else returns ..;", "C001 q"),
            ("activate if c then p = q; else q = p; returns ..;", ""),
            ("activate if p > 0 then p = 1; else q = 1; returns ..;", "C002 p"),
            ("activate if c then p = q; else returns ..; activate if c then else q = p; returns ..;", "C001 q"),
            ("p, q = (0, 0); activate if c then emit 'e if 'f; else emit 'f if 'e; returns ..;", ""),
            ("p, q = (0, 0); activate if c then let emit 'e if 'f; emit 'f if 'e; tel else returns ..;", "C001 'f"),
            ("p, q = (0, 0); emit 'f if 'e; activate if c then emit 'e if 'f; else returns ..;", "C001 'e"),
            (
                "p, q = (0, 0); activate if c then emit 'e if 'f; else returns ..; activate if c then else emit 'f if 'e; returns ..;",
                "C001 'f",
            ),
            ("p, q = (0, 0); activate if 'e then else emit 'e; returns ..;", "C002 'e"),
        ],
    );
}

#[test]
fn automata() {
    table(
        Scade,
        &format!("{HEAD} sig e; let automaton initial state A"),
        "returns ..; tel",
        &[
            ("p, q = (x, x); until if p > 0 restart A;", ""),
            ("p, q = (x, x); state B unless if c if p > 0 restart A end;", "C002 p"),
            ("unless if c do p = 1; restart A; q = p;", ""),
            ("unless if c do p = q; restart A; q = 1;", ""),
            ("q = p; until if q > 0 do p = 1; restart A;", "C002 p"),
            ("p, q = (x, x); until if c do {'e} restart A; if 'e resume A;", ""),
            ("p, q = (x, x); until if 'e restart A; if c do {'e} resume A;", "C002 'e"),
            ("p, q = (x, x); until if c do {'e} if 'e restart A end;", "C002 'e"),
            ("p, q = (x, x); until if 'e restart B; state B emit 'e;", ""),
            (
                "let p, q = (x, x); automaton initial final state B until if 'e resume B; returns ..; tel until synchro do {'e} restart A;",
                "",
            ),
            (
                "let p, q = (x, x); automaton initial final state B unless if 'e resume B; returns ..; tel until synchro do {'e} restart A;",
                "C002 'e",
            ),
        ],
    );
}

#[test]
fn swan() {
    let head = "inline node Lag (x: int32) returns (y: int32) y = 0 pre x;
        node Shut (x: int32) returns (y: int32) y = Lag(x);
        node Main (x: int32) returns (p: int32 last = 0) p =";
    table(
        Swan,
        head,
        ";",
        &[
            ("Lag(p)", ""),
            ("Shut(p)", "C003 p"),
            ("(node e => 0 pre e) (p)", ""),
            ("(map (node e => e pre p)) <<1>> ([x])[0]", "C003 p"),
            ("forward <<2>> let t = last 't + last 'p; returns (t: last = x)", ""),
            ("forward <<2>> let t = last 't + x; returns (t: last = p)", "C003 t: last = p"),
            ("forward <<2>> let t = t + x; returns (t)", "C001 t"),
        ],
    );
}

#[test]
fn a_signature_has_the_clocks_and_only_the_inputs_read() {
    let (compilation, f) = accepted(
        "node F(clock h: bool; a: int32 when h; b: int32) returns (p: int32 when h; q, r: int32)
         let p = fby(a; 1; 0 when h); q = b; r = 0 -> pre b; tel",
    );
    assert_eq!(compilation.checked.causality[f].reads, [vec![0], vec![2], vec![]]);
}

#[test]
fn only_the_instances_on_a_loop_are_in_feedback() {
    let (compilation, f) = accepted(
        "node Lag(x: int32) returns (y: int32) y = 0 -> pre x;
         node F(x: int32) returns (p, q, r: int32) let p = Lag(x + p); q = Lag(p); r = Lag(0 -> pre r); tel",
    );
    assert_eq!(compilation.checked.causality[f].in_feedback.as_slice(), [true, false, false]);
}

#[test]
fn an_error_walks_the_cycle_through_instances() {
    let text = "function Gain(error: int32) returns (command: int32) var half: int32;
        let half = error / 2; command = half; tel
        node Servo(target: int32) returns (speed: int32) var gap: int32;
        let gap = target - speed; speed = Gain(gap); tel";
    assert_eq!(
        story(text),
        [
            "`speed` depends on itself within one cycle: speed -> gap -> speed",
            "Gain: the output `command` of `Gain` needs its input `error`",
            "half: in `Gain`, `command` needs `half`",
            "error: in `Gain`, `half` needs `error`",
            "gap: `speed` needs `gap`",
            "speed: `gap` needs `speed`",
            "read the previous value of one of these flows, with `pre` or `last`",
        ]
    );
}

#[test]
fn many_states_may_emit_and_test_one_signal() {
    let state =
        |n: usize| format!("state S{n} let emit 'e if c; o = 'e; tel until if 'e restart S{};\n", (n + 1) % 2000);
    let states: String = (0..2000).map(state).collect();
    let (compilation, f) =
        accepted(&format!("node F(c: bool) returns (o: bool) sig e; let automaton initial {states} returns o; tel"));
    assert_eq!(compilation.checked.causality[f].reads, [[0]]);
}
