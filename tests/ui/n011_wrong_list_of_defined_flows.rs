scade::scade! {
    function Order(a, b: int32) returns (low, high: int32)
    let
      activate if a < b
        then low, high = (a, b);
        else low, high = (b, a);
      returns low;
    tel
}

fn main() {}
