scade::scade! {
    function Midpoint(a, b: 'T) returns (middle: 'T)
      middle = (a + b) / 2;
}

fn main() {}
