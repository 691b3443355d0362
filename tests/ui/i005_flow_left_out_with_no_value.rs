scade::scade! {
    node Latch(load: bool; x: int32) returns (held: int32)
      activate if load
        then held = x;
        else
      returns held;
}

fn main() {}
