scade::scade! {
    const Hour: int16 = 60 * 60;
    const Day: int16 = 24 * Hour;
}

fn main() {}
