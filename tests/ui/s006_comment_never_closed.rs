scade::include_scade!("models/capacity.scade");

fn main() {}
