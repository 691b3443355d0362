scade::scade! {
    package Motor
      const top_speed: int32 = 3000;
    end;
    const limit: int32 = Moter::top_speed;
}

fn main() {}
