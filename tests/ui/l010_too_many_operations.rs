scade::include_scade!("models/doubling.scade");

fn main() {}
