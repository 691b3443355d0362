scade::scade! {
    function Level(high: bool; clock due: bool) returns (level: int32 when due)
      activate if high
        then level = 9;
        else level = 1;
      returns level;
}

fn main() {}
