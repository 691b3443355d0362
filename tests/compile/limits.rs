//! Models past a limit that are too long to keep in `tests/ui/models`.

use std::fs;
use std::path::Path;

/// Writes them in `folder`.
pub fn write(folder: &Path) {
    let level = |n: usize| {
        let m = n - 1;
        format!(
            "function f{n}(a, b: int32) returns (p, q: int32)\nvar x, y: int32;\n\
             let x, p = f{m}(a, x); y, q = f{m}(b, y); tel\n"
        )
    };
    let first = "function f0(a, b: int32) returns (p, q: int32) p, q = (a + 1, b + 1);\n";
    for (name, text) in [
        ("deep.scade", format!("const c: bool =\n{}true{};", "(\n".repeat(6000), "\n)".repeat(6000))),
        ("huge.scade", format!("{}\n", " ".repeat(1023)).repeat((1 << 18) + 1)),
        ("Dimensions.swan", format!("function f () returns ()\n() = forward\n{}returns ();", "<<1>>\n".repeat(65))),
        ("doubling.scade", first.to_owned() + &(1..=24).map(level).collect::<String>()),
    ] {
        fs::write(folder.join(name), text).unwrap();
    }
}
