scade::include_swan!("models/Boiler.swan", "models/Tank.swan");

fn main() {}
