scade::scade! {
    function Pick(on: bool; clock manual: bool; lever, auto: int32) returns (demand: int32)
      activate if on
        then demand = merge(manual; lever when manual; auto when not manual);
        else demand = 0;
      returns demand;
}

fn main() {}
