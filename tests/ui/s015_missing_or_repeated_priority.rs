scade::swan! {
    node Lamp (press: bool; fault: bool) returns (lit: bool)
      lit : automaton
        initial state Off : let lit = false;
        state On : let lit = true;
        :1: Off unless if (fault) restart Off;
        :1: Off unless if (press) restart On;
      ;
}

fn main() {}
