scade::scade! {
    function Split(x: int32) returns (tens, units: int32)
    let
      tens = x / 10
      units = x mod 10;
    tel
}

fn main() {}
