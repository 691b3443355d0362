scade::swan! {
    function Twice (x: int32) returns (y: int32)
      y = {syntax%2 *%syntax};
}

fn main() {}
