scade::swan! {
    function Gap (high: int32; low: int32) returns (gap: int32)
      gap = high - low;
    function Headroom (level: int32) returns (room: int32)
    {
      diagram
        (#1 expr 100)
        (#2 expr level)
        (#3 block Gap)
        (#4 def room)
        (wire #1 => #3 .(1))
        (wire #2 => #3 .(3))
        (wire #3 => #4)
    }
}

fn main() {}
