scade::scade! {
    type imported Speed = int32;
}

fn main() {}
