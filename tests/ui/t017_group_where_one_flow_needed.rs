scade::scade! {
    group Fix = (float64, float64);
    type Track = Fix^10;
}

fn main() {}
