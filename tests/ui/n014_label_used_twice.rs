scade::scade! {
    type Point = {x: float32, x: float32};
}

fn main() {}
