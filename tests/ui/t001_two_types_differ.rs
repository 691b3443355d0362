scade::scade! {
    function Power(volts: float32; milliamps: int32) returns (milliwatts: float32)
      milliwatts = volts * milliamps;
}

fn main() {}
