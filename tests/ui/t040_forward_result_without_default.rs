scade::swan! {
    function Leading (levels: int32^4) returns (kept: int32^4)
      _, kept = forward <<4>> with [level] = levels;
        let copy = level;
        until level < 0
      returns ([copy]);
}

fn main() {}
