scade::scade! {
    node Follow(on: bool; x: int32) returns (y: int32)
      activate if pre on
        then y = x;
        else y = 0;
      returns y;
}

fn main() {}
