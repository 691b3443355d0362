scade::swan! {
    function Find (m: int32^2^3) returns (at: int32)
      at = forward <<3>> <<2>> with [[e]] = m; until e = 0 returns ();
}

fn main() {}
