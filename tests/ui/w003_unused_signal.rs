#![deny(deprecated)]

scade::scade! {
    function Alarm(level: int32) returns (ring: bool)
    sig high;
    let
      ring = 'high or level < 0;
    tel
}

fn main() {}
