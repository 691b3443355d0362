//! One run reports every independent error, and none that follows from another.

use scade_core::diagnostics::Class;

use crate::support::{check, headlines};

/// Operators with one mistake each, all called `Op` and all with the same signature.
const MISTAKES: [(Class, &str); 8] = [
    (Class::Syntax, "let o = a + ; tel"),
    (Class::Namespace, "let o = a + missing; tel"),
    (Class::Namespace, "let tel"),
    (Class::Type, "let o = a + h; tel"),
    (Class::Clock, "let o = a + (a when h); tel"),
    (Class::Causality, "let o = a + o; tel"),
    (Class::Initialization, "let o = 0 -> pre (pre a); tel"),
    (Class::Syntax, "let o = if h then a; tel"),
];

fn classes(text: &str) -> Vec<Class> {
    let mut compilation = check(&[("model.scade", text)]);
    compilation.expand(false, false);
    println!("{text}\n{:#?}", headlines(&compilation));
    compilation.diagnostics.iter().filter(|found| found.is_error()).map(|found| found.code.0).collect()
}

#[test]
fn any_set_of_wrong_operators_gets_one_error_each() {
    for chosen in 0..1 << MISTAKES.len() {
        let (mut text, mut expected) = (String::new(), Vec::new());
        for (n, (class, body)) in MISTAKES.iter().enumerate().filter(|(n, _)| chosen >> n & 1 == 1) {
            text += &format!("node Op{n}(clock h: bool; a: int32) returns (o: int32) {body}\n");
            text += &format!("node Caller{n}(clock h: bool; a: int32) returns (o: int32) o = Op{n}(h, a) + 1;\n");
            expected.push(*class);
        }
        expected.sort();
        assert_eq!(classes(&text), expected);
    }
}

#[test]
fn errors_of_five_analyses_in_one_operator() {
    let text = "node N(clock h: bool; a: int32) returns (p, q, r, s, t: int32)
        let p = missing; q = h; r = a + (a when h); s = s + 1; t = pre a; tel";
    assert_eq!(classes(text), [Class::Namespace, Class::Type, Class::Clock, Class::Causality, Class::Initialization]);
}

#[test]
fn a_wrong_declaration_causes_no_error_in_its_users() {
    let users = "const twice: T = c; size: int8 = n + 1;
        node N(a: T; v: bool^n) returns (o: T; w: bool^n) let o = twice -> pre a; w = v; tel";
    for declarations in [
        "type T = Missing; const c: T = 1; n: int8 = 2;",
        "type T = T^2; const c: T = [1, 2]; n: int8 = 2;",
        "type T = int8; const c: T = true; n: int8 = 2;",
        "type T = int8; const c: T = 1; n: int8 = 1 / 0;",
        "type T = int8; const c: T = 1; n: int8 = n;",
        "type T = int8; const c: T = 1 + ; n: int8 = 2;",
        "type T = {a: }; const c: T = {a: 1}; n: int8 = 2;",
        "type T = int8; T = bool; const c: T = 1; n: int8 = 2;",
    ] {
        assert_eq!(classes(&format!("{declarations} {users}")).len(), 1);
    }
}

#[test]
fn what_a_wrong_operator_calls_does_not_become_a_root() {
    for call in ["0 -> Delay(a) + ", "0 -> Dealy(a)"] {
        let text = format!(
            "node Delay(a: int8) returns (o: int8) o = pre a; node N(a: int8) returns (o: int8) let o = {call}; tel"
        );
        assert_eq!(classes(&text).len(), 1);
    }
}
