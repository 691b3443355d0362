scade::include_scade!("models/huge.scade");

fn main() {}
