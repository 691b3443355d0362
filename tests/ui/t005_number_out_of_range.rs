scade::scade! {
    function Full(level: int8) returns (full: bool)
      full = level > 200;
}

fn main() {}
