#![deny(deprecated)]

scade::scade! {
    node Latch(set: bool) returns (on: bool)
    let
      automaton
        initial state Clear
          on = false;
          until if set restart Clear;
        state Held
          on = true;
      returns on;
    tel
}

fn main() {}
