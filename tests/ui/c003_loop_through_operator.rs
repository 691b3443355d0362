scade::scade! {
    function Gain(error: int32) returns (command: int32)
      command = 2 * error;
    node Servo(target: int32) returns (command: int32)
      command = Gain(target - command);
}

fn main() {}
