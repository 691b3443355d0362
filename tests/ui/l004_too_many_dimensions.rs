scade::include_swan!("models/Dimensions.swan");

fn main() {}
