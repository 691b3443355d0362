//! The type rules of Scade 6. A model without a mark is accepted.

use crate::support::{check, headlines, scade};

const DECLARATIONS: &str = "
    type E = enum {A, B, C}; One = enum {Only}; P = {x: int32, y: bool}; V = int32^3;
    type imported H; imported Fix is signed; imported Real is float; imported Num is numeric;
    group G = (int32, bool);
    const K: uint8 = 2; TABLE: int16^3 = [4, 5, 6]; imported EXTERN: int32;
    sensor S: int32;
    function Add(a, b: int32) returns (c: int32) c = a + b;
    function Two(a: int32) returns (p: int32; q: bool) p, q = (a, true);
    function Step(i: int8; acc, e: int32) returns (go: bool; next: int32; r: bool) go, next, r = (i < 2, acc + e, true);
    function Pass(a: 'T) returns (c: 'T) c = a;
    function Nothing() returns () let tel
    node Lag(a: int32) returns (c: int32) c = 0 -> pre a;";

/// Checks each `type = expression` or each list of equations, in a node with inputs of many types.
#[track_caller]
fn inside(cases: &[&str]) {
    for case in cases {
        let body = match case.split_once(" := ") {
            Some((ty, value)) => format!("var o: {ty}; let o = {value}; tel"),
            None => format!("let {case} tel"),
        };
        scade(&[&format!(
            "{DECLARATIONS} node Main(i, j: int32; u: uint8; f: float32; clock c: bool; ch: char; clock e: E;
             v: V; m: int32^3^2; p: P; h: H; fix: Fix; r: Real; n: Num; g: G) returns () {body}"
        )]);
    }
}

#[test]
fn literals() {
    inside(&[
        "int8 := -128",
        "int8 := -128_i8",
        "int8 := «T005 128»",
        "int8 := «T005 -129»",
        "int8 := 0 - «T005 128»",
        "int8 := «T005 0xFF»",
        "uint8 := -1",
        "uint8 := «T005 256_ui8»",
        "uint64 := 18446744073709551615",
        "int64 := -9223372036854775808",
        "float32 := f + 1",
        "float32 := f + «T001 0x1»",
        "float32 := «T005 1.0e39»",
        "float64 := 1.0e39",
        "float64 := «T005 1.0e309»",
        "int32 := «T001 1.5»",
        "int32 := «T001 1_i16»",
        "bool := «T004 1» < 2",
        "bool := (1 : int8) < 2",
        "bool := (1 : int8) < «T005 200»",
        "int32 := (1.5 : int32)",
        "float32 := (0xFFFFFFFF : float32)",
        "uint8 := («T005 300» : uint8)",
        "uint32 := (1 lsl 4 : uint32)",
        "_ = «T004 1»;",
        "Fix := fix mod 1000000000000 - 0x10",
        "Real := r * 0.5 + 1",
        "Num := n * 2",
        "Num := n * «T001 0.5»",
        "H := «T001 1»",
    ]);
}

#[test]
fn scalar_operators() {
    inside(&[
        "int32 := i + «T001 f»",
        "int32 := «T002 c» + 1",
        "int32 := -«T002 c»",
        "int32 := +«T002 v»",
        "float32 := «T002 f» mod f",
        "uint8 := lnot u land (u lsl i) lor (u lsr 2)",
        "int32 := lnot «T002 i»",
        "uint8 := u lsl «T002 f»",
        "bool := c and «T001 i»",
        "bool := not «T001 i»",
        "bool := #(c, (c, true), «T001 i»)",
        "bool := «T002 ch» < 'a'",
        "bool := «T002 e» <= A",
        "bool := v = v and p <> p and e = A and ch = 'a' and fix = 1 and r < 2",
        "bool := «T022 h = h»",
        "bool := «T022 {a: [h]} <> {a: [h]}»",
        "bool := «T003 (i, j)» = i",
        "bool := (i : «T002 bool»)",
        "int32 := («T002 ch» : int32)",
        "Fix := (r : Fix)",
        "int32 := if «T001 i» then 1 else 2",
        "int32 := if c then i else «T001 f»",
    ]);
}

