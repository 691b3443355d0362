//! When warnings are raised, and when they are not.

use crate::support::assert_marked;

#[test]
fn what_is_unused_or_unreachable() {
    for model in [
        "function f(«W001 a», _b: int8) returns () sig «W003 s», «W003 t», _u; var «W002 v», _w, probe p: bool;
         let emit 's; v, _w, p = ('t, true, true); tel",
        "node N(clock h: bool; a, b: int8) returns (o: int8 when h last = b when h) o = (0 -> last 'a) when h;",
        "node N(c: bool) returns () automaton initial state A until if c if c restart B end;
           state B state «W004 C» until if c restart D; state «W004 D» state _E returns ..;",
        "function imported f(a: int8) returns (o: int8);",
        "function f(speed: int8) returns (o: int8) o = «N001 sped»;",
    ] {
        assert_marked(&[("model.scade", model)], true);
    }
}

#[test]
fn only_what_the_roots_reach() {
    let model = "#pragma root(Top) #end
        function Top(a: int8) returns (o: int8) o = Used(a, a);
        function Used(a, «W001 b»: int8) returns (o: int8) o = a;
        function Spare(a, b: int8) returns (o: int8) o = a;";
    assert_marked(&[("model.scade", model)], true);
}

#[test]
fn wires_and_results_are_used() {
    let model = "function f (a: int8^2) returns (o: int8) {
        diagram (#1 expr forward <<2>> with <<«W001 i»>> [x] = a; let s = x; returns (s)) (#2 def o) (wire #1 => #2)
    }";
    assert_marked(&[("Model.swan", model)], true);
}
