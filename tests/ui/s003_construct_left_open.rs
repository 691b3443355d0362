scade::scade! {
    function Mean(a, b: int32) returns (m: int32)
    let
      m = (a + b) / 2;

    function Gap(a, b: int32) returns (g: int32)
      g = a - b;
}

fn main() {}