#[test]
fn patterns() {
    inside(&[
        "int32 := (case e of | C: 1 | A: 2 | B: 3)",
        "int32 := (case c of | false: 1 | true: 2)",
        "int32 := (case ch of | 'a': 1 | _: 2)",
        "int32 := (case i of | -1: 1 | 2_i32: 2 | _: 3)",
        "int32 := (case fix of | 1: 1 | _: 3)",
        "int32 := (case i of | _: 1)",
        "G := (case e of | A: g | _: (1, c))",
        "int32 := «T014 (case i of | 1: 1)»",
        "int32 := «T014 (case c of | true: 1)»",
        "int32 := (case e of | A: 1 | «T013 A»: 2 | _: 3)",
        "int32 := (case i of | _: 1 | «T013 _»: 2)",
        "int32 := (case u of | «T005 -1»: 1 | «T005 256»: 1 | _: 2)",
        "int32 := (case u of | «T001 1_i8»: 1 | _: 2)",
        "int32 := (case ch of | «T001 97»: 1 | _: 2)",
        "int32 := (case e of | «T001 Only»: 1 | _: 2)",
        "int32 := (case «T013 f» of | _: 2)",
        "int32 := (case «T013 p» of | _: 2)",
        "activate when «T013 c» match | true: | false: returns ..;",
        "activate when «T013 i» match | 0: returns ..;",
        "activate if «T001 e» then else returns ..;",
    ]);
}

#[test]
fn temporal_operators_and_clocks() {
    inside(&[
        "G := (0, false) -> pre g",
        "G := fby(g; K + 1; 0, true)",
        "H := h -> pre h",
        "G := g -> «T003 i»",
        "int32 := fby(i; «T007 j»; 0)",
        "int32 := fby(i; «T009 K - 2»; 0)",
        "bool := 3 times c",
        "bool := K times c",
        "bool when c := (3 when c) times (c when c)",
        "int32 when c := ((v when c).[1 when c] default 0 when c)",
        "bool := $times$(3, c)",
        "bool := i times «T001 i»",
        "int32 := «T016 merge(c; i when c)»",
        "int32 := «T016 merge(e; i when (e match A); i when (e match B))»",
        "int32 := «T016 merge(i; 1; 2)»",
        "_ = i when «T016 e»;",
        "_ = i when (c match «T001 A»);",
        "_ = Lag(i when (e match A));",
        "() = Nothing(() when c);",
        "() = «T003 ()»;",
        "() = «T003 Lag(i)»;",
        "_ = «T003 Nothing()»;",
    ]);
    scade(&[
        "function F(clock «T016 k»: int32; x: int32 when k) returns () let tel",
        "type E = enum {A}; function F(clock e: E; x: bool) returns (y: bool) y = «T016 merge(e; x when (e match A))»;",
    ]);
}

#[test]
fn groups() {
    inside(&[
        "G := Two(i)",
        "int32 := Add(if c then (i, j) else (1, Add((i), (j))))",
        "int32^4 := [i, (j, 1), Lag(i)]",
        "_, _ = g^2;",
        "G := (i, «T001 j»)",
        "G := «T003 i»",
        "_ = «T003 g»;",
        "int32 := «T003 Add(g, i)»",
        "P := {x: «T003 g», y: c}",
        "G := g -> «T017 last 'g»",
    ]);
    scade(&[
        "group G = (bool, bool); sensor s: «T017 G»;",
        "group G = (bool, bool); const imported k: «T017 G»^2;",
        "group G = (bool, bool); function F(clock «T017 g»: G) returns () let tel",
        "group G = (bool, bool); node F(g: G last = «T017 (true, true)») returns () let tel",
    ]);
}

