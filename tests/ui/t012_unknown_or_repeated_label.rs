scade::scade! {
    type Wheel = {speed: float32, locked: bool};

    function Skids(wheel: Wheel) returns (skids: bool)
      skids = wheel.blocked;
}

fn main() {}
