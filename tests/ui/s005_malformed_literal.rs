scade::scade! {
    const MASK: uint8 = 15u8;
}

fn main() {}
