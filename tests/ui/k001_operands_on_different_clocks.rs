scade::scade! {
    function Boost(clock fresh: bool; sample: int32 when fresh) returns (boosted: int32 when fresh)
      boosted = sample + 10;
}

fn main() {}