#[test]
fn arrays_and_structures() {
    inside(&[
        "int32 := m[1][K] + v[TABLE[0] - 4] + v[[0, 1][1]]",
        "int32 := v[«T010 3»]",
        "int32 := v[«T010 -1»]",
        "int32 := v[«T007 i»]",
        "int32 := v[«T007 EXTERN»]",
        "int32 := v[«T007 1_i32»]",
        "int32 := v[1 / «T008 0»]",
        "int32 := «T011 i»[0]",
        "int32 := v.«T011 x»",
        "int32 := p.«T012 z»",
        "int32^5 := reverse v @ v[1 .. 2]",
        "V := v[«T010 1 .. 3»]",
        "V := «T001 v @ [f]»",
        "V := [1, 2, «T001 c»]",
        "V := i^«T009 0»",
        "int32^2^3 := transpose(m; 2; 1)",
        "V := transpose(v; 1; 1)",
        "V := «T011 transpose(v; 0; 1)»",
        "int32 := (m . [u][7] default 0) + ([p] . [K + TABLE[0]].x default 0)",
        "int32 := (v . [«T002 f»] default 0)",
        "int32 := (v . [i] default «T001 c»)",
        "int32 := (v . [i][«T011 j»] default 0)",
        "int32^3^2 := ((m with [i][9] = 1) with [0] = v)",
        "P := (p with .y = «T001 1»)",
        "P := {x: 1, y: c}",
        "P := «T001 {y: c, x: 1}»",
        "P := (make P)(g)",
        "P := (make P)(«T001 c», c)",
        "V := «T011 (make V)»(1, 2, 3)",
        "G := (flatten P)(p)",
        "_, _, _ = (flatten V)(v);",
        "G := (flatten P)(«T001 v»)",
    ]);
}

#[test]
fn iterators_and_activations() {
    inside(&[
        "V := (map Add <<3>>)(v, v)",
        "V := (map Add <<3>>)(v, «T001 i»)",
        "V := (mapi Add <<3>>)(v)",
        "V := (mapi $+$ <<3>>)(v)",
        "V := (mapi Lag <<3>>)()",
        "int32^3^2 := (map (map -$ <<3>>) <<2>>)(m)",
        "int32^6^2 := (map $@$ <<2>>)(m, (map reverse$ <<2>>)(m))",
        "P^3 := (map (make P) <<3>>)(v, c^3)",
        "_, _ = (map (flatten P) <<2>>)([p, p]);",
        "bool := (fold $=$ <<2>>)(true, [c, c])",
        "bool := (fold «T018 $<$» <<3>>)(true, v)",
        "int32 := (fold (fold $+$ <<3>>) <<2>>)(0, m)",
        "int32 := (fold «T018 Two» <<3>>)(0)",
        "_, _ = (mapfold Two <<3>>)(0);",
        "_, _ = (mapfold 0 Two <<3>>)(v);",
        "_, _ = (mapfold 2 «T018 Two» <<3>>)(0, c);",
        "_, _, _, _ = (mapfoldwi Step <<3>> if c default false)(0, v);",
        "_, _, _, _ = (mapfoldwi Step <<3>> if c default «T001 i»)(0, v);",
        "_, _, _ = (mapwi Step <<3>> if c default (0, c))(v, v);",
        "_, _, _ = (mapwi Step <<3>> if «T001 i» default «T003 0»)(v, v);",
        "_, _, _ = (mapwi «T005 Step» <<129>> if c default (0, c))(0^129, 0^129);",
        "_, _ = (mapw «T018 Two» <<3>> if c default c)(v);",
        "_ = (mapi «T004 Pass» <<3>>)();",
        "V := (map (restart (activate Lag every c initial default 0) every c) <<3>>)(v)",
        "G := (activate Two every c default g)(i)",
        "G := (activate Two every «T001 e» default «T003 0»)(i)",
        "int32 := (restart Lag every «T001 i»)(i)",
        "int32 := «T024 (Lag<<2>>)»(i)",
    ]);
}

