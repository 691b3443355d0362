scade::include_scade!("/no/such/gains.scade");

fn main() {}
