scade::scade! {
    function Fill(clock fresh: bool; sample: int32 when fresh) returns (y: int32)
      y = merge(fresh; sample; 0 when not fresh);
    function Read(on: bool; clock ready: bool; raw: int32) returns (y: int32)
      y = (activate Fill every on default 0)(ready, raw when ready);
}

fn main() {}
