scade::include_scade!("models/area.scade");

fn main() {}
