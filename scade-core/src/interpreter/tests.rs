//! Small models whose flows were worked out by hand from the language's rules.

use super::*;
use crate::check_text;
use crate::source::Dialect;

/// Steps the last operator of a model, whose one input is an integer, and describes its outputs.
fn play(dialect: Dialect, text: &str, inputs: &[i128]) -> String {
    with(dialect, text, |mut interpreter| {
        let first = describe(&mut interpreter, inputs);
        interpreter.reset();
        assert_eq!(describe(&mut interpreter, inputs), first, "after a reset");
        first
    })
}

fn with<R: Send>(dialect: Dialect, text: &str, work: impl FnOnce(Interpreter<'_>) -> R + Send) -> R {
    let compilation = check_text(text, dialect);
    assert!(!compilation.has_errors(), "{:#?}", compilation.diagnostics);
    let root = compilation.checked.program.roots.last().unwrap();
    deep(|| work(Interpreter::new(&compilation.checked, *root).unwrap()))
}

fn describe(interpreter: &mut Interpreter<'_>, inputs: &[i128]) -> String {
    let cycles = inputs.iter().map(|&input| {
        let cycle = interpreter.step(&[Datum::Int(input)]).unwrap();
        assert_eq!(cycle.undefined_control, None);
        cycle.outputs.iter().map(show).collect::<Vec<_>>().join(",")
    });
    cycles.collect::<Vec<_>>().join(" ")
}

fn show(flow: &Option<Flow>) -> String {
    match flow {
        None => "_".into(),
        Some(Flow { defined: false, .. }) => "nil".into(),
        Some(Flow { datum: Datum::Int(number), .. }) => number.to_string(),
        Some(Flow { datum, .. }) => format!("{datum:?}"),
    }
}

const LIBRARY: &str = "node Count() returns (n: int32) n = 0 -> pre n + 1;
    node Sum(i: int32) returns (s: int32) s = i + (0 -> pre s);
    node Delay(i: int32) returns (o: int32) o = 0 -> pre i;
    node Lag(i: int32) returns (o: int32) o = pre i;";

/// `body` follows the head of a node from `i` to `o`.
#[track_caller]
fn gives(body: &str, inputs: &[i128], outputs: &str) {
    let text = format!("#![root(N)] {LIBRARY} node N(i: int32) returns (o: int32 last = -1) {body}");
    assert_eq!(play(Dialect::Scade, &text, inputs), outputs);
}

#[test]
fn arithmetic_is_total() {
    gives("o = 7 / i * 10 + 7 mod i;", &[0, -2], "7 -29");
    gives("o = i / -1 + i mod -1;", &[i32::MIN.into()], "-2147483648");
    gives("o = ((i : int8) : int32);", &[200, -129], "-56 127");
    gives("o = (129_ui8 lsl i : int32) + (128_ui8 lsr i : int32);", &[-1, 1, 8, 64], "0 66 0 0");
    gives("o = ((i : float64) / 0.0 : int32);", &[1, -1, 0], "2147483647 -2147483648 0");
    gives("o = if [0.0_f32 / (i : float32)] = [0.0_f32 / (i : float32)] then 1 else 0;", &[0, 1], "0 1");
    gives("o = ((i : uint64) * (i : uint64) : int32);", &[-1], "1");
}

#[test]
fn memories_advance_whether_or_not_they_are_read() {
    gives("o = if i = 0 then -1 else Count();", &[0, 0, 1], "-1 -1 2");
    gives("o = fby(Count(); 2; i);", &[7, 8, 9, 9], "7 7 0 1");
    gives("o = if 2 times (i = 1) then 1 else 0;", &[1, 0, 1, 1, 1], "0 0 1 0 0");
}

#[test]
fn feedback_goes_through_instances() {
    gives("o = i + Delay(o);", &[1, 2, 3], "1 3 6");
    gives("o = i + (restart (activate Delay every i > 0 default 0) every i = 9)(o);", &[1, 0, 2, 9], "1 0 3 9");
}

#[test]
fn two_states_may_order_their_flows_in_opposite_ways() {
    let body = "var a, b: int32; let o = 100 * a + b; automaton
        initial state A let a = i; b = a + 1; tel until if true restart B;
        state B let b = i; a = b + 1; tel returns ..; tel";
    gives(body, &[1, 1], "102 201");
}

#[test]
fn a_restart_spares_pre_and_reaches_idle_instances() {
    gives("o = 0 -> (restart Lag every i = 3)(i);", &[1, 2, 3], "0 1 2");
    let body = "var clock h: bool; let h = i > 0; o = merge(h; (restart Sum every i = 0)(i when h); 0 when not h); tel";
    gives(body, &[1, -1, 1, 0, 1], "1 0 2 0 1");
    gives("o = (restart (activate Sum every i > 5 initial default i) every i = 0)(i);", &[1, 2, 7, 3, 0], "1 1 7 7 0");
}

#[test]
fn weak_and_strong_transitions_reset_at_their_own_times() {
    let automaton = |transition| format!("let automaton initial state A {transition} returns ..; tel");
    gives(&automaton("unless if i = 1 restart A; o = Count();"), &[0, 0, 1, 0], "0 1 0 1");
    gives(&automaton("o = Count(); until if i = 1 restart A;"), &[0, 0, 1, 0], "0 1 2 0");
    gives(&automaton("unless if i = 1 resume A; o = Count(); until if true restart A;"), &[1, 1, 0, 0], "0 1 2 0");
}

#[test]
fn a_fork_that_leads_nowhere_lets_the_next_transition_fire() {
    let body = "let automaton initial state A until
        if i > 0 do o = 1; if i = 1 restart A end;
        if i > 1 do o = 2; restart A;
        returns ..; tel";
    gives(body, &[0, 1, 2, 0], "-1 1 2 2");
}

#[test]
fn each_index_of_an_iterator_has_its_own_memory() {
    gives("o = (fold $+$ <<2>>)(0, (map Sum <<2>>)([i, 10 * i]));", &[1, 2], "11 33");
    let text = "node Upto(k, x: int32) returns (more: bool; n: int32) let more = k < x; n = 1 -> pre n + 1; tel
        node N(i: int32) returns (steps, a, b: int32) var v: int32^3;
        let steps, v = (mapwi Upto <<3>> if i >= 0 default 0)(i^3); a, b = (v[0], v[2]); tel";
    assert_eq!(play(Dialect::Scade, text, &[0, -1, 5]), "1,1,0 0,0,0 3,2,1");
}

#[test]
fn forward_shares_one_memory_between_its_steps() {
    let text = "node N (i: int32) returns (a: int32; b: int32) { let
        a = forward <<3>> let s = i + (0 pre s); returns (s);
        b = forward resume <<3>> let s = i + (0 pre s); returns (s); }";
    assert_eq!(play(Dialect::Swan, text, &[1, 2]), "3,3 6,9");
}

