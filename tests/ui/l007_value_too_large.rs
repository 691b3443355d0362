scade::scade! {
    type Image = uint8^100000^100000;
}

fn main() {}
