scade::scade! {
    package Motor
      const private top_speed: int32 = 3000;
    end;
    const limit: int32 = Motor::top_speed;
}

fn main() {}
