scade::scade! {
    function Scale(speed: int32) returns (scaled: int32)
      scaled = sped * 4;
}

fn main() {}
