scade::scade! {
    function Celsius(raw: int32) returns (degrees: int32);
}

fn main() {}
