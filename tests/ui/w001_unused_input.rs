#![deny(deprecated)]

scade::scade! {
    function Power(volts, amps: int32) returns (watts: int32)
      watts = volts * volts;
}

fn main() {}
