scade::scade! {
    node Total(x: int32) returns (sum: int32)
      sum = 0 -> sum + x;
}

fn main() {}
