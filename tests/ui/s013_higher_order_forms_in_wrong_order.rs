scade::swan! {
    node Sum (x: int32) returns (s: int32) s = x + (0 pre s);

    node Sums (v: int32^3; wipe: bool) returns (s: int32^3)
      s = (map (restart Sum every wipe)) <<3>> (v);
}

fn main() {}
