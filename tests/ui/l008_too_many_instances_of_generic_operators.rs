scade::scade! {
    function g0<<n>>() returns (o: int64) o = n;
    function g1<<n>>() returns (o: int64)
      o = (g0<<5*n+0>>)() + (g0<<5*n+1>>)() + (g0<<5*n+2>>)() + (g0<<5*n+3>>)() + (g0<<5*n+4>>)();
    function g2<<n>>() returns (o: int64)
      o = (g1<<5*n+0>>)() + (g1<<5*n+1>>)() + (g1<<5*n+2>>)() + (g1<<5*n+3>>)() + (g1<<5*n+4>>)();
    function g3<<n>>() returns (o: int64)
      o = (g2<<5*n+0>>)() + (g2<<5*n+1>>)() + (g2<<5*n+2>>)() + (g2<<5*n+3>>)() + (g2<<5*n+4>>)();
    function g4<<n>>() returns (o: int64)
      o = (g3<<5*n+0>>)() + (g3<<5*n+1>>)() + (g3<<5*n+2>>)() + (g3<<5*n+3>>)() + (g3<<5*n+4>>)();
    function g5<<n>>() returns (o: int64)
      o = (g4<<5*n+0>>)() + (g4<<5*n+1>>)() + (g4<<5*n+2>>)() + (g4<<5*n+3>>)() + (g4<<5*n+4>>)();
    function g6<<n>>() returns (o: int64)
      o = (g5<<5*n+0>>)() + (g5<<5*n+1>>)() + (g5<<5*n+2>>)() + (g5<<5*n+3>>)() + (g5<<5*n+4>>)();
    function Total() returns (o: int64) o = (g6<<1>>)();
}

fn main() {}
