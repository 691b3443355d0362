scade::scade! {
    function Thin(clock on: bool; clock due: bool when on; x: int32) returns (y: int32 when due)
      y = x when due;
}

fn main() {}
