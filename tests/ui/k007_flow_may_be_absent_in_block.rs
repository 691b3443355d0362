scade::scade! {
    function Show(on: bool; clock fresh: bool; sample: int32 when fresh) returns (shown: int32)
    let
      activate if on
        then shown = sample;
        else shown = 0;
      returns shown;
    tel
}

fn main() {}
