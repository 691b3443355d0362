//! Input past a limit gets a `limit` error, and not a crash or a hang.

use scade_core::diagnostics::{Class, Diagnostics};
use scade_core::emit::check_limits;
use scade_core::limits::{NESTING, SYNTAX_ERRORS};

use crate::support::{check, headlines};

#[track_caller]
fn assert_errors(path: &str, text: &str, expected: Option<Class>) {
    let mut compilation = check(&[(path, text)]);
    compilation.expand(false, false);
    let mut classes: Vec<_> =
        compilation.diagnostics.iter().filter(|found| found.is_error()).map(|found| found.code.0).collect();
    classes.dedup();
    assert_eq!(classes, Vec::from_iter(expected), "{text:.200}\n{:.2000}", headlines(&compilation).join("\n"));
}

/// A path, and a model as its head, an opening, the innermost text, a closing and its tail.
type Nest = (&'static str, [&'static str; 5]);

const NODE: &str = "node N(c: bool; a: int32) returns (o: int32) o = ";
const BODY: &str = "node N(c: bool; a: int32) returns (o: int32) ";

/// Constructs that may nest as deep as [`NESTING`] allows.
const NESTS: [Nest; 7] = [
    ("m.scade", [NODE, "(", "a", ")", ";"]),
    ("m.scade", [NODE, "(a + ", "a", ")", ";"]),
    ("m.scade", [NODE, "if c then ", "a", " else a", ";"]),
    ("m.scade", [BODY, "activate if c then ", "o = a;", " else o = 0; returns o;", ""]),
    ("m.scade", [BODY, "automaton initial state S ", "o = a;", " returns o;", ""]),
    ("m.scade", ["", "package P ", "const c: bool = true;", " end;", ""]),
    ("M.swan", [NODE, "(function x => ", "a", ")(a)", ";"]),
];

fn nested([head, open, core, close, tail]: [&str; 5], depth: usize) -> String {
    [head, &open.repeat(depth), core, &close.repeat(depth), tail].concat()
}

#[test]
fn nesting_past_the_limit() {
    let others: [Nest; 5] = [
        ("M.swan", ["function f () returns () () = forward ", "<<1>> ", "returns ()", "", ";"]),
        ("m.scade", ["type T = ", "{a: ", "bool", "}", ";"]),
        ("m.scade", ["type T = ", "", "bool", "^1", ";"]),
        ("m.scade", ["const c: bool = ", "[", "true", "]", ";"]),
        ("m.scade", ["function f(a: bool) returns () _ = ", "(map ", "not$", " <<1>>)", "(a);"]),
    ];
    for (path, nest) in NESTS.into_iter().chain(others) {
        assert_errors(path, &nested(nest, 2 * NESTING), Some(Class::Limit));
    }
    assert_errors("m.scade", &nested(NESTS[0].1, 200_000), Some(Class::Limit));
}

#[test]
fn nesting_within_the_limit() {
    for (path, nest) in NESTS {
        assert_errors(path, &nested(nest, 300), None);
    }
}

#[test]
fn values_and_states_too_large() {
    for text in [
        "type T = int32^2000000000^2000000000;",
        "const c: bool^2000000000^2000000000 = true^2000000000^2000000000;",
        "function f(a: int32) returns (o: int32) o = (a^2000000000^2000000000)[0][0];",
        "node N(a: int64) returns (o: int64) o = fby(a; 2000000000; 0);",
        "function g<<n>>(a: int32) returns (o: int32) o = ((a^n^n).[a][a] default 0);
         function f(a: int32) returns (o: int32) o = (g<<2000000000>>)(a);",
        "node D(a: int32) returns (o: int32) o = fby(a; 100000; 0);
         node N(a: int32^100000) returns (o: int32^100000) o = (map D <<100000>>)(a);",
    ] {
        assert_errors("m.scade", text, Some(Class::Limit));
    }
}

/// Sixty declarations, each of which uses the one before it twice.
fn doubling(first: &str, level: impl Fn(usize, usize) -> String, last: &str) -> String {
    format!("{first}{}{last}", (1..=60).map(|n| level(n, n - 1) + "\n").collect::<String>())
}

