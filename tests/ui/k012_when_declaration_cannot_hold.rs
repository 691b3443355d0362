scade::scade! {
    function Gate(clock on: bool when on; x: int32 when on) returns (y: int32 when on)
      y = x;
}

fn main() {}
