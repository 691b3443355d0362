scade::scade! {
    group
      Ten = (bool, bool, bool, bool, bool, bool, bool, bool, bool, bool);
      Hundred = (Ten, Ten, Ten, Ten, Ten, Ten, Ten, Ten, Ten, Ten);
      Thousand = (Hundred, Hundred, Hundred, Hundred, Hundred, Hundred, Hundred, Hundred, Hundred, Hundred);
      Rack = (Thousand, Thousand, Thousand, Thousand);
      Plant = (Rack, Rack, Rack);
}

fn main() {}
