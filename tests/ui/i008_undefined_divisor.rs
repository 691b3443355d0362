scade::swan! {
    node Ratio (x: int32) returns (ratio: int32)
      ratio = 1 -> x / (pre x);
}

fn main() {}
