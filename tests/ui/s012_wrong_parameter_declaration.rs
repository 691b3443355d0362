scade::swan! {
    function Twice (x) returns (y: int32)
      y = 2 * x;
}

fn main() {}
