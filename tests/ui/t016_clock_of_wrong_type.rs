scade::scade! {
    type Side = enum {Left, Right};

    function Port(clock side: Side; load: int32) returns (port: int32 when side)
      port = load when side;
}

fn main() {}
