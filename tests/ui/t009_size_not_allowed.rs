scade::scade! {
    const Wheels: int32 = 4;
    type Spares = bool^(Wheels - 4);
}

fn main() {}