#[test]
fn an_undefined_value_shows_in_a_local_and_counts_as_zero_in_an_index() {
    let text =
        "node N(i: int32) returns (o: int32) var p: int32; let p = pre i + 1; o = ([5, 6, 7] . [p] default 9); tel";
    let seen = with(Dialect::Scade, text, |mut interpreter| {
        let watch = Watch { path: Vec::new(), observed: Observed::Var(crate::program::VarId::new(2)) };
        [1, 2].map(|input| describe(&mut interpreter, &[input]) + " " + &show(&interpreter.watch(&watch).unwrap()))
    });
    assert_eq!(seen, ["6 nil", "7 2"]);
}

#[test]
fn the_caller_runs_imported_nodes_and_a_restart_empties_their_memory() {
    let text = "node imported Calls(i: int32) returns (o: int32);
        node N(i: int32) returns (o: int32) o = (restart Calls every i = 0)(i);";
    let fault = with(Dialect::Scade, text, |mut interpreter| interpreter.step(&[Datum::Int(1)]).unwrap_err());
    assert_eq!(fault.cause, Cause::Operator(OperatorId::new(0)));
    let outputs = with(Dialect::Scade, text, |interpreter| {
        let mut interpreter = interpreter.with_imports(Box::new(|_, memory, inputs| {
            memory.extend_from_slice(inputs);
            Some(vec![Datum::Int(memory.len() as i128)])
        }));
        describe(&mut interpreter, &[1, 1, 0, 1])
    });
    assert_eq!(outputs, "1 2 1 2");
}

#[test]
fn long_chains_and_deep_delays_are_ordinary() {
    let count = 20_000;
    let names: String = (0..count).map(|n| format!("x{n}, ")).collect();
    let equations: String = (0..count).map(|n| format!("x{n} = x{} + 1;", n + 1)).collect();
    gives(&format!("var {names} x{count}: int32; let o = x0; {equations} x{count} = i; tel"), &[1], "20001");
    gives("o = fby(i; 100000000; 4);", &[1, 2], "4 4");
}
