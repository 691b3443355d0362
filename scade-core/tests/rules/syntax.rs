//! The grammar of Scade 6: priorities, hints, recovery, pragmas and included files.

use scade_core::program::{TypeDef, Value};
use scade_core::source::Dialect;
use scade_core::{Compilation, Source, check_text, compile};

use crate::support::{headlines, scade};

/// Checks equations in an operator that has the inputs `a` and `c`, and the output `o`.
#[track_caller]
fn equations(bodies: &[&str]) {
    for body in bodies {
        scade(&[&format!("node Main(a: int32; c: bool) returns (o: int32)\nlet\n{body}\ntel")]);
    }
}

fn value(ty: &str, text: &str) -> Option<Value> {
    let compilation = check_text(&format!("const K: {ty} = {text};"), Dialect::Scade);
    assert_eq!(headlines(&compilation), [] as [&str; 0], "{text}");
    compilation.checked.program.constants.values().next()?.value.clone()
}

#[test]
fn operators_group_by_their_priorities() {
    for (ty, bare, bracketed) in [
        ("int32", "10 - 3 - 2 * 2", "(10 - 3) - (2 * 2)"),
        ("int32", "- 7 mod 4 + 1", "((-7) mod 4) + 1"),
        ("uint8", "1 lsl 1_ui8 + 1 lor 1 land 2", "(1 lsl (1_ui8 + 1)) lor (1 land 2)"),
        ("bool", "true or true and false xor true", "(true or (true and false)) xor true"),
        ("bool", "not true and false", "(not true) and false"),
        ("int32^2^3", "7^2^3", "(7^2)^3"),
        ("int32^1+2", "[1, 2, 3]", "[(1), (2), (3)]"),
        ("int32", "0x1F + 0b11 + 017", "49"),
        ("float64", ".5 + 1.e1 + 25.E-2", "10.75"),
        ("char", "'\\x27'", "'''"),
    ] {
        assert_eq!(value(ty, bare), value(ty, bracketed), "{bare}");
    }
}

#[test]
fn habits_from_other_languages_get_a_hint() {
    equations(&[
        "o = 0 «S007 fby» a;",
        "o = if a «S007 ==» 1 «S007 &&» «S007 !»c then a «S007 %» 2 else 0;",
        "o = «S007 current» a;",
        "o = a «S007 as» int32;",
        "o «S007 :=» a;",
        "o = (activate F every (a «S007 match» A) default 3)(a);",
        "«S001 ,» o = a;",
        "o = a «S007 <<» 2;",
        "«S007 (»o) = a;",
        "o = a; «S007 // why»",
    ]);
    scade(&[
        "function F(a: int32«S007 ,» b: int32) returns (o: int32) o = a + b;",
        "node F(a: int32) returns (o: int32)«S007 ;» let o = a; tel",
        "«S007 imported» function F() returns (o: int32); node G() returns (o: int32) o = F();",
        "const A: int32 = 1; «S007 fn» f() {} node G() returns (o: int32) o = f();",
    ]);
}

#[test]
fn malformed_tokens() {
    equations(&[
        "o = «S005 1_000»;",
        "o = «S005 1e3»;",
        "o = «S005 08»;",
        "o = «S005 0x»;",
        "o = «S005 1.0f32»;",
        "o = «S005 'ab'»;",
        "o = a «S004 ×» 2;",
        "o = a; «S006 /*» open",
        "o = a; «S006 #pragma» open ##end",
    ]);
}

#[test]
fn each_independent_error_is_reported_once() {
    equations(&[
        "o = a +«S001 ;» p = «S001 ;»",
        "o = (a + 1«S003 ;» p = F(a «S003 a»);",
        "o = «S002 a»\n_ = «N001 b»;",
        "«S001 if» c then o = 1; else o = 2;",
        "automaton initial state A o = 1; until if c restart «S002 B» state B o = 2 +«S001 ;» returns o;",
        "automaton initial state A let o = 1; «S003 until» if c restart A; returns o; p = «S001 ;»",
        "automaton initial state A o = 1; until if c «S001 then» A; if «S001 ;» returns o;",
        "automaton initial state A let o = 1; tel«S003 ;» state B o = 2; returns o;",
    ]);
    scade(&[
        "node F() returns (o: int32) var «S008 state»: int32; let state = 1; o = state + 1; tel",
        "type T = enum { A, B«S001 ,» }; const C: T = A; D «S001 =» 1; E: int32 = D;",
        "package P node F() returns (o: int32) let o = «S002 1» tel «S002 end» const C: int32 = 1;",
    ]);
}

#[test]
fn a_signature_survives_a_broken_body() {
    scade(&[
        "node F(a: int32) returns (o: int32) let o = a;\n«S003 node» G() returns (o: int32) o = F(«T001 true»);",
        "node F(a: «S001 [»int32; 3]) returns (o: int32) let o = «S001 ;» tel node G() returns (o: int32) o = F(1, 2);",
        "node F(a: «S002 int32» b: «S001 ;» c «S001 bool») returns (o: «S001 )» o = a;",
    ]);
}

