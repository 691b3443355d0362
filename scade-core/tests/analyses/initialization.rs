use scade_core::initialization::Delay;
use scade_core::source::Dialect::{Scade, Swan};

use crate::{accepted, story, table};

const HEAD: &str = "
    node private Lag(x: int32) returns (y: int32) y = pre x;
    node private Sum(x: int32) returns (y: int32) y = x + (0 -> pre y);
    function Add(a, b: int32) returns (y: int32) y = a + b;
    function Both(a, b: int32) returns (y, z: int32) y, z = (a, b);
    node private Step(x: int32) returns (go: bool; y: int32) go, y = (true, pre x);
    node Main(clock h: bool; c: bool; x: int32; v: int32^2) returns (o: int32)";

#[test]
fn expressions() {
    table(
        Scade,
        &format!("{HEAD} o ="),
        ";",
        &[
            ("pre x + last 'x", "I001 pre x; I001 last 'x"),
            ("0 -> pre x + last 'x", ""),
            ("0 -> pre pre pre x", "I002 pre pre x; I002 pre x"),
            ("0 -> (if pre c then x / pre x else 0)", ""),
            ("(v.[pre x] default 0)", ""),
            ("(v with [pre x] = 0)[0]", "I001 pre x"),
            ("0 -> merge(h; pre (x when h); x when not h)", "I004 pre (x when h)"),
            ("merge(h; (x when h) -> (pre x) when h; x when not h)", ""),
            ("0 -> Sum(pre x)", "I006 pre x"),
            ("0 -> Add(x, Lag(x))", ""),
            ("0 -> (restart Lag every c)(x)", ""),
            ("(restart Sum every pre c)(x)", "I003 pre c"),
            ("0 -> (activate Add every c default 0)(x, pre x)", "I007 pre x"),
            ("0 -> (activate Sum every c initial default pre x)(x)", "I004 pre x"),
            ("0 -> (fold Add <<2>>)(0, pre v)", ""),
            ("(fold Add <<2>>)(0, pre v)", "I001 pre v"),
            ("(map Lag <<2>>)(v)[0]", "I001 Lag"),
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
            ("var t: int32 last = pre x; let t = x; o = 0 -> last 't;", ""),
            ("var t: int32 last = pre x; let t = x; o = last 't;", "I001 pre x"),
            ("var t: int32 last = pre x; let o = t; activate if c then t = x; else returns t;", "I005 pre x"),
            ("sig e; let emit 'e if pre c; o = x;", "I003 pre c"),
            ("var t: int32; w: int32^2; let t, w = (mapfold Both <<2>>)(pre x, v); o = 0 -> t;", "I007 pre x"),
            ("var t: int32; w: int32^2; let t, w = (mapfold Both <<2>>)(x, pre v); o = t;", ""),
            ("var t: int32; w: int32^2; let t, w = (mapw Step <<2>> if c default 0)(v); o = 0 -> w[1];", "I007 Step"),
            ("var t: int32; let t = pre x; activate if c then o = 0 -> t; else o = x; returns o;", ""),
            ("var t: int32; let t = pre x; activate if c then o = t; else o = t; returns o;", "I004 pre x"),
        ],
    );
}

#[test]
fn automata() {
    table(
        Scade,
        &format!("{HEAD} let automaton initial state A"),
        "returns ..; tel",
        &[
            ("o = 0 -> last 'o;", ""),
            ("o = x; until if c restart B; state B unless if last 'o > 0 restart A;", ""),
            ("unless if c restart B; o = x; state B o = last 'o;", "I004 last 'o"),
            ("unless if c restart B; o = x; state B unless if c restart C; o = x; state C", ""),
            ("o = x; until if c restart B; state B o = last 'x;", "I004 last 'x"),
            ("o = x; until if c restart B; state B activate if c then o = x; else returns o;", ""),
            ("o = x; until if c restart B; state B var t: int32; let t = x; o = last 't; tel", "I004 last 't"),
            ("until if c do o = x; restart A;", "I005 automaton"),
            ("o = x; until if c if pre c restart A end;", "I003 pre c"),
        ],
    );
}

#[test]
fn swan() {
    table(
        Swan,
        "node Main (c: bool; x: int32; v: int32^2) returns (o: int32) { let",
        "; }",
        &[
            ("o = 0 -> x mod (pre x)", "I008 pre x"),
            ("o = 0 -> (window <<2>> (v) (pre x))[0]", "I002 pre x"),
            (
                "automaton initial state A : unless resume B; let o = x; state B : unless if (last 'x > 0) resume A; let o = x;",
                "",
            ),
            ("o = 0 -> forward <<2>> with [e] = pre v; let t = e; returns (t)", ""),
            ("o = 0 -> forward <<2>> with [e] = pre v; let t = 0 -> e; returns (t)", "I007 pre v"),
            ("o = 0 -> (forward <<2>> with [e] = v; let t = pre e; returns ([t]))[0]", "I007 pre e"),
            ("o = forward <<2>> let t = 0 -> last 'x; returns (t)", "I007 last 'x"),
        ],
    );
}

#[test]
fn an_error_in_an_operator_causes_none_in_its_callers() {
    table(
        Scade,
        "node Main(x: int32) returns (o: int32) o = F(x);",
        "",
        &[("node F(x: int32) returns (y: int32) var t: int32; let t = pre x; y = t + (0 -> pre t); tel", "I002 pre x")],
    );
}

#[test]
fn a_signature_says_what_is_needed_and_what_is_passed_on() {
    let (compilation, f) = accepted("node private F(a, b, c: int32) returns (p, q: int32) p, q = (pre a + b, c -> b);");
    let signature = &compilation.checked.initialization[f];
    assert_eq!(signature.needs_defined, [true, false, false]);
    assert_eq!(signature.outputs, [Delay::Undefined, Delay::Follows(vec![2])]);
}

#[test]
fn an_error_leads_from_the_pre_to_the_use() {
    assert_eq!(
        story(&format!("{HEAD} var t: int32; let t = Lag(x); o = Sum(Add(t, 1)); tel")),
        [
            "the output `y` of `Lag` has no value at the first cycle, but reaches the input `x` of `Sum`",
            "pre x: in `Lag`, it comes from this `pre`",
            "t: it flows into `t`",
            "Add: it passes through `Add`",
            "Add(t, 1): this argument must be defined",
            "pre y: in `Sum`, it reaches the memory of a `pre`",
            "give the output a first value with `->`, inside `Lag`",
        ]
    );
}
