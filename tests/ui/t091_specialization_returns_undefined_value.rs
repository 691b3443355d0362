scade::scade! {
    node imported Delay(x: 'T) returns (y: 'T);
    node Delay32(x: int32) returns (y: int32) specialize Delay
      y = pre x;
}

fn main() {}
