scade::scade! {
    function Heavy(loaded: bool) returns (heavy: bool)
      heavy = (if loaded then 900 else 400) > 500;
}

fn main() {}
