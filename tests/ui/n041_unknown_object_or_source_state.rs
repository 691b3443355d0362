scade::swan! {
    function Next (x: int32) returns (y: int32)
    {
      diagram
        (#1 expr x + 1)
        (#2 def y)
        (wire #1 => #3)
    }
}

fn main() {}