#[test]
fn the_words_of_the_older_dialect_are_not_reserved() {
    scade(&[
        "node F(n: int; x: real) returns (y: real; k: int) let y = real n * x; k = int (x) div 2 + $div$(n, 2); tel",
        "node F(v: int^2; x: real) returns (w: real^2; k: int) let w = (map real$ <<2>>)(v); k = int$(x); tel",
        "node F(real, div: int32) returns (int: int32) int = real div div - real;",
    ]);
}

#[test]
fn pragmas_that_mean_something_are_checked() {
    scade(&[
        "#pragma other \"tool\" { #end node #1 F #pragma ##end #end () returns (o: int32) o = #Two 2 #3;",
        "type T = enum { «S009 #pragma kcg enum_val many #end» A };",
        "«S009 #pragma rust #end» type imported T;",
        "«S009 #pragma root 3 #end» «S009 #pragma include x #end»",
        "const C: int32 = «S009 #pragma derive(Hash) #end» 1;",
    ]);
}

#[test]
fn attributes_and_pragmas_give_the_same_declaration() {
    let describe = |compilation: Compilation| {
        assert_eq!(headlines(&compilation), [] as [&str; 0]);
        let types = compilation.checked.program.types;
        let [imported, enumeration] = types.as_slice() else { panic!("{types:?}") };
        let TypeDef::Enum(cases) = &enumeration.def else { panic!("{enumeration:?}") };
        let (rust, other) = (&imported.decl.attributes, &enumeration.decl.attributes);
        let texts = [&rust.rust_path, &rust.rust_with].into_iter().flatten().chain(&other.passed).map(|text| &text.0);
        format!("{:?} {:?} {:?}", texts.collect::<Vec<_>>(), other.docs, cases[0].discriminant)
    };
    let inline = "#[rust(fx::Q<16, 2>, with = Ops)] type imported Q is signed;
        /// A gear.
        #[derive(Hash)] #[cfg_attr(test, doc = \"]\")] type G = enum { #pragma kcg enum_val -0x10 #end A };";
    let file = "type imported #pragma rust fx::Q<16, 2>, with = Ops #end Q is signed;
        type #pragma doc A gear. #end #pragma derive Hash #end #pragma attribute cfg_attr(test, doc = \"]\") #end
        G = enum { #pragma cg C:enum_val -16 #end A };";
    let expected =
        r##"["fx::Q<16, 2>", "Ops", "#[derive(Hash)]", "#[cfg_attr(test, doc = \"]\")]"] [" A gear."] Some(-16)"##;
    assert_eq!(describe(check_text(inline, Dialect::Scade)), expected);
    assert_eq!(describe(crate::support::check(&[("model.scade", file)])), expected);
}

/// The files that the arguments of an including macro load, and the diagnostics.
fn loaded(arguments: &str, dialect: Dialect, mut files: &[(&str, &str)]) -> (Vec<String>, Vec<String>) {
    let compilation = compile(vec![Source::arguments("", arguments, 0..arguments.len(), dialect)], &mut files);
    (compilation.sources.files.values().skip(1).map(|file| file.path.clone()).collect(), headlines(&compilation))
}

#[test]
fn each_included_file_is_read_once() {
    let files = [
        ("m/a.scade", "#pragma include(\"b.scade\") #end const A: int32 = B;"),
        ("m/b.scade", "#pragma include(\"a.scade\") #end const B: int32 = 1;"),
        ("m/notes.txt", "not a model"),
        ("m/S.swan", ""),
    ];
    let both = vec!["m/a.scade".to_owned(), "m/b.scade".to_owned()];
    assert_eq!(loaded(r#""m/a.scade""#, Dialect::Scade, &files), (both.clone(), vec![]));
    assert_eq!(loaded(r#"#![include("m/a.scade")] r"m","#, Dialect::Scade, &files), (both, vec![]));
    assert_eq!(loaded(r#""m""#, Dialect::Swan, &files).0, ["m/S.swan"]);
}

#[test]
fn wrong_arguments_get_one_error() {
    for (arguments, code) in
        [(r#"#![root(A)] "gone""#, "S010"), ("", "S001"), ("model.scade", "S001"), (r#"#![roots(A)] "a""#, "S009")]
    {
        let (_, errors) = loaded(arguments, Dialect::Scade, &[("a", "")]);
        assert!(matches!(&errors[..], [only] if only.contains(code)), "{arguments}: {errors:?}");
    }
}

#[test]
fn the_standard_library_is_loaded_only_when_named() {
    let files = |text| check_text(text, Dialect::Scade).sources.files.len();
    assert_eq!(files("const Std: int32 = 1; -- Std::Math"), 1);
    assert_eq!(files("package Std const A: int32 = 1; end; const B: int32 = Std::A;"), 1);
    assert!(files("open Std::Math;") > 1);
}

#[test]
fn operators_in_prefix_form_nest() {
    scade(&[
        "node F(a: int32; c: bool) returns (n: int32; d: bool) let n = -$($+$(a, - $*$(a, a))); d = not$($or$(c, c)); tel",
    ]);
}
