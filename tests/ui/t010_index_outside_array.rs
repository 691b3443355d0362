scade::scade! {
    function Rear(wheels: float32^4) returns (rear: float32^2)
      rear = wheels[3 .. 4];
}

fn main() {}
