#![deny(deprecated)]

scade::scade! {
    function Area(side: int32) returns (area: int32)
    var perimeter: int32;
    let
      perimeter = 4 * side;
      area = side * side;
    tel
}

fn main() {}
