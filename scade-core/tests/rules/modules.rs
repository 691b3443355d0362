//! The namespace rules of Swan. A model without a mark is accepted.

use crate::support::{assert_marked, swan};

#[track_caller]
fn files(files: &[(&str, &str)]) {
    assert_marked(files, false);
}

const LIBRARY: (&str, &str) = ("Lib-Gains.swan", "const low: int8 = 2;");

#[test]
fn modules_are_reached_through_use() {
    files(&[LIBRARY, ("M.swan", "use Lib::Gains; use Lib::Gains as G; const c: int8 = Gains::low + G::low;")]);
    files(&[
        LIBRARY,
        ("M.one.swan", "use Lib::Gains; const a: int8 = b;"),
        ("M.two.swan", "const b: int8 = Gains::low;"),
    ]);
    files(&[LIBRARY, ("Lib.swan", "use Lib::Gains; const c: int8 = Gains::low;")]);
    files(&[LIBRARY, ("M.swan", "const c: int8 = «N002 Lib::Gains»::low;")]);
    files(&[LIBRARY, ("M.swan", "use «N002 Lib»; use Lib::«N002 Gainz»; const c: int8 = Gainz::low;")]);
    files(&[LIBRARY, ("Gains.swan", ""), ("M.swan", "use Lib::Gains; use «N003 Gains»;")]);
    files(&[("Lib.swan", "const a: int8 = 1;"), ("Lib-Inner.swan", "const b: int8 = «N001 a»;")]);
    files(&[("M.swan", "const a: int8 = 1; b: int8 = «N021 M»::a;")]);
    files(&[("M.swan", "use Std::Math; function f (a: int8) returns (o: int8) o = Math::Abs(a);")]);
}

#[test]
fn an_interface_hides_the_rest_of_its_module() {
    let interface = ("L.swani", "type T; const c: T; function f (a: T) returns (o: T);");
    let body = ("L.swan", "type T = int8; const c: T = k; k: T = 1; function f (a: T) returns (o: T) o = a + k;");
    files(&[interface, body, ("M.swan", "use L; function g () returns (o: L::T) o = L::f(L::c);")]);
    files(&[interface, ("M.swan", "use L; function g () returns (o: L::T) o = L::f(L::c);")]);
    files(&[interface, body, ("M.swan", "use L; const d: L::T = L::«N004 k»;")]);
    files(&[("L.swani", "const c: «N004 T»;"), ("L.swan", "type T = int8;")]);
    files(&[LIBRARY, ("L.swani", "const c: int8 = «N002 Gains»::low;"), ("L.swan", "use Lib::Gains;")]);
    files(&[("L.swani", "type T = int8;"), ("L.swan", "type «N003 T» = int8;")]);
}

#[test]
fn a_definition_agrees_with_its_interface() {
    let interface = ("L.swani", "node N <<n>> (a: 'T default = 0) returns (o: bool) where 'T numeric;");
    for signature in [
        "node N <<n>> (a: 'T default = 0 last = 1) returns (o: bool default = false) where 'T numeric",
        "function «N020 N» <<n>> (a: 'T default = 0) returns (o: bool) where 'T numeric",
        "inline node «N020 N» <<n>> (a: 'T default = 0) returns (o: bool) where 'T numeric",
        "node «N020 N» <<m>> (a: 'T default = 0) returns (o: bool) where 'T numeric",
        "node «N020 N» <<n>> (a: 'T) returns (o: bool) where 'T numeric",
        "node «N020 N» <<n>> (a: 'U default = 0) returns (o: bool) where 'U numeric",
        "node «N020 N» <<n>> (a: 'T default = 0) returns (o: bool) where 'T unsigned",
    ] {
        files(&[interface, ("L.swan", &format!("{signature} o = a > 0;"))]);
    }
}

#[test]
fn scopes_emissions_and_captures() {
    swan(&[
        "function f (a: int8) returns (o: int8) { let o = v; var v; let v = a; }",
        "type T = int8; function f (T: T) returns (o: T) o = T;",
        "function f (c: bool) returns (o: bool) { let o: activate if c then { emit 'o; } else { }; }",
        "function f (c: bool) returns () { emit «N008 'c»; }",
        "function f (c: bool) returns (o: bool) { emit 'o; let «N006 o» = c; }",
        "function f (c: bool) returns (o: bool) o = (a: c, «N014 a»: c).(a);",
        "function f (a: int8) returns (o: int8; p: int8) o = (function x let «N008 p» = x; => x)(a);",
        "type V = A {int8} | B {};
         function f (v: V) returns (o: int8) o: activate when v match | A {x}: o = x; | B {}: o = «N001 x»; ;",
        "type V = A {int8} | B {};
         function f (v: V) returns () activate when v match | A {x}: «N008 x» = 1; | B {}: { };",
        "type V = A {«N009 V»} | B {};",
    ]);
}

#[test]
fn the_scopes_of_a_forward() {
    swan(&[
        "function f (a: int8^2) returns (o: int8) o = forward <<2>> with [a] = a; let s = a; returns (s);",
        "function f (a: int8^2) returns (o: int8; p: int8^2)
           o, p = forward <<2>> with [x] = a; let s = x + last 's; returns (s: last = 0, [s]);",
        "function f (a: int8^2) returns (o: int8) o = forward <<2>> with [x] = a; let s = x; returns (s: last = «N001 x»);",
        "function f () returns (o: int8) o = forward <<2>> unless «N001 v» var v; let v = true; returns ();",
        "function f () returns (o: int8) o = forward <<2>> var v; let v = true; until v returns ();",
        "function f () returns (o: int8) o = forward <<2>> returns («N007 s»);",
    ]);
}
