scade::scade! {
    const Gears: int32^2 = [3, 5];
    const AllGears: int32^3 = Gears @ [8];
}

fn main() {}
