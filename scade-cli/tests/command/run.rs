//! `run`: its verdicts, and its formats.

use std::io::{BufRead, BufReader, Write};

use crate::{Outcome, assert_has, command, file, scade};

fn pump(options: &[&str]) -> Outcome {
    scade(&[&["run", "pump.scade", "--trace", "pump.csv"], options].concat(), "")
}

#[test]
fn a_trace_that_holds_prints_the_outputs_and_nothing_else() {
    let outcome = pump(&["--cycles", "4"]);
    assert_eq!((outcome.status, &*outcome.err), (0, ""));
    assert_eq!(outcome.out, "speed,alarm\n0,false\n0,false\n0,false\n30,false\n");
}

#[test]
fn a_mismatch_names_the_cycle_the_flow_and_both_values() {
    let model = file(
        "mismatch.scade",
        "function F(i: float64) returns (o: float64; a: int32^50) let o = i + 0.2; a = 7^50; tel",
    );
    let messages = ["cycle 2: `o` is 1.2, expected 1.3", "row 3, column 2", "cycle 3: `o` is 0.2, expected absent"];
    let out = scade(&["run", &model], "i,o\n0.1,0.3\n1,1.3\n0,\n5,_\n")
        .ends(1, &[&messages[..], &["2 expectations"]].concat());
    assert_eq!(out.lines().count(), 5);
    scade(&["run", &model, "--tolerance", "0"], "i,o\n0.1,0.3\n").ends(1, &["is 0.30000000000000004, expected 0.3"]);
    scade(&["run", &model], "i,o\n1e308,inf\n").ends(1, &["expected inf"]);
    scade(&["run", &model], format!("i,a\n0,[{}8]\n", "7,".repeat(49))).ends(1, &["`a[49]` is 7, expected 8"]);
}

#[test]
fn a_broken_contract_is_reported_once_with_its_cycle() {
    let outcome = scade(&["run", "pump.scade"], "enable,flow,ack,level\n0,0,0,5\n0,0,0,101\n0,0,0,-1\n");
    assert_eq!(outcome.err.matches("in_range` of").count(), 1);
    outcome.ends(1, &["cycle 2: `assume in_range` of `Pump` is broken", "pump.scade:10:", "2 of 3 cycles"]);
}

#[test]
fn watch_adds_locals_and_active_states() {
    let out = pump(&["--watch"]).ends(0, &[]);
    assert!(
        out.starts_with("speed,alarm,Mode,Mode.On.Duty,full,empty,Mode.On.dry\n0,false,Off,,false,false,\n"),
        "{out}"
    );
    assert_has(&out, &["30,false,On,Priming,true,false,true\n0,true,Locked,,true,false,\n"]);
    assert_has(&pump(&["--watch=Duty,level"]).ends(0, &[]), &["alarm,Mode.On.Duty,level\n", "Pumping,45.0\n"]);
    pump(&["--watch", "full"]).ends(2, &["`--watch=full`"]);
    pump(&["--watch=nothing"]).ends(2, &["cannot watch `nothing`", "full, empty"]);
}

#[test]
fn watch_looks_into_instances() {
    let text = "node Lag(i: 'T) returns (o: 'T) var probe p: 'T; let p = pre i; o = i -> p; tel
        node Main(c: bool; i: int8) returns (o: int8) o = Lag(i) + (activate Lag every c default 0)(i);";
    let out = scade(&["run", &file("instances.scade", text), "--watch"], "c,i\n0,1\n1,2\n1,3\n").ends(0, &[]);
    assert_eq!(out, "o,Lag.p,Lag#2.p\n1,nil,\n3,1,nil\n4,2,2\n");
}

#[test]
fn coverage_lists_what_was_never_reached() {
    let messages =
        ["the transition from `Locked` to `Off` of `Pump.Mode` never fired", "6 of 6 states, 6 of 8 transitions"];
    pump(&["--coverage"]).ends(0, &messages);
    pump(&["--coverage", "--cycles", "3"])
        .ends(0, &["pump.scade:34:11: state `Locked` of `Pump.Mode` was never active"]);
}

