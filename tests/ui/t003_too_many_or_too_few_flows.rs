scade::scade! {
    function Split(seconds: int32) returns (minutes, rest: int32)
      minutes, rest = (seconds / 60, seconds mod 60);

    function Minutes(seconds: int32) returns (minutes: int32)
      minutes = Split(seconds);
}

fn main() {}
