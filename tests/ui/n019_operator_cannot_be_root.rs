scade::scade! {
    #![root(Twice)]
    function Twice(x: 'T) returns (y: 'T) where 'T numeric
      y = x + x;
}

fn main() {}
