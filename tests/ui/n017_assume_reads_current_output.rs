scade::scade! {
    function Half(level: uint8) returns (half: uint8)
    let
      assume small: half < 128;
      half = level / 2;
    tel
}

fn main() {}
