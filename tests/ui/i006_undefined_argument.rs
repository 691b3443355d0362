scade::scade! {
    node Delay(x: int32) returns (y: int32)
      y = 0 -> pre x;
    node Older(x: int32) returns (y: int32)
      y = Delay(pre x);
}

fn main() {}
