scade::scade! {
    package Pump
      const limit: int32 = 40;
    end;
    package Fan
      const limit: int32 = 12;
    end;
    open Pump;
    open Fan;
    const total: int32 = Pump::limit + Fan::limit;
}

fn main() {}
