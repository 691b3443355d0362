scade::scade! {
    function Ratio(ratios: float32^5; gear: int32) returns (ratio: float32)
      ratio = ratios[gear];
}

fn main() {}
