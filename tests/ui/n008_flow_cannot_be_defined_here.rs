scade::scade! {
    function Double(level: int32) returns (doubled: int32)
    let
      level = level * 2;
      doubled = level;
    tel
}

fn main() {}
