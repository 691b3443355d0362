scade::scade! {
    node Total(amount: int32) returns (sum: int32)
      sum = amount + (0 -> pre Total(amount));
}

fn main() {}
