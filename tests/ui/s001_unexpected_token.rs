scade::scade! {
    function Limit(x: int32) returns (y: int32)
      y = if x > 100 then 100;
}

fn main() {}
