scade::scade! {
    function Gate(clock enabled: bool; flow: int32) returns (passed: int32)
      passed = flow when enabled;
}

fn main() {}
