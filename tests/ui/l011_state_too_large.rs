scade::scade! {
    node Late(level: int64) returns (old: int64)
      old = fby(level; 100000000; 0) + fby(-level; 100000000; 0);
}

fn main() {}
