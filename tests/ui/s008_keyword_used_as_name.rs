scade::scade! {
    function Closed(open: bool) returns (shut: bool)
      shut = not open;
}

fn main() {}
