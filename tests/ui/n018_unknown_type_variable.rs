scade::scade! {
    function Pick(first: bool; a, b: 'T) returns (chosen: 'U)
      chosen = if first then a else b;
}

fn main() {}
