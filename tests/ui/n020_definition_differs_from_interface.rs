scade::include_swan!("models/Pump.swani", "models/Pump.swan");

fn main() {}
