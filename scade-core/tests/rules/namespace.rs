//! The namespace rules of Scade 6. A model without a mark is accepted.

use crate::support::{check, scade};

#[test]
fn packages_and_paths() {
    scade(&[
        "const a: int8 = 1; package P package Q const b: int8 = a + R::c; end; package R const c: int8 = 2; end; end;",
        "package P const a: bool = true; package P const a: int8 = 1; end; const b: int8 = P::a; end;",
        "package P const a: int8 = 1; end; const P: int8 = P::a;",
        "package P const private a: int8 = 1; package Q const b: int8 = a + P::a; end; end;",
        "package P package private Q const a: int8 = 1; end; package R const b: int8 = Q::a; end; end;",
        "package P package private Q const a: int8 = 1; end; end; const b: int8 = P::«N004 Q»::a;",
        "package P type private T = enum {On}; end; const b: bool = P::«N004 On» = P::«N004 On»;",
        "package P const a: int8 = 1; end; const b: int8 = «N001 a» + P::«N001 c» + P::«N002 Q»::a;",
        "package P end; package «N003 P» const a: int8 = 1; end; const b: int8 = P::a;",
    ]);
}

#[test]
fn open() {
    scade(&[
        "package P type T = enum {On}; const private a: bool = true; end; open P; const a: T = On;",
        "package P const a: int8 = 1; end; open P; package Q const b: int8 = a; end;",
        "package P const a: int8 = 1; end; const a: bool = true; package Q open P; const b: int8 = a; end;",
        "package P const a: int8 = 1; end; package Q open P; end; const b: int8 = Q::«N001 a»;",
        "package P const a: int8 = 1; end; open «N010 P»; const a: bool = true; const b: char = a;",
        "package P open «N010 P»; end;",
        "package P end; open P; open «N010 P»;",
        "open «N002 Missing»; const a: int8 = from_there;",
    ]);
}

#[test]
fn declarations() {
    scade(&[
        "type T = {T: bool, c: bool}; const c: T = {T: true, c: false};",
        "type imported int8; function f(a: int8) returns (o: int8) o = a;",
        "type T = enum {A, B}; const «N003 A»: int8 = 1; const c: bool = A;",
        "type T = enum {A, «N003 A»};",
        "type «N015 T»; const «N015 c»: int8; node «N015 N»(a: T) returns (o: int8);",
        "function imported «N016 f»(a: int8) returns (o: int8) o = a;",
        "type T = «N018 'U»^2; sensor s: «N018 'U»;",
        "const c: int8 = 1; type T = «N005 c»;",
        "const c: {a: int8} = {a: 1, «N014 a»: 2};",
        "type T = int8^«N009 n»; const n: int8 = c[0]; c: T = [1];",
        "group G = (bool, «N009 G»); function f(a: G) returns (o: G) o = a;",
        "function f(a: int8) returns (o: int8) o = (fold «N009 f» <<2>>)(a);",
    ]);
}

#[test]
fn signatures_and_scopes() {
    scade(&[
        "const c: bool = true; function f(c: int8) returns (o: int8) o = c;",
        "node N(a: int8 when h; clock h: bool) returns (o: int8 when h) o = a;",
        "function f(a: int8) returns (o: int8) activate if a > 0 then var a: bool; let a = true; o = 1; tel else o = a; returns o;",
        "function f<<n>>(«N003 n»: int8) returns (o: int8) o = n;",
        "function f(a, «N003 a»: int8) returns (o: int8) o = a;",
        "function f(a: int8) returns («N003 a»: int8) a = 1;",
        "function f(a: 'T) returns (o: 'T) var «N003 T»: 'T; let T = a; o = a; tel",
        "function f(a: int8) returns (o: «N018 'T») where 'T numeric o = 0;",
        "type T = int8; function f(T: bool) returns (o: «N005 T») o = 1;",
        "const c: int8 = 0; function f() returns (o: int8) let assume c: true; o = «N005 c»; tel",
        "function f(a: bool) returns (o: bool) let assume «N003 a»: true; o = true; tel",
        "node N(a: bool) returns (o: bool) let assume ok: a or (true -> pre o and last 'o) or fby(o; 2; a); o = a; tel",
        "node N(a: bool) returns (o: bool) let assume ok: fby(a; 2; «N017 o»); o = a; tel",
        "node N(a: bool) returns (o: bool) sig s; let emit 's; o = true -> last «N005 's»; tel",
        "function f(a: bool) returns (o: bool) o = «N005 'a»;",
        "const c: bool = true; function f(a: bool) returns () _ = a when «K003 c»;",
    ]);
}

