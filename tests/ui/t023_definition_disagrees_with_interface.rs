scade::include_swan!("models/Fan.swani", "models/Fan.swan");

fn main() {}