#[test]
fn constants() {
    scade(&[
        "const a: int8 = -128; b: uint8 = lnot 0 lsl 4; c: uint8 = (300_i32 : uint8); type T = bool^(b - c - 195);",
        "const a: int32 = -7 / 2; b: int32 = -7 mod 2; c: int8 = (1.0e9 : int8); type T = signed<<c - 115 + a + b>>;",
        "type E = enum {A, B}; const same: bool = A = B xor 'a' <> 'b' or 1.5_f32 < 2;",
        "type imported Fix is numeric; const a: Fix = 6 / 2 + 1; b: Fix = «T008 1 / 2»;",
        "const a: int8 = «T008 100 + 100» - 100;",
        "const a: uint8 = «T008 -1»;",
        "const a: int8 = «T008 -128 / -1»;",
        "const a: int8 = «T008 1 mod 0»; b: int8 = a + 1; type T = bool^a;",
        "const a: float32 = «T008 1.0e38 * 10.0»; b: float64 = «T008 1.0 / 0.0»;",
        "const a: int8 = «T006 if true then 1 else 2»; b: bool = «T006 #(true)»; c: int8 = «T006 0 -> 1»;",
        "const imported a: int8; b: int8 = 1 + «T006 a»;",
        "const on: bool = true; a: int8 = «T006 1 when on»;",
        "const a: int8 = [1, 2][«T010 2»]; b: bool = «T001 1»;",
        "const a: float32 = 2; type T = bool^«T007 a»;",
        "type T = bool^(«T008 9223372036854775807 + 1»);",
        "type T = bool^«T005 (200 : int8)»;",
    ]);
}

#[test]
fn memory_in_a_function() {
    scade(&[
        "function F(a: bool) returns (b: bool) b = «T015 a -> pre a»;",
        "function F(a: bool) returns (b: bool) b = «T015 fby(a; 1; a)»;",
        "function F(a: bool) returns (b: bool) b = «T015 2 times a»;",
        "function F(a: bool last = true) returns (b: bool) b = «T015 last 'a»;",
        "function F(a: bool^2) returns (b: bool^2) b = (map «T015 $times$» <<2>>)(1_i8^2, a);",
        "function F(a: bool) returns (b: bool last = a) activate if a then b = a; «T015 else» returns b;",
        "function F(a: bool) returns (b: bool default = a) activate if a then b = a; else returns b;",
        "function F(a: bool) returns (b: bool last = a) b = (restart not$ every a)(a);",
    ]);
}

