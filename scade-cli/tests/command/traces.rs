//! The trace format, and traces as people save them.

use crate::{file, scade};

const MODEL: &str = "function Scale(on_off: bool; gain: float64; n: int16) returns (o: float64)
    o = if on_off then gain * (n : float64) else 0.0;";
const PLAIN: &str = "on_off,gain,n\ntrue,1.5,2\nfalse,-0.25,3\ntrue,-0.25,-4\n";

#[test]
fn a_trace_of_the_first_release_still_plays() {
    let out = scade(&["run", "echo.swan", "--trace", "echo-0.1.csv", "--tolerance", "0"], "").ends(0, &[]);
    // What is printed is also what the file expects, to the letter, where it expects anything.
    for (printed, row) in out.lines().zip(include_str!("../models/echo-0.1.csv").lines().skip(1)) {
        assert!(row.replace(",_,", ",12,").ends_with(printed), "{printed}");
    }
    assert_eq!(out.lines().count(), 5);
}

#[test]
fn every_usual_way_to_save_a_trace_gives_the_same_result() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    let texts = [
        format!("\u{feff}{PLAIN}"),
        PLAIN.replace('\n', "\r\n"),
        PLAIN.replace('\n', "\r"),
        PLAIN.replace(',', "\t"),
        PLAIN.replace(',', ";").replace('.', ","),
        PLAIN.replace("true", "TRUE").replace("false", "0"),
        PLAIN.replace(',', " ,  ").replace('\n', " \n \n"),
        PLAIN.replace('\n', ",\n,,,\n"),
        PLAIN.replace('-', "\u{2212}").trim_end().into(),
        format!("sep=,\nBench run, \"north\n\n# on_off,gain,n\n{PLAIN}# end\n"),
        "N;Gain (dB);On Off;Remark\n2;1,500;1;\"two\nlines\"\n3.0;-2,5E-1;0;caf\u{e9}\n-4;-0,25;1;\n".into(),
        "\"on_off\", \"gain\", \"n\"\n\"true\", \"1,5\", \"2\"\nfalse,\"-0,25\",3\ntrue,\"-0,250\",-4\n".into(),
    ];
    let encoded = [
        utf16(&format!("\u{feff}{}", PLAIN.replace(',', "\t")), u16::to_le_bytes),
        utf16(&format!("\u{feff}{PLAIN}"), u16::to_be_bytes),
        utf16(PLAIN, u16::to_le_bytes),
        [b"Temp\xE9rature\n", PLAIN.as_bytes()].concat(),
    ];
    let model = file("same.scade", MODEL);
    for trace in texts.map(String::into_bytes).into_iter().chain(encoded) {
        let outcome = scade(&["run", &model], &trace);
        assert_eq!(outcome.out, "o\n3.0\n0.0\n1.0\n", "{}\n{}", trace.escape_ascii(), outcome.err);
    }
}

#[test]
fn what_is_wrong_or_ambiguous_is_refused_with_its_row_and_column() {
    let model = file("refused.scade", MODEL);
    for (rows, place, problem) in [
        ("yes,1,1", "row 2, column 1 (`on_off`)", "`yes` is not a value of `bool`"),
        ("#N/A,1,1", "row 2, column 1", "`#N/A`"),
        ("\n\n1,,1", "row 4, column 2", "empty"),
        ("1,1e999,1", "row 2, column 2", "`float64`"),
        ("1,\"1,234\",1", "row 2, column 2", "could be 1234 or 1.2340"),
        ("1,1.234,1\n1,\"2,5\",1", "row 3, column 2", "both `2,5` and `1.234`"),
        ("1,1,40000", "row 2, column 3", "from -32768 to 32767"),
        ("1,1,1.5", "row 2, column 3", "whole number"),
        ("1,1,1.000", "row 2, column 3", "thousands"),
        ("1,1,017", "row 2, column 3", "17, or 15"),
        ("1,1", "row 2, column 3", "ends before"),
        ("1,1,5,2", "row 2, column 4", "no column"),
        ("1,\"1,2\n1,1,1", "row 2, column 2", "never closed"),
    ] {
        scade(&["run", &model], format!("on_off,gain,n\n{rows}\n")).ends(2, &[place, problem]);
    }
    scade(&["run", &model], "").ends(2, &["empty", "`on_off,gain,n`"]);
    scade(&["run", &model], "1,1,1\n").ends(2, &["row 1 is no header"]);
    scade(&["run", &model], "title\non_off,gian,n\n").ends(2, &["row 2", "no column for `gain`"]);
    scade(&["run", &model], "on_off,gain,n,n\n").ends(2, &["row 1, columns 3 and 4"]);
}

#[test]
fn an_aggregate_that_does_not_fit_its_type_is_refused() {
    let (header, good) = ("b,i,u,f,c,e,p,a,v,s", "1,0,0,0,0,Red,{x: 1, y: 2},0^2^2,Stop,5");
    for (part, wrong, problem) in [
        ("Red", "Blue", "one of: Red, Green"),
        (", y: 2", "", "`y` is missing"),
        ("y:", "x:", "given twice"),
        ("0^2^2", "[[1, 2]]", "has 2 elements, not 1"),
        ("0^2^2", "0", "expected `[`"),
        ("Stop", "Go", "expected `{`"),
        (",5", ",", "this input is present"),
    ] {
        scade(&["run", "echo.swan"], format!("{header}\n{}\n", good.replace(part, wrong)))
            .ends(2, &["row 2, column", problem]);
    }
}

#[test]
fn names_that_differ_in_case_need_their_own_spelling() {
    let model = file("case.scade", "function F(ab, AB: int8) returns (o: int8) o = ab - AB;");
    assert_eq!(scade(&["run", &model], "AB,ab\n1,3\n").ends(0, &[]), "o\n2\n");
    scade(&["run", &model], "Ab,aB\n1,3\n").ends(2, &["row 1, column"]);
}

#[test]
fn what_could_mislead_gets_a_warning() {
    let model = file("warned.scade", MODEL);
    let wrapped = format!("# wrapped: the first row is cycle 9\n{PLAIN}");
    scade(&["run", &model], wrapped).ends(0, &["does not start at the first cycle", "cycle 9"]);
    scade(&["run", &model], "on_off,gain,n,oo\n1,1,1,5\n").ends(0, &["ignoring", "`oo`"]);
    scade(&["run", &model], "on_off,gain,n\n").ends(0, &["no cycle ran"]);
}

#[test]
fn a_row_of_absent_outputs_is_a_cycle() {
    let text = "node N() returns (clock h: bool; o: int8 when h) let h = false -> not pre h; o = 1 when h; tel";
    let out = scade(&["run", &file("absent.scade", text)], "o\n\"\"\n1\n\"\"\n").ends(0, &[]);
    assert_eq!(out, "h,o\nfalse,\ntrue,1\nfalse,\n");
}
