//! `check`, `explain` and `expand`, and how every command finds its model.

use crate::{assert_has, command, file, scade};

const LOOP: &str = "node Loop(i: int32) returns (o: int32)\nlet\n  o = o + i;\ntel\n";

#[test]
fn a_sound_model_is_silent() {
    let outcome = scade(&["check", "pump.scade"], "");
    assert_eq!((outcome.status, &*outcome.out, &*outcome.err), (0, "", ""));
}

#[test]
fn an_error_has_its_class_its_place_and_an_explanation() {
    let path = file("loop.scade", LOOP);
    let messages = ["causality error [C001]: ", "loop.scade:3:", "o = o + i;", "help: ", "`scade explain C001`"];
    assert_eq!(scade(&["check", &path], "").ends(1, &messages), "");
    assert_eq!(scade(&["expand", &path], "").ends(1, &messages), "");
    assert_eq!(scade(&["run", &path], "i\n1\n").ends(1, &messages[..3]), "");
    assert_has(&scade(&["explain", "c001"], "").ends(0, &[]), &["C001: ", "Wrong:", "Mended:"]);
}

#[test]
fn explain_knows_every_page() {
    let listed = scade(&["explain"], "").ends(0, &[]);
    for page in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/errors")).unwrap() {
        let text = std::fs::read_to_string(page.unwrap().path()).unwrap();
        assert_has(&listed, &text.lines().filter_map(|line| line.strip_prefix("## ")).collect::<Vec<_>>());
    }
}

#[test]
fn colour_is_for_terminals_or_on_request() {
    let path = file("colour.scade", LOOP);
    assert!(!scade(&["check", &path], "").err.contains('\x1b'));
    assert!(command(&["check", &path]).env("CLICOLOR_FORCE", "1").output().unwrap().stderr.contains(&0x1b));
}

#[test]
fn json_has_a_line_for_each_message() {
    let path = file("json.scade", &format!("{LOOP}function Idle(unused: bool) returns (o: bool) o = true;"));
    let outcome = scade(&["check", "--message-format", "json", &path], "");
    let messages: Vec<serde_json::Value> = outcome.err.lines().map(|line| line.parse().unwrap()).collect();
    let summary = messages.iter().map(|it| format!("{} {} {}", it["level"], it["class"], it["line"]));
    assert_eq!(summary.collect::<Vec<_>>(), [r#""error" "causality" 3"#, r#""warning" "warning" 5"#]);
    assert_eq!((outcome.status, messages[0]["file"].as_str()), (1, Some(&*path)));
}

#[test]
fn wrong_usage_and_unreadable_input_exit_with_2() {
    scade(&["check"], "").ends(2, &["<FILE>"]);
    scade(&["check", "absent.scade"], "").ends(2, &["cannot read absent.scade"]);
    scade(&["run", "pump.scade", "pump.csv"], "").ends(2, &["--trace"]);
    scade(&["run", "pump.scade", "--trace", "absent.csv"], "").ends(2, &["cannot read absent.csv"]);
    scade(&["run", "pump.scade", "--root", "Pomp"], "").ends(2, &["no operator `Pomp`", "one of: Pump"]);
    scade(&["explain", "Z999"], "").ends(2, &["no code `Z999`"]);
    scade(&["check", &file("plain.rs", "fn main() {}")], "").ends(2, &["no call of `scade!`"]);
    scade(&["check", &file("quote.rs", "\nscade! { -- \" \n}")], "").ends(2, &["line 2"]);
}

#[test]
fn naming_a_root_changes_what_must_be_defined() {
    let text = "node Lag(i: int32) returns (o: int32) o = pre i;
        node Spare(i: int32) returns (o: int32) o = pre i;
        node Main(i: int32) returns (o: int32) o = 0 -> Lag(i);";
    let path = file("roots.scade", text);
    scade(&["check", &path], "").ends(1, &["initialization error", "roots.scade:2:"]);
    scade(&["check", &path, "--root", "Main"], "").ends(0, &[]);
    assert_eq!(scade(&["run", &path, "--root", "Main"], "i\n4\n5\n").ends(0, &[]), "o\n0\n4\n");
    scade(&["run", &path, "--root", "Lag"], "i\n4\n").ends(1, &["initialization error", "roots.scade:1:"]);
    scade(&["graph", &path, "--root", "Main"], "").ends(0, &[]);
}

#[test]
fn each_macro_call_of_a_rust_file_is_a_model() {
    file("crate/Cargo.toml", "");
    file("crate/models/third.scade", "function Third() returns (o: int8) o = 3;");
    let rust = r#"
        // scade! { not a model }
        const TEXT: &str = "scade! { nor this }";
        macro_rules! template { ($name:ident) => { scade::scade! { node $name } }; }
        mod a { scade::scade! { function F() returns (o: int8) o = 1; } }
        mod b { scade::swan!( function F() returns (o: int8) { let o = 2; } ); }
        scade::include_scade!("models/third.scade");
    "#;
    let path = file("crate/src/lib.rs", rust);
    scade(&["check", &path], "").ends(0, &[]);
    for (root, output) in [("a::F", "o\n1\n"), ("b::F", "o\n2\n"), ("Third", "o\n3\n")] {
        assert_eq!(scade(&["run", &path, "--root", root, "--cycles", "1"], "").ends(0, &[]), output);
    }
    scade(&["run", &path, "--cycles", "1"], "").ends(2, &["several roots", "a::F, b::F, Third"]);
    assert_has(&scade(&["expand", &path], "").ends(0, &[]), &["pub mod a {\n", "pub mod b {\n"]);
    let wrong = file("crate/src/wrong.rs", &format!("fn main() {{}}\nscade! {{ {LOOP} }}"));
    scade(&["check", &wrong], "").ends(1, &["wrong.rs:4:"]);
}

#[test]
fn a_folder_holds_swan_modules() {
    file("swan modules/Gains.swan", "function Twice (i: int32) returns (o: int32) { let o = 2 * i; }");
    let main = file(
        "swan modules/App.swan",
        "use Gains; node Main (i: int32) returns (o: int32) { let o = Gains::Twice(i); }",
    );
    let folder = main.strip_suffix("App.swan").unwrap();
    assert_eq!(scade(&["run", folder, "--root", "Main"], "i\n4\n").ends(0, &[]), "o\n8\n");
}

#[test]
fn the_expansion_is_formatted_rust() {
    let rust = scade(&["expand", "pump.scade"], "").ends(0, &[]);
    syn::parse_file(&rust).unwrap();
    assert_has(&rust, &["pub struct Pump {\n", "Priming"]);
}