#[test]
fn generic_operators() {
    scade(&[
        "function F(a: 'T) returns (b: 'T) where 'T integer where 'T signed b = -a mod 3;",
        "function F(a: 'T) returns (b: 'T) where 'T numeric b = a * «T001 0.5»;",
        "function F(a: 'T) returns (b: bool) b = a = a; type imported H; function M(h: H) returns (b: bool) b = «T019 F»(h);",
        "function F(a: 'T) returns (b: 'T) where 'T numeric b = a + 200; function M(a: int8) returns (b: int8) b = «T019 F»(a);",
        "function F<<n>>(a: signed<<n>>) returns (b: signed<<n>>) b = a + 1;
         function M(a: int16) returns (b: int16) b = (F<<16>>)(a);",
        "function F<<n>>(a: float32) returns (b: float32) b = a / n;",
        "function F<<n, m>>(a: bool^(n * (m + 1))) returns (b: bool^(n + m * n)) b = a;",
        "function F<<n>>(a: bool^n) returns (b: bool^(n + 1)) b = «T001 a»;",
        "function F<<n, m>>(a: bool^(2 * n)) returns (b: bool^(2 * m + 1)) b = «T001 a»;",
        "function F<<n>>(a: bool^n) returns (b: bool) b = a[«T010 n»];",
        "function F<<n>>(a: bool^(«T009 1 - n»)) returns () let tel",
        "function F<<n>>(a: bool^n) returns (b: bool^2; c: bool) let b = a; c = a[«T010 2»]; tel",
        "function F<<n>>(a: bool^n) returns (b: bool) b = a[2];
         function G(a: 'T) returns (b: bool) b = «T019 (F<<2>>)»(true^2);",
        "function F<<n>>() returns (b: int8) b = n; function M() returns (b: int8) b = (F<<127>>)() + «T019 (F<<128>>)»();",
        "function F<<n>>() returns () var _a: bool^(6 / (n - 1)); let _a = true^(6 / (n - 1)); tel
         function M() returns () () = «T019 (F<<1>>)»();",
        "const T: int8^2 = [1, 3]; function F<<n>>(a: bool^T[n]) returns (b: bool) b = a[0];
         function M() returns (b: bool) b = (F<<1>>)(true^3);",
        "function F<<n>>() returns (b: bool) b = n < 3; function G<<m>>() returns (b: bool) b = (F<<m + 1>>)();
         function M() returns (b: bool) b = (F<<(2 : int8)>>)() and (G<<«T004 2»>>)();",
        "function F(a: 'T) returns (b: 'T) b = a; function M() returns (b: {x: int8^1}) b = F(F({x: [1]}));",
    ]);
}

#[test]
fn specializations() {
    let general = "function imported F(a: 'T; b: 'T^2) returns (c: 'T); function imported F8(a: int8; b: int8^2) returns (c: int8) specialize F;";
    for rest in [
        "function M(a: int8) returns (c: int8) c = F(a, a^2);",
        "function M(a: bool) returns (c: bool) c = «T020 F»(a, a^2);",
        "function imported G(a: int8; b: int8^2) returns (c: int8) specialize «T020 F»;",
        "function imported G(a: bool; b: int8^2) returns (c: bool) specialize «T020 F»;",
        "function imported G(a: bool; b: bool^3) returns (c: bool) specialize «T020 F»;",
        "function imported G(a: bool) returns (c: bool) specialize «T020 F»;",
        "function D() returns () let tel function imported G() returns () specialize «T020 D»;",
    ] {
        scade(&[&format!("{general} {rest}")]);
    }
    scade(&[
        "node imported F(a: 'T) returns (); function G(_a: bool) returns () specialize F let tel",
        "function imported F<<n>>(a: bool^n) returns (); function M() returns () () = (F<<2>>)(true^2);",
        "node imported F(a: bool last = «T021 true») returns ();",
    ]);
}

#[test]
fn the_dialect_before_6_6() {
    scade(&[
        "function F(a: int) returns (b: real) b = if 1 < 2 and 1.5 < 2.5 then real (a div 2) else real 3;",
        "function F(a: real) returns (b: real) b = «T002 a» div 2;",
    ]);
}

#[test]
fn a_failed_instance_gives_its_values_and_the_way_to_the_requirement() {
    let model = "function Third<<n>>(v: int32^n) returns (o: int32) o = v[2];
        function Tail<<m>>(v: int32^m) returns (o: int32) o = (Third<<m - 1>>)(v[1 .. m - 1]);
        function Main(v: int32^3) returns (o: int32) o = (Tail<<3>>)(v);";
    let compilation = check(&[("model.scade", model)]);
    let [error] = &compilation.diagnostics[..] else { panic!("{:?}", headlines(&compilation)) };
    assert_eq!(error.message, "cannot use `Tail` with `m = 3`: the index 2 is outside an array of size 2");
    let trail: Vec<_> = error.related.iter().map(|(span, note)| (compilation.sources.text(*span), &**note)).collect();
    assert_eq!(trail[0].1, "it calls `Third` with `n = 2`");
    assert_eq!(trail[1].0, "2");
}