#[test]
fn declarations_that_double_at_each_level() {
    let models = [
        doubling(
            "function g0<<n>>(a: int64) returns (o: int64) o = a + n;",
            |n, m| {
                format!(
                    "function g{n}<<n>>(a: int64) returns (o: int64) o = (g{m}<<2 * n>>)(a) + (g{m}<<2 * n + 1>>)(a);"
                )
            },
            "function f(a: int64) returns (o: int64) o = (g60<<1>>)(a);",
        ),
        doubling(
            "function g0(a: 'T) returns (o: bool) o = true;",
            |n, m| format!("function g{n}(a: 'T) returns (o: bool) o = g{m}({{p: a}}) and g{m}({{q: a}});"),
            "function f(a: int8) returns (o: bool) o = g60(a);",
        ),
        doubling(
            "function pair(a: 'T) returns (o: {p: 'T, q: 'T}) o = {p: a, q: a}; function f() returns () _ = ",
            |_, _| "pair(".to_owned(),
            &format!("1_i8{};", ")".repeat(60)),
        ),
        doubling(
            "function g0(a: 'T) returns (o: bool) o = true;",
            |n, m| format!("function g{n}(a: 'T) returns (o: bool) o = g{m}({{p: a, q: a}});"),
            "function f(a: int8) returns (o: bool) o = g60(a);",
        ),
        doubling("type T0 = bool;", |n, m| format!("T{n} = {{a: T{m}, b: T{m}}};"), ""),
        doubling(
            "group G0 = (bool);",
            |n, m| format!("G{n} = (G{m}, G{m});"),
            "function f(a: G60) returns (o: G60) o = a;",
        ),
        doubling(
            "node N0(a: int32) returns (o: int32) o = 0 -> pre a;",
            |n, m| format!("node N{n}(a: int32) returns (o: int32) o = N{m}(N{m}(a));"),
            "",
        ),
    ];
    for text in models {
        assert_errors("m.scade", &text, Some(Class::Limit));
    }
}

#[test]
fn functions_that_double_are_not_expanded() {
    let level = |n, m| format!("function f{n}(a: int32) returns (o: int32) o = f{m}(f{m}(a));");
    assert_errors("m.scade", &doubling("function f0(a: int32) returns (o: int32) o = a + 1;", level, ""), None);
}

#[test]
fn calls_that_double_when_expanded_in_place() {
    let level = |n, m| {
        format!(
            "function f{n}(a, b: int32) returns (p, q: int32) var x, y: int32; let x, p = f{m}(a, x); y, q = f{m}(b, y); tel"
        )
    };
    let text = doubling("function f0(a, b: int32) returns (p, q: int32) p, q = (a + 1, b + 1);", level, "");
    assert_errors("m.scade", &text, Some(Class::Limit));
}

#[test]
fn syntax_errors_past_the_limit() {
    let text = "const a: = 1;".repeat(SYNTAX_ERRORS * 2);
    let diagnostics = check(&[("m.scade", text)]).diagnostics;
    let count = |class| diagnostics.iter().filter(|found| found.code.0 == class).count();
    assert_eq!((count(Class::Syntax), count(Class::Limit)), (SYNTAX_ERRORS, 1));
}

#[test]
fn the_quick_check_finds_each_kind_of_large_state() {
    const CELL: &str = "node Cell<<n>>(a: 'T) returns (o: 'T) o = fby(a; n; a);\n";
    let scade = |equations: &str| ("m.scade", format!("{CELL}node N(c: bool; a, b: T) returns (o, p: T) {equations}"));
    let models = [
        scade("let o = a -> pre a; p = b -> pre b; tel"),
        scade("let o = (Cell<<2>>)(a); p = b; tel"),
        scade("let o = (map (Cell<<2>>) <<n>>)(a); p = b; tel"),
        scade("var u: T last = a; v: T last = b; let u = a; v = b; o = last 'u; p = last 'v; tel"),
        scade("let o = (activate reverse$ every c initial default a)(a); p = b -> pre b; tel"),
        ("M.swan", "node N(a: T) returns (o: T) o = (map (node x => 0 pre (0 pre x))) <<n>> (a);".to_owned()),
    ];
    for (path, operators) in models {
        for (length, expected) in [(100, vec![]), (100_000_000, vec!["L011"])] {
            let text = format!("const n: int32 = {length}; type T = int64^n;\n{operators}");
            let (compilation, mut found) = (check(&[(path, &text)]), Diagnostics::default());
            assert!(!compilation.has_errors(), "{text}\n{:?}", headlines(&compilation));
            check_limits(&compilation.checked, &mut found);
            let codes: Vec<_> = found.into_sorted().iter().map(|error| error.code.to_string()).collect();
            assert_eq!(codes, expected, "{text}");
        }
    }
}
