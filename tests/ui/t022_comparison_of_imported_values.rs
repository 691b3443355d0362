scade::scade! {
    type imported Key;

    function Opens(given, stored: Key) returns (opens: bool)
      opens = given = stored;
}

fn main() {}
