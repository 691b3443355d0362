scade::scade! {
    function Trend<<n>>(samples: float32^n) returns (trend: float32)
      trend = samples[n - 1] - samples[n - 3];

    function Drift(samples: float32^2) returns (drift: float32)
      drift = (Trend<<2>>)(samples);
}

fn main() {}
