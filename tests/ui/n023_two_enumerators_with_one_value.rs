scade::scade! {
    type Gear = enum {
      #pragma kcg enum_val 1 #end First,
      Second,
      #pragma kcg enum_val 2 #end Reverse
    };
}

fn main() {}
