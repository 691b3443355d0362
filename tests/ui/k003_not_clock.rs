scade::scade! {
    function Pick(manual: bool; lever, auto: int32) returns (demand: int32)
      demand = merge(manual; lever when manual; auto when not manual);
}

fn main() {}
