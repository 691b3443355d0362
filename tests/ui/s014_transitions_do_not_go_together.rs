scade::swan! {
    node Lamp (press: bool; fault: bool) returns (lit: bool)
      lit : automaton
        initial state Off : let lit = false;
        state On : let lit = true;
        :1: Off unless if (press) restart On;
        :1: On until if (fault) restart Off;
      ;
}

fn main() {}