#[test]
fn definitions() {
    scade(&[
        "function f() returns (o: int8) o, «N006 o» = (1, 2);",
        "function f() returns («N007 o»: int8 default = 1) var «N007 v»: bool; let tel",
        "function f(a: int8) returns () «N008 a» = 1;",
        "sensor s: int8; function f() returns () «N005 s» = 1;",
        "function f() returns () sig s; let «N005 s» = true; tel",
        "function f(c: bool) returns (total: int8) activate if c then «N001 totl» = 1; else total = 2; returns total;",
        "function f(c: bool) returns (o: int8) activate if c then «N001 other» = 1; else o = 2; returns ..;",
        "function f(c: bool) returns () activate if c then else returns ..;",
        "function f(c: bool) returns (o, p: int8) activate if c then o = 1; else o = 2; returns o, «N011 p»;",
        "function f(c: bool) returns (o: int8) activate if c then o = 1; else o = 2; returns o, «N011 o»;",
        "function f(c: bool) returns (o, p: int8) activate if c then o, p = (1, 1); else o, p = (2, 2); returns p, ..;",
        "function f(c: bool) returns (o: int8) activate «N003 c» if c then o = 1; else o = 2; returns o;",
    ]);
}

#[test]
fn automata() {
    scade(&[
        "type M = int8; node N() returns (o: M) automaton M initial state o var M: int8; let M = 1; o = M; tel returns o;",
        "node N() returns (o: int8) automaton initial state A o = 1; «N012 initial» state B o = 2; returns o;",
        "node N(c: bool) returns (o: bool default = false)
           automaton initial state A until if c restart B;
             state B var v: bool; until if c do let v = true; o = v; tel restart A;
           returns o;",
        "node N(c: bool) returns (o: int8 default = 0)
           automaton initial state A until if c do o = 1; restart A; if not c do o = 2; resume A; returns o;",
        "node N(c: bool) returns (o: int8 default = 0)
           automaton initial state A until if c do o = 1; if c do «N006 o» = 2; resume A end; returns o;",
        "node N(c: bool) returns (o: int8)
           automaton initial state A var v: bool; let v = c; o = 1; tel until if v restart B;
             state B o = 2; until if «N001 v» restart A;
           returns o;",
    ]);
}

#[test]
fn roots_must_be_defined_at_the_first_cycle() {
    let delay = "node Delay(a: int8) returns (o: int8) o = pre a;";
    let refused = |text: String| check(&[("model.scade", text)]).has_errors();
    assert!(refused(delay.to_owned()));
    assert!(refused(format!("package P {delay} end;")));
    assert!(!refused(format!("{delay} node N(a: int8) returns (o: int8) o = 0 -> Delay(a);")));
    assert!(!refused(delay.replace("node", "node private")));
    assert!(!refused(delay.replace("int8", "'T")));
    assert!(!refused(format!("#pragma root(N) #end {delay} function N() returns (o: bool) o = true;")));
    assert!(refused(format!("#pragma root(Delay) #end {delay} node N(a: int8) returns (o: int8) o = 0 -> Delay(a);")));
}

#[test]
fn unknown_names_get_a_hint() {
    for (equation, hint) in [
        ("o = cuont;", "`count`"),
        ("o = limit;", "`P::limit`"),
        ("o = P::limt;", "`limit`"),
        ("o = (count : i32);", "`int32`"),
        ("o = int32(count);", "`(x : int32)`"),
        ("o = current(count);", "merge"),
    ] {
        let text =
            format!("package P const limit: int32 = 1; end; function f(count: int32) returns (o: int32) {equation}");
        let diagnostics = check(&[("model.scade", text)]).diagnostics;
        assert!(matches!(&diagnostics[..], [only] if only.help.as_ref().unwrap().contains(hint)), "{diagnostics:#?}");
    }
}
