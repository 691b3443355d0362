scade::scade! {
    function imported Thin(clock h: bool; x: 'T) returns (y: 'T when h);
    function Thin32(clock h: bool; x: int32) returns (y: int32) specialize Thin
      y = merge(h; x when h; 0 when not h);
}

fn main() {}
