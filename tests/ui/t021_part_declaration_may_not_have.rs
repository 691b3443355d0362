scade::scade! {
    const imported Gain: float32 = 2.5;
}

fn main() {}
