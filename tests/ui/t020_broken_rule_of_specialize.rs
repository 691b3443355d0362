scade::scade! {
    function imported Root(x: 'T) returns (y: 'T) where 'T float;
    function imported Root32(x: float32) returns (y: float32) specialize Root;

    function Norm(x, y: float64) returns (norm: float64)
      norm = Root(x * x + y * y);
}

fn main() {}
