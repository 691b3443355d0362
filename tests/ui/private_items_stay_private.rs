mod model {
    scade::scade! {
        const private GAIN: int32 = 2;
        node Slope(x: int32) returns (d: int32) d = x - pre x;
        node Main(x: int32) returns (y: int32) y = 0 -> Slope(x) * GAIN;
    }
}

fn main() {
    let _ = model::GAIN;
    model::Slope::new().step(1);
}
