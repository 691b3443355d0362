scade::scade! {
    function Check(clock fresh: bool; sample: int32 when fresh) returns ()
      assume positive: sample > (0 when fresh);
}

fn main() {}
