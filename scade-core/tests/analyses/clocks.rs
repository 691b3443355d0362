use scade_core::source::Dialect::{Scade, Swan};

use crate::{story, table};

const HEAD: &str = "
    type Gear = enum {Park, Drive};
    node Sum(x: int32) returns (y: int32) y = x + (0 -> pre y);
    node Ticks() returns (n: int32) n = 0 -> pre n + 1;
    function Fill(clock h: bool; s: int32 when h) returns (y: int32) y = merge(h; s; 0 when not h);
    function Flat(clock h: bool; x: int32) returns (y: int32) y = Fill(h, x when h);
    function Large(x: int32) returns (clock big: bool; y: int32 when big) let big = x > 9; y = x when big; tel
    node Main(clock h, clock k, c: bool; clock g: Gear; x: int32; s: int32 when h; v: int32^2 when h) returns ()";

#[test]
fn expressions() {
    table(
        Scade,
        &format!("{HEAD} let _ ="),
        "; tel",
        &[
            ("s + (x when h)", ""),
            ("s + x", "K001 x"),
            ("s + 1", "K001 1"),
            ("(s + x) * x + s", "K001 x"),
            ("s + (x when not h)", "K001 x when not h"),
            ("0 -> pre s", "K001 0"),
            ("fby(s; 2; 0 when h)", ""),
            ("2 times (c when h)", "K001 2"),
            ("[s, x]", "K001 x"),
            ("(v with [0] = s)", ""),
            ("(v with [x] = s)", "K001 x"),
            ("(v.[s] default s)", ""),
            ("x when c", "K003 c"),
            ("s when k", "K005 s"),
            ("merge(h; s; x)", "K006 x"),
            ("merge(not h; x when not h; s)", "K003 not h"),
            ("merge(g; x when (g match Park); x when (g match Drive))", ""),
            ("merge(g; x when (g match Drive); x when (g match Park))", "K006 x when (g match Drive)"),
        ],
    );
}

#[test]
fn applications() {
    table(
        Scade,
        &format!("{HEAD} let _ ="),
        "; tel",
        &[
            ("Sum(s) + s", ""),
            ("Ticks(() when h) + s", ""),
            ("Ticks() + s", "K001 Ticks()"),
            ("Fill(h, s) + x", ""),
            ("Fill(k, s)", "K009 s"),
            ("Flat(x > 0, x)", "K003 x > 0"),
            ("Fill(Large(x)) + x", ""),
            ("(activate Sum every h)(x) + s", ""),
            ("(activate Sum every h)(s)", "K005 s"),
            ("(activate Sum every c default 0)(s)", "K001 c"),
            ("(activate Sum every (c when h) default s)(s) + s", ""),
            ("(activate Flat every c default 0)(h, x)", ""),
            ("(activate (activate Sum every h) every k)(x)", "K010 (activate (activate Sum every h) every k)"),
            ("(restart (activate Sum every h) every c)(x) + s", ""),
            ("(restart Sum every c)(s) + s", ""),
            ("(restart Fill every c)(h, s)", ""),
            ("(activate (restart Sum every (c when h)) every c default 0)(x)", "K001 c when h"),
            ("(map Sum <<2>>)(v)[0] + s", ""),
            ("(map Flat <<2>>)(c^2, x^2)", ""),
            ("(fold $+$ <<2>>)(0, v)", "K001 0"),
        ],
    );
}

#[test]
fn scopes() {
    table(
        Scade,
        HEAD,
        "tel",
        &[
            ("var clock b: bool; y: int32 when b; let b, y = Large(x);", ""),
            ("var clock b: bool; y: int32 when h; let b, y = Large(x);", "K002 Large(x)"),
            ("var y: int32 when h default = 0; let y = s;", "K002 0"),
            ("var clock a: bool when b; clock b: bool when a; let a = c; b = c;", "K012 b"),
            ("let activate if h then _ = s + x; else returns ..;", ""),
            ("let activate if h then else _ = s; returns ..;", "K007 s"),
            ("let activate if not h then else _ = s; returns ..;", "K007 s"),
            ("let activate if c then else if h then _ = s; else returns ..;", "K007 s"),
            ("let activate if c when h then _ = s + x; else returns ..;", ""),
            ("var y: int32; let activate if c when h then y = s; else y = 0; returns y;", "K008 activate"),
            ("var y: int32 when h; let automaton initial state A y = 1; returns y;", "K008 automaton"),
            ("let activate if c then _ = x when h; else _ = x when h; returns ..;", "K004 h; K004 h"),
            ("sig e; let emit 'e if c when h; _ = 'e and c;", ""),
            ("let guarantee small: s < s;", "K011 s < s"),
            (
                "let automaton initial state A var clock b: bool; let b = c; tel until if Flat(b, x) > 0 resume A; returns ..;",
                "",
            ),
            (
                "let automaton initial state A var clock b: bool; let b = c; tel until if c when b resume A; returns ..;",
                "K011 c when b",
            ),
        ],
    );
}

#[test]
fn specializations() {
    table(
        Scade,
        "function imported Thin(clock h: bool; x: 'T) returns (y: 'T when h);",
        "specialize Thin;",
        &[
            ("function imported A(clock k: bool; a: int8) returns (b: int8 when k)", ""),
            ("function imported A(clock k: bool; a: int8) returns (b: int8 when not k)", "T090 b"),
        ],
    );
}

#[test]
fn swan() {
    let head = "node Main (clock h: bool; x: int32; s: int32 when h; v: int32^2 when h) returns () { let _ =";
    table(
        Swan,
        head,
        "; }",
        &[
            ("(map (function e => e + s + x + 1)) <<2>> (v)", ""),
            ("(map (function e => e + s)) <<2>> (x^2)", "K007 s"),
            ("s + (forward <<2>> with [e] = x^2 when h; let t = last 't + e; returns (t: last = s + 1))", ""),
            ("(activate (function e => e + s) every h) (x) + s", ""),
            ("s + (forward <<2>> with [e] = v; let t = last 't + e; returns (t: last = s))", ""),
        ],
    );
}

#[test]
fn a_loop_of_wires_takes_the_clock_of_what_enters_it() {
    let head = "node Main (clock h: bool; x: int32; s: int32 when h) returns (o: int32 when h) { diagram (#0 expr";
    let tail = ") (#1 expr 0 pre #0) (#2 def o) (#3 wire #0 => #2) }";
    table(Swan, head, tail, &[("s + #1", ""), ("x + #1", "K002 x + #1")]);
}

#[test]
fn an_error_shows_both_clocks() {
    assert_eq!(
        story(&format!("{HEAD} _ = (x when (g match Drive)) + 1;")),
        [
            "this flow is on the base clock, but a flow that it is combined with is on the clock `when (g match Drive)`",
            "x when (g match Drive): this is on the clock `when (g match Drive)`",
            "literals, constants and sensors are on the clock of their scope: add `when (g match Drive)` to this one",
        ]
    );
}
