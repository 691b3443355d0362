scade::include_scade!("models/deep.scade");

fn main() {}
