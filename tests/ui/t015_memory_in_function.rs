scade::scade! {
    function Rises(level: bool) returns (rises: bool)
      rises = false -> level and not pre level;
}

fn main() {}
