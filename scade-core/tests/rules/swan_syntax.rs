//! The grammar of Swan, the rules that follow it, and the wiring of diagrams.

use crate::support::{assert_marked, swan};

/// Checks sections in an operator that has the inputs `a` and `c`, and the output `o`.
#[track_caller]
fn sections(bodies: &[&str]) {
    for body in bodies {
        swan(&[&format!(
            "node Two (p: int32; q: int32) returns (r: int32; s: int32) r, s = (0 pre p, q);
             node Main (a: int32; c: bool) returns (o: int32) {{\n{body}\n}}"
        )]);
    }
}

#[test]
fn habits_from_scade_6_and_rust_get_a_hint() {
    sections(&[
        "let o = a; «S007 tel»",
        "let o = «S007 fby»(a; 1; 0);",
        "let o = (a + 1 «S007 :» int32);",
        "let o = «S005 017»;",
        "let o = if «T011 !c» then 1 else 2;",
        "«S001 o» = a;",
        "var t «S001 int32»; u: bool; «S001 o» = a; t = 1;",
        "assume «S001 positive»: a > 0; let o = a;",
        "let o : activate if c then o = 1; «S007 elseif» c then o = 2; else o = 3; ;",
        "let o : activate if c then o = 1; else o = 3«S002 ;»",
        "let o = (fold (+) «S001 <<3>>») (0, a^3);",
        "let o = («S001 fold (+)») (0, a^3);",
    ]);
}

#[test]
fn markups_and_comments() {
    sections(&[
        "let o = {text%a + {x%1%x} -- to the markup %text}; /* outer /* inner */ still */",
        "let o = if «S011 {syntax%%syntax}» then 1 else 2;",
        "var «S011 {var%x :%var}»; let o = a;",
        "diagram («S011 {syntax%%syntax}») (#1 expr «S011 {syntax%a +%syntax}») (#2 def o) (wire #1 => #2)",
        "let o = «S006 {text%»a;",
        "let o = {text%a «S006 /*» %text} */;",
    ]);
    swan(&[
        "const «S011 {const%C : = %const}»; const D: int32 = C;",
        "«S011 {syntax_text%node A (%syntax_text}» node B () returns (o: int32) o = A(1);",
        "{signature%function A () returns (o: int32);%signature} #pragma last #end",
    ]);
}

#[test]
fn transitions_and_forks() {
    for transitions in [
        ":: #1 until restart B; :: B until if (c) :2: else resume #1 :1: if (c) restart #2 end;",
        ":1: A until restart B; :1: B unless «S014 restart A»;",
        ":1: A until restart B; «S015 :1:» #1 until restart A;",
        ":1: A until if (c) «S015 ::» if (c) restart B end;",
        ":1: A until if (c) :1: if (c) restart B «S015 :2: else restart A» :3: else restart B end;",
        ":1: A until if (c) «S017 end»;",
        ":1: «N041 #3» until restart A;",
        ":1: A until restart «N013 #3»;",
        ":1: A until if «S001 c» restart B; :1: B until «S001 ;»",
    ] {
        sections(&[&format!("let automaton initial state #1 A: let o = 1; state #2 B: let o = 2; {transitions} ;")]);
    }
}

#[test]
fn rules_beyond_the_grammar() {
    sections(&[
        "let o = («S017 []»)[0];",
        "let o = (case a of | «S017 default» : 1);",
        "let o, .. = (restart («S013 restart Two every c») every c) (a, a);",
        "let o, .. = (activate ((«S013 activate Two every c default (0, 0)») \\ a, _) every c last (0, 0)) (a);",
        "let o = (function («S012 x») returns (y: int32) y = x;) (a);",
        "let o = forward <<2>> <<2>> until «S016 c» returns ();",
        "let o $it = a; emit «N040 $it» 'c;",
    ]);
    swan(&["const C: int32 = 1; «S001 use» Std::Math;", "group G = (x: int32, «S001 bool»);"]);
    assert_marked(&[("M.swani", "function F () returns (o: int32) «S001 o» = 1;")], false);
    assert_marked(&[("M.swani", "node F (a: int32 last = «S012 1») returns ();")], false);
}

#[test]
fn wiring() {
    for wires in [
        "(wire #1 => #2 .(q), #2 .(1)) (wire #2 .(s) => #3)",
        "(wire #1 => #2 .(1), «N042 #2 .(1)») (wire #2 .(s) => #3)",
        "(wire #1 => #2 .(p), #2 .(q)) (wire #2 .(s) => #3) (wire «N042 #2» => ())",
        "(wire #1 => #2 .(p), #2 .(q)) (wire #2 .(s) => #3) (wire #2 .(«N022 2») => #4) (#4 def _)",
        "(wire #1 => #2 .(p), #2 .(q), #3) (#4 expr 0.5)",
        "(wire #1 => #2 .(p), #2 .(q), #3) («N042 expr» a)",
        "(wire «N042 ()» => #3)",
        "(wire «N042 #3» => «N042 #1»)",
        "(wire #1 => «N041 #9»)",
        "(wire #1 => #2 .(p), #2 .(q), #3) («N042 #4 group»)",
        "(wire #1 => #2 .(p), #2 .(q), #3, #4 .(2)) («N042 #4 group»)",
        "(wire #1 => #2 .(p), #2 .(q), #3) (let _ = «N041 #8»;)",
        "(#4 expr a +«S001 )» (#5 def«S001 )» (wire #4 => #5)",
    ] {
        sections(&[&format!("diagram (#1 expr a) (#2 block Two) (#3 def o) {wires}")]);
    }
}

#[test]
fn a_long_chain_of_objects_is_ordinary() {
    let link = |n| format!("(#{n} expr $in{n} + 1 where ($in{n} group)) (wire #{} => $in{n})\n", n - 1);
    let chain: String = (1..=10_000).map(link).collect();
    sections(&[&format!("diagram (#0 expr a) {chain} ($out def o) (wire #10000 => $out)")]);
}
