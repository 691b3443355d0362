fn scale(x: f32) -> i32 {
    x as i32
}

const GAIN: u8 = 2;

struct Ticks;

scade::scade! {
    function imported missing(x: int32) returns (y: int32);
    function imported scale(x: int32) returns (y: int32);
    const imported GAIN: int32;
    node imported Ticks() returns (n: int32);

    node Main(x: int32) returns (y: int32)
        y = missing(x) + scale(x) * GAIN + Ticks();
}

mod types {
    scade::scade! {
        type imported Absent;
        node Keep(x: Absent) returns (y: Absent) y = x -> pre y;
    }
}

fn main() {
    Main::new().step(1);
}
