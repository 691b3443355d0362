//! The type rules that only Swan has. A module without a mark is accepted.

use crate::support::{assert_marked, swan};

const DECLARATIONS: &str = "
    type P = {x: int32, y: bool}; Q = {x: int32, y: bool};
    U = None {} | Some {int32} | Pair {a: int32, b: bool} | Point {P};
    group Span = (lo: int32, hi: int32);
    const ORDER: uint8^3 = [2, 0, 1];
    function Mix (a: int32; b: int32 default = 1; c: bool default = true) returns (d: int32; e: bool) d, e = (a + b, c);
    function Shift (s: Span; by: Span default = (hi: 1, lo: 0)) returns (t: Span) t = (lo: s.(lo) + by.(lo), hi: by.(hi));
    function Widen (s: Span; e: int32) returns (t: Span) t = (hi: s.(hi) + e, lo: s.(lo));
    function Bounds (a: int32) returns (hi: int32; lo: int32) hi, lo = (a, a);
    function Fill <<n>> (a: 'T; rest: 'T^n default = (n - 1)^n) returns (b: 'T^n) where 'T numeric b = (rest with [0] = a);";

/// Checks each `type := expression` or each list of sections, in a node with inputs of many types.
#[track_caller]
fn inside(cases: &[&str]) {
    for case in cases {
        let body = match case.split_once(" := ") {
            Some((ty, value)) => format!("var o: {ty}; let o = {value};"),
            None => (*case).to_owned(),
        };
        swan(&[&format!(
            "{DECLARATIONS} node Main (i: int32; f: float32; c: bool; v: int32^3; m: int32^3^2; p: P; clock u: U; s: Span)
             returns () {{ {body} }}"
        )]);
    }
}

#[test]
fn groups_and_labels() {
    inside(&[
        "Span := (hi: 1, lo: i) pre s",
        "Span := (1, 2)",
        "Span := Bounds(i)",
        "Span := if c then Bounds(i) else s.(lo: hi, hi: lo)",
        "Span := «T003 (lo: 1)»",
        "Span := «T012 (lo: 1, top: 2)»",
        "Span := «T012 ((lo: 1), (lo: 2))»",
        "int32 := «T012 s»",
        "int32 := «T003 s» + 1",
        "int32 := s.(«T012 1»)",
        "int32 := (i, s).(«T012 top»)",
        "int32 := Mix(i).(d) + Mix(i).(1) + Shift(s).(lo)",
        "int32^2 := «T012 [s]»",
        "let _, .. = (i, c, s);",
        "var a: int32; b: bool; let a, b = P group (p);",
        "bool := (P group (p)).(y)",
    ]);
    swan(&["group A = (x: bool); B = «T012 (A, x: bool)»;"]);
}

#[test]
fn named_and_default_arguments() {
    inside(&[
        "let _, _ = Mix(c: false, a: i);",
        "let _, _ = «T003 Mix(b: i)»;",
        "let _, _ = «T012 Mix(i, a: i)»;",
        "let _, _ = «T012 Mix(i, z: i)»;",
        "Span := Shift((s), (lo: 1, hi: 2))",
        "Span := Shift(by: s, s: Shift(s))",
        "let _, _ = (map (map Mix) <<3>>) <<2>> (m);",
        "float32^4 := Fill <<4>> (f)",
        "int32^3 := (map (Mix \\ b: i)) <<3>> (v).(d)",
        "let _, _ = (Mix \\ _, 1, «T001 i») (i);",
        "let _, _ = (Mix \\ «T012 z»: 1) (i);",
        "Span := (Shift \\ _, s) (s)",
    ]);
    swan(&[
        "function F (a: bool; b: bool default = «T006 a») returns (c: bool) c = a and b;",
        "function F (a: bool default = «T001 1») returns (c: bool) c = a; function G () returns (c: bool) c = F();",
        "function F (a: int8 default = «T008 100 * 2») returns (c: int8) c = a;",
    ]);
}

#[test]
fn inferred_locals() {
    inside(&[
        "var a; b; k; let k = a[1].x + b[0]; b = reverse (v @ v); a = [p, p];",
        "var a; let a = 0^3 pre (a[1 .. 2] @ [i]);",
        "var w; let w = window <<2>> ([1, i]) (w[0] + w[1]);",
        "var «T004 a»; let a = 0 pre (a + 1);",
        "var a; let a = «T003 (i, i)»;",
        "bool := (function a => a = «T001 [a]») (i)",
        "var a; b; let b = «T001 a[0]» and c; a = v;",
        "var a; b; let b = a[«T010 3»]; a = v;",
        "var clock «T016 a»; let a = i;",
        "var a; emit 'a if c;",
        "var a: int32; emit «T001 'a» if c;",
    ]);
    swan(&["const a = [1, 2_i8]; b = «T004 1»; c = b + 1;"]);
}

#[test]
fn structures_and_variants() {
    inside(&[
        "P := {y: c, x: 1} : P",
        "P := «T001 {1, c} : Q»",
        "P := «T003 {1} : P»",
        "U := if c then Some {1} else if c then Pair {b: c, a: 1} else None {}",
        "U := if c then Point {p} else Point {x: 1, y: c}",
        "U := «T003 None {1}»",
        "U := «T003 Some {}»",
        "U := Some {«T001 c»}",
        "int32 when (u match Some) := u when match Some",
        "let _ = u when match «T016 None»;",
        "int32 := «T014 (case u of | Some _: 1 | None: 2)»",
        "var o; let o: activate when u match | Pair {z}: o = z.a; | Point {z}: o = z.x; | default: o = 0; ;",
    ]);
}

#[test]
fn arrays_and_iterators() {
    inside(&[
        "int32^6 := flatten (transpose (m))",
        "int32^3 := flatten («T011 v»)",
        "int32^2^2 := pack <<2, 2>> (v)",
        "int32^3^1 := «T009 pack <<3, 1>> (v)»",
        "int32^7 := (@) (v, v, [i])",
        "int32^3 := (map (+)) <<3>> (v, v, v)",
        "int32^3 := (mapi (*)) <<3>> (v, v)",
        "int32^2 := window <<2>> («T001 v») (i)",
        "Span := (fold Widen) <<3>> (s, v)",
        "int32^3 := (mapi (function k => (v . [k] default 0))) <<3>> ()",
        "int32^3 := (map (function e => «T015 0 pre e»)) <<3>> (v)",
        "int32^2 := (map (function row => row[2])) <<2>> (m)",
        "int32^3 := (map (function row => «T011 row»[2])) <<3>> (v)",
    ]);
}

#[test]
fn the_index_of_a_forward() {
    inside(&[
        "int32^2 := forward <<2>> with <<k>> let e = v[k + 1] - v[1 - k]; returns ([e])",
        "int32^3 := forward <<3>> with <<k>> let e = v[«T010 k + 1»]; returns ([e])",
        "int32^9 := forward <<9>> with <<k>> let e = v[k mod 3] + v[ORDER[k / 3]] + v[k land 1]; returns ([e])",
        "int32^9 := forward <<9>> with <<k>> let e = v[«T010 k mod 4»]; returns ([e])",
        "int32^2^2 := forward <<2>> with <<k>> <<2>> with <<l>> let e = v[k + l]; returns ([[e]])",
        "int32^3^2 := forward <<2>> with <<k>> <<3>> with <<l>> let e = m[k][«T010 l - k»]; returns ([[e]])",
        "int32^2^2 := forward <<2>> with <<k>> let e = v[k .. k + 1]; returns ([e])",
        "int32^2^3 := forward <<3>> with <<k>> let e = v[«T010 k .. k + 1»]; returns ([e])",
        "int32^2 := forward <<2>> with <<k>> let e = v[«T007 0 .. k»][0]; returns ([e])",
        "uint8^256 := forward <<256>> with <<k>> let e = k; returns ([e])",
        "uint8^257 := forward <<257>> with <<k>> let e = «T005 k»; returns ([e])",
        "int32 := forward <<2>> with [e] = «T001 v»; let t = e; returns (t)",
    ]);
    swan(&[
        "function F <<n>> (a: bool^4) returns (b: bool^n) b = forward <<n>> with <<k>> let e = a[k]; returns ([e]);
         function M () returns (b: bool^9) b = F <<4>> (true^4) @ «T019 F <<5>>» (true^4);",
    ]);
}

#[test]
fn a_loop_of_wires_carries_a_group() {
    inside(&["var o: int32; diagram (#1 expr (0, 0) pre #2 where (#2 group)) (#3 block (function a, b => (b, a + i)))
        (#4 def o) (wire #1 => #3) (wire #3 => #2, #5) (#5 group) (wire #5 .(1) => #4)"]);
}

#[test]
fn a_definition_agrees_with_its_interface() {
    let interface =
        "const k: int8; function F <<n>> (a: 'T default = 2 * n; g: (x: bool, y: int8)) returns () where 'T numeric;";
    for body in [
        "const k = 1; function F <<n>> (a: 'T default = n + n; g: (y: int8, x: bool)) returns () where 'T numeric {}",
        "const «T023 k»: int16 = 1;",
        "function F <<n>> (a: 'T default = «T023 n»; «T023 g»: (x: bool, y: bool)) returns () where 'T numeric {}",
    ] {
        assert_marked(&[("M.swani", interface), ("M.swan", body)], false);
    }
}
