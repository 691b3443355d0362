scade::scade! {
    node Latch(set: bool) returns (on: bool)
    let
      automaton
        initial state Clear
          on = false;
          until if set restart Hold;
        state Held
          on = true;
      returns on;
    tel
}

fn main() {}
