scade::scade! {
    function Split(total: int32) returns (half, rest: int32)
    let
      half = total / 2;
    tel
}

fn main() {}
