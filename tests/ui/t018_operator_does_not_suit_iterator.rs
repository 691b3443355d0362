scade::scade! {
    function Tally(faulty: bool; count: int32) returns (next: int32)
      next = if faulty then count + 1 else count;

    function Faults(faulty: bool^8) returns (count: int32)
      count = (fold Tally <<8>>)(0, faulty);
}

fn main() {}
