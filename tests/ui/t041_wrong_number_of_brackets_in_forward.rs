scade::swan! {
    function Doubled (levels: int32^4) returns (doubled: int32^4)
      doubled = forward <<4>> with [level] = levels;
        let twice = 2 * level;
      returns ([[twice]]);
}

fn main() {}
