scade::scade! {
    type Wheel = {speed: float32, locked: bool};

    function Front(wheels: Wheel^4) returns (speed: float32)
      speed = wheels.speed;
}

fn main() {}
