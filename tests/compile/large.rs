//! Inputs that are large and ordinary.

use crate::export;

/// A Rust program that holds the large models, includes [`export::model`], and checks their results.
pub fn program() -> String {
    let each =
        |count: usize, item: fn(usize) -> String, between: &str| (0..count).map(item).collect::<Vec<_>>().join(between);
    let sum = each(2_000, |n| format!("x * {n}"), " + ");
    let choice = each(1_000, |n| format!("if x = {n} then {}", 3 * n), " else ");
    let branches = each(1_000, |n| format!("if x = {n} then y = {};", 5 * n), " else ");
    let table = each(65_536, |n| (n * 7 % 251).to_string(), ",");
    let stages = export::STAGES;
    format!(
        "scade::scade! {{
            function Sum(x: int32) returns (y: int32) y = {sum};
            function Choice(x: int32) returns (y: int32) y = {choice} else -1;
            function Branches(x: int32) returns (y: int32) activate {branches} else y = -1; returns y;
            const TABLE: uint8^65536 = [{table}];
            function Lookup(i: int32) returns (y: uint8) y = (TABLE.[i] default 255);
            node Late(x: int32) returns (y: int32) y = fby(x; 100000; -1);
        }}
        scade::include_scade!(\"plant models/export.scade\");

        fn main() {{
            assert_eq!(Sum(2), 1999 * 2000);
            assert_eq!([0, 999, 1000].map(Choice), [0, 2997, -1]);
            assert_eq!([0, 999, 1000].map(Branches), [0, 4995, -1]);
            assert_eq!([1, 65535, 65536].map(Lookup), [7, (65535 * 7 % 251) as u8, 255]);
            let mut late = Late::new();
            assert!((0..200_001).all(|x| late.step(x) == (x - 100_000).max(-1)));

            let mut plant = plant::Line::new();
            let outputs = [(false, 1), (true, 1), (true, 10), (false, 10)].map(|(reset, x)| plant.step(reset, &[x, 2 * x, 3 * x]));
            assert_eq!(outputs.each_ref().map(|out| out.Result), [6 + {stages}, 0, 0, 60 + {stages}]);
            assert_eq!(outputs.map(|out| out.Output as i64), [40, 2, 2, 40]);
        }}"
    )
}
