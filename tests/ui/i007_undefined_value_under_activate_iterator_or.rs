scade::scade! {
    node Delay(x: int32) returns (y: int32)
      y = pre x;
    node Gated(on: bool; x: int32) returns (y: int32)
      y = 0 -> (activate Delay every on default 0)(x);
}

fn main() {}
