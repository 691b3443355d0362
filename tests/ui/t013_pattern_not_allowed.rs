scade::scade! {
    const Stop: uint8 = 3;

    function Stops(command: uint8) returns (stops: bool)
      stops = (case command of | Stop: true | _: false);
}

fn main() {}
