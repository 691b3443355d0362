scade::scade! {
    function Clip(level: int32) returns (clipped: int32)
    let
      clipped = level;
      clipped = if level > 100 then 100 else level;
    tel
}

fn main() {}