#[test]
fn what_only_rust_defines_is_a_clear_error() {
    let text = "function imported Read(i: int32) returns (o: int32); const imported K: int32; type imported T;
        function A(i: int32) returns (o: int32) o = Read(i);
        function B(i: int32) returns (o: int32) o = i + K;
        function C(i: T) returns (o: T) o = i;";
    let path = file("imported.scade", text);
    for (root, message) in [("A", "imported operator `Read`"), ("B", "imported constant `K`"), ("C", "`i: T`")] {
        scade(&["run", &path, "--root", root], "i\n1\n").ends(1, &["cannot simulate", message]);
    }
}

#[test]
fn a_value_too_large_to_simulate_is_refused_at_once() {
    let path = file("large.scade", "function F(i: int8) returns (o: int8) o = (i^20000^20000)[1][1];");
    scade(&["run", &path], "i\n1\n").ends(1, &["cannot simulate a value of more than", "large.scade:1:"]);
}

#[test]
fn elementary_functions_run() {
    let text = "function F(a: float32; b: float64) returns (x: float32; y: float64)
        x, y = (Std::Math::Sqrt(a), Std::Math::Atan2(b, b));";
    assert_eq!(
        scade(&["run", &file("math.scade", text)], "a,b\n2.25,1\n").ends(0, &[]),
        "x,y\n1.5,0.7853981633974483\n"
    );
}

#[test]
fn each_row_is_answered_before_the_next_is_read() {
    let model = file("stream.scade", "node Sum(i: int32) returns (o: int32) o = i + (0 -> pre o);");
    let mut child = command(&["run", &model, "--trace", "-"]).spawn().unwrap();
    let (mut input, mut lines) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    input.write_all(b"i\r\n2\r\n").unwrap();
    assert_eq!([lines.next().unwrap().unwrap(), lines.next().unwrap().unwrap()], ["o", "2"]);
    input.write_all(b"3\r\n").unwrap();
    assert_eq!(lines.next().unwrap().unwrap(), "5");
    drop(input);
    assert!(child.wait().unwrap().success());
}

const KINDS: &str = "type E = enum {A, B}; sensor s: char;
    node N(clock h: bool; i: int8^2) returns (o: float32 when h; e: E) let o = (i[0] : float32) when h; e = A -> B; tel
    node M(clock h: bool; i: int8^2) returns (o: float32 when h; e: E; c: char) let o, e = N(h, i); c = s; tel";

fn kinds(format: &str) -> String {
    let model = file(&format!("{format}.scade"), KINDS);
    scade(&["run", &model, "--format", format], "h,i,s\n1,[-1,2],'<'\n0,[-1,3],'<'\n").ends(0, &[])
}

#[test]
fn a_table_is_aligned() {
    let table = "\
cycle      h        i    s     o  e    c
    1   true  [-1, 2]  '<'  -1.0  A  '<'
    2  false  [-1, 3]  '<'        B  '<'
";
    assert_eq!(kinds("table"), table);
}

#[test]
fn a_dump_has_a_signal_for_each_scalar_and_only_the_changes() {
    let declarations =
        ["$var wire 1 A h $end", "$var integer 8 C i[1] $end", "$var real 64 E o $end", "$var string 1 F e $end"];
    assert_has(&kinds("vcd"), &declarations);
    assert_has(
        &kinds("vcd"),
        &["#1\n1A\nb11111111 B\nb10 C\nb111100 D\nr-1.0 E\nsA F\nb111100 G\n#2\n0A\nb11 C\nrNaN E\nsB F\n#3\n"],
    );
}

#[test]
fn a_diagram_keeps_text_as_text() {
    let svg = kinds("svg");
    assert_has(&svg, &[">'&lt;'</text>", ">[-1, 2]</text>", ">-1.0</text>", "</svg>\n"]);
    assert!(!svg.contains("'<'"));
}
