scade::scade! {
    node Latch(set: bool) returns (on: bool)
    let
      automaton
        state Clear
          on = false;
          until if set restart Held;
        state Held
          on = true;
      returns on;
    tel
}

fn main() {}
