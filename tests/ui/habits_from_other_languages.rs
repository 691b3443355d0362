scade::scade! {
    function Same(a, b: i32) returns (same: bool) same = a == b;
    function Both(a, b: bool) returns (both: bool) both = a && b;
    function Differ(a, b: int32) returns (differ: bool) differ = a != b;
    function Wide(a: f32) returns (wide: float64) wide = float64(a);
    node Hold(clock c: bool; x: int32 when c) returns (held: int32) held = current(x);
    node Bare(clock c: bool; x: int32 when c) returns (held: int32) held = current x;
    function Size(a: int32) returns (size: int32) size = abs(a);
}

fn main() {}
