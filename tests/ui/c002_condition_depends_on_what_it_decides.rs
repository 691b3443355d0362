scade::scade! {
    node Fill(rate: int32) returns (level: int32 last = 0)
      automaton
        initial state Filling
          unless if level >= 100 restart Full;
          level = last 'level + rate;
        state Full
      returns level;
}

fn main() {}
