scade::scade! {
    function Fill(clock fresh: bool; sample: int32 when fresh) returns (y: int32)
      y = merge(fresh; sample; 0 when not fresh);
    function Read(clock ready: bool; raw: int32) returns (y: int32)
      y = Fill(ready, raw);
}

fn main() {}
