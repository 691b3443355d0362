scade::scade! {
    node Older(x: int32) returns (y: int32)
      y = 0 -> pre (pre x);
}

fn main() {}
