scade::scade! {
    function Newest<<n>>(samples: int32^n) returns (newest: int32)
      newest = samples[n - 1];

    function Show(samples: int32^8) returns (shown: int32)
      shown = Newest(samples);
}

fn main() {}
