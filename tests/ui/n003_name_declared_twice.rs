scade::scade! {
    type Pump = enum {Off, Priming, Running};
    type Lamp = enum {Off, Lit};
}

fn main() {}
