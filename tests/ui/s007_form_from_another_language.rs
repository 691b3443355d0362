scade::scade! {
    node Delay(x: int32) returns (y: int32)
      y = 0 fby x;
}

fn main() {}
