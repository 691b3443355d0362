scade::scade! {
    function Alarm(level: int32) returns (ring: bool)
    sig high;
    let
      emit 'high if level > 90;
      ring = high;
    tel
}

fn main() {}
