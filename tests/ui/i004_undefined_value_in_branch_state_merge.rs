scade::scade! {
    node Count(on: bool) returns (n: int32)
      activate if on
        then n = pre n + 1;
        else n = 0;
      returns n;
}

fn main() {}
