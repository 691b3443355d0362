scade::scade! {
    function Pick(clock manual: bool; lever, auto: int32) returns (demand: int32)
      demand = merge(manual; auto when not manual; lever when manual);
}

fn main() {}
