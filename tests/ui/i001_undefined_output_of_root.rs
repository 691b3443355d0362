scade::scade! {
    node Speed(position: int32) returns (speed: int32)
      speed = position - pre position;
}

fn main() {}
