scade::swan! {
    function Code (k: int32) returns (c: int32)
      c = (case k of | default : 1);
}

fn main() {}
