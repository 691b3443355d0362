scade::scade! {
    type Valve = enum {Shut, Ajar, Wide};

    function Opening(valve: Valve) returns (percent: uint8)
      percent = (case valve of | Shut: 0 | Wide: 100);
}

fn main() {}
